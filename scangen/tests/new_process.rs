//! The first scans of a process take a way of their own. Any other test might end that, so this one is alone.
#![cfg(feature = "derive")]

use scangen::{Scanner, Span};
use scangen_runtime::__internal::{Engine, cursor_of};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip " ", skip r"/\*(?s:.)*?\*/")]
enum Token {
    #[token("a", |lex| lex.bump(2))]
    Bumping,
    #[regex("[0-9]+")]
    Number,
    #[regex("[/*]")]
    Sign,
}

struct Scan {
    tokens: Vec<(Result<Token, ()>, Span)>,
    /// How many bytes it read, counting each time.
    steps: usize,
    /// How far that was ahead of the tokens at most.
    lead: usize,
}

fn scan(text: &str, engine: Engine) -> Scan {
    let (mut lexer, mut tokens, mut lead) = (Token::lexer(text), Vec::new(), 0);
    cursor_of(&mut lexer).force(engine);
    while let Some(token) = lexer.next() {
        let span = lexer.span();
        lead = lead.max(cursor_of(&mut lexer).steps().saturating_sub(span.end));
        tokens.push((token, span));
    }
    let steps = cursor_of(&mut lexer).steps();
    Scan {
        tokens,
        steps,
        lead,
    }
}

#[test]
fn it_takes_one_lane_and_then_blocks_and_stays_linear() {
    let file = "12 /* a comment */ 3 ".repeat(100);
    // After each bump, a lane may search all the rest for the end of a comment.
    let unclosed = "a/* ".repeat(10_000);
    let texts = [&file, &unclosed, &file];
    let scans = texts.map(|text| scan(text, Engine::Chosen));
    for (found, text) in scans.iter().zip(texts) {
        assert!(found.tokens == scan(text, Engine::Plain).tokens);
    }
    let [first, again_and_again, last] = scans;
    assert!(first.lead < 400 && last.lead > 500);
    assert!(again_and_again.steps < 100 * unclosed.len());
}
