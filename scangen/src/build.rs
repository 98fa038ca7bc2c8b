//! Generates a scanner from a lex file, in a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), scangen::build::Error> {
//!     scangen::build::compile("src/calc.l")
//! }
//! ```
//!
//! The crate then says `scangen::include_scanner!("calc");`. The manual describes
//! [lex files](crate::manual::lex_files).
#![allow(clippy::needless_doctest_main)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::Source;
use scangen_compiler::lex::{self, RustOptions};
pub use scangen_compiler::limits::Limit;
use scangen_compiler::limits::Limits;

pub use crate::error::Error;
use crate::error::{IntoError, conclude};
use crate::write::write_if_changed;

/// Writes the scanner of the lex file at `path` to `OUT_DIR`, named after the file.
///
/// # Errors
///
/// If the file cannot be read or has a fault, or the scanner cannot be written.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new(path).compile()
}

/// [`compile`], with options. They take the place of the file's own.
///
/// ```no_run
/// // In build.rs, for `scangen::include_scanner!("sql");`.
/// scangen::build::Builder::new("src/scan.l")
///     .output_name("sql")
///     .enum_name("SqlToken")
///     .derive("Eq, Hash")
///     .compile()?;
/// # Ok::<(), scangen::build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    path: PathBuf,
    output_name: Option<String>,
    rust: RustOptions,
    limits: Limits,
}

impl Builder {
    /// A builder for the lex file at `path`.
    pub fn new(path: impl AsRef<Path>) -> Builder {
        Builder {
            path: path.as_ref().to_owned(),
            output_name: None,
            rust: RustOptions::default(),
            limits: Limits::default(),
        }
    }

    /// The name to give to `include_scanner!`. The default is the file's, without its extension.
    pub fn output_name(mut self, name: &str) -> Builder {
        self.output_name = Some(name.to_owned());
        self
    }

    /// The name of the enum. The default is `Token`.
    pub fn enum_name(mut self, name: &str) -> Builder {
        self.rust.name = Some(name.to_owned());
        self
    }

    /// The type of `lex.extras`. The default is `()`.
    pub fn extras(mut self, type_name: &str) -> Builder {
        self.rust.extras = Some(type_name.to_owned());
        self
    }

    /// The error type. The default is `()`.
    pub fn error(mut self, type_name: &str) -> Builder {
        self.rust.error = Some(type_name.to_owned());
        self
    }

    /// The path of a function to call before each action, as flex does `YY_USER_ACTION`.
    /// It takes a `&mut Lexer`, and returns nothing.
    pub fn pre_action(mut self, path: &str) -> Builder {
        self.rust.pre_action = Some(path.to_owned());
        self
    }

    /// Derives these traits too, as in `"Eq, Hash"`.
    pub fn derive(mut self, traits: &str) -> Builder {
        self.rust.derives.push(traits.to_owned());
        self
    }

    /// The path by which the generated code names scangen. The default is `::scangen`.
    pub fn crate_path(mut self, path: &str) -> Builder {
        self.rust.runtime = Some(path.to_owned());
        self
    }

    /// Sets a limit on the scanner's size, unless the file sets it.
    pub fn limit(mut self, limit: Limit, value: usize) -> Builder {
        self.limits = self.limits.with(limit, value);
        self
    }

    /// Writes the scanner to `OUT_DIR`, and tells Cargo of its warnings and of when to run again.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has a fault, or the scanner cannot be written.
    pub fn compile(self) -> Result<(), Error> {
        let target = self.target()?;
        let name = self.path.display().to_string();
        println!("cargo:rerun-if-changed={name}");
        let bytes = fs::read(&self.path).map_err(|error| Error::io("read", &self.path, &error))?;
        let source = Source::decode(&name, &bytes).map_err(IntoError::into_error)?;
        let (code, diagnostics) = lex::generate(&source, &self.rust, self.limits);
        let (code, warnings) = conclude(code, &diagnostics, Some(&source))?;
        for line in warnings.iter().flat_map(|warning| warning.lines()) {
            println!(
                "cargo:warning={}",
                line.strip_prefix("warning: ").unwrap_or(line)
            );
        }
        write_if_changed(&target, &code).map_err(|error| Error::io("write", &target, &error))
    }

    /// The file to write. It is in `OUT_DIR`, and no other lex file of this script has had it.
    fn target(&self) -> Result<PathBuf, Error> {
        static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
        let refuse =
            |message: String, help| Diagnostic::error(0..0, message).help(help).into_error();
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            refuse(
                "OUT_DIR is not set".into(),
                "call this from build.rs, or run `scangen generate`",
            )
        })?;
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let name = self.output_name.as_deref().unwrap_or(&stem);
        if name.is_empty() || name.contains(['/', '\\', ':']) {
            return Err(refuse(
                format!("`{name}` is not a plain file name"),
                "set one with `output_name`",
            ));
        }
        let target = Path::new(&folder).join(format!("{name}.rs"));
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let first = written.entry(target.clone()).or_insert(self.path.clone());
        if *first != self.path {
            let message = format!(
                "{} and {} would both be `{name}`",
                first.display(),
                self.path.display()
            );
            return Err(refuse(message, "give one another name with `output_name`"));
        }
        Ok(target)
    }
}
