//! Scanning speed, as a multiple of logos's.

use scangen::{Scanner, Stream};
use scangen_runtime::__internal::{Engine, cursor_of};

use crate::Failure;
use crate::inputs::{Corpus, Input, Language};
use crate::race::{Checksum, Digest, Entrant, race};
use crate::tokens::{c, json, rust, template};
use crate::work::{ours, theirs};

/// Prints a line for each race whose name has `filter` in it.
pub struct Table<'a> {
    filter: &'a str,
    /// The name and the ratio of each line so far.
    pub ratios: Vec<(String, f64)>,
}

impl<'a> Table<'a> {
    pub fn new(title: &str, peer: &str, filter: &'a str) -> Self {
        println!("\n| {title} | {peer} MB/s | scangen MB/s | Ratio |\n|---|--:|--:|--:|");
        let ratios = Vec::new();
        Table { filter, ratios }
    }

    pub fn line(
        &mut self,
        name: &str,
        text: &str,
        peer: Entrant,
        scangen: Entrant,
    ) -> Result<(), Failure> {
        if name.contains(self.filter) {
            let times = race(name, &[peer, scangen])?;
            let [peer, scangen] =
                [0, 1].map(|index| text.len() as f64 / 1e6 / times[index].as_secs_f64());
            println!(
                "| {name} | {peer:.0} | {scangen:.0} | {:.2} |",
                scangen / peer
            );
            self.ratios.push((name.to_owned(), scangen / peer));
        }
        Ok(())
    }

    fn whole<'s, T>(&mut self, name: &str, text: &'s str) -> Result<(), Failure>
    where
        T: Both<'s>,
    {
        self.line(name, text, &|| theirs::whole::<T>(text), &|| {
            ours::whole::<T>(text)
        })
    }
}

/// A token type that both libraries scan.
trait Both<'s>:
    Scanner<'s, Source = str, Extras = ()> + logos::Logos<'s, Source = str, Extras = ()> + Digest
{
}

impl<'s, T> Both<'s> for T where
    T: Scanner<'s, Source = str, Extras = ()>
        + logos::Logos<'s, Source = str, Extras = ()>
        + Digest
{
}

/// The ordinary iterator, on whole files and in the ways that parsers use it.
pub fn main_table(
    corpus: &Corpus,
    files: &[Input],
    filter: &str,
) -> Result<Vec<(String, f64)>, Failure> {
    let mut table = Table::new("Work", "logos", filter);
    let fixed = [
        &corpus.sqlite,
        &corpus.syn,
        &corpus.regex_automata,
        &corpus.metadata,
    ];
    for Input {
        name,
        language,
        text,
    } in fixed.into_iter().chain(files)
    {
        match language {
            Language::C => table.whole::<c::Token>(&format!("C: {name}"), text),
            Language::Rust => table.whole::<rust::Token>(&format!("Rust: {name}"), text),
            Language::Json => table.whole::<json::Token>(&format!("JSON: {name}"), text),
        }?;
    }
    let (sqlite, syn) = (corpus.sqlite.text.as_str(), corpus.syn.text.as_str());
    table.whole::<c::Valued>("C, callbacks give values", sqlite)?;
    table.whole::<c::Bumping>("C, a callback bumps over comments", sqlite)?;
    let lines = Vec::from_iter(syn.lines());
    table.line(
        "Rust, a new lexer for each line",
        syn,
        &|| theirs::by_line::<rust::Token>(&lines),
        &|| ours::by_line::<rust::Token>(&lines),
    )?;
    table.line(
        "Rust, a clone to peek at each token",
        syn,
        &|| theirs::peeking::<rust::Token>(syn),
        &|| ours::peeking::<rust::Token>(syn),
    )?;
    table.whole::<json::Token>("Mostly errors: JSON rules on Rust", syn)?;
    let program = template::program(sqlite);
    table.line(
        "Interpolated strings: modes, or `morph`",
        &program,
        &|| template::with_morph(&program),
        &|| ours::whole::<template::Token>(&program),
    )?;
    Ok(table.ratios)
}

/// Each instruction set, and the other ways to scan.
pub fn paths_table(corpus: &Corpus, filter: &str) -> Result<(), Failure> {
    let mut table = Table::new("Path", "logos", filter);
    let (sqlite, syn) = (corpus.sqlite.text.as_str(), corpus.syn.text.as_str());
    let c_by_logos = || theirs::whole::<c::Token>(sqlite);
    let rust_by_logos = || theirs::whole::<rust::Token>(syn);
    for engine in Engine::available().rev() {
        table.line(&format!("{engine:?}, C"), sqlite, &c_by_logos, &|| {
            forced::<c::Token>(sqlite, engine)
        })?;
        table.line(&format!("{engine:?}, Rust"), syn, &rust_by_logos, &|| {
            forced::<rust::Token>(syn, engine)
        })?;
    }
    table.line("Stream, C", sqlite, &c_by_logos, &|| streamed(sqlite))
}

#[inline(never)]
fn forced<'s, T: Both<'s>>(text: &'s str, engine: Engine) -> Checksum {
    let mut lexer = <T as Scanner>::lexer(text);
    cursor_of(&mut lexer).force(engine);
    let mut sum = Checksum::default();
    ours::drain(lexer, &mut sum);
    sum
}

#[inline(never)]
fn streamed(text: &str) -> Checksum {
    let mut stream = Stream::<c::Token, _>::new(text.as_bytes());
    let mut sum = Checksum::default();
    while let Some(Ok(token)) = stream.next() {
        sum.add(token.map(Digest::digest), stream.span());
    }
    sum
}
