//! The traits that a token type implements.

use core::fmt::Debug;

use crate::glue::Rules;
use crate::{Lexer, Source};

/// A type of tokens that can be scanned from text. Derive it.
///
/// Generic code can take any token type:
///
/// ```
/// # use scangen::Scanner;
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// fn count_errors<'s, T: Scanner<'s, Extras: Default>>(text: &'s T::Source) -> usize {
///     T::lexer(text).filter(Result::is_err).count()
/// }
///
/// assert_eq!(count_errors::<Token>("a?b!"), 2);
/// ```
pub trait Scanner<'source>: Sized {
    /// The state that callbacks share, as [`Lexer::extras`]. Set by `#[scanner(extras = Type)]`.
    type Extras;

    /// What is scanned: `str`, or `[u8]` with `#[scanner(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// The error for unmatched text and failed callbacks. Set by `#[scanner(error = Type)]`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Whether `lex` is generated, and so sets the start of the token itself.
    #[doc(hidden)]
    const IS_GENERATED: bool = false;

    /// Scans one token. This is what [`Lexer::next`] calls.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer over `source`, with default extras.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source`, with these extras.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// A [`Scanner`] that scangen made, from a derive or a lex file. Streams and
/// [`Lexer::fill`] need one; generic code names it by this trait.
///
/// ```
/// # use scangen::{Generated, Kind, Lexer, Scanner};
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// fn kinds<'s, T: Generated<'s>>(lex: Lexer<'s, T>) -> Vec<Kind> {
///     lex.map(|token| token.map_or(Kind::ERROR, |token| Kind::of(&token))).collect()
/// }
///
/// assert_eq!(kinds(Token::lexer("a?")), [Kind::of(&Token::Word), Kind::ERROR]);
/// ```
pub trait Generated<'source>: Rules<'source> {}

impl<'source, Token: Rules<'source>> Generated<'source> for Token {}

/// A token type whose scanner has modes. `#[scanner(modes(...))]` implements it.
///
/// ```
/// # use scangen::{Lexer, Modal, Scanner};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(modes(Quoted))]
/// enum Token {
///     #[token("'", push = Quoted)]
///     #[token("'", mode = Quoted, pop)]
///     Quote,
/// }
///
/// fn last_mode<'s, T: Scanner<'s> + Modal>(mut lex: Lexer<'s, T>) -> T::Mode {
///     lex.by_ref().for_each(drop);
///     lex.mode()
/// }
///
/// assert_eq!(last_mode(Token::lexer("'''")), TokenMode::Quoted);
/// ```
pub trait Modal {
    /// The enum of the modes, named as the token type is, plus `Mode`.
    type Mode: Copy + Debug + PartialEq + 'static;

    /// The modes, in the order of the tables.
    #[doc(hidden)]
    const MODES: &'static [Self::Mode];

    /// The place of `mode` in `MODES`.
    #[doc(hidden)]
    fn mode_index(mode: Self::Mode) -> u16;
}
