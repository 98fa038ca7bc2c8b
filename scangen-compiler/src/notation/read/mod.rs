//! Reads the rules of a grammar. All notations share their operators, and differ in names and text.

mod operators;

use super::Notation;
use super::comments::{self, Found, Place, skip_lines};
use super::doubts::Doubt;
use super::names::{Collector, Written};
use super::signs::{self, EPSILONS, is_filler, plain};
use super::survey::{Quotes, Survey, angled, is_short, left_side, spelling};
use super::terminals::{character, class, error, quoted};
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{Excess, Limit, Limits};
use crate::regex::Regex;
use crate::text::Text;

/// How many characters are looked at to tell what a bracket or a word is.
const LOOK_AHEAD: usize = 100;

/// Reads a grammar in any notation. `None` after an error.
pub fn read(text: &str, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
    let mut text = Text::new(text);
    skip_lines(&mut text)
        .map_err(|error| diagnostics.push(error))
        .ok()?;
    let survey = Survey::of(text.rest());
    let mut reader = GrammarReader {
        text,
        collector: Collector::new(survey.notation),
        survey,
        limits,
        open: Vec::new(),
        last_terminal: None,
        doubts: Vec::new(),
    };
    let read = reader.rules();
    diagnostics.extend(
        reader
            .doubts
            .iter()
            .map(|&(doubt, site)| doubt.warning(text.at_site(site), site)),
    );
    read.map_err(|error| diagnostics.push(error)).ok()?;
    reader.collector.finish(diagnostics)
}

struct GrammarReader<'a> {
    text: Text<'a>,
    survey: Survey,
    limits: &'a Limits,
    collector: Collector,
    /// The sign that closes each open group.
    open: Vec<char>,
    /// Where the last item stands, if it is a bare terminal.
    last_terminal: Option<Site>,
    /// The first doubt of each kind.
    doubts: Vec<(Doubt, Site)>,
}

/// A regex, and how deep its tree is.
type Nested = (Regex, usize);

impl<'a> GrammarReader<'a> {
    fn is_reg(&self) -> bool {
        self.survey.notation == Notation::Reg
    }

    /// The next character, as ASCII if it is a typeset sign.
    fn peek(&self) -> Option<char> {
        self.text.peek().map(plain)
    }

    fn eat(&mut self, sign: char) -> bool {
        self.peek() == Some(sign) && self.text.take().is_some()
    }

    /// The start of what is left of the line.
    fn ahead(&self) -> &'a str {
        let rest = self.text.rest();
        let mut places = rest.char_indices().enumerate();
        let end = places.find(|&(count, (_, character))| count == LOOK_AHEAD || character == '\n');
        end.map_or(rest, |(_, (at, _))| &rest[..at])
    }

    fn error(&self, start: usize, message: &str, help: &str) -> Diagnostic {
        error(&self.text, start, message, help)
    }

    /// Notes a doubt about `length` bytes from `start` on. A grammar with `=` leaves room for none.
    fn doubt(&mut self, doubt: Doubt, start: usize, length: usize) {
        if !self.is_reg() && self.doubts.iter().all(|&(known, _)| known != doubt) {
            self.doubts.push((doubt, Site::from(start..start + length)));
        }
    }

    /// Passes what may stand between two items.
    fn skip(&mut self, place: Place) -> Result<(), Diagnostic> {
        if self.is_reg() {
            return skip_lines(&mut self.text);
        }
        loop {
            self.text.take_while(is_filler);
            match comments::within_rule(&self.text, place, &self.survey) {
                Found::Comment(length) => {
                    self.text.at += length;
                    continue;
                }
                Found::Unclear(length) => self.doubt(Doubt::Comment, self.text.at, length),
                Found::Rule => {}
            }
            if self.peek() == Some('\n') {
                let mut next = self.text;
                skip_lines(&mut next)?;
                let is_unfinished = self.survey.is_bnf || place == Place::Start;
                let starts_no_rule = || next.peek().is_some() && left_side(next.rest()).is_none();
                if next.peek().map(plain) == Some('|') || is_unfinished && starts_no_rule() {
                    self.text = next;
                }
            }
            return Ok(());
        }
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        // The last item of each rule, if it is a sign that might be meant to end the rule.
        let mut ends = Vec::new();
        while ends.is_empty() || self.peek().is_some() {
            self.rule()?;
            ends.push(
                self.last_terminal
                    .filter(|&site| [";", ".", ","].contains(&self.text.at_site(site))),
            );
            skip_lines(&mut self.text)?;
        }
        // In a list, the last rule may do without.
        if ends.len() > 2 {
            ends.pop();
        }
        if let Some(first) = ends[0].filter(|_| !ends.contains(&None)) {
            self.doubt(Doubt::EndOfRule, first.start, 1);
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let site = self.left_side()?;
        let lhs = self.collector.define(&self.spelling(site), site);
        match self.choice()?.0 {
            Regex::Choice(sides) if !self.is_reg() => sides
                .into_iter()
                .for_each(|rhs| self.collector.add(lhs, rhs)),
            rhs => self.collector.add(lhs, rhs),
        }
        if self.peek() == Some(')') {
            return Err(self.error(
                self.text.at,
                "this `)` closes nothing",
                "remove it or, if it is a terminal, write `[)]`",
            ));
        }
        if !self.eat(';') && !self.eat('.') && self.is_reg() {
            return Err(self.error(self.text.at, "expected `;`", "end each rule with `;`"));
        }
        Ok(())
    }

    fn spelling(&self, name: Site) -> String {
        let name = self.text.at_site(name);
        if self.is_reg() {
            name.to_owned()
        } else {
            spelling(name)
        }
    }

    /// Passes a rule's name and its arrow, and returns where the name is.
    fn left_side(&mut self) -> Result<Site, Diagnostic> {
        let (start, rest) = (self.text.at, self.text.rest());
        let (sign, usage) = match self.survey.notation {
            Notation::Reg => (
                "=",
                "a rule looks like `Name = 'a' Other*;`, or like `S -> aS | ε`",
            ),
            _ => (
                "->",
                "a rule looks like `S -> aS | ε`, with one name on the left",
            ),
        };
        let (name, arrow) = match left_side(rest).filter(|_| !self.is_reg()) {
            Some(found) => found,
            None => (
                self.survey
                    .name(rest)
                    .ok_or_else(|| self.error(start, "expected a rule", usage))?,
                sign,
            ),
        };
        self.text.at += name.len();
        self.text.take_while(is_filler);
        if self.is_reg() {
            skip_lines(&mut self.text)?;
        }
        if !self.text.eat(arrow) {
            return Err(self.error(self.text.at, &format!("expected `{sign}`"), usage));
        }
        // `Ss` looks like a word, but `aB` and `CB` like the left sides of a context-sensitive grammar.
        let is_few_letters = name.len() <= 3 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
        if is_few_letters
            && !is_short(name)
            && name[1..]
                .matches(char::is_uppercase)
                .any(|capital| self.survey.defines(capital))
        {
            self.doubt(Doubt::LeftSide, start, name.len());
        }
        Ok(Site::from(start..start + name.len()))
    }

    fn check_depth(&self, depth: usize) -> Result<usize, Diagnostic> {
        let site = Site::from(self.text.at..self.text.at);
        Excess::check(Limit::Nesting, self.limits, depth)
            .map_err(|excess| excess.diagnostic(site, "this rule"))?;
        Ok(depth)
    }

    fn choice(&mut self) -> Result<Nested, Diagnostic> {
        let (mut sides, mut depth) = (Vec::new(), 0);
        while sides.is_empty() || self.eat('|') {
            let (side, side_depth) = self.alternative()?;
            sides.push(side);
            depth = depth.max(side_depth);
        }
        Ok((
            if sides.len() == 1 {
                sides.remove(0)
            } else {
                Regex::Choice(sides)
            },
            depth,
        ))
    }

    /// Whether an alternative ends here.
    fn is_at_end(&self) -> bool {
        match self.peek() {
            None | Some('|' | ')' | '\n') => true,
            Some(next) if self.is_reg() => matches!(next, ';' | '='),
            // Where text is in quotes, a bare sign at the end of the line can only end the rule.
            Some(';' | '.') if self.survey.quotes == Quotes::Used => {
                let after = self.ahead()[1..].trim_start();
                after.is_empty()
                    || ["//", "#", "/*", "(*"]
                        .iter()
                        .any(|mark| after.starts_with(mark))
            }
            next => next == self.open.last().copied(),
        }
    }

    fn alternative(&mut self) -> Result<Nested, Diagnostic> {
        self.last_terminal = None;
        self.skip(Place::Start)?;
        self.pass_word_for_nothing()?;
        let (mut items, mut depth, mut last_depth) = (Vec::new(), 0, 0);
        while !self.is_at_end() {
            let start = self.text.at;
            self.last_terminal = None;
            if let Some((min, max)) = self.repetition(&items)? {
                let help = "if it is a terminal, write it in brackets, as in `[+]`";
                let body = items.pop().ok_or_else(|| {
                    self.error(start, "there is nothing before this to repeat", help)
                })?;
                last_depth = self.check_depth(last_depth + 1)?;
                items.push(without_parentheses(body).repeat(min, max));
            } else {
                let item;
                (item, last_depth) = self.atom()?;
                items.push(item);
            }
            depth = depth.max(last_depth);
            self.skip(Place::AfterItem)?;
        }
        // A sequence of one item would stand for parentheses.
        Ok((
            if items.len() > 1 {
                Regex::Sequence(items)
            } else {
                items.pop().unwrap_or(Regex::Empty)
            },
            depth,
        ))
    }

    /// Passes an alternative that is just `λ`, `epsilon` or the like.
    fn pass_word_for_nothing(&mut self) -> Result<(), Diagnostic> {
        let start = self.text;
        let word = self
            .ahead()
            .split(|c: char| is_filler(c) || "|);".contains(plain(c)))
            .next()
            .unwrap_or_default();
        let Some(doubt) =
            Doubt::about_alternative(word).filter(|_| !self.is_reg() && !self.survey.defines(word))
        else {
            return Ok(());
        };
        self.text.at += word.len();
        self.skip(Place::AfterItem)?;
        let is_keyword = || word == "null" && self.survey.has_booleans;
        if !self.is_at_end() {
            self.text = start;
        } else if !signs::is_nothing(word) || is_keyword() {
            self.text = start;
            self.doubt(doubt, start.at, word.len());
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<Nested, Diagnostic> {
        let start = self.text.at;
        if let Some(name) = self.name() {
            return Ok((name, 0));
        }
        let regex = match self.peek() {
            Some('(') => return self.parentheses(),
            Some('[') if self.opens_part(']') => return self.part(']', (0, Some(1))),
            Some('{') if self.opens_part('}') => return self.part('}', (0, None)),
            Some('[') => Regex::Set(class(&mut self.text)?),
            _ if EPSILONS.iter().any(|sign| self.text.eat(sign)) => Regex::Empty,
            _ if self.eat('∅') => Regex::nothing(),
            Some('\\') => Regex::Set(character(&mut self.text)?),
            Some('\'' | '"') if self.survey.quotes != Quotes::Terminals => {
                let regex = quoted(&mut self.text)?;
                let written = &self.text.before()[start..];
                if written
                    .split(' ')
                    .any(|word| self.survey.defines(word) || angled(word).is_some())
                {
                    self.doubt(Doubt::QuotedName, start, written.len());
                }
                regex
            }
            _ if self.is_reg() => {
                return Err(self.error(
                    start,
                    "unexpected character",
                    "put text in quotes, as in `'+'`",
                ));
            }
            _ => {
                if let Some((doubt, length)) = Doubt::about_terminal(self.text.rest()) {
                    self.doubt(doubt, start, length);
                }
                let set = character(&mut self.text)?;
                self.last_terminal = Some(self.text.since(start));
                Regex::Set(set)
            }
        };
        Ok((regex, 0))
    }

    fn name(&mut self) -> Option<Regex> {
        let (start, name) = (self.text.at, self.survey.name(self.text.rest())?);
        let is_in_word = |character: char| character.is_ascii_lowercase();
        let ends_word = self.text.before().ends_with(is_in_word) && name.starts_with(is_in_word);
        self.text.at += name.len();
        if self.survey.has_words
            && (ends_word || self.text.rest().starts_with(is_in_word))
            && angled(name).is_none()
        {
            self.doubt(Doubt::PartOfWord, start, name.len());
        }
        let site = self.text.since(start);
        Some(Regex::Name(self.collector.name(&self.spelling(site), site)))
    }
}

/// The parentheses of a repetition's body are part of its notation.
fn without_parentheses(regex: Regex) -> Regex {
    match regex {
        Regex::Sequence(mut items) if items.len() == 1 => items.remove(0),
        other => other,
    }
}
