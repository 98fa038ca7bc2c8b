//! Guesses the state in which each lane starts.
//!
//! The usual guess is that a token starts there. It fails for good where a sign both opens and
//! closes, as a quote does: a scan that mistakes the inside for the outside never finds out. A
//! wrong guess costs only time, as the lane is then stepped again alone.

use super::entry::BAIL;
use super::fused::{Fused, State, View};
use super::vector::Vector;
use crate::format::{ActionId, Context};

pub(super) const LANES: usize = 8;
/// For how many bytes two guesses are tried against each other. No lane is shorter.
const TRIAL: usize = 48;
/// How far back the start of a line is looked for.
const LINE: usize = 128;

/// What earlier blocks have shown.
#[derive(Default)]
pub(super) struct Hints {
    /// The true start of a lane whose guess never met the truth, such as the inside of a string.
    rival: Option<State>,
    /// In a scanner with modes, the start of the mode in which the last line began.
    line_start: Option<State>,
}

/// The offset after the last newline, if that is near the end of `bytes`.
#[inline]
fn last_line(bytes: &[u8]) -> Option<usize> {
    let from = bytes.len().saturating_sub(LINE);
    Some(from + memchr::memrchr(b'\n', &bytes[from..])? + 1)
}

impl Hints {
    /// The state for each lane of `bytes`. A rival that no lane takes is dropped.
    #[inline(always)]
    pub fn guess<V: Vector, const UNIT: usize>(
        &mut self,
        vector: V,
        table: View<UNIT>,
        entry: State,
        bytes: &[u8],
    ) -> [usize; LANES] {
        let (mut guesses, rival) = ([entry.widen(); LANES], self.rival.take());
        for (lane, guess) in guesses.iter_mut().enumerate().skip(1) {
            let (before, after) = bytes.split_at(lane * (bytes.len() / LANES));
            if let Some(state) = self.line_start
                && let Some(line) = last_line(before)
            {
                *guess = (before[line..].iter()).fold(state.widen(), |state, &byte| {
                    vector.step(table, state, byte)
                });
            } else if let Some(rival) = rival
                && outlasts(vector, table, rival.widen(), *guess, &after[..TRIAL])
            {
                (*guess, self.rival) = (rival.widen(), Some(rival));
            }
        }
        guesses
    }

    /// Notes that a lane started in `truth`, and that its guess never met that.
    #[inline(always)]
    pub fn note_miss(&mut self, truth: State, entry: State) {
        self.rival = Some(truth).filter(|&truth| truth != entry);
    }

    /// Notes the mode of the last line of a block, whose true states are `trace`.
    #[inline(always)]
    pub fn note_lines<const UNIT: usize>(
        &mut self,
        fused: &Fused,
        table: View<UNIT>,
        bytes: &[u8],
        trace: &[State],
    ) {
        if fused.has_modes()
            && let Some(line) = last_line(bytes)
        {
            self.line_start =
                fused.entry(table.labels[trace[line - 1].widen()].mode(), Context::EDGE);
        }
    }
}

/// Whether a scan from `rival` goes on for longer without an error than one from `usual`.
#[inline(always)]
fn outlasts<V: Vector, const UNIT: usize>(
    vector: V,
    table: View<UNIT>,
    mut rival: usize,
    mut usual: usize,
    bytes: &[u8],
) -> bool {
    let fails = |state: &mut usize, byte| {
        let action = vector.label(table, *state).action();
        *state = vector.step(table, *state, byte);
        (*state >= table.first_copy.widen()) & matches!(action, ActionId::UNMATCHED | BAIL)
    };
    let mut failures = bytes
        .iter()
        .map(|&byte| (fails(&mut usual, byte), fails(&mut rival, byte)));
    failures.find(|&(usual, rival)| usual | rival) == Some((true, false))
}
