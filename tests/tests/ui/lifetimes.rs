use scangen::{Lexer, Scanner};

#[derive(Scanner)]
enum Token<'s> {
    #[regex("[a-z]+", tied_to_the_borrow)]
    Word(&'s str),
    #[regex("[0-9]+", one_lifetime_for_all)]
    Digits(&'s str),
}

fn tied_to_the_borrow<'a, 's>(lex: &'a mut Lexer<'s, Token<'s>>) -> &'a str {
    lex.slice()
}

fn one_lifetime_for_all<'s>(lex: &'s mut Lexer<'s, Token<'s>>) -> &'s str {
    lex.slice()
}

fn main() {}
