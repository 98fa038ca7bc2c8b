//! One small language, lists of numbers such as `(1 (2 3))`, read with three libraries.

pub mod with_chumsky;
pub mod with_rowan;
pub mod with_winnow;

use scangen::Scanner;

/// A token. White space and unmatched text are tokens too, so that no byte is lost.
#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// `(`
    #[token("(")]
    Open,
    /// `)`
    #[token(")")]
    Close,
    /// Up to nine digits.
    #[regex("[0-9]{1,9}", |lex| lex.slice().parse().ok())]
    Number(u32),
    /// White space.
    #[regex(r"\s+")]
    Space,
    /// Anything else.
    #[unmatched]
    Junk,
}

/// A number, or a list.
#[derive(Debug, PartialEq)]
pub enum Tree {
    /// A number.
    Number(u32),
    /// A list.
    List(Vec<Tree>),
}

/// The tokens that a parser wants, with their spans.
fn significant(text: &str) -> impl Iterator<Item = (Token, scangen::Span)> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| (token.unwrap_or(Token::Junk), span));
    tokens.filter(|(token, _)| *token != Token::Space)
}

#[test]
fn both_parsers_give_the_tree_or_the_place_of_the_error() {
    for parse in [with_chumsky::parse, with_winnow::parse] {
        assert_eq!(
            parse("(1 (23))"),
            Ok(Tree::List(vec![
                Tree::Number(1),
                Tree::List(vec![Tree::Number(23)])
            ]))
        );
        assert_eq!(parse("(1  ? 2)"), Err(4..5));
    }
}
