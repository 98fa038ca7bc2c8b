//! A place in a lex file or a grammar, which moves on as it is read.

use crate::diagnostic::{Diagnostic, Site};

/// The part of a file that is yet to be read.
#[derive(Clone, Copy)]
pub struct Text<'s> {
    file: &'s str,
    /// The offset of the next character.
    pub at: usize,
    end: usize,
}

/// Whether it is white space within a line.
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\x0C' | '\r')
}

impl<'s> Text<'s> {
    /// The start of `file`.
    pub fn new(file: &'s str) -> Self {
        Text {
            file,
            at: 0,
            end: file.len(),
        }
    }

    /// A reader of another part of the file.
    pub fn part(self, site: Site) -> Self {
        Text {
            at: site.start,
            end: site.end,
            ..self
        }
    }

    /// The text at `site`.
    pub fn at_site(&self, site: Site) -> &'s str {
        &self.file[site.start..site.end]
    }

    /// All that is yet to be read.
    pub fn rest(&self) -> &'s str {
        &self.file[self.at..self.end]
    }

    /// All that comes before this place.
    pub fn before(&self) -> &'s str {
        &self.file[..self.at]
    }

    /// The next character.
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Passes the next character.
    pub fn take(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// Passes `prefix`, if it comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Passes the characters for which `test` holds, and returns them.
    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let taken = &rest[..rest
            .find(|character| !test(character))
            .unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Passes spaces and tabs, and returns whether there were any.
    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    /// Whether a line, or the text, ends here.
    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some('\n'))
    }

    /// Passes a name as flex has them, which may hold `-`. It is empty if none comes next.
    pub fn name(&mut self) -> &'s str {
        match self.peek() {
            Some('a'..='z' | 'A'..='Z' | '_') => {
                self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
            }
            _ => "",
        }
    }

    /// Passes the line and its end, and returns it without white space at the end.
    pub fn rest_of_line(&mut self) -> Site {
        let start = self.at;
        let line = self.take_while(|character| character != '\n');
        self.eat("\n");
        Site::from(start..start + line.trim_end_matches(is_blank).len())
    }

    /// What was passed since `start`, or else the next character.
    pub fn since(&self, start: usize) -> Site {
        Site::from(start..self.at.max(start + 1))
    }

    /// Passes what is between `open`, which comes next, and `close`, and returns the inside.
    pub fn enclosed(&mut self, open: &str, close: &str) -> Result<Site, Diagnostic> {
        let start = self.at + open.len();
        let Some(length) = self.rest()[open.len()..].find(close) else {
            let error = Diagnostic::error(self.at..start, format!("this `{open}` is never closed"));
            self.at = self.end;
            return Err(error.help(format!("add `{}`", close.trim())));
        };
        self.at = start + length + close.len();
        Ok(Site::from(start..start + length))
    }

    /// Passes white space, line ends and comments.
    pub fn skip_space(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(char::is_whitespace);
            if !self.rest().starts_with("/*") {
                return Ok(());
            }
            self.enclosed("/*", "*/")?;
        }
    }
}
