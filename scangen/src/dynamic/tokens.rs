//! The scans of a scanner that was built at run time.

use std::fmt;
use std::io::Read;

use scangen_compiler::spec::{Encoding, Step};
use scangen_runtime::__internal::{ActionId, Cursor, Input, Window};
use scangen_runtime::__private::Tables;

use super::{Mode, Scanner};
use crate::{Position, Span, StreamError};

/// A token, or unmatched text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// The token's name. `None` for unmatched text.
    pub name: Option<&'a str>,
    /// Where it is.
    pub span: Span,
}

/// A scanner and its tables.
#[derive(Clone)]
struct Engine<'a> {
    scanner: &'a Scanner,
    tables: Tables<'a>,
}

impl<'a> Engine<'a> {
    fn new(scanner: &'a Scanner) -> Self {
        let tables = scanner.tables();
        Engine { scanner, tables }
    }

    /// Performs an action. `None` if it gives nothing.
    #[inline(always)]
    fn perform(&self, action: ActionId, cursor: &mut Cursor, input: Input) -> Option<Token<'a>> {
        let mut name = None;
        if let Some(action) = self.scanner.actions.get(usize::from(action.0)) {
            for step in &action.steps {
                match *step {
                    Step::Begin(mode) => cursor.begin(mode),
                    Step::Push(mode) => cursor.push_mode(mode),
                    Step::Pop => cursor.pop_mode(),
                    Step::Less(bytes) => cursor.keep_at_most(&self.tables, input, bytes),
                    Step::More => cursor.more(),
                }
            }
            name = Some(action.name.as_deref()?);
        }
        let span = cursor.span();
        Some(Token { name, span })
    }
}

/// An iterator of the tokens of a text.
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
        let input = Input {
            bytes: self.bytes,
            origin: 0,
            complete: true,
        };
        loop {
            let action = self.cursor.advance(&self.engine.tables, input)?;
            if let Some(token) = self.engine.perform(action, &mut self.cursor, input) {
                return Some(token);
            }
        }
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Tokens"))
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
        match &self.window {
            AnyWindow::Utf8(window) => window.slice().as_bytes(),
            AnyWindow::Bytes(window) => window.slice(),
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
        (formatter.debug_struct("Stream"))
            .field("span", &span)
            .finish_non_exhaustive()
    }
}
