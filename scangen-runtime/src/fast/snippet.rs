//! Scans a *snippet*, a few lines of text, as one block and in one call.
//!
//! A [`Block`](super::block::Block) keeps its labels on the heap, and gives its entries a round at a
//! time. Here the labels are on the stack and all entries are made at once, so only they need memory.
//! On 200 bytes that saves a sixth of the time.
//!
//! A lexer comes here only if its [trial](super::trial) takes the input whole, or the text up to a
//! quote, and its process is past its [start](super::startup).

use super::extract::{Progress, Source, extract, finish};
use super::guess::WarmUp;
use super::label::{FOR_PAIRS, PADDING, label};
use super::memory::{Entries, MOST_ENDS, Memory};
use super::mend::Labels;
use super::stretch::Stretch;
use super::trial::ONE_BLOCK;
use crate::format::ModeId;
use crate::tables::Fused;
use crate::vector::{Chunk, InPlace, Vector, WIDTH};

/// Whether [`scan`] can be used: the entries need an allocator, and each label has to fit a byte.
#[inline(always)]
pub(super) fn suits(fused: &Fused) -> bool {
    Memory::IS_AMPLE && !fused.has_pages()
}

/// Fills the empty `entries` from a stretch of [`WIDTH`] to [`ONE_BLOCK`] bytes. `line_mode` is
/// the mode in which lines have lately started.
#[inline(always)]
pub(super) fn scan<V: Vector>(
    vector: V,
    fused: &Fused,
    stretch: &Stretch,
    entries: &mut Entries,
    line_mode: &mut ModeId,
) {
    vector.run(
        #[inline(always)]
        move || {
            let mut chunks = InPlace::<Chunk, { (ONE_BLOCK + PADDING).div_ceil(WIDTH) }>::new();
            chunks.push_copies([0; WIDTH], (stretch.length + PADDING).div_ceil(WIDTH));
            let labels = &mut Labels {
                low: chunks.as_flattened_mut(),
                pages: &mut [],
            };
            let pairs = fused.pairs.filter(|_| stretch.length >= FOR_PAIRS);
            label(
                vector,
                fused,
                pairs,
                *stretch,
                labels,
                line_mode,
                WarmUp::Line,
            );
            let source = Source {
                labels: &chunks[..stretch.length / WIDTH + 1],
                origins: &[],
                // Often nothing comes after it, and fetching the text again does no harm.
                upcoming: stretch.text,
            };
            let mut progress = Progress::default();
            while usize::from(progress.chunks) < source.labels.len() {
                extract(vector, source, &mut progress, MOST_ENDS, entries);
            }
            finish(fused, &[], progress, entries);
        },
    );
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::fast::testing::*;
    use crate::vector::{Portable, detect, detect_wide};

    fn check(vector: impl Vector) {
        // With a token for each byte, the longest take more than one round.
        for pieces in [&PIECES[..], &[";"]] {
            for length in (WIDTH..ONE_BLOCK).step_by(7).chain([ONE_BLOCK]) {
                let (text, entries) = (text(pieces, length), &mut Entries::new());
                scan(vector, &fused(), &whole(&text), entries, &mut ModeId(0));
                assert_eq!(read(entries), (tokens(&text), length));
            }
        }
    }

    #[test]
    fn has_the_tokens_of_single_steps() {
        check(Portable);
        detect().into_iter().for_each(check);
        detect_wide().into_iter().for_each(check);
    }
}
