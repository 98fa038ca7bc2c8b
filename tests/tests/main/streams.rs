//! Scanning from a reader.

use std::io::{ErrorKind, Read};

use fastrand::Rng;
use scangen::{Lexer, Scanner, Skip, Stream, StreamError};
use scangen_tests::random::pick;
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
    stream.map(show).collect::<Vec<_>>().join(" ")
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

/// Each kind of callback that looks beyond its match, and rules that read far ahead.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip " +", modes(Quoted), error(String, up_to_a_space))]
enum Curious {
    #[regex("[aé]+")]
    Word,
    #[regex("b+c")]
    #[token("b")]
    Backs,
    #[token("@", |lex| { let mut clone = lex.clone(); clone.find(|token| *token == Ok(Curious::Word)).map(|_| clone.slice().len()) })]
    Peeks(usize),
    #[token("!", |lex| { lex.next(); lex.span().end })]
    Takes(usize),
    #[token("-", |lex| { lex.more(); Skip })]
    #[token("<", |lex| { lex.more(); Skip }, push = Quoted)]
    #[regex("[^>]", |lex| { lex.more(); Skip }, mode = Quoted)]
    Held,
    #[token(">", |lex| lex.source()[lex.span().start - lex.source_offset()..][..lex.span().len()].to_owned(), mode = Quoted, pop)]
    Quote(String),
}

fn up_to_a_space(lex: &mut Lexer<Curious>) -> String {
    lex.bump(lex.remainder().find(' ').unwrap_or(lex.remainder().len()));
    lex.slice().to_owned()
}

fn curious_text(random: &mut Rng, pieces: &[&str]) -> String {
    (0..random.usize(..40))
        .map(|_| pick(random, pieces).repeat(pick(random, &[1, 1, 1, 2, 9])))
        .collect()
}

#[test]
fn any_cuts_and_limits_give_the_tokens_in_memory_or_one_error() {
    let (mut whole, mut errors) = (0, 0);
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let text = curious_text(
            random,
            &[
                "a", "é", " ", " ", " ", "b", "c", "?", "@a", "!a", "-", "<a é>",
            ],
        );
        let (lookahead, limit) = (
            pick(random, &[0, 1, 2, 5, 20, 999, 999]),
            pick(random, &[1, 3, 9, 12, 30, 999, 999]),
        );
        let scan = |longest: usize| {
            let mut stream = Stream::<Curious, _>::new(Choppy::new(text.as_bytes(), longest))
                .lookahead(lookahead)
                .token_limit(limit);
            let next = || {
                Some(
                    stream
                        .next()?
                        .map(|token| (token, stream.span()))
                        .map_err(|error| error.to_string()),
                )
            };
            std::iter::from_fn(next).collect::<Vec<_>>()
        };
        let mut found = scan(4096);
        for longest in [1, 3, 11] {
            assert_eq!(scan(longest), found, "seed {seed}");
        }
        let mut expected: Vec<_> = Curious::lexer(&text).spanned().map(Ok).collect();
        if found.pop_if(|last| last.is_err()).is_some() {
            assert!(lookahead.min(limit) <= text.len(), "seed {seed}");
            expected.truncate(found.len());
            errors += 1;
        } else {
            whole += 1;
        }
        assert_eq!(found, expected, "seed {seed}");
    }
    assert!(whole > 150 && errors > 150, "{whole} and {errors}");
}

#[test]
fn a_bump_beyond_the_lookahead_is_an_error_of_the_stream() {
    #[derive(Scanner, Debug)]
    enum Token {
        #[token("a", |lex| lex.bump(5))]
        Record,
    }
    let mut stream = Stream::<Token, _>::new(&b"a12345"[..]).lookahead(2);
    assert!(matches!(
        stream.next(),
        Some(Err(StreamError::LookaheadTooShort { offset: 0, .. }))
    ));
    assert!(stream.next().is_none() && format!("{stream:?}").starts_with("Stream"));
}

#[test]
fn partial_lexers_hand_on_the_text_that_is_held() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let text = curious_text(random, &["a", "é", " ", "bc", "-a", "--é", "<a é>"]);
        let (mut found, mut rest, mut mode) = (Vec::new(), String::new(), CuriousMode::Initial);
        for character in text.chars() {
            rest.push(character);
            let mut partial = Lexer::<Curious>::new_partial(&rest);
            partial.begin(mode);
            found.extend(partial.by_ref());
            assert_eq!(partial.next(), None);
            mode = partial.mode();
            rest = partial.remainder().to_owned();
        }
        found.extend(Curious::lexer(&rest));
        assert_eq!(found, Curious::lexer(&text).collect::<Vec<_>>(), "{text:?}");
    }
}

#[test]
fn held_text_goes_back_to_no_mode_from_before_a_morph() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(modes(Text), skip("[^<]", |lex| lex.more(), mode = any))]
    enum Token {
        #[token("<", |lex| lex.more(), mode = Text, begin = Initial)]
        Open,
    }
    let mut partial = Lexer::<Token>::new_partial("<ab");
    partial.begin(TokenMode::Text);
    assert_eq!(partial.next(), Some(Ok(Token::Open)));
    let mut morphed = partial.clone().morph::<Token>();
    assert_eq!((partial.next(), partial.mode()), (None, TokenMode::Text));
    assert_eq!((morphed.next(), morphed.mode()), (None, TokenMode::Initial));
}

#[test]
fn held_text_begins_in_the_mode_that_an_empty_token_left() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(modes(Text), skip("[^;]", |lex| lex.more(), mode = Text))]
    enum Token {
        #[token("<", |lex| lex.less(0), push = Text)]
        Open,
    }
    let mut partial = Lexer::<Token>::new_partial("<ab");
    assert_eq!(partial.by_ref().collect::<Vec<_>>(), [Ok(Token::Open)]);
    assert_eq!(
        (partial.mode(), partial.remainder()),
        (TokenMode::Text, "<ab")
    );
}

#[test]
fn a_bump_within_the_match_needs_no_lookahead() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Token {
        #[token("ab", |lex| { lex.less(1); lex.bump(1) })]
        Pair,
    }
    let stream = Stream::<Token, _>::new(&b"abab"[..]).lookahead(0);
    assert_eq!(
        stream.map(Result::unwrap).collect::<Vec<_>>(),
        [Ok(Token::Pair), Ok(Token::Pair)]
    );
}
