//! Reads an NFA off right-linear grammars: a name is a state, and a production is a move.
//!
//! `A -> xB` moves from `A` to `B` on `x`, and `A -> B` on nothing. `A -> ε` makes `A` accept. For
//! `A -> x`, each grammar gets one last state that only accepts. So `S -> aS | b` has two states:
//! `S` loops on `a`, and goes to the last on `b`.

use scangen_runtime::__internal::Context;

use crate::alphabet::{Alphabet, Symbol};
use crate::charset::{CharSet, Encoding};
use crate::hash::Map;
use crate::limits::{Excess, Limit, Limits};
use crate::patterns::{Pattern, PatternId, Preference};
use crate::regex::{Look, Regex, split_tail};

/// A state of an [`Nfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NfaState(pub u32);

impl NfaState {
    /// Its place in a list by state.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of characters, by its place in [`Nfa::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

/// An assertion, by its place in [`Nfa::looks`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookId(pub u32);

/// What one production does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// `A -> xB`. `A -> x` moves to a last state that only accepts.
    Read(SetId, NfaState),
    /// `A -> B`.
    Epsilon(NfaState),
    /// The same, if the assertion holds.
    Test(LookId, NfaState),
    /// `A -> ε`.
    Accept,
}

/// One name of one grammar.
#[derive(Clone, Debug)]
pub struct Node {
    /// The pattern that it is part of. The states of a pattern are numbered together.
    pub pattern: PatternId,
    /// Its moves, the preferred ones first.
    pub moves: Vec<Move>,
}

/// The classes of characters that no assertion tells apart.
#[derive(Clone, Debug)]
pub struct Contexts {
    /// The context of each symbol.
    pub of_symbol: Vec<Context>,
    /// A member of each context. That of the first, the edge of the input, is `None`.
    pub samples: Vec<Option<u32>>,
}

/// A nondeterministic automaton for several patterns.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// The states.
    pub states: Vec<Node>,
    /// For each pattern, its start and which of its matches counts.
    pub starts: Vec<(NfaState, Preference)>,
    /// The distinct sets that moves read.
    pub sets: Vec<CharSet>,
    /// The symbols of each set.
    pub symbols: Vec<Vec<Symbol>>,
    /// The distinct assertions.
    pub looks: Vec<Look>,
    /// The symbols.
    pub alphabet: Alphabet,
    /// What the assertions see of a symbol.
    pub contexts: Contexts,
}

impl Nfa {
    /// The automaton of `patterns`, whose grammars are right-linear.
    pub fn new(patterns: &[Pattern], encoding: Encoding, limits: &Limits) -> Result<Nfa, Excess> {
        let mut builder = NfaBuilder::default();
        let mut starts = Vec::new();
        for (pattern, id) in patterns.iter().zip(0..) {
            starts.push((builder.read(pattern, PatternId(id)), pattern.preference));
            Excess::check(Limit::NfaStates, limits, builder.states.len())?;
        }
        let NfaBuilder {
            states,
            mut sets,
            looks,
            ..
        } = builder;
        let first_tested = sets.len();
        sets.extend(looks.iter().flat_map(Look::sets));
        let (alphabet, symbols) = Alphabet::new(&sets, encoding, limits)?;
        let contexts = if looks.is_empty() {
            Contexts {
                of_symbol: vec![Context::EDGE; alphabet.len],
                samples: vec![None],
            }
        } else {
            contexts(&alphabet, &sets[first_tested..], limits)?
        };
        Ok(Nfa {
            states,
            starts,
            sets,
            symbols,
            looks,
            alphabet,
            contexts,
        })
    }
}

fn contexts(alphabet: &Alphabet, tested: &[CharSet], limits: &Limits) -> Result<Contexts, Excess> {
    let (classes, _) = Alphabet::new(tested, alphabet.encoding, limits)?;
    let mut of_symbol = vec![Context::EDGE; alphabet.len];
    for &((first, _), symbol) in &alphabet.runs {
        of_symbol[symbol.0 as usize] = Context(classes.symbol(first).0 + 1);
    }
    let mut samples = vec![None; classes.len + 1];
    for (class, member) in classes.samples() {
        samples[class.0 as usize + 1] = Some(member);
    }
    Ok(Contexts { of_symbol, samples })
}

#[derive(Default)]
struct NfaBuilder {
    states: Vec<Node>,
    sets: Vec<CharSet>,
    set_ids: Map<CharSet, SetId>,
    /// The copies of a repetition's body share their sets, which then need not be hashed again.
    shared_set_ids: Map<usize, SetId>,
    looks: Vec<Look>,
}

impl NfaBuilder {
    fn read(&mut self, Pattern { grammar, .. }: &Pattern, pattern: PatternId) -> NfaState {
        let first = self.states.len() as u32;
        let last = first + grammar.names.len() as u32;
        let moves = Vec::new();
        self.states
            .resize(last as usize + 1, Node { pattern, moves });
        self.states[last as usize].moves.push(Move::Accept);
        for production in &grammar.productions {
            let (front, next) = split_tail(&production.rhs);
            let target = NfaState(next.map_or(last, |next| first + next.0));
            let step = match front {
                [Regex::Set(set)] => Move::Read(self.set_id(set), target),
                [Regex::Look(look)] => Move::Test(self.look_id(look), target),
                [] if next.is_some() => Move::Epsilon(target),
                [] => Move::Accept,
                _ => unreachable!("the grammar is right-linear"),
            };
            self.states[(first + production.lhs.0) as usize]
                .moves
                .push(step);
        }
        NfaState(first)
    }

    fn set_id(&mut self, set: &CharSet) -> SetId {
        let mut by_value = || {
            *self.set_ids.entry(set.clone()).or_insert_with(|| {
                self.sets.push(set.clone());
                SetId(self.sets.len() as u32 - 1)
            })
        };
        match set.ranges() {
            [] | [_] => by_value(),
            ranges => *self
                .shared_set_ids
                .entry(ranges.as_ptr().addr())
                .or_insert_with(by_value),
        }
    }

    fn look_id(&mut self, look: &Look) -> LookId {
        let known = self.looks.iter().position(|other| other == look);
        LookId(known.unwrap_or_else(|| {
            self.looks.push(look.clone());
            self.looks.len() - 1
        }) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::nfa_of;

    #[test]
    fn a_name_is_a_state_and_a_production_a_move() {
        let moves: Vec<_> = nfa_of("aa")
            .states
            .into_iter()
            .map(|node| node.moves)
            .collect();
        let read = |target| [Move::Read(SetId(0), NfaState(target))];
        assert_eq!(moves, [read(1), read(2), [Move::Accept]]);
    }

    #[test]
    fn only_assertions_make_contexts() {
        assert_eq!(nfa_of("a\n").contexts.samples, [None]);
        assert_eq!(
            nfa_of("(?m)a$").contexts.samples,
            [None, Some(97), Some(10)]
        );
    }
}
