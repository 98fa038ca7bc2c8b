//! Steps eight parts of a block through the fused automaton at once.
//!
//! A step waits about seven cycles for the load of the step before. So a block is cut into
//! *lanes*, which are stepped in one loop and hide each other's waits.

use crate::format::{Cell, ClassId, Row};
use crate::tables::Fused;
use crate::vector::{LANES, Pairs, Vector};

/// How long each lane of a block of `length` bytes is, as a multiple of `unit`, a power of two.
#[inline(always)]
pub(super) const fn stride(length: usize, unit: usize) -> usize {
    (length.div_ceil(LANES) + unit - 1) & !(unit - 1)
}

/// Replaces each class by the low byte of its label, and returns the row after each lane.
#[inline(always)]
pub(super) fn step<V: Vector>(
    vector: V,
    fused: &Fused,
    bytes: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let mut cells = rows.map(Cell::entering);
    vector.label(fused.cells(), bytes, &mut cells);
    cells.map(Cell::row)
}

/// The same, two classes a step.
#[inline(always)]
pub(super) fn step_by_pairs<V: Vector>(
    vector: V,
    pairs: Pairs,
    bytes: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let mut moves = rows.map(|row| pairs.entering(row));
    vector.label_by_pairs(pairs, bytes, &mut moves);
    moves.map(|pair| pairs.row(pair))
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
            let cell = fused.step(Cell::entering(*row), ClassId(bytes[at].into()));
            [bytes[at], pages[at]] = cell.label().0.to_le_bytes();
            *row = cell.row();
        }
    }
    rows
}
