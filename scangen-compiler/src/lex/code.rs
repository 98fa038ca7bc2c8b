//! Cuts C or Rust into tokens, just far enough to match braces and to see names.

use crate::diagnostic::{Diagnostic, Site};
use crate::text::Text;

/// The tokens of `code` with their offsets, line ends among them. Comments are left out.
pub(super) fn tokens_and_line_ends(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, &code[at..]);
            let token = &rest[..token_length(rest)?];
            at += token.len();
            let is_space = token != "\n" && token.starts_with(char::is_whitespace);
            let is_comment = token.starts_with("//") || token.starts_with("/*") && token.len() > 2;
            if !is_space && !is_comment {
                return Some((start, token));
            }
        }
    })
}

/// The tokens of `code` with their offsets.
pub(super) fn tokens(code: &str) -> impl Iterator<Item = (usize, &str)> {
    tokens_and_line_ends(code).filter(|&(_, token)| token != "\n")
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && token.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Whether `code` has C's `REJECT`, or Rust's `lex.reject()`.
pub(super) fn may_reject(code: &str) -> bool {
    let tokens = Tokens::new(code, Site::from(0..code.len()));
    tokens.indexes().any(|index| {
        tokens.is_use(index, "REJECT") || tokens.has(index, &["lex", ".", "reject", "("])
    })
}

/// The tokens of one part of a file, for looking at each with its neighbours.
pub(super) struct Tokens<'s> {
    pub texts: Vec<&'s str>,
    /// The offset of each in the file.
    starts: Vec<usize>,
}

impl<'s> Tokens<'s> {
    pub fn new(file: &'s str, site: Site) -> Self {
        let all = tokens(&file[site.start..site.end]);
        let (texts, starts) = all
            .map(|(offset, text)| (text, site.start + offset))
            .unzip();
        Tokens { texts, starts }
    }

    pub fn indexes(&self) -> std::ops::Range<usize> {
        0..self.texts.len()
    }

    /// The token at `index`, or the empty string past the end.
    pub fn get(&self, index: usize) -> &'s str {
        self.texts.get(index).copied().unwrap_or("")
    }

    /// The token that stands `distance` places before `index`, or the empty string.
    pub fn before(&self, index: usize, distance: usize) -> &'s str {
        index
            .checked_sub(distance)
            .map_or("", |index| self.get(index))
    }

    /// Whether `expected` are the tokens from `index` on.
    pub fn has(&self, index: usize, expected: &[&str]) -> bool {
        self.texts
            .get(index..)
            .is_some_and(|rest| rest.starts_with(expected))
    }

    /// Where the token at `index` is in the file.
    pub fn site(&self, index: usize) -> Site {
        Site::from(self.starts[index]..self.starts[index] + self.texts[index].len())
    }

    /// Whether flex's `name` is used at `index`, and not something of the user's with that name.
    pub fn is_use(&self, index: usize, name: &str) -> bool {
        let (before, after) = (self.before(index, 1), self.get(index + 1));
        let starts_statement = matches!(after, "(" | ";") || is_name(after);
        self.get(index) == name
            && match before {
                // A path such as `Token::BEGIN`, or a field's value, and not a label of C.
                ":" => self.before(index, 2) != ":" && starts_statement,
                // `input` is a common name for a variable or a method too.
                _ if name == "input" => after == "(" && !matches!(before, "." | ">" | "fn"),
                _ => before != "define",
            }
    }
}

fn token_length(code: &str) -> Option<usize> {
    let first = code.chars().next()?;
    let until = |from: usize, close: &str| Some(from + code[from..].find(close)? + close.len());
    let length = match first {
        '/' if code.starts_with("//") => code.find('\n').or(Some(code.len())),
        '/' if code.starts_with("/*") => until(2, "*/").or(Some(2)),
        '"' => quoted_length(code, usize::MAX),
        // A lifetime has no closing quote, and an escape such as `'\u{10FFFF}'` is short.
        // C also has constants of up to four characters.
        '\'' if code[1..].starts_with('\\') => quoted_length(code, 12),
        '\'' => {
            quoted_length(code, 5).filter(|&length| length == 3 || !code[..length].contains(' '))
        }
        _ if first.is_alphanumeric() || first == '_' => {
            let word = code
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(code.len());
            let hashes = code[word..].len() - code[word..].trim_start_matches('#').len();
            match &code[..word] {
                "r" | "br" if code[word + hashes..].starts_with('"') => {
                    until(word + hashes + 1, &format!("\"{}", "#".repeat(hashes))).or(Some(word))
                }
                _ => Some(word),
            }
        }
        _ => None,
    };
    length.or(Some(first.len_utf8()))
}

/// The length of a literal that ends as it starts, within `most` characters.
fn quoted_length(code: &str, most: usize) -> Option<usize> {
    let mut characters = code.char_indices().skip(1).take(most);
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if code.starts_with(character) {
            return Some(at + 1);
        }
    }
    None
}

/// Passes code up to the first line end outside braces, and that line end.
pub(super) fn balanced_lines(text: &mut Text) -> Result<Site, Diagnostic> {
    let (start, rest) = (text.at, text.rest());
    let (mut open, mut fault) = (Vec::new(), None);
    for (offset, token) in tokens_and_line_ends(rest) {
        match token {
            "{" => open.push(start + offset),
            "}" => drop(open.pop()),
            "/*" => {
                fault = Some((start + offset, "this comment is never closed", "add `*/`"));
                break;
            }
            "\n" if open.is_empty() => {
                text.at = start + offset + 1;
                return Ok(Site::from(start..start + rest[..offset].trim_end().len()));
            }
            _ => {}
        }
    }
    text.at = start + rest.len();
    match fault.or(open
        .first()
        .map(|&at| (at, "this `{` is never closed", "add `}`")))
    {
        Some((at, message, help)) => Err(Diagnostic::error(at..at + 1, message).help(help)),
        None => Ok(Site::from(start..text.at)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_do_not_count() {
        let action = "{ f('}', \"\\\"}\", r#\"\"}\"#, '\\''); /* } */ // }\n let x: &'a T; };";
        let file = format!("{action}\nnext");
        let site = balanced_lines(&mut Text::new(&file)).unwrap();
        assert_eq!(&file[..site.end], action);
    }
}
