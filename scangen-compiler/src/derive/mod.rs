//! The front end that reads an enum with attributes.
//!
//! `arguments` cuts an attribute into options, and `settings` and `rule` read the options of the enum
//! and of one pattern. `literal` and `pattern` read the pattern's text, `generics` works out the
//! types, and `callbacks` and `fields` write what a match does. `model` walks the enum, and
//! `add_rule` adds each attribute. Every fault is noted in a `Report`, and reading goes on after it.

mod add_rule;
mod arguments;
mod assigned;
mod callbacks;
#[cfg(feature = "tools")]
mod cfg;
mod fields;
mod generics;
mod literal;
mod model;
mod pattern;
mod report;
mod rule;
#[cfg(feature = "tools")]
pub mod rust_file;
mod settings;
mod subpatterns;

use proc_macro2::TokenStream;

#[cfg(feature = "tools")]
pub use cfg::Configuration;
#[cfg(feature = "tools")]
pub(crate) use generics::borrow;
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
            .retain(|warning| warning.message == model::ERROR_VARIANT);
    }
    items.extend(report.into_tokens());
    items
}
