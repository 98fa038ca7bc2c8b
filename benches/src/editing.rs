//! What an edit costs a `TokenList`, beside scanning the whole file again with logos.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use fastrand::Rng;
use scangen::TokenList;

use crate::Failure;
use crate::inputs::{Corpus, output};
use crate::race::{ROUNDS, best_seconds};
use crate::tokens::c::Token;

/// What is typed, one character at a time.
const TYPED: &str = "if( pTab->nCol>0 ){ rc = f(zName, 42); }\n";
/// At how many places in the file it is typed.
const PLACES: usize = 9;
/// How many edits are made at random places.
const RANDOM_EDITS: usize = 501;

/// A text with its tokens. Only the list's work is timed, as how a text is kept is the editor's choice.
struct File {
    text: String,
    tokens: TokenList<Token>,
}

impl File {
    fn new(text: String) -> Self {
        File {
            tokens: TokenList::new(&text),
            text,
        }
    }

    /// Replaces `length` bytes at `offset` by `new`, and returns the seconds that the list took.
    fn edit(&mut self, offset: usize, length: usize, new: &str) -> f64 {
        self.text.replace_range(offset..offset + length, new);
        let start = Instant::now();
        black_box(
            self.tokens
                .edit(&self.text, offset..offset + length, new.len()),
        );
        start.elapsed().as_secs_f64()
    }

    /// The median time of a key, typing a statement after some others that are spread over `part` bytes.
    fn typing(&mut self, part: usize) -> f64 {
        let mut times = Vec::new();
        for place in 1..=PLACES {
            let from = place * part / (PLACES + 1);
            let line_break = self.text.as_bytes()[from..]
                .windows(2)
                .position(|two| two == b";\n");
            let start = line_break.map_or(self.text.len(), |distance| from + distance + 2);
            times.extend((0..TYPED.len()).map(|key| self.edit(start + key, 0, &TYPED[key..=key])));
        }
        median(times)
    }

    /// The median time of replacing up to 20 bytes by up to 20 others.
    fn random_edits(&mut self) -> f64 {
        let mut random = Rng::with_seed(1);
        let mut times = Vec::new();
        while times.len() < RANDOM_EDITS {
            let (offset, length) = (random.usize(..self.text.len()), random.usize(..=20));
            if self.text.get(offset..offset + length).is_some() {
                times.push(self.edit(offset, length, &TYPED[..random.usize(..=20)]));
            }
        }
        median(times)
    }

    /// Fails unless the list has the spans that logos finds.
    fn check(&self) -> Result<(), Failure> {
        let fresh = logos::Lexer::<Token>::new(&self.text)
            .spanned()
            .map(|(_, span)| span);
        let is_same = self.tokens.iter().map(|(_, span)| span).eq(fresh);
        is_same
            .then_some(())
            .ok_or_else(|| "after the edits, the tokens differ".into())
    }
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Prints by how many bytes for each token a list makes this process grow. The process must be
/// new, or the list could take memory that earlier work has freed.
pub fn print_memory(corpus: &Corpus) -> Result<(), Failure> {
    let used = || {
        memory_stats::memory_stats()
            .map(|stats| stats.physical_mem)
            .ok_or("this system does not tell its memory")
    };
    let text = corpus.sqlite.text.repeat(10);
    let before = used()?;
    let tokens = TokenList::<Token>::new(&text);
    println!("{:.1}", (used()? - before) as f64 / tokens.len() as f64);
    Ok(())
}

pub fn table(text: &str) -> Result<(), Failure> {
    let scan = best_seconds(ROUNDS, || {
        Ok(logos::Lexer::<Token>::new(text)
            .spanned()
            .map(black_box)
            .count())
    })?;
    let collecting = best_seconds(ROUNDS, || {
        Ok(logos::Lexer::<Token>::new(text)
            .spanned()
            .collect::<Vec<_>>())
    })?;
    let making = best_seconds(ROUNDS, || Ok(TokenList::<Token>::new(text)))?;

    let (mut file, mut large) = (File::new(text.to_owned()), File::new(text.repeat(10)));
    let (typing, typing_in_large) = (file.typing(text.len()), large.typing(10 * text.len()));
    let random = file.random_edits();
    file.check()?;
    large.check()?;

    println!("\n| Editing sqlite3.c | µs | Compared with | µs | Ratio |\n|---|--:|---|--:|--:|");
    for (name, time, other, other_time) in [
        (
            "Typing a character",
            typing,
            "logos's scan of the file",
            scan,
        ),
        (
            "The same in ten times the text",
            typing_in_large,
            "the line above",
            typing,
        ),
        (
            "An edit at a random place",
            random,
            "logos's scan of the file",
            scan,
        ),
        (
            "Making the list",
            making,
            "collecting logos's spanned tokens",
            collecting,
        ),
    ] {
        println!(
            "| {name} | {:.1} | {other} | {:.1} | {:.4} |",
            time * 1e6,
            other_time * 1e6,
            time / other_time
        );
    }
    let bytes = output(Command::new(std::env::current_exe()?).arg("--list-memory"))?;
    println!("\nThe list takes {} bytes for each token.", bytes.trim());
    Ok(())
}
