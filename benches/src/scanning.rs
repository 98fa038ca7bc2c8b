//! Scanning speed, as a multiple of logos's.

use std::hint::black_box;

use scangen::__private::Rules;
use scangen::{Kind, Scanner, Stream};
use scangen_runtime::__internal::{Engine, cursor_of};

use crate::Failure;
use crate::inputs::{Corpus, Input, Language, pieces};
use crate::race::{Checksum, Digest};
use crate::table::Table;
use crate::tokens::strings::HasQuote;
use crate::tokens::{c, json, rust, template};
use crate::work::{ours, theirs};
use crate::{morphing, processes};

impl Table<'_> {
    fn whole<'s, T>(&mut self, name: &str, text: &'s str) -> Result<(), Failure>
    where
        T: Both<'s>,
    {
        self.line(name, text, &|| theirs::whole::<T>(text), &|| {
            ours::whole::<T>(text)
        })
    }

    fn strings<'s, T, const CLONES: bool>(
        &mut self,
        name: &str,
        text: &'s str,
    ) -> Result<(), Failure>
    where
        T: Both<'s> + HasQuote,
    {
        self.line(
            name,
            text,
            &|| morphing::theirs::strings::<T, CLONES>(text),
            &|| morphing::ours::strings::<T, CLONES>(text),
        )
    }

    fn by_piece<'s, T: Both<'s>>(&mut self, name: &str, pieces: &[&'s str]) -> Result<(), Failure> {
        self.line(
            name,
            &pieces.concat(),
            &|| theirs::by_piece::<T>(pieces),
            &|| ours::by_piece::<T>(pieces),
        )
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

/// The ordinary iterator, on inputs of each size and in the ways that parsers use it.
pub fn main_table(
    corpus: &Corpus,
    files: &[Input],
    filter: &str,
) -> Result<Vec<(String, f64)>, Failure> {
    let mut table = Table::new("Work", "logos", filter);
    let fixed = [
        &corpus.sqlite,
        &corpus.header,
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
    for (size, bytes) in [("5 kB", 5000), ("1 kB", 1000), ("200 B", 200)] {
        table.by_piece::<c::Token>(&format!("C in pieces of {size}"), &pieces(sqlite, bytes))?;
        table.by_piece::<rust::Token>(&format!("Rust in pieces of {size}"), &pieces(syn, bytes))?;
    }
    let lines: Vec<_> = syn.lines().collect();
    table.by_piece::<rust::Token>("Rust, line by line", &lines)?;
    processes::new_process(&mut table, corpus)?;
    table.whole::<c::Borrowing>("C, tokens hold their text", sqlite)?;
    table.whole::<c::Valued>("C, callbacks give values", sqlite)?;
    table.whole::<c::Bumping>("C, a callback bumps over comments", sqlite)?;
    let metadata = corpus.metadata.text.as_str();
    table.whole::<json::Bumping>("JSON, a callback bumps over strings", metadata)?;
    for (name, pieces) in [
        ("Rust, a clone to peek at each token", &[syn][..]),
        ("Rust, such peeks line by line", &lines),
    ] {
        table.line(
            name,
            &pieces.concat(),
            &|| theirs::peeking::<rust::Token>(pieces),
            &|| ours::peeking::<rust::Token>(pieces),
        )?;
    }
    // About a statement, and about an operand.
    for every in [16, 4] {
        table.line(
            &format!("C, going back to a clone every {every} tokens"),
            sqlite,
            &|| theirs::backtracking::<c::Token>(sqlite, every),
            &|| ours::backtracking::<c::Token>(sqlite, every),
        )?;
    }
    table.strings::<c::Quoting, false>("C, a `morph` for each string", sqlite)?;
    table.strings::<c::Quoting, true>("C, a morphed clone for each string", sqlite)?;
    table.strings::<json::Quoting, false>("JSON, a `morph` for each string", metadata)?;
    table.whole::<json::Token>("Mostly errors: JSON rules on Rust", syn)?;
    let program = template::program(sqlite);
    table.line(
        "Interpolated strings: modes, or `morph`",
        &program,
        &|| template::with_morph(&program),
        &|| ours::whole::<template::Token>(&program),
    )?;
    processes::other_builds(&mut table, corpus)?;
    Ok(table.ratios)
}

/// Each instruction set, and the other ways to scan.
pub fn paths_table(corpus: &Corpus, filter: &str) -> Result<(), Failure> {
    let mut table = Table::new("Path", "logos", filter);
    let (sqlite, syn) = (corpus.sqlite.text.as_str(), corpus.syn.text.as_str());
    let c_by_logos = || theirs::whole::<c::Token>(sqlite);
    let rust_by_logos = || theirs::whole::<rust::Token>(syn);
    let metadata = corpus.metadata.text.as_str();
    let json_by_logos = || theirs::whole::<json::Token>(metadata);
    for engine in Engine::available()
        .rev()
        .filter(|&engine| !matches!(engine, Engine::Chosen | Engine::Starting))
    {
        let name = engine.name();
        table.line(&format!("{name}, C"), sqlite, &c_by_logos, &|| {
            forced::<c::Token>(sqlite, engine)
        })?;
        table.line(&format!("{name}, Rust"), syn, &rust_by_logos, &|| {
            forced::<rust::Token>(syn, engine)
        })?;
        table.line(&format!("{name}, JSON"), metadata, &json_by_logos, &|| {
            forced::<json::Token>(metadata, engine)
        })?;
    }
    table.line("Stream, C", sqlite, &c_by_logos, &|| streamed(sqlite))?;
    table.line("From a lex file, C", sqlite, &c_by_logos, &|| {
        from_lex_file(sqlite)
    })?;
    table.line("Bulk, C", sqlite, &c_by_logos, &|| {
        in_bulk::<c::Token>(sqlite)
    })?;
    table.line("Bulk, Rust", syn, &rust_by_logos, &|| {
        in_bulk::<rust::Token>(syn)
    })
}

#[inline(never)]
fn in_bulk<'s, T: Both<'s> + Rules<'s>>(text: &'s str) -> Checksum {
    let (mut lexer, mut sum) = (<T as Scanner>::lexer(text), Checksum::default());
    let (mut kinds, mut spans) = (vec![Kind::ERROR; 512], vec![0..0; 512]);
    while let count @ 1.. = lexer.fill(&mut kinds, &mut spans) {
        let tokens = black_box(&kinds[..count]).iter().zip(black_box(&spans));
        for (kind, span) in tokens {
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
