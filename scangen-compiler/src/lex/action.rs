//! Recognizes the plain actions, which mean the same to flex and to scangen.
//!
//! An [`Action`] gives at most one token, so `ECHO; yyless(1); return A;` becomes two *parts*: one
//! that gives the echo, and one that does the rest.

use super::code::{is_name, tokens};
use super::condition;
use crate::charset::Encoding;
use crate::spec::{Action, Character, Claim, Gives, Spec, Step};

/// What one plain statement does.
enum Statement {
    Nothing,
    Step(Step),
    Echo,
    /// Ends the action, and the scan.
    Finish,
    /// Ends the action.
    Return(Gives),
}

/// The parts of `code`, in order, if it is plain. There is at least one.
pub(super) fn plain(code: &str, spec: &Spec) -> Option<Vec<Action>> {
    let tokens: Vec<_> = tokens(code).map(|(_, token)| token).collect();
    let statements = tokens.split(|token| matches!(*token, ";" | "{" | "}"));
    let statements = statements
        .map(|tokens| statement(tokens, spec))
        .collect::<Option<Vec<_>>>()?;
    let empty = || Action::new(Vec::new(), Gives::Nothing);
    let (mut parts, mut part) = (Vec::new(), empty());
    for statement in statements {
        // Other steps do not change an echo's text, so they may as well come before it.
        let has_to_wait = matches!(
            statement,
            Statement::Step(Step::Less(_) | Step::GiveBack(_))
                | Statement::Echo
                | Statement::Return(_)
        );
        if part.gives == Gives::Echo && has_to_wait {
            parts.push(std::mem::replace(&mut part, empty()));
        }
        match statement {
            Statement::Nothing => {}
            Statement::Step(step) => part.steps.push(step),
            Statement::Echo => part.gives = Gives::Echo,
            Statement::Finish => {
                part.steps.push(Step::Finish);
                break;
            }
            Statement::Return(gives) => {
                part.gives = gives;
                break;
            }
        }
    }
    let claim = match part.gives {
        Gives::Rejection => Claim::Rejectable,
        _ => Claim::Firm,
    };
    parts.push(part);
    Some(
        parts
            .into_iter()
            .map(|part| Action { claim, ..part })
            .collect::<Vec<_>>(),
    )
}

fn statement(tokens: &[&str], spec: &Spec) -> Option<Statement> {
    let mode = |name| condition(spec, name);
    let step = match *tokens {
        [] => return Some(Statement::Nothing),
        ["ECHO"] => return Some(Statement::Echo),
        ["REJECT"] => return Some(Statement::Return(Gives::Rejection)),
        ["yyterminate", "(", ")"] => return Some(Statement::Finish),
        ["return", ref value @ ..] => return returned(bare(value), spec.encoding),
        ["BEGIN", ref value @ ..] => match *bare(value) {
            ["YY_START" | "YYSTATE"] => return Some(Statement::Nothing),
            [name] => Step::Begin(mode(name)?),
            _ => return None,
        },
        // A reentrant scanner passes itself to the functions of the stack.
        ["yy_push_state", "(", name, ")"] | ["yy_push_state", "(", name, ",", "yyscanner", ")"] => {
            match name {
                "YY_START" | "YYSTATE" => Step::Save,
                _ => Step::Push(mode(name)?),
            }
        }
        ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", "yyscanner", ")"] => Step::Pop,
        ["yyless", "(", "yyleng", ")"] => return Some(Statement::Nothing),
        ["yyless", "(", "yyleng", "-", bytes, ")"] => Step::GiveBack(number(bytes)?),
        ["yyless", "(", bytes, ")"] => Step::Less(number(bytes)?),
        ["yymore", "(", ")"] => Step::More,
        _ => return None,
    };
    Some(Statement::Step(step))
}

/// What `return` does with this value.
fn returned(value: &[&str], encoding: Encoding) -> Option<Statement> {
    let gives = match *value {
        ["0" | "YY_NULL"] => return Some(Statement::Finish),
        ["yytext", "[", "0", "]"] | ["*", "yytext"] => Gives::Character(Character::First),
        [name] if is_name(name) => Gives::Token(name.to_owned()),
        [literal] => match character(literal, encoding)? {
            '\0' => return Some(Statement::Finish),
            character => Gives::Character(Character::Fixed(character)),
        },
        _ => return None,
    };
    Some(Statement::Return(gives))
}

/// A value without the parentheses around it, and without a cast such as `(unsigned char)`.
pub(super) fn bare<'a, 'b>(mut value: &'a [&'b str]) -> &'a [&'b str] {
    loop {
        value = match value {
            ["(", "int" | "char", ")", rest @ ..] | ["(", "unsigned", "char", ")", rest @ ..] => {
                rest
            }
            // If these two do not belong together, what is left is no value that is looked for.
            ["(", inside @ .., ")"] => inside,
            _ => return value,
        }
    }
}

/// A number as C writes it, in which a leading 0 means octal.
fn number(digits: &str) -> Option<usize> {
    usize::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok()
}

/// The character of a literal as C writes it, such as `'+'`, `'\n'`, `'\033'` or `'\x1B'`.
pub(super) fn character(literal: &str, encoding: Encoding) -> Option<char> {
    let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    let Some(escape) = inside.strip_prefix('\\') else {
        let character: char = inside.parse().ok()?;
        return (character.is_ascii() || encoding == Encoding::Utf8).then_some(character);
    };
    let byte = match *escape.as_bytes() {
        [b'0'..=b'7', ..] => u8::from_str_radix(escape, 8).ok()?,
        [b'x', ..] => u8::from_str_radix(&escape[1..], 16).ok()?,
        [sign @ (b'\\' | b'\'' | b'"' | b'?')] => sign,
        // These are the bytes from 7 to 13.
        [letter] => 7 + b"abtnvfr".iter().position(|&other| other == letter)? as u8,
        _ => return None,
    };
    Some(byte.into())
}
