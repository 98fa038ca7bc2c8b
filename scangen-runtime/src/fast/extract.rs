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

use super::entry::{EMPTY, Entry, LEAP};
use super::memory::{Entries, MOST_ENDS};
use crate::format::ActionId;
use crate::tables::Fused;
use crate::vector::{Chunk, End, GROUP, InPlace, Number, Origins, Slot, Vector, WIDTH, number};

/// The ends of one *round*, between the end before them and a group of skips.
type Ends = InPlace<End, { 1 + MOST_ENDS + GROUP }>;

/// How many entries it takes to hold `tokens`, with all that is written after them.
pub(super) const fn room_for(tokens: usize) -> usize {
    tokens + 1 + LEAP
}

/// What entries are made from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub labels: &'a [Chunk],
    /// For each chunk of labels, its origins if the text was squeezed or packed, or the labels sifted. Else empty.
    pub origins: &'a [[Number; GROUP]],
    /// What the next block is expected to read. It is only fetched into the cache, so it may reach past the input.
    pub upcoming: *const [u8],
}

/// How far the labels of a block have been turned into entries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Progress {
    /// How many chunks have been read.
    pub chunks: u16,
    /// The offset of the last label among them.
    pub boundary: u16,
}

/// Adds the entries of one round, which has at most `most` ends. That is [`WIDTH`] or more.
#[inline(always)]
pub(super) fn extract<V: Vector>(
    vector: V,
    source: Source,
    progress: &mut Progress,
    most: usize,
    entries: &mut Entries,
) {
    let ends = &mut Ends::new();
    ends.push([[0; 2], progress.boundary.to_le_bytes()]);
    let most = most.clamp(WIDTH, MOST_ENDS);
    if (V::SQUEEZES || V::SIFTS) && !source.origins.is_empty() {
        list_ends::<V, true>(vector, source, &mut progress.chunks, most, ends);
    } else {
        list_ends::<V, false>(vector, source, &mut progress.chunks, most, ends);
    }
    progress.boundary = number::get(&ends[ends.len() - 1][1]);
    // Skips fill the last group up, so it needs no mask.
    let count = ends.len() - 1;
    ends.push_copies([ActionId::SKIP.0.to_le_bytes(); 2], GROUP - 1);
    entries.reserve(room_for(count));
    entries.add_tokens(vector, ends);
}

/// Makes the extracted `entries` ready to be read. `pages` has the high byte of the label at each offset,
/// or is empty if the entries hold whole labels.
#[inline(always)]
pub(super) fn finish(fused: &Fused, pages: &[u8], progress: Progress, entries: &mut Entries) {
    if !fused.is_direct() {
        interpret(fused, entries, pages);
    }
    entries.push(Entry::stop(progress.boundary).slot());
    entries.push_copies(EMPTY, LEAP);
}

/// Gives `slots` the actions and the modes of their labels.
fn interpret(fused: &Fused, slots: &mut [Slot], pages: &[u8]) {
    for slot in slots {
        let entry = Entry::read(slot);
        let page = pages.get(usize::from(entry.end)).copied().unwrap_or(0);
        entry.interpreted(fused, page).write(slot);
    }
}

/// Lists the ends from the chunk `next` on, while no chunk could make them more than `most`.
#[inline(always)]
fn list_ends<V: Vector, const HAS_ORIGINS: bool>(
    vector: V,
    source: Source,
    next: &mut u16,
    most: usize,
    ends: &mut Ends,
) {
    let mut chunk = usize::from(*next);
    // Origins that are as many as the chunks spare the loop a check.
    let origins = &source.origins[..if HAS_ORIGINS { source.labels.len() } else { 0 }];
    // Each chunk fetches its share of the text, up to two cache lines. Always fetching two made Rust 2% slower.
    let share = if HAS_ORIGINS {
        (source.upcoming.len() / origins.len().max(1)).min(4 * WIDTH)
    } else {
        WIDTH
    };
    while chunk < source.labels.len() && ends.len() <= 1 + most - WIDTH {
        let upcoming = source.upcoming.cast::<u8>().wrapping_add(chunk * share);
        vector.prefetch(upcoming);
        let origins = if HAS_ORIGINS {
            vector.prefetch(upcoming.wrapping_add(share / 2));
            Origins::ByWord(&origins[chunk])
        } else {
            Origins::From((chunk * WIDTH) as u16)
        };
        ends.add_ends(vector, &source.labels[chunk], origins);
        chunk += 1;
    }
    *next = chunk as u16;
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::fast::memory::Memory;
    use crate::fast::testing::*;
    use crate::vector::Portable;

    #[test]
    fn rounds_go_on_where_the_last_stopped() {
        let text = text(&PIECES, 20 * WIDTH);
        let (labels, _) = walk(State::Start, &classes(&text));
        let source = Source {
            labels: labels.as_chunks().0,
            origins: &[],
            upcoming: &[],
        };
        let (mut progress, mut found, mut rounds) = (Progress::default(), Vec::new(), 0);
        while progress.chunks < 20 {
            let memory = &mut Memory::new();
            let (entries, _) = memory.parts(0);
            extract(Portable, source, &mut progress, WIDTH + 8, entries);
            let count = entries.len();
            finish(&fused(), &[], progress, entries);
            let (tokens, stop) = read(entries);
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
