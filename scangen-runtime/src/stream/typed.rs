//! A stream of one token type.

use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};
use std::io::Read;

use super::{Buffer, StreamError, Window};
use crate::capture::named_group;
use crate::ending::Ending;
use crate::format::{ActionId, ModeId};
use crate::glue::{Borrowing, Performed, Text, perform, simple};
use crate::input::Input;
use crate::lexer::text_of;
use crate::{Generated, Lexer, Modal, Position, Scanner, Source, Span, State};

/// Enough for a callback to bump over any ordinary comment or string.
const DEFAULT_LOOKAHEAD: usize = 64 << 10;

type BufferOf<T> = <<T as Scanner<'static>>::Source as Text>::Buffer;
type Scanned<'a, T> = Result<T, <T as Scanner<'a>>::Error>;

/// The tokens of a reader, in memory that is bounded by the longest token and a fixed buffer.
///
/// Offsets count from the start of the stream, and how the reader cuts the input never changes
/// the tokens. If `Token` borrows nothing, this is an iterator. Otherwise use
/// [`next_with`](Self::next_with).
///
/// ```
/// # use scangen::{Scanner, Stream};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let reader = "one ? two".as_bytes(); // Or a file, or standard input.
/// let mut stream = Stream::<Token, _>::new(reader);
/// let mut words = Vec::new();
/// while let Some(token) = stream.next() {
///     // The outer error is the reader's, and the inner one is unmatched text.
///     if token? == Ok(Token::Word) {
///         words.push(stream.slice().to_owned());
///     }
/// }
/// assert_eq!(words, ["one", "two"]);
/// # Ok::<(), scangen::StreamError>(())
/// ```
pub struct Stream<Token: Generated<'static>, R> {
    window: Window<BufferOf<Token>, R>,
    /// `None` only if a callback panicked while it had them.
    extras: Option<Token::Extras>,
    lookahead: usize,
    /// The action for the current match, if it has yet to be performed.
    waiting: Option<ActionId>,
    /// Whether a callback has needed more than its lookahead.
    is_short: AtomicBool,
}

impl<Token: Generated<'static>, R: Read> Stream<Token, R> {
    /// A stream over `reader`, with default extras. The reader needs no buffer of its own.
    pub fn new(reader: R) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(reader, Default::default())
    }

    /// A stream over `reader`, with these extras.
    pub fn with_extras(reader: R, extras: Token::Extras) -> Self {
        Stream {
            window: Window::new(reader),
            extras: Some(extras),
            lookahead: DEFAULT_LOOKAHEAD,
            waiting: None,
            is_short: AtomicBool::new(false),
        }
    }

    /// Sets the most bytes that one token may need. The default is 256 MiB.
    #[must_use]
    pub fn token_limit(mut self, bytes: usize) -> Self {
        self.window.set_token_limit(bytes);
        self
    }

    /// Sets how many bytes after its match a callback sees in [`Lexer::remainder`], and so can
    /// [`bump`](Lexer::bump) over. The default is 64 KiB.
    ///
    /// A callback waits until that much has been read, so set 0 for interactive input.
    ///
    /// It is a [`StreamError::LookaheadTooShort`] if a callback bumps to the end of that text, or
    /// scans to it with a clone. But no stream can tell that a search of `remainder()` has found
    /// nothing. So where one fails, take all that was searched:
    /// `lex.bump(rest.find("*/").map_or(rest.len(), |at| at + 2))`, and not `rest.find("*/")?`.
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        self.lookahead = bytes;
        self
    }

    /// Starts in `state`, which may come from a lexer or from another stream.
    #[must_use]
    pub fn starting_in(mut self, state: &State<Token>) -> Self {
        self.window
            .cursor
            .resume(self.span().end, state.modes.clone());
        self
    }

    /// See [`Lexer::state`].
    pub fn state(&self) -> State<Token> {
        State::new(self.window.cursor.modes().clone())
    }

    /// Where the current token is in the stream.
    #[inline]
    pub fn span(&self) -> Span {
        self.window.cursor.span()
    }

    /// The current token's text.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'_> {
        self.window.slice()
    }

    /// See [`Lexer::capture`].
    pub fn capture(&self, name: &str) -> Option<<Token::Source as Source>::Slice<'_>> {
        self.capture_span(name).map(|span| self.window.text(span))
    }

    /// See [`Lexer::capture_span`].
    pub fn capture_span(&self, name: &str) -> Option<Span> {
        named_group::<Token>(&self.window.cursor, &self.window.input(), name)
    }

    /// The line and the column at which the current token starts.
    pub fn position(&mut self) -> Position {
        self.window.position()
    }

    /// The state that callbacks share.
    ///
    /// # Panics
    ///
    /// If a callback has panicked.
    pub fn extras(&mut self) -> &mut Token::Extras {
        self.extras.as_mut().expect("a callback has panicked")
    }

    /// Scans a token that may borrow from the buffer, and returns what `consume` makes of it.
    ///
    /// ```
    /// # use scangen::{Scanner, Stream};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[a-z]+")]
    ///     Word(&'s str),
    /// }
    ///
    /// let mut stream = Stream::<Token, _>::new("three".as_bytes());
    /// let length = stream.next_with(|token, _span| match token {
    ///     Ok(Token::Word(text)) => text.len(),
    ///     Err(()) => 0,
    /// });
    /// assert_eq!(length.transpose()?, Some(5));
    /// # Ok::<(), scangen::StreamError>(())
    /// ```
    pub fn next_with<V>(
        &mut self,
        consume: impl for<'a> FnOnce(Scanned<'a, Token::Token<'a>>, Span) -> V,
    ) -> Option<Result<V, StreamError>>
    where
        Token: Borrowing,
        for<'a> Token::Token<'a>: Generated<
                'a,
                Source = <Token as Scanner<'static>>::Source,
                Extras = <Token as Scanner<'static>>::Extras,
            >,
    {
        loop {
            match self
                .next_action()?
                .and_then(|action| self.perform::<Token::Token<'_>>(action))
            {
                Ok(Some((token, span))) => return Some(Ok(consume(token, span))),
                Ok(None) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }

    /// Moves to the next match, and reads the text that its callback may look at.
    #[inline(always)]
    fn next_action(&mut self) -> Option<Result<ActionId, StreamError>> {
        let action = match self.waiting.take() {
            Some(action) => action,
            None => {
                if Token::NOTES_MATCHES {
                    self.window.cursor.before_match();
                }
                match self.window.advance(Token::tables())? {
                    Ok(action) => action,
                    Err(error) => return Some(Err(error)),
                }
            }
        };
        if action.0 >= Token::UNITS && Token::has_callback(action.0) {
            // One byte more shows whether the input goes on, wherever the reader cuts it.
            while !self.window.complete
                && self.lookahead > 0
                && self.visible() == self.window.buffer.text().len()
            {
                if let Err(error) = self.window.read() {
                    self.waiting = Some(action);
                    return Some(Err(error));
                }
            }
        }
        Some(Ok(action))
    }

    /// How much of the buffer a callback of the current token sees.
    #[inline(always)]
    fn visible(&self) -> usize {
        let text = self.window.buffer.text();
        let visible = (self.span().end - self.window.origin).saturating_add(self.lookahead);
        text.find_boundary(visible.min(text.len()))
    }

    /// Performs an action on a lexer over the buffer. `None` if it gives nothing.
    #[inline(always)]
    fn perform<'a, T>(
        &'a mut self,
        action: ActionId,
    ) -> Result<Option<(Scanned<'a, T>, Span)>, StreamError>
    where
        T: Generated<'a, Source = Token::Source, Extras = Token::Extras>,
    {
        let matched = self.span();
        if action.0 < T::UNITS && !T::MERGES_UNMATCHED {
            let text = || {
                text_of(
                    self.window.buffer.text(),
                    self.window.origin,
                    matched.clone(),
                )
            };
            return Ok(simple(action, text).map(|token| (Ok(token), matched)));
        }
        let (visible, window) = (self.visible(), &mut self.window);
        let extras = self.extras.take().expect("a callback has panicked");
        let mut lexer = Lexer::<T>::with_extras(window.buffer.prefix(visible), extras);
        // With no lookahead, it depends on the reader whether a fault has been met yet.
        let is_end_known = window.complete && (self.lookahead > 0 || window.fault.is_none());
        if !is_end_known || visible < window.buffer.text().len() {
            lexer.ending =
                Ending::Hidden(&self.is_short, matched.end, window.buffer.text().bytes());
        }
        (lexer.origin, lexer.tracker) = (window.origin, window.tracker);
        lexer.cursor.swap_places(&mut window.cursor);
        let result = perform(action, &mut lexer);
        lexer.cursor.swap_places(&mut window.cursor);
        window.cursor.catch_up(matched.end);
        (window.tracker, self.extras) = (lexer.tracker, Some(lexer.extras));
        if self.is_short.load(Ordering::Relaxed) {
            window.stopped = true;
            window.cursor.forget();
            return Err(StreamError::LookaheadTooShort {
                offset: matched.start,
                lookahead: self.lookahead,
            });
        }
        self.waiting = match result {
            Performed::Gave(token) => return Ok(Some((token, window.cursor.span()))),
            Performed::Nothing => None,
            Performed::Rejected => {
                let input = Input {
                    bytes: window.buffer.text().bytes(),
                    origin: window.origin,
                    complete: window.complete,
                };
                Some(window.cursor.reject(T::tables(), input))
            }
            Performed::Released => Some(ActionId::RUN),
        };
        Ok(None)
    }
}

impl<Token: Generated<'static, Extras: fmt::Debug>, R> fmt::Debug for Stream<Token, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Stream")
            .field("span", &self.window.cursor.span())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

impl<Token: Generated<'static> + Modal, R> Stream<Token, R> {
    /// See [`Lexer::mode`].
    pub fn mode(&self) -> Token::Mode {
        Token::MODES[usize::from(self.window.cursor.mode().0)]
    }

    /// See [`Lexer::begin`].
    pub fn begin(&mut self, mode: Token::Mode) {
        self.window.cursor.begin(ModeId(Token::mode_index(mode)));
    }

    /// See [`Lexer::push_mode`].
    pub fn push_mode(&mut self, mode: Token::Mode) {
        self.window
            .cursor
            .push_mode(ModeId(Token::mode_index(mode)));
    }

    /// See [`Lexer::pop_mode`].
    pub fn pop_mode(&mut self) {
        self.window.cursor.pop_mode();
    }
}

impl<Token, R, Text, Extras, Error> Iterator for Stream<Token, R>
where
    Token: for<'a> Generated<'a, Source = Text, Extras = Extras, Error = Error>,
    Text: ?Sized + self::Text,
    R: Read,
{
    type Item = Result<Result<Token, Error>, StreamError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let action = self.next_action()?;
            match action.and_then(|action| self.perform::<Token>(action)) {
                Ok(Some((token, _))) => return Some(Ok(token)),
                Ok(None) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
