//! `scangen generate`.

use std::{fs, io};

use scangen_compiler::derive::rust_file;
use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::lex;
use scangen_compiler::limits::Limits;

use crate::arguments::Generate;
use crate::failure::{Failure, conclude};
use crate::files;

pub fn generate(arguments: &Generate, limits: Limits) -> Result<(), Failure> {
    let configuration = arguments.cfg.configuration()?;
    let source = files::read(&arguments.spec)?;
    let (code, diagnostics) = if files::is_rust(&source) {
        rust_file::generate(&source, limits, &configuration)
    } else {
        lex::generate(&source, &lex::RustOptions::default(), limits)
    };
    let code = conclude(code, &diagnostics, &source)?;
    let Some(path) = &arguments.output else {
        return files::print(&code);
    };
    if !arguments.check {
        return files::write(path, &code, Some(&arguments.spec));
    }
    let fault = match fs::read(path) {
        // Git may have changed the line ends.
        Ok(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == code => return Ok(()),
        Ok(_) => "is stale",
        Err(error) if error.kind() == io::ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(Failure::io(&format!("read {}", path.display()), &error)),
    };
    let help = format!(
        "run `scangen generate {} -o {}`",
        source.name,
        path.display()
    );
    Err(Failure::no(
        Diagnostic::error(0..0, format!("{} {fault}", path.display())).help(help),
    ))
}
