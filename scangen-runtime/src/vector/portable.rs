//! The operations in safe code that runs anywhere.
//!
//! They are also what an unoptimized build runs, where each call is dear. So they use `while` in
//! place of iterators.

use super::number::{self, Number};
use super::operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH, WORD, Window};
use super::place::{Place, filled};
use crate::format::{ActionId, Label, MIXED_CLASS, SETTLING_SPACES, Stops};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Vector for Portable {
    type Lookup<'t> = &'t [u8; 256];

    const SQUEEZES: bool = false;
    const SIFTS: bool = true;

    #[inline]
    fn lookup(self, table: &[u8; 256]) -> &[u8; 256] {
        table
    }

    #[inline]
    fn translate(self, &table: &&[u8; 256], bytes: &Chunk, classes: &mut Chunk) -> u32 {
        // ASCII is never mixed, and so needs no test for each byte. In a debug build, the iterators
        // would cost more than that saves.
        if !cfg!(debug_assertions) && bytes.iter().fold(0, |all, byte| all | byte).is_ascii() {
            for (class, &byte) in classes.iter_mut().zip(bytes) {
                *class = table[usize::from(byte)];
            }
            return 0;
        }
        let (mut at, mut mixed) = (0, 0);
        while at < WIDTH {
            let class = table[bytes[at] as usize];
            classes[at] = class;
            if class == MIXED_CLASS {
                crate::hint::cold();
                mixed |= 1 << at;
            }
            at += 1;
        }
        mixed
    }

    #[inline(always)]
    fn list_ends(self, labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
        if cfg!(debug_assertions) {
            list_by_tests(labels, origins, ends)
        } else {
            list_by_stores(labels, origins, ends)
        }
    }

    #[inline]
    fn pair_ends(self, ends: &[End; GROUP + 1], slots: &mut [Place<Slot>; GROUP]) -> usize {
        let (mut at, mut count) = (0, 0);
        while at < GROUP {
            let [action, end] = ends[at + 1];
            slots[count] = filled([ends[at][1], [0, 0], action, end]);
            count += (number::get(&action) != ActionId::SKIP.0) as usize;
            at += 1;
        }
        count
    }

    fn all_equal(self, chunks: [&Chunk; 3], bytes: [u8; 3]) -> u32 {
        let is_match = |at: usize| chunks.map(|chunk| chunk[at]) == bytes;
        (0..WIDTH).map(|at| u32::from(is_match(at)) << at).sum()
    }

    fn idle_words(self, window: &Window) -> u8 {
        let is_idle = |word: usize| {
            window[WORD * word..][..SETTLING_SPACES + WORD] == [b' '; SETTLING_SPACES + WORD]
        };
        (0..GROUP).map(|word| u8::from(is_idle(word)) << word).sum()
    }

    fn keep_words(
        self,
        chunk: &Chunk,
        first: u16,
        mask: u8,
        words: &mut Chunk,
        origins: &mut [Number; GROUP],
    ) {
        let kept = (0..GROUP).filter(|word| mask >> word & 1 == 1);
        for (place, word) in kept.enumerate() {
            words[WORD * place..][..WORD].copy_from_slice(&chunk[WORD * word..][..WORD]);
            number::put(&mut origins[place], first + (WORD * word) as u16);
        }
    }
}

/// The end that the label at `at` stands for.
#[inline(always)]
fn end_at(labels: &Chunk, origins: Origins, at: usize) -> Place<End> {
    let offset = match origins {
        Origins::From(first) => first + at as u16,
        // A word that has no label may have any origin.
        Origins::ByWord(words) => number::get(&words[at / WORD]).wrapping_add((at % WORD) as u16),
    };
    let mut end = [[0; 2]; 2];
    number::put(&mut end[0], Label(labels[at] as u16).direct_action().0);
    number::put(&mut end[1], offset);
    filled(end)
}

/// [`Vector::list_ends`] by a branch for each label. Unoptimized, this is the faster of the two.
#[inline(always)]
fn list_by_tests(labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
    let (mut at, mut count) = (0, 0);
    while at < WIDTH {
        if labels[at] != Label::NONE.0 as u8 {
            ends[count] = end_at(labels, origins, at);
            count += 1;
        }
        at += 1;
    }
    count
}

/// The same with no branch: every label is written, and only an end moves the place on.
#[inline(always)]
fn list_by_stores(labels: &Chunk, origins: Origins, ends: &mut [Place<End>; WIDTH]) -> usize {
    // Kept separate from the loop below, these can be made in vectors.
    let all: [_; WIDTH] = core::array::from_fn(|at| end_at(labels, origins, at));
    let mut count = 0;
    for group in 0..WIDTH / GROUP {
        // The optimizer unrolls a group, and then needs no other check of `count`.
        assert!(count <= WIDTH - GROUP);
        for at in (0..GROUP).map(|next| group * GROUP + next) {
            ends[count] = all[at];
            count += usize::from(labels[at] != Label::NONE.0 as u8);
        }
    }
    count
}

/// The index of the first byte that is a stop, or 16.
#[inline(always)]
#[allow(dead_code, reason = "most processors have their own")]
pub(super) fn first_stop(bytes: &[u8; 16], stops: Stops) -> usize {
    let flags = core::array::from_fn(|index| stops.contains(bytes[index]).into());
    u128::from_le_bytes(flags).trailing_zeros() as usize / 8
}

/// The index at which the first `closer` starts, or 16.
#[inline(always)]
#[allow(dead_code, reason = "most processors have their own")]
pub(super) fn first_closer(bytes: &[u8; 17], [a, b]: [u8; 2]) -> usize {
    let flags = core::array::from_fn(|at| ((bytes[at] == a) & (bytes[at + 1] == b)).into());
    u128::from_le_bytes(flags).trailing_zeros() as usize / 8
}

/// Stands in on the processors that have no second, wider instruction set.
#[inline(always)]
#[allow(dead_code, reason = "x86-64 has one")]
pub(crate) fn detect_wide() -> Option<Portable> {
    None
}

#[cfg(test)]
mod tests {
    use super::super::list::InPlace;
    use super::*;

    /// A build runs only one of the two.
    #[test]
    fn both_ways_list_the_same_ends() {
        for gap in 1..=WIDTH {
            let labels = core::array::from_fn(|at| if at % gap == 0 { 9 } else { 0 });
            let [by_tests, by_stores] = [list_by_tests, list_by_stores].map(|list| {
                let mut ends = InPlace::<End, WIDTH>::new();
                ends.len = list(&labels, Origins::From(100), &mut ends.places);
                ends
            });
            assert_eq!(by_tests.len(), WIDTH.div_ceil(gap));
            assert_eq!(*by_tests, *by_stores);
        }
    }
}
