//! Scanning from a reader.

use std::io::{ErrorKind, Read};

use scangen::{Lexer, Scanner, Stream, StreamError};
use scangen_tests::readers::{Choppy, Failing};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"\s+", extras = usize)]
enum Token {
    #[regex(r"\pL+", |lex| { lex.extras += 1; (lex.span().start, lex.position().line) })]
    Word((usize, usize)),
    #[token("<", |lex| lex.bump(lex.remainder().find('>').map_or(lex.remainder().len(), |end| end + 1)))]
    Tag,
    #[token(";")]
    End,
}

fn outline(stream: Stream<Token, impl Read>) -> String {
    let show = |item: Result<Result<Token, ()>, StreamError>| match item {
        Ok(token) => token.map_or("?", |token| token.name()).to_owned(),
        Err(error) => format!("[{error}]"),
    };
    Vec::from_iter(stream.map(show)).join(" ")
}

#[test]
fn pieces_never_change_tokens_spans_or_positions() {
    let text = "größe <a 語> x;\n🦀 ".repeat(9000);
    for longest in [1, 5, 999, 100_000] {
        let (mut lex, mut stream) = (
            Token::lexer(&text),
            Stream::<Token, _>::new(Choppy::new(text.as_bytes(), longest)),
        );
        while let Some(token) = lex.next() {
            assert_eq!(stream.next().unwrap().unwrap(), token);
            assert_eq!(
                (stream.position(), stream.span(), stream.slice()),
                (lex.position(), lex.span(), lex.slice())
            );
        }
        assert!(stream.next().is_none());
        assert_eq!(*stream.extras(), 18_000);
    }
}

#[test]
fn faults_come_after_the_tokens_before_them() {
    let not_utf8 =
        "Word End Word [the input is not UTF-8 at byte 4: convert it, or scan it as bytes]";
    assert_eq!(outline(Stream::new(&b"a; b\xFF c"[..])), not_utf8);
    assert_eq!(outline(Stream::new(&b"a; b\xE8\xAA"[..])), not_utf8);
    let broken = (&b"a; b"[..])
        .chain(Failing(Some(ErrorKind::ConnectionReset)))
        .chain(&b"c"[..]);
    assert_eq!(
        outline(Stream::new(broken)),
        "Word End Word [connection reset]"
    );
}

#[test]
fn a_reader_that_would_block_is_tried_again() {
    for (lookahead, expected) in [
        (0, "Word End [operation would block] Word"),
        (9, "[operation would block] Word End Word"),
    ] {
        let reader = (&b"a;b"[..])
            .chain(Failing(Some(ErrorKind::WouldBlock)))
            .chain(&b"c"[..]);
        assert_eq!(outline(Stream::new(reader).lookahead(lookahead)), expected);
    }
}

#[test]
fn limits_are_clear_errors() {
    let endless = (&b"a "[..]).chain(std::io::repeat(b'x'));
    assert!(
        outline(Stream::new(endless).token_limit(1000))
            .starts_with("Word [the token at byte 2 is longer than 1000 bytes")
    );
    for longest in [1, 100] {
        let stream = Stream::new(Choppy::new(b"<a><abcdefg>", longest)).lookahead(4);
        assert!(
            outline(stream)
                .starts_with("Tag [the callback of the token at byte 3 took all the 4 bytes")
        );
    }
}

#[test]
fn tokens_can_borrow_from_the_buffer() {
    #[derive(Scanner)]
    #[scanner(skip " ", utf8 = false)]
    enum Borrowed<'s> {
        #[regex(b"[^ ]+")]
        Word(&'s [u8]),
    }
    let (mut stream, mut words) = (
        Stream::<Borrowed, _>::new(Choppy::new(b"ab \xFFc", 1)),
        Vec::new(),
    );
    while let Some(word) =
        stream.next_with(|token, span| token.map(|Borrowed::Word(word)| (word.to_vec(), span)))
    {
        words.push(word.unwrap().unwrap());
    }
    assert_eq!(words, [(b"ab".to_vec(), 0..2), (b"\xFFc".to_vec(), 3..5)]);
}

#[test]
fn a_partial_lexer_holds_back_what_may_grow() {
    let text = format!("{}ab", "a; ".repeat(20_000));
    let mut lex = Lexer::<Token>::new_partial(&text);
    assert_eq!((lex.by_ref().count(), lex.remainder()), (40_000, "ab"));
    assert_eq!(Lexer::<Token>::new_partial("a;").count(), 2);
}
