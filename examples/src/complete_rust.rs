//! All of Rust's tokens, cut as rustc's own lexer cuts them: white space and comments are tokens,
//! and each sign is one. A literal's suffix is ASCII here, as every valid one is.

use scangen::{Lexer, Scanner, Skip};

/// A token of Rust.
#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(modes(Comment))]
#[scanner(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[scanner(subpattern suffix = "([A-Za-z_][0-9A-Za-z_]*)?")]
#[scanner(subpattern digits = "[0-9][0-9_]*", subpattern exponent = "[eE][+-]?[0-9_]*")]
pub enum Token {
    /// White space.
    #[regex(r"\p{Pattern_White_Space}+")]
    Space,
    /// A comment. The pieces of a block are joined until its last `*/`.
    #[regex("//.*")]
    #[token("/*", join, mode = any, push = Comment)]
    #[regex("[^*/]+|[*/]", join, mode = Comment)]
    #[token("*/", close, mode = Comment, pop)]
    Comment,
    /// A block comment that is never closed. It reaches to the end of the input.
    #[eof(mode = Comment)]
    UnclosedComment,
    /// A name or a keyword.
    #[regex("(r#)?(?&name)")]
    Name,
    /// A lifetime or a label.
    #[regex("'(r#)?(?&name)")]
    Lifetime,
    /// A number. `1.` is one, except in `1..2` and `1.max(2)`.
    #[regex(r"(?&digits)(\.(?&digits))?(?&exponent)?(?&suffix)")]
    #[regex(r"(?&digits)\.", not_followed_by = r"[._\p{XID_Start}]")]
    Number,
    /// A character or a byte.
    #[regex(r"b?'([^\\\n]|\\.[^'\n]*)'(?&suffix)")]
    Character,
    /// A string of any kind.
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*"(?&suffix)"#)]
    #[regex(r#"[bc]?r#*""#, raw_string)]
    String,
    /// One sign.
    #[regex(r"[-;,.(){}\[\]@#~?:$=!<>&|+*/^%]")]
    Sign,
}

fn join(lex: &mut Lexer<Token>) -> Skip {
    lex.more();
    Skip
}

fn close(lex: &mut Lexer<Token>) -> scangen::Filter<()> {
    if lex.mode() == TokenMode::Initial {
        return scangen::Filter::Emit(());
    }
    lex.more();
    scangen::Filter::Skip
}

/// A raw string ends in as many `#` as it starts with, which no regex can count.
fn raw_string(lex: &mut Lexer<Token>) -> bool {
    let hashes = lex.slice().trim_matches(|character| character != '#');
    let rest = lex.remainder();
    let end = rest
        .match_indices('"')
        .find(|&(at, _)| rest[at + 1..].starts_with(hashes));
    lex.bump(end.map_or(rest.len(), |(at, _)| at + 1 + hashes.len()));
    end.is_some()
}

#[test]
fn cuts_the_hard_cases() {
    let text = r###"'a'/* /* */ */'a r##"a"#"## 1..2 1.e 1.;"###;
    let tokens = Token::lexer(text)
        .spanned()
        .filter(|(token, _)| *token != Ok(Token::Space));
    let expected = [
        "'a'",
        "/* /* */ */",
        "'a",
        r###"r##"a"#"##"###,
        "1",
        ".",
        ".",
        "2",
        "1",
        ".",
        "e",
        "1.",
        ";",
    ];
    assert_eq!(
        tokens.map(|(_, span)| &text[span]).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn an_unclosed_comment_is_reported() {
    let tokens: Vec<_> = Token::lexer("x/* open /* */").spanned().collect();
    assert_eq!(
        tokens,
        [(Ok(Token::Name), 0..1), (Ok(Token::UnclosedComment), 1..14)]
    );
}
