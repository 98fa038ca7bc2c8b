//! The front end that reads an enum with attributes.
//!
//! `model` walks the enum and each `variant`, with an `EnumReader` that collects the results. Each
//! attribute goes through these steps:
//!
//! | Step | Modules |
//! |---|---|
//! | Cut it into options | `arguments` |
//! | Read the options | `settings` for the enum, `rule` for one pattern |
//! | Read the pattern | `literal`, `subpatterns`, `pattern` |
//! | Add it to the spec | `add_rule`, `add_action` |
//! | Write its Rust | `callbacks`, `fields`; `generics` and `assigned` work out the types |
//!
//! `check` then looks at the whole. Every fault is noted in a `Report`, and reading goes on after it.
//! `rust_file` and `cfg` find the enum in a file, for the command.

mod add_action;
mod add_rule;
mod arguments;
mod assigned;
mod callbacks;
#[cfg(feature = "tools")]
mod cfg;
mod check;
mod fields;
mod generics;
mod literal;
mod model;
mod pattern;
mod reader;
mod report;
mod rule;
#[cfg(feature = "tools")]
pub mod rust_file;
mod settings;
mod subpatterns;
mod variant;

use proc_macro2::TokenStream;

#[cfg(feature = "tools")]
pub use cfg::Configuration;
pub use model::{Model, read};
pub use report::Report;

use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

/// Which derive was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `#[derive(Scanner)]`.
    Scanner,
    /// `#[derive(Logos)]`, which behaves as logos does.
    Logos,
}

impl Dialect {
    /// The name of the attribute on the enum.
    fn attribute(self) -> &'static str {
        match self {
            Dialect::Scanner => "scanner",
            Dialect::Logos => "logos",
        }
    }
}

/// What the derive expands to. The user's crate calls scangen `crate_name`.
pub fn expand(input: TokenStream, dialect: Dialect, crate_name: &str) -> TokenStream {
    let item: syn::DeriveInput = match syn::parse2(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    let mut report = Report::default();
    let Model { spec, glue } = read(&item, dialect, crate_name, Limits::default(), &mut report);
    let mut items = match crate::compile(&spec, &mut report.diagnostics) {
        Some(compiled) => glue.scanner(&spec, &compiled),
        None => glue.stub(&spec),
    };
    // Users deny warnings, and logos gives none, except that it refuses its old `#[error]`. And
    // after an error, a warning may be its echo.
    if report.has_errors() {
        report.diagnostics.retain(Diagnostic::is_error);
    } else if dialect == Dialect::Logos {
        report
            .diagnostics
            .retain(|warning| warning.message == variant::ERROR_VARIANT);
    }
    items.extend(report.into_tokens());
    items
}
