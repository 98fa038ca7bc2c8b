//! The steps of a scan in one lane. It needs no more than any x86-64 has.

use core::arch::asm;

use super::super::alone::{self, Lane, SLOTS, STRIDE, Slots, Steps};
use super::super::cells::Cells;
use crate::format::{Cell, Column, Label, MIXED_CLASS};
use crate::hint::cold;

/// [`Cells::step`], for a scan in one lane. That waits for nothing but its chain of loads, so a link is only
/// a shift or a mask, and a load with no scale: five cycles in place of seven.
#[inline(always)]
pub(crate) fn step_alone(table: Steps, last: Cell, column: Column) -> Cell {
    match table.cells() {
        Cells::Wide(cells) => {
            let offset = (last.0 >> Steps::SHIFT) as usize;
            if offset >= table.offsets() {
                cold();
                return table.cells().step(last, column);
            }
            // SAFETY: `Steps` promises that such an offset leaves room for any column.
            Cell(unsafe { read_at::<u32>(cells.as_ptr().cast(), 4 * column.0 as usize, offset) })
        }
        Cells::Slim(cells) => {
            let offset = last.0 as usize & 0xFF00;
            // SAFETY: the sum has 16 bits, and the table has two bytes at any such offset.
            Cell(unsafe { read_at::<u16>(cells.as_ptr(), column.0 as usize, offset) } as u32)
        }
    }
}

/// Reads at `base + early + late`, added in that order.
///
/// # Safety
///
/// A `T` is there, in the allocation of `base`.
#[inline(always)]
#[allow(clippy::pointers_in_nomem_asm_block, reason = "nothing is read")]
unsafe fn read_at<T>(base: *const u8, early: usize, late: usize) -> T {
    // SAFETY: the caller vouches for the place. The assembly is a comment, which keeps the optimizer from
    // adding the two in the other order.
    unsafe {
        let mut address = base.add(early);
        #[cfg(not(miri))]
        asm!("/* {0} */", inout(reg) address, options(pure, nomem, nostack, preserves_flags));
        address.add(late).cast::<T>().read_unaligned()
    }
}

/// The loop of [`sprint`], on the first group of lines. They start with the byte in `eax`, and leave the row in
/// `{row}` and the label in the register `$label`. The second group follows each step, and may end the loop too.
macro_rules! sprint_loop {
    ($table:ident, $classes:ident, $bytes:ident, $lane:ident, $slots:ident, $first:expr;
        [$($step:literal),*], $label:literal, [$($check:literal),*]; $($operands:tt)*) => {
        asm!(
            ".p2align 4",
            "2:",
            ".rept {stride}",
            "movzx eax, byte ptr [{bytes} + {at}]",
            $($step,)*
            // The token, as in `Lane::step`. The start has 16 bits, so it also clears the mode and the label's high byte.
            "mov [{slots} + 8 * {count}], {start}",
            concat!("mov [{slots} + 8 * {count} + 4], ", $label),
            "mov [{slots} + 8 * {count} + 6], {at:x}",
            // One comparison tells whether a token has ended, and whether it is kept.
            concat!("cmp {skip:l}, ", $label),
            "cmovbe {start}, {at}",
            "adc {count}, 0",
            "inc {at}",
            $($check,)*
            "cmp {at}, {length}",
            "jae 3f",
            ".endr",
            // A search may as well start a step late.
            "cmp {row:e}, {first:e}",
            "jb 3f",
            "cmp {count}, {most}",
            "jb 2b",
            "3:",
            $($operands)*
            mixed = const MIXED_CLASS,
            stride = const STRIDE,
            bytes = in(reg) $bytes.as_ptr(),
            skip = in(reg) Label::SKIP.0,
            length = in(reg) $bytes.len(),
            classes = in(reg) $classes.as_ptr(),
            cells = in(reg) $table.as_ptr(),
            slots = in(reg) $slots.places.as_mut_ptr(),
            first = in(reg) $first,
            at = inout(reg) $lane.at,
            start = inout(reg) $lane.start,
            count = inout(reg) $slots.len,
            // As the base of an address, `rbp` or `r13` would cost the load a cycle.
            out("rax") _,
            options(nostack),
        )
    };
}

/// See [`alone::sprint`]. The compiler's own schedule takes six cycles a step, and this takes five.
///
/// A processor serves the oldest instruction first, so the shift of a wide cell, which the next step waits for,
/// comes right after the load. Behind the other work, it made lines 15% slower at most addresses on a Zen 3.
/// And the fewer instructions wait for that load, the sooner the processor finds that the loop is over.
#[inline(always)]
pub(crate) fn sprint<const MOST: usize>(
    table: Steps,
    classes: &[u8; 256],
    bytes: &[u8],
    lane: &mut Lane,
    slots: &mut Slots,
) {
    const { assert!(MOST - 1 + STRIDE <= SLOTS) };
    if cfg!(miri) {
        return alone::sprint::<MOST>(table, classes, bytes, lane, slots);
    }
    let plain = table.plain_moves();
    if lane.at >= bytes.len() || slots.len >= MOST || lane.cell.0 >= plain.end {
        return;
    }
    // SAFETY, for both loops: before each step, `at` is below the length. A stride begins with fewer than `MOST`
    // tokens and a step adds at most one, so the slot exists. A step writes all of its slot before it counts
    // that, as a list requires. `row` is part of an address, so it is given as a `u64`: the high half of a
    // register that holds a `u32` could be anything.
    match table.cells() {
        Cells::Wide(cells) => {
            let (first, end) = (plain.start >> Steps::SHIFT, plain.end >> Steps::SHIFT);
            let mut row = u64::from(lane.cell.0 >> Steps::SHIFT);
            // SAFETY: `row` is the offset of a move below `plain.end`, so `Steps` promises that it leaves room
            // for any column.
            unsafe {
                sprint_loop!(cells, classes, bytes, lane, slots, first;
                    [
                        "movzx eax, byte ptr [{classes} + rax]",
                        "cmp eax, {mixed}",
                        "je 3f",
                        "lea rax, [{cells} + 4 * rax]",
                        "mov {row:e}, [rax + {row}]",
                        "mov eax, {row:e}",
                        "shr {row:e}, {shift}"
                    ],
                    "al",
                    ["cmp {row:e}, {end:e}", "jae 3f"];
                    most = const MOST,
                    shift = const Steps::SHIFT,
                    end = in(reg) end,
                    row = inout(reg) row,
                );
            }
            lane.cell = Cell((row as u32) << Steps::SHIFT);
        }
        Cells::Slim(cells) => {
            let mut row = u64::from(lane.cell.0 as u16);
            // SAFETY: `row` never has more than 16 bits, and the table has two bytes at any such offset.
            unsafe {
                sprint_loop!(cells, classes, bytes, lane, slots, plain.start;
                    [
                        "mov {row:l}, byte ptr [{classes} + rax]",
                        "cmp {row:l}, {mixed}",
                        "je 3f",
                        "movzx {row:e}, word ptr [{row} + {cells}]"
                    ],
                    "{row:l}",
                    [];
                    most = const MOST,
                    // It is the base of an address, and so should be neither `rbp` nor `r13`.
                    row = inout(reg_abcd) row,
                );
            }
            lane.cell = Cell(row as u32);
        }
    }
}
