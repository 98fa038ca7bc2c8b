//! Scans one block of text: runs the passes in order, and keeps the labels until they are read.

use super::classify::classify;
use super::entry::{EMPTY, LEAP, interpret};
use super::extract::{Progress, Source, extract};
use super::gaps::{self, Brackets, Gaps, Packed};
use super::guess::{WarmUp, guess};
use super::lanes::{self, stride};
use super::layout::{Extra, Layout, PADDING};
use super::memory::{LONGEST_BLOCK, Memory};
use super::mend::{Labels, Lanes, mend};
use super::squeeze;
use super::startup::Budget;
use super::stretch::Stretch;
use crate::format::{Cell, ClassId, Label, ModeId};
use crate::tables::Fused;
use crate::vector::{LANE_UNIT, LANES, Pairs, Vector, WIDTH};

/// The shortest block that is stepped by pairs, which pad it with up to twice as many passes.
pub(super) const FOR_PAIRS: usize = 512;

/// A block whose labels are in the memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    layout: Layout,
    progress: Progress,
    /// How many chunks of labels there are to read.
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
    pub fn scan<'a, V: Vector>(
        &mut self,
        vector: V,
        fused: &Fused,
        mut stretch: Stretch<'a>,
        Plan { budget, brackets }: Plan,
        memory: &'a mut Memory,
        line_mode: &mut ModeId,
    ) -> usize {
        let extra = if fused.has_pages() {
            if !Memory::IS_AMPLE && stretch.length > LONGEST_BLOCK / 3 {
                (stretch.length, stretch.ends_input) = (LONGEST_BLOCK / 3, false);
            }
            Extra::Pages
        } else if const { !Memory::IS_AMPLE || !V::SQUEEZES } {
            Extra::Nothing
        } else if brackets.is_some() {
            Extra::Packed
        } else if fused.settings.ignores_indentation
            && squeeze::pays(vector, &stretch.text[..stretch.length])
        {
            Extra::Squeezed
        } else {
            Extra::Nothing
        };
        let layout = Layout::new(stretch.length, extra, budget);
        let (round, low, mut pages) = layout.divide(memory);
        let (mut read, mut gaps) = (stretch.length, Gaps::default());
        let pairs = fused
            .pairs
            .filter(|_| budget == Budget::Everything && stretch.length >= FOR_PAIRS);
        if const { Memory::IS_AMPLE && V::SQUEEZES }
            && matches!(extra, Extra::Squeezed | Extra::Packed)
        {
            let (bytes, origins) = core::mem::take(&mut pages).split_at_mut(low.len());
            let (origins, room) = (origins.as_chunks_mut().0, low.len() - PADDING);
            let squeezed;
            if let Some(brackets) = brackets {
                const { assert!(gaps::SLACK <= PADDING) };
                let bytes = &mut bytes[..room + gaps::SLACK];
                // The slots are not needed until the labels are there.
                let (packed, scratch) = (Packed { bytes, origins }, round.slots.as_flattened_mut());
                (squeezed, gaps) = gaps::pack(vector, stretch.text, brackets, packed, scratch);
            } else {
                let bytes = &mut bytes[..room + WIDTH];
                squeezed = squeeze::squeeze(vector, stretch.text, bytes, origins);
            }
            (stretch.text, stretch.length, stretch.ends_input) = (bytes, squeezed.kept, false);
            read = squeezed.read;
        }
        let labels = &mut Labels { low, pages };
        let warm_up = match extra {
            Extra::Packed => WarmUp::Word,
            _ => WarmUp::Line,
        };
        label(vector, fused, pairs, stretch, labels, line_mode, warm_up);
        gaps.bail(&mut labels.low[..stretch.length]);
        *self = Block {
            layout,
            progress: Progress::default(),
            chunks: (stretch.length / WIDTH + 1) as u16,
            tokens: 0,
        };
        read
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

    /// Writes the next entries, and a stop, at the start of the memory. `upcoming` is the text
    /// after the block.
    #[inline(never)]
    pub fn next_entries<V: Vector>(
        &mut self,
        vector: V,
        fused: &Fused,
        memory: &mut Memory,
        upcoming: *const u8,
    ) {
        let (mut round, labels, extra) = self.layout.divide(memory);
        let chunks = &labels.as_chunks().0[..self.chunks.into()];
        let (pages, origins): (&[u8], &[u8]) = match self.layout.extra {
            Extra::Nothing => (&[], &[]),
            Extra::Pages => (extra, &[]),
            Extra::Squeezed | Extra::Packed => (&[], &extra[labels.len()..]),
        };
        let source = Source {
            labels: chunks,
            origins: origins.as_chunks().0.as_chunks().0,
            upcoming,
        };
        let count = extract(vector, source, &mut self.progress, &mut round);
        self.tokens += count as u16;
        if !fused.is_direct() {
            interpret(fused, &mut round.slots[..count], pages);
        }
        // These may overwrite the ends, which have been read.
        memory.first(count + 1 + LEAP)[count + 1..].copy_from_slice(&[EMPTY; LEAP]);
    }
}

/// Writes the true label of each byte of `stretch`, and of the end of the input if it is there.
#[inline(always)]
fn label<V: Vector>(
    vector: V,
    fused: &Fused,
    pairs: Option<Pairs>,
    stretch: Stretch,
    labels: &mut Labels,
    line_mode: &mut ModeId,
    warm_up: WarmUp,
) {
    let Stretch { text, length, .. } = stretch;
    let stride = stride(length, pairs.map_or(LANE_UNIT, |_| Pairs::LANE_UNIT));
    classify(vector, fused, text, &mut labels.low[..length]);
    labels.low[length..][..PADDING].fill(ClassId::PASS.0 as u8);
    let classes = &mut labels.low[..LANES * stride];
    let starts = guess(
        vector,
        fused,
        (text, classes),
        stretch.row,
        *line_mode,
        warm_up,
    );
    let ends = match pairs {
        _ if !labels.pages.is_empty() => {
            lanes::step_with_pages(fused, classes, labels.pages, &starts)
        }
        Some(pairs) => lanes::step_by_pairs(vector, pairs, classes, &starts),
        None => lanes::step(vector, fused, classes, &starts),
    };
    // Only a forged table labels a pass, but its tokens must not lie beyond the text either.
    labels.low[length..][..WIDTH].fill(Label::NONE.0 as u8);
    let lanes = Lanes {
        stride,
        length,
        starts,
        ends,
    };
    let last = Cell::entering(mend(fused, text, labels, &lanes, line_mode));
    if stretch.ends_input {
        labels.replace(length, fused.step(last, ClassId::END).label());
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
        let (fused, memory, mut all) = (fused(), &mut Memory::new(), (Vec::new(), 0));
        let mut block = Block::default();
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
