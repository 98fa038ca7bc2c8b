//! Reads the regex crate's syntax, with regex-syntax, into the regex tree.

use regex_syntax::ast::{self, Ast};
pub use regex_syntax::escape;
use regex_syntax::hir::{self, Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use scangen_runtime::__internal::Encoding;

use super::{Greed, GroupNames, Look, Regex, Repeat, Tagged, WordEdge};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{Excess, Limit, Limits};

/// How to read a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    /// What the pattern will be matched against.
    pub input: Encoding,
    /// Whether `.` and classes stand for characters or, as in `(?-u)`, for bytes.
    pub classes: Encoding,
    /// The flag `i`.
    pub ignore_case: bool,
    /// What `*?` means.
    pub question_mark: Greed,
    /// What becomes of `p|q`.
    pub choices: Choices,
}

/// Whether the alternatives of a choice are kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choices {
    /// `p|q` becomes `[pq]`, and a common start is shared, as in the regex crate.
    Folded,
    /// They stay as they were written, for steps that a reader can follow.
    AsWritten,
}

impl Flags {
    /// What the regex crate does, for input in this encoding.
    pub fn new(input: Encoding) -> Flags {
        Flags {
            input,
            classes: Encoding::Utf8,
            ignore_case: false,
            question_mark: Greed::Lazy,
            choices: Choices::Folded,
        }
    }
}

/// A pattern that was read.
pub struct Parsed {
    /// Its tree.
    pub regex: Regex,
    /// Its default priority: two for each character of its shortest match.
    pub priority: usize,
    /// Its tree with the named groups, if it has any.
    pub tagged: Option<Tagged>,
}

/// Reads `pattern`. An error's site is a range of it.
pub fn parse(pattern: &str, flags: Flags, limits: &Limits) -> Result<Parsed, Diagnostic> {
    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(limits.get(Limit::Nesting) as u32)
        .build();
    let mut tree = parser
        .parse(pattern)
        .map_err(|error| explain(&error.into(), limits))?;
    if flags.choices == Choices::AsWritten {
        keep_choices_apart(&mut tree);
    }
    let read = |input| {
        hir::translate::TranslatorBuilder::new()
            .utf8(input == Encoding::Utf8)
            .unicode(flags.classes == Encoding::Utf8)
            .case_insensitive(flags.ignore_case)
            .build()
            .translate(pattern, &tree)
            .map_err(|error| explain(&error.into(), limits))
    };
    // Loose bytes may still spell whole characters, as in `(?-u)\xC3\xA9`.
    let hir = read(flags.input).or_else(|error| match read(Encoding::Bytes) {
        Ok(hir) if hir.properties().is_utf8() => Ok(hir),
        _ => Err(error),
    })?;
    let regex = lower(&hir, flags, &mut None).ok_or_else(|| {
        Diagnostic::error(
            0..pattern.len(),
            "a scanner of bytes has no Unicode word boundary",
        )
        .help(r"write the ASCII form, `(?-u:\b)`")
    })?;
    let priority = priority(&hir);
    Ok(Parsed {
        regex,
        priority,
        tagged: tagged(&hir, flags),
    })
}

/// Starts each alternative with an empty group of its own. regex-syntax folds no choice whose
/// alternatives start differently, and [`lower`] drops the groups again.
fn keep_choices_apart(tree: &mut Ast) {
    match tree {
        Ast::Group(group) => keep_choices_apart(&mut group.ast),
        Ast::Repetition(repetition) => keep_choices_apart(&mut repetition.ast),
        Ast::Concat(sequence) => sequence.asts.iter_mut().for_each(keep_choices_apart),
        Ast::Alternation(choice) => {
            let span = choice.span;
            for (side, index) in choice.asts.iter_mut().zip(1..) {
                keep_choices_apart(side);
                let (kind, ast) = (
                    ast::GroupKind::CaptureIndex(index),
                    Box::new(Ast::empty(span)),
                );
                let asts = vec![
                    Ast::group(ast::Group { span, kind, ast }),
                    std::mem::replace(side, Ast::empty(span)),
                ];
                *side = Ast::concat(ast::Concat { span, asts });
            }
        }
        _ => {}
    }
}

fn tagged(hir: &Hir, flags: Flags) -> Option<Tagged> {
    (hir.properties().explicit_captures_len() > 0).then_some(())?;
    // Whatever `*?` means for the match, within it the groups are those of the regex crate.
    let flags = Flags {
        question_mark: Greed::Lazy,
        ..flags
    };
    let mut names = Some(GroupNames::default());
    let regex = lower(hir, flags, &mut names)?;
    Some(Tagged {
        regex,
        names: names.filter(|names| !names.0.is_empty())?,
    })
}

/// Reads the class of `not_followed_by`, and gives its assertion.
pub fn not_before(class: &str, flags: Flags, limits: &Limits) -> Result<Regex, Diagnostic> {
    let error = |message: &str, help: &str| Diagnostic::error(0..class.len(), message).help(help);
    let members = |input| {
        one_character(&parse(class, Flags { input, ..flags }, limits)?.regex).ok_or_else(|| {
            error(
                "`not_followed_by` tests one character or, in a scanner of bytes, one byte",
                "write a class such as \"[.a-z]\"; for longer context, use `followed_by`",
            )
        })
    };
    // For bytes, a class such as `[^a]` can still be tested: it has all that is beyond ASCII.
    let beyond_ascii = CharSet::new([(0x80, char::MAX.into())]);
    let set = members(flags.input).or_else(|error| match members(Encoding::Utf8) {
        Ok(set) if beyond_ascii.without(&set).is_empty() => {
            Ok(set.without(&CharSet::new([(0x100, char::MAX.into())])))
        }
        _ => Err(error),
    })?;
    Ok(Regex::Look(Look::NotBefore(set)))
}

fn one_character(regex: &Regex) -> Option<CharSet> {
    let add = |all: CharSet, part| Some(all.union(&one_character(part)?));
    match regex {
        Regex::Set(set) => Some(set.clone()),
        Regex::Choice(parts) => parts.iter().try_fold(CharSet::new([]), add),
        _ => None,
    }
}

fn explain(error: &regex_syntax::Error, limits: &Limits) -> Diagnostic {
    let site = |span: &ast::Span| Site::from(span.start.offset..span.end.offset);
    let invalid = |span, cause: &dyn std::fmt::Display| {
        Diagnostic::error(site(span), format!("invalid regex: {cause}"))
    };
    match error {
        regex_syntax::Error::Parse(error) => {
            let invalid = invalid(error.span(), error.kind());
            match error.kind() {
                ast::ErrorKind::NestLimitExceeded(_) => {
                    Excess::of(Limit::Nesting, limits).diagnostic(invalid.site, "this pattern")
                }
                ast::ErrorKind::UnsupportedLookAround => {
                    invalid.help("use the option `followed_by` or `not_followed_by`, or a mode")
                }
                ast::ErrorKind::UnsupportedBackreference => {
                    invalid.help("match the opening part, and find the rest in a callback")
                }
                ast::ErrorKind::GroupUnclosed
                | ast::ErrorKind::GroupUnopened
                | ast::ErrorKind::ClassUnclosed
                | ast::ErrorKind::RepetitionMissing
                | ast::ErrorKind::RepetitionCountUnclosed
                | ast::ErrorKind::RepetitionCountDecimalEmpty => invalid
                    .help("complete it or, to match the character itself, put `\\` before it"),
                _ => invalid,
            }
        }
        regex_syntax::Error::Translate(error) => match error.kind() {
            hir::ErrorKind::InvalidUtf8 => Diagnostic::error(
                site(error.span()),
                "this pattern can split a character of a `&str`",
            )
            .help("match whole characters, or scan `&[u8]` with the option `utf8 = false`"),
            kind => invalid(error.span(), kind),
        },
        other => Diagnostic::error(0..0, format!("invalid regex: {other}")),
    }
}

fn priority(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => 2,
        HirKind::Literal(hir::Literal(bytes)) => {
            2 * str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count())
        }
        HirKind::Repetition(repeat) => priority(&repeat.sub).saturating_mul(repeat.min as usize),
        HirKind::Capture(group) => priority(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(priority).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(priority).min().unwrap_or(0),
    }
}

/// `None` if the pattern has an assertion that cannot be tested on its input. With `names`, the
/// named groups are added to them, and get their tags.
fn lower(hir: &Hir, flags: Flags, names: &mut Option<GroupNames>) -> Option<Regex> {
    let mut all = |parts: &[Hir]| {
        let mut lowered = Vec::with_capacity(parts.len());
        for part in parts {
            lowered.push(lower(part, flags, names)?);
        }
        Some(lowered)
    };
    Some(match hir.kind() {
        HirKind::Empty => Regex::Empty,
        HirKind::Literal(hir::Literal(bytes)) => literal(bytes, flags.input),
        HirKind::Class(class @ Class::Unicode(_)) if flags.input == Encoding::Bytes => {
            encode(&members(class))
        }
        HirKind::Class(class) => Regex::Set(members(class)),
        HirKind::Look(look) => Regex::Look(assertion(*look, flags.input)?),
        HirKind::Capture(group) => match names
            .as_mut()
            .zip(group.name.as_ref())
            .map(|(names, name)| names.tags(name))
        {
            Some([start, end]) => Regex::sequence([start, lower(&group.sub, flags, names)?, end]),
            None => lower(&group.sub, flags, names)?,
        },
        HirKind::Concat(parts) => Regex::sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::choice(all(parts)?),
        HirKind::Repetition(repeat) => Regex::Repeat(Box::new(Repeat {
            body: lower(&repeat.sub, flags, names)?,
            min: repeat.min,
            max: repeat.max,
            greed: if repeat.greedy {
                Greed::Greedy
            } else {
                flags.question_mark
            },
        })),
    })
}

fn literal(bytes: &[u8], input: Encoding) -> Regex {
    match str::from_utf8(bytes) {
        Ok(text) if input == Encoding::Utf8 => {
            Regex::sequence(text.chars().map(CharSet::single).map(Regex::Set))
        }
        _ => Regex::sequence(bytes.iter().map(|&byte| Regex::Set(CharSet::single(byte)))),
    }
}

fn members(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => CharSet::new(
            class
                .iter()
                .map(|range| (range.start().into(), range.end().into())),
        ),
        Class::Bytes(class) => CharSet::new(
            class
                .iter()
                .map(|range| (range.start().into(), range.end().into())),
        ),
    }
}

/// The UTF-8 of a class, for input that may hold other bytes too.
pub fn encode(set: &CharSet) -> Regex {
    let (mut ascii, mut longer) = (Vec::new(), Vec::new());
    let characters = |&(first, last): &(u32, u32)| char::from_u32(first).zip(char::from_u32(last));
    let ranges = set.ranges().iter().filter_map(characters);
    for bytes in ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
        let ranges = bytes
            .as_slice()
            .iter()
            .map(|range| (range.start.into(), range.end.into()));
        match bytes.len() {
            1 => ascii.extend(ranges),
            _ => longer.push(Regex::sequence(
                ranges.map(|range| Regex::Set(CharSet::new([range]))),
            )),
        }
    }
    Regex::choice(std::iter::once(Regex::Set(CharSet::new(ascii))).chain(longer))
}

fn assertion(look: hir::Look, input: Encoding) -> Option<Look> {
    use hir::Look as L;
    let edge = match look {
        L::Start => return Some(Look::TextStart),
        L::End => return Some(Look::TextEnd),
        L::StartLF => return Some(Look::LineStart),
        L::EndLF => return Some(Look::LineEnd),
        L::StartCRLF => return Some(Look::CrlfLineStart),
        L::EndCRLF => return Some(Look::CrlfLineEnd),
        L::WordAscii | L::WordUnicode => WordEdge::Either,
        L::WordAsciiNegate | L::WordUnicodeNegate => WordEdge::Neither,
        L::WordStartAscii | L::WordStartUnicode => WordEdge::Start,
        L::WordEndAscii | L::WordEndUnicode => WordEdge::End,
        L::WordStartHalfAscii | L::WordStartHalfUnicode => WordEdge::StartHalf,
        L::WordEndHalfAscii | L::WordEndHalfUnicode => WordEdge::EndHalf,
    };
    let word = match (hir::LookSet::singleton(look).contains_word_unicode(), input) {
        (false, _) => "[0-9A-Z_a-z]",
        (true, Encoding::Utf8) => r"\w",
        (true, Encoding::Bytes) => return None,
    };
    Some(Look::Word(edge, named_class(word)?))
}

/// The characters of a class in the regex crate's syntax, such as `\p{Greek}`, if it is one.
pub fn named_class(class: &str) -> Option<CharSet> {
    match lower(
        &regex_syntax::parse(class).ok()?,
        Flags::new(Encoding::Utf8),
        &mut None,
    )? {
        Regex::Set(set) => Some(set),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(pattern: &str, input: Encoding) -> Result<Parsed, Diagnostic> {
        parse(pattern, Flags::new(input), &Limits::default())
    }

    #[test]
    fn priority_counts_the_shortest_match() {
        for (pattern, priority) in [
            ("[a-z]+", 2),
            ("foo|é", 2),
            ("(ab){3}c?", 12),
            ("(?i)if$", 4),
        ] {
            assert_eq!(read(pattern, Encoding::Utf8).unwrap().priority, priority);
        }
    }

    #[test]
    fn an_error_points_into_the_pattern() {
        assert_eq!(
            read("ab(c", Encoding::Utf8).err().unwrap().site,
            (2..3).into()
        );
    }

    #[test]
    fn only_bytes_may_split_a_character() {
        assert!(read(r"(?-u)\xC3", Encoding::Utf8).is_err());
        assert!(read(r"(?-u)\xC3\xA9", Encoding::Utf8).is_ok());
        assert!(read(r"(?-u)\xC3", Encoding::Bytes).is_ok());
    }
}
