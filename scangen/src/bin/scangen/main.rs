//! The `scangen` command.
#![forbid(unsafe_code)]

mod arguments;
mod check;
mod convert;
mod failure;
mod files;
mod generate;
mod input;
mod print;
mod run;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = arguments
        .limits()
        .and_then(|limits| match &arguments.command {
            Command::Run(run) => run::run(run, limits),
            Command::Check(check) => check::check(check, limits),
            Command::Generate(generate) => generate::generate(generate, limits),
            Command::Convert(convert) => convert::convert(convert, limits),
            Command::Equiv(equiv) => convert::equiv(equiv, limits),
            Command::Explain(explain) => convert::explain(explain, limits),
        });
    result.map_or_else(failure::Failure::exit_code, |()| ExitCode::SUCCESS)
}
