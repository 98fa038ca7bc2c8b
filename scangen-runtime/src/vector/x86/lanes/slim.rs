//! The lanes' loops through slim cells.
//!
//! A class is loaded over the label in its lane's register, which then is the offset of the next cell. So a step
//! has three instructions, to five through wide cells.
//!
//! | Register | Holds, where two lanes share a vector |
//! |---|---|
//! | `ax` | their two labels |
//! | `xmm8` | [`APART`] |

use core::arch::x86_64::__m128i;
use core::mem::transmute;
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

/// A step in each of two lanes, whose labels go into their vector together.
///
/// Only one value a cycle can go to a vector, and on a Zen 3 that limits the steps. With two labels in a value,
/// they took a tenth less time.
#[rustfmt::skip]
macro_rules! step_two_and_gather {
    ([$low:tt, $low_address:tt], [$high:tt, $high_address:tt], $labels:tt, $offset:tt) => {
        concat!(
            step!($low, $labels, $low_address, $offset),
            step!($high, $labels, $high_address, $offset),
            // This puts the one label into the second byte of `eax`, and the other then takes the first.
            "rorx eax, ", $high, "d, 24\n",
            "mov al, ", $low, "b\n",
            "vpinsrw ", $labels, ", ", $labels, ", eax, ", $offset, "\n",
        )
    };
}

/// Stores the eight labels of each of two lanes. They alternate in their vector.
#[rustfmt::skip]
macro_rules! store_two {
    ([$low:tt, $low_address:tt], [$high:tt, $high_address:tt], $labels:tt) => {
        concat!(
            "vpshufb ", $labels, ", ", $labels, ", xmm8\n",
            "vmovq qword ptr [", $low_address, "], ", $labels, "\n",
            "vmovhps qword ptr [", $high_address, "], ", $labels, "\n",
        )
    };
}

/// The shuffle that puts a vector's even bytes before its odd ones.
// SAFETY: any 16 bytes are a vector.
const APART: __m128i =
    unsafe { transmute([0_u8, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15]) };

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
                    each_two_lanes!(step_two_and_gather, 0),
                    each_two_lanes!(step_two_and_gather, 1),
                    each_two_lanes!(step_two_and_gather, 2),
                    each_two_lanes!(step_two_and_gather, 3),
                    each_two_lanes!(step_two_and_gather, 4),
                    each_two_lanes!(step_two_and_gather, 5),
                    each_two_lanes!(step_two_and_gather, 6),
                    each_two_lanes!(step_two_and_gather, 7),
                    each_two_lanes!(store_two);
                    in("xmm8") APART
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
            // With two turns or more, the loop must also keep its registers from one to the next.
            for turns in 1..=5 {
                let length = LANES * LANE_UNIT * turns;
                let classes: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
                let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
                label(avx2, design, table, &mut found.0, &mut found.1);
                Portable.label(Cells::Slim(table), &mut expected.0, &mut expected.1);
                assert_eq!(found, expected, "{design:?}");
            }
        }
    }
}
