//! Reports faults, and turns them into the exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::{Colour, Source, render};

/// Why the command stops. What there is to say has been said.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failure {
    /// The answer is no.
    No,
    /// The call was wrong, or a file could not be read or written.
    Call,
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn exit_code(self) -> ExitCode {
        ExitCode::from(match self {
            Failure::ClosedPipe => 0,
            Failure::No => 1,
            Failure::Call => 2,
        })
    }

    /// Reports an error that has no place, and makes the answer no.
    pub fn no(error: Diagnostic) -> Failure {
        show(&[error], None);
        Failure::No
    }

    pub fn wrong_call(error: Diagnostic) -> Failure {
        show(&[error], None);
        Failure::Call
    }

    pub fn call(message: impl Into<String>, help: impl Into<String>) -> Failure {
        Failure::wrong_call(Diagnostic::error(0..0, message).help(help))
    }

    /// `what` could not be done, as in "read a.txt".
    pub fn io(what: &str, error: &io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::wrong_call(Diagnostic::error(0..0, format!("cannot {what}: {error}"))),
        }
    }

    pub fn output(error: io::Error) -> Failure {
        Failure::io("write the output", &error)
    }
}

/// Prints on standard error, in colour only if that is a terminal and `NO_COLOR` is not set.
pub fn show(diagnostics: &[Diagnostic], source: Option<&Source>) {
    for text in render(diagnostics, source, Colour::On) {
        // There is nowhere left to report that standard error cannot be written.
        let _ = writeln!(anstream::stderr(), "{text}\n");
    }
}

/// Shows the diagnostics, and gives `value` if none is an error.
pub fn conclude<T>(
    value: Option<T>,
    diagnostics: &[Diagnostic],
    source: &Source,
) -> Result<T, Failure> {
    show(diagnostics, Some(source));
    value
        .filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
        .ok_or(Failure::No)
}
