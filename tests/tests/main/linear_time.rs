//! Scanning takes steps in proportion to the input, whatever the rules.

use scangen::__internal::{cursor_of, cursor_of_stream};
use scangen::dynamic::Scanner;
use scangen_runtime::__internal::Engine;
use scangen_tests::readers::Choppy;

/// Rules, the piece that the input repeats, how the input ends, and how many tokens a piece has.
const CASES: [(&str, &str, &str, usize); 11] = [
    ("a return A;\na*b return B;", "a", "", 1),
    ("ab return A;\n(ab)*c return B;", "ab", "", 1),
    ("a return A;\n(a{7})*b return B;", "a", "", 1),
    (
        "\"/*\"([^*]|\\*+[^*/])*\\*+\"/\" ;\n. return A;",
        "/* ",
        "",
        3,
    ),
    ("\\\"([^\"\\\\\\n]|\\\\.)*\\\" return S;", "\"\\", "\n", 2),
    ("a/a*b return A;\n. return B;", "a", "b", 1),
    ("(a|a*c)/a*b return A;\n. return B;", "a", "b", 1),
    ("a?a/a*b return A;\n. return B;", "aa", "b", 1),
    ("a+ { yyless(1); return A; }", "a", "", 1),
    (
        "a { BEGIN(S); return A; }\n<S>a { BEGIN(0); return A; }\n<*>a*b return B;",
        "a",
        "",
        1,
    ),
    ("a yymore();\nb return B;\n[ab]*c return C;", "ab", "", 1),
];

/// `steps` gives the tokens and the steps of a scan.
fn assert_linear(what: &str, steps: impl Fn(&Scanner, &str) -> (usize, usize)) {
    for (rules, piece, end, tokens) in CASES {
        let scanner = Scanner::from_lex(format!("%x S\n%%\n{rules}")).unwrap();
        let [long, short] = [6000, 600].map(|pieces| {
            let (count, steps) = steps(&scanner, &(piece.repeat(pieces) + end));
            assert_eq!(count, pieces * tokens + end.len(), "{what}: {rules}");
            steps
        });
        assert!(
            short >= 600 && long < 14 * short,
            "{what}: {short} and {long} steps for {rules}"
        );
    }
}

#[test]
fn on_slices() {
    for engine in Engine::available().map(Some).chain([None]) {
        assert_linear(&format!("{engine:?}"), |scanner, text| {
            let mut tokens = scanner.tokens(text);
            engine
                .into_iter()
                .for_each(|engine| cursor_of(&mut tokens).force(engine));
            (tokens.by_ref().count(), cursor_of(&mut tokens).steps())
        });
    }
}

#[test]
fn on_streams_in_small_pieces() {
    assert_linear("stream", |scanner, text| {
        let mut stream = scanner.stream(Choppy::new(text.as_bytes(), 2));
        (
            stream.by_ref().count(),
            cursor_of_stream(&mut stream).steps(),
        )
    });
}

#[test]
fn with_a_bump_on_every_token() {
    use scangen::Scanner;
    use scangen_runtime::__internal::cursor_of;

    #[derive(Scanner)]
    enum Token {
        #[token("a", |lex| lex.bump(1))]
        One,
        #[regex("a*b", priority = 9)]
        Run,
    }
    let [short, long] = [1000, 10_000].map(|tokens| {
        let text = "aa".repeat(tokens);
        let mut lex = Token::lexer(&text);
        cursor_of(&mut lex).force(Engine::Portable);
        assert_eq!(lex.by_ref().count(), tokens);
        cursor_of(&mut lex).steps()
    });
    assert!(long < 14 * short, "{short} and {long} steps");
}
