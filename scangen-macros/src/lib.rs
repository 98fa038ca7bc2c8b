//! The derive macros of scangen. Depend on the `scangen` crate, which re-exports them.
#![forbid(unsafe_code)]

mod crate_name;

use proc_macro::TokenStream;
use scangen_compiler::derive::{self, Dialect};

/// Makes an enum of tokens a `Scanner`.
///
/// ```
/// use scangen::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ", ignore(case))]
/// enum Token {
///     #[token("select")]
///     Select,
///     #[regex("[a-z]+")]
///     Name,
///     #[unmatched]
///     Junk,
/// }
///
/// let tokens: Vec<_> = Token::lexer("SELECT a ?").flatten().collect();
/// assert_eq!(tokens, [Token::Select, Token::Name, Token::Junk]);
/// assert_eq!((Token::Select.name(), Token::Select.literal()), ("Select", Some("select")));
/// ```
///
/// [The front page of scangen](../scangen/index.html#attributes) lists every attribute.
#[proc_macro_derive(Scanner, attributes(scanner, token, regex, grammar, unmatched, eof))]
pub fn scanner(input: TokenStream) -> TokenStream {
    let name = crate_name::find("scangen");
    derive::expand(input.into(), Dialect::Scanner, &name).into()
}

/// The derive of logos 0.16, for code that was written for it. It reads `#[logos(...)]`.
///
/// ```
/// use scangen::Logos;
///
/// #[derive(Logos)]
/// #[logos(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// assert_eq!(Token::lexer("two words").count(), 2);
/// ```
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn logos(input: TokenStream) -> TokenStream {
    let name = crate_name::find("logos");
    derive::expand(input.into(), Dialect::Logos, &name).into()
}
