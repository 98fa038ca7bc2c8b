//! Hopcroft's minimization.
//!
//! The states start in one block for each thing that they accept. Then a block is split whenever
//! some symbol leads only part of it into a *splitter* block. In `a(b|c)|d(b|c)`, nothing splits
//! the state after `a` from the one after `d`, so they become one. Of a split block, only the
//! smaller half has to become a new splitter, which makes the whole O(m log n) for m moves.
//!
//! Most moves of a scanner lead to the dead state. They are left out, so every first block has to
//! be a splitter, and states that can reach no match are removed beforehand.

use std::hash::Hash;

use super::{Dfa, StateId};
use crate::alphabet::Symbol;
use crate::hash::Map;

/// The equivalent DFA with the fewest states, numbered in the order in which they are reached.
pub fn minimize<A: Clone + Default + Eq + Hash>(dfa: &Dfa<A>) -> Dfa<A> {
    let sources = sources(dfa);
    let mut partition = Partition::new(dfa, &useful_states(dfa, &sources));
    // For each symbol, the states that it leads into the splitter.
    let mut entering: Vec<Vec<StateId>> = vec![Vec::new(); dfa.alphabet.len];
    let mut symbols = Vec::new();
    let mut splitter = 0;
    // A split gives the smaller half a new number, so this loop comes to it.
    while splitter < partition.blocks.len() {
        let Block { start, end, .. } = partition.blocks[splitter];
        for &state in &partition.states[start..end] {
            for &(symbol, source) in &sources[state.0 as usize] {
                let states = &mut entering[symbol.0 as usize];
                if states.is_empty() {
                    symbols.push(symbol);
                }
                states.push(source);
            }
        }
        while let Some(symbol) = symbols.pop() {
            partition.split(&entering[symbol.0 as usize]);
            entering[symbol.0 as usize].clear();
        }
        splitter += 1;
    }
    merge(dfa, &partition)
}

/// For each live state, the symbol and the source of each move into it.
fn sources<A>(dfa: &Dfa<A>) -> Vec<Vec<(Symbol, StateId)>> {
    let mut sources = vec![Vec::new(); dfa.state_count()];
    for state in dfa.live_states() {
        let (mut row, mut symbol) = (dfa.row(state), 0);
        // A macro runs unoptimized, where an iterator or a derived `==` would be a call for each move.
        while let [target, rest @ ..] = row {
            if target.0 != StateId::DEAD.0 {
                sources[target.0 as usize].push((Symbol(symbol), state));
            }
            (row, symbol) = (rest, symbol + 1);
        }
    }
    sources
}

/// For each state, whether a match can be reached from it.
fn useful_states<A: Default + Eq>(dfa: &Dfa<A>, sources: &[Vec<(Symbol, StateId)>]) -> Vec<bool> {
    let accepts = |state| {
        dfa.accepted(StateId(state))
            .iter()
            .any(|a| *a != A::default())
    };
    let mut useful: Vec<bool> = (0..dfa.state_count() as u32).map(accepts).collect();
    let mut stack: Vec<usize> = (0..useful.len()).filter(|&state| useful[state]).collect();
    while let Some(state) = stack.pop() {
        for &(_, source) in &sources[state] {
            if !useful[source.0 as usize] {
                useful[source.0 as usize] = true;
                stack.push(source.0 as usize);
            }
        }
    }
    useful
}

/// A range of [`Partition::states`]. Its first `marked` states enter the splitter.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    /// The useful states, block by block.
    states: Vec<StateId>,
    /// For each state, its index in `states` and its block. Only useful states have them.
    places: Vec<usize>,
    block_of: Vec<Option<usize>>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    fn new<A: Eq + Hash>(dfa: &Dfa<A>, useful: &[bool]) -> Partition {
        let mut groups: Vec<Vec<StateId>> = Vec::new();
        let mut group_of = Map::default();
        for state in dfa.live_states().filter(|state| useful[state.0 as usize]) {
            let group = *group_of.entry(dfa.accepted(state)).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(state);
        }
        let mut partition = Partition {
            states: groups.concat(),
            places: vec![0; useful.len()],
            block_of: vec![None; useful.len()],
            blocks: Vec::new(),
            touched: Vec::new(),
        };
        for (place, &state) in partition.states.iter().enumerate() {
            partition.places[state.0 as usize] = place;
        }
        let mut start = 0;
        for group in groups {
            partition.add_block(start, start + group.len());
            start += group.len();
        }
        partition
    }

    fn add_block(&mut self, start: usize, end: usize) {
        for &state in &self.states[start..end] {
            self.block_of[state.0 as usize] = Some(self.blocks.len());
        }
        let marked = 0;
        self.blocks.push(Block { start, end, marked });
    }

    /// Splits each block that has some of `entering` and some other states.
    fn split(&mut self, entering: &[StateId]) {
        for &state in entering {
            let Some(index) = self.block_of[state.0 as usize] else {
                continue;
            };
            let block = &mut self.blocks[index];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                self.touched.push(index);
            }
            // Marked states gather at the front of their block, so that a split only moves a border.
            let (from, to) = (self.places[state.0 as usize], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.places[self.states[from].0 as usize] = from;
            self.places[state.0 as usize] = to;
        }
        while let Some(index) = self.touched.pop() {
            let block = &mut self.blocks[index];
            let Block { start, end, marked } = *block;
            let middle = start + marked;
            block.marked = 0;
            // The smaller half gets the new number. If all are marked, there is nothing to split off.
            if marked <= end - middle {
                block.start = middle;
                self.add_block(start, middle);
            } else if middle < end {
                block.end = middle;
                self.add_block(middle, end);
            }
        }
    }
}

/// Makes one state of each block.
fn merge<A: Clone>(dfa: &Dfa<A>, partition: &Partition) -> Dfa<A> {
    let mut numbers = vec![StateId::DEAD; partition.blocks.len()];
    let mut number = |state: StateId, members: &mut Vec<StateId>| {
        let Some(block) = partition.block_of[state.0 as usize] else {
            return StateId::DEAD;
        };
        if numbers[block].0 == StateId::DEAD.0 {
            numbers[block] = StateId(members.len() as u32);
            members.push(state);
        }
        numbers[block]
    };
    // An old state for each new one.
    let mut members = vec![StateId::DEAD];
    let starts = dfa
        .starts
        .iter()
        .map(|&start| number(start, &mut members))
        .collect();
    let (mut moves, mut accepts, mut done) = (Vec::new(), Vec::new(), 0);
    while let Some(&state) = members.get(done) {
        for &target in dfa.row(state) {
            moves.push(number(target, &mut members));
        }
        accepts.extend_from_slice(dfa.accepted(state));
        done += 1;
    }
    Dfa {
        alphabet: dfa.alphabet.clone(),
        contexts: dfa.contexts.clone(),
        moves,
        accepts,
        starts,
    }
}

#[cfg(test)]
mod tests {
    use super::minimize;
    use crate::testing::dfa_of;

    #[test]
    fn has_the_textbook_number_of_states() {
        for (pattern, states) in [
            ("(a|b)*abb", 4),
            ("(a|b)*a(a|b){4}", 32),
            ("a(bx|cx)|d(bx|cx)", 4),
            ("ab[c&&d]|e", 2),
            ("a[c&&d]", 0),
        ] {
            assert_eq!(
                minimize(&dfa_of(pattern)).live_states().count(),
                states,
                "{pattern}"
            );
        }
    }
}
