//! Tells the steps between a grammar and its automata, as a person would take them.
//!
//! The pipeline takes no single steps that could be watched, so these are worked out afterwards,
//! from its results.

use super::stages::{Stages, braced};
use super::{Automaton, Label, Meanings, Trace};
use crate::charset::Encoding;
use crate::dfa::{Dfa, StateId};
use crate::notation::class::label;
use crate::notation::print::{self, Printer};
use crate::patterns::PatternId;
use crate::regex::{Grammar, Production, Regex, split_tail};

/// With more states, the splits of minimization are not told one by one. Finding them takes cubic time.
const MOST_TO_SPLIT: usize = 200;

/// What the move of a rule reads.
fn reading(front: &[Regex]) -> String {
    match front {
        [Regex::Set(set)] => label(set, Encoding::Utf8),
        _ => "ε".to_owned(),
    }
}

/// From a right-linear grammar to its NFA. `names` ends with that of the state that only accepts.
pub(super) fn grammar_to_nfa(
    trace: &mut Trace,
    linear: &Grammar,
    names: &[String],
    nfa: &Automaton,
) {
    if !trace.is_wanted() {
        return;
    }
    let printer = Printer::new(linear, trace.notation);
    let mut productions = linear.productions.clone();
    productions.sort_by_key(|production| production.lhs);
    for production in productions {
        let (from, (front, tail)) = (&names[production.lhs.index()], split_tail(&production.rhs));
        let to = &names[tail.map_or(linear.names.len(), |name| name.index())];
        let goes = format!("{from} goes to {to} on {}", reading(front));
        let (title, after) = match (front, tail) {
            ([], None) => (
                "grammar to automaton: P -> ε makes P accept",
                format!("{from} accepts"),
            ),
            ([], Some(_)) => ("grammar to automaton: P -> Q is an ε move", goes),
            (_, Some(_)) => ("grammar to automaton: P -> xQ is a move on x", goes),
            (_, None) => (
                "grammar to automaton: P -> x is a move to a last state, which accepts",
                goes,
            ),
        };
        trace.note_lines(title, || (printer.productions(&[production]), vec![after]));
    }
    if let Meanings::Names(names) = &nfa.meanings {
        let lines = names
            .iter()
            .enumerate()
            .map(|(state, name)| format!("{state} is {name}"));
        trace.note_lines("number the states", || (Vec::new(), lines.collect()));
    }
}

/// From the NFA to the DFA, one state at a time.
pub(super) fn subset_construction(trace: &mut Trace, stages: &Stages) {
    let Stages { dfa, sets, .. } = stages;
    let state = |state: usize| match sets.get(state) {
        Some(set) => format!("{state} = {}", braced(set)),
        None => state.to_string(),
    };
    trace.note_lines(
        "subset construction: start with all that ε moves lead to from the start",
        || (Vec::new(), vec![state(0)]),
    );
    let (mut known, mut moves) = (0, dfa.moves.as_slice());
    for from in 0..dfa.states {
        let own;
        (own, moves) = moves.split_at(moves.partition_point(|step| step.0 == from));
        let describe = |(_, read, to): &(usize, Label, usize)| {
            // States are numbered in the order in which they are found.
            let news = if *to > known { ", which is new" } else { "" };
            known = known.max(*to);
            format!("on {} to {}{news}", dfa.caption(read), state(*to))
        };
        trace.note_lines(
            "subset construction: follow each character from a set, and then the ε moves",
            || {
                let accepts = dfa
                    .accepting
                    .contains_key(&from)
                    .then(|| "it accepts, as one of its members does".to_owned());
                (
                    vec![state(from)],
                    own.iter().map(describe).chain(accepts).collect(),
                )
            },
        );
    }
}

/// From the DFA to the minimal one, one split at a time.
pub(super) fn minimization(trace: &mut Trace, dfa: &Dfa<Option<PatternId>>, stages: &Stages) {
    let written = |blocks: &[Vec<StateId>]| {
        let one = |block: &Vec<StateId>| {
            braced(&block.iter().map(|state| state.0 - 1).collect::<Vec<_>>())
        };
        vec![blocks.iter().map(one).collect::<Vec<_>>().join(" ")]
    };
    let all: Vec<StateId> = dfa.live_states().collect();
    let mut blocks = grouped(&all, |state| dfa.accepted(state)[0].is_some());
    if trace.is_wanted() && all.len() <= MOST_TO_SPLIT {
        trace.note_lines(
            "minimization: set the states that accept apart from the others",
            || (written(&[all]), written(&blocks)),
        );
        let sets = dfa.alphabet.sets();
        while let Some((index, symbol, parts)) = first_split(dfa, &blocks) {
            let title = format!(
                "minimization: split a block, as {} leads its states into different blocks",
                label(&sets[symbol], Encoding::Utf8)
            );
            let before = written(&blocks);
            blocks.splice(index..=index, parts);
            trace.note_lines(&title, || (before, written(&blocks)));
        }
    }
    if let Meanings::Sets(sets) = &stages.minimal.meanings {
        let lines = sets
            .iter()
            .enumerate()
            .map(|(state, set)| format!("{state} = {set}"));
        trace.note_lines(
            "minimization: no character splits a block, so each becomes one state",
            || (Vec::new(), lines.collect()),
        );
    }
}

/// `states`, in groups of those with the same key.
fn grouped<K: PartialEq>(states: &[StateId], key: impl Fn(StateId) -> K) -> Vec<Vec<StateId>> {
    let mut groups: Vec<(K, Vec<StateId>)> = Vec::new();
    for &state in states {
        let key = key(state);
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, group)) => group.push(state),
            None => groups.push((key, vec![state])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}

/// The first block that some symbol splits, that symbol, and the parts.
fn first_split<A>(
    dfa: &Dfa<A>,
    blocks: &[Vec<StateId>],
) -> Option<(usize, usize, Vec<Vec<StateId>>)> {
    let mut block_of = vec![None; dfa.state_count()];
    for (index, block) in blocks.iter().enumerate() {
        block
            .iter()
            .for_each(|state| block_of[state.0 as usize] = Some(index));
    }
    let candidates = blocks
        .iter()
        .enumerate()
        .filter(|(_, block)| block.len() > 1);
    let mut splits = candidates.flat_map(|(index, block)| {
        let block_of = &block_of;
        (0..dfa.alphabet.len).map(move |symbol| {
            (
                index,
                symbol,
                grouped(block, |state| block_of[dfa.row(state)[symbol].0 as usize]),
            )
        })
    });
    splits.find(|(.., parts)| parts.len() > 1)
}

/// From an automaton to the grammar that was read off it. Its names stand for these `states`.
pub(super) fn automaton_to_grammar(trace: &mut Trace, grammar: &Grammar, states: &[u32]) {
    if !trace.is_wanted() {
        return;
    }
    let (names, printer) = (
        print::names(grammar, trace.notation),
        Printer::new(grammar, trace.notation),
    );
    let lines = states
        .iter()
        .zip(&names)
        .map(|(state, name)| format!("{state} is {name}"));
    trace.note_lines("automaton to grammar: a name for each state", || {
        (Vec::new(), lines.collect())
    });
    let mut productions = grammar.productions.clone();
    productions.sort_by_key(|production| production.lhs);
    for own in productions.chunk_by(|a, b| a.lhs == b.lhs) {
        let describe = |Production { lhs, rhs }: &Production| match split_tail(rhs) {
            (front, Some(to)) => format!(
                "{} goes to {} on {}",
                states[lhs.index()],
                states[to.index()],
                reading(front)
            ),
            (_, None) => format!("{} accepts", states[lhs.index()]),
        };
        trace.note_lines(
            "automaton to grammar: a rule for each move, and ε for a state that accepts",
            || (own.iter().map(describe).collect(), printer.productions(own)),
        );
    }
}
