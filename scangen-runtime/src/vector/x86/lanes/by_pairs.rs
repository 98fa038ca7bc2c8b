//! The lanes' loops through a table of pairs. `ecx` holds the mask that takes the state out of a pair.

use super::super::super::lanes::LANES;
use super::super::super::operations::Vector;
use super::super::super::pairs::Pairs;
use super::super::pairs::{to_columns, to_labels};
use super::{Avx2, Design};
use crate::format::Pair;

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

#[inline(always)]
pub(in super::super) fn label_by_pairs(
    avx2: Avx2,
    design: Design,
    pairs: Pairs,
    classes: &mut [u8],
    moves: &mut [Pair; LANES],
) {
    let stride = classes.len() / LANES;
    assert!(stride > 0 && classes.len().is_multiple_of(LANES * Pairs::LANE_UNIT));
    let mut cells = moves.map(|pair| u32::from(pair.0));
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
    *moves = cells.map(|cell| Pair(cell as u16));
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use fastrand::Rng;

    use super::*;
    use crate::format::ClassId;
    use crate::vector::{Portable, detect};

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
                // With two turns or more, the loop must also keep its registers from one to the next.
                for turns in 1..=5 {
                    let length = LANES * Pairs::LANE_UNIT * turns;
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
}
