//! Scans one block of text: runs the passes in order, and keeps the labels until they are read.

use super::classify::classify;
use super::entry::{EMPTY, LEAP, interpret};
use super::extract::{Progress, Source, extract};
use super::guess::guess;
use super::lanes::{self, stride};
use super::layout::{Extra, Layout, PADDING};
use super::memory::{LONGEST_BLOCK, Memory};
use super::mend::{Labels, Lanes, mend};
use super::squeeze;
use crate::format::{Cell, ClassId, Label, ModeId, Row};
use crate::tables::Fused;
use crate::vector::{LANE_UNIT, LANES, Pairs, Vector, WIDTH};

/// The least text for which the pairs repay the page faults of their table.
pub(super) const FOR_PAIRS: usize = 32 << 10;

/// Some text to scan ahead.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    /// All the text that there is, from the start of a token on.
    pub text: &'a [u8],
    /// How much of it to scan.
    pub length: usize,
    /// Whether the input ends after that much.
    pub ends_input: bool,
    /// The row in which the token starts.
    pub row: Row,
}

/// A block whose labels are in the memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    layout: Layout,
    progress: Progress,
    /// How many chunks of labels there are to read.
    chunks: u16,
}

impl Block {
    /// Labels a stretch of at least [`WIDTH`] bytes, and returns how many it read: more than its
    /// length if they were squeezed. `line_mode` is the mode in which lines have lately started.
    #[inline(never)]
    pub fn scan<'a, V: Vector>(
        vector: V,
        fused: &Fused,
        mut stretch: Stretch<'a>,
        memory: &'a mut Memory,
        line_mode: &mut ModeId,
    ) -> (Block, usize) {
        let extra = if fused.has_pages() {
            if !Memory::IS_AMPLE && stretch.length > LONGEST_BLOCK / 3 {
                (stretch.length, stretch.ends_input) = (LONGEST_BLOCK / 3, false);
            }
            Extra::Pages
        } else if Memory::IS_AMPLE
            && V::SQUEEZES
            && fused.settings.ignores_indentation
            && squeeze::pays(vector, &stretch.text[..stretch.length])
        {
            Extra::Squeezed
        } else {
            Extra::Nothing
        };
        let layout = Layout::new(stretch.length, extra);
        let (_, low, mut pages) = layout.divide(memory);
        let mut read = stretch.length;
        let pairs = fused.pairs.filter(|_| stretch.text.len() >= FOR_PAIRS);
        if extra == Extra::Squeezed {
            let (bytes, origins) = core::mem::take(&mut pages).split_at_mut(low.len());
            let origins = origins.as_chunks_mut().0;
            let squeezed = squeeze::squeeze(
                vector,
                stretch.text,
                &mut bytes[..low.len() - PADDING + WIDTH],
                origins,
            );
            (stretch.text, stretch.length, stretch.ends_input) = (bytes, squeezed.kept, false);
            read = squeezed.read;
        }
        label(
            vector,
            fused,
            pairs,
            stretch,
            &mut Labels { low, pages },
            line_mode,
        );
        let block = Block {
            layout,
            progress: Progress::default(),
            chunks: (stretch.length / WIDTH + 1) as u16,
        };
        (block, read)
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
            Extra::Squeezed => (&[], &extra[labels.len()..]),
        };
        let source = Source {
            labels: chunks,
            origins: origins.as_chunks().0.as_chunks().0,
            upcoming,
        };
        let count = extract(vector, source, &mut self.progress, &mut round);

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
) {
    let Stretch { text, length, .. } = stretch;
    let stride = stride(
        length,
        if pairs.is_some() {
            Pairs::LANE_UNIT
        } else {
            LANE_UNIT
        },
    );
    classify(vector, fused, text, &mut labels.low[..length]);
    labels.low[length..][..PADDING].fill(ClassId::PASS.0 as u8);
    let classes = &mut labels.low[..LANES * stride];
    let starts = guess(vector, fused, (text, classes), stretch.row, *line_mode);
    let ends = match pairs {
        _ if !labels.pages.is_empty() => {
            lanes::step_with_pages(fused, classes, labels.pages, &starts)
        }
        Some(pairs) => lanes::step_by_pairs(vector, pairs, classes, &starts),
        None => lanes::step(vector, fused, classes, &starts),
    };
    // Only a forged table labels a pass, but its tokens must not lie beyond the text either.
    labels.low[length..][..WIDTH].fill(Label::NONE.0 as u8);
    let truth = mend(
        fused,
        text,
        labels,
        &Lanes {
            stride,
            length,
            starts,
            ends,
        },
        line_mode,
    );
    if stretch.ends_input {
        labels.replace(
            length,
            fused.step(Cell::entering(truth), ClassId::END).label(),
        );
    }
}
