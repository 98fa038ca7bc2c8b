//! x86-64: AVX2 or AVX-512 for the passes over a block, and SSE2, which is always there, for searches.
#![allow(unsafe_code)]

mod alone;
mod avx2;
mod avx512;
mod features;
mod lanes;
mod pairs;
mod sift;

use core::arch::x86_64::*;

use crate::format::Stops;
pub(crate) use alone::{sprint, step_alone};
use features::{Level, allows};

pub(crate) const NAME: &str = "AVX2";

/// Proves [`Level::Avx2`].
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

/// Proves [`Level::Avx512`].
#[derive(Clone, Copy)]
pub(crate) struct Avx512(Avx2);

/// The usual instruction set, if it may be used.
#[inline]
pub(crate) fn detect() -> Option<Avx2> {
    allows(Level::Avx2).then_some(Avx2(()))
}

/// The wider one, if it may be used.
#[inline]
pub(crate) fn detect_wide() -> Option<Avx512> {
    allows(Level::Avx512).then_some(Avx512(Avx2(())))
}

/// The index of the first byte that is a stop, or 16.
#[inline(always)]
pub(super) fn first_stop(bytes: &[u8; 16], stops: Stops) -> usize {
    // SAFETY: this file is built only with SSE2, and the load covers exactly `bytes`.
    unsafe {
        let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
        // Each stop fills a word, so that a shuffle of words can spread it over a register.
        let all = _mm_cvtsi32_si128(stops.encode() as i32);
        let all = _mm_unpacklo_epi8(all, all);
        let all = _mm_unpacklo_epi16(all, all);
        let a = _mm_cmpeq_epi8(bytes, _mm_shuffle_epi32::<0x00>(all));
        let b = _mm_cmpeq_epi8(bytes, _mm_shuffle_epi32::<0x55>(all));
        let c = _mm_cmpeq_epi8(bytes, _mm_shuffle_epi32::<0xAA>(all));
        let low = _mm_cmpeq_epi8(bytes, _mm_min_epu8(bytes, _mm_shuffle_epi32::<0xFF>(all)));
        let found = _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(a, b), _mm_or_si128(c, low)));
        (found | 1 << 16).trailing_zeros() as usize
    }
}

/// The index at which the first `closer` starts, or 16.
#[inline(always)]
pub(super) fn first_closer(bytes: &[u8; 17], closer: [u8; 2]) -> usize {
    // SAFETY: this file is built only with SSE2, and the later load ends where `bytes` do.
    unsafe {
        let [first, second] = [0, 1].map(|at| {
            let bytes = _mm_loadu_si128(bytes.as_ptr().add(at).cast());
            _mm_cmpeq_epi8(bytes, _mm_set1_epi8(closer[at] as i8))
        });
        (_mm_movemask_epi8(_mm_and_si128(first, second)) | 1 << 16).trailing_zeros() as usize
    }
}
