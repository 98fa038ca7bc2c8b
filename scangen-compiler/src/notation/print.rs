//! Prints grammars and regexes, so that they read back.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Notation;
use super::class::{character, class};
use super::doubts::Doubt;
use super::signs::{self, is_formula_letter};
use super::survey::{is_short, spelling};
use crate::charset::{CharSet, Encoding};
use crate::regex::{Grammar, Greed, Look, Production, Regex, Repeat, WordEdge};

/// How tightly something binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

pub(super) fn fits(name: &str, notation: Notation) -> bool {
    let mut characters = name.chars();
    let first = characters.next().unwrap_or(' ');
    match notation {
        Notation::Textbook => is_short(name),
        Notation::Worded => {
            first.is_alphabetic()
                && characters.all(|c| c.is_alphanumeric() || "_-'".contains(c))
                && spelling(name) == name
                && !name.ends_with('-')
                && !signs::is_nothing(name)
        }
        Notation::Reg => {
            (first.is_alphabetic() && first != 'ε' || first == '_')
                && characters.all(|c| c.is_alphanumeric() || c == '_')
        }
    }
}

/// The grammar's names, with a new one for each that is empty or that `notation` cannot write.
pub fn names(grammar: &Grammar, notation: Notation) -> Vec<String> {
    let taken: BTreeSet<_> = grammar.names.iter().map(String::as_str).collect();
    let numbered = (0_usize..).flat_map(|round| {
        let number = if round == 0 {
            String::new()
        } else {
            round.to_string()
        };
        "ABCDEFGHJKLMNPQRTUVWXYZ"
            .chars()
            .map(move |letter| format!("{letter}{number}"))
    });
    let start = (!fits(&grammar.names[0], notation)).then(|| "S".to_owned());
    let mut unused = start
        .into_iter()
        .chain(numbered)
        .filter(|name| !taken.contains(name.as_str()));
    let name = |name: &String| {
        if fits(name, notation) {
            Some(name.clone())
        } else {
            unused.next()
        }
    };
    grammar.names.iter().filter_map(name).collect()
}

/// A whole grammar. In the textbook's notation, each name has one line.
pub fn grammar(grammar: &Grammar, notation: Notation) -> String {
    let printer = Printer::new(grammar, notation);
    let mut productions = grammar.productions.clone();
    if !productions
        .iter()
        .any(|production| production.lhs == Grammar::START)
    {
        productions.push(Production {
            lhs: Grammar::START,
            rhs: Regex::nothing(),
        });
    }
    productions.sort_by_key(|production| production.lhs);
    printer
        .productions(&productions)
        .iter()
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// One line in the regex crate's syntax.
pub fn regex(regex: &Regex) -> String {
    let printer = Printer {
        names: Rc::new([]),
        notation: None,
        care: Care::Usual,
    };
    printer.part(regex, Binding::Choice)
}

/// Prints the parts of one grammar.
pub struct Printer {
    names: Rc<[String]>,
    /// `None` for the regex crate's syntax.
    notation: Option<Notation>,
    care: Care,
}

/// How a terminal is written on the right of an arrow.
#[derive(Clone, Copy, PartialEq)]
enum Care {
    /// As itself, unless it is an operator or looks like a name.
    Usual,
    /// After `\`, or in brackets if it is a letter.
    MarkTerminals,
}

/// Whether a printed right side might be read as something else, or with a warning.
fn is_doubtful(side: &str) -> bool {
    let mut alternatives = side
        .split(['|', '(', ')'])
        .map(str::trim)
        .filter(|&text| text != "ε");
    side.ends_with([';', '.', ','])
        || side.contains("//")
        || side.contains(" #")
        || side.contains("/*")
        || side.starts_with("# ")
        || alternatives.any(|text| Doubt::about_alternative(text).is_some())
        || side
            .char_indices()
            .any(|(at, _)| Doubt::about_terminal(&side[at..]).is_some())
}

impl Printer {
    /// A printer that knows the names of `grammar`.
    pub fn new(grammar: &Grammar, notation: Notation) -> Printer {
        Printer {
            names: names(grammar, notation).into(),
            notation: Some(notation),
            care: Care::Usual,
        }
    }

    /// A line for each production or, in the textbook's notation, each run with one left side.
    pub fn productions(&self, productions: &[Production]) -> Vec<String> {
        let is_textbook = self.notation != Some(Notation::Reg);
        let line = |group: &[Production]| {
            let sides = group
                .iter()
                .map(|one| self.side(&one.rhs))
                .collect::<Vec<_>>()
                .join(" | ");
            let name = &self.names[group[0].lhs.index()];
            if is_textbook {
                format!("{name} -> {sides}")
            } else {
                format!("{name} = {sides};")
            }
        };
        productions
            .chunk_by(|a, b| is_textbook && a.lhs == b.lhs)
            .map(line)
            .collect()
    }

    /// A right side that reads back with no warning. If it looks like something else, such as the
    /// word `eps` or the end of a rule, each of its terminals is marked as one.
    fn side(&self, rhs: &Regex) -> String {
        let text = self.part(rhs, Binding::Choice);
        if self.notation == Some(Notation::Reg) || !is_doubtful(&text) {
            return text;
        }
        let careful = Printer {
            names: Rc::clone(&self.names),
            notation: self.notation,
            care: Care::MarkTerminals,
        };
        careful.part(rhs, Binding::Choice)
    }

    fn part(&self, regex: &Regex, needed: Binding) -> String {
        let (text, binding) = match regex {
            Regex::Empty => (
                if self.notation.is_some() {
                    "ε"
                } else {
                    "(?:)"
                }
                .to_owned(),
                Binding::Atom,
            ),
            Regex::Set(set) => (self.set(set), Binding::Atom),
            Regex::Look(look) => (assertion(look), Binding::Atom),
            Regex::Name(name) => (self.names[name.index()].clone(), Binding::Atom),
            Regex::Sequence(items) if items.len() == 1 => (
                format!("({})", self.part(&items[0], Binding::Choice)),
                Binding::Atom,
            ),
            Regex::Sequence(items) => self.sequence(items),
            Regex::Choice(sides) => {
                let bar = if needed == Binding::Choice && self.notation.is_some()
                    || self.notation == Some(Notation::Reg)
                {
                    " | "
                } else {
                    "|"
                };
                (
                    sides
                        .iter()
                        .map(|side| self.part(side, Binding::Choice))
                        .collect::<Vec<_>>()
                        .join(bar),
                    Binding::Choice,
                )
            }
            Regex::Repeat(repeat) => (
                self.part(&repeat.body, Binding::Atom) + &operator(repeat),
                Binding::Repetition,
            ),
        };
        if binding < needed {
            format!("({text})")
        } else {
            text
        }
    }

    fn sequence(&self, items: &[Regex]) -> (String, Binding) {
        let is_quotable = |item: &Regex| matches!(item, Regex::Set(set) if set.as_single().is_some_and(|code| code != 0x27));
        if self.notation == Some(Notation::Reg) {
            let runs =
                items
                    .chunk_by(|a, b| is_quotable(a) && is_quotable(b))
                    .map(|run| match run {
                        [only] => self.part(only, Binding::Sequence),
                        _ => {
                            let quoted: Vec<_> = run
                                .iter()
                                .map(|item| self.part(item, Binding::Atom))
                                .collect();
                            format!(
                                "'{}'",
                                quoted
                                    .iter()
                                    .map(|one| &one[1..one.len() - 1])
                                    .collect::<String>()
                            )
                        }
                    });
            let binding = if items.iter().all(is_quotable) {
                Binding::Atom
            } else {
                Binding::Sequence
            };
            return (runs.collect::<Vec<_>>().join(" "), binding);
        }
        if self.notation == Some(Notation::Worded) {
            let parts: Vec<_> = items
                .iter()
                .map(|item| self.part(item, Binding::Sequence))
                .collect();
            return (parts.join(" "), Binding::Sequence);
        }
        let (mut text, mut after_name) = (String::new(), false);
        for run in items.chunk_by(|a, b| a == b && self.notation.is_none()) {
            let one = self.part(&run[0], Binding::Sequence);
            if after_name && one.starts_with(|c: char| c.is_ascii_digit() || c == '\'') {
                text.push(' ');
            }
            text += &match one.len() * (run.len() - 1) {
                0..4 => one.repeat(run.len()),
                _ => format!("{}{{{}}}", self.part(&run[0], Binding::Atom), run.len()),
            };
            after_name = matches!(run[0], Regex::Name(_));
        }
        (text, Binding::Sequence)
    }

    /// One character, on the right of an arrow.
    fn terminal(&self, code: u32) -> String {
        let sign = char::from_u32(code).unwrap_or('\0');
        let is_worded = self.notation == Some(Notation::Worded);
        let text = sign.to_string();
        let is_mistakable = sign == ' '
            || sign.is_ascii_uppercase()
            || signs::is_nothing(&text)
            || is_formula_letter(sign)
            || is_worded && self.names.contains(&text);
        if is_mistakable || self.care == Care::MarkTerminals && sign.is_alphabetic() {
            return format!("[{sign}]");
        }
        let special = match self.care {
            Care::MarkTerminals if sign.is_ascii_punctuation() => &text,
            _ if is_worded => "\\()[|*+?'\"<{",
            _ => "\\()[|*+?",
        };
        character(code, special, Encoding::Utf8)
    }

    fn set(&self, set: &CharSet) -> String {
        let (utf8, all) = (Encoding::Utf8, CharSet::all(Encoding::Utf8));
        match (self.notation, set.as_single()) {
            (Some(_), None) if set.is_empty() => "∅".to_owned(),
            (None, None) if all.without(set).as_single() == Some(10) => ".".to_owned(),
            (_, None) => class(set, utf8),
            (Some(Notation::Reg), Some(code)) => format!("'{}'", character(code, "\\", utf8)),
            (Some(_), Some(code)) => self.terminal(code),
            (None, Some(0x20)) => "[ ]".to_owned(),
            (None, Some(code)) => character(code, "\\()[]{}|*+?.^$", utf8),
        }
    }
}

fn operator(repeat: &Repeat) -> String {
    let count = match (repeat.min, repeat.max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    count + if repeat.greed == Greed::Lazy { "?" } else { "" }
}

/// An assertion, as the regex crate writes it.
pub fn assertion(look: &Look) -> String {
    let text = match look {
        Look::Tag(_) => "",
        Look::TextStart => "\\A",
        Look::TextEnd => "\\z",
        Look::LineStart => "(?m:^)",
        Look::LineEnd => "(?m:$)",
        Look::CrlfLineStart => "(?mR:^)",
        Look::CrlfLineEnd => "(?mR:$)",
        Look::NotBefore(set) => return format!("(?!{})", class(set, Encoding::Utf8)),
        Look::Word(edge, word) => {
            let escape = match edge {
                WordEdge::Either => "\\b",
                WordEdge::Neither => "\\B",
                WordEdge::Start => "\\b{start}",
                WordEdge::End => "\\b{end}",
                WordEdge::StartHalf => "\\b{start-half}",
                WordEdge::EndHalf => "\\b{end-half}",
            };
            return if word.contains('é'.into()) {
                escape.to_owned()
            } else {
                format!("(?-u:{escape})")
            };
        }
    };
    text.to_owned()
}
