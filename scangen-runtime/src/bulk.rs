//! Scanning many tokens into a caller's buffers.

use crate::format::ActionId;
use crate::glue::simple;
use crate::lexer::text_of;
use crate::{Generated, Lexer, Span};

/// The id of a token, without its value: the place of its variant in the enum, or an error.
///
/// ```
/// # use scangen::{Kind, Scanner};
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word,
///     #[regex("[0-9]+")]
///     Number(&'s str),
/// }
///
/// assert_eq!(Kind::of(&Token::Number("7")), Kind::of(&Token::Number("42")));
/// assert_eq!(Kind::of(&Token::Number("7")).index(), Some(1));
/// assert_eq!(Kind::ERROR.index(), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(u16);

impl Kind {
    /// Unmatched text, or a match that its callback refused.
    pub const ERROR: Kind = Kind(u16::MAX);

    /// The kind of `token`.
    #[inline]
    pub fn of<'source, Token: Generated<'source>>(token: &Token) -> Kind {
        Kind(token.variant_index())
    }

    /// The place of the variant in its enum, from 0. `None` for an error.
    #[inline]
    pub fn index(self) -> Option<usize> {
        (self != Kind::ERROR).then_some(self.0.into())
    }
}

impl<'source, Token: Generated<'source>> Lexer<'source, Token> {
    /// Writes the kind and the span of the next tokens, until a buffer is full or the input ends.
    /// Returns how many there were.
    ///
    /// Callbacks run as they do for `next`, and the values that they give are dropped.
    ///
    /// ```
    /// # use scangen::{Kind, Scanner};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("a b c");
    /// let (mut kinds, mut spans) = ([Kind::ERROR; 2], [0..0, 0..0]);
    /// assert_eq!(lex.fill(&mut kinds, &mut spans), 2);
    /// assert_eq!(lex.fill(&mut kinds, &mut spans), 1);
    /// assert_eq!((kinds[0], spans[0].clone()), (Kind::of(&Token::Word), 4..5));
    /// ```
    pub fn fill(&mut self, kinds: &mut [Kind], spans: &mut [Span]) -> usize {
        let room = kinds.len().min(spans.len());
        let (source, mut count) = (self.source, 0);
        // No kind depends on the text.
        let kind = |action: ActionId| {
            let token = simple::<Token>(action, || text_of(source, 0, 0..0));
            token.map_or(Kind::ERROR, |token| Kind::of(&token))
        };
        while count < room {
            if Token::NOTES_MATCHES {
                self.cursor.before_match();
            }
            let slots = kinds[count..room].iter_mut().zip(&mut spans[count..room]);
            count += self
                .cursor
                .take_run(ActionId(Token::UNITS), slots, |slot, action, span| {
                    (*slot.0, *slot.1) = (kind(action), span);
                });
            let Some(token) = (count < room).then(|| self.next()).flatten() else {
                break;
            };
            (kinds[count], spans[count]) = (
                token.map_or(Kind::ERROR, |token| Kind::of(&token)),
                self.cursor.span(),
            );
            count += 1;
        }
        count
    }
}
