//! Reads the string literals that hold patterns.

use proc_macro2::Ident;

use super::arguments::Argument;
use super::subpatterns::Subpatterns;
use super::{Dialect, Report};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Site, excerpt};
use crate::grammar::Grammar;
use crate::limits::Limits;
use crate::regex::{self, Flags, Greed, Look, Parsed, Regex};
use crate::spec::Encoding;

/// What a literal is written in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Token,
    Regex,
    Grammar,
}

/// A string or a byte string.
pub(super) struct Text {
    written: Argument,
    pub bytes: Vec<u8>,
    encoding: Encoding,
}

impl Text {
    pub fn read(argument: &Argument) -> Option<Text> {
        let (bytes, encoding) = match argument.parse::<syn::Lit>()? {
            syn::Lit::Str(text) => (text.value().into_bytes(), Encoding::Utf8),
            syn::Lit::ByteStr(bytes) => (bytes.value(), Encoding::Bytes),
            _ => return None,
        };
        Some(Text {
            written: argument.clone(),
            bytes,
            encoding,
        })
    }

    /// The text as a regex: what it says or, for a token, one that matches just it.
    fn to_regex(&self, notation: Notation) -> String {
        let mut pattern = String::new();
        let mut add = |character: char| match character {
            '\u{80}'.. if self.encoding == Encoding::Bytes => {
                pattern += &format!("\\x{:02X}", u32::from(character));
            }
            _ if notation == Notation::Token && regex_syntax::is_meta_character(character) => {
                pattern.extend(['\\', character]);
            }
            _ => pattern.push(character),
        };
        match self.encoding {
            Encoding::Utf8 => String::from_utf8_lossy(&self.bytes).chars().for_each(add),
            Encoding::Bytes => self.bytes.iter().for_each(|&byte| add(byte.into())),
        }
        pattern
    }
}

/// Reads the patterns of one scanner. Where a method returns `None`, it has reported why.
pub(super) struct PatternReader {
    flags: Flags,
    limits: Limits,
    subpatterns: Subpatterns,
}

impl PatternReader {
    pub fn new(encoding: Encoding, dialect: Dialect, limits: Limits) -> PatternReader {
        let mut flags = Flags::new(encoding);
        if dialect == Dialect::Logos {
            flags.question_mark = Greed::Greedy;
        }
        PatternReader {
            flags,
            limits,
            subpatterns: Subpatterns::default(),
        }
    }

    /// Makes the patterns that are read from now on ignore case, or not.
    pub fn ignore_case(&mut self, ignore: bool) {
        self.flags.ignore_case = ignore;
    }

    pub fn define(&mut self, name: &Ident, text: &Text, report: &mut Report) {
        let unicode = if text.encoding == Encoding::Utf8 {
            "u"
        } else {
            "-u"
        };
        let parsed = self.parse(text, Notation::Regex, self.flags, report);
        let definition = parsed.map(|(_, expanded)| format!("(?{unicode}:{expanded})"));
        if self
            .subpatterns
            .0
            .insert(name.to_string(), definition)
            .is_some()
        {
            report.error(
                name,
                format!("the subpattern `{name}` is defined twice"),
                "rename one",
            );
        }
    }

    /// A rule's pattern, and its default priority.
    pub fn pattern(
        &self,
        text: &Text,
        notation: Notation,
        report: &mut Report,
    ) -> Option<(Grammar, usize)> {
        if notation == Notation::Grammar {
            return self.grammar(text, report);
        }
        let (Parsed { regex, priority }, _) = self.parse(text, notation, self.flags, report)?;
        Some(match notation {
            Notation::Token => (regex.into(), 2 * text.bytes.len()),
            _ => (regex.into(), priority),
        })
    }

    fn grammar(&self, text: &Text, report: &mut Report) -> Option<(Grammar, usize)> {
        report.error(&text.written, "TODO", "");
        None
    }

    /// The assertion of `not_followed_by`.
    pub fn not_before(&self, text: &Text, report: &mut Report) -> Option<Grammar> {
        // Read as characters, a class stays one set even if the input is bytes.
        let input = match text.encoding {
            Encoding::Utf8 if !text.bytes.starts_with(b"(?-u") => Encoding::Utf8,
            _ => self.flags.input,
        };
        let (parsed, _) = self.parse(
            text,
            Notation::Regex,
            Flags {
                input,
                ..self.flags
            },
            report,
        )?;
        let Some(mut set) = one_character(&parsed.regex) else {
            let help = "write a class such as \"[.a-z]\"; for longer context, use `followed_by`";
            report.error(&text.written, "`not_followed_by` tests one character", help);
            return None;
        };
        if input != self.flags.input {
            let beyond_ascii = CharSet::new([(0x80, char::MAX.into())]);
            let ascii = set.without(&beyond_ascii);
            if beyond_ascii.without(&set).is_empty() {
                set = ascii.union(&CharSet::new([(0x80, 0xFF)]));
            } else if ascii != set {
                let message = "in a scanner of bytes, `not_followed_by` tests one byte";
                report.error(
                    &text.written,
                    message,
                    "use ASCII, or a byte string such as b\"[\\x80-\\xFF]\"",
                );
                return None;
            }
        }
        Some(Regex::Look(Look::NotBefore(set)).into())
    }

    /// The pattern, and its text with the subpatterns written out.
    fn parse(
        &self,
        text: &Text,
        notation: Notation,
        flags: Flags,
        report: &mut Report,
    ) -> Option<(Parsed, String)> {
        let pattern = text.to_regex(notation);
        let flags = Flags {
            classes: text.encoding,
            ..flags
        };
        let parsed =
            self.subpatterns.expand(&pattern, &self.limits).and_then(
                |expanded| match regex::parse(&expanded.text, flags, &self.limits) {
                    Ok(parsed) => Ok((parsed, expanded.text)),
                    Err(error) => Err(Some(Diagnostic {
                        site: expanded.original(error.site),
                        ..error
                    })),
                },
            );
        let report_error = |error: Option<Diagnostic>| {
            let site = report.site(&text.written);
            report
                .diagnostics
                .extend(error.map(|error| in_literal(error, &pattern, site)));
        };
        parsed.map_err(report_error).ok()
    }
}

/// Moves a diagnostic from a place in `text` to the literal that holds it. Stable Rust has no
/// span for a part of a literal, so the message shows the place.
fn in_literal(diagnostic: Diagnostic, text: &str, literal: Site) -> Diagnostic {
    Diagnostic {
        message: format!("{}\n{}", diagnostic.message, excerpt(text, diagnostic.site)),
        site: literal,
        related: None,
        ..diagnostic
    }
}

fn one_character(regex: &Regex) -> Option<CharSet> {
    match regex {
        Regex::Set(set) => Some(set.clone()),
        Regex::Choice(parts) => (parts.iter()).try_fold(CharSet::new([]), |all, part| {
            Some(all.union(&one_character(part)?))
        }),
        _ => None,
    }
}
