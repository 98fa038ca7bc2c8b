//! `#[eof]`, `finish`, and runs of unmatched text that reach the end.

use scangen::{Lexer, Scanner, Skip, Span, Stream, StreamError};
use scangen_tests::readers::Choppy;

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(modes(Comment, Text), merge_unmatched, skip " ")]
enum Token {
    #[token("/*", join, push = Comment)]
    #[regex("[^*]+|[*]", join, mode = Comment)]
    #[token("*/", mode = Comment, pop)]
    Comment,
    #[eof(|lex| lex.slice().len(), mode = Comment, pop)]
    Unclosed(usize),
    #[token("'", begin = Text)]
    #[regex(concat!("[a-", 'z', "]+"), mode = [Initial, Text])]
    Word,
    #[token("!", Lexer::finish)]
    Stop,
    #[eof(mode = any)]
    End,
}

fn join(lex: &mut Lexer<Token>) -> Skip {
    lex.more();
    Skip
}

fn scan(text: &str) -> Vec<(Result<Token, ()>, Span)> {
    let mut lex = Token::lexer(text).spanned();
    let found: Vec<_> = lex.by_ref().collect();
    lex.begin(TokenMode::Comment);
    assert_eq!(lex.next(), None);
    for seed in 0..10 {
        let mut stream =
            Stream::<Token, _>::new(Choppy::new(text.as_bytes(), 1 + seed as usize % 7));
        let streamed = std::iter::from_fn(|| Some((stream.next()?.unwrap(), stream.span())));
        assert_eq!(streamed.collect::<Vec<_>>(), found);
    }
    found
}

#[test]
fn the_end_gives_one_last_token() {
    use Token::*;
    assert_eq!(scan(""), [(Ok(End), 0..0)]);
    assert_eq!(
        scan("x/* open"),
        [(Ok(Word), 0..1), (Ok(Unclosed(7)), 1..8)]
    );
    assert_eq!(scan("/**/ "), [(Ok(Comment), 0..4), (Ok(End), 5..5)]);
    assert_eq!(scan("'"), [(Ok(Word), 0..1), (Ok(End), 1..1)]);
    assert_eq!(
        scan("1é 23"),
        [(Err(()), 0..3), (Err(()), 4..6), (Ok(End), 6..6)]
    );
    assert_eq!(
        scan(&"ab ".repeat(5000)).last(),
        Some(&(Ok(End), 15_000..15_000))
    );
}

#[test]
fn nothing_comes_after_finish() {
    assert_eq!(scan("!a b"), [(Ok(Token::Stop), 0..1)]);
    let text = "a ".repeat(2000);
    let mut lex = Token::lexer(&text);
    lex.nth(999);
    lex.finish();
    lex.bump(1);
    lex.more();
    assert_eq!((lex.clone().next(), lex.remainder().len()), (None, 2000));
    assert_eq!(lex.morph::<Token>().next(), None);
}

#[test]
fn a_partial_lexer_holds_back_the_end_and_an_open_run() {
    for (text, count, rest) in [
        ("a ", 1, ""),
        ("a 12", 1, "12"),
        ("12a", 0, "12a"),
        ("12a ", 2, ""),
    ] {
        let mut lex = Lexer::<Token>::new_partial(text);
        assert_eq!(
            (lex.by_ref().count(), lex.remainder().trim_start()),
            (count, rest)
        );
    }
}

#[test]
fn a_stream_reports_a_fault_at_its_end_but_none_after_finish() {
    let last = |bytes: &[u8]| Stream::<Token, _>::new(bytes).last().unwrap();
    assert!(matches!(
        last(b"a\xFF"),
        Err(StreamError::InvalidUtf8 { .. })
    ));
    assert!(matches!(last(b"a!b\xFF"), Ok(Ok(Token::Stop))));
}
