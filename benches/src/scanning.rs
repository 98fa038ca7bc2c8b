//! Scanning speed, as a multiple of logos's.

use std::hint::black_box;

use scangen::__private::Rules;
use scangen::{Kind, Scanner, Stream};
use scangen_runtime::__internal::{Engine, cursor_of, step_lanes_only};

use crate::Failure;
use crate::inputs::{Corpus, Input, Language};
use crate::race::{Checksum, Digest, ROUNDS, best_seconds};
use crate::table::Table;
use crate::tokens::{c, json, rust, template};
use crate::work::{ours, theirs};

impl Table<'_> {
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

/// The seconds that the fast loop's first use takes. It has to run before any other scan.
pub fn first_use() -> Result<f64, Failure> {
    best_seconds(1, || Ok(step_lanes_only(rust::Token::tables(), &[])))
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
    table.line("Stream, C", sqlite, &c_by_logos, &|| streamed(sqlite))?;
    table.line("From a lex file, C", sqlite, &c_by_logos, &|| {
        from_lex_file(sqlite)
    })?;
    table.line("Bulk, C", sqlite, &c_by_logos, &|| {
        in_bulk::<c::Token>(sqlite, true)
    })?;
    table.line("Bulk, Rust", syn, &rust_by_logos, &|| {
        in_bulk::<rust::Token>(syn, true)
    })?;
    let mut table = Table::new("Bulk, with the buffers unread", "Lanes alone", filter);
    bulk_against_lanes::<c::Token>(&mut table, "Bulk, C", sqlite, filter)?;
    bulk_against_lanes::<rust::Token>(&mut table, "Bulk, Rust", syn, filter)
}

fn bulk_against_lanes<'s, T: Both<'s> + Rules<'s>>(
    table: &mut Table,
    name: &str,
    text: &'s str,
    filter: &str,
) -> Result<(), Failure> {
    if name.contains(filter) {
        let lanes = best_seconds(ROUNDS, || Ok(step_lanes_only(T::tables(), text.as_bytes())))?;
        table.row(
            name,
            text,
            [
                lanes,
                best_seconds(ROUNDS, || Ok(in_bulk::<T>(text, false)))?,
            ],
        );
    }
    Ok(())
}

#[inline(never)]
fn in_bulk<'s, T: Both<'s> + Rules<'s>>(text: &'s str, reads_buffers: bool) -> Checksum {
    let (mut lexer, mut sum) = (<T as Scanner>::lexer(text), Checksum::default());
    let (mut kinds, mut spans) = (vec![Kind::ERROR; 512], vec![0..0; 512]);
    while let count @ 1.. = lexer.fill(&mut kinds, &mut spans) {
        let tokens = black_box(&kinds[..count]).iter().zip(black_box(&spans));
        for (kind, span) in tokens.take(if reads_buffers { count } else { 0 }) {
            sum.add(
                kind.index().map(|index| index as u64).ok_or(()),
                span.clone(),
            );
        }
    }
    sum
}

#[inline(never)]
pub fn from_lex_file(text: &str) -> Checksum {
    let mut sum = Checksum::default();
    ours::drain(c_scanner::Token::lexer(text.as_bytes()), &mut sum);
    sum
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
