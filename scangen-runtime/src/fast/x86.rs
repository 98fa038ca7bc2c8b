//! The instruction sets of x86-64.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::entry::{Entry, Label};
use super::fused::{State, View};
use super::lanes::{Job, Scanned};
use super::squeeze::CHUNK;
use super::vector::{GROUP, SET_BITS, Vector, WIDTH};

/// Asks the processor or, without `std`, the compiler's target.
macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let found = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),*));
        found
    }};
}

/// The loads that all the instruction sets share.
macro_rules! loads {
    () => {
        #[inline(always)]
        fn step<const UNIT: usize>(self, table: View<UNIT>, state: usize, byte: u8) -> usize {
            debug_assert!(state * UNIT + 256 <= table.moves.len());
            // The byte is added first, so that only the load itself waits for the state.
            // SAFETY: `Fused::new` checked that each state below its bound has a whole row.
            let next = unsafe { *table.moves.as_ptr().add(byte.into()).add(state * UNIT) };
            next.0.into()
        }

        #[inline(always)]
        fn label<const UNIT: usize>(self, table: View<UNIT>, state: usize) -> Label {
            debug_assert!(state < table.labels.len());
            // SAFETY: a state is below the table's bound, which is the number of labels.
            unsafe { *table.labels.get_unchecked(state) }
        }

        #[inline(always)]
        fn prefetch(self, address: *const u8) {
            // SAFETY: `self` proves SSE, and a prefetch never faults.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
        }
    };
}

#[derive(Clone, Copy)]
pub(super) struct Sse2(());

impl Sse2 {
    #[cfg(target_feature = "sse2")]
    pub const ALWAYS: Sse2 = Sse2(());

    pub fn detect() -> Option<Sse2> {
        has!("sse2").then_some(Sse2(()))
    }
}

impl Vector for Sse2 {
    loads!();

    #[inline(always)]
    fn at_least(self, states: &[State; WIDTH], first: State) -> u32 {
        // SAFETY: `self` proves SSE2, and the four loads cover exactly `states`.
        unsafe {
            let first = _mm_set1_epi16(first.0 as i16);
            let test = |part| {
                let states = _mm_loadu_si128(states.as_ptr().cast::<__m128i>().add(part));
                _mm_cmpeq_epi16(_mm_subs_epu16(first, states), _mm_setzero_si128())
            };
            let low = _mm_movemask_epi8(_mm_packs_epi16(test(0), test(1)));
            let high = _mm_movemask_epi8(_mm_packs_epi16(test(2), test(3)));
            (high << 16 | low) as u32
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Avx2> {
        has!("avx2", "popcnt").then_some(Avx2(()))
    }

    pub fn scan(self, job: Job) -> Scanned {
        #[target_feature(enable = "avx2,popcnt")]
        fn enabled(vector: Avx2, job: Job) -> Scanned {
            job.scan(vector)
        }
        // SAFETY: `self` proves those features.
        unsafe { enabled(self, job) }
    }
}

impl Vector for Avx2 {
    loads!();

    #[inline(always)]
    fn at_least(self, states: &[State; WIDTH], first: State) -> u32 {
        // SAFETY: `self` proves AVX2, and the two loads cover exactly `states`.
        unsafe {
            let first = _mm256_set1_epi16(first.0 as i16);
            let low = _mm256_loadu_si256(states.as_ptr().cast());
            let high = _mm256_loadu_si256(states.as_ptr().add(WIDTH / 2).cast());
            let low = _mm256_cmpeq_epi16(_mm256_max_epu16(low, first), low);
            let high = _mm256_cmpeq_epi16(_mm256_max_epu16(high, first), high);
            // Packing works within halves, so the quarters come out in the order 0, 2, 1, 3.
            let flags = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
            _mm256_movemask_epi8(flags) as u32
        }
    }

    #[inline(always)]
    fn pack(
        self,
        ends: &[u16; GROUP + 1],
        labels: &[Label; GROUP],
        out: &mut [Entry; GROUP],
    ) -> usize {
        let mut count = 0;
        for first in [0, 8] {
            // SAFETY: `self` proves AVX2. The loads take 8 items from `first` or `first + 1`, and
            // the stores write 8 entries from `count`, which is at most `first`.
            unsafe {
                let offsets =
                    |at| _mm256_cvtepu16_epi32(_mm_loadu_si128(ends.as_ptr().add(at).cast()));
                let spans =
                    _mm256_or_si256(offsets(first), _mm256_slli_epi32::<16>(offsets(first + 1)));
                let labels = _mm256_loadu_si256(labels.as_ptr().add(first).cast());
                let skip = _mm256_set1_epi32(Label::FIRST_SKIP.0 as i32);
                let skips = _mm256_cmpeq_epi32(_mm256_max_epu32(labels, skip), labels);
                let kept = !_mm256_movemask_ps(_mm256_castsi256_ps(skips)) as u8;
                let order = _mm256_cvtepu16_epi32(_mm_loadu_si128(
                    SET_BITS[usize::from(kept)].as_ptr().cast(),
                ));
                // Unpacking works within halves, so the middle quarters change places first.
                let order = _mm256_permute4x64_epi64::<0b11_01_10_00>(order);
                let spans = _mm256_permutevar8x32_epi32(spans, order);
                let labels = _mm256_permutevar8x32_epi32(labels, order);
                let out = out.as_mut_ptr().add(count).cast::<__m256i>();
                _mm256_storeu_si256(out, _mm256_unpacklo_epi32(spans, labels));
                _mm256_storeu_si256(out.add(1), _mm256_unpackhi_epi32(spans, labels));
                count += kept.count_ones() as usize;
            }
        }
        count
    }
}

#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Avx512> {
        has!("avx512f", "avx512bw", "avx512vbmi2", "popcnt").then_some(Avx512(()))
    }

    pub fn scan(self, job: Job) -> Scanned {
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
        fn enabled(vector: Avx512, job: Job) -> Scanned {
            job.scan(vector)
        }
        // SAFETY: `self` proves those features.
        unsafe { enabled(self, job) }
    }
}

impl Vector for Avx512 {
    const SQUEEZES: bool = true;

    loads!();

    #[inline(always)]
    fn spaces(self, bytes: &[u8; CHUNK]) -> u64 {
        // SAFETY: `self` proves AVX-512, and the load covers exactly `bytes`.
        unsafe {
            _mm512_cmpeq_epi8_mask(
                _mm512_loadu_si512(bytes.as_ptr().cast()),
                _mm512_set1_epi8(b' ' as i8),
            )
        }
    }

    #[inline(always)]
    fn compress(
        self,
        bytes: &[u8; CHUNK],
        mask: u64,
        base: u16,
        out: (&mut [u8; CHUNK], &mut [u16; CHUNK]),
    ) {
        let indexes: [u8; CHUNK] = core::array::from_fn(|index| index as u8);
        // SAFETY: `self` proves AVX-512, and the loads and the stores cover exactly their arrays.
        unsafe {
            let bytes = _mm512_loadu_si512(bytes.as_ptr().cast());
            _mm512_storeu_si512(
                out.0.as_mut_ptr().cast(),
                _mm512_mask_compress_epi8(bytes, mask, bytes),
            );
            let indexes = _mm512_loadu_si512(indexes.as_ptr().cast());
            let indexes = _mm512_mask_compress_epi8(indexes, mask, indexes);
            let (base, out) = (
                _mm512_set1_epi16(base as i16),
                out.1.as_mut_ptr().cast::<__m512i>(),
            );
            let low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(indexes));
            let high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(indexes));
            _mm512_storeu_si512(out, _mm512_add_epi16(low, base));
            _mm512_storeu_si512(out.add(1), _mm512_add_epi16(high, base));
        }
    }

    #[inline(always)]
    fn at_least(self, states: &[State; WIDTH], first: State) -> u32 {
        // SAFETY: `self` proves AVX-512, and the load covers exactly `states`.
        unsafe {
            let states = _mm512_loadu_si512(states.as_ptr().cast());
            _mm512_cmpge_epu16_mask(states, _mm512_set1_epi16(first.0 as i16))
        }
    }

    #[inline(always)]
    fn offsets(self, mask: u32, base: u16, out: &mut [u16; 2 * WIDTH]) -> usize {
        let indexes: [u16; WIDTH] = core::array::from_fn(|index| index as u16);
        // SAFETY: `self` proves AVX-512, and the load and the store stay within their arrays.
        unsafe {
            let indexes = _mm512_loadu_si512(indexes.as_ptr().cast());
            let offsets = _mm512_add_epi16(indexes, _mm512_set1_epi16(base as i16));
            let packed = _mm512_mask_compress_epi16(offsets, mask, offsets);
            _mm512_storeu_si512(out.as_mut_ptr().cast(), packed);
        }
        mask.count_ones() as usize
    }

    #[inline(always)]
    fn pack(
        self,
        ends: &[u16; GROUP + 1],
        labels: &[Label; GROUP],
        out: &mut [Entry; GROUP],
    ) -> usize {
        // SAFETY: `self` proves AVX-512, and the loads and the stores stay within their arrays.
        unsafe {
            let starts = _mm512_cvtepu16_epi32(_mm256_loadu_si256(ends.as_ptr().cast()));
            let ends = _mm512_cvtepu16_epi32(_mm256_loadu_si256(ends.as_ptr().add(1).cast()));
            let spans = _mm512_or_si512(starts, _mm512_slli_epi32::<16>(ends));
            let labels = _mm512_loadu_si512(labels.as_ptr().cast());
            let kept =
                _mm512_cmplt_epu32_mask(labels, _mm512_set1_epi32(Label::FIRST_SKIP.0 as i32));
            let spans = _mm512_mask_compress_epi32(spans, kept, spans);
            let labels = _mm512_mask_compress_epi32(labels, kept, labels);
            let low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            let high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
            let out = out.as_mut_ptr().cast::<__m512i>();
            _mm512_storeu_si512(out, _mm512_permutex2var_epi32(spans, low, labels));
            _mm512_storeu_si512(out.add(1), _mm512_permutex2var_epi32(spans, high, labels));
            kept.count_ones() as usize
        }
    }
}
