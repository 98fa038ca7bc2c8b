//! Takes the insides of long runs of spaces out of a block, so that the lanes need not step them.
//!
//! In most scanners, two spaces take every state to one that loops on them. Further spaces then
//! change nothing but the offsets. They are dropped eight at a time, as `extract` reads labels by
//! eights. Each word that stays gets an *origin*: a word with the offset that it had in its high half.

use crate::format::SETTLING_SPACES;
use crate::vector::{Chunk, Vector, WIDTH, WORDS, chunk_of};

/// A chunk, after the bytes that decide whether its first word can go.
type Window = [u8; SETTLING_SPACES + WIDTH];

/// How many chunks of a block are looked at to tell whether squeezing it pays.
const SAMPLES: usize = 16;
/// It does if this many of their words can go. At a tenth it measured about even.
const WORTHWHILE: u32 = (SAMPLES * WORDS / 8) as u32;
/// The shortest block for which the samples are a small part of the work.
pub(super) const SHORTEST: usize = 2048;
/// How much text one block may stand for, so that its offsets have 16 bits.
const MOST_TEXT: usize = 1 << 15;

/// A bit for each word of the window's chunk that can go.
#[inline(always)]
fn idle_words<V: Vector>(vector: V, window: &Window) -> u8 {
    let spaces = vector.load(&[b' '; WIDTH]);
    let (Some(earlier), Some(chunk)) = (window.first_chunk(), window.last_chunk()) else {
        return 0;
    };
    let idle = vector.equal_words(vector.load(earlier), spaces)
        & vector.equal_words(vector.load(chunk), spaces);
    // Words go in pairs.
    (idle & idle >> 1 & 0x55) * 3
}

/// Whether so much of `text` is indentation that it pays to squeeze it.
#[inline(always)]
pub(super) fn pays<V: Vector>(vector: V, text: &[u8]) -> bool {
    V::COMPRESSES_FAST
        && text.len() >= SHORTEST
        && vector.run(
            #[inline(always)]
            move || {
                let mut idle = 0;
                for sample in 0..SAMPLES {
                    if let Some(window) = text[sample * (text.len() / SAMPLES)..].first_chunk() {
                        idle += idle_words(vector, window).count_ones();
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
/// is as long, and gets a word for each of its words.
#[inline(always)]
pub(super) fn squeeze<V: Vector>(
    vector: V,
    text: &[u8],
    bytes: &mut [u8],
    origins: &mut [u8],
) -> Squeezed {
    vector.run(
        #[inline(always)]
        move || {
            let (text, origins) = (
                &text[..text.len().min(MOST_TEXT)],
                &mut origins[..bytes.len()],
            );
            let (mut read, mut kept, mut idle) = (0, 0, 0);
            let mut offsets = vector.load(&const { chunk_of(0, 4 << 16) });
            // Each turn looks at the chunk after its own, which also is the one left to follow.
            while let Some(two) = text[read..].first_chunk::<{ 2 * WIDTH }>()
                && let (Some(chunk), Some(next)) = (two.first_chunk(), two.last_chunk())
                && bytes.len() - kept >= 2 * WIDTH
                && let (Some(out), Some(from)) = (
                    bytes[kept..].first_chunk_mut(),
                    origins[kept..].first_chunk_mut(),
                )
            {
                let stay: u8 = !idle;
                vector.store(vector.compress(vector.load(chunk), stay), out);
                vector.store(vector.compress(offsets, stay), from);
                offsets = vector.add_halves(offsets, vector.splat((WIDTH as u32) << 16));
                (read, kept) = (read + WIDTH, kept + 4 * stay.count_ones() as usize);
                idle = idle_words(vector, next);
            }
            bytes[kept..][..WIDTH].copy_from_slice(&text[read..][..size_of::<Chunk>()]);
            Squeezed { read, kept }
        },
    )
}
