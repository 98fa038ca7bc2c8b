//! Looking ahead by whole tokens.

use alloc::collections::VecDeque;
use core::fmt;

use crate::lexer::Slice;
use crate::position::Tracker;
use crate::{Lexer, Position, Scanner, Span};

/// A token or an error, and where it is.
type Spanned<'s, T> = (Result<T, <T as Scanner<'s>>::Error>, Span);

/// An iterator of each token with its span, which can look any number of tokens ahead.
///
/// A token is scanned, and its callback runs, when it is first looked at.
///
/// ```
/// # use scangen::Scanner;
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(":")]
///     Colon,
/// }
///
/// let mut tokens = Token::lexer("a:b").peeking();
/// assert_eq!(tokens.peek_nth(1), Some(&(Ok(Token::Colon), 1..2)));
/// assert_eq!(tokens.next_if(|token| *token == Token::Colon), None);
/// assert_eq!(tokens.next_if(|token| *token == Token::Word), Some((Token::Word, 0..1)));
/// assert_eq!(tokens.slice(), "a");
/// ```
pub struct Peeking<'source, Token: Scanner<'source>> {
    lexer: Lexer<'source, Token>,
    queue: VecDeque<Spanned<'source, Token>>,
    span: Span,
    /// The lexer's own may be further on.
    tracker: Tracker,
}

impl<'source, Token: Scanner<'source>> Peeking<'source, Token> {
    pub(crate) fn new(lexer: Lexer<'source, Token>) -> Self {
        Peeking {
            span: lexer.span(),
            tracker: lexer.tracker,
            queue: VecDeque::new(),
            lexer,
        }
    }

    /// What `next` would return.
    pub fn peek(&mut self) -> Option<&Spanned<'source, Token>> {
        self.peek_nth(0)
    }

    /// What `next` would return after `n` other calls.
    pub fn peek_nth(&mut self, n: usize) -> Option<&Spanned<'source, Token>> {
        while self.queue.len() <= n {
            let token = self.lexer.next()?;
            self.queue.push_back((token, self.lexer.span()));
        }
        self.queue.get(n)
    }

    /// Takes the next token if it is no error and `wanted` accepts it.
    pub fn next_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<(Token, Span)> {
        if !self.peek()?.0.as_ref().is_ok_and(wanted) {
            return None;
        }
        let (token, span) = self.next()?;
        Some((token.ok()?, span))
    }

    /// Where the token that was taken last is. Looking ahead does not change it.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The text of the token that was taken last.
    pub fn slice(&self) -> Slice<'source, Token> {
        self.lexer.text(self.span())
    }

    /// The line and the column at which the token that was taken last starts.
    pub fn position(&mut self) -> Position {
        self.lexer.track(&mut self.tracker, self.span.start)
    }

    /// The lexer, which stands on the last token that was looked at.
    pub fn lexer(&self) -> &Lexer<'source, Token> {
        &self.lexer
    }

    /// The lexer, to change its mode or its extras. Tokens that were looked at stay as they are.
    pub fn lexer_mut(&mut self) -> &mut Lexer<'source, Token> {
        &mut self.lexer
    }
}

impl<'source, Token: Scanner<'source>> Iterator for Peeking<'source, Token> {
    type Item = Spanned<'source, Token>;

    fn next(&mut self) -> Option<Self::Item> {
        let (token, span) = match self.queue.pop_front() {
            Some(peeked) => peeked,
            None => (self.lexer.next()?, self.lexer.span()),
        };
        self.span = span.clone();
        Some((token, span))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.queue.len(), None)
    }
}

impl<'source, Token: Scanner<'source, Extras: Clone> + Clone> Clone for Peeking<'source, Token> {
    fn clone(&self) -> Self {
        Peeking {
            lexer: self.lexer.clone(),
            queue: self.queue.clone(),
            span: self.span(),
            tracker: self.tracker,
        }
    }
}

impl<'source, Token: Scanner<'source> + fmt::Debug> fmt::Debug for Peeking<'source, Token>
where
    Lexer<'source, Token>: fmt::Debug,
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Peeking")
            .field("span", &self.span)
            .field("peeked", &self.queue)
            .field("lexer", &self.lexer)
            .finish()
    }
}
