//! The three automata of some patterns, with what each state stands for.

use std::collections::BTreeSet;

use super::{Automaton, Meanings};
use crate::dfa::{Dfa, Kernels, StateId, minimize};
use crate::nfa::{Move, Nfa, NfaState};
use crate::patterns::PatternId;

/// Only so many states are told what they stand for. No reader gets further.
const EXPLAINED: usize = 2000;
/// A set is written with at most so many members.
const MEMBERS: usize = 24;

/// What the parts of some automata are called.
pub struct Naming<'a> {
    /// The patterns that are shown.
    pub patterns: &'a [PatternId],
    /// The entries that are shown, which are the first.
    pub entries: &'a [String],
    /// The name of an NFA state.
    pub state: &'a dyn Fn(NfaState) -> String,
    /// The name of a pattern's token.
    pub token: &'a dyn Fn(PatternId) -> String,
}

/// An NFA, the DFA that subset construction makes of it, and the minimal DFA.
pub struct Stages {
    /// Each state has the name of its nonterminal.
    pub nfa: Automaton,
    /// Each state stands for a set of those.
    pub dfa: Automaton,
    /// Each state stands for a set of the DFA's.
    pub minimal: Automaton,
    /// For each state of the DFA, the names of its NFA states. A large set is cut short.
    pub sets: Vec<Vec<String>>,
    /// For each state of the DFA, the minimal one's that it became, unless it leads to no match.
    pub merged_into: Vec<Option<usize>>,
}

impl Stages {
    /// `dfa` and `kernels` are what subset construction made of `nfa`.
    pub fn new(
        nfa: &Nfa,
        dfa: &Dfa<Option<PatternId>>,
        kernels: &Kernels,
        naming: &Naming,
    ) -> Stages {
        let minimal = minimize(dfa);
        let names = |state| {
            closure(nfa, kernels.of(state))
                .into_iter()
                .map(naming.state)
                .collect()
        };
        let sets: Vec<Vec<String>> = dfa.live_states().take(EXPLAINED).map(names).collect();
        let merged_into = images(dfa, &minimal);
        let mut blocks = vec![Vec::new(); minimal.live_states().count().min(EXPLAINED)];
        for (state, image) in merged_into.iter().enumerate() {
            if let Some(block) = image.and_then(|image| blocks.get_mut(image)) {
                block.push(state.to_string());
            }
        }
        let with_sets = |dfa, sets: &[Vec<String>]| Automaton {
            meanings: Meanings::Sets(sets.iter().map(|set| braced(set)).collect()),
            ..Automaton::of_dfa(dfa, naming.entries, naming.token)
        };
        Stages {
            nfa: Automaton::of_nfa(nfa, naming.patterns, naming.token, Some(naming.state)),
            dfa: with_sets(dfa, &sets),
            minimal: with_sets(&minimal, &blocks),
            sets,
            merged_into,
        }
    }
}

/// `{A, B}`.
pub(super) fn braced(members: &[impl ToString]) -> String {
    let mut shown: Vec<String> = members
        .iter()
        .take(MEMBERS)
        .map(ToString::to_string)
        .collect();
    shown.extend((members.len() > MEMBERS).then(|| "…".to_owned()));
    format!("{{{}}}", shown.join(", "))
}

/// The states that ε moves lead to from `kernel`, or enough of them to fill a written set.
fn closure(nfa: &Nfa, kernel: &[NfaState]) -> BTreeSet<NfaState> {
    let (mut found, mut stack) = (BTreeSet::new(), kernel.to_vec());
    while let Some(state) = stack.pop().filter(|_| found.len() <= MEMBERS) {
        if found.insert(state) {
            stack.extend(
                nfa.states[state.index()]
                    .moves
                    .iter()
                    .filter_map(|step| match step {
                        Move::Epsilon(target) | Move::Test(_, target) => Some(*target),
                        Move::Read(..) | Move::Accept => None,
                    }),
            );
        }
    }
    found
}

/// For each live state of `dfa`, the state of `minimal` that the same texts lead to.
fn images<A>(dfa: &Dfa<A>, minimal: &Dfa<A>) -> Vec<Option<usize>> {
    let mut images = vec![None; dfa.state_count()];
    let mut stack: Vec<_> = dfa.starts.iter().zip(&minimal.starts).collect();
    while let Some((&state, &image)) = stack.pop() {
        if image != StateId::DEAD
            && images[state.0 as usize]
                .replace(image.0 as usize - 1)
                .is_none()
        {
            stack.extend(dfa.row(state).iter().zip(minimal.row(image)));
        }
    }
    images.split_off(1)
}
