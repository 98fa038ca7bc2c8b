//! The rows of the [fused automaton](super::fused), whose cells have one of two sizes.
//!
//! A row has a [`Cell`] for each class of characters. Then come the four bytes of its
//! [`WayOut`](super::WayOut), and a cell that holds the number of its mode.
//!
//! | [`CellSize`] | Bits of the label | Above them | The next cell is at the byte |
//! |---|--:|---|---|
//! | `Wide` | 12 | the index of the next row's first cell | `4 * (index + class)` |
//! | `Slim` | 8 | the number of the next row | `256 * number + 2 * class` |
//!
//! So the offset of a slim cell is the cell before, with the doubled class in place of its label. After the
//! cell `0x0307`, the class 9 leads to the byte `0x0312`. That takes no arithmetic, and no check either, as any
//! 16 bits are inside the table.

use super::{ClassId, Label};

/// A state of the fused automaton, as a cell names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row(pub u32);

/// A move: the next row, above a label. Its table's [`CellSize`] takes the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

/// How the cells of a table are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellSize {
    /// Four bytes. The rows follow each other with no gap.
    Wide,
    /// Two bytes. There are at most [`SLIM_ROWS`] rows, each filled up to [`SLIM_ROW_BYTES`].
    Slim,
}

/// The most cells that wide rows can have together.
pub const MOST_WIDE_CELLS: usize = 1 << (u32::BITS - CellSize::Wide.label_bits());
/// The most rows of slim cells.
pub const SLIM_ROWS: usize = 256;
/// How many bytes each of them takes.
pub const SLIM_ROW_BYTES: usize = 256;
/// How many bytes a table of slim cells has, with what follows it. A scan may read a cell at any offset of 16 bits.
pub const SLIM_BYTES: usize = SLIM_ROWS * SLIM_ROW_BYTES + 1;

impl CellSize {
    /// How many bytes a cell takes.
    #[inline(always)]
    pub const fn bytes(self) -> usize {
        match self {
            CellSize::Wide => 4,
            CellSize::Slim => 2,
        }
    }

    /// How many bits its label takes.
    #[inline(always)]
    pub const fn label_bits(self) -> u32 {
        match self {
            CellSize::Wide => Label::LIMIT.ilog2(),
            CellSize::Slim => u8::BITS,
        }
    }

    /// How many cells a row has after those of its classes.
    #[inline(always)]
    pub const fn extra_cells(self) -> usize {
        size_of::<u32>() / self.bytes() + 1
    }

    /// The byte by which a scan finds the cell of `class` in a row.
    #[inline(always)]
    pub const fn column(self, class: ClassId) -> Column {
        match self {
            CellSize::Wide => Column(class.0 as u8),
            CellSize::Slim => Column((class.0 << 1) as u8),
        }
    }

    /// The move to `row`.
    #[inline(always)]
    pub const fn cell(self, row: Row, label: Label) -> Cell {
        Cell(row.0 << self.label_bits() | label.0 as u32)
    }

    /// A move to `row` that ends no token.
    #[inline(always)]
    pub const fn entering(self, row: Row) -> Cell {
        self.cell(row, Label::NONE)
    }

    /// The row that `cell` leads to.
    #[inline(always)]
    pub const fn row(self, cell: Cell) -> Row {
        Row(cell.0 >> self.label_bits())
    }

    /// The label of `cell`.
    #[inline(always)]
    pub const fn label(self, cell: Cell) -> Label {
        match self {
            CellSize::Wide => Label(cell.0 as u16 % Label::LIMIT),
            CellSize::Slim => Label(cell.0 as u8 as u16),
        }
    }

    /// How many bytes must follow the start of the rows, if those take `stored` bytes.
    ///
    /// A wide row's index is cut to a power of two, and any column may be added. So the lanes need no
    /// bounds check, whatever a forged table holds.
    pub const fn readable_bytes(self, stored: usize) -> usize {
        match self {
            CellSize::Wide => 4 * ((stored / 4).next_power_of_two() + 256),
            CellSize::Slim => SLIM_BYTES,
        }
    }
}

/// A class as the fused automaton takes it: its id, which is doubled if the cells are slim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub u8);

impl Column {
    /// That of [`ClassId::PASS`], in cells of either size.
    pub const PASS: Column = CellSize::Wide.column(ClassId::PASS);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_gives_back_its_row_and_its_label() {
        for (size, row, label, stored) in [
            (CellSize::Slim, 3, 7, 0x0307),
            (CellSize::Slim, 0xFF, 0xFF, 0xFFFF),
            (CellSize::Wide, 3, 7, 0x3007),
            (CellSize::Wide, 0xF_FFFF, 0xFFF, u32::MAX),
        ] {
            let (row, label, cell) = (Row(row), Label(label), Cell(stored));
            assert_eq!(size.cell(row, label), cell);
            assert_eq!((size.row(cell), size.label(cell)), (row, label));
            assert_eq!(size.column(ClassId::PASS), Column::PASS);
        }
    }
}
