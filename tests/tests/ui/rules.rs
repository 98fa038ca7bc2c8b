use scangen::Scanner;

const DIGITS: &str = "[0-9]+";

#[derive(Scanner)]
#[scanner(modes(Text), skip DIGITS)]
enum Faulty<'s> {
    #[regex("(?<size>[0-9]+)px")]
    Misspelt { siez: u8 },
    #[regex("a(?<unit>px)?")]
    NotOptional { unit: &'s str },
    #[regex(concat!("b", DIGITS))]
    Constant,
    #[eof(priority = 3)]
    #[eof("x", mode = Text)]
    End,
    #[eof]
    OtherEnd,
}

#[derive(Scanner)]
#[scanner(limits(group_states = 10))]
enum Exploding<'s> {
    #[regex("[ab]*(?<x>a[ab]{6})[ab]*|[ab]+")]
    Word { x: Option<&'s str> },
}

type Size = u8;

#[derive(Scanner)]
enum WrongTypes {
    #[regex("a(?<list>b)")]
    NoFromStr { list: Vec<u8> },
    #[regex("b(?<size>1)?")]
    Alias { size: Size },
    #[token("c", when = |lex| lex.span())]
    Guarded,
}

fn main() {}
