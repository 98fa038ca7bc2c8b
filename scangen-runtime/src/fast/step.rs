//! Steps the fused automaton with the fewest instructions. `step_checked.rs` is its safe twin.
#![allow(unsafe_code)]

use crate::format::{Cell, ClassId, Row};
use crate::hint::cold;
use crate::tables::Fused;
use crate::vector::Vector;

/// [`Fused::step`], for a scan in one lane. The column is found while the row is still on its way,
/// which takes a cycle of seven off the chain of loads.
#[inline(always)]
pub(super) fn step(fused: &Fused, row: Row, class: ClassId) -> Cell {
    let (table, row) = (fused.cells(), row.0 as usize);
    if row > table.len() - 256 {
        // Only a forged table has such a row.
        cold();
        return Cell(0);
    }
    let column = hide(
        table
            .as_ptr()
            .wrapping_add(class.0 as u8 as usize)
            .cast_mut(),
    );
    // SAFETY: the row and any byte are inside the table, as was just checked.
    Cell(u32::from_le_bytes(unsafe { *column.add(row) }))
}

/// Steps each of `N` lanes `2 * pairs` times. The lane `n` starts at `bytes[n * stride]`, after
/// the move `cells[n]`. `visit` gets each move with its class, and returns the move to go on from.
#[inline(always)]
pub(super) fn sweep<V: Vector, const N: usize>(
    vector: V,
    fused: &Fused,
    (bytes, stride, pairs): (&mut [u8], usize, usize),
    mut cells: [Cell; N],
    visit: impl Fn(Cell, &mut u8) -> Cell,
) -> [Cell; N] {
    assert!(pairs <= stride / 2 && stride <= bytes.len() / N);
    let table = fused.cells();
    let row_bits = (table.len() - 256)
        .ilog2()
        .min(u32::BITS - Cell::LABEL_BITS);
    let (table, mut first) = (table.as_ptr().cast::<u32>(), bytes.as_mut_ptr());
    let end = first.wrapping_add(2 * pairs);
    while first < end {
        let (mut lane, mut place) = (0, first);
        while lane < N {
            // Two steps at a time measured 0.44 ns a byte, where one took 0.56 and four 0.49.
            let (mut cell, mut step) = (cells[lane], 0);
            while step < 2 {
                // SAFETY: the assertion keeps every lane inside `bytes`. A row of `row_bits` plus
                // any byte is inside the table, by the choice of that number.
                unsafe {
                    let class = &mut *place.add(step);
                    let row = vector.bits(cell.0, Cell::LABEL_BITS, row_bits);
                    // A sum of 32 bits makes an `add`, where one of 64 made a slower `lea`.
                    let word = *table.add((row + *class as u32) as usize).cast::<[u8; 4]>();
                    cell = visit(Cell(u32::from_le_bytes(word)), class);
                }
                step += 1;
            }
            cells[lane] = cell;
            place = hide(place.wrapping_add(stride));
            lane += 1;
        }
        first = first.wrapping_add(2);
    }
    cells
}

/// Makes the optimizer compute an address as it is written. It would otherwise give each lane a
/// pointer of its own, for which x86 lacks the registers, or add the column after the row.
#[inline(always)]
#[allow(clippy::pointers_in_nomem_asm_block, reason = "nothing is read")]
fn hide<T>(place: *mut T) -> *mut T {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: the assembly is a comment.
    unsafe {
        let mut place = place;
        core::arch::asm!("/* {0} */", inout(reg) place, options(pure, nomem, nostack, preserves_flags));
        place
    }
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    place
}
