//! Steps eight parts of a block through the fused automaton at once.
//!
//! A step waits about seven cycles for the load of the step before. So a block is cut into
//! *lanes*, which are stepped in one loop and hide each other's waits.

use super::step::sweep;
use crate::format::{Cell, ClassId, Label, Row};
use crate::tables::Fused;
use crate::vector::Vector;

/// Eight fill the wait, and leave x86 just enough registers. Nine and ten measured no faster.
pub(super) const LANES: usize = 8;

/// How long each lane of a block of `length` bytes is. It is even, as lanes step in pairs.
#[inline(always)]
pub(super) const fn stride(length: usize) -> usize {
    length.div_ceil(2 * LANES) * 2
}

/// Replaces each class by the low byte of its label, and returns the row after each lane.
#[inline(always)]
pub(super) fn step<V: Vector>(
    vector: V,
    fused: &Fused,
    bytes: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    vector.run(
        #[inline(always)]
        move || {
            let (stride, cells) = (
                bytes.len() / LANES,
                rows.map(|row| Cell::new(row, Label::NONE)),
            );
            let cells = sweep(
                vector,
                fused,
                (bytes, stride, stride / 2),
                cells,
                #[inline(always)]
                |cell, class| {
                    *class = cell.0 as u8;
                    cell
                },
            );
            cells.map(Cell::row)
        },
    )
}

/// The same for a scanner with hundreds of tokens. It writes each label's high byte to `pages`.
#[inline(never)]
pub(super) fn step_with_pages(
    fused: &Fused,
    bytes: &mut [u8],
    pages: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let (stride, mut rows, pages) = (bytes.len() / LANES, *rows, &mut pages[..bytes.len()]);
    for offset in 0..stride {
        for (lane, row) in rows.iter_mut().enumerate() {
            let at = lane * stride + offset;
            let cell = fused.step(*row, ClassId(bytes[at].into()));
            [bytes[at], pages[at]] = cell.label().0.to_le_bytes();
            *row = cell.row();
        }
    }
    rows
}
