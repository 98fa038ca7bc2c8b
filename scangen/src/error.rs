//! The error of everything that the `build` feature offers.

use std::path::Path;
use std::{fmt, io};

use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::{Colour, Source, render};

/// Why a scanner could not be built, or a language converted.
///
/// It prints as a compiler's messages do, with `{:?}` too, so `main` can return it.
///
/// ```
/// let error = scangen::dynamic::Scanner::from_lex("%%\n[a-z return Name;").unwrap_err();
/// assert!(error.to_string().starts_with("error: "));
/// assert!(error.to_string().contains("2 | [a-z return Name;"));
/// ```
pub struct Error {
    text: String,
}

impl Error {
    pub(crate) fn new(diagnostics: &[Diagnostic], source: Option<&Source>) -> Error {
        let text = render(diagnostics, source, Colour::Off).join("\n\n");
        Error { text }
    }

    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Error {
        Diagnostic::error(0..0, format!("cannot {verb} {}: {error}", path.display())).into_error()
    }
}

/// Makes an error of a diagnostic that has no file.
pub(crate) trait IntoError {
    fn into_error(self) -> Error;
}

impl IntoError for Diagnostic {
    fn into_error(self) -> Error {
        Error::new(&[self], None)
    }
}

/// The value and the text of each warning or, if there is an error, all the messages.
pub(crate) fn conclude<T>(
    value: Option<T>,
    diagnostics: &[Diagnostic],
    source: Option<&Source>,
) -> Result<(T, Vec<String>), Error> {
    match value.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) {
        Some(value) => Ok((value, render(diagnostics, source, Colour::Off))),
        None => Err(Error::new(diagnostics, source)),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    /// Starts on a new line, as Rust puts `Error: ` before what `main` returns.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{}", self.text)
    }
}

impl std::error::Error for Error {}
