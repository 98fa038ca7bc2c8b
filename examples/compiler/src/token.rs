//! The tokens. Modes do the nesting of comments and of strings.

use scangen::Scanner;

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(modes(Text, Comment), skip r"\s+")]
#[scanner(skip(r"/\*", mode = [Initial, Comment], push = Comment))]
#[scanner(skip(r"\*/", mode = Comment, pop), skip(r"[^*/]+|[*/]", mode = Comment))]
pub enum Token<'s> {
    #[token("fn")]
    Fn,
    #[token("let")]
    Let,
    #[token("if")]
    If,
    #[token("return")]
    Return,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(i64),
    #[token("\"", push = Text)]
    OpenQuote,
    #[token("\"", mode = Text, pop)]
    CloseQuote,
    #[regex(r#"[^"{]+"#, mode = Text)]
    Text(&'s str),
    // Every brace pushes, so the one that closes it returns to the string or to the code.
    #[token("{", mode = [Initial, Text], push = Initial)]
    OpenBrace,
    #[token("}", pop)]
    CloseBrace,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Assign,
    #[token("<")]
    Less,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[eof(mode = Comment)]
    UnclosedComment,
    #[eof(mode = Text)]
    UnclosedString,
}
