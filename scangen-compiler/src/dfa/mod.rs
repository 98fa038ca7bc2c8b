//! Deterministic automata over symbols: subset construction, the choice between rules, and
//! minimization.

mod minimize;
mod rankings;
mod subset;
mod winners;

use std::collections::VecDeque;

pub use minimize::minimize;
pub use rankings::{Ranking, Rankings};
pub use scangen_runtime::__internal::{Context, StateId};
pub use subset::{Kernels, determinize};
pub use winners::{pick_winners, ranked};

use crate::alphabet::{Alphabet, Symbol};
use crate::nfa::Contexts;

/// A DFA whose states accept an `A`. The default `A` stands for no match, and state 0 is dead.
#[derive(Clone, Debug)]
pub struct Dfa<A> {
    /// The symbols that it moves on.
    pub alphabet: Alphabet,
    /// What assertions see of a symbol.
    pub contexts: Contexts,
    /// The next state, by state and then by symbol.
    pub moves: Vec<StateId>,
    /// What is accepted, by state and then by the context that follows.
    pub accepts: Vec<A>,
    /// The start state, by entry and then by the context before.
    pub starts: Vec<StateId>,
}

impl<A> Dfa<A> {
    /// How many states there are, with the dead one.
    pub fn state_count(&self) -> usize {
        self.accepts.len() / self.contexts.samples.len()
    }

    /// Every state but the dead one.
    pub fn live_states(&self) -> impl Iterator<Item = StateId> + use<A> {
        (1..self.state_count() as u32).map(StateId)
    }

    /// The moves of `state`, by symbol.
    pub fn row(&self, state: StateId) -> &[StateId] {
        let first = state.0 as usize * self.alphabet.len;
        &self.moves[first..first + self.alphabet.len]
    }

    /// The state after `symbol`.
    pub fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.moves[state.0 as usize * self.alphabet.len + symbol.0 as usize]
    }

    /// What `state` accepts, by the context that follows.
    pub fn accepted(&self, state: StateId) -> &[A] {
        let width = self.contexts.samples.len();
        &self.accepts[state.0 as usize * width..][..width]
    }

    /// The same automaton, accepting something else.
    pub fn map<B>(self, mut change: impl FnMut(StateId, Context, &A) -> B) -> Dfa<B> {
        let width = self.contexts.samples.len() as u32;
        let accepts =
            self.accepts.iter().zip(0..).map(|(accept, index)| {
                change(StateId(index / width), Context(index % width), accept)
            });
        Dfa {
            accepts: accepts.collect(),
            alphabet: self.alphabet,
            contexts: self.contexts,
            moves: self.moves,
            starts: self.starts,
        }
    }

    /// The automaton of one entry on whole texts, which have nothing before or after them.
    #[must_use]
    pub fn on_whole_texts(mut self, entry: usize) -> Dfa<A> {
        let width = self.contexts.samples.len();
        self.starts = vec![self.starts[entry * width]];
        self.accepts = self.accepts.into_iter().step_by(width).collect();
        self.contexts.of_symbol.fill(Context::EDGE);
        self.contexts.samples.truncate(1);
        self
    }

    /// A shortest text to each state, of characters that are easy to read.
    pub fn shortest_texts(&self) -> ShortestTexts {
        let samples = self.alphabet.samples();
        let mut texts = ShortestTexts {
            steps: vec![None; self.state_count()],
            order: Vec::new(),
        };
        let mut seen = vec![false; self.state_count()];
        seen[0] = true;
        let mut is_new = |state: StateId| !std::mem::replace(&mut seen[state.0 as usize], true);
        let mut queue: VecDeque<StateId> =
            self.starts.iter().copied().filter(|&s| is_new(s)).collect();
        while let Some(state) = queue.pop_front() {
            texts.order.push(state);
            for &(symbol, member) in &samples {
                let next = self.next(state, symbol);
                if is_new(next) {
                    texts.steps[next.0 as usize] = Some((state, member));
                    queue.push_back(next);
                }
            }
        }
        texts
    }
}

/// A shortest text from some start to each state of a DFA.
pub struct ShortestTexts {
    /// For each state, the one before it and the character between them.
    steps: Vec<Option<(StateId, u32)>>,
    /// The live states that can be reached, those with shorter texts first.
    pub order: Vec<StateId>,
}

impl ShortestTexts {
    /// The text that leads to `state`.
    pub fn to(&self, mut state: StateId) -> Vec<u32> {
        let mut text = Vec::new();
        while let Some((before, member)) = self.steps[state.0 as usize] {
            text.push(member);
            state = before;
        }
        text.reverse();
        text
    }
}
