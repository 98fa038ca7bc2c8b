//! The vector operations for an instruction set of 16 bytes, from the few that [`Narrow`] names.
#![allow(dead_code, reason = "only NEON and WebAssembly use it")]

use super::number::{self, Number};
use super::operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH, WORD, Window};
use super::place::{Place, filled};
use crate::format::{ActionId, Label, MIXED_CLASS, SETTLING_SPACES};

/// Among the indexes of a shuffle, this gives 0.
const ZERO: u8 = 0x80;

/// An instruction set whose registers have 16 bytes, which are four *words*.
pub(crate) trait Narrow: Copy {
    type Register: Copy;
    /// A table of 256 bytes, in the form that `look_up` needs.
    type Table;

    fn load(self, bytes: &[u8; 16]) -> Self::Register;
    fn bytes(self, register: Self::Register) -> [u8; 16];
    /// The bytes of `register` at `indexes`, each of which is below 16 or is [`ZERO`].
    fn shuffle(self, register: Self::Register, indexes: Self::Register) -> Self::Register;
    /// Adds each 16 bits apart.
    fn add_numbers(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The words `a[0]`, `b[0]`, `a[1]`, `b[1]`, and so on.
    fn interleave(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    /// A bit for each byte that is `byte`.
    fn bytes_equal(self, register: Self::Register, byte: u8) -> u16;
    /// A bit for each word that is `word`.
    fn words_equal(self, register: Self::Register, word: u32) -> u8;
    fn table(self, table: &[u8; 256]) -> Self::Table;
    /// Replaces each byte by its entry in the table.
    fn look_up(self, table: &Self::Table, bytes: Self::Register) -> Self::Register;
}

/// For each mask of four bits, the shuffle that moves those words to the front.
static COMPRESS: [[u8; 16]; 16] = {
    let (mut table, mut mask) = ([[0; 16]; 16], 0);
    while mask < 16 {
        let (mut byte, mut kept) = (0, 0);
        while byte < 16 {
            if mask >> (byte / WORD) & 1 == 1 {
                table[mask][kept] = byte as u8;
                kept += 1;
            }
            byte += 1;
        }
        mask += 1;
    }
    table
};

/// Makes a [`Vector`] of a [`Narrow`] instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Halves<N>(pub(super) N);

impl<N: Narrow> Halves<N> {
    /// The first 16 of `bytes`.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> N::Register {
        self.0.load(&bytes.as_chunks().0[0])
    }

    /// Overwrites the first 16 of `bytes`.
    #[inline(always)]
    fn store(self, register: N::Register, bytes: &mut [u8]) {
        bytes.as_chunks_mut().0[0] = self.0.bytes(register);
    }

    /// A register from the four bytes of each word.
    #[inline(always)]
    fn words(self, word: impl Fn(u8) -> [u8; WORD]) -> N::Register {
        self.load([word(0), word(1), word(2), word(3)].as_flattened())
    }

    /// Moves the words whose bits are set to the front.
    #[inline(always)]
    fn compress(self, words: N::Register, mask: u8) -> N::Register {
        self.0
            .shuffle(words, self.0.load(&COMPRESS[usize::from(mask % 16)]))
    }
}

impl<N: Narrow> Vector for Halves<N> {
    type Lookup<'t> = N::Table;

    #[inline(always)]
    fn lookup(self, table: &[u8; 256]) -> N::Table {
        self.0.table(table)
    }

    #[inline(always)]
    fn translate(self, table: &N::Table, bytes: &Chunk, classes: &mut Chunk) -> u32 {
        let mut mixed = 0;
        for at in [0, 16] {
            let found = self.0.look_up(table, self.load(&bytes[at..]));
            self.store(found, &mut classes[at..]);
            mixed |= u32::from(self.0.bytes_equal(found, MIXED_CLASS)) << at;
        }
        mixed
    }

    #[inline(always)]
    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
        let [low, high] = Label::NONE.direct_action().0.to_le_bytes();
        let (biases, mut count) = (self.words(|n| [low, high, n, 0]), 0);
        for at in [0, 16] {
            let half = self.load(&labels[at..]);
            let mask = !self.0.bytes_equal(half, Label::NONE.0 as u8);
            for first in [0, 4, 8, 12] {
                let origin = match origins {
                    Origins::From(start) => start + at as u16 + u16::from(first),
                    Origins::ByWord(words) => number::get(&words[(at + usize::from(first)) / WORD]),
                };
                let origin = self.words(|_| (u32::from(origin) << 16).to_le_bytes());
                let wide = self
                    .0
                    .shuffle(half, self.words(|n| [first + n, ZERO, ZERO, ZERO]));
                let all = self.0.add_numbers(self.0.add_numbers(wide, biases), origin);
                let bits = (mask >> first) as u8 % 16;
                let mut found = [End::default(); 4];
                self.store(
                    self.compress(all, bits),
                    found.as_flattened_mut().as_flattened_mut(),
                );
                ends[count..count + 4].copy_from_slice(&found.map(filled));
                count += bits.count_ones() as usize;
            }
        }
        count
    }

    #[inline(always)]
    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize {
        let (ends, mut count) = (ends.as_flattened().as_flattened(), 0);
        for at in [0, 16] {
            let (before, these) = (self.load(&ends[at..]), self.load(&ends[at + WORD..]));
            let actions = self
                .0
                .shuffle(these, self.words(|n| [4 * n, 4 * n + 1, ZERO, ZERO]));
            let starts = self
                .0
                .shuffle(before, self.words(|n| [4 * n + 2, 4 * n + 3, ZERO, ZERO]));
            let bits = !self.0.words_equal(actions, ActionId::SKIP.0.into()) % 16;
            let [first, second] = self
                .0
                .interleave(self.compress(starts, bits), self.compress(these, bits));
            let mut found = [Slot::default(); 4];
            let out = found.as_flattened_mut().as_flattened_mut();
            self.store(first, out);
            self.store(second, &mut out[16..]);
            slots[count..count + 4].copy_from_slice(&found.map(filled));
            count += bits.count_ones() as usize;
        }
        count
    }

    #[inline(always)]
    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32 {
        let equal = |n: usize, at: usize| self.0.bytes_equal(self.load(&chunks[n][at..]), bytes[n]);
        let half = |at: usize| u32::from(equal(0, at) & equal(1, at) & equal(2, at));
        half(0) | half(16) << 16
    }

    #[inline(always)]
    fn idle_words(self, window: &Window) -> u8 {
        let spaces = |at: usize| {
            self.0
                .words_equal(self.load(&window[at..]), u32::from_le_bytes([b' '; WORD]))
        };
        let idle = |at: usize| spaces(at) & spaces(at + SETTLING_SPACES);
        idle(0) | idle(16) << 4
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
        let low = (mask % 16).count_ones() as usize;
        for (at, bits, place) in [(0, mask, 0), (16, mask >> 4, low)] {
            self.store(
                self.compress(self.load(&chunk[at..]), bits),
                &mut words[WORD * place..],
            );
            // The first index of each word in the shuffle is that word's offset.
            let offsets = COMPRESS[usize::from(bits % 16)].iter().step_by(WORD);
            for (origin, &offset) in origins[place..].iter_mut().zip(offsets) {
                number::put(origin, first + at as u16 + u16::from(offset));
            }
        }
    }
}
