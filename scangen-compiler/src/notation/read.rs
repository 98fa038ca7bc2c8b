//! Reads both notations of grammars. They share their operators, and differ in names and text.

use super::Notation;
use super::names::{Collector, Written};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Regex, named_class};

/// Reads a grammar in either notation. `None` after an error.
pub fn read(text: &str, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
    let mut code = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !is_comment(line) && !line.is_empty());
    let is_name = |c: char| c.is_alphanumeric() || " \t_'".contains(c);
    let after_name = code.next().unwrap_or_default().trim_start_matches(is_name);
    let notation = match after_name.starts_with("->") || after_name.starts_with('→') {
        true => Notation::Textbook,
        false => Notation::Reg,
    };
    let mut reader = Reader {
        text,
        at: 0,
        notation,
        limits,
        collector: Collector::new(notation),
    };
    reader
        .rules()
        .map_err(|error| diagnostics.push(error))
        .ok()?;
    reader.collector.finish(diagnostics)
}

fn is_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with('#')
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    notation: Notation,
    limits: &'a Limits,
    collector: Collector,
}

/// A regex, and how deep its tree is.
type Nested = (Regex, usize);

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(test).len()];
        self.at += taken.len();
        taken
    }

    fn error(&self, start: usize, message: &str, help: &str) -> Diagnostic {
        let width = self.text[start..].chars().next().map_or(0, char::len_utf8);
        Diagnostic::error(start..self.at.max(start + width), message).help(help)
    }

    /// Passes white space and comments, over any number of lines.
    fn skip_lines(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(char::is_whitespace);
            if is_comment(self.rest()) {
                self.take_while(|character| character != '\n');
            } else if self.notation == Notation::Reg && self.rest().starts_with("/*") {
                let unclosed = self.error(self.at, "this comment is never closed", "add `*/`");
                self.at += self.rest()[2..].find("*/").ok_or(unclosed)? + 4;
            } else {
                return Ok(());
            }
        }
    }

    /// Passes what may stand between two items. A textbook rule goes on only at a line's `|`.
    fn skip(&mut self) -> Result<(), Diagnostic> {
        if self.notation == Notation::Reg {
            return self.skip_lines();
        }
        self.take_while(|character| character.is_whitespace() && character != '\n');
        if self.peek() == Some('\n') && self.rest().trim_start().starts_with('|') {
            self.take_while(char::is_whitespace);
        }
        Ok(())
    }

    fn name(&mut self) -> Option<Site> {
        let start = self.at;
        match (self.notation, self.peek()?) {
            (Notation::Textbook, 'A'..='Z') => {
                self.at += 1;
                self.take_while(|c| c.is_ascii_digit() || c == '\'');
            }
            (Notation::Reg, first) if (first.is_alphabetic() || first == '_') && first != 'ε' => {
                self.take_while(|c| c.is_alphanumeric() || c == '_');
            }
            _ => return None,
        }
        Some(Site::from(start..self.at))
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        let usage = match self.notation {
            Notation::Textbook => {
                "a rule looks like `S -> aS | ε`; a name is a capital, with digits or primes"
            }
            Notation::Reg => "a rule looks like `Name = 'a' Other*;`, or like `S -> aS | ε`",
        };
        self.skip_lines()?;
        loop {
            let site = self
                .name()
                .ok_or_else(|| self.error(self.at, "expected a rule", usage))?;
            let lhs = self
                .collector
                .define(&self.text[site.start..site.end], site);
            self.skip()?;
            let (arrow, found) = match self.notation {
                Notation::Textbook => ("expected `->`", self.eat("->") || self.eat("→")),
                Notation::Reg => ("expected `=`", self.eat("=")),
            };
            if !found {
                return Err(self.error(self.at, arrow, usage));
            }
            match (self.choice(0)?.0, self.notation) {
                (Regex::Choice(sides), Notation::Textbook) => {
                    sides
                        .into_iter()
                        .for_each(|rhs| self.collector.add(lhs, rhs));
                }
                (rhs, _) => self.collector.add(lhs, rhs),
            }
            if self.peek() == Some(')') {
                return Err(self.error(
                    self.at,
                    "this `)` closes nothing",
                    "remove it or, if it is a terminal, write `[)]`",
                ));
            }
            if self.notation == Notation::Reg && !self.eat(";") {
                return Err(self.error(self.at, "expected `;`", "end each rule with `;`"));
            }
            self.skip_lines()?;
            if self.peek().is_none() {
                return Ok(());
            }
        }
    }

    fn check_depth(&self, depth: usize) -> Result<usize, Diagnostic> {
        let explain = |excess: Excess| excess.diagnostic(Site::from(self.at..self.at), "this rule");
        Excess::check(Limit::Nesting, self.limits, depth)
            .map(|()| depth)
            .map_err(explain)
    }

    fn choice(&mut self, groups: usize) -> Result<Nested, Diagnostic> {
        let (mut sides, mut items, mut depth, mut last_depth) = (Vec::new(), Vec::new(), 0, 0);
        loop {
            self.skip()?;
            let start = self.at;
            let is_end = match self.peek() {
                None | Some('|' | ')' | '\n') => true,
                Some(next) => self.notation == Notation::Reg && matches!(next, ';' | '='),
            };
            if is_end {
                sides.push(match items.len() {
                    0 | 1 => items.pop().unwrap_or(Regex::Empty),
                    _ => Regex::Sequence(std::mem::take(&mut items)),
                });
                if !self.eat("|") {
                    return Ok((
                        if sides.len() == 1 {
                            sides.remove(0)
                        } else {
                            Regex::Choice(sides)
                        },
                        depth,
                    ));
                }
            } else if let Some((min, max)) = self.repetition()? {
                let help = "if it is a terminal, write it in brackets, as in `[+]`";
                let body = items.pop().ok_or_else(|| {
                    self.error(start, "there is nothing before this to repeat", help)
                })?;
                last_depth = self.check_depth(last_depth + 1)?;
                items.push(without_parentheses(body).repeat(min, max));
            } else {
                let item;
                (item, last_depth) = self.atom(groups)?;
                items.push(item);
            }
            depth = depth.max(last_depth);
        }
    }

    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        let start = self.at;
        for (sign, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(sign) {
                return Ok(Some(bounds));
            }
        }
        if self.notation == Notation::Textbook || !self.eat("{") {
            return Ok(None);
        }
        let number = |reader: &mut Self| match reader.take_while(|c| c.is_ascii_digit()) {
            "" => None,
            digits => Some(digits.parse().unwrap_or(u32::MAX)),
        };
        let min = number(self);
        let max = if self.eat(",") { number(self) } else { min };
        match min.filter(|&min| self.eat("}") && max.is_none_or(|max| min <= max)) {
            Some(min) => Ok(Some((min, max))),
            None => Err(self.error(start, "invalid count", "write `{3}`, `{3,}` or `{3,5}`")),
        }
    }

    fn atom(&mut self, groups: usize) -> Result<Nested, Diagnostic> {
        let start = self.at;
        if let Some(site) = self.name() {
            return Ok((
                Regex::Name(self.collector.name(&self.text[start..site.end], site)),
                0,
            ));
        }
        if self.eat("(") {
            let unclosed = self.error(start, "this `(` is never closed", "add `)`");
            let (inner, depth) = self.choice(self.check_depth(groups + 1)?)?;
            let group = (Regex::Sequence(vec![inner]), self.check_depth(depth + 1)?);
            return if self.eat(")") {
                Ok(group)
            } else {
                Err(unclosed)
            };
        }
        let regex = match (self.peek(), self.notation) {
            _ if self.eat("ε") => Regex::Empty,
            _ if self.eat("∅") => Regex::nothing(),
            (Some('['), _) => Regex::Set(self.class()?),
            (Some('\\'), _) | (_, Notation::Textbook) => Regex::Set(self.character()?),
            (Some(quote @ ('\'' | '"')), _) => self.quoted(quote)?,
            _ => {
                return Err(self.error(
                    start,
                    "unexpected character",
                    "put text in quotes, as in `'+'`",
                ));
            }
        };
        Ok((regex, 0))
    }

    fn quoted(&mut self, quote: char) -> Result<Regex, Diagnostic> {
        let start = self.at;
        // Any one character can stand between quotes, even a quote or a backslash.
        if let [b'\'', only @ (b'\'' | b'\\'), b'\'', after @ ..] = self.rest().as_bytes()
            && (*only == b'\'' || after.first() != Some(&b'\''))
        {
            self.at += 3;
            return Ok(Regex::Set(CharSet::single(*only)));
        }
        let unclosed = self.error(
            start,
            "this quote is never closed",
            "close it on the same line",
        );
        let mut sets = Vec::new();
        self.at += 1;
        while self.peek() != Some(quote) {
            if matches!(self.peek(), None | Some('\n')) {
                return Err(unclosed);
            }
            sets.push(Regex::Set(self.character()?));
        }
        self.at += 1;
        Ok(Regex::sequence(sets))
    }

    /// A character, or an escape of the regex crate.
    fn character(&mut self) -> Result<CharSet, Diagnostic> {
        let start = self.at;
        let is_escape = self.eat("\\");
        let character = self.peek().unwrap_or('\n');
        self.at = (self.at + character.len_utf8()).min(self.text.len());
        if character > '\u{10FF7F}' {
            return Err(self.error(start, "this byte is not UTF-8", "save the file as UTF-8"));
        }
        if !is_escape || !character.is_ascii_alphanumeric() && character != '\n' {
            return Ok(CharSet::single(character));
        }
        if "pPxu".contains(character) && self.eat("{") {
            self.take_while(|c| c != '}' && c != '\n');
            self.eat("}");
        } else if let Some(length) = ['p', 'x', '\0', 'u']
            .iter()
            .position(|&c| c == character.to_ascii_lowercase())
        {
            self.at += self
                .rest()
                .bytes()
                .take(length + 1)
                .take_while(u8::is_ascii_alphanumeric)
                .count();
        }
        let help =
            "the escapes are those of the regex crate, such as `\\n`, `\\u{E9}` and `\\p{Greek}`";
        named_class(&self.text[start..self.at])
            .ok_or_else(|| self.error(start, "unknown escape", help))
    }

    /// A class of the regex crate, which may hold others.
    fn class(&mut self) -> Result<CharSet, Diagnostic> {
        let (start, mut depth) = (self.at, 0);
        let unclosed = self.error(
            start,
            "this `[` is never closed",
            "add `]` or, if it is a terminal, write `\\[`",
        );
        while depth > 0 || self.at == start {
            if self.eat("[") {
                depth += 1;
                self.eat("^");
                self.eat("]");
            } else if self.eat("]") {
                depth -= 1;
            } else if matches!(self.peek(), None | Some('\n')) {
                return Err(unclosed);
            } else {
                self.character()?;
            }
        }
        let help = "write it as the regex crate does, as in `[a-z_]`";
        named_class(&self.text[start..self.at])
            .ok_or_else(|| self.error(start, "invalid class", help))
    }
}

/// The parentheses of a repetition's body are part of its notation.
fn without_parentheses(regex: Regex) -> Regex {
    match regex {
        Regex::Sequence(mut items) if items.len() == 1 => items.remove(0),
        other => other,
    }
}
