use scangen::{Lexer, Scanner};

#[derive(Scanner)]
enum Word<'s> {
    #[regex("[a-z]+", tied_to_the_borrow)]
    Word(&'s str),
}

fn tied_to_the_borrow<'a>(lex: &'a mut Lexer<'a, Word<'a>>) -> &'a str {
    lex.slice()
}

#[derive(Scanner)]
enum Digits<'s> {
    #[regex("[0-9]+", borrows_the_lexer)]
    Digits(&'s str),
}

fn borrows_the_lexer<'a, 's>(lex: &'a mut Lexer<'s, Digits<'s>>) -> &'a str {
    lex.slice()
}

#[derive(Scanner)]
enum Unit {
    #[token("a", tied_with_no_value)]
    A,
}

fn tied_with_no_value<'a>(_: &'a mut Lexer<'a, Unit>) {}

fn main() {}
