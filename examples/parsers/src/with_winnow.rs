//! winnow parses a slice of tokens.

use scangen::Span;
use winnow::combinator::{alt, cut_err, delimited, repeat};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::{any, one_of};

use crate::{Token, Tree, significant};

/// The tree of `text`, or where the first error is.
pub fn parse(text: &str) -> Result<Tree, Span> {
    let (tokens, spans): (Vec<Token>, Vec<Span>) = significant(text).unzip();
    let place = |index: usize| spans.get(index).cloned().unwrap_or(text.len()..text.len());
    tree.parse(TokenSlice::new(&tokens))
        .map_err(|error| place(error.offset()))
}

fn tree(input: &mut TokenSlice<Token>) -> ModalResult<Tree> {
    let just = |wanted: Token| one_of(move |token: &Token| *token == wanted);
    let number = any.verify_map(|token: &Token| match *token {
        Token::Number(value) => Some(Tree::Number(value)),
        _ => None,
    });
    let list = delimited(
        just(Token::Open),
        repeat(0.., tree),
        cut_err(just(Token::Close)),
    );
    alt((number, list.map(Tree::List))).parse_next(input)
}
