//! A calculator: `cargo run -p calculator -- '2 × (3 + 4)'`.

use std::process::ExitCode;

use scangen::{Peeking, Scanner};

scangen::include_scanner!("calc");

type Tokens<'s> = Peeking<'s, Token>;

type Operation = fn(i64, i64) -> Option<i64>;

/// Deeper input is refused, so that it cannot overflow the stack.
const MAX_DEPTH: usize = 200;

/// Reads operands, joined by the operators that bind more tightly than `power`.
fn expression(tokens: &mut Tokens, power: u8, depth: usize) -> Result<i64, &'static str> {
    let mut value = match tokens.next() {
        _ if depth > MAX_DEPTH => return Err("too deeply nested"),
        Some((Ok(Token::Int(value)), _)) => value,
        Some((Ok(Token::Minus), _)) => expression(tokens, 2, depth + 1)?
            .checked_neg()
            .ok_or("overflow")?,
        Some((Ok(Token::Open), _)) => {
            let inner = expression(tokens, 0, depth + 1)?;
            tokens
                .next_if(|token| *token == Token::Close)
                .ok_or("expected `)` after this")?;
            inner
        }
        _ => return Err("expected a number of at most 63 bits"),
    };
    loop {
        let (binding, operation): (u8, Operation) = match tokens.peek() {
            Some((Ok(Token::Plus), _)) => (1, i64::checked_add),
            Some((Ok(Token::Minus), _)) => (1, i64::checked_sub),
            Some((Ok(Token::Times), _)) => (2, i64::checked_mul),
            Some((Ok(Token::Over), _)) => (2, i64::checked_div),
            _ => return Ok(value),
        };
        if binding <= power {
            return Ok(value);
        }
        tokens.next();
        value = operation(value, expression(tokens, binding, depth + 1)?)
            .ok_or("overflow, or division by zero")?;
    }
}

fn calculate(text: &str) -> Result<i64, String> {
    let mut tokens = Token::lexer(text).peeking();
    let result = expression(&mut tokens, 0, 0).and_then(|value| match tokens.next() {
        None => Ok(value),
        Some((Ok(Token::UnclosedComment), _)) => Err("expected `*/`"),
        Some(_) => Err("expected an operator"),
    });
    result.map_err(|message| format!("at byte {}: {message}", tokens.span().start))
}

fn main() -> ExitCode {
    match calculate(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(value) => println!("{value}"),
        Err(message) => {
            eprintln!("error {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn calculates() {
    assert_eq!(calculate("2 × (3 + /* four */ 4) - -8 / 2 - 1"), Ok(17));
    assert_eq!(
        calculate("1 + ?").unwrap_err(),
        "at byte 4: expected a number of at most 63 bits"
    );
    assert_eq!(
        calculate("1 /* open").unwrap_err(),
        "at byte 9: expected `*/`"
    );
}
