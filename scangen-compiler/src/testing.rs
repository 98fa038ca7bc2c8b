//! Short ways to each stage, for the stages' own tests.

use crate::charset::Encoding;
use crate::dfa::{Dfa, determinize};
use crate::grammar::rewrite;
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::patterns::{Entry, Pattern, PatternId, Preference};
use crate::regex::{Flags, Grammar, parse};

pub fn grammar_of(pattern: &str) -> Grammar {
    let limits = Limits::default();
    let parsed = parse(pattern, Flags::new(Encoding::Utf8), &limits).unwrap();
    rewrite(&parsed.regex.into(), &limits).unwrap()
}

pub fn nfa_of(pattern: &str) -> Nfa {
    let pattern = Pattern {
        grammar: grammar_of(pattern),
        preference: Preference::Longest,
    };
    Nfa::new(&[pattern], Encoding::Utf8, &Limits::default()).unwrap()
}

pub fn dfa_of(pattern: &str) -> Dfa<Option<PatternId>> {
    let dfa = determinize(
        &nfa_of(pattern),
        &[Entry::whole(PatternId(0))],
        &Limits::default(),
    );
    dfa.unwrap().0.map(|_, _, matches| matches.first().copied())
}
