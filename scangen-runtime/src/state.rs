//! Saving the state of a scan, and going on from it.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::ending::Ending;
use crate::glue::Borrowing;
use crate::position::Tracker;
use crate::scan::Modes;
use crate::{Lexer, Scanner, Source};

/// The mode of a scan and its stack of modes, without its place or its extras.
///
/// It borrows nothing: for a token type with a lifetime, it is a `State<Token<'static>>`. The
/// default is the state in which a scan starts. Cloning one does not allocate.
///
/// A highlighter can keep one for each line, and stop where a line ends in the state that it had:
///
/// ```
/// # use scangen::{Scanner, State};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(modes(Quoted))]
/// enum Token {
///     #[token("'", push = Quoted)]
///     #[token("'", mode = Quoted, pop)]
///     Quote,
///     #[regex("[^']+")]
///     Code,
///     #[regex("[^']+", mode = Quoted)]
///     Text,
/// }
///
/// let mut state = State::default();
/// let firsts = ["a 'b", "c' d", "e"].map(|line| {
///     let mut lex = Token::lexer(line);
///     lex.resume(0, &state);
///     let tokens: Vec<_> = lex.by_ref().flatten().collect();
///     state = lex.state();
///     tokens.into_iter().next().unwrap()
/// });
/// assert_eq!(firsts, [Token::Code, Token::Text, Token::Code]);
/// ```
pub struct State<Token> {
    pub(crate) modes: Modes,
    token: PhantomData<fn() -> Token>,
}

impl<Token> State<Token> {
    pub(crate) fn new(modes: Modes) -> Self {
        State {
            modes,
            token: PhantomData,
        }
    }
}

impl<'source, Token: Scanner<'source> + Borrowing> Lexer<'source, Token> {
    /// The mode in which the next token is scanned, and the stack of modes.
    #[inline]
    pub fn state(&self) -> State<Token::Token<'static>> {
        State::new(self.cursor.modes().clone())
    }

    /// Goes on at `offset` of this lexer's source, in `state`.
    ///
    /// The current token becomes the empty one there. Text that [`more`](Self::more) held is
    /// dropped, and a scan that had ended goes on. The extras stay as they are.
    ///
    /// # Panics
    ///
    /// If `offset` is past the end of the source, or inside a character of a `str`. In a callback
    /// of a stream or a `TokenList`, also if it is before the current token.
    #[track_caller]
    pub fn resume(&mut self, offset: usize, state: &State<Token::Token<'static>>) {
        let is_free = self.ending.is_own() && self.origin == 0;
        assert!(
            is_free || offset >= self.cursor.span().start,
            "`resume({offset}, ...)` goes back before the token, which this callback cannot do"
        );
        if offset > self.cursor.span().end && !is_free {
            self.bump(offset - self.cursor.span().end);
        } else {
            assert!(
                self.source.is_boundary(offset - self.origin),
                "`resume({offset}, ...)` goes past the end of the source, or into a character"
            );
        }
        // A stream may have too little text, which `bump` has then reported.
        let offset = offset.min(self.origin + self.source.len());
        if offset < self.tracker.offset() {
            self.tracker = Tracker::default();
        }
        if let Ending::Partial(start, _) = &mut self.ending {
            *start = None;
        }
        self.cursor.resume(offset, state.modes.clone());
    }
}

impl<Token> Default for State<Token> {
    fn default() -> Self {
        State::new(Modes::new())
    }
}

impl<Token> Clone for State<Token> {
    fn clone(&self) -> Self {
        State::new(self.modes.clone())
    }
}

impl<Token> PartialEq for State<Token> {
    fn eq(&self, other: &Self) -> bool {
        self.modes == other.modes
    }
}

impl<Token> Eq for State<Token> {}

impl<Token> Hash for State<Token> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.modes.hash(hasher);
    }
}

impl<Token> fmt::Debug for State<Token> {
    /// Shows each mode by its place in the enum of modes, the current one first.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("State")?;
        formatter
            .debug_list()
            .entries(self.modes.iter().map(|mode| mode.0))
            .finish()
    }
}
