//! The steps of a scan in one lane, in safe code. x86-64 does them faster.
//!
//! Each step writes a token to the same slot, and only the end of a token that is kept moves on to the
//! next slot. On `ab c`, three steps write to slot 0, and the third ends `ab` and so is the one that
//! stays. That takes no branch, and costs little, as the step waits for its load anyway.

use core::hint::select_unpredictable;

use super::cells::Cells;
use super::list::InPlace;
use super::number;
use super::operations::Slot;
use crate::format::{Cell, CellSize, Column, Label, MIXED_CLASS, MOST_WIDE_CELLS, Row, SLIM_ROWS};

/// Nearly any line of source code fits: with half as many, lines measured 5% slower.
pub(crate) const SLOTS: usize = 32;
/// The tokens of a lane, which a lexer holds in place.
pub(crate) type Slots = InPlace<NearSlot, SLOTS>;
/// How many steps a sprint takes before it counts its tokens and looks for a way out. With one, lines measured
/// 2% slower, and more than two gained nothing.
pub(super) const STRIDE: usize = 2;
/// A lane ends once it has this many tokens. That leaves room for the rest of a stride, one more token at the
/// end of the input, and a stop.
pub(crate) const ENOUGH_TOKENS: usize = SLOTS - STRIDE - 1;

/// A token of a lane. It has a label where a block's [`Slot`] has an action: a subtraction for each token,
/// in place of one for each byte, made lines 3% faster.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(transparent)]
pub(crate) struct NearSlot(pub Slot);

/// Where a scan in one lane stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lane {
    /// The offset of the next byte.
    pub at: usize,
    /// The move that led there. Only its row counts.
    pub cell: Cell,
    /// Where the unfinished token starts.
    pub start: usize,
}

impl Lane {
    /// At the first byte, after the move `cell`.
    #[inline(always)]
    pub fn new(cell: Cell) -> Lane {
        Lane {
            at: 0,
            cell,
            start: 0,
        }
    }

    /// Passes a byte by the move `cell`, and writes the token that this may end.
    #[inline(always)]
    pub fn step(&mut self, size: CellSize, cell: Cell, slots: &mut Slots) {
        let (label, mut slot) = (size.label(cell), [[0; 2]; 4]);
        let [start, _mode, kind, end] = &mut slot;
        number::put(start, self.start as u16);
        number::put(kind, label.0);
        number::put(end, self.at as u16);
        slots.push_if(label.is_kept(), NearSlot(slot));
        self.start = select_unpredictable(label.0 == Label::NONE.0, self.start, self.at);
        (self.at, self.cell) = (self.at + 1, cell);
    }
}

/// A table of cells, with what a scan in one lane needs to index it fast.
#[derive(Clone, Copy)]
pub(crate) struct Steps<'t> {
    cells: Cells<'t>,
    /// A wide row is found fastest by its *offset* in bytes. All that are valid are below this.
    offsets: usize,
    /// A move below this one leads to a row with a way out.
    first_plain: Cell,
    /// A move below this one leads to a valid row. It is 0 if some label is above 255.
    limit: Cell,
}

impl<'t> Steps<'t> {
    /// This shift makes a wide cell its row's offset in bytes, if the label's two highest bits are 0.
    pub(super) const SHIFT: u32 = CellSize::Wide.label_bits() - 2;

    /// For `cells`, whose labels are below `labels`. The rows before `first_plain` have a way out.
    pub const fn new(cells: Cells<'t>, labels: usize, first_plain: Row) -> Self {
        // The rows before `roomy` have room for every column.
        let (roomy, offsets) = match cells {
            Cells::Wide(table) => {
                let roomy = table.len().saturating_sub(256);
                (
                    roomy,
                    if labels <= 1 << Steps::SHIFT {
                        4 * roomy
                    } else {
                        0
                    },
                )
            }
            Cells::Slim(_) => (SLIM_ROWS, 0),
        };
        let can_sprint =
            labels <= 256 && roomy < MOST_WIDE_CELLS && first_plain.0 as usize <= roomy;
        let size = cells.size();
        Steps {
            cells,
            offsets,
            first_plain: size.entering(Row(if can_sprint { first_plain.0 } else { 0 })),
            limit: size.entering(Row(if can_sprint { roomy as u32 } else { 0 })),
        }
    }

    #[inline(always)]
    pub fn cells(self) -> Cells<'t> {
        self.cells
    }

    /// Each offset below this is followed by 256 cells. 0 if a shift does not give the offsets.
    #[inline(always)]
    #[allow(dead_code, reason = "only x86-64 gains by it")]
    pub(super) fn offsets(self) -> usize {
        self.offsets
    }

    /// The moves after which a sprint takes another stride. Any move below the end leads to a row with
    /// room for every column, and the start is not above the end.
    #[inline(always)]
    pub(super) fn plain_moves(self) -> core::ops::Range<u32> {
        self.first_plain.0..self.limit.0
    }
}

/// See [`Cells::step`].
#[inline(always)]
#[allow(dead_code, reason = "x86-64 has its own")]
pub(crate) fn step_alone(table: Steps, last: Cell, column: Column) -> Cell {
    table.cells.step(last, column)
}

/// Steps `lane` through `bytes` for as long as nothing else is to be done. It stops at the end, before a byte
/// of `MIXED_CLASS`, and after a move that is beyond the plain ones. It also stops after a [`STRIDE`] that
/// leaves it in a row with a way out, or with `MOST` tokens or more.
#[inline(always)]
#[allow(dead_code, reason = "x86-64 has its own")]
pub(crate) fn sprint<const MOST: usize>(
    table: Steps,
    classes: &[u8; 256],
    bytes: &[u8],
    lane: &mut Lane,
    slots: &mut Slots,
) {
    let plain = table.plain_moves();
    while slots.len() < MOST && lane.cell.0 < plain.end {
        for _ in 0..STRIDE {
            match bytes.get(lane.at).map(|&byte| classes[byte as usize]) {
                None | Some(MIXED_CLASS) => return,
                Some(class) => {
                    let cell = table.cells.step(lane.cell, Column(class));
                    lane.step(table.cells.size(), cell, slots);
                }
            }
            if lane.cell.0 >= plain.end {
                return;
            }
        }
        if lane.cell.0 < plain.start {
            return;
        }
    }
}
