//! Measures scangen beside its peers, and prints Markdown tables.

mod inputs;
mod race;
mod scanning;
mod tokens;
mod work;

use std::path::Path;
use std::process::ExitCode;

use inputs::{Corpus, Input};

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Failure> {
    let (mut filter, mut files) = (String::new(), Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--only" => {
                filter = arguments
                    .next()
                    .ok_or("`--only` needs a part of a line's name")?
            }
            file => files.push(Input::read(Path::new(file))?),
        }
    }
    let corpus = Corpus::fetch()?;
    scanning::main_table(&corpus, &files, &filter)?;
    scanning::paths_table(&corpus, &filter)
}
