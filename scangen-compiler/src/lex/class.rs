//! Reads the parts of a pattern that stand for characters: escapes, quoted text and classes.

use crate::charset::{CharSet, Encoding};
use crate::diagnostic::Diagnostic;
use crate::files::raw_byte;
use crate::regex::named_class;
use crate::text::Text;

const POSIX_CLASSES: [&str; 12] = [
    "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space",
    "upper", "xdigit",
];

/// The escapes that are classes in most notations and letters in this one, each with the class.
const SHORTHANDS: [(&str, &str); 6] = [
    ("\\d", "[0-9]"),
    ("\\D", "[^0-9]"),
    ("\\s", "[[:space:]]"),
    ("\\S", "[^[:space:]]"),
    ("\\w", "[[:alnum:]_]"),
    ("\\W", "[^[:alnum:]_]"),
];

/// What a character or an escape stands for.
enum Piece {
    /// One character or, in a scanner of bytes, the bytes of one.
    Codes(Vec<u32>),
    Class(CharSet),
}

/// Reads characters, under the flags that are in force.
pub(super) struct Characters<'t, 's> {
    pub text: &'t mut Text<'s>,
    pub encoding: Encoding,
    pub ignore_case: bool,
    pub warnings: &'t mut Vec<Diagnostic>,
}

impl Characters<'_, '_> {
    /// A set for each character or byte of the next character or escape.
    pub fn single(&mut self) -> Result<Vec<CharSet>, Diagnostic> {
        Ok(match self.piece()? {
            Piece::Codes(codes) => codes
                .into_iter()
                .map(|code| self.fold(CharSet::single(code)))
                .collect(),
            Piece::Class(set) => vec![self.fold(set)],
        })
    }

    /// A set for each character of the text in quotes that comes next.
    pub fn quoted(&mut self) -> Result<Vec<CharSet>, Diagnostic> {
        let (start, mut sets) = (self.text.at, Vec::new());
        self.text.take();
        while !self.text.eat("\"") {
            self.expect_more(start, "\"", "\"")?;
            sets.extend(self.single()?);
        }
        Ok(sets)
    }

    /// The class in brackets that comes next.
    pub fn class(&mut self) -> Result<CharSet, Diagnostic> {
        let (start, mut ranges) = (self.text.at, Vec::new());
        self.text.take();
        let is_negated = self.text.eat("^");
        let first = self.text.at;
        while self.text.at == first || !self.text.eat("]") {
            self.expect_more(start, "[", "]")?;
            ranges.extend_from_slice(self.member()?.ranges());
        }
        let set = CharSet::new(ranges);
        Ok(if is_negated {
            CharSet::all(self.encoding).without(&set)
        } else {
            set
        })
    }

    fn expect_more(&self, start: usize, open: &str, close: &str) -> Result<(), Diagnostic> {
        if !self.text.at_line_end() {
            return Ok(());
        }
        let help = format!("add `{close}`, or write `\\{open}` to match the character itself");
        Err(
            Diagnostic::error(start..start + 1, format!("this `{open}` is never closed"))
                .help(help),
        )
    }

    fn member(&mut self) -> Result<CharSet, Diagnostic> {
        let start = self.text.at;
        if let Some(set) = self.posix_class()? {
            return Ok(set);
        }
        let mut codes = match self.piece()? {
            Piece::Codes(codes) => codes,
            Piece::Class(set) => return Ok(self.fold(set)),
        };
        if codes.len() > 1 {
            let message =
                "in a scanner of bytes, a class matches each byte of this character alone";
            let warning = Diagnostic::warning(self.text.since(start), message);
            self.warnings.push(warning.help("add `%option unicode`"));
        }
        let mut range = CharSet::new([]);
        if matches!(self.text.rest().as_bytes(), [b'-', next, ..] if !b"]\n".contains(next)) {
            self.text.take();
            let (first, mut ends) = match (codes.pop(), self.piece()?) {
                (Some(first), Piece::Codes(ends)) if first <= ends[0] => (first, ends),
                _ => {
                    let help = "put the lower character first, or write `\\-` to match a hyphen";
                    return Err(
                        Diagnostic::error(self.text.since(start), "invalid range").help(help)
                    );
                }
            };
            let last = ends.remove(0);
            codes.extend(ends);
            range = CharSet::new([(first, last)]);
            // flex adds the other case only to a range that has a letter at each end.
            let is_letter =
                |code: u32| u8::try_from(code).is_ok_and(|byte| byte.is_ascii_alphabetic());
            if self.encoding == Encoding::Utf8
                || is_letter(first) && is_letter(last) && first ^ last < 0x20
            {
                range = self.fold(range);
            }
        }
        Ok(range.union(&self.fold(CharSet::new(codes.into_iter().map(|code| (code, code))))))
    }

    fn posix_class(&mut self) -> Result<Option<CharSet>, Diagnostic> {
        let mut text = *self.text;
        if !text.eat("[:") {
            return Ok(None);
        }
        let is_negated = text.eat("^");
        let name = text
            .take_while(|c| c.is_ascii_alphabetic())
            .to_ascii_lowercase();
        if name.is_empty() || !text.eat(":]") {
            return Ok(None);
        }
        let site = text.since(self.text.at);
        *self.text = text;
        let set = named_class(&format!("[[:{name}:]]"))
            .filter(|_| POSIX_CLASSES.contains(&name.as_str()));
        let set = self.fold(set.ok_or_else(|| {
            let list = format!("the classes are {}", POSIX_CLASSES.join(", "));
            Diagnostic::error(site, format!("unknown class `{name}`")).suggest(
                &name,
                POSIX_CLASSES,
                list,
            )
        })?);
        if is_negated && self.ignore_case && (name == "lower" || name == "upper") {
            let warning = Diagnostic::warning(
                site,
                "when case is ignored, this class is empty, as in flex",
            );
            self.warnings.push(warning.help("write `[:^alpha:]`"));
            return Ok(Some(CharSet::new([])));
        }
        Ok(Some(if is_negated {
            CharSet::all(self.encoding).without(&set)
        } else {
            set
        }))
    }

    fn piece(&mut self) -> Result<Piece, Diagnostic> {
        let start = self.text.at;
        let code = |code: u32| Ok(Piece::Codes(vec![code]));
        if self.text.eat("\\") {
            let is_unicode = self.encoding == Encoding::Utf8;
            match self.text.rest().as_bytes() {
                [] | [b'\n', ..] => {
                    let help =
                        "write `\\\\` to match a backslash, and `\" \"` for a space at the end";
                    return Err(
                        Diagnostic::error(start..start + 1, "nothing follows this `\\`").help(help),
                    );
                }
                [b'p' | b'P', ..] | [b'u' | b'x', b'{', ..] if is_unicode => {
                    return self.unicode_escape(start);
                }
                [b'0'..=b'7', ..] => return code(self.digits(8, 3) & 0xFF),
                [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
                    self.text.take();
                    return code(self.digits(16, 2));
                }
                [letter, ..] => {
                    if let Some(index) = b"abtnvfr".iter().position(|other| other == letter) {
                        self.text.take();
                        return code(7 + index as u32);
                    }
                }
            }
        }
        let character = self.text.take().unwrap_or_default();
        self.warn_of_shorthand(start);
        match (self.encoding, raw_byte(character)) {
            (Encoding::Utf8, None) => code(character.into()),
            (Encoding::Bytes, Some(byte)) => {
                let message =
                    format!("the file is not UTF-8 here, so this matches the byte {byte:#04X}");
                let help = format!("save the file as UTF-8, or write `\\x{byte:02X}`");
                self.warnings
                    .push(Diagnostic::warning(self.text.since(start), message).help(help));
                code(byte.into())
            }
            (Encoding::Bytes, None) => Ok(Piece::Codes(
                character.to_string().bytes().map(u32::from).collect(),
            )),
            (Encoding::Utf8, Some(byte)) => {
                let message =
                    format!("the byte {byte:#04X} is not UTF-8, so its character is unknown");
                Err(Diagnostic::error(self.text.since(start), message)
                    .help("save the file as UTF-8"))
            }
        }
    }

    fn warn_of_shorthand(&mut self, start: usize) {
        let site = self.text.since(start);
        let written = self.text.at_site(site);
        if let Some((escape, class)) = SHORTHANDS.iter().find(|(escape, _)| *escape == written) {
            let letter = &escape[1..];
            let message = format!("in a lex file, `{escape}` matches the letter `{letter}`");
            let help = format!("write `{class}` for the class, or `{letter}` for the letter");
            self.warnings
                .push(Diagnostic::warning(site, message).help(help));
        }
    }

    fn digits(&mut self, radix: u32, most: usize) -> u32 {
        let digits = self
            .text
            .rest()
            .chars()
            .take(most)
            .map_while(|c| c.to_digit(radix));
        let (count, value) = digits.fold((0, 0), |(count, value), digit| {
            (count + 1, value * radix + digit)
        });
        self.text.at += count;
        value
    }

    /// `\p{...}` or `\u{...}`, which mean what they do in the regex crate.
    fn unicode_escape(&mut self, start: usize) -> Result<Piece, Diagnostic> {
        self.text.take();
        if self.text.eat("{") {
            self.text.take_while(|c| c != '}' && c != '\n');
        }
        if !self.text.at_line_end() {
            self.text.take();
        }
        let site = self.text.since(start);
        let set = named_class(self.text.at_site(site)).ok_or_else(|| {
            Diagnostic::error(site, "unknown Unicode class or character")
                .help("write a class such as `\\p{Greek}` or `\\p{XID_Start}`, or a character such as `\\u{E9}`")
        })?;
        Ok(set
            .as_single()
            .map_or(Piece::Class(set), |code| Piece::Codes(vec![code])))
    }

    /// Adds the other case of each letter, if case is ignored.
    fn fold(&self, set: CharSet) -> CharSet {
        if self.ignore_case {
            set.with_both_cases(self.encoding)
        } else {
            set
        }
    }
}
