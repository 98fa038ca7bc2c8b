//! Steps eight lanes through a table of cells, in safe code. An instruction set may do it faster.

use core::ops::Range;

use super::cells::{Cells, slim_step, wide_step};
use crate::format::{Cell, Column, Label};

/// Eight fill the wait for a load, and leave x86 just enough registers.
pub(crate) const LANES: usize = 8;
/// The length of a lane is a multiple of this, and so is any part of it that is stepped.
pub(crate) const LANE_UNIT: usize = 8;

/// The length of a lane in a full block. Half as long again measured 2% faster, and touches a page
/// more. At a power of two, the lanes would compete for the same sets of the cache.
pub(crate) const LONG_LANE: usize = 1056;

/// In a rehearsal, each move with this label is replaced by this one.
#[derive(Clone, Copy)]
pub(crate) struct Detour(pub Label, pub Cell);

impl Detour {
    /// No table has the label just below the free ones.
    pub const NONE: Detour = Detour(Label(Label::FIRST_FREE - 1), Cell(0));
}

/// See [`Vector::label`](super::Vector::label).
#[inline(never)]
pub(super) fn label(table: Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
    match table {
        Cells::Wide(table) => label_by(
            classes,
            cells,
            #[inline(always)]
            |last, column| wide_step(table, last, column),
        ),
        Cells::Slim(table) => label_by(
            classes,
            cells,
            #[inline(always)]
            |last, column| Some(slim_step(table, last, column)),
        ),
    };
}

/// `None` if a `step` gave up, which only a forged table makes it do.
#[inline(always)]
fn label_by(
    classes: &mut [u8],
    cells: &mut [Cell; LANES],
    step: impl Fn(Cell, Column) -> Option<Cell>,
) -> Option<()> {
    // With a constant length, the lanes need neither pointers nor bounds checks of their own.
    match classes.len() / LANES {
        LONG_LANE => label_lanes(&mut classes[..LANES * LONG_LANE], LONG_LANE, cells, step),
        stride => label_lanes(classes, stride, cells, step),
    }
}

#[inline(always)]
fn label_lanes(
    classes: &mut [u8],
    stride: usize,
    cells: &mut [Cell; LANES],
    step: impl Fn(Cell, Column) -> Option<Cell>,
) -> Option<()> {
    let mut moves = *cells;
    // Two steps of a lane at a time let its stores merge. One or four measured slower.
    for half in 0..stride / 2 {
        for (lane, cell) in moves.iter_mut().enumerate() {
            for class in &mut classes[lane * stride + 2 * half..][..2] {
                *cell = step(*cell, Column(*class))?;
                *class = cell.0 as u8;
            }
        }
    }
    *cells = moves;
    Some(())
}

/// See [`Vector::rehearse`](super::Vector::rehearse).
#[inline(never)]
pub(super) fn rehearse(
    table: Cells,
    classes: &[u8],
    part: Range<usize>,
    Detour(label, instead): Detour,
    cells: &mut [Cell; LANES],
) {
    let (stride, mut moves) = (classes.len() / LANES, *cells);
    for offset in part {
        for (lane, cell) in moves.iter_mut().enumerate() {
            let next = table.step(*cell, Column(classes[lane * stride + offset]));
            *cell = core::hint::select_unpredictable(next.0 as u8 == label.0 as u8, instead, next);
        }
    }
    *cells = moves;
}
