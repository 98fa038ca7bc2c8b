//! Reads the string literals that hold patterns.

use proc_macro2::Ident;

use super::literal::Text;
use super::subpatterns::{Definition, Subpatterns};
use super::{Dialect, Report};
use crate::charset::Encoding;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::notation;
use crate::regex::{self, Flags, Grammar, Greed, Parsed, Regex, Tagged};

/// What a literal is written in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Token,
    Regex,
    Grammar,
}

/// A rule's pattern.
pub(super) struct Pattern {
    pub grammar: Grammar,
    /// Its default priority.
    pub priority: usize,
    /// Its named groups, if it has any.
    pub tagged: Option<Tagged>,
}

impl Text {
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
        let parsed = self.parse(text, Notation::Regex, report);
        let definition = parsed.map(|(_, expanded)| Definition {
            text: expanded,
            encoding: text.encoding,
        });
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

    /// Reads a rule's pattern.
    pub fn pattern(&self, text: &Text, notation: Notation, report: &mut Report) -> Option<Pattern> {
        if notation == Notation::Grammar {
            return self.grammar(text, report);
        }
        let (
            Parsed {
                regex,
                priority,
                tagged,
            },
            _,
        ) = self.parse(text, notation, report)?;
        Some(Pattern {
            grammar: regex.into(),
            priority: if notation == Notation::Token {
                2 * text.bytes.len()
            } else {
                priority
            },
            tagged,
        })
    }

    fn grammar(&self, text: &Text, report: &mut Report) -> Option<Pattern> {
        let (source, mut diagnostics) = (String::from_utf8_lossy(&text.bytes), Vec::new());
        let linear =
            notation::read(&source, &self.limits, &mut diagnostics).and_then(|mut written| {
                let productions = &mut written.grammar.productions;
                productions
                    .iter_mut()
                    .for_each(|one| one.rhs.replace(&mut |leaf| self.adapt(leaf)));
                let linear = written.grammar.regular(&self.limits);
                linear
                    .map_err(|fault| diagnostics.push(written.explain(fault)))
                    .ok()
            });
        let site = report.site(&text.written);
        report
            .diagnostics
            .extend(diagnostics.into_iter().map(|one| one.within(&source, site)));
        let priority = 2 * linear.as_ref()?.shortest().unwrap_or(0);
        Some(Pattern {
            grammar: linear?,
            priority,
            tagged: None,
        })
    }

    /// A grammar's terminal, as this scanner's options have it.
    fn adapt(&self, leaf: &Regex) -> Option<Regex> {
        let Regex::Set(set) = leaf else { return None };
        let folded = self
            .flags
            .ignore_case
            .then(|| set.with_both_cases(Encoding::Utf8));
        match self.flags.input {
            Encoding::Utf8 => folded.map(Regex::Set),
            Encoding::Bytes => Some(regex::encode(folded.as_ref().unwrap_or(set))),
        }
    }

    /// The assertion of `not_followed_by`.
    pub fn not_before(&self, text: &Text, report: &mut Report) -> Option<Grammar> {
        let read = |pattern: &str, flags| regex::not_before(pattern, flags, &self.limits);
        let (assertion, _) = self.read(text, Notation::Regex, read, report)?;
        Some(assertion.into())
    }

    /// The pattern, and its text with the subpatterns written out.
    fn parse(
        &self,
        text: &Text,
        notation: Notation,
        report: &mut Report,
    ) -> Option<(Parsed, String)> {
        self.read(
            text,
            notation,
            |pattern, flags| regex::parse(pattern, flags, &self.limits),
            report,
        )
    }

    fn read<T>(
        &self,
        text: &Text,
        notation: Notation,
        parse: impl Fn(&str, Flags) -> Result<T, Diagnostic>,
        report: &mut Report,
    ) -> Option<(T, String)> {
        let pattern = text.to_regex(notation);
        let flags = Flags {
            classes: text.encoding,
            ..self.flags
        };
        let parsed =
            self.subpatterns
                .expand(&pattern, &self.limits)
                .and_then(|expanded| match parse(&expanded.text, flags) {
                    Ok(parsed) => Ok((parsed, expanded.text)),
                    Err(error) => Err(Some(Diagnostic {
                        site: expanded.original(error.site),
                        ..error
                    })),
                });
        let report_error = |error: Option<Diagnostic>| {
            let site = report.site(&text.written);
            report
                .diagnostics
                .extend(error.map(|error| error.within(&pattern, site)));
        };
        parsed.map_err(report_error).ok()
    }
}
