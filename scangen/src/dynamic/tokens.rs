//! The scans of a scanner that was built at run time.

use std::fmt;
use std::io::Read;

use scangen_compiler::charset::Encoding;
use scangen_runtime::__internal::{Cursor, Input, Window};

use super::engine::Engine;
use super::{Mode, Scanner};
use crate::{Position, Span, StreamError};

/// A token, or unmatched text.
///
/// ```
/// use scangen::dynamic::Scanner;
///
/// let scanner = Scanner::from_lex("%%\n[-+] return yytext[0];")?;
/// let token = scanner.tokens("+").next().unwrap();
/// assert_eq!((token.name, token.span, token.character), (Some("Char"), 0..1, Some('+')));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// The token's name. `None` for unmatched text.
    pub name: Option<&'a str>,
    /// Where it is.
    pub span: Span,
    /// What a lex file's `return ';';` or `return yytext[0];` gave. A scanner of bytes gives the
    /// character whose number is the byte.
    pub character: Option<char>,
}

/// An iterator of the tokens of a text.
///
/// ```
/// use scangen::dynamic::{Rule, Scanner};
///
/// let scanner = Scanner::from_rules(&[Rule::regex("Tag", "<(?<name>[a-z]+)>")])?;
/// let mut tokens = scanner.tokens("<em>");
/// assert_eq!(tokens.next().unwrap().name, Some("Tag"));
/// assert_eq!(tokens.capture("name"), Some("em".as_bytes()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tokens<'a> {
    engine: Engine<'a>,
    bytes: &'a [u8],
    pub(crate) cursor: Cursor,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(scanner: &'a Scanner, bytes: &'a [u8]) -> Self {
        Tokens {
            engine: Engine::new(scanner),
            bytes,
            cursor: Cursor::default(),
        }
    }

    /// The text of the current token's group `name`. See [`Lexer::capture`](crate::Lexer::capture).
    pub fn capture(&self, name: &str) -> Option<&'a [u8]> {
        self.bytes.get(self.capture_span(name)?)
    }

    /// Where that group is.
    pub fn capture_span(&self, name: &str) -> Option<Span> {
        self.engine.group(&self.cursor, self.input(), name)
    }

    #[inline]
    fn input(&self) -> Input<'a> {
        Input {
            bytes: self.bytes,
            origin: 0,
            complete: true,
        }
    }

    /// The mode in which the next token is scanned.
    pub fn mode(&self) -> Mode {
        Mode(self.cursor.mode())
    }

    /// Changes the mode.
    pub fn begin(&mut self, mode: Mode) {
        self.cursor.begin(mode.0);
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        let input = self.input();
        loop {
            self.cursor.before_match();
            let action = self.cursor.advance(&self.engine.tables, input)?;
            if let Some(token) = self.engine.perform(action, &mut self.cursor, input) {
                return Some(token);
            }
        }
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Tokens")
            .field("span", &self.cursor.span())
            .finish_non_exhaustive()
    }
}

enum AnyWindow<R> {
    Utf8(Window<String, R>),
    Bytes(Window<Vec<u8>, R>),
}

/// Evaluates `$body` for whichever window `$any` is.
macro_rules! with_window {
    ($any:expr, $window:ident => $body:expr) => {
        match $any {
            AnyWindow::Utf8($window) => $body,
            AnyWindow::Bytes($window) => $body,
        }
    };
}

/// An iterator of the tokens of a reader. It behaves as [`crate::Stream`] does.
///
/// ```
/// use scangen::dynamic::{Rule, Scanner};
///
/// let scanner = Scanner::from_rules(&[Rule::regex("Word", "[a-z]+"), Rule::skip("\n")])?;
/// let mut stream = scanner.stream("\none".as_bytes());
/// assert_eq!(stream.next().unwrap()?.name, Some("Word"));
/// assert_eq!(stream.slice(), b"one");
/// assert_eq!(stream.position().line, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream<'a, R> {
    engine: Engine<'a>,
    window: AnyWindow<R>,
}

impl<'a, R: Read> Stream<'a, R> {
    pub(super) fn new(scanner: &'a Scanner, reader: R) -> Self {
        Stream {
            engine: Engine::new(scanner),
            window: match scanner.encoding {
                Encoding::Utf8 => AnyWindow::Utf8(Window::new(reader)),
                Encoding::Bytes => AnyWindow::Bytes(Window::new(reader)),
            },
        }
    }

    /// Sets the most bytes that one token may need. The default is 256 MiB.
    #[must_use]
    pub fn token_limit(mut self, bytes: usize) -> Self {
        with_window!(&mut self.window, window => window.set_token_limit(bytes));
        self
    }

    /// The current token's text.
    pub fn slice(&self) -> &[u8] {
        with_window!(&self.window, window => self.text(window.cursor.span()))
    }

    /// The text of the current token's group `name`. See [`Lexer::capture`](crate::Lexer::capture).
    pub fn capture(&self, name: &str) -> Option<&[u8]> {
        self.capture_span(name).map(|span| self.text(span))
    }

    /// Where that group is.
    pub fn capture_span(&self, name: &str) -> Option<Span> {
        with_window!(&self.window, window => self.engine.group(&window.cursor, window.input(), name))
    }

    /// The name and the text of each group of the current token.
    pub(crate) fn groups(&self) -> Vec<(&'a str, Option<&[u8]>)> {
        let groups = with_window!(&self.window, window => self.engine.groups(&window.cursor, window.input()));
        groups
            .into_iter()
            .map(|(name, span)| (name, span.map(|span| self.text(span))))
            .collect()
    }

    fn text(&self, span: Span) -> &[u8] {
        match &self.window {
            AnyWindow::Utf8(window) => window.text(span).as_bytes(),
            AnyWindow::Bytes(window) => window.text(span),
        }
    }

    /// The line and the column at which the current token starts.
    pub fn position(&mut self) -> Position {
        with_window!(&mut self.window, window => window.position())
    }

    /// Changes the mode.
    pub fn begin(&mut self, mode: Mode) {
        self.cursor().begin(mode.0);
    }

    pub(crate) fn cursor(&mut self) -> &mut Cursor {
        with_window!(&mut self.window, window => &mut window.cursor)
    }
}

impl<'a, R: Read> Iterator for Stream<'a, R> {
    type Item = Result<Token<'a>, StreamError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        with_window!(&mut self.window, window => loop {
            window.cursor.before_match();
            let action = match window.advance(&self.engine.tables)? {
                Ok(action) => action,
                Err(error) => return Some(Err(error)),
            };
            let (cursor, input) = window.parts();
            if let Some(token) = self.engine.perform(action, cursor, input) {
                return Some(Ok(token));
            }
        })
    }
}

impl<R> fmt::Debug for Stream<'_, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = with_window!(&self.window, window => window.cursor.span());
        formatter
            .debug_struct("Stream")
            .field("span", &span)
            .finish_non_exhaustive()
    }
}
