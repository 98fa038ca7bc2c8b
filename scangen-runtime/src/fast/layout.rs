//! How a block divides its memory.
//!
//! ```text
//! | entries | the ends of a round | classes, and then labels | pages, or the text that is kept |
//! ```

use super::entry::LEAP;
use super::extract::{Round, SPARE};
use super::memory::{MOST_ENDS, Memory};
use super::startup::Budget;
use crate::vector::{End, LANES, Number, Pairs, Slot, WIDTH, WORD};

/// How many passes follow the classes of the text. They fill the last lanes up.
pub(super) const PADDING: usize = Pairs::LANE_UNIT * LANES;

/// What a block keeps beside its labels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(u16)]
pub(super) enum Extra {
    #[default]
    Nothing,
    /// The high byte of each label.
    Pages,
    /// The squeezed text, and then its origins.
    Squeezed,
    /// The same, for text with gaps.
    Packed,
}

/// The sizes of the parts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layout {
    /// How many places a round has. It is even, so that its ends fill whole slots.
    places: u16,
    /// How many chunks of labels there is room for.
    chunks: u16,
    pub extra: Extra,
}

impl Layout {
    /// For `length` bytes of text.
    #[inline]
    pub fn new(length: usize, extra: Extra, budget: Budget) -> Layout {
        // Source code has about one end for three bytes, and one round for all is fastest: three
        // measured 5% slower on 1 kB. But a new process pays for each page, and takes about four.
        let ends = match budget {
            Budget::Everything => length / 3 + WIDTH,
            _ => (length / 3 + WIDTH).min(2 * LEAP + length / 12),
        };
        let ends = ends.clamp(2 * LEAP, MOST_ENDS);
        Layout {
            places: (ends + SPARE).next_multiple_of(2) as u16,
            chunks: (length + PADDING).div_ceil(WIDTH) as u16,
            extra,
        }
    }

    /// How many slots the parts take together.
    #[inline]
    pub fn size(self) -> usize {
        let round = usize::from(self.places) * (size_of::<Slot>() + size_of::<End>());
        let labels = usize::from(self.chunks) * WIDTH;
        let extra = match self.extra {
            Extra::Nothing => 0,
            Extra::Pages => labels,
            Extra::Squeezed | Extra::Packed => labels + labels / WORD * size_of::<Number>(),
        };
        (round + labels + extra) / size_of::<Slot>()
    }

    /// The round, the labels, and the extra bytes.
    #[inline(always)]
    pub fn divide(self, memory: &mut Memory) -> (Round<'_>, &mut [u8], &mut [u8]) {
        let places = usize::from(self.places);
        let (slots, rest) = memory.first(self.size()).split_at_mut(places);
        let (ends, rest) = rest.as_flattened_mut().split_at_mut(2 * places);
        let (bytes, extra) = rest
            .as_flattened_mut()
            .split_at_mut(usize::from(self.chunks) * WIDTH);
        let ends = ends.as_chunks_mut().0;
        (Round { slots, ends }, bytes, extra)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::memory::LONGEST_BLOCK;

    #[test]
    fn every_block_has_room_for_its_labels_and_a_leap() {
        let budgets = [Budget::ShortBlocks, Budget::Everything];
        for (length, budget) in
            (WIDTH..=LONGEST_BLOCK).flat_map(|length| budgets.map(|budget| (length, budget)))
        {
            let (layout, memory) = (
                Layout::new(length, Extra::Nothing, budget),
                &mut Memory::new(),
            );
            let (round, labels, extra) = layout.divide(memory);
            assert!(labels.len() >= length + PADDING && extra.is_empty());
            assert!(round.slots.len() == round.ends.len() && round.slots.len() >= WIDTH + SPARE);
            assert!(size_of_val(round.ends) >= LEAP * size_of::<Slot>());
        }
    }
}
