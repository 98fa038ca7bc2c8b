//! A table of cells, and a step through it in safe code.

use crate::format::{Cell, CellSize, Column, SLIM_BYTES};
use crate::hint::cold;

/// Wide cells, as they are stored. There are more than 256.
pub(crate) type WideCells = [[u8; 4]];
/// Slim cells, as they are stored.
pub(crate) type SlimCells = [u8; SLIM_BYTES];

/// The rows of a fused automaton, with as much of what follows them as a step may read.
#[derive(Clone, Copy)]
pub(crate) enum Cells<'t> {
    Wide(&'t WideCells),
    Slim(&'t SlimCells),
}

impl<'t> Cells<'t> {
    /// For rows that take the first `stored` of `bytes`. `None` if too little follows them.
    pub const fn new(size: CellSize, bytes: &'t [u8], stored: usize) -> Option<Self> {
        let Some((bytes, _)) = bytes.split_at_checked(size.readable_bytes(stored)) else {
            return None;
        };
        match (size, bytes.first_chunk()) {
            (CellSize::Wide, _) => Some(Cells::Wide(bytes.as_chunks().0)),
            (CellSize::Slim, Some(table)) => Some(Cells::Slim(table)),
            (CellSize::Slim, None) => None,
        }
    }

    #[inline(always)]
    pub const fn size(self) -> CellSize {
        match self {
            Cells::Wide(_) => CellSize::Wide,
            Cells::Slim(_) => CellSize::Slim,
        }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'t [u8] {
        match self {
            Cells::Wide(table) => table.as_flattened(),
            Cells::Slim(table) => table,
        }
    }

    /// The move in `column` that follows `last`.
    #[inline(always)]
    pub fn step(self, last: Cell, column: Column) -> Cell {
        match self {
            Cells::Wide(table) => wide_step(table, last, column).unwrap_or_else(|| {
                cold();
                Cell(0)
            }),
            Cells::Slim(table) => slim_step(table, last, column),
        }
    }
}

/// See [`Cells::step`]. `None` if that is outside the table, as only in a forged one.
#[inline(always)]
pub(super) fn wide_step(table: &WideCells, last: Cell, column: Column) -> Option<Cell> {
    let index = CellSize::Wide.row(last).0 as usize + column.0 as usize;
    // A debug build would make a call of `get`.
    if index < table.len() {
        Some(Cell(u32::from_le_bytes(table[index])))
    } else {
        None
    }
}

/// See [`Cells::step`].
#[inline(always)]
pub(super) fn slim_step(table: &SlimCells, last: Cell, column: Column) -> Cell {
    let at = (last.0 as usize & 0xFF00) + column.0 as usize;
    Cell(u16::from_le_bytes([table[at], table[at + 1]]) as u32)
}
