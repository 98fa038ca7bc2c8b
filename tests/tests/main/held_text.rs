//! Variants that hold their text, which are made with no branch on the variant.

use scangen::__private::Rules;
use scangen::{Kind, Lexer, Span, Stream};

#[derive(scangen::Scanner, logos::Logos, Debug, PartialEq)]
#[scanner(skip " ")]
#[logos(skip " ")]
enum Token<'s> {
    #[regex("[a-zé😀]+")]
    Word(&'s str),
    #[token("→")]
    Arrow,
    #[regex("[0-9]+", |lex| lex.slice())]
    #[regex("#[0-9]+", callback = |lexer| lexer.slice())]
    Number(&'s str),
    #[regex("@[a-z]*", |lex| &lex.slice()[1..])]
    Label(&'s str),
    #[token(";")]
    End,
}

/// Texts of many lengths, so that each kind of token comes last in one lane and in a block.
fn texts() -> impl Iterator<Item = String> {
    let pieces = ["ab", "é", "😀", "→", "12", "#3", "@x", ";", " ", "?"];
    let mut random = fastrand::Rng::with_seed(1);
    (0..400).map(move |count| {
        let piece = |_| pieces[random.usize(..pieces.len())];
        (0..count * count / 40).map(piece).collect()
    })
}

fn by_logos(text: &str) -> Vec<(Result<Token<'_>, ()>, Span)> {
    logos::Lexer::new(text).spanned().collect()
}

#[test]
fn a_lexer_gives_what_logos_does() {
    for text in texts() {
        let tokens: Vec<_> = Lexer::<Token>::new(&text).spanned().collect();
        assert_eq!(tokens, by_logos(&text));
    }
}

#[test]
fn so_does_a_stream() {
    for text in texts() {
        let mut stream = Stream::<Token, _>::new(text.as_bytes());
        for expected in by_logos(&text) {
            let checked = stream.next_with(|token, span| assert_eq!((token, span), expected));
            checked.unwrap().unwrap();
        }
        assert!(stream.next_with(|_, _| ()).is_none());
    }
}

#[test]
fn fill_gives_their_kinds() {
    for text in texts() {
        let (mut kinds, mut spans) = (vec![Kind::ERROR; text.len()], vec![0..0; text.len()]);
        let count = Lexer::<Token>::new(&text).fill(&mut kinds, &mut spans);
        let kind = |token: Result<Token, ()>| token.map_or(Kind::ERROR, |token| Kind::of(&token));
        let expected = by_logos(&text).into_iter();
        let found = kinds.into_iter().zip(spans).take(count);
        assert!(found.eq(expected.map(|(token, span)| (kind(token), span))));
    }
}

#[test]
fn a_callback_that_only_gives_the_text_counts_as_none() {
    // All the variants but `Label`.
    assert_eq!(<Token as Rules>::UNITS, 4);
}

#[test]
fn a_variant_may_have_the_name_of_an_item_of_the_traits() {
    #[derive(scangen::Scanner, Debug, PartialEq)]
    #[scanner(skip " ")]
    #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
    enum Named<'s> {
        #[token("source")]
        Source,
        #[token("error")]
        Error,
        #[token("extras")]
        Extras,
        #[token("units")]
        UNITS,
        #[token("with")]
        with_text,
        #[regex("[a-z]+")]
        Slice(&'s str),
    }
    use Named::*;
    let tokens = Lexer::<Named>::new("source error extras units with x");
    let expected = [Source, Error, Extras, UNITS, with_text, Slice("x")];
    assert_eq!(tokens.collect::<Vec<_>>(), expected.map(Ok));
}
