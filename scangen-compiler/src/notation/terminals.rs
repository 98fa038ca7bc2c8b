//! Reads the terminals of a grammar: a character, an escape, a class, or text in quotes.

use super::signs::plain;
use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::regex::{Regex, named_class};
use crate::text::Text;

/// An error about what was passed since `start`, or else about the next character.
pub(super) fn error(text: &Text, start: usize, message: &str, help: &str) -> Diagnostic {
    let end = if text.at > start {
        text.at
    } else {
        start + text.peek().map_or(0, char::len_utf8)
    };
    Diagnostic::error(start..end, message).help(help)
}

/// Text in quotes, of which the first comes next.
pub(super) fn quoted(text: &mut Text) -> Result<Regex, Diagnostic> {
    // Any one character can stand between quotes, even a quote or a backslash.
    if let [b'\'', only @ (b'\'' | b'\\'), b'\'', after @ ..] = text.rest().as_bytes()
        && (*only == b'\'' || after.first() != Some(&b'\''))
    {
        text.at += 3;
        return Ok(Regex::Set(CharSet::single(*only)));
    }
    let unclosed = error(
        text,
        text.at,
        "this quote is never closed",
        "close it on the same line or, if it is a terminal, put `\\` before it",
    );
    let open = text.take().unwrap_or('"');
    // A typeset quote is closed by another shape, which in plain quotes is text.
    let closes =
        |character: char| character == open || !open.is_ascii() && plain(character) == plain(open);
    let mut sets = Vec::new();
    while !text.peek().is_some_and(closes) {
        if text.at_line_end() {
            return Err(unclosed);
        }
        sets.push(Regex::Set(character(text)?));
    }
    text.take();
    Ok(Regex::sequence(sets))
}

/// A character, or an escape of the regex crate.
pub(super) fn character(text: &mut Text) -> Result<CharSet, Diagnostic> {
    let start = text.at;
    let is_escape = text.eat("\\");
    let character = text.take().unwrap_or('\n');
    // That is where decoding a file has put its stray bytes.
    if character > '\u{10FF7F}' {
        return Err(error(
            text,
            start,
            "this byte is not UTF-8",
            "save the file as UTF-8",
        ));
    }
    if !is_escape || !character.is_ascii_alphanumeric() && character != '\n' {
        return Ok(CharSet::single(character));
    }
    if "pPxu".contains(character) && text.eat("{") {
        text.take_while(|c| c != '}' && c != '\n');
        text.eat("}");
    } else {
        let length = match character.to_ascii_lowercase() {
            'p' => 1,
            'x' => 2,
            'u' => 4,
            _ => 0,
        };
        text.at += text
            .rest()
            .bytes()
            .take(length)
            .take_while(u8::is_ascii_alphanumeric)
            .count();
    }
    let help =
        "the escapes are those of the regex crate, such as `\\n`, `\\u{E9}` and `\\p{Greek}`";
    named_class(&text.before()[start..]).ok_or_else(|| error(text, start, "unknown escape", help))
}

/// A class of the regex crate, which may hold others.
pub(super) fn class(text: &mut Text) -> Result<CharSet, Diagnostic> {
    let (start, mut depth) = (text.at, 0);
    let unclosed = error(
        text,
        start,
        "this `[` is never closed",
        "add `]` or, if it is a terminal, write `\\[`",
    );
    while depth > 0 || text.at == start {
        if text.eat("[") {
            depth += 1;
            // A `]` that comes first is a member.
            text.eat("^");
            text.eat("]");
        } else if text.eat("]") {
            depth -= 1;
        } else if text.at_line_end() {
            return Err(unclosed);
        } else {
            character(text)?;
        }
    }
    let help = "write it as the regex crate does, as in `[a-z_]`";
    named_class(&text.before()[start..]).ok_or_else(|| error(text, start, "invalid class", help))
}
