//! Guesses the row in which each lane starts.
//!
//! Only the first lane knows its row. Each other one *warms up* on the last bytes of the lane
//! before it. A scan that starts in the wrong place soon falls into step with the true one, at the
//! end of the word that it began in, so by its own start a lane is most often right.

use core::hint::select_unpredictable;

use super::lanes::LANES;
use super::step::sweep;
use crate::format::{Cell, Context, Label, ModeId, Row, Stops};
use crate::tables::Fused;
use crate::vector::{Vector, find_stop};

const NEWLINE: Stops = Stops {
    bytes: [b'\n'; 3],
    up_to: 0,
};

/// An error in the first bytes of a warm-up may come from starting inside a word or a number. A
/// later one most likely comes from taking the inside of a string for code.
const SETTLING: usize = 6;

/// For how many bytes a lane of `stride` warms up. A long one can afford most of a line.
#[inline(always)]
fn warm_up_length(stride: usize) -> usize {
    (stride / 16 * 2).clamp(8, 64).min(stride)
}

/// The row for each lane of `text`, whose `classes` are padded to whole lanes. The first is `start`,
/// and lines are taken to begin in `mode`.
#[inline(always)]
pub(super) fn guess<V: Vector>(
    vector: V,
    fused: &Fused,
    (text, classes): (&[u8], &mut [u8]),
    start: Row,
    mode: ModeId,
) -> [Row; LANES] {
    vector.run(
        #[inline(always)]
        move || {
            let (guesses, stride) = (fused.guesses(mode), classes.len() / LANES);
            let length = warm_up_length(stride);
            let anywhere = fused.start(mode, Context::EDGE);
            let mut cells = [Cell::new(anywhere, Label::NONE); LANES - 1];
            // A line seldom starts inside a token, so it is the better place to begin.
            for (lane, cell) in cells.iter_mut().enumerate().filter(|_| length >= 16) {
                let end = (lane + 1) * stride;
                if (text.get(end - length..end))
                    .is_some_and(|last| find_stop(last, NEWLINE) < length)
                {
                    *cell = Cell::new(guesses.line_wait, Label::NONE);
                }
            }

            let watched = if guesses.in_string.is_some() {
                length.saturating_sub(SETTLING)
            } else {
                0
            };
            let lanes = (
                &mut classes[stride - length..],
                stride,
                (length - watched) / 2,
            );
            cells = sweep(vector, fused, lanes, cells, |cell, _| cell);
            if let Some(in_string) = guesses.in_string {
                let lanes = (&mut classes[stride - watched..], stride, watched / 2);
                cells = sweep(vector, fused, lanes, cells, |cell, _| {
                    let is_error = cell.0 as u8 == Label::UNMATCHED.0 as u8;
                    select_unpredictable(is_error, Cell::new(in_string, Label::NONE), cell)
                });
            }
            core::array::from_fn(|lane| lane.checked_sub(1).map_or(start, |last| cells[last].row()))
        },
    )
}
