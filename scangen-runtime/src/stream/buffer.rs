//! Text as it comes from a reader.

use std::string::String;
use std::vec::Vec;

/// Growing text: a `String`, or a `Vec<u8>`.
pub trait Buffer: Default {
    /// `str`, or `[u8]`.
    type Text: ?Sized + crate::glue::Text;

    /// All of the text.
    fn text(&self) -> &Self::Text;

    /// The text before the boundary `end`.
    fn prefix(&self, end: usize) -> &Self::Text;

    /// Appends the whole characters at the start of `bytes`, and returns their length. That is an
    /// `Err` if what follows cannot start a character.
    fn append(&mut self, bytes: &[u8]) -> Result<usize, usize>;

    /// Removes the text before the boundary `end`.
    fn remove_prefix(&mut self, end: usize);
}

impl Buffer for String {
    type Text = str;

    #[inline]
    fn text(&self) -> &str {
        self
    }

    #[inline]
    fn prefix(&self, end: usize) -> &str {
        &self[..end]
    }

    fn append(&mut self, bytes: &[u8]) -> Result<usize, usize> {
        match str::from_utf8(bytes) {
            Ok(text) => {
                self.push_str(text);
                Ok(text.len())
            }
            Err(error) => {
                let valid = self.append(&bytes[..error.valid_up_to()])?;
                error.error_len().map_or(Ok(valid), |_| Err(valid))
            }
        }
    }

    fn remove_prefix(&mut self, end: usize) {
        self.drain(..end);
    }
}

impl Buffer for Vec<u8> {
    type Text = [u8];

    #[inline]
    fn text(&self) -> &[u8] {
        self
    }

    #[inline]
    fn prefix(&self, end: usize) -> &[u8] {
        &self[..end]
    }

    fn append(&mut self, bytes: &[u8]) -> Result<usize, usize> {
        self.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn remove_prefix(&mut self, end: usize) {
        self.drain(..end);
    }
}
