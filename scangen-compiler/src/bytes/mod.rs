//! Turns the minimal DFA over symbols into one over bytes.
//!
//! A character of several bytes needs states inside it, but only as long as its later bytes can
//! change where it leads. The input is valid UTF-8, so once they cannot, the DFA goes straight to
//! the target, which loops on the continuation bytes that are left. `[^"]*` needs no such state.
//!
//! The UTF-8 of the alphabet is worked out once, as a tree whose leaves are symbols. Each state
//! then only maps that tree's leaves to its targets. Equal subtrees are shared at both steps.

mod tree;

use std::collections::BTreeMap;

use scangen_runtime::__internal::Exits;

use crate::dfa::{Dfa, StateId};
use crate::hash::Map;
use crate::limits::{Excess, Limit, Limits};
use crate::spec::Encoding;
use tree::Tree;

/// How many values a continuation byte has, and how many bytes can be the first of several.
const FAN: usize = 64;

/// A DFA over bytes. It has the states of the DFA over symbols, and then those inside characters.
pub struct ByteDfa {
    /// The distinct columns of moves, each by state. Only those of continuation bytes go on past
    /// the whole states.
    pub columns: Vec<Vec<u32>>,
    /// The index of each byte's column.
    pub column_of: [usize; 256],
    /// How many states there are, with the dead one.
    pub state_count: usize,
    /// For each whole state, the bytes on which it does not loop.
    pub exits: Vec<Exits>,
}

impl ByteDfa {
    /// Expands `dfa`.
    pub fn new<A>(dfa: &Dfa<A>, limits: &Limits) -> Result<ByteDfa, Excess> {
        let whole = dfa.state_count();
        let utf8 = dfa.alphabet.encoding == Encoding::Utf8;
        let mut expansion = Expansion::default();
        if utf8 {
            expansion.run(dfa, limits)?;
        }
        let mut indexes: BTreeMap<Vec<u32>, usize> = BTreeMap::new();
        let mut by_symbol = vec![None; dfa.alphabet.len];
        let mut intern = |column| {
            let next = indexes.len();
            *indexes.entry(column).or_insert(next)
        };
        let column_of = std::array::from_fn(|byte| match byte {
            0x80..0xC0 if utf8 => intern(expansion.continuation_column(byte - 0x80, whole)),
            0xC0.. if utf8 => intern(expansion.lead_column(byte - 0xC0)),
            _ => {
                let symbol = dfa.alphabet.symbol(byte as u32).0 as usize;
                let targets = dfa.moves[symbol..].iter().step_by(dfa.alphabet.len);
                *by_symbol[symbol].get_or_insert_with(|| intern(targets.map(|to| to.0).collect()))
            }
        });
        let mut columns = vec![Vec::new(); indexes.len()];
        for (column, index) in indexes {
            columns[index] = column;
        }
        let mut bytes = ByteDfa {
            columns,
            column_of,
            state_count: whole + expansion.inner.len(),
            exits: Vec::new(),
        };
        Excess::check(Limit::TableBytes, limits, bytes.move_bytes())?;
        bytes.exits = (0..whole)
            .map(|state| bytes.find_exits(dfa, state))
            .collect();
        Ok(bytes)
    }

    /// How many bytes one move takes in the table.
    pub fn move_width(&self) -> usize {
        if self.state_count > 1 << 16 { 4 } else { 2 }
    }

    fn move_bytes(&self) -> usize {
        self.columns.iter().map(Vec::len).sum::<usize>() * self.move_width()
    }

    fn find_exits<A>(&self, dfa: &Dfa<A>, state: usize) -> Exits {
        if (dfa.row(StateId(state as u32)).iter()).all(|&target| target == StateId::DEAD) {
            return Exits::Final;
        }
        let leaves =
            |&byte: &u8| self.columns[self.column_of[usize::from(byte)]][state] != state as u32;
        match Vec::from_iter((0..=u8::MAX).filter(leaves).take(4))[..] {
            // The search has to look for something, and stopping early does no harm.
            [] => Exits::Few([0; 3]),
            [a] => Exits::Few([a; 3]),
            [a, b] => Exits::Few([a, b, b]),
            [a, b, c] => Exits::Few([a, b, c]),
            _ => Exits::Many,
        }
    }
}

/// The states that characters of several bytes need.
#[derive(Default)]
struct Expansion {
    /// The moves on continuation bytes of each state inside a character.
    inner: Vec<Vec<u32>>,
    inner_ids: Map<Vec<u32>, u32>,
    /// The distinct rows of moves on lead bytes, and which one each whole state has.
    leads: Vec<Vec<u32>>,
    lead_of: Vec<usize>,
}

impl Expansion {
    fn run<A>(&mut self, dfa: &Dfa<A>, limits: &Limits) -> Result<(), Excess> {
        let tree = Tree::new(&dfa.alphabet);
        let mut known: Map<Vec<u32>, usize> = Map::default();
        for state in (0..dfa.state_count() as u32).map(StateId) {
            let targets = (tree.symbols.iter().map(|&symbol| dfa.next(state, symbol).0)).collect();
            let lead = *known.entry(targets).or_insert_with_key(|targets| {
                let row = self.add_states(&tree, targets, dfa.state_count());
                self.leads.push(row);
                self.leads.len() - 1
            });
            self.lead_of.push(lead);
            Excess::check(Limit::TableBytes, limits, 4 * FAN * self.inner.len())?;
        }
        Ok(())
    }

    /// Adds the inner states of a state that takes the tree's symbols to `targets`, and returns
    /// its moves on lead bytes.
    fn add_states(&mut self, tree: &Tree, targets: &[u32], whole: usize) -> Vec<u32> {
        if targets.iter().all(|&target| target == targets[0]) {
            return vec![targets[0]; FAN];
        }
        // The state that each part of the tree comes to. A node's children come before it.
        let mut states = targets.to_vec();
        let row = |states: &[u32], mut children: &[u32]| {
            let mut row = Vec::with_capacity(FAN);
            while let [child, rest @ ..] = children {
                row.push(states[*child as usize]);
                children = rest;
            }
            row
        };
        for node in &tree.nodes {
            let row = row(&states, node);
            let is_uniform = (row[0] as usize) < whole && row[1..] == row[..FAN - 1];
            states.push(match is_uniform {
                true => row[0],
                false => *self.inner_ids.entry(row).or_insert_with_key(|row| {
                    self.inner.push(row.clone());
                    (whole + self.inner.len() - 1) as u32
                }),
            });
        }
        row(&states, &tree.leads)
    }

    fn continuation_column(&self, index: usize, whole: usize) -> Vec<u32> {
        (0..whole as u32)
            .chain(self.inner.iter().map(|row| row[index]))
            .collect()
    }

    fn lead_column(&self, index: usize) -> Vec<u32> {
        self.lead_of
            .iter()
            .map(|&lead| self.leads[lead][index])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dfa::minimize;
    use crate::testing::dfa_of;

    #[test]
    fn every_character_leads_where_its_symbol_does() {
        let dfa = minimize(&dfa_of(r"\p{XID_Start}|[^\w\u{10FFFF}]x"));
        let bytes = ByteDfa::new(&dfa, &Limits::default()).unwrap();
        let step =
            |state: u32, byte: u8| bytes.columns[bytes.column_of[byte as usize]][state as usize];
        for character in '\0'..=char::MAX {
            let reached = character
                .encode_utf8(&mut [0; 4])
                .bytes()
                .fold(dfa.starts[0].0, step);
            let expected = dfa.next(dfa.starts[0], dfa.alphabet.symbol(character.into()));
            assert_eq!(reached, expected.0, "{character:?}");
        }
    }

    #[test]
    fn a_class_of_all_but_ascii_needs_no_inner_state() {
        let dfa = minimize(&dfa_of(r#""[^"\\]*""#));
        let bytes = ByteDfa::new(&dfa, &Limits::default()).unwrap();
        assert_eq!(bytes.state_count, dfa.state_count());
        assert_eq!(bytes.exits[2], Exits::Few(*br#""\\"#));
    }
}
