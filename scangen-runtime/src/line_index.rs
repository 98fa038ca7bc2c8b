//! Lines and columns of any offset, in any order.

use alloc::vec::Vec;

use crate::Position;
use crate::position::count_characters;

/// The distance between the offsets at which counts are kept, so that a long line is not slow.
const STRIDE: usize = 256;

/// How long some text is.
#[derive(Clone, Copy, Debug, Default)]
struct Length {
    characters: usize,
    utf16_units: usize,
}

impl Length {
    fn plus(self, bytes: &[u8]) -> Length {
        let characters = count_characters(bytes);
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xF0).count();
        Length {
            characters: self.characters + characters,
            utf16_units: self.utf16_units + characters + surrogate_pairs,
        }
    }
}

/// Turns byte offsets in a text into lines and columns, each in logarithmic time.
///
/// An offset past the end counts as the end, and one inside a character as that character's start.
///
/// ```
/// # use scangen::LineIndex;
/// let text = "one\n🦀 two";
/// let (index, offset) = (LineIndex::new(text), text.find("two").unwrap());
/// assert_eq!(index.position(offset).to_string(), "2:3");
/// assert_eq!(index.position_utf16(offset).to_string(), "2:4"); // The crab takes two units.
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'text> {
    text: &'text str,
    line_starts: Vec<usize>,
    /// The length of the text before each multiple of `STRIDE`.
    lengths: Vec<Length>,
}

impl<'text> LineIndex<'text> {
    /// Reads `text` once.
    pub fn new(text: &'text str) -> Self {
        let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let mut lengths = alloc::vec![Length::default()];
        for bytes in text.as_bytes().chunks_exact(STRIDE) {
            lengths.push(lengths[lengths.len() - 1].plus(bytes));
        }
        LineIndex {
            text,
            line_starts: core::iter::once(0).chain(after_newlines).collect(),
            lengths,
        }
    }

    /// The position of `offset`, with the column in characters.
    pub fn position(&self, offset: usize) -> Position {
        self.locate(offset, |length| length.characters)
    }

    /// The position of `offset`, with the column in UTF-16 units. The Language Server Protocol
    /// counts from 0, so take 1 from both numbers for it.
    pub fn position_utf16(&self, offset: usize) -> Position {
        self.locate(offset, |length| length.utf16_units)
    }

    fn locate(&self, offset: usize, unit: fn(Length) -> usize) -> Position {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let before = |at: usize| {
            unit(self.lengths[at / STRIDE].plus(&self.text.as_bytes()[at / STRIDE * STRIDE..at]))
        };
        let line = self.line_starts.partition_point(|&start| start <= offset);
        Position {
            line,
            column: before(offset) - before(self.line_starts[line - 1]) + 1,
        }
    }
}
