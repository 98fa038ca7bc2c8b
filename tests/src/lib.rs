//! What the tests and the fuzz targets share.

pub mod checks;
pub mod random;
pub mod readers;
pub mod reference;

use scangen::Span;

/// A token's name, or `None` for unmatched text, and its place.
pub type Found = (Option<String>, Span);

/// Each token of `text` as `Name:text`, with `?` for unmatched text, joined by spaces.
pub fn show(scanner: &scangen::dynamic::Scanner, text: &str) -> String {
    let tokens = scanner.tokens(text).map(|token| {
        let slice = String::from_utf8_lossy(&text.as_bytes()[token.span]);
        format!("{}:{slice}", token.name.unwrap_or("?"))
    });
    tokens.collect::<Vec<_>>().join(" ")
}

/// A public enum from a lex file, which is not `Copy` though it could be.
#[forbid(
    missing_copy_implementations,
    missing_debug_implementations,
    missing_docs
)]
pub mod strict {
    scangen::include_scanner!("plain");
}

/// The Rust examples of the README and the manual, which run as doctests. Those of `derive.md` run
/// with scangen's front page.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/editors.md")]
#[doc = include_str!("../../docs/from-logos.md")]
#[doc = include_str!("../../docs/lex-files.md")]
#[doc = include_str!("../../docs/parser.md")]
#[doc = include_str!("../../docs/recipes.md")]
#[doc = include_str!("../../docs/scanning.md")]
#[doc = include_str!("../../docs/tutorial.md")]
struct Manual;
