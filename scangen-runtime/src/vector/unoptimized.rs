//! What a debug build runs. There each intrinsic is a call, and its operands go through memory, so
//! the plain loops of `Portable` take far less time. Lanes in assembly are as fast as ever.

use core::ops::Range;

use super::cells::Cells;
use super::lanes::{Detour, LANES};
use super::number::Number;
use super::operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH, Window};
use super::place::Place;
use super::portable::Portable;
use crate::format::Cell;

/// The lanes of `V`, and the portable form of all else.
#[derive(Clone, Copy)]
pub(crate) struct Unoptimized<V>(pub V);

impl<V: Vector> Vector for Unoptimized<V> {
    type Lookup<'t> = &'t [u8; 256];

    const SQUEEZES: bool = false;

    fn lookup(self, table: &[u8; 256]) -> &[u8; 256] {
        table
    }

    fn translate(self, table: &&[u8; 256], bytes: &Chunk, classes: &mut Chunk) -> u32 {
        Portable.translate(table, bytes, classes)
    }

    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
        Portable.list_ends(labels, origins, ends)
    }

    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize {
        Portable.pair_ends(ends, slots)
    }

    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32 {
        Portable.all_equal(chunks, bytes)
    }

    fn idle_words(self, window: &Window) -> u8 {
        Portable.idle_words(window)
    }

    fn keep_words(
        self,
        chunk: &Chunk,
        first: u16,
        mask: u8,
        words: &mut Chunk,
        origins: &mut [Number; GROUP],
    ) {
        Portable.keep_words(chunk, first, mask, words, origins);
    }

    fn label(self, table: Cells, classes: &mut [u8], cells: &mut [Cell; LANES]) {
        self.0.label(table, classes, cells);
    }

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
}
