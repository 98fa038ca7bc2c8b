//! What would explode is refused, and what is merely large works.

use scangen::convert::{Converter, Grammar, Method};
use scangen::dynamic::{Builder, Limit, Rule, Scanner};
use scangen_compiler::derive::{Dialect, expand};

fn explosive() -> [(String, &'static str); 5] {
    [
        ("[ab]*a[ab]{30}".to_owned(), "states"),
        ("((a{1000}){1000}){1000}".to_owned(), "grammar"),
        ("a{4000000000}".to_owned(), "repetition"),
        (
            format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000)),
            "nesting",
        ),
        (format!("a{}", "+".repeat(50_000)), "nesting"),
    ]
}

#[track_caller]
fn assert_refusal(message: &str, limit: &str) {
    assert!(
        message.contains(&format!("raise the limit `{limit}`")) && message.len() < 1200,
        "{message:.2000}"
    );
}

#[test]
fn a_lex_file_names_the_line_at_fault() {
    for (pattern, limit) in explosive() {
        let file = format!("%%\n[a-z]+ return A;\n{pattern} return B;\nab return C;\n");
        let error = Builder::new()
            .limit(Limit::States, 20_000)
            .lex("a.l", file)
            .unwrap_err()
            .to_string();
        assert_refusal(&error, limit);
        assert!(error.contains("a.l:3:"), "{error}");
    }
}

#[test]
fn the_derive_refuses() {
    let doubling: String = (1..60)
        .map(|n| format!(r#"subpattern s{n} = "(?&s{0})(?&s{0})","#, n - 1))
        .collect();
    let doubling = (
        format!(r#"#[scanner(subpattern s0 = "a", {doubling})]"#),
        ("(?&s59)".to_owned(), "grammar"),
    );
    for (options, (pattern, limit)) in explosive()
        .into_iter()
        .map(|case| (String::new(), case))
        .chain([doubling])
    {
        let item = format!("{options} enum T {{ #[regex({pattern:?})] A }}");
        let code = expand(item.parse().unwrap(), Dialect::Scanner, "scangen").to_string();
        assert_eq!(code.matches("compile_error").count(), 1, "{code:.2000}");
        assert_refusal(&code[code.find("compile_error").unwrap()..], limit);
    }
}

#[test]
fn every_conversion_refuses() {
    for (pattern, limit) in explosive() {
        for method in [
            Method::Rewrite,
            Method::Stack,
            Method::BottomUp,
            Method::Automaton,
        ] {
            let mut converter = Converter::new()
                .limit(Limit::States, 2000)
                .limit(Limit::Grammar, 50_000);
            let linear = Grammar::from_regex(&pattern)
                .and_then(|language| converter.right_linear(&language, method));
            assert_refusal(
                &linear
                    .and_then(|grammar| converter.dfa(&grammar))
                    .unwrap_err()
                    .to_string(),
                limit,
            );
        }
    }
}

#[test]
fn definitions_that_double_are_refused() {
    let levels = |rule: fn(usize) -> String| (1..60).rev().map(rule).collect::<String>();
    let file = format!(
        "{}D0 a\n%%\n{{D59}} ;",
        levels(|n| format!("D{n} {{D{0}}}{{D{0}}}\n", n - 1))
    );
    assert_refusal(&Scanner::from_lex(file).unwrap_err().to_string(), "grammar");
    let grammar =
        Grammar::parse(&(levels(|n| format!("D{n} = D{0} 'b' D{0};\n", n - 1)) + "D0 = 'a';"))
            .unwrap();
    let mut converter = Converter::new().limit(Limit::Grammar, 50_000);
    assert_refusal(&converter.dfa(&grammar).unwrap_err().to_string(), "grammar");
    assert_refusal(
        &converter.regex(&grammar).unwrap_err().to_string(),
        "grammar",
    );
    assert_refusal(&converter.reg(&grammar).unwrap_err().to_string(), "grammar");
    assert_eq!(converter.cfg(&grammar).unwrap().rule_count(), 60);
}

#[test]
fn a_limit_can_be_lowered_and_raised() {
    let file = |option: &str| format!("{option}\n%%\n[ab]*a[ab]{{8}} return A;");
    let low = Builder::new().limit(Limit::States, 100);
    assert_refusal(&low.lex("a.l", file("")).unwrap_err().to_string(), "states");
    assert!(low.lex("a.l", file("%option limit-states=1000")).is_ok());
    assert_refusal(
        &Scanner::from_lex(file("%option limit-table_bytes=999"))
            .unwrap_err()
            .to_string(),
        "table_bytes",
    );
    assert_refusal(
        &Scanner::from_lex(file("%option limit-nfa_states=5"))
            .unwrap_err()
            .to_string(),
        "nfa_states",
    );
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let pattern = format!("{}a{}", "(b|c".repeat(149), ")+".repeat(149));
    let mut converter = Converter::new().limit(Limit::Nesting, usize::MAX);
    let language = converter.read_regex(&pattern).unwrap();
    for method in [Method::Rewrite, Method::Stack, Method::BottomUp] {
        assert!(
            converter
                .right_linear(&language, method)
                .unwrap()
                .rule_count()
                > 300
        );
    }
    assert!(converter.regex(&language).unwrap().len() > 600);
    let groups = format!("{}a{}", "(b|c".repeat(590), ")".repeat(590));
    let scanner = Builder::new()
        .limit(Limit::Nesting, usize::MAX)
        .lex("a.l", format!("%%\n{groups} return A;"));
    assert_eq!(scanner.unwrap().tokens("cccb").count(), 1);
}

#[test]
fn scanners_of_every_size_scan() {
    // These need the small unit of the fused table, the large one, and moves of 32 bits.
    for count in [100, 400, 10_000] {
        let mut random = fastrand::Rng::with_seed(1);
        let words: Vec<_> = (0..count)
            .map(|_| (0..12).map(|_| random.lowercase()).collect::<String>())
            .collect();
        let mut rules: Vec<_> = words.iter().map(|word| Rule::token(word, word)).collect();
        rules.extend([Rule::regex("Name", "[a-z]+"), Rule::skip(" ")]);
        let scanner = Scanner::from_rules(&rules).unwrap();
        let words: Vec<_> = words.iter().cycle().take(20_000).collect();
        let text: String = words
            .iter()
            .map(|word| format!("{word} {} ", &word[..11]))
            .collect();
        let expected = words
            .iter()
            .flat_map(|word| [Some(word.as_str()), Some("Name")]);
        assert!(scanner.tokens(&text).map(|token| token.name).eq(expected));
    }
}

#[test]
fn one_token_of_a_hundred_megabytes() {
    let text = format!("\"{}\"", "x".repeat(100_000_000));
    let scanner = Scanner::from_rules(&[Rule::regex("Str", r#""([^"\\]|\\.)*""#)]).unwrap();
    assert_eq!(
        scanner
            .tokens(&text)
            .map(|token| token.span.len())
            .collect::<Vec<_>>(),
        [text.len()]
    );
    assert_eq!(
        scanner
            .stream(text.as_bytes())
            .next()
            .unwrap()
            .unwrap()
            .span,
        0..text.len()
    );
}
