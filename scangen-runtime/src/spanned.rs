//! The iterator of tokens with their spans.

use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::{Lexer, Scanner, Span};

/// An iterator of each token with its span. It dereferences to its [`Lexer`].
///
/// ```
/// # use scangen::Scanner;
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let tokens: Vec<_> = Token::lexer("one ?").spanned().collect();
/// assert_eq!(tokens, [(Ok(Token::Word), 0..3), (Err(()), 4..5)]);
/// ```
pub struct SpannedIter<'source, Token: Scanner<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Scanner<'source>> SpannedIter<'source, Token> {
    #[inline]
    pub(crate) fn new(lexer: Lexer<'source, Token>) -> Self {
        SpannedIter { lexer }
    }
}

impl<'source, Token: Scanner<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.lexer.next()?;
        Some((token, self.lexer.cursor.span()))
    }
}

impl<'source, Token: Scanner<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.lexer.clone_and(SpannedIter::new)
    }
}

impl<'source, Token: Scanner<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Scanner<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}

impl<'source, Token: Scanner<'source>> fmt::Debug for SpannedIter<'source, Token>
where
    Lexer<'source, Token>: fmt::Debug,
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("SpannedIter")
            .field(&self.lexer)
            .finish()
    }
}
