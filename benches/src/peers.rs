//! The peers beside logos: flex and re2c where they are installed, and rustc's own lexer.

use std::fs;
use std::path::Path;
use std::process::Command;

use ra_ap_rustc_lexer::{FrontmatterAllowed, tokenize};
use scangen::Scanner;
use scangen_examples::complete_rust;

use crate::Failure;
use crate::inputs::{Corpus, output, scratch, workspace};
use crate::processes::two_words;
use crate::race::{Checksum, Entrant, ROUNDS, race};
use crate::table::Table;
use crate::tokens::c;
use crate::work::ours;

/// Each generator, with its command.
const GENERATORS: [(&str, &str); 4] = [
    ("flex", "flex ../examples/c_scanner/src/c.l"),
    ("flex -Cf", "flex -Cf ../examples/c_scanner/src/c.l"),
    ("re2c, in C", "re2c peers/c.re"),
    ("re2c, in Rust", "re2rust peers/rust.re"),
];

pub fn table(corpus: &Corpus, filter: &str) -> Result<(), Failure> {
    let mut table = Table::new("Other peers", "Peer", filter);
    for input in [&corpus.syn, &corpus.regex_automata] {
        let text = input.text.as_str();
        table.line(
            &format!("rustc's lexer: {}", input.name),
            text,
            &|| by_rustc(text),
            &|| by_scangen(text),
        )?;
    }
    let text = corpus.sqlite.text.as_str();
    let scan = || ours::whole::<c::Token>(text);
    for (name, command) in GENERATORS {
        generated_line(
            &mut table,
            &format!("{name}: sqlite3.c"),
            command,
            text,
            &scan,
        )?;
    }
    Ok(())
}

/// Adds a line for the scanner that `command` generates, which runs in a process of its own.
pub fn generated_line(
    table: &mut Table,
    name: &str,
    command: &str,
    text: &str,
    scangen: Entrant,
) -> Result<(), Failure> {
    if !table.wants(name) {
        return Ok(());
    }
    let Some((sum, seconds)) = run_generated(command, text)? else {
        table.missing(name);
        return Ok(());
    };
    if sum != scangen() {
        return Err(format!("{name}: the tokens differ").into());
    }
    let ours = race(name, &[scangen])?[0].as_secs_f64();
    table.row(name, text.len(), [seconds, ours]);
    Ok(())
}

/// The checksum and the best time of a generator's scanner. `None` if it is not installed.
fn run_generated(command: &str, text: &str) -> Result<Option<(Checksum, f64)>, Failure> {
    let (program, arguments) = command.split_once(' ').unwrap_or_default();
    let is_rust = program == "re2rust";
    let (compiler, file) = if is_rust {
        ("rustc", "scanner.rs")
    } else {
        ("cc", "scanner.c")
    };
    if [program, compiler]
        .iter()
        .any(|tool| Command::new(tool).arg("--version").output().is_err())
    {
        return Ok(None);
    }
    let folder = scratch(&command.replace(['/', ' '], "_"))?;
    let sources = workspace().join("examples/c_scanner/src");
    let mut generator = Command::new(program);
    generator.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")));
    output(
        generator
            .arg("-o")
            .arg(folder.join(file))
            .args(arguments.split(' ')),
    )?;
    let mut compiler = Command::new(compiler);
    compiler.current_dir(&folder).args(["-o", "scan"]);
    if is_rust {
        fs::write(folder.join("kinds.rs"), kinds(&sources.join("tokens.h"))?)?;
        compiler.args(["-Copt-level=3", "--edition=2021", file]);
    } else {
        compiler
            .args(["-O2", "-DSCANNER=\"scanner.c\"", "-I.", "-I"])
            .arg(&sources);
        compiler
            .args((program == "flex").then_some("-DFLEX"))
            .arg(sources.join("main.c"));
    }
    output(&mut compiler)?;
    fs::write(folder.join("input"), text)?;
    let line = output(
        Command::new(folder.join("scan"))
            .arg(folder.join("input"))
            .arg(ROUNDS.to_string()),
    )?;
    let (sum, seconds) = two_words(&line)?;
    Ok(Some((Checksum(sum), seconds)))
}

/// The enum of a C header, as Rust.
fn kinds(header: &Path) -> Result<String, Failure> {
    let header = fs::read_to_string(header)?;
    let names = header
        .split(['{', '}'])
        .nth(1)
        .ok_or("the header has no enum")?;
    Ok(format!("enum Kind {{ {names}, SKIPPED }}"))
}

/// The two have different kinds of tokens, so only the boundaries count.
#[inline(never)]
fn by_rustc(text: &str) -> Checksum {
    let (mut sum, mut start) = (Checksum::default(), 0);
    for token in tokenize(text, FrontmatterAllowed::No) {
        sum.add::<()>(Ok(0), start..start + token.len as usize);
        start += token.len as usize;
    }
    sum
}

#[inline(never)]
fn by_scangen(text: &str) -> Checksum {
    let mut sum = Checksum::default();
    complete_rust::Token::lexer(text)
        .spanned()
        .for_each(|(token, span)| sum.add(token.map(|_| 0), span));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rust_lexer_cuts_where_rustc_does() {
        let corpus = Corpus::fetch().unwrap();
        for text in [corpus.syn.text, corpus.regex_automata.text] {
            assert!(text.len() > 1_000_000);
            assert_eq!(by_scangen(&text), by_rustc(&text));
        }
    }

    #[test]
    #[ignore = "needs flex and a C compiler"]
    fn one_lex_file_gives_the_same_tokens_under_flex_and_scangen() {
        let text = Corpus::fetch().unwrap().sqlite.text;
        let (sum, _) = run_generated(GENERATORS[0].1, &text)
            .unwrap()
            .expect("flex is installed");
        assert_eq!(sum, crate::scanning::from_lex_file(&text));
    }
}
