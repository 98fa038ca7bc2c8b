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
use crate::vector::{GROUP, Order, Vector, WIDTH, WORD};

/// The shortest block whose labels are sifted.
const FOR_SIFTING: usize = 2048;
/// They are if the block before had more bytes than this for each token. Sifting made JSON of numbers,
/// with 7, 8% faster, and gained nothing on Rust, with 5.
const LONG_TOKEN: usize = 6;

/// A block whose labels are in the memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    layout: Layout,
    progress: Progress,
    /// How many chunks the lanes labelled.
    stepped: u16,
    /// How many of them there are to read, which is fewer if they were sifted.
    chunks: u16,
    /// How many entries they have given so far.
    tokens: u16,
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
        Plan { budget, brackets }: Plan,
        memory: &mut Memory,
        line_mode: &mut ModeId,
    ) -> usize {
        // The copy may come to borrow the memory, and so needs a shorter lifetime.
        let mut stretch = stretch;
        let sifts = const { Memory::IS_AMPLE && V::SIFTS }
            && budget == Budget::Everything
            && stretch.length >= FOR_SIFTING
            && self.had_long_tokens();
        let extra = if fused.has_pages() {
            if !Memory::IS_AMPLE && stretch.length > LONGEST_BLOCK / 3 {
                (stretch.length, stretch.ends_input) = (LONGEST_BLOCK / 3, false);
            }
            Extra::Pages
        } else if const { Memory::IS_AMPLE && V::SQUEEZES } && brackets.is_some() {
            Extra::Packed
        } else if const { Memory::IS_AMPLE && V::SQUEEZES }
            && fused.settings.ignores_indentation
            && squeeze::pays(vector, &stretch.text[..stretch.length])
        {
            Extra::Squeezed
        } else if sifts {
            Extra::Origins
        } else {
            Extra::Nothing
        };
        let layout = Layout::new(stretch.length, extra, budget);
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
        let stepped = (stretch.length / WIDTH + 1) as u16;
        *self = Block {
            stepped,
            layout,
            progress: Progress::default(),
            chunks: stepped,
            tokens: 0,
        };
        if sifts {
            self.sift(vector, memory);
        }
        read
    }

    /// Drops the words that have no label, if there is room for the origins of the others.
    #[inline(always)]
    fn sift<V: Vector>(&mut self, vector: V, memory: &mut Memory) {
        let Some(start) = self.layout.start_of_origins() else {
            return;
        };
        let (labels, origins) = memory.parts(self.layout.size()).1.split_at_mut(start);
        let (extra, count) = (self.layout.extra, usize::from(self.chunks));
        let chunks = &mut labels.as_chunks_mut().0[..count];
        let origins = origins.as_chunks_mut().0.as_chunks_mut().0;
        let words = vector.run(
            #[inline(always)]
            move || match extra {
                Extra::Origins => vector.sift(chunks, origins, Order::AsInText),
                _ => vector.sift(chunks, origins, Order::ByOrigins),
            },
        );
        labels[WORD * words..][..WIDTH].fill(Label::NONE.0 as u8);
        // With no chunk it would not count as a block.
        self.chunks = words.div_ceil(GROUP).max(1) as u16;
    }

    /// Whether the tokens were so long that the labels of the next block are likely worth sifting.
    #[inline(always)]
    fn had_long_tokens(&self) -> bool {
        self.tokens()
            .is_some_and(|tokens| tokens * LONG_TOKEN < WIDTH * usize::from(self.stepped))
    }

    /// How many tokens it had, if it is a block that has been read to its end.
    #[inline(always)]
    pub fn tokens(&self) -> Option<usize> {
        (self.chunks > 0 && !self.has_more()).then_some(self.tokens.into())
    }

    /// How many bytes it stepped, if it left gaps.
    #[inline(always)]
    pub fn stepped_around_gaps(&self) -> Option<usize> {
        (self.layout.extra == Extra::Packed).then_some(WIDTH * usize::from(self.stepped))
    }

    /// Whether some labels have not yet been turned into entries.
    #[inline(always)]
    pub fn has_more(&self) -> bool {
        self.progress.chunks < self.chunks
    }

    /// Replaces the entries by the next ones. `upcoming` is the text after the block.
    #[inline(always)]
    pub fn next_entries<V: Vector>(
        &mut self,
        vector: V,
        fused: &Fused,
        memory: &mut Memory,
        upcoming: *const u8,
    ) {
        vector.run(
            #[inline(always)]
            move || {
                let (entries, bytes) = memory.parts(self.layout.size());
                let (labels, extra) = bytes.split_at(self.layout.labels());
                let pages = if self.layout.extra == Extra::Pages {
                    extra
                } else {
                    &[]
                };
                let origins = self
                    .layout
                    .start_of_origins()
                    .map_or(&[][..], |start| &bytes[start..]);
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
                    self.layout.budget.most_ends(),
                    entries,
                );
                self.tokens += entries.len() as u16;
                finish(fused, pages, self.progress, entries);
            },
        );
    }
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
            block.next_entries(vector, &fused, memory, core::ptr::null());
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
    fn check_sifting<V: Vector>(vector: V, text: &[u8], brackets: Option<Brackets>) {
        let (budget, block) = (Budget::Everything, &mut Block::default());
        let plan = Plan { budget, brackets };
        let expected = scan_after(block, vector, text, plan);
        assert_eq!(block.chunks, block.stepped);
        block.tokens = 0;
        assert_eq!(scan_after(block, vector, text, plan), expected);
        assert_eq!(block.chunks < block.stepped, V::SIFTS);
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn sifting_changes_no_entry() {
        let indented = ["\n              ", "longer", "\"a string\"", ";"];
        for length in [FOR_SIFTING, FOR_SIFTING + 31, 5000, LONGEST_BLOCK] {
            for pieces in [&PIECES[..], &indented, &["a"], &[";;;;;;;;", "abcdefgh"]] {
                for brackets in [None, Brackets::of(b"\"", b"\"")] {
                    let text = text(pieces, length);
                    check_sifting(Portable, &text, brackets);
                    if let Some(vector) = detect() {
                        check_sifting(vector, &text, brackets);
                    }
                }
            }
        }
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
