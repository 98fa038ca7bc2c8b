//! Puts right the labels of a lane that started from a wrong guess.
//!
//! The true scan is stepped alone from the lane's start. Once both it and the guess have ended a
//! token at the same byte, in the same mode, they go on alike, and the rest of the lane is right.

use core::ops::Range;

use crate::format::{Cell, Label, Row};
use crate::tables::Fused;
use crate::vector::find_stop;

/// The labels of a block. Their high bytes are in `pages`, which is empty if there are none.
pub(super) struct Labels<'a> {
    pub low: &'a mut [u8],
    pub pages: &'a mut [u8],
}

impl Labels<'_> {
    /// Writes `label` at `at`, and returns the one that was there.
    #[inline(always)]
    pub fn replace(&mut self, at: usize, label: Label) -> Label {
        let [low, high] = label.0.to_le_bytes();
        let old_high = (self.pages.get_mut(at)).map_or(0, |page| core::mem::replace(page, high));
        Label(u16::from_le_bytes([
            core::mem::replace(&mut self.low[at], low),
            old_high,
        ]))
    }
}

/// A lane whose guess never met the truth.
#[derive(Debug, PartialEq)]
pub(super) struct Missed {
    /// The true row after it.
    pub end: Row,
    /// The true row after its last newline, or after it if it has none.
    pub line: Row,
}

/// Overwrites the labels of `lane` with those from `row` on, until they meet what is there.
#[inline(never)]
pub(super) fn mend(
    fused: &Fused,
    text: &[u8],
    labels: &mut Labels,
    lane: Range<usize>,
    row: Row,
) -> Option<Missed> {
    let (mut at, mut cell, mut line) = (lane.start, Cell::entering(row), None);
    loop {
        // Most wrong guesses began inside a comment or a string, which has no labels at all.
        if let Some(stops) = fused.stops(cell) {
            let stop = at + find_stop(&text[at..lane.end], stops);
            labels.low[at..stop].fill(0);
            at = stop;
        }
        if at == lane.end {
            let line = line.unwrap_or(cell).row();
            return Some(Missed {
                end: cell.row(),
                line,
            });
        }
        cell = fused.step(cell, fused.class(text, at));
        let (label, guessed) = (cell.label(), labels.replace(at, cell.label()));
        let meets = if fused.is_direct() {
            (label != Label::NONE) & (guessed != Label::NONE)
        } else {
            // Only the label of a token tells the mode.
            label.is_kept() & (label == guessed)
        };
        if meets {
            return None;
        }

        line = if text[at] == b'\n' { Some(cell) } else { line };
        at += 1;
    }
}
