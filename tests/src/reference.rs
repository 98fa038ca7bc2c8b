//! A naive scanner, which runs each rule alone through regex-automata.

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::random::{Change, RandomRule};

/// A pattern that is matched at a given place.
pub struct Pattern(PikeVM);

impl Pattern {
    /// With `MatchKind::All`, its longest match counts.
    pub fn new(pattern: &str, kind: MatchKind) -> Pattern {
        Pattern(
            PikeVM::builder()
                .configure(PikeVM::config().match_kind(kind))
                .build(pattern)
                .unwrap(),
        )
    }

    fn end(&self, text: &str, start: usize, limit: usize) -> Option<usize> {
        let input = Input::new(text).span(start..limit).anchored(Anchored::Yes);
        self.0
            .find(&mut self.0.create_cache(), input)
            .map(|found| found.end())
    }

    /// Whether it matches just `text[start..end]`.
    pub fn spans(&self, text: &str, start: usize, end: usize) -> bool {
        self.end(text, start, end) == Some(end)
    }
}

/// A rule, ready to be run.
pub struct Reference<'r> {
    rule: &'r RandomRule,
    token: Pattern,
    context: Pattern,
    forbidden: Option<Pattern>,
}

impl<'r> Reference<'r> {
    /// Compiles the parts of `rule`.
    pub fn new(rule: &'r RandomRule) -> Self {
        let kind = if rule.is_lazy && has_lazy_repetition(&rule.pattern) {
            MatchKind::LeftmostFirst
        } else {
            MatchKind::All
        };
        Reference {
            rule,
            token: Pattern::new(&rule.pattern, kind),
            context: Pattern::new(rule.followed_by.as_deref().unwrap_or(""), MatchKind::All),
            forbidden: rule
                .not_followed_by
                .map(|class| Pattern::new(class, MatchKind::All)),
        }
    }

    /// The end of the whole match at `start`, and that of its token.
    fn find(&self, text: &str, start: usize) -> Option<(usize, usize)> {
        let longest = self.token.end(text, start, text.len())?;
        let has_conditions = self.rule.followed_by.is_some() || self.forbidden.is_some();
        let ends = (if has_conditions { start } else { longest })..=longest;
        ends.filter(|&end| {
            text.is_char_boundary(end) && (end == longest || self.token.spans(text, start, end))
        })
        .filter(|&end| {
            self.forbidden
                .iter()
                .all(|class| class.end(text, end, text.len()).is_none())
        })
        .filter_map(|end| Some((self.context.end(text, end, text.len())?, end)))
        .max()
    }
}

/// `{2}?` is not lazy, as it has no choice.
fn has_lazy_repetition(pattern: &str) -> bool {
    ["*?", "+?", "??", ",3}?", ",}?"]
        .iter()
        .any(|operator| pattern.contains(operator))
}

/// The mode and its stack.
#[derive(Default)]
pub struct Modes {
    /// The current mode.
    pub current: usize,
    stack: Vec<usize>,
}

impl Modes {
    /// The rule that wins at `start`, and where its token ends. Its change of mode is made.
    pub fn next<'r>(
        &mut self,
        rules: &[Reference<'r>],
        text: &str,
        start: usize,
    ) -> Option<(&'r RandomRule, usize)> {
        let active = rules
            .iter()
            .rev()
            .filter(|one| one.rule.modes.contains(&self.current));
        let matches = active.filter_map(|one| Some((one.rule, one.find(text, start)?)));
        let (rule, (_, end)) = matches.max_by_key(|&(rule, (whole, _))| (whole, rule.priority))?;
        match rule.change {
            Change::None => {}
            Change::Begin(mode) => self.current = mode,
            Change::Push(mode) => self.stack.push(std::mem::replace(&mut self.current, mode)),
            Change::Pop => self.current = self.stack.pop().unwrap_or(0),
        }
        Some((rule, end))
    }
}
