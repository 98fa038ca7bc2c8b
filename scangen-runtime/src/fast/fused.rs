//! The table that the fast loop steps through.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::entry::Label;
use crate::format::{Context, ModeId};

/// A state of the fused table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct State(pub u16);

/// A DFA with no dead state, which goes from each token straight into the next.
///
/// Where a token ends, the move leads to a *copy* of the state that the next token's first byte
/// reaches. Copies are numbered last, so one comparison finds a token's end, and the state before
/// it says what the token is.
pub(super) struct Fused {
    /// For each byte, where its column starts in `moves`.
    columns: [u32; 256],
    /// Stored by column, so that only the last load of a step waits for the step before.
    moves: Box<[State]>,
    labels: Box<[Label]>,
    /// The label of the token that is cut short, in each state, by the end of the input.
    last_labels: Box<[Label]>,
    /// The state before a block's first byte, by mode and then by context.
    entries: Box<[State]>,
    contexts: usize,
    first_copy: State,
}

/// The parts of a [`Fused`], not yet checked.
pub(super) struct Parts {
    pub columns: [u32; 256],
    pub moves: Vec<State>,
    pub labels: Vec<Label>,
    pub last_labels: Vec<Label>,
    pub entries: Vec<State>,
    pub contexts: usize,
    pub first_copy: State,
}

impl Fused {
    /// Checks what unchecked steps rely on: every state in the table has a label, and a move in
    /// every column.
    pub fn new(parts: Parts) -> Option<Fused> {
        let states = parts.labels.len();
        let highest = (parts.moves.iter().chain(&parts.entries)).fold(0, |a, b| b.0.max(a));
        let last_column = *parts.columns.iter().max()? as usize;
        let sound = usize::from(highest) < states && last_column + states <= parts.moves.len();
        sound.then(|| Fused {
            columns: parts.columns,
            moves: parts.moves.into(),
            labels: parts.labels.into(),
            last_labels: parts.last_labels.into(),
            entries: parts.entries.into(),
            contexts: parts.contexts,
            first_copy: parts.first_copy,
        })
    }

    /// The state in which to start a token.
    #[inline]
    pub fn entry(&self, mode: ModeId, before: Context) -> Option<State> {
        let index = (usize::from(mode.0) * self.contexts).wrapping_add(before.0 as usize);
        self.entries.get(index).copied()
    }

    #[inline(always)]
    pub fn first_copy(&self) -> State {
        self.first_copy
    }

    /// All the moves, and the index among them of the one from `state` on `byte`.
    #[inline(always)]
    pub fn locate(&self, state: State, byte: u8) -> (&[State], usize) {
        let index = self.columns[usize::from(byte)].wrapping_add(state.0.into());
        (&self.moves, index as usize)
    }

    /// For each state, the label of a token that ends after it.
    #[inline(always)]
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    #[inline]
    pub fn last_label(&self, state: State) -> Label {
        self.last_labels[usize::from(state.0)]
    }
}
