//! Lines and columns, counted as a scan moves on.

use core::fmt;

use crate::format::is_continuation;

/// A place in a text. It prints as `line:column`.
///
/// LF and CRLF both end a line; a lone CR does not.
///
/// ```
/// # use scangen::{LineIndex, Position};
/// let position = LineIndex::new("one\r\ntwo").position(6);
/// assert_eq!(position, Position { line: 2, column: 2 });
/// assert_eq!(position.to_string(), "2:2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1, in characters. Bytes are counted as if they were UTF-8.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// The position of an offset that only moves forwards.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tracker {
    offset: usize,
    /// How many lines have ended, and how many characters have followed.
    lines: usize,
    characters: usize,
}

impl Tracker {
    /// How many bytes have been passed.
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The position after them.
    #[inline]
    pub fn position(&self) -> Position {
        Position {
            line: self.lines + 1,
            column: self.characters + 1,
        }
    }

    #[inline]
    pub(crate) fn pass_byte(&mut self, byte: u8) {
        self.offset += 1;
        self.characters += usize::from(!is_continuation(byte));
        if byte == b'\n' {
            (self.lines, self.characters) = (self.lines + 1, 0);
        }
    }

    /// Moves past `bytes`.
    #[cfg(feature = "std")]
    pub fn pass(&mut self, bytes: &[u8]) {
        self.offset += bytes.len();
        let mut last_line = bytes;
        if let Some(newline) = memchr::memrchr(b'\n', bytes) {
            self.lines += memchr::memchr_iter(b'\n', bytes).count();
            self.characters = 0;
            last_line = &bytes[newline + 1..];
        }
        self.characters += count_characters(last_line);
    }
}

/// How many characters start in `bytes`.
#[cfg(feature = "alloc")]
pub(crate) fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}
