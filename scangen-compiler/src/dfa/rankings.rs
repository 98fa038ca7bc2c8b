//! Keeps the losing rules of a state, where the winner may reject its match.
//!
//! A state accepts one [`PatternId`]. If `async` has a guard and a name matches the same text, that
//! is a new id past the patterns, which stands for "`async`, or else a name". So minimization keeps
//! such states apart, and a scanner that never rejects has no such id.

use crate::hash::Map;
use crate::patterns::PatternId;

/// A rule, and what takes its text if it rejects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ranking {
    /// The rule.
    pub first: PatternId,
    /// Another rule, or an earlier ranking.
    pub runner_up: PatternId,
}

/// The rankings of one scanner.
pub struct Rankings {
    /// How many patterns there are, which is the id of the first ranking.
    pub patterns: usize,
    /// The rankings, in the order of their ids.
    pub list: Vec<Ranking>,
    ids: Map<Ranking, PatternId>,
}

impl Rankings {
    /// No ranking yet, in a scanner with this many patterns.
    pub fn new(patterns: usize) -> Rankings {
        Rankings {
            patterns,
            list: Vec::new(),
            ids: Map::default(),
        }
    }

    /// The id that stands for trying `rules` in order. `None` if there are none.
    pub(super) fn id(&mut self, rules: &[PatternId]) -> Option<PatternId> {
        rules.iter().rev().copied().reduce(|runner_up, first| {
            *self
                .ids
                .entry(Ranking { first, runner_up })
                .or_insert_with_key(|&ranking| {
                    self.list.push(ranking);
                    PatternId((self.patterns + self.list.len() - 1) as u32)
                })
        })
    }

    /// The pattern that is tried first in a state that accepts `id`.
    pub fn first(&self, id: PatternId) -> PatternId {
        id.index()
            .checked_sub(self.patterns)
            .map_or(id, |index| self.list[index].first)
    }
}
