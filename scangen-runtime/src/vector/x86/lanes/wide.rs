//! The lanes' loops through wide cells.
//!
//! | Register | Holds |
//! |---|---|
//! | `rsi` | in `label`, a quarter of the table's address, to which the aligned step adds the class |
//! | `ecx` | the operand of `bextr`, or the mask, that takes the row out of a move |
//! | `rax` | the address of a class's cell in the first row; in `label`, a quarter of it |

use core::ops::Range;

use super::super::super::cells::{Cells, WideCells};
use super::super::super::lanes::{self, Detour, LANE_UNIT, LANES};
use super::{Avx2, Design, Part, Whole};
use crate::format::{CELLS_ALIGNMENT, Cell, CellSize};

/// The bits of a cell that a step takes for its row.
#[derive(Clone, Copy)]
struct RowField {
    lowest: u32,
    count: u32,
}

impl RowField {
    /// With `below` bits of the label. It has so few bits that the row plus any byte is inside `table`,
    /// whatever the cell holds.
    #[inline(always)]
    fn of(table: &WideCells, below: u32) -> RowField {
        assert!(table.len() > 256);
        let lowest = CellSize::Wide.label_bits() - below;
        let count = ((table.len() - 256).ilog2() + below).min(u32::BITS - lowest);
        RowField { lowest, count }
    }

    #[inline(always)]
    fn for_bextr(self) -> u32 {
        self.lowest | self.count << 8
    }

    #[inline(always)]
    fn for_pext(self) -> u32 {
        ((1 << self.count) - 1) << self.lowest
    }
}

/// `cell = table[row of the cell + class at the address]`, and its label goes into a vector. On a
/// Zen, that is faster than a store for each label.
///
/// The cell is at `4 * (table / 4 + class) + row in bytes`. The part in brackets is known early, so
/// only `bextr` stands between one load and the next.
#[rustfmt::skip]
macro_rules! step_and_gather {
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, $from:tt) => {
        concat!(
            "movzx eax, byte ptr [", $address, " + ", $offset, "]\n",
            "add rax, rsi\n",
            "bextr ", $cell, "d, ", $cell, "d, ecx\n",
            step_and_gather!($from: $cell, $labels, $offset),
        )
    };
    (register: $cell:tt, $labels:tt, $offset:tt) => {
        concat!(
            "mov ", $cell, "d, [", $cell, " + 4 * rax]\n",
            "vpinsrb ", $labels, ", ", $labels, ", ", $cell, "d, ", $offset, "\n",
        )
    };
    (table: $cell:tt, $labels:tt, $offset:tt) => {
        concat!(
            "vpinsrb ", $labels, ", ", $labels, ", byte ptr [", $cell, " + 4 * rax], ", $offset, "\n",
            "mov ", $cell, "d, [", $cell, " + 4 * rax]\n",
        )
    };
}

/// The same step for Intel's processors, which stores its label at once. They make two operations each
/// of `bextr` and `vpinsrb`, and one of `pext`: on a Skylake, 0.61 ns a byte in place of 0.77.
#[rustfmt::skip]
macro_rules! step_and_store {
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, $from:tt) => {
        concat!(
            "movzx eax, byte ptr [", $address, " + ", $offset, "]\n",
            "add rax, rsi\n",
            "pext ", $cell, "d, ", $cell, "d, ecx\n",
            "mov ", $cell, "d, [", $cell, " + 4 * rax]\n",
            "mov [", $address, " + ", $offset, "], ", $cell, "b\n",
        )
    };
}

/// The same if the table has the [`CELLS_ALIGNMENT`]. The low byte of `rsi` is then free to take the class. On
/// an Emerald Rapids, the lanes took a tenth less time so.
#[rustfmt::skip]
macro_rules! step_aligned_and_store {
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, $from:tt) => {
        concat!(
            "mov sil, byte ptr [", $address, " + ", $offset, "]\n",
            "pext ", $cell, "d, ", $cell, "d, ecx\n",
            "mov ", $cell, "d, [", $cell, " + 4 * rsi]\n",
            "mov [", $address, " + ", $offset, "], ", $cell, "b\n",
        )
    };
}

/// A step that writes no label.
#[rustfmt::skip]
macro_rules! step {
    ($cell:tt, $labels:tt, $address:tt) => {
        concat!(
            "movzx eax, byte ptr [", $address, "]\n",
            "lea rax, [rsi + 4 * rax]\n",
            "bextr ", $cell, "d, ", $cell, "d, ecx\n",
            "mov ", $cell, "d, [rax + 4 * ", $cell, "]\n",
        )
    };
}

#[inline(always)]
pub(super) fn label(
    _: Avx2,
    design: Design,
    table: &WideCells,
    classes: &mut [u8],
    cells: &mut [Cell; LANES],
) {
    // Generated code aligns its table, and so does any usual allocator.
    let address = table.as_ptr().expose_provenance();
    if !address.is_multiple_of(4) {
        return lanes::label(Cells::Wide(table), classes, cells);
    }
    let Whole {
        first,
        stride,
        frame,
    } = Whole::of(classes);
    // The label's two highest bits are zeros. With them below it, the row is an offset in bytes.
    let field = RowField::of(table, 2);
    let mut words = cells.map(|cell| cell.0);
    // SAFETY: `Avx2` proves the instructions. Each round reads and writes eight bytes of each lane,
    // whose length is a multiple of eight. A row is at least 257 cells from the end of the table, so
    // the cell of any class is inside it, even if a forged label moves it three bytes on. The aligned step
    // reads the same cell, as its guard shows that the byte which it overwrites in the address was 0.
    unsafe {
        match design {
            Design::Intel if address.is_multiple_of(CELLS_ALIGNMENT) => {
                lane_loop!(address / 4, field.for_pext(), first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_aligned_and_store, register)
                );
            }
            Design::Intel => {
                lane_loop!(address / 4, field.for_pext(), first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_store, register)
                );
            }
            Design::EarlyZen => {
                lane_loop!(address / 4, field.for_bextr(), first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_gather, register),
                    each_lane!(store)
                );
            }
            Design::Other => {
                lane_loop!(address / 4, field.for_bextr(), first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_gather, table),
                    each_lane!(store)
                );
            }
        }
    }
    *cells = words.map(Cell);
}

#[inline(always)]
pub(super) fn rehearse(
    _: Avx2,
    table: &WideCells,
    classes: &[u8],
    part: Range<usize>,
    detour: Detour,
    cells: &mut [Cell; LANES],
) {
    let Part {
        first,
        stride,
        frame,
    } = Part::of(classes, part, detour);
    let mut words = cells.map(|cell| cell.0);
    let field = RowField::of(table, 0).for_bextr();
    // SAFETY: `Avx2` proves the instructions. Each round reads one byte of each lane, within
    // `part`. `RowField` keeps every index inside the table.
    unsafe {
        if detour.0 == Detour::NONE.0 {
            lane_loop!(table.as_ptr(), field, first, stride, frame, words, 1; each_lane!(step));
        } else {
            lane_loop!(table.as_ptr(), field, first, stride, frame, words, 1; each_lane!(step_and_steer, step));
        }
    }
    *cells = words.map(Cell);
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::format::{Label, MOST_WIDE_CELLS, Row};
    use crate::vector::detect;

    /// The other tests run only the loop that suits the machine.
    #[test]
    fn the_loop_of_each_design_takes_the_steps_of_safe_code() {
        let (Some(avx2), random) = (detect(), &mut Rng::with_seed(1)) else {
            return;
        };
        for rows in [1, 64, 512, 1 << 16, MOST_WIDE_CELLS, 2 * MOST_WIDE_CELLS] {
            let last = rows.min(MOST_WIDE_CELLS) as u32 - 1;
            let mut cell =
                || CellSize::Wide.cell(Row(random.u32(..=last)), Label(random.u16(..256)));
            let stored: Vec<_> = (0..rows + 512).map(|_| cell().0.to_le_bytes()).collect();
            let starts = core::array::from_fn(|_| cell());
            let aligned = stored.as_ptr().addr().wrapping_neg() % CELLS_ALIGNMENT / 4;
            for (design, first) in [
                (Design::Intel, aligned),
                (Design::Intel, aligned + 1),
                (Design::EarlyZen, 0),
                (Design::Other, 0),
            ] {
                let table = &stored[first..][..rows + 256];
                // With two turns or more, the loop must also keep its registers from one to the next.
                for turns in 1..=5 {
                    let length = LANES * LANE_UNIT * turns;
                    let classes: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
                    let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
                    label(avx2, design, table, &mut found.0, &mut found.1);
                    lanes::label(Cells::Wide(table), &mut expected.0, &mut expected.1);
                    assert_eq!(found, expected, "{rows} rows, {design:?}, from {first}");
                }
            }
        }
    }
}
