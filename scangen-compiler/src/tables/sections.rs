//! Collects the sections of a table, and joins them.

use scangen_runtime::__internal::{CELLS_ALIGNMENT, CellSize, MAGIC, Section, VERSION};

/// The contents of each section so far.
#[derive(Default)]
pub(super) struct Sections([Vec<u8>; Section::COUNT]);

impl Sections {
    /// Appends `words` to a section.
    pub fn put(&mut self, section: Section, words: &[u32]) {
        self.put_narrow(section, words, 4);
    }

    /// Appends the low `width` bytes of each of `words` to a section.
    pub fn put_narrow(&mut self, section: Section, mut words: &[u32], width: usize) {
        let bytes = &mut self.0[section as usize];
        let mut at = bytes.len();
        bytes.resize(at + width * words.len(), 0);
        let bytes = bytes.as_mut_slice();
        // Slice patterns and indexes cost no calls, which matters in a macro that runs unoptimized.
        while let [word, later @ ..] = words {
            let (mut word, end) = (*word, at + width);
            while at < end {
                (bytes[at], word) = (word as u8, word >> 8);
                at += 1;
            }
            words = later;
        }
    }

    /// Puts zeros after the settings, until the cells start at a multiple of [`CELLS_ALIGNMENT`].
    fn align_cells(&mut self) {
        let before = &self.0[..Section::Cells as usize];
        // The magic, the version and the length of each section take a word.
        let start = 4 * (2 + before.len() + 1) + before.iter().map(Vec::len).sum::<usize>();
        let settings = &mut self.0[Section::FusedSettings as usize];
        settings.resize(
            settings.len() + start.next_multiple_of(CELLS_ALIGNMENT) - start,
            0,
        );
    }

    /// The whole table, whose cells have this `size` if there are any.
    pub fn join(mut self, size: CellSize) -> Vec<u8> {
        let from_cells = &self.0[Section::Cells as usize..];
        if !from_cells[0].is_empty() {
            let stored: usize = from_cells.iter().map(Vec::len).sum();
            let needed = size.readable_bytes(from_cells[0].len());
            self.0[Section::Padding as usize] = vec![0; needed.saturating_sub(stored)];
            // A small scanner mostly steps by its pairs, and is better left small.
            if self.0[Section::Pairs as usize].is_empty() {
                self.align_cells();
            }
        }
        let mut table = [MAGIC, VERSION.to_le_bytes()].concat();
        for section in &self.0 {
            table.extend((section.len() as u32).to_le_bytes());
            table.extend_from_slice(section);
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cells_are_aligned_unless_there_are_pairs() {
        const CELL: &[u8; 4] = b"cell";
        let start = |meanings: usize, pairs: &[u32]| {
            let mut sections = Sections::default();
            sections.put(Section::Meanings, &vec![1; meanings]);
            sections.put(Section::Cells, &[u32::from_le_bytes(*CELL)]);
            sections.put(Section::Pairs, pairs);
            sections
                .join(CellSize::Wide)
                .windows(4)
                .position(|word| word == CELL)
        };
        let starts = [0, 248, 249].map(|meanings| start(meanings, &[]));
        assert_eq!(starts, [1024, 1024, 2048].map(Some));
        assert_eq!(start(0, &[1]), Some(32));
    }
}
