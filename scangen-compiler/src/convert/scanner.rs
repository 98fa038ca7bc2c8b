//! The rules of one mode of a scanner, as a language.

use super::Automaton;
use crate::Compiled;
use crate::dfa::minimize;
use crate::patterns::PatternId;
use crate::spec::{ModeId, Spec};

/// A scanner in one mode. A rule's text includes its trailing context, and a byte stands for the
/// character of the same number.
pub struct InMode<'a> {
    /// The rules.
    pub spec: &'a Spec,
    /// Their stages.
    pub compiled: &'a Compiled,
    /// The mode.
    pub mode: ModeId,
}

impl InMode<'_> {
    /// The NFA of all the rules, with the token of each accepting state.
    pub fn nfa(&self) -> Automaton {
        let rules = &self.compiled.patterns.entries[usize::from(self.mode.0)].patterns;
        Automaton::of_nfa(&self.compiled.nfa, rules, &|rule| self.token(rule), None)
            .with_one_start()
    }

    /// The minimal DFA on whole texts, with the token of each accepting state.
    pub fn dfa(&self) -> Automaton {
        let dfa = self
            .compiled
            .minimal
            .clone()
            .on_whole_texts(self.mode.0.into());
        Automaton::of_dfa(&minimize(&dfa), &[String::new()], &|rule| self.token(rule))
    }

    fn token(&self, rule: PatternId) -> String {
        self.spec
            .token_name(self.compiled.rankings.first(rule).index())
    }
}
