//! Finds the matches at one place from the longest down, for a match that was rejected.
//!
//! A DFA only runs forwards, so each shorter match takes a walk up to the one before. To keep the
//! sum of those linear, the walks start from *milestones* that the first of them has left.
//!
//! If a match of 100 bytes is rejected, the milestones are the states at 32, 64 and 96. The match that
//! ends at 99 is then found in three steps.

use super::plain::{Match, Walk};
use crate::format::StateId;
use crate::input::Input;
use crate::tables::{Tables, TablesId};

/// The distance between milestones. A match up to this long needs none, and so no allocation.
pub(super) const STRIDE: usize = 32;

/// The states that one walk has passed through. With no allocator, none are kept.
#[derive(Clone)]
pub(super) struct Milestones {
    /// The tables, the first state and the start of that walk.
    origin: Option<(TablesId, StateId, usize)>,
    #[cfg(feature = "alloc")]
    passed: alloc::vec::Vec<(StateId, usize)>,
}

impl Milestones {
    pub const NONE: Milestones = Milestones {
        origin: None,
        #[cfg(feature = "alloc")]
        passed: alloc::vec::Vec::new(),
    };

    /// The longest match of `fresh` that ends before `end`, and how many steps that took.
    pub fn shorter(
        &mut self,
        tables: &Tables,
        input: &Input,
        fresh: Walk,
        end: usize,
    ) -> (Option<Match>, usize) {
        let origin = Some((tables.id(), fresh.state, fresh.at));
        let is_new = core::mem::replace(&mut self.origin, origin) != origin;
        #[cfg(feature = "alloc")]
        {
            let (mut end, mut steps) = (end, 0);
            if is_new {
                self.passed.clear();
            }
            let last = self.passed.last();
            let mut walk = last.map_or(fresh, |&(state, at)| Walk::new(state, at));
            while walk.at + STRIDE < end && walk.state != StateId::DEAD {
                walk.run(tables, input, input.round_up(tables, walk.at + STRIDE));
                self.passed.push((walk.state, walk.at));
                steps += STRIDE;
            }
            while let Some(&(state, at)) = self.passed.last() {
                steps += end.saturating_sub(at);
                if let Some(found) = shorter(tables, input, Walk::new(state, at), end) {
                    return (Some(found), steps);
                }
                end = end.min(at);
                self.passed.pop();
            }
            (shorter(tables, input, fresh, end), steps + STRIDE)
        }
        #[cfg(not(feature = "alloc"))]
        {
            let _ = is_new;
            (shorter(tables, input, fresh, end), end - fresh.at)
        }
    }
}

/// The longest match that ends where `walk` stands or later, but before the boundary `end`.
pub(super) fn shorter(tables: &Tables, input: &Input, mut walk: Walk, end: usize) -> Option<Match> {
    let last = (walk.at..end).rfind(|&at| input.is_boundary(tables, at))?;
    // A walk notes the match that ends at a byte just before it reads that byte.
    walk.run(tables, input, last + 1);
    walk.best
}
