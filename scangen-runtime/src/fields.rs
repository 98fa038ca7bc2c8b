//! Fills the named fields of a variant from the groups of its pattern.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::glue::{Rules, Text};
use crate::{Lexer, Span};

/// A type that a group which always takes part can fill, in a source of the type `S`.
///
/// `Way` only keeps the implementations apart. rustc finds the one that fits.
#[diagnostic::on_unimplemented(
    message = "a group cannot fill a field of the type `{Self}`",
    label = "this field is filled by the group of its name",
    note = "write `&{S}`, `Span`, a type that implements `FromStr`, or an `Option` of one of those"
)]
pub trait Field<'s, S: ?Sized, Way>: Sized {
    /// The value for the group at `span`. `None` if its text does not parse.
    fn fill(text: &'s S, span: Span) -> Option<Self>;
}

/// The way of the source's slice type.
pub struct Sliced;
/// The way of [`Span`].
pub struct Spanned;
/// The way of [`FromStr`].
pub struct Parsed;
/// The way of an `Option`.
pub struct Optional<Way>(PhantomData<Way>);

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> Field<'s, S, Sliced> for &'a S {
    #[inline(always)]
    fn fill(text: &'s S, _: Span) -> Option<Self> {
        Some(text)
    }
}

#[diagnostic::do_not_recommend]
impl<'s, S: ?Sized> Field<'s, S, Spanned> for Span {
    #[inline(always)]
    fn fill(_: &'s S, span: Span) -> Option<Self> {
        Some(span)
    }
}

#[diagnostic::do_not_recommend]
impl<'s, S: ?Sized + Text, V: FromStr> Field<'s, S, Parsed> for V {
    #[inline(always)]
    fn fill(text: &'s S, _: Span) -> Option<Self> {
        text.as_text()?.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<'s, S: ?Sized, Way, V: Field<'s, S, Way>> Field<'s, S, Optional<Way>> for Option<V> {
    #[inline(always)]
    fn fill(text: &'s S, span: Span) -> Option<Self> {
        V::fill(text, span).map(Some)
    }
}

/// A type that a group which may take no part can fill.
#[diagnostic::on_unimplemented(
    message = "this field's group may take no part in a match, so its type cannot be `{Self}`",
    label = "write `Option<{Self}>`"
)]
pub trait OptionalField {
    /// The value for a group that took no part.
    const ABSENT: Self;
}

#[diagnostic::do_not_recommend]
impl<V> OptionalField for Option<V> {
    const ABSENT: Self = None;
}

/// The value of a field whose group is at `span`.
#[inline(always)]
pub fn field<'s, V: Field<'s, T::Source, Way>, T: Rules<'s>, Way>(
    lexer: &Lexer<'s, T>,
    span: Option<Span>,
) -> Option<V> {
    let (span, origin) = (span?, lexer.origin);
    V::fill(
        lexer.source.part(span.start - origin..span.end - origin)?,
        span,
    )
}

/// The same for a group that may take no part.
#[inline(always)]
pub fn optional_field<'s, V: Field<'s, T::Source, Way> + OptionalField, T: Rules<'s>, Way>(
    lexer: &Lexer<'s, T>,
    span: Option<Span>,
) -> Option<V> {
    match span {
        None => Some(V::ABSENT),
        span => field(lexer, span),
    }
}
