//! Steps the fused automaton in safe code. See its twin, `step.rs`.

use crate::format::{Cell, ClassId, Row};
use crate::tables::Fused;
use crate::vector::Vector;

#[inline(always)]
pub(super) fn step(fused: &Fused, row: Row, class: ClassId) -> Cell {
    fused.step(row, class)
}

#[inline(always)]
pub(super) fn sweep<V: Vector, const N: usize>(
    _: V,
    fused: &Fused,
    (bytes, stride, pairs): (&mut [u8], usize, usize),
    mut cells: [Cell; N],
    visit: impl Fn(Cell, &mut u8) -> Cell,
) -> [Cell; N] {
    for pair in 0..pairs {
        for (lane, cell) in cells.iter_mut().enumerate() {
            for class in &mut bytes[lane * stride + 2 * pair..][..2] {
                *cell = visit(fused.step(cell.row(), ClassId((*class).into())), class);
            }
        }
    }
    cells
}
