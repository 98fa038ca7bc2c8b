//! What the command and the project's tests use beyond the public interface. Any release may
//! change it.

use std::io::Read;

use scangen_runtime::__internal::Cursor;

pub use crate::dynamic::scanner::{Skips, scanner};
use crate::dynamic::{Stream, Tokens};
pub use crate::write::write_if_changed;

/// The cursor of a scan.
pub fn cursor_of<'a>(tokens: &'a mut Tokens) -> &'a mut Cursor {
    &mut tokens.cursor
}

/// The cursor of a stream.
pub fn cursor_of_stream<'a, R: Read>(stream: &'a mut Stream<R>) -> &'a mut Cursor {
    stream.cursor()
}

/// The name and the text of each group of a stream's current token.
pub fn groups_of_stream<'a, R: Read>(stream: &'a Stream<R>) -> Vec<(&'a str, Option<&'a [u8]>)> {
    stream.groups()
}
