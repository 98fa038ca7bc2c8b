//! Scans one block of text: runs the passes in order, and keeps the labels until they are read.

use super::classify::classify;
use super::entry::{Slot, interpret};
use super::extract::{Progress, ROUND, SPARE_SLOTS, Source, extract};
use super::guess::guess;
use super::lanes::{self, stride};
use super::memory::{LONGEST_BLOCK, Memory};
use super::mend::{Labels, mend};
use super::squeeze;
use crate::format::{ClassId, Label, ModeId, Row};
use crate::tables::Fused;
use crate::vector::{LANE_UNIT, LANES, Vector, WIDTH};

/// How many passes follow the classes of the text. They fill the last lanes up.
const PADDING: usize = LANE_UNIT * LANES;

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

/// What a block keeps beside its labels. Each part is as long as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Extra {
    #[default]
    Nothing,
    /// The high byte of each label.
    Pages,
    /// The squeezed text, and its origins.
    Squeezed,
}

/// How a block divides its memory: the entries, the labels, and the extra parts.
#[derive(Clone, Copy, Debug, Default)]
struct Layout {
    slots: u16,
    chunks: u16,
    extra: Extra,
}

impl Layout {
    #[inline]
    fn new(length: usize, extra: Extra) -> Layout {
        // Source code has about one end for three bytes, and denser text takes a second round.
        // With no allocator, a round is a quarter of a block.
        let round = (length / 2).min(if Memory::IS_AMPLE { ROUND } else { 79 });
        Layout {
            slots: (round + SPARE_SLOTS) as u16,

            chunks: (length + PADDING).div_ceil(WIDTH) as u16,
            extra,
        }
    }

    #[inline]
    fn size(self) -> usize {
        let parts = match self.extra {
            Extra::Nothing => 1,
            Extra::Pages => 2,
            Extra::Squeezed => 3,
        };
        usize::from(self.slots) + parts * usize::from(self.chunks) * (WIDTH / size_of::<Slot>())
    }

    #[inline]
    fn divide(self, memory: &mut Memory) -> (&mut [Slot], &mut [u8], &mut [u8]) {
        let (slots, rest) = memory.first(self.size()).split_at_mut(self.slots.into());
        let (labels, extra) =
            (rest.as_flattened_mut()).split_at_mut(usize::from(self.chunks) * WIDTH);
        (slots, labels, extra)
    }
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
            && fused.settings.ignores_indentation
            && squeeze::pays(vector, &stretch.text[..stretch.length])
        {
            Extra::Squeezed
        } else {
            Extra::Nothing
        };
        // The later blocks are longer, and should not move to new pages.
        memory.reserve(Layout::new(stretch.text.len().min(LONGEST_BLOCK), extra).size());
        let layout = Layout::new(stretch.length, extra);
        let (_, low, mut pages) = layout.divide(memory);
        let mut read = stretch.length;
        if extra == Extra::Squeezed {
            let (bytes, origins) = core::mem::take(&mut pages).split_at_mut(low.len());
            let squeezed = squeeze::squeeze(
                vector,
                stretch.text,
                &mut bytes[..low.len() - WIDTH],
                origins,
            );
            (stretch.text, stretch.length, stretch.ends_input) = (bytes, squeezed.kept, false);
            read = squeezed.read;
        }
        label(
            vector,
            fused,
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
        let (slots, labels, extra) = self.layout.divide(memory);
        let chunks = &labels.as_chunks().0[..self.chunks.into()];
        let (pages, origins): (&[u8], &[u8]) = match self.layout.extra {
            Extra::Nothing => (&[], &[]),
            Extra::Pages => (extra, &[]),
            Extra::Squeezed => (&[], &extra[labels.len()..]),
        };
        let source = Source {
            labels: chunks,
            origins: origins.as_chunks().0,
            upcoming,
        };
        let count = extract(vector, source, &mut self.progress, slots);
        if !fused.is_direct() {
            interpret(fused, &mut slots[..count], pages);
        }
    }
}

/// Writes the true label of each byte of `stretch`, and of the end of the input if it is there.
#[inline(always)]
fn label<V: Vector>(
    vector: V,
    fused: &Fused,
    stretch: Stretch,
    labels: &mut Labels,
    line_mode: &mut ModeId,
) {
    let Stretch { text, length, .. } = stretch;
    let stride = stride(length);
    classify(vector, fused, text, &mut labels.low[..length]);
    labels.low[length..][..PADDING].fill(ClassId::PASS.0 as u8);
    let classes = &mut labels.low[..LANES * stride];
    let starts = guess(vector, fused, (text, classes), stretch.row, *line_mode);
    let ends = if labels.pages.is_empty() {
        lanes::step(vector, fused, classes, &starts)
    } else {
        lanes::step_with_pages(fused, classes, labels.pages, &starts)
    };
    // Only a forged table labels a pass, but its tokens must not lie beyond the text either.
    labels.low[length..][..WIDTH].fill(Label::NONE.0 as u8);
    let mut truth = ends[0];
    for lane in 1..LANES {
        let bytes = length.min(lane * stride)..length.min((lane + 1) * stride);
        if truth != starts[lane]
            && let Some(missed) = mend(fused, text, labels, bytes, truth)
        {
            (truth, *line_mode) = (missed.end, fused.mode(missed.line));
        } else {
            truth = ends[lane];
        }
    }
    if stretch.ends_input {
        labels.replace(length, fused.step(truth, ClassId::END).label());
    }
}
