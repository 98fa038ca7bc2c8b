//! The passes before and after the lanes that step by pairs. Both work in place.

use core::arch::x86_64::*;

use super::super::operations::Chunk;
use super::super::pairs::Pairs;
use super::Avx2;
use super::features::Design;
use crate::format::Pair;

/// Turns each two classes into their column, which is at most the last.
///
/// An Intel server lowers its clock for a while after multiplying in 256 bits. On a Skylake
/// that slowed all of a parser by a seventh, so there this takes 128 at a time. No other pass multiplies.
#[inline(always)]
pub(super) fn to_columns(_: Avx2, design: Design, pairs: Pairs, chunks: &mut [Chunk]) {
    let weights = 1 << 8 | pairs.classes as i16;
    let (states, last) = (pairs.states as i16, pairs.last_column() as i16);
    match design {
        Design::Intel => {
            for half in chunks.as_flattened_mut().as_chunks_mut::<16>().0 {
                // SAFETY: `Avx2` proves the instructions, and the load and the store cover exactly `half`.
                unsafe {
                    let classes = _mm_loadu_si128(half.as_ptr().cast());
                    let both = _mm_maddubs_epi16(classes, _mm_set1_epi16(weights));
                    let columns = _mm_mullo_epi16(both, _mm_set1_epi16(states));
                    let columns = _mm_min_epu16(columns, _mm_set1_epi16(last));
                    _mm_storeu_si128(half.as_mut_ptr().cast(), columns);
                }
            }
        }
        Design::EarlyZen | Design::Other => {
            for chunk in chunks {
                // SAFETY: `Avx2` proves the instructions, and the load and the store cover exactly `chunk`.
                unsafe {
                    let classes = _mm256_loadu_si256(chunk.as_ptr().cast());
                    let both = _mm256_maddubs_epi16(classes, _mm256_set1_epi16(weights));
                    let columns = _mm256_mullo_epi16(both, _mm256_set1_epi16(states));
                    let columns = _mm256_min_epu16(columns, _mm256_set1_epi16(last));
                    _mm256_storeu_si256(chunk.as_mut_ptr().cast(), columns);
                }
            }
        }
    }
}

/// Turns each [`Pair`] into its two labels, a byte each.
#[inline(always)]
pub(super) fn to_labels(_: Avx2, chunks: &mut [Chunk]) {
    const MASK: i16 = Pair::LABELS as i16 - 1;
    for chunk in chunks {
        // SAFETY: `Avx2` proves the instructions, and the load and the store cover exactly `chunk`.
        unsafe {
            let pairs = _mm256_loadu_si256(chunk.as_ptr().cast());
            let first = _mm256_srli_epi16::<{ Pair::STATE_BITS as i32 }>(pairs);
            let second = _mm256_slli_epi16::<{ 8 - Pair::LABEL_BITS as i32 }>(first);
            let labels = _mm256_or_si256(
                _mm256_and_si256(first, _mm256_set1_epi16(MASK)),
                _mm256_and_si256(second, _mm256_set1_epi16(MASK << 8)),
            );
            _mm256_storeu_si256(chunk.as_mut_ptr().cast(), labels);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::detect;
    use super::*;
    use crate::format::ClassId;

    #[test]
    fn each_design_gets_the_same_columns() {
        let Some(avx2) = detect() else { return };
        // Five states, and three classes.
        let table = [[0; 2]; 5 * 3 * 3 + Pair::STATES];
        let pairs = Pairs::new(&table, ClassId(3)).unwrap();
        for design in [Design::Intel, Design::Other] {
            let mut twos = [[0, 1], [1, 0], [2, 2], [200, 0]].repeat(8);
            to_columns(
                avx2,
                design,
                pairs,
                twos.as_flattened_mut().as_chunks_mut().0,
            );
            assert_eq!(twos, [5, 15, 40, 45].map(u16::to_le_bytes).repeat(8));
        }
    }
}
