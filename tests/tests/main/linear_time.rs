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

mod unclosed_comments {
    use scangen::{Lexer, Scanner};
    use scangen_runtime::__internal::cursor_of;

    #[derive(Scanner, Clone, Debug, PartialEq)]
    #[scanner(skip r"\s+")]
    enum Outer {
        #[regex(r"(?s)/\*.*?\*/")]
        Comment,
        #[regex("[/*]")]
        Sign,
        #[regex("[a-z]+", followed_by = "[^!]*!")]
        Word,
    }

    #[derive(Scanner, Clone, Debug, PartialEq)]
    enum Inner {
        #[regex(r"(?s).*;")]
        Statement,
        #[regex("(?s).", priority = 1)]
        Character,
    }

    fn steps<'s, T: Scanner<'s>>(lex: &mut Lexer<'s, T>) -> usize {
        cursor_of(lex).steps()
    }

    /// `scan` gives the steps that it took.
    fn assert_linear(scan: fn(Lexer<Outer>) -> usize) {
        let [short, long] =
            [300, 3000].map(|count| scan(Outer::lexer(&("/* xy ".repeat(count) + "!"))));
        assert!(
            short > 1800 && long < 14 * short,
            "{short} and {long} steps"
        );
    }

    #[test]
    fn with_clones_that_peek() {
        assert_linear(|mut lex| {
            let (mut by_clones, mut kept) = (0, Vec::new());
            loop {
                let mut clone = lex.clone();
                let before = steps(&mut clone);
                let peeked = clone.clone().next();
                clone.nth(2);
                by_clones += steps(&mut clone) - before;
                // A parser that backtracks keeps its clones.
                kept.push(clone);
                assert_eq!(lex.next(), peeked);
                if peeked.is_none() {
                    return by_clones + steps(&mut lex);
                }
            }
        });
    }

    #[test]
    fn with_a_morph_after_each_token() {
        assert_linear(|mut lex| {
            while lex.next().is_some() {
                let mut inner = lex.morph::<Inner>();
                assert_ne!(inner.next(), Some(Ok(Inner::Statement)));
                lex = inner.morph();
            }
            steps(&mut lex)
        });
    }
}
