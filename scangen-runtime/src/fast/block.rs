//! Scans one block of text: runs the passes in order, and keeps the labels until they are read.

use super::extract::{Progress, Source, extract, finish};
use super::gaps::{self, Brackets, Gaps, Packed};
use super::guess::WarmUp;
use super::label::{FOR_PAIRS, PADDING, label};
use super::layout::{Extra, Layout};
use super::memory::{LONGEST_BLOCK, Memory};
use super::mend::Labels;
use super::squeeze;
use super::startup::Budget;
use super::stretch::Stretch;
use crate::format::{Label, ModeId};
use crate::tables::Fused;
use crate::vector::{GROUP, Vector, WIDTH, WORD};

/// The shortest block whose labels are sifted.
const FOR_SIFTING: usize = 2048;
/// A block is sifted only if the one before had more bytes than this for each token. JSON of numbers has
/// seven, and became 8% faster by it. Rust has five, and gained nothing.
const LONG_TOKEN: usize = 6;

/// A block whose labels are in the memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    layout: Layout,
    progress: Progress,
    /// How many chunks of labels there are to read.
    chunks: u16,
    /// How many entries they have given so far.
    tokens: u16,
    /// How many ends a round may list.
    most_ends: u16,
}

/// What the policies allow a block.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub budget: Budget,
    /// If callbacks are expected to bump from the one to the other.
    pub brackets: Option<Brackets>,
}

impl Block {
    /// Labels a stretch of at least [`WIDTH`] bytes, and returns how many it read. That is not its
    /// length if some were left out. `line_mode` is the mode in which lines have lately started.
    #[inline(never)]
    pub fn scan<V: Vector>(
        &mut self,
        vector: V,
        fused: &Fused,
        stretch: Stretch,
        plan: Plan,
        memory: &mut Memory,
        line_mode: &mut ModeId,
    ) -> usize {
        // Its text may be replaced by bytes in `memory`, so it needs a shorter lifetime than the caller's.
        let mut stretch = stretch;
        if fused.has_pages() && !Memory::IS_AMPLE && stretch.length > LONGEST_BLOCK / 3 {
            (stretch.length, stretch.ends_input) = (LONGEST_BLOCK / 3, false);
        }
        let extra = self.next_extra(vector, fused, &stretch.text[..stretch.length], plan);
        let Plan { budget, brackets } = plan;
        let layout = Layout::new(stretch.length, extra);
        let (low, mut rest) = memory.parts(layout.size()).1.split_at_mut(layout.labels());
        let (mut read, mut gaps) = (stretch.length, Gaps::default());
        let pairs = fused
            .pairs
            .filter(|_| budget == Budget::Everything && stretch.length >= FOR_PAIRS);
        if const { Memory::IS_AMPLE && V::SQUEEZES }
            && matches!(extra, Extra::Squeezed | Extra::Packed)
        {
            let (bytes, rest) = core::mem::take(&mut rest).split_at_mut(low.len());
            let (origins, scratch) = rest.split_at_mut(layout.origins());
            let (origins, room) = (origins.as_chunks_mut().0, low.len() - PADDING);
            let squeezed;
            if let Some(brackets) = brackets {
                const { assert!(gaps::SLACK <= PADDING) };
                let bytes = &mut bytes[..room + gaps::SLACK];
                let (packed, scratch) = (Packed { bytes, origins }, scratch.as_chunks_mut().0);
                (squeezed, gaps) = gaps::pack(vector, stretch.text, brackets, packed, scratch);
            } else {
                let bytes = &mut bytes[..room + WIDTH];
                squeezed = squeeze::squeeze(vector, stretch.text, bytes, origins);
            }
            (stretch.text, stretch.length, stretch.ends_input) = (bytes, squeezed.kept, false);
            read = squeezed.read;
        }
        let pages = if extra == Extra::Pages { rest } else { &mut [] };
        let labels = &mut Labels { low, pages };
        let warm_up = match extra {
            Extra::Packed => WarmUp::Word,
            _ if pairs.is_some() => WarmUp::HalfLine,
            _ => WarmUp::Line,
        };
        label(vector, fused, pairs, stretch, labels, line_mode, warm_up);
        gaps.bail(&mut labels.low[..stretch.length]);
        let mut chunks = stretch.length / WIDTH + 1;
        if const { Memory::IS_AMPLE && V::SIFTS } && extra == Extra::Sifted {
            let (labels, origins) = memory.parts(layout.size()).1.split_at_mut(layout.labels());
            chunks = sift(vector, labels, chunks, origins);
        }
        *self = Block {
            layout,
            progress: Progress::default(),
            chunks: chunks as u16,
            tokens: 0,
            most_ends: budget.most_ends() as u16,
        };
        read
    }

    /// How the block after this one is to treat its `text`.
    #[inline(always)]
    fn next_extra<V: Vector>(&self, vector: V, fused: &Fused, text: &[u8], plan: Plan) -> Extra {
        let squeezes = const { Memory::IS_AMPLE && V::SQUEEZES };
        let has_long_tokens = |tokens: usize| tokens * LONG_TOKEN < self.layout.labels();
        if fused.has_pages() {
            Extra::Pages
        } else if plan.budget != Budget::Everything {
            // The others' code and memory would cost a new process more than they save.
            Extra::Nothing
        } else if squeezes && plan.brackets.is_some() {
            Extra::Packed
        } else if squeezes && fused.settings.ignores_indentation && squeeze::pays(vector, text) {
            Extra::Squeezed
        } else if const { Memory::IS_AMPLE && V::SIFTS }
            && text.len() >= FOR_SIFTING
            && self.tokens().is_some_and(has_long_tokens)
        {
            Extra::Sifted
        } else {
            Extra::Nothing
        }
    }

    /// How many tokens it had, if it is a block that has been read to its end.
    #[inline(always)]
    pub fn tokens(&self) -> Option<usize> {
        (self.chunks > 0 && !self.has_more()).then_some(self.tokens.into())
    }

    /// How many bytes it stepped, if it left gaps.
    #[inline(always)]
    pub fn stepped_around_gaps(&self) -> Option<usize> {
        (self.layout.extra == Extra::Packed).then_some(WIDTH * usize::from(self.chunks))
    }

    /// Whether some labels have not yet been turned into entries.
    #[inline(always)]
    pub fn has_more(&self) -> bool {
        self.progress.chunks < self.chunks
    }

    /// Replaces the entries by the next ones. See [`Source`] for `upcoming`.
    #[inline(always)]
    pub fn next_entries<V: Vector>(
        &mut self,
        vector: V,
        fused: &Fused,
        memory: &mut Memory,
        upcoming: *const [u8],
    ) {
        vector.run(
            #[inline(always)]
            move || {
                let (entries, bytes) = memory.parts(self.layout.size());
                let (labels, extra) = bytes.split_at(self.layout.labels());
                let (pages, origins): (&[u8], &[u8]) = match self.layout.extra {
                    Extra::Nothing => (&[], &[]),
                    Extra::Pages => (extra, &[]),
                    Extra::Sifted => (&[], extra),
                    Extra::Squeezed | Extra::Packed => (&[], &extra[labels.len()..]),
                };
                let source = Source {
                    labels: &labels.as_chunks().0[..self.chunks.into()],
                    origins: origins.as_chunks().0.as_chunks().0,
                    upcoming,
                };
                entries.clear();
                extract(
                    vector,
                    source,
                    &mut self.progress,
                    self.most_ends.into(),
                    entries,
                );
                self.tokens += entries.len() as u16;
                finish(fused, pages, self.progress, entries);
            },
        );
    }
}

/// Drops the words that have no label from the first `chunks` of `labels`. Returns how many chunks are left.
#[inline(always)]
fn sift<V: Vector>(vector: V, labels: &mut [u8], chunks: usize, origins: &mut [u8]) -> usize {
    let all = &mut labels.as_chunks_mut().0[..chunks];
    let origins = origins.as_chunks_mut().0.as_chunks_mut().0;
    let words = vector.run(
        #[inline(always)]
        move || vector.sift(all, origins),
    );
    labels[WORD * words..][..WIDTH].fill(Label::NONE.0 as u8);
    // With no chunk it would not count as a block.
    words.div_ceil(GROUP).max(1)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::fast::testing::*;
    use crate::format::ActionId;
    use crate::vector::{Portable, detect, detect_wide};

    /// The tokens of a block, and where the next one starts.
    fn scan(vector: impl Vector, text: &[u8], budget: Budget) -> (Vec<Token>, usize) {
        let brackets = None;
        scan_by_plan(vector, text, Plan { budget, brackets })
    }

    fn scan_by_plan(vector: impl Vector, text: &[u8], plan: Plan) -> (Vec<Token>, usize) {
        scan_after(&mut Block::default(), vector, text, plan)
    }

    /// The same in place of `block`.
    fn scan_after(
        block: &mut Block,
        vector: impl Vector,
        text: &[u8],
        plan: Plan,
    ) -> (Vec<Token>, usize) {
        let (fused, memory, mut all) = (fused(), &mut Memory::new(), (Vec::new(), 0));
        block.scan(vector, &fused, whole(text), plan, memory, &mut ModeId(0));
        while block.has_more() {
            block.next_entries(vector, &fused, memory, &[]);
            let (tokens, stop) = read(memory.slots());
            all = ([all.0, tokens].concat(), stop);
        }
        all
    }

    #[test]
    fn a_block_has_the_tokens_of_single_steps() {
        let lengths = (WIDTH..LONGEST_BLOCK)
            .step_by(LONGEST_BLOCK / 50)
            .chain([LONGEST_BLOCK]);
        for (length, budget) in lengths.zip(
            [Budget::Everything, Budget::ShortBlocks]
                .into_iter()
                .cycle(),
        ) {
            for pieces in [&PIECES[..], &["\n              ", "a", "\"", ";"]] {
                let text = text(pieces, length);
                assert_eq!(scan(Portable, &text, budget), (tokens(&text), length));
                // A squeezed block leaves the last two chunks for later.
                let native = detect().map(|vector| scan(vector, &text, budget));
                let wide = detect_wide().map(|vector| scan(vector, &text, budget));
                for (found, stop) in native.into_iter().chain(wide) {
                    let mut expected = tokens(&text);
                    expected.retain(|token| token.2 <= stop);
                    assert_eq!(found, expected);
                    assert!(stop + 400 > length);
                }
            }
        }
    }

    /// Scans `text` as a first block, and again after one of long tokens.
    #[cfg(feature = "alloc")]
    fn check_sifting<V: Vector>(vector: V, text: &[u8]) {
        let (budget, brackets, block) = (Budget::Everything, None, &mut Block::default());
        let plan = Plan { budget, brackets };
        let (expected, all) = (scan_after(block, vector, text, plan), block.chunks);
        block.tokens = 0;
        assert_eq!(scan_after(block, vector, text, plan), expected);
        assert_eq!(block.chunks < all, V::SIFTS);
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn sifting_changes_no_entry() {
        for length in [FOR_SIFTING, FOR_SIFTING + 31, 5000, LONGEST_BLOCK] {
            for pieces in [&PIECES[..], &["a"], &[";;;;;;;;", "abcdefgh"]] {
                let text = text(pieces, length);
                check_sifting(Portable, &text);
                detect().inspect(|&vector| check_sifting(vector, &text));
                detect_wide().inspect(|&vector| check_sifting(vector, &text));
            }
        }
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn a_block_that_sifting_empties_is_still_a_block() {
        let (mut labels, mut origins) = ([Label::NONE.0 as u8; 3 * WIDTH], [0; 3 * WIDTH]);
        assert_eq!(sift(Portable, &mut labels, 2, &mut origins), 1);
    }

    #[test]
    fn every_entry_around_gaps_is_a_bail_or_the_token_at_its_start() {
        let Some(vector) = detect().filter(|_| Memory::IS_AMPLE) else {
            return;
        };
        for (opener, closer) in [
            (";", ";"),
            (";", "?"),
            ("a;", "d "),
            ("ord", "\n  "),
            ("\"", "\""),
        ] {
            let brackets = Brackets::of(opener.as_bytes(), closer.as_bytes());
            let (budget, text) = (Budget::Everything, text(&PIECES, 3000 + opener.len()));
            let (found, _) = scan_by_plan(vector, &text, Plan { budget, brackets });
            let (bails, others): (Vec<_>, Vec<_>) = found
                .into_iter()
                .partition(|token| token.0 == ActionId::BAIL);
            assert!(!bails.is_empty() && !others.is_empty());
            for (action, start, end) in others {
                assert_eq!(tokens(&text[start..])[0], (action, 0, end - start));
            }
        }
    }
}
