//! The language: put your own tokens here.

use lsp_types::SemanticTokenType;
use scangen::{Kind, Scanner};

/// A token of a small language with comments and template strings.
#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(modes(Template), merge_unmatched, skip r"\s+")]
pub enum Token {
    /// `// ...` or `/* ... */`.
    #[regex(r"//[^\r\n]*|(?s:/\*.*?\*/)")]
    Comment,
    /// A reserved word.
    #[regex("let|fn|if|else|return", priority = 10)]
    Keyword,
    /// A name that is called.
    #[regex(
        r"[\p{XID_Start}_]\p{XID_Continue}*",
        followed_by = r"\s*\(",
        priority = 5
    )]
    Function,
    /// Any other name.
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    /// Digits.
    #[regex("[0-9]+")]
    Number,
    /// A quote of a template string, or the text in it.
    #[token("`", push = Template)]
    #[token("`", mode = Template, pop)]
    #[regex("[^`{]+", mode = Template)]
    Text,
    /// An operator or a bracket. In a template string, braces enclose code.
    #[regex("[-+*/=<>!(),;]")]
    #[token("{", mode = any, push = Initial)]
    #[token("}", pop)]
    Sign,
}

/// The type that each token has for the editor. The protocol names a type by its index here.
pub const LEGEND: [(Token, SemanticTokenType); 7] = [
    (Token::Comment, SemanticTokenType::COMMENT),
    (Token::Keyword, SemanticTokenType::KEYWORD),
    (Token::Function, SemanticTokenType::FUNCTION),
    (Token::Name, SemanticTokenType::VARIABLE),
    (Token::Number, SemanticTokenType::NUMBER),
    (Token::Text, SemanticTokenType::STRING),
    (Token::Sign, SemanticTokenType::OPERATOR),
];

/// The index of a kind of token in [`LEGEND`]. Unmatched text has none.
pub fn type_index(kind: Kind) -> Option<u32> {
    let index = LEGEND
        .iter()
        .position(|(token, _)| Kind::of(token) == kind)?;
    Some(index as u32)
}
