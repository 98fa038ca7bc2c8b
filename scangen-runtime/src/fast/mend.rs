//! Puts right the labels of a lane that started from a wrong guess.
//!
//! The true scan is stepped alone from the lane's start. Once both it and the guess have ended a
//! token at the same byte, in the same mode, they go on alike, and the rest of the lane is right.
//!
//! Here a lane starts inside a string, and has guessed that it is outside:
//!
//! ```text
//! text      a b"\nx;
//! guessed   a word, a word, an unclosed string    then x and ;
//! true      the rest of a string                  then x and ;
//! ```
//!
//! Only the bytes up to `x` are stepped again.

use super::single::next_label;

use crate::format::{Label, ModeId, Row};
use crate::tables::Fused;
use crate::vector::LANES;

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
        let old_high = self
            .pages
            .get_mut(at)
            .map_or(0, |page| core::mem::replace(page, high));
        Label(u16::from_le_bytes([
            core::mem::replace(&mut self.low[at], low),
            old_high,
        ]))
    }
}

/// Where the lanes of a block began and ended.
pub(super) struct Lanes {
    pub stride: usize,
    /// How many bytes of text they cover.
    pub length: usize,
    /// The rows that were guessed. The first is the true one.
    pub starts: [Row; LANES],
    /// The rows that those led to.
    pub ends: [Row; LANES],
}

/// Makes every label true, and returns the true row after the last. If a lane's guess never meets
/// the truth, `line_mode` becomes the mode in which its last line starts.
#[inline(always)]
pub(super) fn mend(
    fused: &Fused,
    text: &[u8],
    labels: &mut Labels,
    lanes: &Lanes,
    line_mode: &mut ModeId,
) -> Row {
    let (mut lane, mut truth) = (1, lanes.ends[0]);
    // The last lanes of a short block may have only padding, on which a guess never meets the truth.
    while lane < LANES && lane * lanes.stride < lanes.length {
        if truth == lanes.starts[lane] {
            (lane, truth) = (lane + 1, lanes.ends[lane]);
        } else {
            (lane, truth) = step_again(fused, text, labels, lanes, (lane, truth), line_mode);
        }
    }
    truth
}

/// Overwrites the labels from the start of `lane`, where the true row is `row`, until they meet
/// what is there or a lane ends. Returns a later lane, and the true row at its start.
#[inline(never)]
fn step_again(
    fused: &Fused,
    text: &[u8],
    labels: &mut Labels,
    lanes: &Lanes,
    (mut lane, row): (usize, Row),
    line_mode: &mut ModeId,
) -> (usize, Row) {
    let (mut at, mut cell, mut line) = (lane * lanes.stride, fused.entering(row), None);
    let mut end = lanes.length.min(at + lanes.stride);
    while at < end {
        if fused.way_out(cell).is_some() {
            // Most wrong guesses began inside a comment or a string. It has no labels, and is
            // crossed whole, through as many lanes as it covers.
            let from = at;
            (at, cell) = next_label(fused, text, at..lanes.length, cell);
            labels.low[from..at].fill(Label::NONE.0 as u8);
            if at == lanes.length {
                return (LANES, fused.row(cell));
            }
            lane = (at as u32 / lanes.stride as u32) as usize;
            end = lanes.length.min((lane + 1) * lanes.stride);
        } else {
            cell = fused.step(cell, fused.class(text, at));
        }
        let label = fused.label(cell);
        let meets = if fused.is_direct() {
            let guessed = core::mem::replace(&mut labels.low[at], label.0 as u8);
            // Whether both are labels. An `&` would become two branches, and the first is a toss-up.
            u32::from(label.0) * u32::from(guessed) != 0
        } else {
            let guessed = labels.replace(at, label);
            line = if text[at] == b'\n' { Some(cell) } else { line };
            // Only the label of a token tells the mode.
            label.is_kept() & (label.0 == guessed.0)
        };
        if meets {
            return (lane + 1, lanes.ends[lane]);
        }
        at += 1;
    }
    *line_mode = fused.mode(line.unwrap_or(cell));
    (lane + 1, fused.row(cell))
}

#[cfg(test)]
mod tests {
    use core::array::from_fn;
    use std::vec::Vec;

    use super::*;
    use crate::fast::testing::*;

    #[test]
    fn any_guess_is_put_right() {
        for guess in [State::Start, State::InString, State::Word, State::LineWait] {
            for stride in 1..60 {
                let text = text(&PIECES, LANES * stride);
                let classes = classes(&text);
                let state = |lane: usize| if lane == 0 { State::Start } else { guess };
                let walks: [_; LANES] =
                    from_fn(|lane| walk(state(lane), &classes[lane * stride..][..stride]));
                let mut low: Vec<_> = walks.iter().flat_map(|walk| walk.0.clone()).collect();
                let lanes = Lanes {
                    stride,
                    length: text.len(),
                    starts: from_fn(|lane| state(lane).row()),
                    ends: walks.map(|walk| walk.1.row()),
                };
                let labels = &mut Labels {
                    low: &mut low,
                    pages: &mut [],
                };
                let last = mend(&fused(), &text, labels, &lanes, &mut ModeId(0));
                let (expected, state) = walk(State::Start, &classes);
                assert_eq!((low, last), (expected, state.row()));
            }
        }
    }
}
