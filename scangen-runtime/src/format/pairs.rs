//! The moves of a small fused automaton on two classes at once, which halves the work of the lanes.
//!
//! The move from the `n`th row on the classes `a` and `b` is at `(a * classes + b) * rows + n`.
//! [`Pair::STATES`] zeros follow the last, so that any move's state plus any column is an index.

use super::Label;

/// Two moves: the second's label, the first's label, and the number of the row after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair(pub u16);

impl Pair {
    /// How many bits the row's number takes.
    pub const STATE_BITS: u32 = 6;
    /// How many bits each label takes.
    pub const LABEL_BITS: u32 = 5;
    /// The most rows that an automaton with pairs can have.
    pub const STATES: usize = 1 << Pair::STATE_BITS;
    /// The most labels.
    pub const LABELS: usize = 1 << Pair::LABEL_BITS;
    /// The most pairs, as a column is a `u16`.
    pub const LIMIT: usize = 1 << 16;

    /// The moves that end in the row numbered `state`.
    pub const fn new(state: usize, first: Label, second: Label) -> Pair {
        Pair((second.0 << Pair::LABEL_BITS | first.0) << Pair::STATE_BITS | state as u16)
    }

    /// The number of the row after the moves.
    #[inline(always)]
    pub const fn state(self) -> usize {
        self.0 as usize % Pair::STATES
    }

    /// The two labels.
    #[inline(always)]
    pub const fn labels(self) -> [u8; 2] {
        let both = self.0 as usize / Pair::STATES;
        [(both % Pair::LABELS) as u8, (both / Pair::LABELS) as u8]
    }
}
