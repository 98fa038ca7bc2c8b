//! A scanner in a crate with no `std` and no `unsafe`. It passes with each set of features.
#![cfg(feature = "derive")]
#![no_std]
#![forbid(unsafe_code, dead_code, deprecated, clippy::cast_possible_truncation)]
#![deny(clippy::pedantic)]

use scangen::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip(r"\s+", mode = any), modes(Inside))]
enum Token<'s> {
    #[regex(r"\pL+", followed_by = " *!")]
    Loud(&'s str),
    #[regex(r"\pL+", mode = any)]
    Word(&'s str),
    #[token("!")]
    Bang,
    #[token("(", mode = any, push = Inside)]
    Open,
    #[token(")", mode = Inside, pop)]
    Close,
}

fn repeated<const N: usize>(piece: &str) -> [u8; N] {
    core::array::from_fn(|index| piece.as_bytes()[index % piece.len()])
}

#[test]
fn scans_many_blocks() {
    use Token::{Bang, Close, Loud, Open, Word};
    let bytes: [u8; 200_000] = repeated("größe  ! (a (b)) ?");
    let expected = [
        Loud("größe"),
        Bang,
        Open,
        Word("a"),
        Open,
        Word("b"),
        Close,
        Close,
    ]
    .map(Ok);
    let expected = (0..10_000).flat_map(|_| expected.into_iter().chain([Err(())]));
    let lexer = || Token::lexer(str::from_utf8(&bytes).unwrap());
    assert!(lexer().eq(expected.clone()));
    for engine in scangen_runtime::__internal::Engine::available() {
        let mut lexer = lexer();
        scangen_runtime::__internal::cursor_of(&mut lexer).force(engine);
        assert!(lexer.eq(expected.clone()));
    }
}

#[test]
fn only_the_lack_of_an_allocator_limits_the_stack_of_modes() {
    let bytes: [u8; 100] = repeated("(");
    let lexer = Token::lexer(str::from_utf8(&bytes).unwrap());
    let expected = if cfg!(feature = "alloc") {
        (100, Ok(Token::Open))
    } else {
        (66, Err(()))
    };
    assert_eq!((lexer.clone().count(), lexer.last().unwrap()), expected);
}
