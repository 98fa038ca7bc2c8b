//! The lanes' loops through slim cells.
//!
//! A class is loaded over the label in its lane's register, which then is the offset of the next cell. So a step
//! has three instructions, to five through wide cells.

use core::ops::Range;

use super::super::super::cells::SlimCells;
use super::super::super::lanes::{Detour, LANE_UNIT, LANES};
use super::{Avx2, Design, Part, Whole};
use crate::format::Cell;

/// A step that writes no label, on the class `$offset` bytes on.
#[rustfmt::skip]
macro_rules! step {
    ($cell:tt, $labels:tt, $address:tt $(, $offset:tt)?) => {
        concat!(
            "mov ", $cell, "b, byte ptr [", $address, $(" + ", $offset,)? "]\n",
            "movzx ", $cell, "d, word ptr [rsi + ", $cell, "]\n",
        )
    };
}

/// A step whose label goes into a vector.
#[rustfmt::skip]
macro_rules! step_and_gather {
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, register) => {
        concat!(
            step!($cell, $labels, $address, $offset),
            "vpinsrb ", $labels, ", ", $labels, ", ", $cell, "d, ", $offset, "\n",
        )
    };
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, table) => {
        concat!(
            "mov ", $cell, "b, byte ptr [", $address, " + ", $offset, "]\n",
            "vpinsrb ", $labels, ", ", $labels, ", byte ptr [rsi + ", $cell, "], ", $offset, "\n",
            "movzx ", $cell, "d, word ptr [rsi + ", $cell, "]\n",
        )
    };
}

/// A step for Intel's processors, which stores its label at once, as that through wide cells does.
#[rustfmt::skip]
macro_rules! step_and_store {
    ($cell:tt, $labels:tt, $address:tt, $offset:tt, $from:tt) => {
        concat!(
            step!($cell, $labels, $address, $offset),
            "mov [", $address, " + ", $offset, "], ", $cell, "b\n",
        )
    };
}

/// These steps take no move apart, and so do not read `ecx`.
const NO_FIELD: u32 = 0;

/// What the lanes' registers start with. All 64 bits of each are part of an address, and only 16 may be set.
#[inline(always)]
fn registers(cells: &[Cell; LANES]) -> [u64; LANES] {
    cells.map(|cell| u64::from(cell.0 as u16))
}

#[inline(always)]
pub(super) fn label(
    _: Avx2,
    design: Design,
    table: &SlimCells,
    classes: &mut [u8],
    cells: &mut [Cell; LANES],
) {
    let Whole {
        first,
        stride,
        frame,
    } = Whole::of(classes);
    let (table, mut words) = (table.as_ptr(), registers(cells));
    // SAFETY: `Avx2` proves the instructions. Each round reads and writes eight bytes of each lane, whose length
    // is a multiple of eight. A register never has more than 16 bits, and the table has two bytes at any such offset.
    unsafe {
        match design {
            Design::Intel => {
                lane_loop!(table, NO_FIELD, first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_store, register)
                );
            }
            Design::EarlyZen => {
                lane_loop!(table, NO_FIELD, first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_gather, register),
                    each_lane!(store)
                );
            }
            Design::Other => {
                lane_loop!(table, NO_FIELD, first, stride, frame, words, LANE_UNIT;
                    eight_rounds!(step_and_gather, table),
                    each_lane!(store)
                );
            }
        }
    }
    *cells = words.map(|word| Cell(word as u32));
}

#[inline(always)]
pub(super) fn rehearse(
    table: &SlimCells,
    classes: &[u8],
    part: Range<usize>,
    Detour(label, instead): Detour,
    cells: &mut [Cell; LANES],
) {
    let detour = Detour(label, Cell(u32::from(instead.0 as u16)));
    let Part {
        first,
        stride,
        frame,
    } = Part::of(classes, part, detour);
    let (table, mut words) = (table.as_ptr(), registers(cells));
    // SAFETY: each round reads one byte of each lane, within `part`. A register never has more than 16 bits, even
    // after the detour, and the table has two bytes at any such offset.
    unsafe {
        if label == Detour::NONE.0 {
            lane_loop!(table, NO_FIELD, first, stride, frame, words, 1; each_lane!(step));
        } else {
            lane_loop!(table, NO_FIELD, first, stride, frame, words, 1; each_lane!(step_and_steer, step));
        }
    }
    *cells = words.map(|word| Cell(word as u32));
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::format::SLIM_BYTES;
    use crate::vector::{Cells, Portable, Vector, detect};

    /// The other tests run only the loop that suits the machine. The first cells are as a forger might make them.
    #[test]
    fn the_loop_of_each_design_takes_the_steps_of_safe_code() {
        let (Some(avx2), random) = (detect(), &mut Rng::with_seed(1)) else {
            return;
        };
        let stored: Vec<_> = (0..SLIM_BYTES).map(|_| random.u8(..)).collect();
        let table = stored.first_chunk().unwrap();
        for design in [Design::Intel, Design::EarlyZen, Design::Other] {
            let starts = core::array::from_fn(|_| Cell(random.u32(..)));
            let length = LANES * LANE_UNIT * random.usize(1..5);
            let classes: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
            let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
            label(avx2, design, table, &mut found.0, &mut found.1);
            Portable.label(Cells::Slim(table), &mut expected.0, &mut expected.1);
            assert_eq!(found, expected, "{design:?}");
        }
    }
}
