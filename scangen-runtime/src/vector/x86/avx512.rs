//! The vector operations in AVX-512, which looks bytes up and packs them in one instruction each.
//!
//! The lanes are those of AVX2: they are scalar loads, which a gather does not beat.

use core::arch::x86_64::*;
use core::ops::Range;

use super::super::cells::Cells;
use super::super::lanes::{Detour, LANES};
use super::super::number::Number;
use super::super::operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH, WORD, Window};
use super::super::pairs::Pairs;
use super::super::place::Place;
use super::Avx512;
use crate::format::{ActionId, Cell, Label, MIXED_CLASS, Pair};

/// A constant register of the type `$register`, from each of its `$item`s by the index `$n`.
macro_rules! constant {
    ($register:ty, |$n:ident| -> $item:ty { $value:expr }) => {
        const {
            const COUNT: usize = size_of::<$register>() / size_of::<$item>();
            let (mut items, mut $n) = ([0; COUNT], 0);
            while $n < COUNT {
                items[$n] = $value as $item;
                $n += 1;
            }
            core::mem::transmute::<[$item; COUNT], $register>(items)
        }
    };
}

impl Vector for Avx512 {
    /// The quarters of the table.
    type Lookup<'t> = [__m512i; 4];

    const SIFTS: bool = true;

    #[inline(always)]
    fn run<R>(self, pass: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,popcnt")]
        #[inline(never)]
        fn enabled<R>(pass: impl FnOnce() -> R) -> R {
            pass()
        }
        // SAFETY: `self` proves those features.
        unsafe { enabled(pass) }
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256]) -> [__m512i; 4] {
        // SAFETY: any bytes are valid registers.
        unsafe { core::mem::transmute(*table) }
    }

    #[inline(always)]
    fn translate(self, &[a, b, c, d]: &[__m512i; 4], bytes: &Chunk, classes: &mut Chunk) -> u32 {
        // SAFETY: `self` proves AVX-512, and the load and the store cover exactly their chunks.
        unsafe {
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let indexes = _mm512_zextsi256_si512(bytes);
            let mut found = _mm512_castsi512_si256(_mm512_permutex2var_epi8(a, indexes, b));
            if _mm256_movemask_epi8(bytes) != 0 {
                let others = _mm512_castsi512_si256(_mm512_permutex2var_epi8(c, indexes, d));
                found = _mm256_blendv_epi8(found, others, bytes);
            }
            _mm256_storeu_si256(classes.as_mut_ptr().cast(), found);
            _mm256_cmpeq_epi8_mask(found, _mm256_set1_epi8(MIXED_CLASS as i8))
        }
    }

    #[inline(always)]
    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
        // SAFETY: `self` proves AVX-512. Each load covers its array, and each store half the ends.
        unsafe {
            let labels = _mm256_loadu_si256(labels.as_ptr().cast());
            let mask = _mm256_test_epi8_mask(labels, labels);
            let actions = _mm512_add_epi16(
                _mm512_cvtepu8_epi16(_mm256_maskz_compress_epi8(mask, labels)),
                _mm512_set1_epi16(Label::NONE.direct_action().0 as i16),
            );
            let offsets = match origins {
                Origins::From(first) => _mm512_add_epi16(
                    _mm512_set1_epi16(first as i16),
                    constant!(__m512i, |n| -> u16 { n }),
                ),
                Origins::ByWord(words) => {
                    let words = _mm512_zextsi128_si512(_mm_loadu_si128(words.as_ptr().cast()));
                    let word_of_byte = constant!(__m512i, |n| -> u16 { n / WORD });
                    _mm512_add_epi16(
                        _mm512_permutexvar_epi16(word_of_byte, words),
                        constant!(__m512i, |n| -> u16 { n % WORD }),
                    )
                }
            };
            let offsets = _mm512_maskz_compress_epi16(mask, offsets);
            // These take an action and an offset in turns, from the first half and from the second.
            let first = constant!(__m512i, |n| -> u16 { n / 2 + n % 2 * WIDTH });
            let second = constant!(__m512i, |n| -> u16 { (n + WIDTH) / 2 + n % 2 * WIDTH });
            let (out, count) = (ends.as_mut_ptr().cast::<__m512i>(), mask.count_ones());
            _mm512_storeu_si512(out, _mm512_permutex2var_epi16(actions, first, offsets));
            _mm512_storeu_si512(
                out.add(1),
                _mm512_permutex2var_epi16(actions, second, offsets),
            );
            count as usize
        }
    }

    #[inline(always)]
    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize {
        // SAFETY: `self` proves AVX-512. Each load covers a group of ends, and the store the slots.
        unsafe {
            let before = _mm256_loadu_si256(ends.as_ptr().cast());
            let these = _mm256_loadu_si256(ends.as_ptr().add(1).cast());
            let actions = _mm256_and_si256(these, _mm256_set1_epi32(0xFFFF));
            let kept =
                _mm256_cmpneq_epi32_mask(actions, _mm256_set1_epi32(ActionId::SKIP.0.into()));
            // A slot is the offset of the end before, the mode 0, and its own end.
            let starts = _mm256_srli_epi32::<16>(before);
            let all = _mm512_permutex2var_epi32(
                _mm512_zextsi256_si512(starts),
                constant!(__m512i, |n| -> u32 { n / 2 + n % 2 * 2 * GROUP }),
                _mm512_zextsi256_si512(these),
            );
            let packed = _mm512_maskz_compress_epi64(kept, all);
            _mm512_storeu_si512(slots.as_mut_ptr().cast(), packed);
            kept.count_ones() as usize
        }
    }

    #[inline(always)]
    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32 {
        self.0.all_equal(chunks, bytes)
    }

    #[inline(always)]
    fn idle_words(self, window: &Window) -> u8 {
        self.0.idle_words(window)
    }

    #[inline(always)]
    fn keep_words(
        self,
        chunk: &Chunk,
        first: u16,
        mask: u8,
        words: &mut Chunk,
        origins: &mut [Number; GROUP],
    ) {
        self.0.keep_words(chunk, first, mask, words, origins);
    }

    #[inline(always)]
    fn sift(self, labels: &mut [Chunk], origins: &mut [[Number; GROUP]]) -> usize {
        self.0.sift(labels, origins)
    }

    #[inline(always)]
    fn label(self, table: Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        self.0.label(table, classes, cells);
    }

    #[inline(always)]
    fn label_by_pairs(self, pairs: Pairs, classes: &mut [u8], moves: &mut [Pair; LANES]) {
        self.0.label_by_pairs(pairs, classes, moves);
    }

    #[inline(always)]
    fn rehearse(
        self,
        table: Cells,
        classes: &[u8],
        part: Range<usize>,
        detour: Detour,
        cells: &mut [Cell; LANES],
    ) {
        self.0.rehearse(table, classes, part, detour, cells);
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        self.0.prefetch(address);
    }
}
