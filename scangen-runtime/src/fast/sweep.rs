//! The innermost loop of the lanes, with no bounds checks. `sweep_checked.rs` is its safe twin.
#![allow(unsafe_code)]

use crate::format::Cell;
use crate::tables::Fused;
use crate::vector::Vector;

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
                    let word = *table.add(*class as usize + row as usize).cast::<[u8; 4]>();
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

/// Keeps the optimizer from giving each lane a pointer of its own, as x86 lacks the registers.
#[inline(always)]
#[allow(clippy::pointers_in_nomem_asm_block, reason = "nothing is read")]
fn hide(place: *mut u8) -> *mut u8 {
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
