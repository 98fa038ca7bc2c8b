//! What to write in Rust for each of flex's names. `tests/lex/advice.l` tries it against flex.

use super::code::{self, Tokens};
use super::{LexFile, condition, unknown_condition};
use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};

/// The advice for a name by which C code changes what flex scans or writes.
pub(super) fn for_effect(name: &str) -> Option<&'static str> {
    Some(match name {
        "REJECT" => "make the whole action plain, or write `return lex.reject();`",
        "ECHO" => "make the whole action plain, or print `lex.slice()`",
        "BEGIN" => {
            "make the whole action plain, or call `lex.begin(TokenMode::NAME)`; `INITIAL` is `Initial`"
        }
        "yy_push_state" => "make the whole action plain, or call `lex.push_mode(TokenMode::NAME)`",
        "yy_pop_state" => "make the whole action plain, or call `lex.pop_mode()`",
        "yyless" => "make the whole action plain, or call `lex.less(n)`",
        "yymore" => "make the whole action plain, or call `lex.more()`",
        "yyterminate" => {
            "make the whole action plain, or call `lex.finish()` and let the action reach its end"
        }
        "unput" | "yyunput" => {
            "give back the token's own last byte with `lex.less(lex.span().len() - 1)`; \
             scan other text with a stack of lexers, as scangen's `examples/includes` does"
        }
        "input" | "yyinput" => {
            "look at `lex.remainder()`, and take `n` bytes of it with `lex.bump(n)`, \
             which adds them to `lex.slice()`"
        }
        "yy_set_bol" => "use a start condition in place of `^`",
        _ if changes_input(name) => {
            "make a lexer for each input, and keep them on a stack, as scangen's `examples/includes` does"
        }
        _ => return None,
    })
}

/// Whether `name` gives flex other text to scan.
pub(super) fn changes_input(name: &str) -> bool {
    matches!(
        name,
        "yyrestart"
            | "yy_switch_to_buffer"
            | "yypush_buffer_state"
            | "yypop_buffer_state"
            | "yy_scan_string"
            | "yy_scan_bytes"
            | "yy_scan_buffer"
            | "yy_flush_buffer"
            | "YY_FLUSH_BUFFER"
            | "YY_NEW_FILE"
    )
}

/// The advice for a name by which C code learns something, or gives a token its value.
pub(super) fn for_variable(name: &str, encoding: Encoding) -> Option<&'static str> {
    Some(match (name, encoding) {
        ("yytext", Encoding::Utf8) => "write `lex.slice()`",
        ("yytext", Encoding::Bytes) => {
            "write `lex.slice()`, which is a `&[u8]`, or a `&str` under `%option unicode`"
        }
        ("yyleng", _) => "write `lex.span().len()`",
        // flex counts the token's own newlines too.
        ("yylineno", Encoding::Utf8) => {
            "write `lex.position().line + lex.slice().matches('\\n').count()`"
        }
        ("yylineno", Encoding::Bytes) => {
            "write `lex.position().line + lex.slice().iter().filter(|&&byte| byte == b'\\n').count()`"
        }
        ("yylloc", _) => {
            "the parser can ask `lex.span()` or `lex.position()`, and so can an action"
        }
        ("yylval", _) => "declare `%token Name(Type)`, and write `return Ok(Token::Name(value));`",
        ("yyextra", _) => "set `%option extras=\"Type\"`, and write `lex.extras`",
        ("yyscanner", _) => "pass `lex` to a function that takes a `&mut scangen::Lexer<Token>`",
        ("YY_START" | "YYSTATE", _) => "write `lex.mode()`, which is a `TokenMode`",
        ("yy_top_state", _) => {
            "write `{ let mut copy = lex.clone(); copy.pop_mode(); copy.mode() }`"
        }
        _ => return None,
    })
}

/// The advice for a macro that C code defines to hook into flex's scanner.
pub(super) fn for_hook(name: &str) -> Option<&'static str> {
    Some(match name {
        "YY_USER_ACTION" => {
            "for locations, ask `lex.span()` or `lex.position()`; for more, write \
             `fn before(lex: &mut scangen::Lexer<Token>)` and `%option pre-action=\"before\"`"
        }
        "YY_USER_INIT" => "do that after making the lexer",
        "YY_INPUT" => "scan a reader with `scangen::Stream`",
        "YY_BREAK" => "do that at the end of each action",
        "yyterminate" => {
            "write in each action what it is to do, and add an `<<EOF>>` rule that does the same"
        }
        "ECHO" => "do that for each `Token::Echo`, and for each `Err` of unmatched text",
        _ => return None,
    })
}

/// The error for each `BEGIN(X)` or `yy_push_state(X)` in `tokens` whose `X` seems meant for a
/// start condition and is none, and the advice for each whose `X` is a variable.
pub(super) fn conditions(file: &LexFile, tokens: &Tokens) -> Vec<(usize, Argument)> {
    let argument = |index: usize| {
        let is_call = tokens.is_use(index, "BEGIN") || tokens.is_use(index, "yy_push_state");
        let at = index + 1 + usize::from(tokens.get(index + 1) == "(");
        let name = tokens.get(at);
        let is_known =
            condition(&file.spec, name).is_some() || matches!(name, "YY_START" | "YYSTATE");
        if !is_call || is_known || !code::is_name(name) {
            return None;
        }
        let is_whole = matches!(tokens.get(at + 1), ")" | "," | ";" | "}" | "");
        Some(
            if is_whole && !file.names().may_be_variable(name, &file.spec) {
                (
                    index,
                    Argument::Unknown(unknown_condition(&file.spec, name, tokens.site(at))),
                )
            } else {
                (index, Argument::Variable)
            },
        )
    };
    tokens.indexes().filter_map(argument).collect()
}

/// What stands in place of a start condition.
pub(super) enum Argument {
    /// A name that nothing declares.
    Unknown(Diagnostic),
    /// A variable, or any other expression.
    Variable,
}

/// The advice for a start condition that comes from a variable.
const FOR_SAVED_CONDITION: &str = "a variable holds a `TokenMode`, for `lex.begin(saved)` or \
    `lex.push_mode(saved)`, and `lex.extras.saved = lex.mode();` keeps one between actions; \
    or stay plain, with `yy_push_state(NAME);` to leave and `yy_pop_state();` to come back";

/// A use of one of flex's names.
pub(super) struct Call<'s> {
    pub site: Site,
    pub name: &'s str,
    pub advice: &'static str,
}

/// Each use in `tokens` of a name for which `advise` has something.
pub(super) fn calls<'s>(
    file: &LexFile,
    tokens: &Tokens<'s>,
    advise: impl Fn(&str) -> Option<&'static str>,
) -> Vec<Call<'s>> {
    let conditions = conditions(file, tokens);
    let call = |index: usize| {
        let (site, name) = (tokens.site(index), tokens.get(index));
        let advice = advise(name).filter(|_| tokens.is_use(index, name))?;
        let found = conditions.binary_search_by_key(&index, |&(at, _)| at);
        let advice = match found.map(|at| &conditions[at].1) {
            Ok(Argument::Variable) => FOR_SAVED_CONDITION,
            _ => advice,
        };
        Some(Call { site, name, advice })
    };
    tokens.indexes().filter_map(call).collect()
}
