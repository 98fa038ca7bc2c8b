//! The trait that each instruction set implements.

use core::ops::Range;

use super::lanes::{self, Cells, Detour, LANES};
use crate::format::Cell;

/// How many bytes a register has. Instruction sets of 16 bytes use two of theirs.
pub(crate) const WIDTH: usize = 32;
/// How many *words*, little-endian `u32`s, that is.
pub(crate) const WORDS: usize = WIDTH / 4;

/// A register's worth of memory.
pub(crate) type Chunk = [u8; WIDTH];

/// The words `first`, `first + step`, and so on.
pub(crate) const fn chunk_of(first: u32, step: u32) -> Chunk {
    let (mut chunk, mut index) = ([0; WIDTH], 0);
    while index < WIDTH {
        let word = first + step * (index / 4) as u32;
        chunk[index] = word.to_le_bytes()[index % 4];
        index += 1;
    }
    chunk
}

/// For each byte, the indexes of its set bits, from the lowest.
pub(super) static SET_BITS: [[u8; WORDS]; 256] = {
    let (mut table, mut mask) = ([[0; WORDS]; 256], 0);
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

/// An instruction set. A value of the type proves that the processor has it.
pub(crate) trait Vector: Copy {
    /// [`WIDTH`] bytes, or [`WORDS`] words.
    type Register: Copy;
    /// A table of 256 bytes, in the form that `translate` needs.
    type Lookup<'t>;

    /// Whether `compress` is one or two instructions, so that it can pay to squeeze a block.
    const COMPRESSES_FAST: bool = true;

    /// Calls `pass` in a function of its own, which may use this instruction set. A pass thus has
    /// all the registers to itself and, in a debug build, a small stack frame.
    #[inline(never)]
    fn run<R>(self, pass: impl FnOnce() -> R) -> R {
        pass()
    }

    fn load(self, chunk: &Chunk) -> Self::Register;

    fn store(self, register: Self::Register, chunk: &mut Chunk);

    /// Eight times `word`.
    fn splat(self, word: u32) -> Self::Register;

    /// Each of the bytes as a word.
    fn widen(self, bytes: &[u8; WORDS]) -> Self::Register;

    /// A word for each byte whose bit is set, at the front and in order. Its low half is the byte,
    /// and its high half the byte's index.
    #[inline(always)]
    fn pick(self, bytes: &[u8; WORDS], mask: u8) -> Self::Register {
        let indexes = self.load(&const { chunk_of(0, 1 << 16) });
        self.compress(self.add_halves(self.widen(bytes), indexes), mask)
    }

    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// Adds each 16 bits apart, with no carry from a word's low half into its high one.
    fn add_halves(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// A bit for each byte that is equal in both.
    fn equal_bytes(self, a: Self::Register, b: Self::Register) -> u32;

    /// A bit for each word that is equal in both.
    fn equal_words(self, a: Self::Register, b: Self::Register) -> u8;

    /// Moves the words whose bits are set to the front, in order. The rest is any of the words.
    fn compress(self, words: Self::Register, mask: u8) -> Self::Register;

    /// The words `a[0]`, `b[0]`, `a[1]`, `b[1]`, and so on.
    fn interleave(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];

    fn lookup(self, table: &[u8; 256]) -> Self::Lookup<'_>;

    /// Replaces each byte by its entry in the table.
    fn translate(self, lookup: &Self::Lookup<'_>, bytes: Self::Register) -> Self::Register;

    /// Cuts `classes` into [`LANES`] equal parts, and steps each on from its move in `cells`. The
    /// low byte of each label takes the place of its class.
    #[inline(always)]
    fn label(self, table: &Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        lanes::label(table, classes, cells);
    }

    /// Steps the same `part` of each lane, which is not empty, and writes no labels.
    #[inline(always)]
    fn rehearse(
        self,
        table: &Cells,
        classes: &[u8],
        part: Range<usize>,
        detour: Detour,
        cells: &mut [Cell; LANES],
    ) {
        lanes::rehearse(table, classes, part, detour, cells);
    }

    /// Asks for the cache line at `address`, which need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}
}
