//! Explains a named callback's wrong lifetimes. Nothing here runs.
//!
//! A lifetime error can be given no message, but a missing trait can. So after it calls a named
//! function, generated code writes `signature(function).check()`. rustc looks for `check` along a
//! chain of `Deref`s, and takes the first whose bounds can hold:
//!
//! 1. [`Sound`]: the function's result does not depend on the `&mut`.
//! 2. [`SoundValue`]: only its error does, and that is converted at once.
//! 3. [`Tied`]: the `&mut` has the source's lifetime, or the value's. This one gives the message.
//! 4. [`Other`]: anything else, such as a function of `&Lexer`, is left to rustc.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::glue::Borrowing;
use crate::{FilterResult, Lexer, Scanner};

/// The start of the chain, for a callback of the token type `T`.
#[inline(always)]
pub fn signature<'s, T: Scanner<'s>, F>(_: F) -> Sound<'s, T, F> {
    Sound(SoundValue(Tied(Other, PhantomData)))
}

/// The first link.
pub struct Sound<'s, T, F>(SoundValue<'s, T, F>);
/// The second link.
pub struct SoundValue<'s, T, F>(Tied<'s, T, F>);
/// The third link.
pub struct Tied<'s, T, F>(Other, PhantomData<(&'s (), T, F)>);
/// The last link.
pub struct Other;

impl<'s, T, F> Deref for Sound<'s, T, F> {
    type Target = SoundValue<'s, T, F>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T, F> Deref for SoundValue<'s, T, F> {
    type Target = Tied<'s, T, F>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T, F> Deref for Tied<'_, T, F> {
    type Target = Other;

    fn deref(&self) -> &Other {
        &self.0
    }
}

impl<'s, T: Scanner<'s>, F: Fn(&mut Lexer<'s, T>) -> R, R> Sound<'s, T, F> {
    /// Compiles.
    #[inline(always)]
    pub fn check(&self) {}
}

impl<'s, T: Scanner<'s>, F, V> SoundValue<'s, T, F>
where
    F: for<'a> TakesLexer<'a, 's, T, Returned: Fallible<Value = V>>,
{
    /// Compiles.
    #[inline(always)]
    pub fn check(&self) {}
}

impl<T: Borrowing, F> Tied<'_, T, F>
where
    F: for<'a> TakesLexer<'a, 'a, T::Token<'a>>,
{
    /// Does not compile.
    pub fn check(&self)
    where
        Other: RightLifetimes<T>,
    {
    }
}

impl Other {
    /// Compiles.
    #[inline(always)]
    pub fn check(&self) {}
}

/// A function of `&'a mut Lexer<'s, T>`. Unlike `Fn`, it need not name what is returned. The last
/// parameter only says that `'s` outlives `'a`.
pub trait TakesLexer<'a, 's, T, Outlives = &'a &'s T> {
    /// What it returns.
    type Returned;
}

impl<'a, 's, T: Scanner<'s>, F: Fn(&'a mut Lexer<'s, T>) -> R, R> TakesLexer<'a, 's, T> for F {
    type Returned = R;
}

/// A value or an error.
pub trait Fallible {
    /// The value.
    type Value;
}

impl<V, E> Fallible for Result<V, E> {
    type Value = V;
}

impl<V, E> Fallible for FilterResult<V, E> {
    type Value = V;
}

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "this callback ties the lexer's `&mut` to the source, or to the value that it returns",
    label = "its `&mut` must have no lifetime",
    note = "write `fn name<'s>(lex: &mut Lexer<'s, Token>)`, with `Token<'s>` if the enum has a lifetime",
    note = "give borrowed text the source's lifetime, as in `-> &'s str`"
)]
pub trait RightLifetimes<T> {}
