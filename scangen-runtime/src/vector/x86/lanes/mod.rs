//! The loops of the lanes, in assembly.
//!
//! They need every register, and the compiler's own schedule spills some: that took a quarter
//! longer. As assembly they are also as fast in a debug build.
//!
//! | Register | Holds |
//! |---|---|
//! | `r8` to `r15` | each lane's last cell, or pair |
//! | `xmm0` to `xmm7` | the last eight labels, or pairs, of one lane each or of two, if they are gathered |
//! | `rdi`, `rbx`, `rbp` | the places in the lanes 0, 3 and 6 |
//! | `rdx` | the length of a lane |
//! | `rsi` | the table's address |

use core::ops::Range;

use super::super::cells::Cells;
use super::super::lanes::{Detour, LANE_UNIT, LANES};
use super::Avx2;
use super::features::Design;
use crate::format::Cell;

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

/// Expands `$code!([cell, address], [cell, address], labels, ..)` for each two lanes, which share a vector.
macro_rules! each_two_lanes {
    ($code:ident $(, $more:tt)*) => {
        concat!(
            $code!(["r8", "rdi"], ["r9", "rdi + rdx"], "xmm0" $(, $more)*),
            $code!(["r10", "rdi + 2 * rdx"], ["r11", "rbx"], "xmm1" $(, $more)*),
            $code!(["r12", "rdi + 4 * rdx"], ["r13", "rbx + 2 * rdx"], "xmm2" $(, $more)*),
            $code!(["r14", "rbp"], ["r15", "rbx + 4 * rdx"], "xmm3" $(, $more)*),
        )
    };
}

/// Eight rounds of `$code` over the lanes. Each is given its number, and where to read the move
/// that it gathers: from the `register`, or again from the `table`. Odd rounds take the register.
///
/// Only one value a cycle can go from a general register to a vector, and the table costs the step
/// a third load. On a Zen 5, taking turns between the two made a whole scan 4% faster than either. On
/// a Zen 3 that holds only for pairs: steps through wide cells took 4% to 8% less time with the register alone.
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

/// Stores the eight labels that were gathered.
macro_rules! store {
    ($cell:tt, $labels:tt, $address:tt) => {
        concat!("vmovq qword ptr [", $address, "], ", $labels, "\n")
    };
}

/// A `$step` that writes no label, with the detour that lies on the stack.
#[rustfmt::skip]
macro_rules! step_and_steer {
    ($cell:tt, $labels:tt, $address:tt, $step:ident) => {
        concat!(
            $step!($cell, $labels, $address),
            "cmp ", $cell, "b, [rsp + 8]\n",
            "cmove ", $cell, "d, [rsp + 12]\n",
        )
    };
}

/// Runs the lines and moves `$advance` bytes on, until the lane 0 has come from `$first` to the
/// address `$frame[0]`. The two words of `$frame` lie on the stack meanwhile, and `$field` in `ecx`, for lines
/// that have to take a move apart. The lines may overwrite `rax`. Any `$operands` are given to the assembly too.
macro_rules! lane_loop {
    ($table:expr, $field:expr, $first:expr, $stride:ident, $frame:ident, $cells:ident, $advance:expr; $($lines:expr),* $(; $($operands:tt)*)?) => {
        core::arch::asm!(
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
            inout("r8") $cells[0], inout("r9") $cells[1],
            inout("r10") $cells[2], inout("r11") $cells[3],
            inout("r12") $cells[4], inout("r13") $cells[5],
            inout("r14") $cells[6], inout("r15") $cells[7],
            out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _,
            out("xmm4") _, out("xmm5") _, out("xmm6") _, out("xmm7") _,
            $($($operands)*)?
        )
    };
}

// These come after the macros that they use.
mod by_pairs;
mod slim;
mod wide;

pub(super) use by_pairs::label_by_pairs;

/// Each loop runs on any processor with `Avx2`. `design` only chooses the fastest.
#[inline(never)]
pub(super) fn label(
    avx2: Avx2,
    design: Design,
    table: Cells,
    classes: &mut [u8],
    cells: &mut [Cell; LANES],
) {
    match table {
        Cells::Wide(table) => wide::label(avx2, design, table, classes, cells),
        Cells::Slim(table) => slim::label(avx2, design, table, classes, cells),
    }
}

#[inline(never)]
pub(super) fn rehearse(
    avx2: Avx2,
    table: Cells,
    classes: &[u8],
    part: Range<usize>,
    detour: Detour,
    cells: &mut [Cell; LANES],
) {
    match table {
        Cells::Wide(table) => wide::rehearse(avx2, table, classes, part, detour, cells),
        Cells::Slim(table) => slim::rehearse(table, classes, part, detour, cells),
    }
}

/// What a loop that labels `classes` is given.
struct Whole {
    first: *mut u8,
    /// A multiple of [`LANE_UNIT`], and not 0.
    stride: usize,
    frame: [u64; 2],
}

impl Whole {
    #[inline(always)]
    fn of(classes: &mut [u8]) -> Whole {
        let (first, stride) = (classes.as_mut_ptr(), classes.len() / LANES);
        assert!(stride > 0 && stride % LANE_UNIT == 0);
        let frame = [(first.addr() + stride) as u64, 0];
        Whole {
            first,
            stride,
            frame,
        }
    }
}

/// What a loop that rehearses a part of each lane is given. The part is inside the lane, and not empty.
struct Part {
    first: *const u8,
    stride: usize,
    frame: [u64; 2],
}

impl Part {
    #[inline(always)]
    fn of(classes: &[u8], part: Range<usize>, Detour(label, instead): Detour) -> Part {
        let (first, stride) = (classes.as_ptr(), classes.len() / LANES);
        assert!(part.start < part.end && part.end <= stride);
        let detour = u64::from(label.0) | u64::from(instead.0) << 32;
        Part {
            first: first.wrapping_add(part.start),
            stride,
            frame: [(first.addr() + part.end) as u64, detour],
        }
    }
}
