//! The UTF-8 of an alphabet, as a tree whose leaves are symbols.

use super::FAN;
use crate::alphabet::{Alphabet, Symbol};
use crate::charset::{CharRange, SURROGATES};
use crate::hash::Map;

/// The UTF-8 of all characters beyond ASCII. A *part* is an index into `symbols` and then on into
/// `nodes`, as if they were one list.
pub(super) struct Tree<'a> {
    /// The symbols that have such characters.
    pub symbols: Vec<Symbol>,
    /// The part after each continuation byte, for each place inside a character.
    pub nodes: Vec<Vec<u32>>,
    node_ids: Map<Vec<u32>, u32>,
    /// The part after each lead byte.
    pub leads: Vec<u32>,
    /// The runs that the building has not yet passed.
    runs: &'a [(CharRange, Symbol)],
    part_of_symbol: Vec<u32>,
}

impl<'a> Tree<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let runs = &alphabet.runs[alphabet.runs.partition_point(|((_, last), _)| *last < 0x80)..];
        let mut tree = Tree {
            symbols: Vec::new(),
            nodes: Vec::new(),
            node_ids: Map::default(),
            leads: Vec::new(),
            runs,
            part_of_symbol: vec![u32::MAX; alphabet.len],
        };
        for &(_, symbol) in runs {
            if tree.part_of_symbol[symbol.0 as usize] == u32::MAX {
                tree.part_of_symbol[symbol.0 as usize] = tree.symbols.len() as u32;
                tree.symbols.push(symbol);
            }
        }
        let leads = (0xC0..=0xFF).map(|lead: u32| match lead {
            0xC2..=0xDF => tree.part((lead & 0x1F) << 6, 6, (0x80, 0x7FF)),
            0xED => tree.part(0xD000, 12, (0xD000, SURROGATES.0 - 1)),
            0xE0..=0xEF => tree.part((lead & 0xF) << 12, 12, (0x800, 0xFFFF)),
            0xF0..=0xF4 => tree.part((lead & 7) << 18, 18, (0x1_0000, char::MAX as u32)),
            _ => None,
        });
        tree.leads = fill_gaps(leads.collect());
        tree
    }

    /// The part for the `valid` code points that share all but the last `bits` with `first`.
    /// Calls must come in the order of the code points.
    fn part(&mut self, first: u32, bits: u32, valid: CharRange) -> Option<u32> {
        let last = first + (1 << bits) - 1;
        if last < valid.0 || first > valid.1 {
            return None;
        }
        while self.runs[0].0.1 < first || self.runs[0].0.1 < valid.0 {
            self.runs = &self.runs[1..];
        }
        let ((_, run_last), symbol) = self.runs[0];
        if run_last >= last || run_last >= valid.1 {
            return Some(self.part_of_symbol[symbol.0 as usize]);
        }
        let bits = bits - 6;
        let children = (0..FAN as u32).map(|child| self.part(first + (child << bits), bits, valid));
        let node = fill_gaps(children.collect());
        Some(*self.node_ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            (self.symbols.len() + self.nodes.len() - 1) as u32
        }))
    }
}

/// A byte that valid UTF-8 cannot have here may lead anywhere, so it follows a neighbour.
fn fill_gaps(parts: Vec<Option<u32>>) -> Vec<u32> {
    let filler = parts.iter().find_map(|part| *part).unwrap_or(0);
    parts
        .into_iter()
        .map(|part| part.unwrap_or(filler))
        .collect()
}
