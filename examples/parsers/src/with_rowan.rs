//! rowan builds a lossless tree: white space and errors are in it too.

use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};
use scangen::Scanner;

use crate::Token;

/// What a node or a leaf is.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Kind {
    Root,
    List,
    Parenthesis,
    Number,
    Space,
    Error,
}

/// The tree of any text.
pub fn parse(text: &str) -> GreenNode {
    let kind = |kind: Kind| SyntaxKind(kind as u16);
    let (mut builder, mut depth) = (GreenNodeBuilder::new(), 0);
    builder.start_node(kind(Kind::Root));
    let mut lex = Token::lexer(text);
    while let Some(token) = lex.next() {
        match token {
            Ok(Token::Open) => {
                depth += 1;
                builder.start_node(kind(Kind::List));
                builder.token(kind(Kind::Parenthesis), lex.slice());
            }
            Ok(Token::Close) if depth > 0 => {
                depth -= 1;
                builder.token(kind(Kind::Parenthesis), lex.slice());
                builder.finish_node();
            }
            Ok(Token::Number(_)) => builder.token(kind(Kind::Number), lex.slice()),
            Ok(Token::Space) => builder.token(kind(Kind::Space), lex.slice()),
            _ => builder.token(kind(Kind::Error), lex.slice()),
        }
    }
    (0..=depth).for_each(|_| builder.finish_node());
    builder.finish()
}

#[test]
fn keeps_every_byte() {
    let text = ") é (1\n (2 ?";
    let tree = parse(text);
    assert_eq!(tree.to_string(), text);
    let kinds: Vec<_> = tree.children().map(|child| child.kind().0).collect();
    assert_eq!(
        kinds,
        [
            Kind::Error,
            Kind::Space,
            Kind::Error,
            Kind::Space,
            Kind::List
        ]
        .map(|kind| kind as u16)
    );
}
