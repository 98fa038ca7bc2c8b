//! Places in a rope. scangen counts bytes, ropey characters, and the protocol lines and UTF-16 units.

use lsp_types::Position;
use ropey::Rope;
use scangen::Span;

/// The text from the byte at `offset` to the end of its chunk, as a `TokenList` asks for it.
pub fn chunk_at(text: &Rope, offset: usize) -> &str {
    let (chunk, start, ..) = text.chunk_at_byte(offset);
    &chunk[offset - start..]
}

/// The bytes of a line, without its line break.
pub fn line_span(text: &Rope, line: usize) -> Span {
    let (start, mut end) = (text.line_to_byte(line), text.line_to_byte(line + 1));
    while end > start && matches!(text.byte(end - 1), b'\r' | b'\n') {
        end -= 1;
    }
    start..end
}

/// How many UTF-16 units come before the byte at `offset`.
pub fn units_before(text: &Rope, offset: usize) -> usize {
    text.char_to_utf16_cu(text.byte_to_char(offset))
}

/// The offset of a position. One past the end of its line, or of the text, means that end.
pub fn offset_of(text: &Rope, position: Position) -> usize {
    if position.line as usize >= text.len_lines() {
        return text.len_bytes();
    }
    let line = line_span(text, position.line as usize);
    let unit = units_before(text, line.start) + position.character as usize;
    text.char_to_byte(text.utf16_cu_to_char(unit.min(units_before(text, line.end))))
}

/// The position of the byte at `offset`.
pub fn position_of(text: &Rope, offset: usize) -> Position {
    let line = text.byte_to_line(offset);
    let column = units_before(text, offset) - units_before(text, text.line_to_byte(line));
    Position::new(line as u32, column as u32)
}
