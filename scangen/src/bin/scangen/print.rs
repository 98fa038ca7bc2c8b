//! Prints tokens.

use std::io::{self, Write};

use scangen::{Position, Span};
use scangen_compiler::files::Colour;

/// All that is printed of a token.
pub struct Line<'a> {
    /// The file, if there are several.
    pub file: Option<&'a str>,
    pub name: Option<&'a str>,
    /// What a token `Char` holds.
    pub character: Option<char>,
    pub span: Span,
    pub position: Position,
    pub text: &'a [u8],
    /// The name of each group, with its text if it took part.
    pub groups: Vec<(&'a str, Option<&'a [u8]>)>,
}

impl Line<'_> {
    pub fn write_text(&self, out: &mut impl Write, colour: Colour) -> io::Result<()> {
        if let Some(file) = self.file {
            write!(out, "{}:", file.escape_debug())?;
        }
        let (on, off) = match (colour, self.name) {
            (Colour::Off, _) => ("", ""),
            (Colour::On, Some(_)) => ("\x1B[36m", "\x1B[0m"),
            (Colour::On, None) => ("\x1B[1;31m", "\x1B[0m"),
        };
        write!(
            out,
            "{}\t{on}{}",
            self.position,
            self.name.unwrap_or("(unmatched)")
        )?;
        // Most often the text shows it.
        let is_text = |character: char| {
            self.text == character.to_string().as_bytes()
                || matches!(*self.text, [byte] if char::from(byte) == character)
        };
        if let Some(character) = self.character.filter(|&character| !is_text(character)) {
            write!(out, "({character:?})")?;
        }
        write!(out, "{off}\t\"")?;
        for chunk in self.text.utf8_chunks() {
            let escaped = format!("{:?}", chunk.valid());
            write!(
                out,
                "{}{}",
                &escaped[1..escaped.len() - 1],
                chunk.invalid().escape_ascii()
            )?;
        }
        writeln!(out, "\"")
    }

    /// Bytes that are not UTF-8 become U+FFFD. The offsets still say which they were.
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"{\"token\":")?;
        serde_json::to_writer(&mut *out, &self.name)?;
        let (Span { start, end }, Position { line, column }) = (&self.span, self.position);
        write!(
            out,
            r#","start":{start},"end":{end},"line":{line},"column":{column},"text":"#
        )?;
        serde_json::to_writer(&mut *out, &String::from_utf8_lossy(self.text))?;
        if let Some(character) = self.character {
            out.write_all(b",\"char\":")?;
            serde_json::to_writer(&mut *out, &character)?;
        }
        for (index, (name, text)) in self.groups.iter().enumerate() {
            out.write_all(if index == 0 { b",\"groups\":{" } else { b"," })?;
            serde_json::to_writer(&mut *out, name)?;
            out.write_all(b":")?;
            serde_json::to_writer(&mut *out, &text.map(String::from_utf8_lossy))?;
        }
        if !self.groups.is_empty() {
            out.write_all(b"}")?;
        }
        if let Some(file) = self.file {
            out.write_all(b",\"file\":")?;
            serde_json::to_writer(&mut *out, file)?;
        }
        writeln!(out, "}}")
    }
}
