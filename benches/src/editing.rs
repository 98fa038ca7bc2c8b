//! What an edit costs a `TokenList`, beside scanning the whole file again with logos.

use std::hint::black_box;
use std::ops::Range;
use std::process::Command;
use std::time::Instant;

use fastrand::Rng;
use ropey::Rope;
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

/// How an editor may keep its text.
enum Store {
    /// An edit moves all that follows it. In a large file, that empties the processor's caches.
    String(String),
    Rope(Rope),
}

/// A text with its tokens. Only the list's work is timed.
struct File {
    store: Store,
    tokens: TokenList<Token>,
}

impl File {
    fn new(text: &str, store: Store) -> Self {
        File {
            store,
            tokens: TokenList::new(text),
        }
    }

    fn text(&self) -> String {
        match &self.store {
            Store::String(text) => text.clone(),
            Store::Rope(rope) => rope.to_string(),
        }
    }

    /// Replaces the bytes `old` by `new`, and returns the seconds that the list took.
    fn edit(&mut self, old: Range<usize>, new: &str) -> f64 {
        let start;
        match &mut self.store {
            Store::String(text) => {
                text.replace_range(old.clone(), new);
                start = Instant::now();
                black_box(self.tokens.edit(text, old, new.len()));
            }
            Store::Rope(rope) => {
                let first = rope.byte_to_char(old.start);
                rope.remove(first..rope.byte_to_char(old.end));
                rope.insert(first, new);
                let chunk_at = |offset| {
                    let (chunk, start, ..) = rope.chunk_at_byte(offset);
                    &chunk[offset - start..]
                };
                start = Instant::now();
                black_box(
                    self.tokens
                        .edit_chunks(rope.len_bytes(), chunk_at, old, new.len()),
                );
            }
        }
        start.elapsed().as_secs_f64()
    }

    /// The median time of replacing up to 20 bytes by up to 20 others.
    fn random_edits(&mut self) -> f64 {
        let (mut text, mut random, mut times) = (self.text(), Rng::with_seed(1), Vec::new());
        while times.len() < RANDOM_EDITS {
            let offset = random.usize(..text.len());
            let (old, new) = (
                offset..offset + random.usize(..=20),
                &TYPED[..random.usize(..=20)],
            );
            if text.get(old.clone()).is_some() {
                text.replace_range(old.clone(), new);
                times.push(self.edit(old, new));
            }
        }
        median(times)
    }

    /// Fails unless the list has the spans that logos finds.
    fn check(&self) -> Result<(), Failure> {
        let text = self.text();
        let fresh = logos::Lexer::<Token>::new(&text)
            .spanned()
            .map(|(_, span)| span);
        let is_same = self.tokens.iter().map(|(_, span)| span).eq(fresh);
        is_same
            .then_some(())
            .ok_or_else(|| "after the edits, the tokens differ".into())
    }
}

/// Types a statement at the start of some lines all over a file, and keeps the time of each key.
struct Typist {
    file: File,
    /// How many times the file holds the text. The lines are the same, each in another copy: what
    /// a key costs depends on the text around it.
    copies: usize,
    /// Moved before each key, as if it were further copies in the same `String`.
    ballast: Vec<u8>,
    times: Vec<f64>,
}

impl Typist {
    fn new(text: &str, copies: usize, open: fn(&str) -> File) -> Self {
        Typist {
            file: open(&text.repeat(copies)),
            copies,
            ballast: Vec::new(),
            times: Vec::new(),
        }
    }

    fn type_at(&mut self, text: &str, place: usize) {
        let from = place * text.len() / (PLACES + 1);
        let line_break = text.as_bytes()[from..]
            .windows(2)
            .position(|two| two == b";\n");
        let line = line_break.map_or(text.len(), |distance| from + distance + 2);
        let start = place % self.copies * text.len() + line;
        for key in 0..TYPED.len() {
            if let Some(later @ [_, ..]) = self.ballast.get_mut(place * text.len()..) {
                black_box(later).rotate_right(1);
            }
            let time = self.file.edit(start + key..start + key, &TYPED[key..=key]);
            self.times.push(time);
        }
    }

    fn median_key(&self) -> f64 {
        median(self.times.clone())
    }
}

/// The typists take turns, as the machine's speed varies. A turn is a whole statement: with a key
/// each, the large `String` would empty the caches for the small.
fn type_in_turns(text: &str, mut typists: Vec<&mut Typist>) {
    // From the last place to the first, so that the offsets stay true.
    for place in (1..=PLACES).rev() {
        for typist in &mut typists {
            typist.type_at(text, place);
        }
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

    println!("\n| Editing sqlite3.c | µs | Compared with | µs | Ratio |\n|---|--:|---|--:|--:|");
    let row = |name: &str, time: f64, other: &str, other_time: f64| {
        println!(
            "| {name} | {:.1} | {other} | {:.1} | {:.4} |",
            time * 1e6,
            other_time * 1e6,
            time / other_time
        );
    };
    let in_rope = |text: &str| File::new(text, Store::Rope(text.into()));
    let in_string = |text: &str| File::new(text, Store::String(text.into()));
    for (store, open) in [
        ("rope", in_rope as fn(&str) -> File),
        ("`String`", in_string),
    ] {
        let [mut small, mut large] = [1, 10].map(|copies| Typist::new(text, copies, open));
        let mut control = matches!(small.file.store, Store::String(_)).then(|| Typist {
            ballast: text.repeat(9).into_bytes(),
            ..Typist::new(text, 1, open)
        });
        let mut typists = vec![&mut small, &mut large];
        typists.extend(&mut control);
        type_in_turns(text, typists);
        let (typing, typing_in_large) = (small.median_key(), large.median_key());
        row(
            &format!("Typing a character, in a {store}"),
            typing,
            "logos's scan of the file",
            scan,
        );
        row(
            "The same in ten times the text",
            typing_in_large,
            "the line above",
            typing,
        );
        if let Some(control) = control {
            row(
                "The same again",
                typing_in_large,
                "the small text, if as much other memory is moved",
                control.median_key(),
            );
        }
        row(
            &format!("An edit at a random place, in a {store}"),
            small.file.random_edits(),
            "logos's scan of the file",
            scan,
        );
        small.file.check()?;
        large.file.check()?;
    }
    row(
        "Making the list",
        making,
        "collecting logos's spanned tokens",
        collecting,
    );
    let bytes = output(Command::new(std::env::current_exe()?).arg("--list-memory"))?;
    println!("\nThe list takes {} bytes for each token.", bytes.trim());
    Ok(())
}
