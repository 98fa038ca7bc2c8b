//! A small language with functions, nested comments and interpolated strings:
//! `cargo run -p compiler -- examples/compiler/sample.txt`.

mod ast;
mod evaluate;
mod parse;
mod token;

use std::process::ExitCode;
use std::{env, fs};

use scangen::LineIndex;

/// What the program prints, or its error with the line that has it.
fn run(source: &str) -> Result<String, String> {
    let result = parse::parse(source).and_then(|program| evaluate::evaluate(&program));
    result.map_err(|ast::Fault(span, message)| {
        let position = LineIndex::new(source).position(span.start);
        let line = source.lines().nth(position.line - 1).unwrap_or_default();
        let marks = "^".repeat(source[span].chars().count().max(1));
        format!(
            "{position}: {message}\n{line}\n{}{marks}",
            " ".repeat(position.column - 1)
        )
    })
}

fn main() -> ExitCode {
    let path = env::args().nth(1).unwrap_or_default();
    let source =
        fs::read_to_string(&path).map_err(|error| format!(" give the file of a program: {error}"));
    match source.and_then(|source| run(&source)) {
        Ok(output) => print!("{output}"),
        Err(message) => {
            eprintln!("{path}:{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn runs_the_sample() {
    assert_eq!(
        run(include_str!("../sample.txt")).unwrap(),
        "fib(10) = 55, and twice that is 110\n"
    );
}

#[test]
fn errors_show_their_place() {
    let missing = "2:13: expected `;`, found `let`\n  let é = 1 let b = 2;\n            ^^^";
    assert_eq!(
        run("fn main() {\n  let é = 1 let b = 2;\n}").unwrap_err(),
        missing
    );
    assert!(
        run("fn main() { print(\"{x}\"); }")
            .unwrap_err()
            .starts_with("1:21: `x` has no value")
    );
    assert!(
        run("fn main() {} /* /* */")
            .unwrap_err()
            .contains("expected `*/`")
    );
    assert!(
        run("fn main() { print(\"a")
            .unwrap_err()
            .contains("expected `\"`")
    );
}
