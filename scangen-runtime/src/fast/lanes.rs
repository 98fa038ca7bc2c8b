//! Steps eight parts of a block through the fused automaton at once.
//!
//! A step waits six cycles for the load of the step before. So a block is cut into
//! *lanes*, which are stepped in one loop and hide each other's waits.

use crate::format::{Column, Row};
use crate::tables::Fused;
use crate::vector::{LANES, Pairs, Vector};

/// How long each lane of a block of `length` bytes is, as a multiple of `unit`, a power of two.
#[inline(always)]
pub(super) const fn stride(length: usize, unit: usize) -> usize {
    (length.div_ceil(LANES) + unit - 1) & !(unit - 1)
}

/// Replaces each class by its label, and returns the row after each lane.
#[inline(always)]
pub(super) fn step<V: Vector>(
    vector: V,
    fused: &Fused,
    bytes: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let mut cells = rows.map(|row| fused.entering(row));
    vector.label(fused.cells(), bytes, &mut cells);
    cells.map(|cell| fused.row(cell))
}

/// The same, two classes a step.
#[inline(always)]
pub(super) fn step_by_pairs<V: Vector>(
    vector: V,
    pairs: Pairs,
    bytes: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let mut moves = rows.map(|row| pairs.entering(row));
    vector.label_by_pairs(pairs, bytes, &mut moves);
    moves.map(|pair| pairs.row(pair))
}

/// The same for a scanner with hundreds of tokens. It writes each label's high byte to `pages`.
#[inline(never)]
pub(super) fn step_with_pages(
    fused: &Fused,
    bytes: &mut [u8],
    pages: &mut [u8],
    rows: &[Row; LANES],
) -> [Row; LANES] {
    let (stride, mut rows, pages) = (bytes.len() / LANES, *rows, &mut pages[..bytes.len()]);
    for offset in 0..stride {
        for (lane, row) in rows.iter_mut().enumerate() {
            let at = lane * stride + offset;
            let cell = fused.step(fused.entering(*row), Column(bytes[at]));
            [bytes[at], pages[at]] = fused.label(cell).0.to_le_bytes();
            *row = fused.row(cell);
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use core::array::from_fn;
    use std::vec::Vec;

    use super::*;
    use crate::fast::testing::*;
    use crate::vector::Portable;

    #[test]
    fn each_lane_goes_on_from_its_own_row() {
        let (fused, classes) = (fused(), classes(&text(&PIECES, LANES * 32)));
        let states = [State::Start, State::InString, State::Word, State::LineWait].repeat(2);
        let walks: Vec<_> = classes
            .chunks(32)
            .zip(&states)
            .map(|(lane, &state)| walk(state, lane))
            .collect();
        let labels: Vec<_> = walks.iter().flat_map(|walk| walk.0.clone()).collect();
        let [rows, ends] = [
            from_fn(|lane| states[lane].row()),
            from_fn(|lane| walks[lane].1.row()),
        ];
        let [mut a, mut b, mut c] = [(); 3].map(|()| classes.clone());
        assert_eq!(step(Portable, &fused, &mut a, &rows), ends);
        assert_eq!(
            step_by_pairs(Portable, fused.pairs.unwrap(), &mut b, &rows),
            ends
        );
        assert_eq!(
            step_with_pages(&fused, &mut c, &mut [0; LANES * 32], &rows),
            ends
        );
        assert_eq!([&a, &b, &c], [&labels; 3]);
    }

    #[test]
    fn the_lanes_cover_the_block() {
        assert_eq!(
            [1, 64, 65, 8448].map(|length| stride(length, 8)),
            [8, 8, 16, 1056]
        );
        assert_eq!(stride(129, 16), 32);
    }
}
