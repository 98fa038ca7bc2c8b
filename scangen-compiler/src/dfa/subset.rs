//! Subset construction: a state of the DFA is the set of NFA states that some text leads to.
//!
//! The NFA of `a*ab` has the moves `S -a-> S`, `S -a-> A` and `A -b-> end`. The DFA starts in `{S}`.
//! Each new set is *expanded* once, which finds where each symbol leads from it:
//!
//! ```text
//! set       on a      on b
//! {S}       {S, A}    dead
//! {S, A}    {S, A}    {end}
//! {end}     dead      dead      accepts
//! ```
//!
//! Two things go beyond the textbook:
//!
//! - **Assertions.** `$` depends on the character after it, which has not been read yet. So a set is
//!   kept as it is before any ε move, and those moves are followed once for each kind of character
//!   that may come next, such as a newline or a letter. Such a kind is a [`Context`]. `^` depends on
//!   the character before, so a state remembers that one's kind.
//! - **Lazy patterns.** Their part of a set is a list in order of preference, which is cut at the
//!   first state that accepts: in `a.*?b`, the `b` ends the loop.
//!
//! If `a.*?b` must be followed by `c+`, the first `b` of `ababc` cannot end the loop, as no `c` comes
//! after it. The token's own DFA cannot know that. So it cuts its list only on an extra symbol, the
//! *mark*, which the runtime feeds it wherever the text that follows does fit.

use std::rc::Rc;

use super::{Context, Dfa, StateId};
use crate::alphabet::Symbol;
use crate::hash::{Map, Set};
use crate::limits::{Excess, Limit, Limits};
use crate::nfa::{Move, Nfa, NfaState};
use crate::patterns::{EmptyMatch, Entry, PatternId, Preference};

/// How many steps each allowed state may take on average. Large sets are slow even when few, so the
/// limit on states bounds the time too. The value only has to refuse those within seconds.
const WORK_PER_STATE: usize = 250;
/// What looking a set up counts as, in those steps: a call, and then hashing and comparing its members.
const WORK_PER_LOOKUP: usize = 8;
const WORK_PER_MEMBER: usize = 2;
/// What following one move counts as: it is pushed, and popped.
const WORK_PER_MOVE: usize = 2;
/// The bytes of a move in the stored table, at the least.
const BYTES_PER_MOVE: usize = 2;
/// The bytes that count for what a state accepts in one context. Here that is a list on the heap, and
/// so many contexts must not pass unnoticed.
const BYTES_PER_CONTEXT: usize = 16;
/// How many of the newest states are looked at to tell which pattern makes so many.
const BLAME_SAMPLE: usize = 500;

/// What makes a state.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// The NFA states right after a character, by pattern.
    states: Rc<[NfaState]>,
    /// The context of that character, if an assertion is in reach.
    before: Context,
    empty: EmptyMatch,
    /// Whether the last move was on the mark.
    is_marked: bool,
}

/// For each state of a DFA, the NFA states that it stands for, before any ε move.
pub struct Kernels(Vec<Subset>);

impl Kernels {
    /// Those of one state.
    pub fn of(&self, state: StateId) -> &[NfaState] {
        &self.0[state.0 as usize].states
    }
}

/// The DFA of `nfa`, in which each state accepts all the patterns that match there.
pub fn determinize(
    nfa: &Nfa,
    entries: &[Entry],
    limits: &Limits,
) -> Result<(Dfa<Vec<PatternId>>, Kernels), Excess> {
    let mut builder = Builder::new(nfa);
    let mut starts = Vec::new();
    for entry in entries {
        let first = |pattern: &PatternId| nfa.starts[pattern.index()].0;
        let states: Vec<NfaState> = entry.patterns.iter().map(first).collect();
        for before in 0..nfa.contexts.samples.len() as u32 {
            starts.push(builder.intern(&states, Context(before), entry.empty));
        }
    }
    // State 0 is the dead one, whose row the builder starts with.
    let mut done = 1;
    while let Some(subset) = builder.subsets.get(done).cloned() {
        builder.expand(&subset);
        done += 1;
        let states = builder.subsets.len();
        let row =
            BYTES_PER_MOVE * nfa.alphabet.len + BYTES_PER_CONTEXT * nfa.contexts.samples.len();
        // The limits are checked as the DFA grows, as a finished one could take all the memory.
        Excess::check(
            Limit::States,
            limits,
            states.max(builder.work / WORK_PER_STATE),
        )
        .and(Excess::check(Limit::TableBytes, limits, states * row))
        .map_err(|excess| builder.blame(excess))?;
    }
    let (mut alphabet, mut contexts) = (nfa.alphabet.clone(), nfa.contexts.clone());
    if builder.has_mark {
        alphabet.mark = Some(Symbol(alphabet.len as u32));
        alphabet.len += 1;
        contexts.of_symbol.push(Context::EDGE);
    }
    let dfa = Dfa {
        alphabet,
        contexts,
        moves: builder.moves,
        accepts: builder.accepts,
        starts,
    };
    Ok((dfa, Kernels(builder.subsets)))
}

struct Builder<'n> {
    nfa: &'n Nfa,
    /// For each NFA state, whether ε moves lead from it to an assertion.
    sees_look: Vec<bool>,
    has_lazy_pattern: bool,
    has_mark: bool,
    subsets: Vec<Subset>,
    ids: Map<Subset, StateId>,
    moves: Vec<StateId>,
    accepts: Vec<Vec<PatternId>>,
    /// For each symbol, the NFA states that it leads to from the subset at hand.
    targets: Vec<Vec<NfaState>>,
    /// For each NFA state, the number of the last closure that held it.
    visited_in: Vec<usize>,
    closures: usize,
    stack: Vec<Move>,
    work: usize,
}

impl<'n> Builder<'n> {
    fn new(nfa: &'n Nfa) -> Self {
        let dead = Subset {
            states: Rc::new([]),
            before: Context::EDGE,
            empty: EmptyMatch::Counts,
            is_marked: false,
        };
        let has_mark = nfa
            .starts
            .iter()
            .any(|start| start.1 == Preference::FirstMarked);
        Builder {
            nfa,
            has_mark,
            sees_look: sees_look(nfa),
            has_lazy_pattern: nfa
                .starts
                .iter()
                .any(|start| start.1 != Preference::Longest),
            subsets: vec![dead],
            ids: Map::default(),
            moves: vec![StateId::DEAD; nfa.alphabet.len + usize::from(has_mark)],
            accepts: vec![Vec::new(); nfa.contexts.samples.len()],
            targets: vec![Vec::new(); nfa.alphabet.len],
            visited_in: vec![0; nfa.states.len()],
            closures: 0,
            stack: Vec::new(),
            work: 0,
        }
    }

    fn pattern(&self, state: NfaState) -> PatternId {
        self.nfa.states[state.index()].pattern
    }

    fn is_lazy(&self, pattern: PatternId) -> bool {
        self.has_lazy_pattern && self.nfa.starts[pattern.index()].1 != Preference::Longest
    }

    fn waits_for_mark(&self, pattern: PatternId, subset: &Subset) -> bool {
        self.nfa.starts[pattern.index()].1 == Preference::FirstMarked && !subset.is_marked
    }

    fn has_look(&self, states: &[NfaState]) -> bool {
        !self.nfa.looks.is_empty() && states.iter().any(|&state| self.sees_look[state.index()])
    }

    /// The state for this set, which is new unless the set has been seen.
    fn intern(&mut self, states: &[NfaState], before: Context, empty: EmptyMatch) -> StateId {
        if states.is_empty() {
            return StateId::DEAD;
        }
        self.work += WORK_PER_LOOKUP + WORK_PER_MEMBER * states.len();
        let subset = Subset {
            states: states.into(),
            // Keeping a context that nothing tests would make a copy of the state for each one.
            before: if self.has_look(states) {
                before
            } else {
                Context::EDGE
            },
            empty,
            is_marked: false,
        };
        self.id_of(subset)
    }

    fn id_of(&mut self, subset: Subset) -> StateId {
        *self.ids.entry(subset).or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            StateId(self.subsets.len() as u32 - 1)
        })
    }

    /// Adds the moves of a state, and what it accepts.
    fn expand(&mut self, subset: &Subset) {
        let contexts = &self.nfa.contexts;
        if self.has_look(&subset.states) {
            for after in 0..contexts.samples.len() as u32 {
                let matches = self.close(subset, Some(Context(after)));
                self.accepts.push(matches);
            }
        } else {
            let matches = self.close(subset, None);
            self.accepts
                .resize(self.accepts.len() + contexts.samples.len(), matches);
        }
        let mut targets = std::mem::take(&mut self.targets);
        // Most symbols of a large class lead to the same state, which saves hashing them all.
        let mut last: (Vec<NfaState>, Context, StateId) =
            (Vec::new(), Context::EDGE, StateId::DEAD);
        for (states, &context) in targets.iter_mut().zip(&contexts.of_symbol) {
            if states.is_empty() {
                self.moves.push(StateId::DEAD);
                continue;
            }
            if *states != last.0 || context != last.1 {
                last.0.clone_from(states);
                self.normalize(states);
                (last.1, last.2) = (context, self.intern(states, context, EmptyMatch::Counts));
            }
            self.moves.push(last.2);
            states.clear();
        }
        self.targets = targets;
        if self.has_mark {
            let accepts = &self.accepts[self.accepts.len() - contexts.samples.len()..];
            let can_be_marked = accepts
                .iter()
                .flatten()
                .any(|&pattern| self.waits_for_mark(pattern, subset));
            let marked = Subset {
                is_marked: true,
                ..subset.clone()
            };
            let next = if can_be_marked {
                self.id_of(marked)
            } else {
                StateId::DEAD
            };
            self.moves.push(next);
        }
    }

    /// Follows the ε moves from `subset`, depth first. Fills `targets` for the symbols of the
    /// context `after`, or for all, and returns the patterns that match.
    fn close(&mut self, subset: &Subset, after: Option<Context>) -> Vec<PatternId> {
        let nfa = self.nfa;
        let sample = |context: Context| nfa.contexts.samples[context.0 as usize];
        let mut matches = Vec::new();
        self.closures += 1;
        for &first in subset.states.iter() {
            let pattern = self.pattern(first);
            let cuts = self.is_lazy(pattern) && !self.waits_for_mark(pattern, subset);
            // A preferred way through this lazy pattern has matched, so its other ways are dropped.
            if cuts && matches.last() == Some(&pattern) {
                continue;
            }
            self.stack.push(Move::Epsilon(first));
            while let Some(step) = self.stack.pop() {
                self.work += WORK_PER_MOVE;
                match step {
                    Move::Test(look, _)
                        if !nfa.looks[look.0 as usize]
                            .holds(sample(subset.before), after.and_then(sample)) => {}
                    Move::Epsilon(state) | Move::Test(_, state) => self.visit(state),
                    Move::Read(set, state) => self.read(&nfa.symbols[set.0 as usize], after, state),
                    Move::Accept if matches.last() == Some(&pattern) => {}
                    Move::Accept => {
                        matches.push(pattern);
                        if cuts {
                            self.stack.clear();
                        }
                    }
                }
            }
        }
        // Only a start has this: a token is never empty, though its pattern may allow that.
        if subset.empty == EmptyMatch::Ignored {
            matches.clear();
        }
        matches
    }

    fn visit(&mut self, state: NfaState) {
        let visited_in = &mut self.visited_in[state.0 as usize];
        if *visited_in != self.closures {
            *visited_in = self.closures;
            let mut moves = self.nfa.states[state.0 as usize].moves.as_slice();
            // Backwards, so that the preferred move is popped first. An unoptimized macro runs a
            // slice pattern several times faster than an iterator.
            while let [front @ .., last] = moves {
                self.stack.push(*last);
                moves = front;
            }
        }
    }

    /// Notes that these symbols lead to `state`. With a context `after`, only its symbols do.
    fn read(&mut self, mut symbols: &[Symbol], after: Option<Context>, state: NfaState) {
        self.work += symbols.len();
        while let [symbol, rest @ ..] = symbols {
            match after {
                Some(after) if after != self.nfa.contexts.of_symbol[symbol.0 as usize] => {}
                _ => self.targets[symbol.0 as usize].push(state),
            }
            symbols = rest;
        }
    }

    /// Gives equal sets an equal form. A lazy pattern's states keep their order.
    fn normalize(&mut self, states: &mut Vec<NfaState>) {
        if !self.has_lazy_pattern {
            states.sort_unstable();
            states.dedup();
            return;
        }
        self.closures += 1;
        let (visited_in, mark) = (&mut self.visited_in, self.closures);
        states.retain(|&state| std::mem::replace(&mut visited_in[state.0 as usize], mark) != mark);
        for group in states.chunk_by_mut(|&a, &b| self.pattern(a) == self.pattern(b)) {
            if !self.is_lazy(self.pattern(group[0])) {
                group.sort_unstable();
            }
        }
    }

    /// Names the pattern whose own part of the newest subsets varies most.
    fn blame(&self, excess: Excess) -> Excess {
        let mut parts = Set::default();
        for subset in self.subsets.iter().rev().take(BLAME_SAMPLE) {
            parts.extend(
                subset
                    .states
                    .chunk_by(|&a, &b| self.pattern(a) == self.pattern(b)),
            );
        }
        let mut variety = vec![0; self.nfa.starts.len()];
        for part in parts {
            variety[self.pattern(part[0]).index()] += 1;
        }
        let pattern = (0..variety.len()).max_by_key(|&pattern| variety[pattern]);
        Excess { pattern, ..excess }
    }
}

/// For each NFA state, whether ε moves lead from it to an assertion. It searches backwards from those.
fn sees_look(nfa: &Nfa) -> Vec<bool> {
    let mut sees = vec![false; nfa.states.len()];
    if nfa.looks.is_empty() {
        return sees;
    }
    let mut sources = vec![Vec::new(); nfa.states.len()];
    let mut stack = Vec::new();
    for (state, node) in nfa.states.iter().enumerate() {
        for step in &node.moves {
            match step {
                Move::Epsilon(target) => sources[target.0 as usize].push(state),
                Move::Test(..) => stack.push(state),
                Move::Read(..) | Move::Accept => {}
            }
        }
    }
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut sees[state], true) {
            stack.extend(&sources[state]);
        }
    }
    sees
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dfa_of, nfa_of};

    #[test]
    fn accepts_the_language() {
        let dfa = dfa_of("(a|b)*abb");
        let accepts = |text: &str| {
            let step = |state, c: char| dfa.next(state, dfa.alphabet.symbol(c.into()));
            dfa.accepted(text.chars().fold(dfa.starts[0], step))[0].is_some()
        };
        assert!(accepts("abb") && accepts("babaabb"));
        assert!(!accepts("ab") && !accepts("abba") && !accepts("cabb"));
    }

    #[test]
    fn stops_at_the_limit() {
        let limits = Limits::default().with(Limit::States, 100);
        let result = determinize(
            &nfa_of("[ab]*a[ab]{9}"),
            &[Entry::whole(PatternId(0))],
            &limits,
        );
        assert_eq!(result.err().unwrap().pattern, Some(0));
    }
}
