//! x86-64: AVX2 for the passes over a block, and SSE2, which is always there, for searches.
#![allow(unsafe_code)]

mod avx2;
mod lanes;

use core::arch::x86_64::*;

use core::sync::atomic::{AtomicU8, Ordering};

use crate::format::Stops;
pub(crate) use lanes::step_alone;

pub(crate) const NAME: &str = "AVX2";

/// AVX2, BMI1 and POPCNT, which came together.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

/// Asks the processor, once.
#[inline]
pub(crate) fn detect() -> Option<Avx2> {
    const UNKNOWN: u8 = 2;
    static FOUND: AtomicU8 = AtomicU8::new(UNKNOWN);
    let mut found = FOUND.load(Ordering::Relaxed);
    if found == UNKNOWN {
        found = has_avx2().into();
        FOUND.store(found, Ordering::Relaxed);
    }
    (found == 1).then_some(Avx2(()))
}

/// In a virtual machine each `cpuid` traps. These two took 3 µs there, and the standard library's
/// survey of all features took 15, which is longer than a scan of 10 kB.
#[cold]
#[allow(unused_unsafe, reason = "`__cpuid` is unsafe in Rust 1.89")]
fn has_avx2() -> bool {
    const POPCNT_OSXSAVE_AVX: u32 = 1 << 23 | 1 << 27 | 1 << 28;
    const SAVES_YMM: u64 = 0b110;
    const BMI1_AVX2: u32 = 1 << 3 | 1 << 5;
    let is_promised = cfg!(all(
        target_feature = "avx2",
        target_feature = "bmi1",
        target_feature = "popcnt"
    ));
    // Neither an enclave nor Miri may run `cpuid`.
    if is_promised || cfg!(any(target_env = "sgx", miri)) {
        return is_promised;
    }
    // SAFETY: every x86-64 has the leaf 1. OSXSAVE says that `xgetbv` may be used, and that the
    // leaves go up to 13, which describes XSAVE.
    unsafe {
        __cpuid(1).ecx & POPCNT_OSXSAVE_AVX == POPCNT_OSXSAVE_AVX
            && _xgetbv(0) & SAVES_YMM == SAVES_YMM
            && __cpuid_count(7, 0).ebx & BMI1_AVX2 == BMI1_AVX2
    }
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
