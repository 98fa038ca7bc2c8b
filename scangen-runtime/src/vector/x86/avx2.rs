//! The vector operations in AVX2.

use core::arch::x86_64::*;
use core::ops::Range;

use super::super::cells::Cells;
use super::super::lanes::{Detour, LANES};
use super::super::number::Number;
use super::super::operations::{Chunk, End, GROUP, Origins, SET_BITS, Slot, Vector, WIDTH, Window};
use super::super::pairs::Pairs;
use super::super::place::Place;
use super::features::design;
use super::{Avx2, lanes, sift};
use crate::format::{ActionId, Cell, Label, MIXED_CLASS, Pair, SETTLING_SPACES};
use crate::hint::cold;

/// A constant register, from the four bytes of each word `$n`.
macro_rules! words {
    (|$n:ident| $bytes:expr) => {
        const {
            let (mut words, mut $n) = ([[0; 4]; GROUP], 0_u8);
            while $n < GROUP as u8 {
                words[$n as usize] = $bytes;
                $n += 1;
            }
            core::mem::transmute::<[[u8; 4]; GROUP], __m256i>(words)
        }
    };
}
pub(super) use words;

/// Among the indexes of a shuffle, this gives 0.
pub(super) const ZERO: u8 = 0x80;
/// Half of a table of bytes, as [`Avx2::differences`] gives it.
type Rows = [[__m256i; 2]; 4];

/// Added to a label, this makes its direct action.
const BIAS: i32 = Label::NONE.direct_action().0 as i32;

impl Avx2 {
    /// The indexes of the set bits of `mask`, in each quarter of a register.
    ///
    /// # Safety
    ///
    /// `mask` is below 256.
    #[inline(always)]
    pub(super) unsafe fn order(self, mask: usize) -> __m256i {
        // SAFETY: `self` proves AVX2, and the table has 256 entries, each aligned.
        unsafe { _mm256_set1_epi64x(*SET_BITS.0.as_ptr().add(mask).cast()) }
    }

    /// For each 32 entries, a row with the first 16 and a row with how the others differ from those. Each
    /// row is given as its difference from the one of its kind before.
    #[inline(always)]
    fn differences(self, half: &[u8; 128]) -> Rows {
        // SAFETY: `self` proves AVX2, and each load covers one of the rows.
        unsafe {
            let mut before = [_mm256_setzero_si256(); 2];
            let mut differences = [before; 4];
            for (difference, entries) in differences.iter_mut().zip(half.as_chunks::<32>().0) {
                let rows = entries.as_ptr().cast::<__m128i>();
                let first = _mm256_broadcastsi128_si256(_mm_loadu_si128(rows));
                let second = _mm256_broadcastsi128_si256(_mm_loadu_si128(rows.add(1)));
                let change = _mm256_xor_si256(first, second);
                *difference = [
                    _mm256_xor_si256(first, before[0]),
                    _mm256_xor_si256(change, before[1]),
                ];
                before = [first, change];
            }
            differences
        }
    }

    /// Looks bytes below 128 up, and gives 0 for the others.
    ///
    /// A shuffle takes 16 entries, by the low four bits, and gives 0 for a negative index. So the
    /// byte `0x53` picks the entry 3 from the rows for `0x00`, `0x20` and `0x40`, and nothing from the last.
    /// Those add up to the entry of `0x43`, and to the change that makes it that of `0x53`. `sign_epi8` zeroes
    /// the change for a byte without the bit `0x10`.
    #[inline(always)]
    fn translate_half(self, rows: &Rows, mut bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let is_second = _mm256_and_si256(bytes, _mm256_set1_epi8(0x10));
            let mut first = _mm256_shuffle_epi8(rows[0][0], bytes);
            let mut change = _mm256_shuffle_epi8(rows[0][1], bytes);
            let mut at = 1;
            while at < rows.len() {
                bytes = _mm256_subs_epi8(bytes, _mm256_set1_epi8(0x20));
                first = _mm256_xor_si256(first, _mm256_shuffle_epi8(rows[at][0], bytes));
                change = _mm256_xor_si256(change, _mm256_shuffle_epi8(rows[at][1], bytes));
                at += 1;
            }
            _mm256_xor_si256(first, _mm256_sign_epi8(change, is_second))
        }
    }
}

impl Vector for Avx2 {
    /// The differences for ASCII, which take half the registers, and the rest of the table.
    type Lookup<'t> = (Rows, &'t [u8; 128]);

    const SIFTS: bool = true;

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
    fn lookup(self, table: &[u8; 256]) -> Self::Lookup<'_> {
        let halves = table.as_chunks().0;
        (self.differences(&halves[0]), &halves[1])
    }

    #[inline(always)]
    fn translate(
        self,
        (ascii, others): &Self::Lookup<'_>,
        bytes: &Chunk,
        classes: &mut Chunk,
    ) -> u32 {
        // SAFETY: `self` proves AVX2, and each load and store covers exactly its chunk.
        unsafe {
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let mut found = self.translate_half(ascii, bytes);
            let mut mixed = 0;
            if _mm256_movemask_epi8(bytes) != 0 {
                cold();
                let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
                // Or the optimizer would make these before the loop, and keep them in the registers.
                let others = self.differences(core::hint::black_box(others));
                found = _mm256_or_si256(found, self.translate_half(&others, flipped));
                mixed = _mm256_movemask_epi8(_mm256_cmpeq_epi8(
                    found,
                    _mm256_set1_epi8(MIXED_CLASS as i8),
                ));
            }
            _mm256_storeu_si256(classes.as_mut_ptr().cast(), found);
            mixed as u32
        }
    }

    #[inline(always)]
    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
        // SAFETY: `self` proves AVX2. Each load is inside its array. Before the group `n`, at most
        // `n` groups have been listed, so a whole one still fits.
        unsafe {
            let none = _mm256_cmpeq_epi8(
                _mm256_loadu_si256(labels.as_ptr().cast()),
                _mm256_setzero_si256(),
            );
            let mask = !_mm256_movemask_epi8(none) as u32 as usize;

            let (from, mut out) = (labels.as_ptr().add(opaque(0)), ends.as_mut_ptr());
            let origins_of_words = match origins {
                Origins::From(_) => _mm256_setzero_si256(),
                Origins::ByWord(words) => {
                    _mm256_broadcastsi128_si256(_mm_loadu_si128(words.as_ptr().cast()))
                }
            };
            for group in 0..(WIDTH / GROUP) as u8 {
                let bits = opaque(mask >> (8 * group) & 0xFF);
                let order = self.order(bits);
                let bytes =
                    _mm256_set1_epi64x(from.cast::<i64>().add(group.into()).read_unaligned());
                let listed = match origins {
                    Origins::From(first) => {
                        // The word `n` takes the index `n` of the order twice: as it is, to choose a
                        // label, and plus 8, to choose its place from a list that stands beside them.
                        let twice = _mm256_shuffle_epi8(order, words!(|n| [n, ZERO, n, ZERO]));
                        let choice = _mm256_add_epi8(twice, words!(|n| [0, ZERO, 8, ZERO]));
                        let places = _mm256_set1_epi64x(
                            0x0706_0504_0302_0100 + 0x0808_0808_0808_0808 * i64::from(group),
                        );
                        let found =
                            _mm256_shuffle_epi8(_mm256_blend_epi32::<0xCC>(bytes, places), choice);
                        _mm256_add_epi16(found, _mm256_set1_epi32((first as i32) << 16 | BIAS))
                    }
                    Origins::ByWord(_) => {
                        // The labels take the half of the origins that this group does not need. Each
                        // word then picks its label and the origin of its byte, and adds its place.
                        let (both, choice) = if group < 2 {
                            (
                                _mm256_blend_epi32::<0xCC>(origins_of_words, bytes),
                                words!(|n| [8 + n, ZERO, n / 4 * 2, n / 4 * 2 + 1]),
                            )
                        } else {
                            (
                                _mm256_blend_epi32::<0x33>(origins_of_words, bytes),
                                words!(|n| [n, ZERO, n / 4 * 2, n / 4 * 2 + 1]),
                            )
                        };
                        let choice = _mm256_add_epi8(
                            choice,
                            _mm256_set1_epi32(0x0404_0000 * i32::from(group)),
                        );
                        let all = _mm256_add_epi16(
                            _mm256_shuffle_epi8(both, choice),
                            words!(|n| (BIAS | (n as i32 % 4) << 16).to_le_bytes()),
                        );
                        let order = _mm256_shuffle_epi8(order, words!(|n| [n, ZERO, ZERO, ZERO]));
                        _mm256_permutevar8x32_epi32(all, order)
                    }
                };
                _mm256_storeu_si256(out.cast(), listed);
                out = out.add(bits.count_ones() as usize);
            }
            mask.count_ones() as usize
        }
    }

    #[inline(always)]
    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize {
        // SAFETY: `self` proves AVX2. Each load covers a group of ends, and each store four slots.
        unsafe {
            let (before, these) = (
                _mm256_loadu_si256(ends.as_ptr().cast()),
                _mm256_loadu_si256(ends.as_ptr().add(1).cast()),
            );
            let skips = _mm256_cmpeq_epi16(these, _mm256_set1_epi16(ActionId::SKIP.0 as i16));
            let bits = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_slli_epi32::<16>(skips)))
                as usize
                ^ 0xFF;
            // Unpacking works within each half of a register. So the low half takes the tokens 0, 1,
            // 4 and 5, and the high half the others.
            let halves = words!(|n| [[0, 1, 4, 5, 2, 3, 6, 7][n as usize], ZERO, ZERO, ZERO]);
            let order = _mm256_shuffle_epi8(self.order(bits), halves);
            let starts = _mm256_srli_epi32::<16>(before);
            let (starts, these) = (
                _mm256_permutevar8x32_epi32(starts, order),
                _mm256_permutevar8x32_epi32(these, order),
            );
            let out = slots.as_mut_ptr().cast::<__m256i>();
            _mm256_storeu_si256(out, _mm256_unpacklo_epi32(starts, these));
            _mm256_storeu_si256(out.add(1), _mm256_unpackhi_epi32(starts, these));
            bits.count_ones() as usize
        }
    }

    #[inline(always)]
    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32 {
        // SAFETY: `self` proves AVX2, and each load covers exactly its chunk.
        unsafe {
            let mut all = _mm256_set1_epi8(-1);
            for n in 0..chunks.len() {
                let chunk = _mm256_loadu_si256(chunks[n].as_ptr().cast());
                all = _mm256_and_si256(
                    all,
                    _mm256_cmpeq_epi8(chunk, _mm256_set1_epi8(bytes[n] as i8)),
                );
            }
            _mm256_movemask_epi8(all) as u32
        }
    }

    #[inline(always)]
    fn idle_words(self, window: &Window) -> u8 {
        // SAFETY: `self` proves AVX2, and the later load ends where the window does.
        unsafe {
            let spaces = |at: usize| {
                let words = _mm256_loadu_si256(window.as_ptr().add(at).cast());
                _mm256_cmpeq_epi32(words, _mm256_set1_epi8(b' ' as i8))
            };
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_and_si256(
                spaces(0),
                spaces(SETTLING_SPACES),
            ))) as u8
        }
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
        // SAFETY: `self` proves AVX2, and each load and store covers exactly its array.
        unsafe {
            let order = self.order(mask.into());
            let indexes = _mm256_shuffle_epi8(order, words!(|n| [n, ZERO, ZERO, ZERO]));
            let kept =
                _mm256_permutevar8x32_epi32(_mm256_loadu_si256(chunk.as_ptr().cast()), indexes);
            _mm256_storeu_si256(words.as_mut_ptr().cast(), kept);
            let indexes = _mm_cvtepu8_epi16(_mm256_castsi256_si128(order));
            let offsets = _mm_add_epi16(_mm_slli_epi16::<2>(indexes), _mm_set1_epi16(first as i16));
            _mm_storeu_si128(origins.as_mut_ptr().cast(), offsets);
        }
    }

    #[inline(always)]
    fn sift(self, labels: &mut [Chunk], origins: &mut [[Number; GROUP]]) -> usize {
        sift::sift(self, labels, origins)
    }

    #[inline(always)]
    fn label(self, table: Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        lanes::label(self, design(), table, classes, cells);
    }

    #[inline(always)]
    fn label_by_pairs(self, pairs: Pairs, classes: &mut [u8], moves: &mut [Pair; LANES]) {
        lanes::label_by_pairs(self, design(), pairs, classes, moves);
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
        lanes::rehearse(self, table, classes, part, detour, cells);
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
    }
}

/// `value`, of which the optimizer then knows nothing. Left alone, it narrows the masks to bytes
/// and turns loads into slow shuffles: 78 instructions a chunk in place of 66.
#[inline(always)]
fn opaque(mut value: usize) -> usize {
    // SAFETY: the assembly is a comment.
    #[cfg(not(miri))]
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}
