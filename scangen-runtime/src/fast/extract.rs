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
use crate::vector::{Chunk, Vector, WIDTH, WORDS, chunk_of};

/// About how many ends one round takes. Its entries then stay in the first cache, and in one page.
pub(super) const ROUND: usize = 384;
/// How many slots a round needs beyond its ends: a last chunk may be all labels, a vector writes
/// past the last entry, and then comes the stop.
pub(super) const SPARE_SLOTS: usize = WIDTH + WORDS + 1;

/// The words of the ends: an action below an offset.
type Ends = [u8; 4 * (ROUND + SPARE_SLOTS)];

/// How far the labels of a block have been turned into entries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Progress {
    /// How many chunks have been read.
    pub chunks: u16,
    /// The offset of the last label among them.
    pub boundary: u16,
}

/// Writes the next entries and then a stop, and returns the stop's index. The text at `upcoming`
/// is fetched meanwhile, as much of it as there are labels.
#[inline(always)]
pub(super) fn extract<V: Vector>(
    vector: V,
    labels: &[Chunk],
    progress: &mut Progress,
    slots: &mut [Slot],
    upcoming: *const u8,
) -> usize {
    vector.run(
        #[inline(always)]
        move || {
            let mut ends: Ends = [0; _];
            [ends[2], ends[3]] = progress.boundary.to_le_bytes();
            let most = ROUND.min(slots.len() - SPARE_SLOTS);
            let count = list_ends(vector, labels, progress, (&mut ends, most), upcoming);
            progress.boundary = u16::from_le_bytes([ends[4 * count + 2], ends[4 * count + 3]]);
            let kept = pair_ends(vector, &mut ends, count, slots);
            Entry::stop(progress.boundary).write(&mut slots[kept]);
            kept
        },
    )
}

/// Lists ends from the second word on, until there are `most` or a few more. Returns how many.
#[inline(always)]
fn list_ends<V: Vector>(
    vector: V,
    labels: &[Chunk],
    progress: &mut Progress,
    (ends, most): (&mut Ends, usize),
    upcoming: *const u8,
) -> usize {
    let (mut chunk, mut count) = (usize::from(progress.chunks), 0);
    let (none, step) = (
        vector.load(&[0; WIDTH]),
        vector.load(&const { chunk_of((WORDS as u32) << 16, 0) }),
    );
    // Added to a label, its low half makes the action and its high half is the offset.
    let mut addends = vector.add_halves(
        vector.load(&const { chunk_of(Label::NONE.direct_action().0 as u32, 1 << 16) }),
        vector.splat(((chunk * WIDTH) as u32) << 16),
    );
    while chunk < labels.len() && count < most {
        vector.prefetch(upcoming.wrapping_add(chunk * WIDTH));
        let mask = !vector.equal_bytes(vector.load(&labels[chunk]), none);
        let (parts, mut part) = (labels[chunk].as_chunks().0, 0);
        while part < WIDTH / WORDS {
            let (words, bits) = (vector.widen(&parts[part]), (mask >> (WORDS * part)) as u8);
            if let Some(out) = ends[4 * (count + 1)..].first_chunk_mut() {
                vector.store(
                    vector.compress(vector.add_halves(words, addends), bits),
                    out,
                );
            }
            count += bits.count_ones() as usize;
            addends = vector.add_halves(addends, step);
            part += 1;
        }
        chunk += 1;
    }
    progress.chunks = chunk as u16;
    count
}

/// Writes an entry for each of the `count` ends that is no skip. Returns how many.
#[inline(always)]
fn pair_ends<V: Vector>(vector: V, ends: &mut Ends, count: usize, slots: &mut [Slot]) -> usize {
    let (actions, offsets) = (vector.splat(0xFFFF), vector.splat(0xFFFF << 16));
    let skips = vector.splat(ActionId::SKIP.0.into());
    // Skips fill the last vector, so it needs no mask.
    if let Some(after) = ends[4 * (count + 1)..].first_chunk_mut() {
        vector.store(skips, after);
    }
    let (mut first, mut kept) = (0, 0);
    while first < count
        && let Some(window) = ends[4 * first..].first_chunk::<{ WIDTH + 4 }>()
        && let (Some(before), Some(these)) = (window.first_chunk(), window.last_chunk())
        && let [low, high, ..] = slots[kept..].as_flattened_mut().as_chunks_mut().0
    {
        let (starts, these) = (vector.and(vector.load(before), offsets), vector.load(these));
        let bits = !vector.equal_words(vector.and(these, actions), skips);
        let entries =
            vector.interleave(vector.compress(starts, bits), vector.compress(these, bits));
        vector.store(entries[0], low);
        vector.store(entries[1], high);
        kept += bits.count_ones() as usize;
        first += WORDS;
    }
    kept
}
