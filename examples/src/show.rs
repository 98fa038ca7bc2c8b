//! The program that the token examples share: it scans a file and prints what it finds.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::{env, fs};

use scangen::Scanner;

/// Scans the file that the command line names. `name` tells what a token is called.
pub fn main<T>(name: fn(&T) -> &'static str) -> ExitCode
where
    T: for<'s> Scanner<'s, Source = str, Extras = ()>,
{
    let (flags, files): (Vec<String>, Vec<String>) =
        env::args().skip(1).partition(|word| word == "--summary");
    let [path] = &files[..] else {
        eprintln!("error: give one file to scan, and `--summary` for counts in place of tokens");
        return ExitCode::from(2);
    };
    let source = match fs::read_to_string(path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("error: cannot read {path}: {error}");
            return ExitCode::from(2);
        }
    };
    let print = if flags.is_empty() {
        print_tokens
    } else {
        print_summary
    };
    let mut out = BufWriter::new(io::stdout().lock());
    match print(&source, name, &mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}

fn print_tokens<'s, T>(
    source: &'s str,
    name: fn(&T) -> &'static str,
    out: &mut dyn Write,
) -> io::Result<()>
where
    T: Scanner<'s, Source = str, Extras = ()>,
{
    let mut lex = T::lexer(source);
    while let Some(token) = lex.next() {
        let name = token.as_ref().map_or("(unmatched)", name);
        writeln!(out, "{}\t{name}\t{:?}", lex.position(), lex.slice())?;
    }
    Ok(())
}

fn print_summary<'s, T>(
    source: &'s str,
    name: fn(&T) -> &'static str,
    out: &mut dyn Write,
) -> io::Result<()>
where
    T: Scanner<'s, Source = str, Extras = ()>,
{
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for token in T::lexer(source) {
        *counts
            .entry(token.as_ref().map_or("(unmatched)", name))
            .or_default() += 1;
    }
    for (name, count) in &counts {
        writeln!(out, "{count:>9} {name}")?;
    }
    writeln!(
        out,
        "{:>9} tokens in {} bytes",
        counts.values().sum::<usize>(),
        source.len()
    )
}
