//! The manual. Start with the [`tutorial`]; the derive's page is on the [front page](crate#the-derive).
//!
//! These modules hold no code, and exist only in the documentation.
//!
//! # In the repository
//!
//! scangen's repository has these pages in `docs/`, and three more: `performance.md` with the
//! benchmarks' figures and method, `architecture.md` and `contributing.md`. Its folder `examples/`
//! has whole programs: scanners for C, JSON and Rust, parsers with LALRPOP, chumsky, winnow and
//! rowan, and a language server.

/// Declares a module for each page. `docs` holds symbolic links to the repository's pages, which
/// Cargo follows when it packs the crate.
macro_rules! pages {
    ($($module:ident: $file:literal,)*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", $file))]
        pub mod $module {}
    )*};
}

pages! {
    command: "command.md",
    conversions: "conversions.md",
    editors: "editors.md",
    from_flex: "from-flex.md",
    from_logos: "from-logos.md",
    guarantees: "guarantees.md",
    lex_files: "lex-files.md",
    parser: "parser.md",
    recipes: "recipes.md",
    scanning: "scanning.md",
    tutorial: "tutorial.md",
}
