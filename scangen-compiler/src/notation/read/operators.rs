//! Reads what holds or repeats other items: brackets, and the signs after an item.

use super::{GrammarReader, Nested};
use crate::diagnostic::Diagnostic;
use crate::notation::doubts::Doubt;
use crate::notation::signs::{is_filler, plain};
use crate::notation::survey::{Quotes, angled};
use crate::regex::Regex;
use crate::text::Text;

/// The fewest and the most rounds of a repetition.
type Rounds = (u32, Option<u32>);

impl GrammarReader<'_> {
    /// Passes an operator that repeats the last of `items`.
    pub(super) fn repetition(&mut self, items: &[Regex]) -> Result<Option<Rounds>, Diagnostic> {
        let rounds = match self.peek() {
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('?') => (0, Some(1)),
            Some('{') => return self.count(),
            _ => return Ok(None),
        };
        let mut after = self.text;
        let length = after.take().map_or(0, char::len_utf8);
        let stands_apart =
            self.text.before().ends_with(is_filler) && after.rest().starts_with(is_filler);
        // Plain BNF has no operators.
        let is_plain_bnf = self.survey.has_angles && self.survey.quotes == Quotes::Unused;
        if is_plain_bnf && items.is_empty() {
            return Ok(None);
        }
        if stands_apart && is_plain_bnf {
            self.doubt(Doubt::Sign, self.text.at, length);
            return Ok(None);
        }
        if stands_apart && self.survey.quotes != Quotes::Used && !items.is_empty() {
            self.doubt(Doubt::Repetition, self.text.at, length);
        }
        self.text = after;
        Ok(Some(rounds))
    }

    /// Passes `{2,3}`, in a grammar whose text is in quotes.
    fn count(&mut self) -> Result<Option<Rounds>, Diagnostic> {
        let has_digit = self.text.rest()[1..].starts_with(|c: char| c.is_ascii_digit());
        if self.survey.quotes != Quotes::Used || !has_digit && !self.is_reg() {
            return Ok(None);
        }
        let start = self.text.at;
        self.eat('{');
        let number = |text: &mut Text| match text.take_while(|c| c.is_ascii_digit()) {
            "" => None,
            digits => Some(digits.parse().unwrap_or(u32::MAX)),
        };
        let min = number(&mut self.text);
        let max = if self.eat(',') {
            number(&mut self.text)
        } else {
            min
        };
        match min.filter(|&min| self.eat('}') && max.is_none_or(|max| min <= max)) {
            Some(min) => Ok(Some((min, max))),
            None => Err(self.error(start, "invalid count", "write `{3}`, `{3,}` or `{3,5}`")),
        }
    }

    /// What is between the bracket that comes next and `close`.
    fn group(&mut self, close: char) -> Result<Nested, Diagnostic> {
        let start = self.text.at;
        let open = self.text.take().unwrap_or('(');
        let unclosed = self.error(
            start,
            &format!("this `{open}` is never closed"),
            &format!("add `{close}`"),
        );
        self.open.push(close);
        self.check_depth(self.open.len())?;
        let (inner, depth) = self.choice()?;
        self.open.pop();
        self.last_terminal = None;
        let depth = self.check_depth(depth + 1)?;
        if self.eat(close) {
            Ok((inner, depth))
        } else {
            Err(unclosed)
        }
    }

    pub(super) fn parentheses(&mut self) -> Result<Nested, Diagnostic> {
        let start = self.text.at;
        let (inner, depth) = self.group(')')?;
        let is_repeated = self
            .ahead()
            .trim_start()
            .starts_with(|c| matches!(plain(c), '*' | '+' | '?'));
        let is_needless =
            !is_repeated && matches!(inner, Regex::Name(_) | Regex::Sequence(_) | Regex::Empty);
        if is_needless
            && self.survey.quotes != Quotes::Used
            && (inner == Regex::Empty || inner.has_name(&|_| true))
        {
            self.doubt(Doubt::Parentheses, start, self.text.at - start);
        }
        Ok((Regex::Sequence(vec![inner]), depth))
    }

    /// Whether the next bracket is that of extended BNF, which has `[optional]` and `{repeated}`
    /// parts. It is if a name or quoted text stands in it.
    pub(super) fn opens_part(&self, close: char) -> bool {
        if self.is_reg() || !self.survey.is_bnf && self.survey.quotes != Quotes::Used {
            return false;
        }
        let Some((inside, _)) = self.ahead()[1..].split_once(close) else {
            return close == '}' && self.survey.quotes == Quotes::Used;
        };
        let mut words = inside.split([' ', '|', '(', ')', ',']);
        let is_quoted = |word: &str| {
            word.len() > 2
                && ['"', '\'']
                    .iter()
                    .any(|&quote| word.starts_with(quote) && word.ends_with(quote))
        };
        let has_angled = inside
            .match_indices(|c| plain(c) == '<')
            .any(|(at, _)| angled(&inside[at..]).is_some());
        has_angled && self.survey.has_angles
            || close == '}' && self.survey.quotes == Quotes::Used
            || words.any(|word| {
                is_quoted(word)
                    || (word.len() > 1 || inside.contains(' ')) && self.survey.defines(word)
            })
    }

    pub(super) fn part(&mut self, close: char, (min, max): Rounds) -> Result<Nested, Diagnostic> {
        if self.survey.quotes != Quotes::Used {
            self.doubt(Doubt::Brackets, self.text.at, 1);
        }
        let (inner, depth) = self.group(close)?;
        Ok((inner.repeat(min, max), depth))
    }
}
