//! How a block divides its bytes of memory.
//!
//! ```text
//! | classes, and then labels | pages, or the text that is kept | the origins | the lists of gaps |
//! ```

use super::gaps;
use super::label::PADDING;
use crate::vector::{Number, WIDTH, WORD};

/// What a block keeps beside its labels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(u16)]
pub(super) enum Extra {
    #[default]
    Nothing,
    /// The high byte of each label.
    Pages,
    /// The origins of the labels that sifting has kept.
    Sifted,
    /// The squeezed text, and then its origins.
    Squeezed,
    /// The same for text with gaps, and then the lists that found them.
    Packed,
}

/// The sizes of the parts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layout {
    /// How many chunks of labels there is room for.
    chunks: u16,
    pub extra: Extra,
}

impl Layout {
    /// For `length` bytes of text.
    #[inline]
    pub fn new(length: usize, extra: Extra) -> Layout {
        let chunks = (length + PADDING).div_ceil(WIDTH) as u16;
        Layout { chunks, extra }
    }

    /// How many bytes the labels take.
    #[inline]
    pub fn labels(self) -> usize {
        usize::from(self.chunks) * WIDTH
    }

    /// How many bytes the origins take, if there are any.
    #[inline]
    pub fn origins(self) -> usize {
        self.labels() / WORD * size_of::<Number>()
    }

    /// How many bytes the parts take together.
    #[inline]
    pub fn size(self) -> usize {
        match self.extra {
            Extra::Nothing => self.labels(),
            Extra::Sifted => self.labels() + self.origins(),
            Extra::Pages => 2 * self.labels(),
            Extra::Squeezed => 2 * self.labels() + self.origins(),
            Extra::Packed => 2 * self.labels() + self.origins() + gaps::SCRATCH,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::memory::{LONGEST_BLOCK, Memory};

    #[test]
    fn every_block_has_room_for_its_labels() {
        for length in WIDTH..=LONGEST_BLOCK {
            let (layout, memory) = (Layout::new(length, Extra::Nothing), &mut Memory::new());
            assert!(memory.parts(layout.size()).1.len() >= length + PADDING);
        }
    }
}
