//! Takes the insides of long runs of spaces out of a block, so that the lanes need not step them.
//!
//! In most scanners, two spaces take every state to one that loops on them. Further spaces then
//! change nothing but the offsets. They are dropped a *word* of four bytes at a time, and each word that
//! stays gets an *origin*: the offset that it had.
//!
//! So of 20 spaces and `x`, the lanes may see only the first word, and the word with `x`. That one has
//! the origin 20, by which the token's offset is put right afterwards.

use super::stretch::MOST_TEXT;
use crate::vector::{GROUP, Number, Vector, WIDTH, WORD};

/// How many chunks of a block are looked at to tell whether squeezing it pays.
const SAMPLES: usize = 16;
/// It does if this many of their words can go. Squeezing costs about a sixth of what follows it.
const WORTHWHILE: u32 = (SAMPLES * GROUP / 6) as u32;
/// The shortest block for which the samples are a small part of the work.
pub(super) const SHORTEST: usize = 2048;

/// Whether so much of `text` is indentation that it pays to squeeze it.
#[inline(always)]
pub(super) fn pays<V: Vector>(vector: V, text: &[u8]) -> bool {
    text.len() >= SHORTEST
        && vector.run(
            #[inline(always)]
            move || {
                let mut idle = 0;
                for sample in 0..SAMPLES {
                    if let Some(window) = text[sample * (text.len() / SAMPLES)..].first_chunk() {
                        idle += vector.idle_words(window).count_ones();
                    }
                }
                idle >= WORTHWHILE
            },
        )
}

/// How much was squeezed.
#[derive(Debug, PartialEq)]
pub(super) struct Squeezed {
    /// How many bytes of the text were read.
    pub read: usize,
    /// How many stayed. A chunk of what follows comes after them, so no character is cut short.
    pub kept: usize,
}

/// Squeezes the start of `text`, which has at least two chunks, until `bytes` is full. `origins`
/// has a number for each of its words.
#[inline(always)]
pub(super) fn squeeze<V: Vector>(
    vector: V,
    text: &[u8],
    bytes: &mut [u8],
    origins: &mut [Number],
) -> Squeezed {
    vector.run(
        #[inline(always)]
        move || {
            let text = &text[..text.len().min(MOST_TEXT)];
            let words = bytes.as_chunks_mut::<WORD>().0;
            let origins = &mut origins[..words.len()];
            let (mut read, mut count, mut idle) = (0, 0, 0);
            // Each turn looks at the chunk after its own, which also is the one left to follow.
            while let Some(two) = text[read..].first_chunk::<{ 2 * WIDTH }>()
                && let (Some(chunk), Some(next)) = (two.first_chunk(), two.last_chunk())
                && let Some(out) = words[count..].first_chunk_mut::<{ 2 * GROUP }>()
                && let Some(out) = out.as_flattened_mut().first_chunk_mut()
                && let Some(from) = origins[count..].first_chunk_mut()
            {
                let stay: u8 = !idle;
                vector.keep_words(chunk, read as u16, stay, out, from);
                (read, count) = (read + WIDTH, count + stay.count_ones() as usize);
                idle = vector.idle_words(next);
            }
            let kept = WORD * count;
            bytes[kept..][..WIDTH].copy_from_slice(&text[read..][..WIDTH]);
            Squeezed { read, kept }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::text;
    use crate::vector::Portable;

    #[test]
    fn only_the_insides_of_runs_go() {
        let text = text(&["a", " ", "\n                    "], 3000);
        let (mut bytes, mut origins) = ([0; 4096], [[0; 2]; 4096 / WORD]);
        let Squeezed { read, kept } = squeeze(Portable, &text, &mut bytes, &mut origins);
        assert!(kept < read / 2 && read > text.len() - 2 * WIDTH);
        let mut restored = std::vec![b' '; read];
        for (word, origin) in bytes[..kept].chunks(WORD).zip(origins) {
            restored[u16::from_le_bytes(origin).into()..][..WORD].copy_from_slice(word);
        }
        assert_eq!(restored, text[..read]);
        assert_eq!(bytes[kept..][..WIDTH], text[read..][..WIDTH]);
    }

    #[test]
    fn it_pays_only_for_deep_indentation() {
        assert!(pays(Portable, &text(&["key;\n                "], SHORTEST)));
        assert!(!pays(Portable, &text(&["some words;\n    "], SHORTEST)));
    }
}
