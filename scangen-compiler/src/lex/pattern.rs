//! Reads one rule's pattern.
//!
//! As in flex, `{name}` is replaced by its text, so the reader keeps a stack of the texts that
//! it is in.

use std::collections::BTreeMap;

use super::class::Characters;
use super::options::Syntax;
use crate::charset::{CharSet, Encoding};
use crate::diagnostic::{Diagnostic, Severity, Site};
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{GroupNames, Look, Regex, Tagged};
use crate::text::{Text, is_blank};

/// A rule's token, and its trailing context.
pub(super) struct Pattern {
    pub token: Regex,
    pub context: Option<Regex>,
    /// The token with its named groups, if it has any.
    pub tagged: Option<Tagged>,
}

/// A definition whose text is being read.
struct Expansion<'s> {
    name: &'s str,
    /// Where reading goes on after it.
    outer: Text<'s>,
    /// Whether it is read as if it stood in parentheses.
    is_group: bool,
}

/// A regex, and how deep its tree is.
type Nested = (Regex, usize);

/// Reads a pattern. It stops in `text` at the white space after it.
pub(super) struct PatternParser<'r, 's> {
    pub text: Text<'s>,
    definitions: &'r BTreeMap<&'s str, Site>,
    expansions: Vec<Expansion<'s>>,
    syntax: Syntax,
    encoding: Encoding,
    limits: Limits,
    warnings: &'r mut Vec<Diagnostic>,
    start: usize,
    /// How many groups are open.
    groups: usize,
    names: GroupNames,
    in_context: bool,
    /// Whether anything of the rule has been read but the openings of groups.
    has_begun: bool,
    /// How much the file's patterns have come to so far.
    size: &'r mut usize,
}

impl<'r, 's> PatternParser<'r, 's> {
    pub fn new(reader: &'r mut super::FileReader<'s, '_>, size: &'r mut usize) -> Self {
        PatternParser {
            text: reader.text,
            definitions: &reader.definitions,
            expansions: Vec::new(),
            syntax: reader.syntax,
            encoding: reader.file.spec.encoding,
            limits: reader.file.spec.limits,
            warnings: reader.diagnostics,
            start: reader.text.at,
            groups: 0,
            names: GroupNames::default(),
            in_context: false,
            has_begun: false,
            size,
        }
    }

    pub fn read(&mut self) -> Result<Pattern, Diagnostic> {
        self.settle()?;
        let anchor = self.text.eat("^").then_some(Regex::Look(Look::LineStart));
        self.has_begun = anchor.is_some();
        let token = Regex::sequence(anchor.into_iter().chain([self.choice()?.0]));
        let mut context = None;
        if self.text.eat("/") {
            self.in_context = true;
            context = Some(self.choice()?.0);
        } else if self.text.eat("$") {
            context = Some(Regex::Set(CharSet::single('\n')));
            self.settle()?;
        }
        match self.text.peek() {
            Some('/' | '$') => Err(self.error(
                "a rule has only one trailing context",
                "write `\\n` for `$`, and `\\/` for a slash",
            )),
            Some(')') => Err(self.error(
                "this `)` closes nothing",
                "write `\\)` to match the character itself",
            )),
            _ if !self.expansions.is_empty() => Err(self.space_in_pattern()),
            _ if self.names.0.is_empty() => Ok(Pattern {
                token,
                context,
                tagged: None,
            }),
            _ => {
                let tagged = Tagged {
                    regex: token,
                    names: std::mem::take(&mut self.names),
                };
                Ok(Pattern {
                    token: tagged.untagged(),
                    context,
                    tagged: Some(tagged),
                })
            }
        }
    }

    fn error(&self, message: &str, help: &str) -> Diagnostic {
        let error = Diagnostic::error(self.text.since(self.text.at), message).help(help);
        if self.expansions.is_empty() {
            error
        } else {
            error.related(Site::from(self.start..self.start + 1), "used by this rule")
        }
    }

    fn space_in_pattern(&self) -> Diagnostic {
        self.error(
            "white space ends a pattern",
            "write `\" \"` for a space, and move a comment to a line of its own",
        )
    }

    fn check(&self, limit: Limit, amount: usize) -> Result<(), Diagnostic> {
        let end = self
            .expansions
            .first()
            .map_or(self.text.at, |first| first.outer.at);
        let explain = |excess: Excess| excess.diagnostic(Site::from(self.start..end), "this rule");
        Excess::check(limit, &self.limits, amount).map_err(explain)
    }

    /// Moves to the next token: past comments, out of finished definitions, and into those that
    /// are no groups.
    fn settle(&mut self) -> Result<(), Diagnostic> {
        loop {
            if self.syntax.extended {
                self.text.skip_space()?;
            }
            if self.text.rest().starts_with("(?#") {
                self.text.enclosed("(?#", ")")?;
            } else if self.text.peek().is_none()
                && let Some(finished) = self.expansions.pop_if(|last| !last.is_group)
            {
                self.text = finished.outer;
            } else if let Some(expansion) = self.reference()?.filter(|found| !found.is_group) {
                self.enter(expansion)?;
            } else {
                return Ok(());
            }
        }
    }

    /// The use of a definition, if one comes next.
    fn reference(&self) -> Result<Option<Expansion<'s>>, Diagnostic> {
        let mut outer = self.text;
        let name = if outer.eat("{") { outer.name() } else { "" };
        if name.is_empty() || !outer.eat("}") {
            return Ok(None);
        }
        let site = outer.since(self.text.at);
        let Some(&definition) = self.definitions.get(name) else {
            let help = match self.text.at_site(Site::from(0..site.start)) {
                before if before.ends_with("\\p") => {
                    "for Unicode classes, add `%option unicode`".to_owned()
                }
                _ => format!("define it before the first `%%`, as in `{name} [0-9]`"),
            };
            let error = Diagnostic::error(site, format!("`{name}` is not defined"));
            return Err(error.suggest(name, self.definitions.keys().copied(), help));
        };
        if self.expansions.iter().any(|open| open.name == name) {
            let error = self.error(
                &format!("`{name}` is defined in terms of itself"),
                "write a loop with `*`, or nest with start conditions",
            );
            return Err(Diagnostic { site, ..error });
        }
        // These are the cases in which flex adds no parentheses.
        let text = self.text.at_site(definition);
        let ends_context = self.in_context
            && !self.syntax.extended
            && outer.rest().starts_with(char::is_whitespace);
        let is_group =
            !(self.syntax.old_lex || text.starts_with('^') || text.ends_with('$') || ends_context);
        Ok(Some(Expansion {
            name,
            outer,
            is_group,
        }))
    }

    fn enter(&mut self, expansion: Expansion<'s>) -> Result<(), Diagnostic> {
        let definition = self.definitions[expansion.name];
        self.text = self.text.part(definition);
        self.expansions.push(expansion);
        *self.size += 1;
        self.check(Limit::Grammar, *self.size)?;
        self.check(Limit::Nesting, self.expansions.len())
    }

    fn choice(&mut self) -> Result<Nested, Diagnostic> {
        let mut parts = vec![self.sequence()?];
        while self.text.eat("|") {
            parts.push(self.sequence()?);
        }
        Ok(join(parts, Regex::choice))
    }

    fn sequence(&mut self) -> Result<Nested, Diagnostic> {
        let mut items: Vec<Nested> = Vec::new();
        loop {
            self.settle()?;
            let start = self.text.at;
            if self.at_sequence_end() {
                break;
            } else if let Some((min, max)) = self.repetition()? {
                let is_count = self.text.at > start + 1;
                if is_count && (self.syntax.posix || self.syntax.old_lex) && !items.is_empty() {
                    items = vec![join(items, Regex::sequence)];
                }
                let Some((body, depth)) = items.pop() else {
                    self.text.at = start;
                    return Err(self.error(
                        "there is nothing before this to repeat",
                        "put it in quotes to match it as text",
                    ));
                };
                self.check(Limit::Nesting, depth + 1)?;
                items.push((body.repeat(min, max), depth + 1));
            } else {
                self.atom(&mut items)?;
            }
        }
        if items.is_empty() {
            Err(self.error(
                "expected a pattern here",
                "write `\"\"` for the empty string, and put an operator in quotes to match it",
            ))
        } else {
            Ok(join(items, Regex::sequence))
        }
    }

    fn at_sequence_end(&self) -> bool {
        let is_space = |character: char| is_blank(character) || character == '\n';
        match self.text.peek() {
            None | Some('|' | ')' | '/') => true,
            Some('$') => {
                let mut rests = std::iter::once(&self.text.rest()[1..])
                    .chain(self.expansions.iter().rev().map(|open| open.outer.rest()));
                self.groups == 0
                    && rests
                        .find_map(|rest| rest.chars().next())
                        .is_none_or(is_space)
            }
            Some(other) => is_space(other),
        }
    }

    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        let start = self.text.at;
        let bounds = match self.text.rest().as_bytes() {
            [b'*', ..] => (0, None),
            [b'+', ..] => (1, None),
            [b'?', ..] => (0, Some(1)),
            [b'{', b'0'..=b'9', ..] => {
                self.text.take();
                let min = self.number().unwrap_or_default();
                let max = if self.text.eat(",") {
                    self.number()
                } else {
                    Some(min)
                };
                if self.text.peek() != Some('}') || max.is_some_and(|max| max < min) {
                    let help = "write `{3}`, `{3,}` or `{3,5}`, with the smaller number first";
                    return Err(
                        Diagnostic::error(self.text.since(start), "invalid count").help(help)
                    );
                }
                (min, max)
            }
            _ => return Ok(None),
        };
        self.text.take();
        if bounds.1.is_none() && self.text.peek() == Some('?') {
            let message =
                "in a lex file, this `?` means optional, and does not make a repetition lazy";
            let help = "to stop at the first closing sign, use a start condition, or leave the sign \
                out of what is repeated, as in `\\<[^>]*>`";
            self.warnings
                .push(Diagnostic::warning(self.text.since(self.text.at), message).help(help));
        }
        Ok(Some(bounds))
    }

    fn number(&mut self) -> Option<u32> {
        let digits = self.text.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// Adds the next atom. In a scanner of bytes, one character may be several.
    fn atom(&mut self, items: &mut Vec<Nested>) -> Result<(), Diagnostic> {
        let sets = match self.text.peek() {
            Some('(') => return self.parenthesized().map(|group| items.push(group)),
            Some('{' | '}') => return self.definition().map(|group| items.push(group)),
            Some('^') if self.is_anchor()? => {
                self.text.take();
                items.push((Regex::Look(Look::LineStart), 0));
                Vec::new()
            }
            Some('"') => {
                let sets = self.characters().quoted()?;
                *self.size += sets.len();
                items.push((Regex::sequence(sets.into_iter().map(Regex::Set)), 0));
                Vec::new()
            }
            Some('[') => vec![self.classes()?],
            Some('.') => {
                self.text.take();
                let newline = CharSet::new((!self.syntax.dot_all).then_some((10, 10)));
                vec![CharSet::all(self.encoding).without(&newline)]
            }
            _ => self.characters().single()?,
        };
        self.has_begun = true;
        *self.size += 1 + sets
            .iter()
            .map(|set| set.ranges().len() / 16)
            .sum::<usize>();
        items.extend(sets.into_iter().map(|set| (Regex::Set(set), 0)));
        self.check(Limit::Grammar, *self.size)
    }

    /// Whether the `^` that comes next anchors, though it is not the first thing in the rule.
    ///
    /// That is in doubt only at the start of a definition. flex refuses all such rules.
    fn is_anchor(&mut self) -> Result<bool, Diagnostic> {
        let starts = |open: &Expansion| self.definitions[open.name].start == self.text.at;
        if !self.expansions.last().is_some_and(starts) {
            return Ok(false);
        }
        let help = "write `\\^` to match the character, or use this definition first in its rule";
        let error = self.error("this `^` is not at the start of its rule", help);
        let is_alone = matches!(self.text.rest().as_bytes(), [_] | [_, b'|', ..]);
        if self.expansions.len() > 1 && !is_alone {
            return if self.has_begun { Err(error) } else { Ok(true) };
        }
        let message = format!("{}, so it matches that character", error.message);
        self.warnings.push(Diagnostic {
            severity: Severity::Warning,
            message,
            ..error
        });
        Ok(false)
    }

    fn characters(&mut self) -> Characters<'_, 's> {
        Characters {
            text: &mut self.text,
            encoding: self.encoding,
            ignore_case: self.syntax.ignore_case,
            warnings: self.warnings,
        }
    }

    /// A class, with any `{-}` and `{+}` after it.
    fn classes(&mut self) -> Result<CharSet, Diagnostic> {
        let mut set = self.characters().class()?;
        loop {
            self.settle()?;
            let operation = match () {
                () if self.text.eat("{-}") => CharSet::without,
                () if self.text.eat("{+}") => CharSet::union,
                () => return Ok(set),
            };
            self.settle()?;
            if self.text.peek() != Some('[') {
                return Err(self.error("expected a class in brackets", "write `[a-z]{-}[aeiou]`"));
            }
            set = operation(&set, &self.characters().class()?);
        }
    }

    fn group(&mut self) -> Result<Nested, Diagnostic> {
        self.groups += 1;
        self.check(Limit::Nesting, self.groups)?;
        let (regex, depth) = self.choice()?;
        self.groups -= 1;
        match self.text.peek() {
            Some('/') => Err(self.error(
                "trailing context cannot stand in a group or a definition",
                "write `\\/` to match a slash",
            )),
            _ => self
                .check(Limit::Nesting, depth + 1)
                .map(|()| (regex, depth + 1)),
        }
    }

    fn parenthesized(&mut self) -> Result<Nested, Diagnostic> {
        let help = "add `)`; a space in a pattern is written `\" \"`, and a parenthesis `\\(`";
        let (outer, unclosed) = (self.syntax, self.error("this `(` is never closed", help));
        self.text.take();
        let mut tags = None;
        if self.text.eat("?<") || self.text.eat("?P<") {
            tags = Some(self.group_name()?);
        } else if self.text.eat("?") {
            self.flags()?;
        }
        let group = match (self.group()?, tags) {
            ((body, depth), Some([start, end])) => (Regex::sequence([start, body, end]), depth),
            (group, None) => group,
        };
        self.syntax = outer;
        if self.text.eat(")") {
            Ok(group)
        } else {
            Err(unclosed)
        }
    }

    /// Reads the name after `(?<`, and gives the tags of its group.
    fn group_name(&mut self) -> Result<[Regex; 2], Diagnostic> {
        let name = self.text.take_while(|c| c.is_alphanumeric() || c == '_');
        if self.in_context {
            return Err(self.error(
                "trailing context is no part of the token, so it has no groups",
                "write plain parentheses",
            ));
        }
        if name.is_empty() || !self.text.eat(">") {
            return Err(self.error("expected a group's name, and `>`", "write `(?<name>...)`"));
        }
        Ok(self.names.tags(name))
    }

    fn flags(&mut self) -> Result<(), Diagnostic> {
        let mut on = true;
        while !self.text.eat(":") {
            match self.text.peek().map(|flag| flag.to_ascii_lowercase()) {
                Some('i') => self.syntax.ignore_case = on,
                Some('s') => self.syntax.dot_all = on,
                Some('x') => self.syntax.extended = on,
                Some('-') => on = false,
                _ => {
                    return Err(self.error(
                        "expected a flag or `:`",
                        "write `(?i:...)`; the flags are i, s and x",
                    ));
                }
            }
            self.text.take();
        }
        Ok(())
    }

    fn definition(&mut self) -> Result<Nested, Diagnostic> {
        let Some(expansion) = self.reference()? else {
            return Err(self.error(
                "a brace is part of a count or of `{name}`",
                "put it in quotes to match it as text",
            ));
        };
        let outer = expansion.outer;
        self.enter(expansion)?;
        let group = self.group()?;
        match self.text.peek() {
            Some(')') => {
                return Err(self.error(
                    "this `)` closes nothing",
                    "write `\\)` to match the character itself",
                ));
            }
            Some(_) => return Err(self.space_in_pattern()),
            None => {}
        }
        self.expansions.pop();
        self.text = outer;
        Ok(group)
    }
}

fn join(parts: Vec<Nested>, combine: fn(Vec<Regex>) -> Regex) -> Nested {
    let depth = parts.iter().map(|&(_, depth)| depth).max().unwrap_or(0);
    (
        combine(parts.into_iter().map(|(regex, _)| regex).collect()),
        depth,
    )
}
