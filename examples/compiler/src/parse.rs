//! Feeds the tokens to the parser, and words its errors.

use lalrpop_util::ParseError;
use scangen::Scanner;

use crate::ast::{Fault, Function};
use crate::token::Token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs)]
    grammar
);

pub fn parse(source: &str) -> Result<Vec<Function<'_>>, Fault> {
    let tokens = Token::lexer(source)
        .spanned()
        .map(|(token, span)| match token {
            Ok(Token::UnclosedComment) => Err(Fault(span, "expected `*/`".to_owned())),
            Ok(Token::UnclosedString) => Err(Fault(span, "expected `\"`".to_owned())),
            Ok(token) => Ok((span.start, token, span.end)),
            Err(()) => Err(Fault(span, "this is no token".to_owned())),
        });
    grammar::ProgramParser::new().parse(tokens).map_err(explain)
}

fn explain(error: ParseError<usize, Token, Fault>) -> Fault {
    let (span, found, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedEof { location, expected } => {
            (location..location, "the end".to_owned(), expected)
        }
        ParseError::UnrecognizedToken {
            token: (start, token, end),
            expected,
        } => {
            let found = token
                .literal()
                .map_or(token.name().to_lowercase(), |text| format!("`{text}`"));
            (start..end, found, expected)
        }
        other => return Fault(0..0, format!("{other:?}")),
    };
    // Where a statement can end, a missing `;` is far likelier than a missing operator.
    let expected = if expected.iter().any(|one| one == "\";\"") {
        "`;`".to_owned()
    } else {
        expected.join(" or ")
    };
    Fault(
        span,
        format!("expected {}, found {found}", expected.replace('"', "`")),
    )
}
