//! Steps eight lanes through a table of cells, in safe code. An instruction set may do it faster.

use core::ops::Range;

use crate::format::{Cell, Label, Row};
use crate::hint::cold;

/// Eight fill the wait for a load, and leave x86 just enough registers.
pub(crate) const LANES: usize = 8;
/// The length of a lane is a multiple of this, and so is any part of it that is stepped.
pub(crate) const LANE_UNIT: usize = 8;

/// The length of a lane in a full block. Half as long again measured 2% faster, and touches a page
/// more. At a power of two, the lanes would compete for the same sets of the cache.
pub(crate) const LONG_LANE: usize = 1056;

/// A table of cells, as they are stored.
pub(crate) type Cells = [[u8; 4]];

/// In a rehearsal, each move with this label is replaced by this one.
#[derive(Clone, Copy)]
pub(crate) struct Detour(pub Label, pub Cell);

impl Detour {
    /// No table has the label just below the free ones.
    pub const NONE: Detour = Detour(Label(Label::FIRST_FREE - 1), Cell(0));
}

/// The move on `class` from `row`.
#[inline(always)]
pub(crate) fn cell_at(table: &Cells, row: Row, class: u8) -> Cell {
    let index = (row.0 as usize).wrapping_add(class as usize);
    if index < table.len() {
        Cell(u32::from_le_bytes(table[index]))
    } else {
        // Only a forged table has such a row.
        cold();
        Cell(0)
    }
}

/// See [`Vector::label`](super::Vector::label).
#[inline(never)]
pub(super) fn label(table: &Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
    // With a constant length, the lanes need neither pointers nor bounds checks of their own.
    match classes.len() / LANES {
        LONG_LANE => label_lanes(table, &mut classes[..LANES * LONG_LANE], LONG_LANE, cells),
        stride => label_lanes(table, classes, stride, cells),
    };
}

/// `None` if it gave up, which only a forged table makes it do.
#[inline(always)]
fn label_lanes(
    table: &Cells,
    classes: &mut [u8],
    stride: usize,
    cells: &mut [Cell; LANES],
) -> Option<()> {
    let mut moves = *cells;
    // Two steps of a lane at a time let its stores merge. One or four measured slower.
    for half in 0..stride / 2 {
        for (lane, cell) in moves.iter_mut().enumerate() {
            for class in &mut classes[lane * stride + 2 * half..][..2] {
                *cell = Cell(u32::from_le_bytes(
                    *table.get(cell.row().0 as usize + *class as usize)?,
                ));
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
    table: &Cells,
    classes: &[u8],
    part: Range<usize>,
    Detour(label, instead): Detour,
    cells: &mut [Cell; LANES],
) {
    let (stride, mut moves) = (classes.len() / LANES, *cells);
    for offset in part {
        for (lane, cell) in moves.iter_mut().enumerate() {
            let next = cell_at(table, cell.row(), classes[lane * stride + offset]);
            *cell = core::hint::select_unpredictable(next.0 as u8 == label.0 as u8, instead, next);
        }
    }
    *cells = moves;
}
