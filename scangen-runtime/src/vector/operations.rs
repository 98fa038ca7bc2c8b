//! The trait that each instruction set implements. `portable.rs` spells each operation out.

use core::ops::Range;

use super::cells::Cells;
use super::lanes::{self, Detour, LANES};
use super::number::Number;
use super::pairs::{self, Pairs};
use super::place::Place;
use super::sift;
use crate::format::{Cell, Pair, SETTLING_SPACES};

/// How many bytes an operation takes at once. Instruction sets of 16 bytes use two registers.
pub(crate) const WIDTH: usize = 32;
/// How many items one shuffle sorts: a byte of mask chooses among them.
pub(crate) const GROUP: usize = 8;
/// The unit in which spaces are dropped and labels are sifted, in bytes. A chunk is a group of *words*.
pub(crate) const WORD: usize = WIDTH / GROUP;

/// Bytes of text, or their classes, or their labels.
pub(crate) type Chunk = [u8; WIDTH];
/// A chunk of text, after the bytes that decide whether its first word is idle.
pub(crate) type Window = [u8; SETTLING_SPACES + WIDTH];
/// Where a token ends: the direct action of its label, and the offset.
pub(crate) type End = [Number; 2];
/// A token's start and mode, and then its [`End`].
pub(crate) type Slot = [Number; 4];

/// Where the bytes of a chunk are in the text.
#[derive(Clone, Copy)]
pub(crate) enum Origins<'a> {
    /// One after another, from this offset.
    From(u16),
    /// Each word at its own offset.
    ByWord(&'a [Number; GROUP]),
}

/// For each byte, the indexes of its set bits, from the lowest.
#[allow(dead_code, reason = "the portable operations need no table")]
pub(super) static SET_BITS: Aligned<[[u8; GROUP]; 256]> = {
    let (mut table, mut mask) = ([[0; GROUP]; 256], 0);
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    Aligned(table)
};

/// No entry of a table lies across two cache lines.
#[repr(align(8))]
#[allow(dead_code, reason = "the portable operations need no table")]
pub(super) struct Aligned<T>(pub T);

/// An instruction set. A value of the type proves that the processor has it.
///
/// An operation that returns a count may write anything after that many results. If they go to
/// [`Place`]s, the safety of a [list](super::list) rests on each of those results being written.
pub(crate) trait Vector: Copy {
    /// A table of 256 bytes, in the form that `translate` needs.
    type Lookup<'t>;

    /// Whether `keep_words` costs so much less than the lanes that it can pay to squeeze a block.
    const SQUEEZES: bool = true;

    /// Whether `sift` costs so much less than `list_ends` that it can pay.
    const SIFTS: bool = false;

    /// Calls `pass` in a function of its own, which may use this instruction set. A pass thus has
    /// all the registers to itself and, in a debug build, a small stack frame.
    #[inline(never)]
    fn run<R>(self, pass: impl FnOnce() -> R) -> R {
        pass()
    }

    fn lookup(self, table: &[u8; 256]) -> Self::Lookup<'_>;

    /// Writes the table's entry for each byte. Returns a bit for each that is `MIXED_CLASS`,
    /// which the entry of an ASCII byte is not.
    fn translate(self, lookup: &Self::Lookup<'_>, bytes: &Chunk, classes: &mut Chunk) -> u32;

    /// Writes an end for each label that is not `NONE`. Returns how many there are.
    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize;

    /// Writes a token for each end after the first, unless it is a skip. It starts at the end
    /// before, in the initial mode. Returns how many there are.
    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize;

    /// A bit for each place at which each of the chunks has its own one of the bytes.
    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32;

    /// A bit for each word of the window's chunk that is *idle*: all spaces, after spaces.
    fn idle_words(self, window: &Window) -> u8;

    /// Writes the words whose bits are set, and the offset of each if the chunk starts at `first`.
    fn keep_words(
        self,
        chunk: &Chunk,
        first: u16,
        mask: u8,
        words: &mut Chunk,
        origins: &mut [Number; GROUP],
    );

    /// Moves each word that has a label to the front, and writes the offset that it had. Returns how
    /// many there are.
    #[inline(always)]
    fn sift(self, labels: &mut [Chunk], origins: &mut [[Number; GROUP]]) -> usize {
        sift::sift(labels, origins)
    }

    /// Cuts `classes` into [`LANES`] equal parts, and steps each on from its move in `cells`. Each
    /// label, which has to fit a byte, takes the place of its class.
    #[inline(always)]
    fn label(self, table: Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        lanes::label(table, classes, cells);
    }

    /// The same, two classes a step. A lane is a multiple of [`Pairs::LANE_UNIT`] long.
    #[inline(always)]
    fn label_by_pairs(self, pairs: Pairs, classes: &mut [u8], moves: &mut [Pair; LANES]) {
        pairs::label(pairs, classes, moves);
    }

    /// Steps the same `part` of each lane, which is not empty, and writes no labels.
    #[inline(always)]
    fn rehearse(
        self,
        table: Cells,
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
