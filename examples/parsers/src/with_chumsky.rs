//! chumsky pulls the tokens as it needs them.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;

use crate::{Token, Tree, significant};

/// The tree of `text`, or where the first error is.
pub fn parse(text: &str) -> Result<Tree, scangen::Span> {
    let tokens = significant(text).map(|(token, span)| (token, SimpleSpan::from(span)));
    let input = Stream::from_iter(tokens).map((text.len()..text.len()).into(), |pair| pair);
    tree()
        .parse(input)
        .into_result()
        .map_err(|errors| errors[0].span().into_range())
}

fn tree<'t, I>() -> impl Parser<'t, I, Tree, extra::Err<Rich<'t, Token>>>
where
    I: ValueInput<'t, Token = Token, Span = SimpleSpan>,
{
    recursive(|tree| {
        let list = tree
            .repeated()
            .collect()
            .delimited_by(just(Token::Open), just(Token::Close));
        select! { Token::Number(value) => Tree::Number(value) }.or(list.map(Tree::List))
    })
}
