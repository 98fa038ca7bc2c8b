//! Turns a file, however it was saved, into text.

use crate::diagnostic::Diagnostic;

/// A byte that is not UTF-8 is kept as this code point plus the byte. That is in a private-use
/// plane. In a comment it does no harm, and in a pattern of bytes it stands for itself.
const RAW_BYTES: u32 = 0x10_FF00;

/// The byte that `character` stands for, if the file was not UTF-8 there.
pub fn raw_byte(character: char) -> Option<u8> {
    let byte = u32::from(character).checked_sub(RAW_BYTES)?;
    (byte >= 0x80).then_some(byte as u8)
}

/// The encoding of text that starts with `bytes`, if it is visibly not UTF-8 or ASCII.
pub fn encoding_name(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        [9..=0x7E, 0, 9..=0x7E, 0, ..] | [0, 9..=0x7E, 0, 9..=0x7E, ..] => {
            Some("UTF-16 with no byte-order mark")
        }
        _ => None,
    }
}

/// A file's name and its text. Every line of the text ends in LF.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call the file.
    pub name: String,
    /// The text.
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    /// Text that needs no decoding, such as a command's argument.
    pub fn verbatim(name: &str, text: String) -> Source {
        let after_newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        Source {
            name: name.to_owned(),
            line_starts: std::iter::once(0).chain(after_newlines).collect(),
            text,
        }
    }

    /// Reads UTF-8, or UTF-16 with a byte-order mark, with any kind of line ends.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let refuse = |cause: &str| {
            Diagnostic::error(0..0, format!("{name} {cause}")).help("save it as UTF-8")
        };
        let mut text = match encoding_name(bytes) {
            None => keep_raw_bytes(bytes),
            Some("UTF-16") => utf16(bytes).ok_or_else(|| refuse("is damaged UTF-16"))?,
            Some(other) => return Err(refuse(&format!("seems to be {other}"))),
        };
        text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        if !text.trim_end().contains('\n') {
            text = text.replace('\r', "\n");
        }
        if !text.ends_with('\n') {
            text.push('\n');
        }
        Ok(Source::verbatim(name, text))
    }

    /// The number of the line that holds `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

fn keep_raw_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(
            chunk
                .invalid()
                .iter()
                .filter_map(|&b| char::from_u32(RAW_BYTES + u32::from(b))),
        );
    }
    text
}

fn utf16(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let unit = if bytes[0] == 0xFF {
        u16::from_le_bytes
    } else {
        u16::from_be_bytes
    };
    char::decode_utf16(units.iter().map(|&pair| unit(pair)))
        .collect::<Result<_, _>>()
        .ok()
}
