//! A lex-style scanner generator.
//!
#![cfg_attr(doc, doc = include_str!("manual/links.md"))]
#![cfg_attr(doc, doc = include_str!("../README.md"))]
#![cfg_attr(doc, doc = include_str!("../docs/derive.md"))]
#![cfg_attr(docsrs, feature(doc_cfg))]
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
// Its examples need more features than the default ones, so the crate `tests` runs them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;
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
///
/// ```ignore
/// // After `scangen::build::compile("src/calc.l")` in build.rs:
/// mod calc {
///     scangen::include_scanner!("calc");
/// }
/// ```
///
/// [Lex files and build.rs](manual::lex_files) has a whole crate.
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
