//! The table that the fast loop steps through.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::entry::Label;
use crate::format::{Context, ModeId};

/// The units, in moves, in which a state can count. With the small one, a load can scale the
/// state itself. The large one is for tables that 16 bits of small units do not span.
pub(super) const SMALL: usize = 4;
pub(super) const LARGE: usize = 64;

/// A state of the fused table: where its row of moves starts, in the table's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct State(pub u16);

impl State {
    /// The state as the loops hold it.
    #[inline(always)]
    pub fn widen(self) -> usize {
        self.0.into()
    }
}

/// A DFA with no dead state, which goes from each token straight into the next.
///
/// Where a token ends, the move leads to a *copy* of the state that the next token's first byte
/// reaches. Copies are numbered last, so one comparison finds a token's end, and the state before
/// it says what the token is.
pub(super) struct Fused {
    /// A row has a move for each byte. That takes more memory than classes of bytes would, but it
    /// saves a load at every step, and only the lines in use take up cache.
    moves: Box<[State]>,
    unit: usize,
    labels: Box<[Label]>,
    /// The label of the token that is cut short, in each state, by the end of the input.
    last_labels: Box<[Label]>,
    /// The state before a block's first byte, by mode and then by context.
    entries: Box<[State]>,
    contexts: usize,
    first_copy: State,
    ignores_long_runs: bool,
}

/// What the loops need of a [`Fused`], in a form that stays in registers.
#[derive(Clone, Copy)]
pub(super) struct View<'f, const UNIT: usize> {
    /// The move from `state` on `byte` is at `state * UNIT + byte`.
    pub moves: &'f [State],
    /// For each state, the label of a token that ends after it.
    pub labels: &'f [Label],
    pub first_copy: State,
}

/// Evaluates `$body` with the view of `$fused` in its own unit.
macro_rules! with_view {
    ($fused:expr, $table:ident => $body:expr) => {
        match (
            $fused.view::<{ $crate::fast::fused::SMALL }>(),
            $fused.view::<{ $crate::fast::fused::LARGE }>(),
        ) {
            (Some($table), _) => $body,
            (_, Some($table)) => $body,
            _ => unreachable!("a table has one of the two units"),
        }
    };
}
pub(super) use with_view;

/// The parts of a [`Fused`], not yet checked.
pub(super) struct Parts {
    pub moves: Vec<State>,
    pub unit: usize,
    pub labels: Vec<Label>,
    pub last_labels: Vec<Label>,
    pub entries: Vec<State>,
    pub contexts: usize,
    pub ignores_long_runs: bool,
    pub first_copy: State,
}

impl Fused {
    /// Checks what unchecked steps rely on: every state in the table is below the number of
    /// labels, and every such number has a whole row.
    pub fn new(parts: Parts) -> Option<Fused> {
        let states = parts.labels.len();
        let highest = (parts.moves.iter().chain(&parts.entries)).fold(0, |a, b| b.0.max(a));
        let highest = usize::from(highest);
        let sound = highest < states && states * parts.unit + 256 <= parts.moves.len();
        sound.then(|| Fused {
            moves: parts.moves.into(),
            unit: parts.unit,
            labels: parts.labels.into(),
            last_labels: parts.last_labels.into(),
            entries: parts.entries.into(),
            contexts: parts.contexts,
            first_copy: parts.first_copy,
            ignores_long_runs: parts.ignores_long_runs,
        })
    }

    /// The state in which to start a token.
    #[inline]
    pub fn entry(&self, mode: ModeId, before: Context) -> Option<State> {
        let index = (usize::from(mode.0) * self.contexts).wrapping_add(before.0 as usize);
        self.entries.get(index).copied()
    }

    /// Whether every state comes within `KEPT_SPACES` spaces to one that loops on them.
    #[inline(always)]
    pub fn ignores_long_runs(&self) -> bool {
        self.ignores_long_runs
    }

    /// Any number below this is safe to use as a state.
    #[inline(always)]
    pub fn state_bound(&self) -> usize {
        self.labels.len()
    }

    #[inline(always)]
    pub fn has_modes(&self) -> bool {
        self.entries.len() > self.contexts
    }

    /// The table for a loop that was compiled for `UNIT`, if that is its unit.
    #[inline(always)]
    pub fn view<const UNIT: usize>(&self) -> Option<View<'_, UNIT>> {
        (self.unit == UNIT).then_some(View {
            moves: &self.moves,
            labels: &self.labels,
            first_copy: self.first_copy,
        })
    }

    #[inline]
    pub fn last_label(&self, state: usize) -> Label {
        self.last_labels[state]
    }
}
