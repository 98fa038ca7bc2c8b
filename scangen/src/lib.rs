//! A lex-style scanner generator.
//!
//! Put patterns on an enum, and scangen turns them into a minimal DFA while your crate builds.
//!
//! ```
//! use scangen::Scanner;
//!
//! #[derive(Scanner, Debug, PartialEq)]
//! #[scanner(skip r"[ \t\r\n]+")]
//! enum Token<'s> {
//!     #[token("let")]
//!     Let,
//!     #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
//!     Ident(&'s str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(u64),
//! }
//!
//! let mut lex = Token::lexer("let größe 42");
//! assert_eq!(lex.next(), Some(Ok(Token::Let)));
//! assert_eq!(lex.next(), Some(Ok(Token::Ident("größe"))));
//! assert_eq!(lex.span(), 4..11);
//! assert_eq!(lex.next(), Some(Ok(Token::Int(42))));
//! assert_eq!(lex.next(), None);
//! ```
//!
//! The derive's attributes are listed at [`derive@Scanner`], and what a scan offers at [`Lexer`].
#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

#[cfg(feature = "build")]
#[doc(hidden)]
#[path = "internal.rs"]
pub mod __internal;
#[cfg(feature = "build")]
pub mod build;
#[cfg(feature = "build")]
pub mod convert;
#[cfg(feature = "build")]
pub mod dynamic;
#[cfg(feature = "build")]
mod error;
#[cfg(feature = "build")]
mod write;

#[cfg(feature = "derive")]
pub use scangen_macros::Scanner;
#[doc(hidden)]
pub use scangen_runtime::__private;
#[cfg(feature = "alloc")]
pub use scangen_runtime::{Change, LineIndex, Peeking, TokenList};
pub use scangen_runtime::{
    Filter, FilterResult, Generated, Kind, Lexer, Modal, Position, Scanner, Skip, Source, Span,
    SpannedIter, State, skip, source,
};
#[cfg(feature = "std")]
pub use scangen_runtime::{Stream, StreamError};

#[cfg(all(feature = "derive", feature = "logos-compat"))]
pub use scangen_macros::Logos;
#[cfg(feature = "logos-compat")]
pub use scangen_runtime::Scanner as Logos;

/// Includes the scanner that `scangen::build` wrote for the lex file of this name.
///
/// That declares the enum `Token` and, if the file has start conditions, `TokenMode`. Put each
/// scanner in a module of its own, or give their enums different names.
#[macro_export]
macro_rules! include_scanner {
    ($name:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "call `scangen::build::compile` in build.rs"),
            "/",
            $name,
            ".rs"
        ));
    };
}
