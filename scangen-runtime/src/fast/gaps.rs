//! Leaves out of a block the text that a callback is expected to bump over.
//!
//! What stays is packed together in words, each with its origin, as after a [squeeze](super::squeeze).
//! The lanes scan it like any text. Then the tokens around each *gap* are made one bail, as they
//! were found in text that is not there:
//!
//! ```text
//! text      a /* a long comment */ b
//! packed    a /* a l*/ b
//! entries   a    /*    a    bail    b
//! ```
//!
//! Every other entry is true, whatever the brackets are. If the callback bumps to the closer's end,
//! the lexer lands on `b`. If it does anything else, it meets the bail and reads on by itself.

use super::squeeze::Squeezed;
use crate::format::{ActionId, Label};
use crate::hint::cold;
use crate::vector::{Number, Vector, WIDTH, WORD, number};

/// How many bytes are searched, or copied, at once.
const STEP: usize = 2 * WIDTH;
/// How many places of a step are listed whether it has them or not. That spares a branch.
const USUAL: usize = 3;
/// A shorter gap saves less than its bail costs.
const SHORTEST_GAP: usize = 8;
/// How many times more text is searched than there is room for.
const REACH: usize = 2;
/// The most bytes of a bracket that count. It is enough for `"""` and `-->`.
const WIDEST: usize = 3;
/// How many bytes a copy may read and write beyond what is kept.
pub(super) const SLACK: usize = 2 * STEP;
/// How many bytes the lists take: room for a bracket in every 13 bytes of the longest search.
pub(super) const SCRATCH: usize = 6400;
/// The label of a gap.
const BAIL: u8 = Label::direct(ActionId::BAIL).0 as u8;

/// The ends of an opening token and of the text that its callback bumps over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Brackets {
    opener: [u8; WIDEST],
    closer: [u8; WIDEST],
    /// How many of those bytes count, from 1 on.
    width: u8,
}

impl Brackets {
    /// From a `token` and the `rest` that was added to it. A closer is mostly as long as its opener.
    pub fn of(token: &[u8], rest: &[u8]) -> Option<Brackets> {
        let width = token.len().min(WIDEST);
        let end = |text: &[u8]| {
            let mut bytes = [0; WIDEST];
            bytes[..width].copy_from_slice(&text[text.len().checked_sub(width)?..]);
            // No gap may end inside a character.
            (width > 0 && bytes.is_ascii()).then_some(bytes)
        };
        Some(Brackets {
            opener: end(token)?,
            closer: end(rest)?,
            width: width as u8,
        })
    }
}

/// The memory that takes what is kept.
pub(super) struct Packed<'a> {
    /// The last [`SLACK`] of these are not filled.
    pub bytes: &'a mut [u8],
    /// One for each of their words.
    pub origins: &'a mut [Number],
}

impl Packed<'_> {
    /// Copies at least `length` bytes from the offset `from` of `text` to the offset `to`.
    #[inline(always)]
    fn copy(&mut self, text: &[u8], from: usize, to: usize, length: usize) {
        self.copy_step(text, from as u32, to as u32);
        if length > STEP {
            cold();
            for done in (STEP..length).step_by(STEP) {
                self.copy_step(text, (from + done) as u32, (to + done) as u32);
            }
        }
    }

    /// Copies [`STEP`] bytes. With offsets of 32 bits, the ranges need no check for overflow.
    #[inline(always)]
    fn copy_step(&mut self, text: &[u8], from: u32, to: u32) {
        let (from, to) = (from as usize, to as usize);
        self.bytes[to..to + STEP].copy_from_slice(&text[from..from + STEP]);
        let origins = &mut self.origins[to / WORD..to / WORD + STEP / WORD];
        // Counted from the word before, all the sums have one form, and become one instruction.
        let before = (from as u16).wrapping_sub(WORD as u16);
        for (word, origin) in (1..).zip(origins) {
            number::put(origin, before.wrapping_add(word * WORD as u16));
        }
    }
}

/// Packs the start of `text`, which is longer than [`SLACK`], until `packed` is full. At least a chunk
/// is kept. The gaps are listed in `scratch`.
#[inline(always)]
pub(super) fn pack<'a, V: Vector>(
    vector: V,
    text: &[u8],
    brackets: Brackets,
    mut packed: Packed,
    scratch: &'a mut [Number],
) -> (Squeezed, Gaps<'a>) {
    let (width, room) = (usize::from(brackets.width), packed.bytes.len() - SLACK);
    let (opener, closer) = (&brackets.opener[..width], &brackets.closer[..width]);
    let (lists, voids) = scratch.split_at_mut(scratch.len() * 4 / 5);
    let (first, second) = lists.split_at_mut(lists.len() / 2);
    let end = (text.len() - SLACK).min(REACH * room);
    let (openers, end) = list(vector, text, end, opener, first);
    // Where the two brackets are the same, one walk through one list finds both.
    let (closers, end) = if closer == opener {
        (None, end)
    } else {
        let (closers, end) = list(vector, text, end, closer, second);
        (Some(closers), end)
    };
    vector.run(
        #[inline(always)]
        move || {
            let (mut openers, mut closers) = (openers.iter(), closers.map(<[Number]>::iter));
            // The text from `from` on is yet to be packed, and no opener starts before `free`.
            let (mut from, mut free, mut kept, mut count, mut end) = (0, 0, 0, 0, end);
            while let Some(inside) = next_from(&mut openers, free).map(|at| at + width) {
                let void = first_void(inside - from, text[inside]);
                let length = (void + WORD - 1) & !(WORD - 1);
                let close = match &mut closers {
                    Some(closers) => next_from(closers, inside),
                    None => next_from(&mut openers, inside),
                };
                let Some(close) = close.filter(|&at| at < end) else {
                    // What follows would be stepped in vain.
                    end = end.min(from + length);
                    break;
                };
                if count >= voids.len() || kept + length + WIDTH > room {
                    break;
                }
                if from + length + SHORTEST_GAP <= close {
                    packed.copy(text, from, kept, length);
                    number::put(&mut voids[count], (kept + void) as u16);
                    (from, kept, count) = (close, kept + length, count + 1);
                }
                free = close + width;
            }
            let length = end.saturating_sub(from).clamp(WIDTH, room - kept) / WORD * WORD;
            packed.copy(text, from, kept, length + WIDTH);
            let (read, kept, voids) = (from + length, kept + length, &voids[..count]);
            (Squeezed { read, kept }, Gaps { voids, width })
        },
    )
}

/// Where the labels become void, in text that is kept before a gap. Its opener ends after `length`
/// bytes, and `next` follows. The opener's label stays, and the gap starts at the next multiple of
/// [`WORD`].
#[inline(always)]
fn first_void(length: usize, next: u8) -> usize {
    if next.is_ascii() {
        return length + 1;
    }
    // Each label needs all of its character, which may fill a word.
    cold();
    length.next_multiple_of(WORD) + 1
}

/// The next of `places` that is `least` or more.
#[inline(always)]
fn next_from(places: &mut core::slice::Iter<Number>, least: usize) -> Option<usize> {
    places
        .map(|at| number::get(at).into())
        .find(|&at| at >= least)
}

/// The offsets at which `needle` starts in `text`, and up to where that list is whole: `end`, unless
/// `places` are too few.
#[inline(always)]
fn list<'a, V: Vector>(
    vector: V,
    text: &[u8],
    end: usize,
    needle: &[u8],
    places: &'a mut [Number],
) -> (&'a [Number], usize) {
    vector.run(
        #[inline(always)]
        move || {
            // A shorter needle has some of its bytes tested twice.
            let offsets = [0, needle.len() / 2, needle.len() - 1];
            let (bytes, steps) = (offsets.map(|at| needle[at]), end.div_ceil(STEP));
            let [a, b, c] =
                offsets.map(|at| &text[at..].as_chunks::<WIDTH>().0.as_chunks::<2>().0[..steps]);
            // With 32 bits, the end of a range needs no check for overflow.
            let (mut count, mut at) = (0_u32, 0_u32);
            for ((a, b), c) in a.iter().zip(b).zip(c) {
                let Some(out) = places.get_mut(count as usize..count as usize + STEP) else {
                    return (&places[..count as usize], at as usize);
                };
                let low = vector.all_equal([&a[0], &b[0], &c[0]], bytes);
                let high = vector.all_equal([&a[1], &b[1], &c[1]], bytes);
                let mut mask = u64::from(low) | u64::from(high) << WIDTH;
                let found = mask.count_ones();
                let mut put_next = |place: &mut Number| {
                    number::put(place, (at + mask.trailing_zeros()) as u16);
                    mask &= mask.wrapping_sub(1);
                };
                out[..USUAL].iter_mut().for_each(&mut put_next);
                if found as usize > USUAL {
                    cold();
                    out[USUAL..found as usize].iter_mut().for_each(put_next);
                }
                (count, at) = (count + found, at + STEP as u32);
            }
            (&places[..count as usize], end)
        },
    )
}

/// Where the gaps are among the packed bytes.
#[derive(Default)]
pub(super) struct Gaps<'a> {
    /// The [`first_void`] of each.
    voids: &'a [Number],
    /// How long a closer is.
    width: usize,
}

impl Gaps<'_> {
    /// Makes one bail of the tokens around each gap, up to the end of its closer at least.
    #[inline(always)]
    pub fn bail(&self, labels: &mut [u8]) {
        let mut at = 0;
        for void in self.voids {
            let void = usize::from(number::get(void));
            let length = void.wrapping_neg() % WORD + self.width;
            if let Some(word) = labels[void..].first_chunk_mut() {
                let later = u64::from_le_bytes(*word) >> (8 * length);
                // Most often a token ends with the closer, and one store does it all.
                if later as u8 != Label::NONE.0 as u8 {
                    *word = ((later & !0xFF | u64::from(BAIL)) << (8 * length)).to_le_bytes();
                    continue;
                }
                *word = (later << (8 * length)).to_le_bytes();
            }
            at = at.max(void + length);
            while let Some(label) = labels.get_mut(at) {
                if *label != Label::NONE.0 as u8 {
                    *label = BAIL;
                    break;
                }
                at += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::vector::Portable;

    /// The packed text, its origins, how much was read, and what becomes of labels that are all `x`.
    fn packed(text: &str, room: usize) -> (Vec<u8>, Vec<u16>, usize, Vec<u8>) {
        let (mut bytes, mut origins) = (std::vec![0; room + SLACK], [[0; 2]; 256]);
        let (text, mut scratch) = (std::format!("{text:400}"), [[0; 2]; 4 * STEP]);
        let out = Packed {
            bytes: &mut bytes,
            origins: &mut origins,
        };
        let brackets = Brackets::of(b"/*", b"*/").unwrap();
        let (Squeezed { read, kept }, gaps) =
            pack(Portable, text.as_bytes(), brackets, out, &mut scratch);
        let mut labels = std::vec![b'x'; kept];
        gaps.bail(&mut labels);
        let origins = origins[..kept / WORD].iter().map(number::get).collect();
        (bytes[..kept].into(), origins, read, labels)
    }

    #[test]
    fn the_inside_of_a_long_comment_goes() {
        let (bytes, origins, read, labels) = packed("a /* a long, long comment */ b /**/ c", 64);
        assert_eq!(bytes.trim_ascii_end(), b"a /* a l*/ b /**/ c");
        assert_eq!((&origins[..4], read), (&[0, 4, 26, 30][..], 64 + 18));
        assert_eq!(labels[..12], *b"xxxxx\0\0\0\0\0\x03x");
    }

    #[test]
    fn the_character_after_an_opener_stays_whole() {
        let (bytes, ..) = packed("a/*\u{1F600} and a long comment */", 64);
        assert_eq!(bytes.trim_ascii_end(), "a/*\u{1F600} */".as_bytes());
    }

    #[test]
    fn it_ends_at_an_opener_that_is_not_closed() {
        assert_eq!(packed(&std::format!("{:50}/* open", ""), 128).2, 56);
    }

    #[test]
    fn it_ends_early_among_too_many_openers() {
        assert_eq!(packed(&"/**/ ".repeat(60), 128).2, 2 * STEP);
    }

    #[test]
    fn brackets_are_ascii_and_as_wide_as_the_opener() {
        assert_eq!(
            Brackets::of(b"<!--", b" a -->"),
            Brackets::of(b"!--", b"-->")
        );
        for (token, rest) in [("", "a"), ("/*", "/"), ("\"", "\u{bb}")] {
            assert_eq!(Brackets::of(token.as_bytes(), rest.as_bytes()), None);
        }
    }
}
