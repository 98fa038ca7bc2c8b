//! Turns labels into entries, in two vector passes and with no look-up.
//!
//! The first lists each label with its offset. The second gives each of those *ends* the offset of
//! the one before as its start, and drops the skips:
//!
//! ```text
//! labels    .  .  .  L  s  I
//! ends      (L, 3)   (s, 4)   (I, 5)
//! entries   L 0..3            I 4..5
//! ```

use super::entry::Entry;
use crate::format::ActionId;
use crate::vector::{Chunk, End, GROUP, Number, Origins, Slot, Vector, WIDTH, number};

/// How many places a round needs beyond its ends: the end before them, and a group after.
pub(super) const SPARE: usize = 1 + GROUP;

/// What entries are made from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub labels: &'a [Chunk],
    /// For each chunk of labels, its origins if the text was squeezed or packed. Else empty.
    pub origins: &'a [[Number; GROUP]],
    /// The text after the block. About as much of it as the block read is fetched meanwhile.
    pub upcoming: *const u8,
}

/// The memory of one round. The two are equally long, and hold at least a chunk and [`SPARE`].
pub(super) struct Round<'a> {
    pub slots: &'a mut [Slot],
    pub ends: &'a mut [End],
}

/// How far the labels of a block have been turned into entries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Progress {
    /// How many chunks have been read.
    pub chunks: u16,
    /// The offset of the last label among them.
    pub boundary: u16,
}

/// Writes the next entries and then a stop, and returns the stop's index.
#[inline(always)]
pub(super) fn extract<V: Vector>(
    vector: V,
    source: Source,
    progress: &mut Progress,
    round: &mut Round,
) -> usize {
    vector.run(
        #[inline(always)]
        move || {
            let (slots, ends) = (&mut *round.slots, &mut *round.ends);
            number::put(&mut ends[0][1], progress.boundary);
            let list = &mut ends[1..][..slots.len() - SPARE];
            let count = if V::SQUEEZES && !source.origins.is_empty() {
                list_ends::<V, true>(vector, source, &mut progress.chunks, list)
            } else {
                list_ends::<V, false>(vector, source, &mut progress.chunks, list)
            };
            progress.boundary = number::get(&ends[count][1]);
            // Skips fill the last group up, so it needs no mask.
            let ends = &mut ends[..=count + GROUP];
            ends[count + 1..].copy_from_slice(&[[ActionId::SKIP.0.to_le_bytes(); 2]; GROUP]);
            let (mut ends, mut kept) = (&ends[..count + GROUP], 0_u32);
            while let Some(these) = ends.first_chunk()
                && let Some(out) = chunk_at(slots, kept)
            {
                kept += vector.pair_ends(these, out) as u32;
                ends = &ends[GROUP..];
            }
            Entry::stop(progress.boundary).write(&mut slots[kept as usize]);
            kept as usize
        },
    )
}

/// The `N` items from `index` on. With an index of 32 bits, that takes one comparison and not two.
#[inline(always)]
pub(super) fn chunk_at<T, const N: usize>(items: &mut [T], index: u32) -> Option<&mut [T; N]> {
    items
        .get_mut(index as usize..index as usize + N)?
        .first_chunk_mut()
}

/// Lists the ends from the chunk `next` on, while any chunk would fit. Returns how many.
#[inline(always)]
fn list_ends<V: Vector, const SQUEEZED: bool>(
    vector: V,
    source: Source,
    next: &mut u16,
    ends: &mut [End],
) -> usize {
    // Origins that are as many as the chunks spare the loop a check.
    let (mut chunk, mut count) = (usize::from(*next), 0_u32);
    let origins = &source.origins[..if SQUEEZED { source.labels.len() } else { 0 }];
    while chunk < source.labels.len()
        && let Some(out) = chunk_at(ends, count)
    {
        // Text that is squeezed or packed is read faster than it is labelled.
        let fetched = if SQUEEZED { 2 * WIDTH } else { WIDTH };
        vector.prefetch(source.upcoming.wrapping_add(chunk * fetched));
        let origins = if SQUEEZED {
            Origins::ByWord(&origins[chunk])
        } else {
            Origins::From((chunk * WIDTH) as u16)
        };
        count += vector.list_ends(&source.labels[chunk], origins, out) as u32;
        chunk += 1;
    }
    *next = chunk as u16;
    count as usize
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::fast::testing::*;
    use crate::vector::Portable;

    #[test]
    fn rounds_go_on_where_the_last_stopped() {
        let text = text(&PIECES, 20 * WIDTH);
        let (labels, _) = walk(State::Start, &classes(&text));
        let source = Source {
            labels: labels.as_chunks().0,
            origins: &[],
            upcoming: core::ptr::null(),
        };
        let (mut progress, mut found, mut rounds) = (Progress::default(), Vec::new(), 0);
        while progress.chunks < 20 {
            const PLACES: usize = WIDTH + SPARE + 8;
            let round = &mut Round {
                slots: &mut [Slot::default(); PLACES],
                ends: &mut [End::default(); PLACES],
            };
            let count = extract(Portable, source, &mut progress, round);
            let (tokens, stop) = read(round.slots);
            assert_eq!((tokens.len(), stop), (count, progress.boundary.into()));
            found.extend(tokens);
            rounds += 1;
        }
        let mut expected = tokens(&text);
        expected.retain(|token| token.2 < text.len());
        assert_eq!(found, expected);
        assert!(rounds > 2);
    }
}
