//! Measures scangen beside its peers, and prints Markdown tables.
//!
//! Arguments are more `.c`, `.rs` or `.json` files to scan. `--only TEXT` runs the lines whose
//! names hold the text, or the table `editing`, `growth` or `building`. `--chart FILE` draws the first table.

mod access_log;
mod building;
mod chart;
mod editing;
mod growth;
mod inputs;
mod morphing;
mod peers;
mod processes;
mod race;
mod scanning;
mod table;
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
    let (mut filter, mut chart, mut files) = (String::new(), None, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--only" => {
                filter = arguments
                    .next()
                    .ok_or("`--only` needs a part of a line's name")?
            }
            "--once" => return processes::scan_once(&arguments.collect::<Vec<_>>()),
            "--list-memory" => return editing::print_memory(&Corpus::fetch()?),
            "--chart" => chart = Some(arguments.next().ok_or("`--chart` needs a file")?),
            file => files.push(Input::read(Path::new(file))?),
        }
    }
    let corpus = Corpus::fetch()?;

    let ratios = scanning::main_table(&corpus, &files, &filter)?;
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(&ratios))?;
    }
    scanning::paths_table(&corpus, &filter)?;
    peers::table(&corpus, &filter)?;
    access_log::table(&corpus.sqlite.text, &filter)?;
    if ["", "editing"].contains(&filter.as_str()) {
        editing::table(&corpus.sqlite.text)?;
    }
    if ["", "growth"].contains(&filter.as_str()) {
        growth::table()?;
    }
    if ["", "building"].contains(&filter.as_str()) {
        building::table()?;
    }
    Ok(())
}
