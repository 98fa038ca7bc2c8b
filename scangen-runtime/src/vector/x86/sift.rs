//! [Sifts](super::super::sift) labels in AVX2, a chunk at a time.

use core::arch::x86_64::*;

use super::super::number::Number;
use super::super::operations::{Chunk, GROUP, WIDTH, WORD};
use super::Avx2;
use super::avx2::{ZERO, words};

/// The loop is here, and not in safe code, as checks of its bounds took twice as many instructions.
#[inline(always)]
pub(super) fn sift(avx2: Avx2, labels: &mut [Chunk], origins: &mut [[Number; GROUP]]) -> usize {
    assert!(labels.len() <= origins.len());
    let all_words = labels.as_mut_ptr().cast::<[u8; WORD]>();
    let all_origins = origins.as_mut_ptr().cast::<Number>();
    let mut count = 0;
    // SAFETY: `Avx2` proves the instructions, and a mask has eight bits. Each load covers the group of words
    // from `at` on. Each store covers a group of words or origins from `count` on, which is at most `at`.
    unsafe {
        let mut first = _mm_setzero_si128();
        for at in (0..labels.len()).map(|chunk| chunk * GROUP) {
            let chunk = _mm256_loadu_si256(all_words.add(at).cast());
            let none = _mm256_cmpeq_epi32(chunk, _mm256_setzero_si256());
            let mask = _mm256_movemask_ps(_mm256_castsi256_ps(none)) as usize ^ 0xFF;
            let order = avx2.order(mask);
            let indexes = _mm256_shuffle_epi8(order, words!(|n| [n, ZERO, ZERO, ZERO]));
            let numbers = _mm_cvtepu8_epi16(_mm256_castsi256_si128(order));
            let offsets = _mm_add_epi16(_mm_slli_epi16::<2>(numbers), first);
            let kept = _mm256_permutevar8x32_epi32(chunk, indexes);
            _mm256_storeu_si256(all_words.add(count).cast(), kept);
            _mm_storeu_si128(all_origins.add(count).cast(), offsets);
            first = _mm_add_epi16(first, _mm_set1_epi16(WIDTH as i16));
            count += mask.count_ones() as usize;
        }
    }
    count
}
