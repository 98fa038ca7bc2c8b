//! The loops of the lanes, in assembly.
//!
//! They need every register, and the compiler's own schedule spills some: that took a quarter
//! longer. As assembly they are also as fast in a debug build.
//!
//! | Register | Holds |
//! |---|---|
//! | `r8` to `r15` | each lane's last cell, or pair |
//! | `xmm0` to `xmm7` | each lane's last eight labels, or pairs, if they are gathered |
//! | `rdi`, `rbx`, `rbp` | the places in the lanes 0, 3 and 6 |
//! | `rdx` | the length of a lane |
//! | `rsi` | the table's address; in `label`, a quarter of it, to which the aligned step adds the class |
//! | `ecx` | the operand of `bextr`, or the mask, that takes the row out of a move |
//! | `rax` | the address of a class's cell in the first row; in `label`, a quarter of it |

use core::arch::asm;
use core::ops::Range;

use super::super::lanes::{Cells, Detour, LANE_UNIT, LANES};
use super::super::operations::Vector;
use super::super::pairs::Pairs;
use super::super::portable::Portable;
use super::Avx2;
use super::features::Design;
use super::pairs::{to_columns, to_labels};
use crate::format::{CELLS_ALIGNMENT, Cell, Pair};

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
    fn of(table: &Cells, below: u32) -> RowField {
        assert!(table.len() > 256);
        let lowest = Cell::LABEL_BITS - below;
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

/// Expands `$code!(cell, labels, address, ..)` for each lane.
macro_rules! each_lane {
    ($code:ident $(, $more:tt)*) => {
        concat!(
            $code!("r8", "xmm0", "rdi" $(, $more)*),
            $code!("r9", "xmm1", "rdi + rdx" $(, $more)*),
            $code!("r10", "xmm2", "rdi + 2 * rdx" $(, $more)*),
            $code!("r11", "xmm3", "rbx" $(, $more)*),
            $code!("r12", "xmm4", "rdi + 4 * rdx" $(, $more)*),
            $code!("r13", "xmm5", "rbx + 2 * rdx" $(, $more)*),
            $code!("r14", "xmm6", "rbp" $(, $more)*),
            $code!("r15", "xmm7", "rbx + 4 * rdx" $(, $more)*),
        )
    };
}

/// Eight rounds of `$code` over the lanes. Each is given its number, and where to read the move
/// that it gathers: from the `register`, or again from the `table`. Odd rounds take the register.
///
/// Only one value a cycle can go from a general register to a vector, and the table costs the step
/// a third load. On a Zen 5, taking turns between the two made a whole scan 4% faster than either. On
/// a Zen 3 that holds only for pairs: single steps took 4% to 8% less time with the register alone.
macro_rules! eight_rounds {
    ($code:ident, $even:ident) => {
        concat!(
            each_lane!($code, 0, $even),
            each_lane!($code, 1, register),
            each_lane!($code, 2, $even),
            each_lane!($code, 3, register),
            each_lane!($code, 4, $even),
            each_lane!($code, 5, register),
            each_lane!($code, 6, $even),
            each_lane!($code, 7, register),
        )
    };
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

/// Stores the eight labels that were gathered.
macro_rules! store {
    ($cell:tt, $labels:tt, $address:tt) => {
        concat!("vmovq qword ptr [", $address, "], ", $labels, "\n")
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

/// `pair = state of the pair + column at the address`, which is an index of the table.
#[rustfmt::skip]
macro_rules! index_of_next_pair {
    ($pair:tt, $address:tt, $index:tt) => {
        concat!(
            "and ", $pair, "d, ecx\n",
            "add ", $pair, "w, word ptr [", $address, " + 2 * ", $index, "]\n",
        )
    };
}

/// Loads the next pair, and puts it into a vector.
#[rustfmt::skip]
macro_rules! step_by_pair {
    ($pair:tt, $pairs:tt, $address:tt, $index:tt, $from:tt) => {
        concat!(
            index_of_next_pair!($pair, $address, $index),
            step_by_pair!($from: $pair, $pairs, $index),
        )
    };
    (register: $pair:tt, $pairs:tt, $index:tt) => {
        concat!(
            "movzx ", $pair, "d, word ptr [rsi + 2 * ", $pair, "]\n",
            "vpinsrw ", $pairs, ", ", $pairs, ", ", $pair, "d, ", $index, "\n",
        )
    };
    (table: $pair:tt, $pairs:tt, $index:tt) => {
        concat!(
            "vpinsrw ", $pairs, ", ", $pairs, ", word ptr [rsi + 2 * ", $pair, "], ", $index, "\n",
            "movzx ", $pair, "d, word ptr [rsi + 2 * ", $pair, "]\n",
        )
    };
}

/// Such steps for Intel's processors, which store each pair at once. That made a scan of JSON 3% faster
/// on an Emerald Rapids, and gained nothing on a Skylake. Two steps of a lane in a row gained 1% more, as
/// two stores to one cache line can go together.
#[rustfmt::skip]
macro_rules! step_by_pairs_and_store {
    ($pair:tt, $pairs:tt, $address:tt, $($index:tt),*) => {
        concat!($(
            index_of_next_pair!($pair, $address, $index),
            "movzx ", $pair, "d, word ptr [rsi + 2 * ", $pair, "]\n",
            "mov word ptr [", $address, " + 2 * ", $index, "], ", $pair, "w\n",
        )*)
    };
}

/// Stores the eight pairs that were gathered.
macro_rules! store_pairs {
    ($pair:tt, $pairs:tt, $address:tt) => {
        concat!("vmovdqu xmmword ptr [", $address, "], ", $pairs, "\n")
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

/// The same, with the detour that lies on the stack.
#[rustfmt::skip]
macro_rules! step_and_steer {
    ($cell:tt, $labels:tt, $address:tt) => {
        concat!(
            step!($cell, $labels, $address),
            "cmp ", $cell, "b, [rsp + 8]\n",
            "cmove ", $cell, "d, [rsp + 12]\n",
        )
    };
}

/// Runs the lines and moves `$advance` bytes on, until the lane 0 has come from `$first` to the
/// address `$frame[0]`. The two words of `$frame` lie on the stack meanwhile.
macro_rules! lane_loop {
    ($table:expr, $field:expr, $first:expr, $stride:ident, $frame:ident, $cells:ident, $advance:expr; $($lines:expr),*) => {
        asm!(
            // The compiler does not lend these two, so they are saved here.
            "push rbx",
            "push rbp",
            "push qword ptr [rax + 8]",
            "push qword ptr [rax]",
            "lea rbx, [rdi + 2 * rdx]",
            "add rbx, rdx",
            "lea rbp, [rbx + 2 * rdx]",
            "add rbp, rdx",
            // On a Zen 3, the steps took up to half as long again at some other places in a cache line.
            ".p2align 6",
            "2:",
            $($lines,)*
            "add rdi, {advance}",
            "add rbx, {advance}",
            "add rbp, {advance}",
            "cmp rdi, [rsp]",
            "jb 2b",
            "add rsp, 16",
            "pop rbp",
            "pop rbx",
            advance = const $advance,
            inout("rax") $frame.as_ptr() => _,
            inout("rdi") $first => _,
            in("rdx") $stride,
            inout("rsi") $table => _,
            in("ecx") $field,
            inout("r8") $cells[0].0, inout("r9") $cells[1].0,
            inout("r10") $cells[2].0, inout("r11") $cells[3].0,
            inout("r12") $cells[4].0, inout("r13") $cells[5].0,
            inout("r14") $cells[6].0, inout("r15") $cells[7].0,
            out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _,
            out("xmm4") _, out("xmm5") _, out("xmm6") _, out("xmm7") _,
        )
    };
}

/// Each loop runs on any processor with `Avx2`. `design` only chooses the fastest.
#[inline(never)]
pub(super) fn label(
    _: Avx2,
    design: Design,
    table: &Cells,
    classes: &mut [u8],
    cells: &mut [Cell; LANES],
) {
    // Generated code aligns its table, and so does any usual allocator.
    let address = table.as_ptr().expose_provenance();
    if !address.is_multiple_of(4) {
        return Portable.label(table, classes, cells);
    }
    let (first, stride) = (classes.as_mut_ptr(), classes.len() / LANES);
    assert!(stride > 0 && stride % LANE_UNIT == 0);
    // The label's two highest bits are zeros. With them below it, the row is an offset in bytes.
    let field = RowField::of(table, 2);
    let frame = [(first.addr() + stride) as u64, 0];
    // SAFETY: `Avx2` proves the instructions. Each round reads and writes eight bytes of each lane,
    // whose length is a multiple of eight. A row is at least 257 cells from the end of the table, so
    // the cell of any class is inside it, even if a forged label moves it three bytes on. The aligned step
    // reads the same cell, as its guard shows that the byte which it overwrites in the address was 0.
    unsafe {
        match design {
            Design::Intel if address.is_multiple_of(CELLS_ALIGNMENT) => {
                lane_loop!(address / 4, field.for_pext(), first, stride, frame, cells, LANE_UNIT;
                    eight_rounds!(step_aligned_and_store, register)
                );
            }
            Design::Intel => {
                lane_loop!(address / 4, field.for_pext(), first, stride, frame, cells, LANE_UNIT;
                    eight_rounds!(step_and_store, register)
                );
            }
            Design::EarlyZen => {
                lane_loop!(address / 4, field.for_bextr(), first, stride, frame, cells, LANE_UNIT;
                    eight_rounds!(step_and_gather, register),
                    each_lane!(store)
                );
            }
            Design::Other => {
                lane_loop!(address / 4, field.for_bextr(), first, stride, frame, cells, LANE_UNIT;
                    eight_rounds!(step_and_gather, table),
                    each_lane!(store)
                );
            }
        }
    }
}

#[inline(always)]
pub(super) fn label_by_pairs(
    avx2: Avx2,
    design: Design,
    pairs: Pairs,
    classes: &mut [u8],
    moves: &mut [Pair; LANES],
) {
    let stride = classes.len() / LANES;
    assert!(stride > 0 && classes.len().is_multiple_of(LANES * Pairs::LANE_UNIT));
    let mut cells = moves.map(|pair| Cell(pair.0.into()));
    avx2.run(
        #[inline(always)]
        || {
            to_columns(avx2, design, pairs, classes.as_chunks_mut().0);
            let (table, first) = (pairs.table.as_ptr(), classes.as_mut_ptr());
            let frame = [(first.addr() + stride) as u64, 0];
            let mask = Pair::STATES as u32 - 1;
            // SAFETY: `Avx2` proves the instructions. All the classes are now columns that leave room in
            // the table for any state, and the mask leaves only the state of a pair. Their sum is below
            // `Pair::LIMIT`, and so fits 16 bits. Each round reads and writes 16 bytes of each lane,
            // whose length is a multiple of that.
            unsafe {
                match design {
                    Design::Intel => {
                        lane_loop!(table, mask, first, stride, frame, cells, Pairs::LANE_UNIT;
                            each_lane!(step_by_pairs_and_store, 0, 1),
                            each_lane!(step_by_pairs_and_store, 2, 3),
                            each_lane!(step_by_pairs_and_store, 4, 5),
                            each_lane!(step_by_pairs_and_store, 6, 7)
                        );
                    }
                    Design::EarlyZen | Design::Other => {
                        lane_loop!(table, mask, first, stride, frame, cells, Pairs::LANE_UNIT;
                            eight_rounds!(step_by_pair, table),
                            each_lane!(store_pairs)
                        );
                    }
                }
            }
            to_labels(avx2, classes.as_chunks_mut().0);
        },
    );
    *moves = cells.map(|cell| Pair(cell.0 as u16));
}

#[inline(never)]
pub(super) fn rehearse(
    _: Avx2,
    table: &Cells,
    classes: &[u8],
    part: Range<usize>,
    Detour(label, instead): Detour,
    cells: &mut [Cell; LANES],
) {
    let (first, stride) = (classes.as_ptr(), classes.len() / LANES);
    assert!(part.start < part.end && part.end <= stride);
    let detour = u64::from(label.0) | u64::from(instead.0) << 32;
    let frame = [(first.addr() + part.end) as u64, detour];
    let field = RowField::of(table, 0).for_bextr();
    // SAFETY: `Avx2` proves the instructions. Each round reads one byte of each lane, within
    // `part`. `RowField` keeps every index inside the table.
    unsafe {
        let first = first.add(part.start);
        if label == Detour::NONE.0 {
            lane_loop!(table.as_ptr(), field, first, stride, frame, cells, 1; each_lane!(step));
        } else {
            lane_loop!(table.as_ptr(), field, first, stride, frame, cells, 1; each_lane!(step_and_steer));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::super::detect;
    use super::*;
    use crate::format::{ClassId, Label, Row};

    /// The other tests run only the loop that suits the machine.
    #[test]
    fn the_loop_of_each_design_takes_the_steps_of_safe_code() {
        let (Some(avx2), random) = (detect(), &mut Rng::with_seed(1)) else {
            return;
        };
        for rows in [1, 64, 512, 1 << 16, Cell::LIMIT, 2 * Cell::LIMIT] {
            let last = rows.min(Cell::LIMIT) as u32 - 1;
            let mut cell = || Cell::new(Row(random.u32(..=last)), Label(random.u16(..256)));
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
                let length = LANES * LANE_UNIT * random.usize(1..5);
                let classes: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
                let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
                label(avx2, design, table, &mut found.0, &mut found.1);
                Portable.label(table, &mut expected.0, &mut expected.1);
                assert_eq!(found, expected, "{rows} rows, {design:?}, from {first}");
            }
        }
    }

    #[test]
    fn the_loop_of_each_design_takes_the_pairs_of_safe_code() {
        let (Some(avx2), random) = (detect(), &mut Rng::with_seed(1)) else {
            return;
        };
        for size in [Pair::STATES + 1, 900, Pair::LIMIT] {
            let table: Vec<_> = (0..size).map(|_| random.u16(..).to_le_bytes()).collect();
            let pairs = Pairs::new(&table, ClassId(11)).unwrap();
            let starts = core::array::from_fn(|_| Pair(random.u16(..)));
            for design in [Design::Intel, Design::EarlyZen, Design::Other] {
                let length = LANES * Pairs::LANE_UNIT * random.usize(1..5);
                // The last of these classes is a forged one.
                let classes: Vec<_> = (0..length).map(|_| random.u8(..=11)).collect();
                let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
                label_by_pairs(avx2, design, pairs, &mut found.0, &mut found.1);
                Portable.label_by_pairs(pairs, &mut expected.0, &mut expected.1);
                assert_eq!(found, expected, "{size} pairs, {design:?}");
            }
        }
    }
}
