//! x86-64: AVX2 for the passes over a block, and SSE2, which is always there, for searches.
#![allow(unsafe_code)]

mod lanes;

use core::arch::x86_64::*;
use core::ops::Range;
use core::sync::atomic::{AtomicU8, Ordering};

use super::lanes::{Cells, Detour, LANES};
use super::operations::{Chunk, SET_BITS, Vector, WORDS, chunk_of};
use crate::format::{Cell, Stops};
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

impl Avx2 {
    /// Looks bytes below 128 up, and gives 0 for the others.
    ///
    /// A shuffle takes 16 entries, by the low four bits, and gives 0 for a negative index. So the
    /// byte `0x23` picks the entry 3 of the rows 0, 1 and 2, and nothing from the later ones. Each
    /// row holds its difference from the one before, so those three add up to the right entry.
    #[inline(always)]
    fn translate_half(self, rows: &[__m256i; 8], mut bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let (mut found, sixteen) = (_mm256_shuffle_epi8(rows[0], bytes), _mm256_set1_epi8(16));
            let mut row = 1;
            while row < 8 {
                bytes = _mm256_subs_epi8(bytes, sixteen);
                found = _mm256_xor_si256(found, _mm256_shuffle_epi8(rows[row], bytes));
                row += 1;
            }
            found
        }
    }
}

impl Vector for Avx2 {
    type Register = __m256i;
    /// The rows of differences for ASCII, and for the other bytes.
    type Lookup<'t> = [[__m256i; 8]; 2];

    #[inline(always)]
    fn run<R>(self, pass: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        #[inline(never)]
        fn enabled<R>(pass: impl FnOnce() -> R) -> R {
            pass()
        }
        // SAFETY: `self` proves those features.
        unsafe { enabled(pass) }
    }

    #[inline(always)]
    fn load(self, chunk: &Chunk) -> __m256i {
        // SAFETY: both types are 32 bytes, with any bits.
        unsafe { core::mem::transmute::<Chunk, __m256i>(*chunk) }
    }

    #[inline(always)]
    fn store(self, register: __m256i, chunk: &mut Chunk) {
        // SAFETY: both types are 32 bytes, with any bits.
        *chunk = unsafe { core::mem::transmute::<__m256i, Chunk>(register) };
    }

    #[inline(always)]
    fn splat(self, word: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi32(word as i32) }
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WORDS]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(*bytes))) }
    }

    /// Shuffles within the halves of a register, as those across them are slow on AMD.
    #[inline(always)]
    fn pick(self, bytes: &[u8; WORDS], mask: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let order = _mm256_set1_epi64x(i64::from_le_bytes(SET_BITS[mask as usize]));
            // The word `n` takes the index `n` of the order twice: as it is, to choose a byte, and
            // plus 8, to choose that index from a list of them. Its odd bytes come out as 0.
            let twice =
                _mm256_shuffle_epi8(order, self.load(&const { chunk_of(0x8000_8000, 0x1_0001) }));
            let choice = _mm256_add_epi8(twice, self.splat(0x8008_8000));
            let bytes = _mm256_set1_epi64x(i64::from_le_bytes(*bytes));
            let source =
                _mm256_blend_epi32::<0xCC>(bytes, _mm256_set1_epi64x(0x0706_0504_0302_0100));
            _mm256_shuffle_epi8(source, choice)
        }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn add_halves(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi16(a, b) }
    }

    #[inline(always)]
    fn equal_bytes(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32 }
    }

    #[inline(always)]
    fn equal_words(self, a: __m256i, b: __m256i) -> u8 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(a, b))) as u8 }
    }

    #[inline(always)]
    fn compress(self, words: __m256i, mask: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_permutevar8x32_epi32(words, self.widen(&SET_BITS[mask as usize])) }
    }

    #[inline(always)]
    fn interleave(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Unpacking works within each half of a register, so the halves are sorted after it.
            let (low, high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            [
                _mm256_permute2x128_si256::<0x20>(low, high),
                _mm256_permute2x128_si256::<0x31>(low, high),
            ]
        }
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256]) -> [[__m256i; 8]; 2] {
        // SAFETY: `self` proves AVX2, and each load covers one of the table's 16 rows.
        unsafe {
            let mut halves = [[_mm256_setzero_si256(); 8]; 2];
            for (half, rows) in halves.iter_mut().zip(table.as_chunks::<128>().0) {
                let mut before = _mm256_setzero_si256();
                for (difference, row) in half.iter_mut().zip(rows.as_chunks::<16>().0) {
                    let row = _mm256_broadcastsi128_si256(_mm_loadu_si128(row.as_ptr().cast()));
                    (*difference, before) = (_mm256_xor_si256(row, before), row);
                }
            }
            halves
        }
    }

    #[inline(always)]
    fn translate(self, [ascii, others]: &[[__m256i; 8]; 2], bytes: __m256i) -> __m256i {
        let found = self.translate_half(ascii, bytes);
        // SAFETY: `self` proves AVX2.
        unsafe {
            if _mm256_movemask_epi8(bytes) == 0 {
                return found;
            }
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            _mm256_or_si256(found, self.translate_half(others, flipped))
        }
    }

    #[inline(always)]
    fn label(self, table: &Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        lanes::label(self, table, classes, cells);
    }

    #[inline(always)]
    fn rehearse(
        self,
        table: &Cells,
        classes: &[u8],
        part: Range<usize>,
        detour: Detour,
        cells: &mut [Cell; LANES],
    ) {
        lanes::rehearse(self, table, classes, part, detour, cells);
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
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
