//! What a callback can return.

use crate::{Lexer, Scanner};

/// Returned by a callback to drop the match and go on scanning.
///
/// ```
/// # use scangen::{Scanner, Skip};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(extras = usize)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token("\n", |lex| { lex.extras += 1; Skip })]
///     Newline,
/// }
///
/// let mut lex = Token::lexer("a\nb\n");
/// assert_eq!((lex.by_ref().count(), lex.extras), (2, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that keeps some matches and drops others.
///
/// ```
/// # use scangen::{Filter, Lexer, Scanner};
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("#.*\n", if_documentation)]
///     Comment,
/// }
///
/// fn if_documentation(lex: &mut Lexer<Token>) -> Filter<()> {
///     if lex.slice().starts_with("##") { Filter::Emit(()) } else { Filter::Skip }
/// }
///
/// assert_eq!(Token::lexer("# dropped\n## kept\n").count(), 1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Give the token, with this value. A unit variant takes `()`.
    Emit(T),
    /// Drop the match and go on scanning.
    Skip,
}

/// Returned by a callback that keeps some matches, drops some and refuses others.
///
/// ```
/// # use scangen::{FilterResult, Lexer, Scanner};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ", error = String)]
/// enum Token {
///     #[regex("[0-9]+", not_zero)]
///     Byte(u8),
/// }
///
/// fn not_zero(lex: &mut Lexer<Token>) -> FilterResult<u8, &'static str> {
///     match lex.slice().parse() {
///         Ok(0) => FilterResult::Skip,
///         Ok(byte) => FilterResult::Emit(byte),
///         Err(_) => FilterResult::Error("too large"),
///     }
/// }
///
/// let tokens: Vec<_> = Token::lexer("0 7 300").collect();
/// assert_eq!(tokens, [Ok(Token::Byte(7)), Err("too large".to_owned())]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Give the token, with this value. A unit variant takes `()`.
    Emit(T),
    /// Drop the match and go on scanning.
    Skip,
    /// Give this error.
    Error(E),
}

/// A callback that drops every match.
///
/// ```
/// # use scangen::Scanner;
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token(" ", scangen::skip)]
///     Space,
/// }
///
/// assert_eq!(Token::lexer("a b").count(), 2);
/// ```
#[inline]
pub fn skip<'source, T: Scanner<'source>>(_: &mut Lexer<'source, T>) -> Skip {
    Skip
}

/// What an action comes to.
///
/// `repr(u8)` keeps its tag apart from the token's. The optimizer then knows each action's outcome, and
/// drops the `match` on it. With one tag for both, that `match` was an indirect jump for each token.
#[repr(u8)]
pub enum Outcome<T, E> {
    /// Give this token.
    Emit(T),
    /// Go on scanning.
    Skip,
    /// Give this error.
    Error(E),
    /// Give the scanner's default error.
    Refused,
    /// Take the next best match.
    Rejected,
}

impl<T, E> Outcome<T, E> {
    #[inline(always)]
    fn of<V, F: CallbackError<E>>(result: Result<V, F>, then: impl FnOnce(V) -> Self) -> Self {
        match result {
            Ok(value) => then(value),
            Err(error) => Outcome::Error(error.convert()),
        }
    }
}

/// What a callback may fail with, if the scanner's error type is `E`.
#[diagnostic::on_unimplemented(
    message = "this callback fails with `{Self}`, which does not convert to the scanner's error type `{E}`",
    label = "this callback can fail with `{Self}`",
    note = "to give the default error, end the callback in `.ok()`",
    note = "or write `#[scanner(error = MyError)]`, and implement `From<{Self}>` for `MyError`"
)]
pub trait CallbackError<E> {
    /// The scanner's error.
    fn convert(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E, F: Into<E>> CallbackError<E> for F {
    #[inline(always)]
    fn convert(self) -> E {
        self.into()
    }
}

/// What a variant with no callback can hold, if the token's text is an `S`.
#[diagnostic::on_unimplemented(
    message = "a variant that holds `{Self}` needs a callback",
    label = "with no callback, this rule gives the token's text, which is `{S}`",
    note = "add one after the pattern, such as `|lex| lex.slice().parse().ok()` or `|lex| lex.slice().to_owned()`"
)]
pub trait TokenText<S> {
    /// The text itself.
    fn of(text: S) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> TokenText<&'s S> for &'a S {
    #[inline(always)]
    fn of(text: &'s S) -> &'a S {
        text
    }
}

/// A variant that holds the token's text. That comes first, so that rustc can name its type in an error.
#[inline(always)]
pub fn holding<S, V: TokenText<S>, T>(text: S, variant: impl FnOnce(V) -> T) -> T {
    variant(V::of(text))
}

/// What the callback of a variant of `T` with the field `V` may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a variant that holds `{V}` cannot return `{Self}`",
    label = "this callback returns `{Self}`",
    note = "return the value itself, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "for a unit variant, `bool`, `Skip` and a whole token work too"
)]
pub trait VariantReturn<'s, V, T: Scanner<'s>> {
    /// Makes the token from the value with `variant`.
    fn outcome(self, variant: impl FnOnce(V) -> T) -> Outcome<T, T::Error>;
}

/// What comes of a variant's callback. The variant is named first, so that rustc knows its field
/// and blames the callback if they do not fit.
#[inline(always)]
pub fn variant_outcome<'s, V, T: Scanner<'s>>(
    variant: impl FnOnce(V) -> T,
    returned: impl VariantReturn<'s, V, T>,
) -> Outcome<T, T::Error> {
    returned.outcome(variant)
}

/// Implements [`VariantReturn`] for each line of a table.
macro_rules! variant_returns {
    ($([$($generics:tt)*] $returned:ty, $field:ty: |$value:pat_param, $variant:pat_param| $outcome:expr;)*) => {$(
        impl<'s, T: Scanner<'s>, $($generics)*> VariantReturn<'s, $field, T> for $returned {
            #[inline(always)]
            fn outcome(self, $variant: impl FnOnce($field) -> T) -> Outcome<T, T::Error> {
                let $value = self;
                $outcome
            }
        }
    )*};
}

variant_returns! {
    [V] V, V: |value, variant| Outcome::Emit(variant(value));
    [V] Option<V>, V: |value, variant| value.map(variant).map_or(Outcome::Refused, Outcome::Emit);
    [V, E: CallbackError<T::Error>] Result<V, E>, V: |value, variant| Outcome::of(value.map(variant), Outcome::Emit);
    [V] Filter<V>, V: |value, variant| match value {
        Filter::Emit(value) => Outcome::Emit(variant(value)),
        Filter::Skip => Outcome::Skip,
    };
    [V, E: CallbackError<T::Error>] FilterResult<V, E>, V: |value, variant| match value {
        FilterResult::Emit(value) => Outcome::Emit(variant(value)),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.convert()),
    };
    [] bool, (): |keep, variant| if keep { Outcome::Emit(variant(())) } else { Outcome::Refused };
    [] Skip, (): |Skip, _| Outcome::Skip;
    [E: CallbackError<T::Error>] Result<Skip, E>, (): |value, _| Outcome::of(value, |Skip| Outcome::Skip);
    [] T, (): |token, _| Outcome::Emit(token);
    [E: CallbackError<T::Error>] Result<T, E>, (): |token, _| Outcome::of(token, Outcome::Emit);
    [] Filter<T>, (): |token, _| VariantReturn::<T, T>::outcome(token, |token| token);
    [E: CallbackError<T::Error>] FilterResult<T, E>, (): |token, _| VariantReturn::<T, T>::outcome(token, |token| token);
}

/// What the callback of a skip may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a skip cannot return `{Self}`",
    label = "this callback returns `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of one of them"
)]
pub trait SkipReturn<'s, T: Scanner<'s>> {
    /// A skip, or an error.
    fn outcome(self) -> Outcome<T, T::Error>;
}

/// Implements [`SkipReturn`] for each type, and for a `Result` of it.
macro_rules! skip_returns {
    ($($returned:ty),*) => {$(
        impl<'s, T: Scanner<'s>> SkipReturn<'s, T> for $returned {
            #[inline(always)]
            fn outcome(self) -> Outcome<T, T::Error> {
                Outcome::Skip
            }
        }

        impl<'s, T: Scanner<'s>, E: CallbackError<T::Error>> SkipReturn<'s, T> for Result<$returned, E> {
            #[inline(always)]
            fn outcome(self) -> Outcome<T, T::Error> {
                Outcome::of(self, |_| Outcome::Skip)
            }
        }
    )*};
}

skip_returns!((), Skip);
