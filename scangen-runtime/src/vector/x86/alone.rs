//! The steps of a scan in one lane. It needs no more than any x86-64 has.

use core::arch::asm;

use super::super::alone::{self, Lane, SLOTS, STRIDE, Slots, Steps};
use super::super::lanes::cell_at;
use crate::format::{Cell, Label, MIXED_CLASS};
use crate::hint::cold;

/// [`cell_at`] from the row of `last`, for a scan in one lane. That waits for nothing but its chain
/// of loads, so a link is only a shift and a load with no scale: five cycles in place of seven.
#[inline(always)]
#[allow(clippy::pointers_in_nomem_asm_block, reason = "nothing is read")]
pub(crate) fn step_alone(table: Steps, last: Cell, class: u8) -> Cell {
    let offset = (last.0 >> Steps::SHIFT) as usize;
    if offset >= table.offsets() {
        cold();
        return cell_at(table.cells(), last.row(), class);
    }
    // SAFETY: `Steps` promises that such an offset leaves room for any class. The assembly is a
    // comment, which keeps the optimizer from adding the two in the other order.
    unsafe {
        let mut column = table.cells().as_ptr().add(class as usize);
        #[cfg(not(miri))]
        asm!("/* {0} */", inout(reg) column, options(pure, nomem, nostack, preserves_flags));
        Cell(column.byte_add(offset).cast::<u32>().read_unaligned())
    }
}

/// See [`alone::sprint`]. The compiler's own schedule takes six cycles a step, and this takes five.
///
/// A processor serves the oldest instruction first, so the shift that the next step waits for comes
/// right after the load. Behind the other work, it made lines 15% slower at most addresses on a Zen 3.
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
    let (first, end) = (plain.start >> Steps::SHIFT, plain.end >> Steps::SHIFT);
    // It is part of an address, and the high half of a register that holds a `u32` could be anything.
    let mut row = u64::from(lane.cell.0 >> Steps::SHIFT);
    // SAFETY: before each step, `at` is below the length. A stride begins with fewer than `MOST` tokens and
    // a step adds at most one, so the slot exists. `row` is the offset of a move below `plain.end`, so
    // `Steps` promises that it leaves room for any class. A step writes all of its slot before it counts
    // that, as a list requires.
    unsafe {
        asm!(
            ".p2align 4",
            "2:",
            ".rept {stride}",
            "movzx eax, byte ptr [{bytes} + {at}]",
            "movzx eax, byte ptr [{classes} + rax]",
            "cmp eax, {mixed}",
            "je 3f",
            // The move, as in `step_alone`, its label in `al`, and the offset of its row.
            "lea rax, [{cells} + 4 * rax]",
            "mov {row:e}, [rax + {row}]",
            "mov eax, {row:e}",
            "shr {row:e}, {shift}",
            // The token, as in `Lane::step`. The start has 16 bits, so it also clears the mode and the label's high byte.
            "mov [{slots} + 8 * {count}], {start}",
            "mov [{slots} + 8 * {count} + 4], al",
            "mov [{slots} + 8 * {count} + 6], {at:x}",
            // One comparison tells whether a token has ended, and whether it is kept.
            "cmp {skip:l}, al",
            "cmovbe {start}, {at}",
            "adc {count}, 0",
            "inc {at}",
            "cmp {row:e}, {end:e}",
            "jae 3f",
            "cmp {at}, {length}",
            "jae 3f",
            ".endr",
            // A search may as well start a step late.
            "cmp {row:e}, {first:e}",
            "jb 3f",
            "cmp {count}, {most}",
            "jb 2b",
            "3:",
            mixed = const MIXED_CLASS,
            shift = const Steps::SHIFT,
            stride = const STRIDE,
            most = const MOST,
            bytes = in(reg) bytes.as_ptr(),
            skip = in(reg) Label::SKIP.0,
            length = in(reg) bytes.len(),
            classes = in(reg) classes.as_ptr(),
            cells = in(reg) table.cells().as_ptr(),
            slots = in(reg) slots.places.as_mut_ptr(),
            first = in(reg) first,
            end = in(reg) end,
            at = inout(reg) lane.at,
            row = inout(reg) row,
            start = inout(reg) lane.start,
            count = inout(reg) slots.len,
            // As the base of an address, `rbp` or `r13` would cost the load a cycle.
            out("rax") _,
            options(nostack),
        );
    }
    lane.cell = Cell((row as u32) << Steps::SHIFT);
}
