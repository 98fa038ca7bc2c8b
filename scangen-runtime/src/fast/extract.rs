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

use super::entry::{Entry, Slot};
use crate::format::{ActionId, Label};
use crate::vector::{Chunk, Vector, WIDTH, WORDS};

/// About how many ends one round takes. Its entries then stay in the first cache, and in one page.
pub(super) const ROUND: usize = 384;
/// How many slots a round needs beyond its ends: a last chunk may be all labels, a vector writes
/// past the last entry, and then comes the stop.
pub(super) const SPARE_SLOTS: usize = WIDTH + WORDS + 1;

/// What entries are made from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub labels: &'a [Chunk],
    /// For each chunk of labels, its origins if the text was squeezed. Empty if it was not.
    pub origins: &'a [Chunk],
    /// The text after the block. As much of it is fetched meanwhile as there are labels.
    pub upcoming: *const u8,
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
///
/// An end is a word, with an action below an offset. The ends are listed in the upper half of the
/// slots, where the entries, which are twice as large, do not catch up with them.
#[inline(always)]
pub(super) fn extract<V: Vector>(
    vector: V,
    source: Source,
    progress: &mut Progress,
    slots: &mut [Slot],
) -> usize {
    vector.run(
        #[inline(always)]
        move || {
            let (most, half) = (slots.len() - SPARE_SLOTS, size_of_val(slots) / 2);
            let ends = &mut slots.as_flattened_mut()[half..];
            [ends[2], ends[3]] = progress.boundary.to_le_bytes();
            let count = if source.origins.is_empty() {
                list_ends::<V, false>(vector, source, progress, &mut ends[4..], most)
            } else {
                list_ends::<V, true>(vector, source, progress, &mut ends[4..], most)
            };
            progress.boundary = u16::from_le_bytes([ends[4 * count + 2], ends[4 * count + 3]]);
            // Skips fill the last vector, so it needs no mask.
            if let Some(after) = ends[4 * (count + 1)..].first_chunk_mut() {
                vector.store(vector.splat(ActionId::SKIP.0.into()), after);
            }
            let kept = pair_ends(vector, slots.as_flattened_mut(), half, count);
            Entry::stop(progress.boundary).write(&mut slots[kept]);
            kept
        },
    )
}

/// Lists ends until there are `most` or a few more. Returns how many.
#[inline(always)]
fn list_ends<V: Vector, const SQUEEZED: bool>(
    vector: V,
    source: Source,
    progress: &mut Progress,
    ends: &mut [u8],
    most: usize,
) -> usize {
    let (mut chunk, mut count) = (usize::from(progress.chunks), 0);
    let (none, step) = (vector.splat(0), vector.splat((WORDS as u32) << 16));
    // Added to a label and its index, the low half makes the action and the high half the offset.
    let bias = u32::from(Label::NONE.direct_action().0);
    let mut addends = vector.splat(bias | ((chunk * WIDTH) as u32) << 16);
    while chunk < source.labels.len() && count < most {
        vector.prefetch(source.upcoming.wrapping_add(chunk * WIDTH));
        let labels = &source.labels[chunk];
        let mask = !vector.equal_bytes(vector.load(labels), none);
        let (parts, mut part) = (labels.as_chunks().0, 0);
        let (out, mut listed) = (&mut ends[4 * count..][..4 * WIDTH], 0);
        while part < WIDTH / WORDS {
            if SQUEEZED {
                let origin = u32::from_le_bytes(source.origins[chunk].as_chunks().0[2 * part]);
                addends = vector.add_halves(vector.splat(origin), vector.splat(bias));
            }
            let bits = (mask >> (WORDS * part)) as u8;
            if let Some(out) = out[4 * listed..].first_chunk_mut() {
                vector.store(
                    vector.add_halves(vector.pick(&parts[part], bits), addends),
                    out,
                );
            }
            listed += bits.count_ones() as usize;
            addends = vector.add_halves(addends, step);
            part += 1;
        }
        (chunk, count) = (chunk + 1, count + listed);
    }
    progress.chunks = chunk as u16;
    count
}

/// Writes an entry at the start of `bytes` for each of the `count` ends that is no skip. They come
/// after the one at `bytes[from]`. Returns how many entries there are.
#[inline(always)]
fn pair_ends<V: Vector>(vector: V, bytes: &mut [u8], mut from: usize, count: usize) -> usize {
    let (actions, offsets) = (vector.splat(0xFFFF), vector.splat(0xFFFF << 16));
    let skips = vector.splat(ActionId::SKIP.0.into());
    let (until, mut kept) = (from + 4 * count, 0);
    while from < until
        && let Some(window) = bytes[from..].first_chunk::<{ WIDTH + 4 }>()
        && let (Some(before), Some(these)) = (window.first_chunk(), window.last_chunk())
    {
        let (starts, these) = (vector.and(vector.load(before), offsets), vector.load(these));
        let bits = !vector.equal_words(vector.and(these, actions), skips);
        let entries =
            vector.interleave(vector.compress(starts, bits), vector.compress(these, bits));
        let (out, _) = bytes[size_of::<Slot>() * kept..][..2 * WIDTH].as_chunks_mut();
        vector.store(entries[0], &mut out[0]);
        vector.store(entries[1], &mut out[1]);
        (from, kept) = (from + WIDTH, kept + bits.count_ones() as usize);
    }
    kept
}
