//! Grammars as books and slides write them.

use scangen::convert::{Converter, Grammar};

/// Reads `text`, checks that it is the language of `regex`, and returns its warnings.
#[track_caller]
fn read_as(text: &str, regex: &str) -> String {
    let grammar = Grammar::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let difference = Converter::new().difference(&grammar, &Grammar::from_regex(regex).unwrap());
    assert_eq!(difference.unwrap(), None, "{text}");
    // What is printed has to mean the same, with no room for doubt.
    let printed =
        Grammar::parse(&grammar.to_string()).unwrap_or_else(|error| panic!("{grammar}\n{error}"));
    assert_eq!(
        Converter::new().difference(&grammar, &printed).unwrap(),
        None,
        "{grammar}"
    );
    assert!(
        !printed.warnings().concat().contains("is read as"),
        "{grammar}"
    );
    grammar.warnings().concat()
}

#[track_caller]
fn is_plainly(text: &str, regex: &str) {
    assert_eq!(read_as(text, regex), "", "{text}");
}

#[test]
fn the_empty_text() {
    for nothing in [
        "ε",
        "ϵ",
        "𝜀",
        "λ",
        "Λ",
        "epsilon",
        "Epsilon",
        "eps",
        "null",
        r"\epsilon",
        "",
    ] {
        is_plainly(&format!("S -> aS | {nothing}"), "a*");
        is_plainly(&format!("S -> {nothing} | aS\n"), "a*");
    }
    is_plainly("S -> steps", "steps");
    is_plainly("S = 'null' | 'λ';", "null|λ");
}

#[test]
fn arrows_and_typeset_signs() {
    for arrow in ["->", "-->", "=>", "→", "⟶", "⇒", "–>", "::=", ":=", r"\to"] {
        is_plainly(&format!("S {arrow} a S | b"), "a*b");
    }
    is_plainly("S → a∗b ∣ c⁺", "a*b|c+");
    is_plainly("S\u{A0}→\u{A0}a\u{200B}S′\r\nS' → b\r\n", "ab");
}

#[test]
fn names() {
    is_plainly("S₀ -> aS₁\nS₁ -> b | cS_0", "(ac)*ab");
    is_plainly("Ss -> aSs | b", "a*b");
    is_plainly("S -> aSs\nSs -> b", "ab");
    is_plainly("S -> A0 | 1\nA -> 1", "10|1");
    is_plainly("number -> digit number | digit\ndigit -> 0 | 1", "[01]+");
    is_plainly("q0 -> a q1\nq1 -> b q0 | ε", "a(ba)*");
}

#[test]
fn comments() {
    for comment in [
        "// any number of a",
        "# any number of a",
        "/* loop */",
        "(* loop *)",
    ] {
        is_plainly(&format!("S -> aS | B  {comment}\nB -> b"), "a*b");
    }
    is_plainly("S -> //T\nT -> a", "//a");
    is_plainly("S -> A#A\nA -> a", "a#a");
}

#[test]
fn bnf() {
    is_plainly(
        "<int> ::= <digit> | <digit> <int>\n<digit> ::= \"0\" | '1'",
        "[01]+",
    );
    is_plainly(
        "<signed number> ::= - <digit>\n    | <digit>\n<digit> ::= 0 | 1",
        "-?[01]",
    );
    is_plainly("⟨s⟩ ::= “a” ⟨s⟩ | \"\"", "a*");
    is_plainly("<n> ::= [ \"-\" ] <d> { <d> }\n<d> ::= \"0\"", "-?0+");
}

#[test]
fn what_could_be_read_in_two_ways_is_named_in_both() {
    for (text, regex, read, other) in [
        (
            "S -> aA;\nA -> b;",
            "ab;;",
            "a terminal",
            "the end of the rule",
        ),
        (
            "S -> aA.\nA -> b.",
            r"ab\.\.",
            "a terminal",
            "the end of the rule",
        ),
        ("S -> aS | nil", "a*nil", "text", "the empty text"),
        ("S -> aλ", "aλ", "text", "the empty text"),
        ("S -> 0 | ... | 9", r"0|\.\.\.|9", "dots", "left out"),
        ("S -> a^*", r"a\^*", "a repeated terminal", "a superscript"),
        ("S -> 'a'", "'a'", "quotes and all", "text in quotes"),
        ("S -> a + b", "a+b", "a repetition", "a terminal"),
        ("S -> 𝑎", "𝑎", "a letter of its own", "the plain letter"),
    ] {
        let warnings = read_as(text, regex);
        assert!(
            warnings.contains(read) && warnings.contains(other),
            "{text}\n{warnings}"
        );
    }
    is_plainly("S -> aA\\;\nA -> b\\;", "ab;;");
}
