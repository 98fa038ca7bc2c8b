//! How the time grows on the inputs that make other scanners quadratic.

use scangen::dynamic::Scanner;

use crate::Failure;
use crate::race::best_seconds;

/// A name, the rules, and the piece that the input repeats. Each input ends in `;`.
const CASES: [(&str, &str, &str); 7] = [
    ("`a` beside `a*b`", "a return A;\na*b return B;", "a"),
    (
        "`ab` beside `(ab)*c`",
        "ab return A;\n(ab)*c return B;",
        "ab",
    ),
    (
        "Unclosed `/*`",
        "\"/*\"([^*]|\\*+[^*/])*\\*+\"/\" ;\n. return A;",
        "/* ",
    ),
    (
        "An unclosed string",
        "\\\"([^\"\\\\]|\\\\[\"\\\\])*\\\" return S;",
        "\"\\",
    ),
    ("`a/a*;` beside `.`", "a/a*; return A;\n. return B;", "a"),
    (
        "A change of mode on each token",
        "a { BEGIN(S); return A; }\n<S>a { BEGIN(0); return A; }\n<*>a*b return B;",
        "a",
    ),
    (
        "`a+`, giving back all but one",
        "a+ { yyless(1); return A; }",
        "a",
    ),
];

pub fn table() -> Result<(), Failure> {
    println!("\n| Repetitions | 0.5 million, ms | 5 million, ms | Ratio |\n|---|--:|--:|--:|");
    for (name, rules, piece) in CASES {
        let scanner = Scanner::from_lex(format!("%x S\n%%\n{rules}"))?;
        let time = |count| -> Result<f64, Failure> {
            let text = piece.repeat(count) + ";";
            best_seconds(3, || Ok(scanner.tokens(&text).count())).map(|seconds| seconds * 1e3)
        };
        let (short, long) = (time(500_000)?, time(5_000_000)?);
        println!("| {name} | {short:.0} | {long:.0} | {:.1} |", long / short);
    }
    Ok(())
}
