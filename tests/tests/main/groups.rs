//! Named groups are those that the regex crate gives for exactly the token's text.

use fastrand::Rng;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};
use scangen::dynamic::{Builder, Limit, Rule};
use scangen::{Lexer, Scanner, Skip, Span, Stream};
use scangen_tests::random::{self, Extra, pick};
use scangen_tests::readers::Choppy;

/// A pattern with nested, repeated, optional, lazy and ambiguous groups, named `g0`, `g1`, ….
fn pattern(random: &mut Rng, depth: u32, groups: &mut usize) -> String {
    let choice = if depth == 0 { 0 } else { random.u8(..12) };
    let mut part = |random: &mut Rng| pattern(random, depth - 1, groups);
    let inside = match choice {
        0..2 => {
            let extra = pick(
                random,
                &[Extra::None, Extra::None, Extra::Lazy, Extra::Assertions],
            );
            let depth = random.u32(..2);
            random::regex(random, depth, extra)
        }
        2..7 => part(random) + &part(random),
        7..9 => format!("(?:{}|{})", part(random), part(random)),
        _ => {
            let operator = pick(random, &["*", "+", "?", "{2}", "{0,2}", "{2,}"]);
            format!(
                "(?:{}){operator}{}",
                part(random),
                pick(random, &["", "", "?"])
            )
        }
    };
    if random.bool() {
        return inside;
    }
    *groups += 1;
    format!("(?<g{}>{inside})", *groups - 1)
}

/// A pattern of fields with signs between them, which searches can most often take apart.
fn record(random: &mut Rng) -> String {
    let mut field = |index: usize| {
        let inside = pick(
            random,
            &[
                "[^a]*",
                "[^ab]+",
                "[^b]*?",
                "c*",
                "[^c]{2}",
                "é*[^a]?",
                "(?:b|cc)*",
            ],
        );
        let sign = pick(random, &["a", "a", "[ab]", "b+", "c", "", "\\x00"]);
        format!("(?<g{index}>{inside}){sign}")
    };
    format!("{}{}.{}", field(0), field(1), field(2))
}

/// The regex crate's groups, when `pattern` has to match just `span` of `text`.
fn expected(
    oracles: &mut Vec<Option<PikeVM>>,
    pattern: &str,
    text: &str,
    span: &Span,
) -> Vec<(String, Option<Span>)> {
    // Assertions have to see the text around the span, so the end is pinned by what is left.
    let left = text[span.end..].chars().count();
    oracles.resize(oracles.len().max(left + 1), None);
    let oracle = oracles[left]
        .get_or_insert_with(|| PikeVM::new(&format!(r"(?:{pattern})(?s:.{{{left}}})\z")).unwrap());
    let mut captures = oracle.create_captures();
    let input = Input::new(text).range(span.start..).anchored(Anchored::Yes);
    oracle.captures(&mut oracle.create_cache(), input, &mut captures);
    assert!(captures.is_match(), "{pattern} at {span:?} of {text:?}");
    let names = captures
        .group_info()
        .all_names()
        .filter_map(|(_, _, name)| name);
    names
        .map(|name| {
            (
                name.to_owned(),
                captures.get_group_by_name(name).map(|span| span.range()),
            )
        })
        .collect()
}

#[test]
fn random_patterns_agree_with_the_regex_crate() {
    let (mut compared, mut present) = (0, 0);
    for seed in 0..1600 {
        let (random, groups) = (&mut Rng::with_seed(seed), &mut 0);
        let parts = [pattern(random, 3, groups), pattern(random, 1, groups)];
        let pattern = match seed % 4 {
            0 => record(random),
            _ => parts.join(pick(random, &["[ab]", ".", "[^c]"])),
        };
        let is_bytes = random.u8(..4) == 0 && !pattern.contains("\\b") && !pattern.contains("\\B");
        let builder = if is_bytes {
            Builder::new().bytes()
        } else {
            Builder::new()
        };
        let scanner = builder.rules(&[Rule::regex("T", &pattern)]).unwrap();
        let (text, mut oracles) = (random::text(random, 24).replacen('c', "\0", 1), Vec::new());
        let (mut tokens, mut stream) = (
            scanner.tokens(&text),
            scanner.stream(Choppy::new(text.as_bytes(), 1 + seed as usize % 7)),
        );
        while let Some(token) = tokens.next() {
            assert_eq!(stream.next().unwrap().unwrap(), token);
            if token.name.is_none() {
                assert_eq!(tokens.capture("g0"), None);
                continue;
            }
            for (name, span) in expected(&mut oracles, &pattern, &text, &token.span) {
                assert_eq!(
                    tokens.capture_span(&name),
                    span,
                    "{name} of {pattern} at {token:?} of {text:?}"
                );
                assert_eq!(stream.capture(&name), tokens.capture(&name));
                (compared, present) = (compared + 1, present + usize::from(span.is_some()));
            }
        }
    }
    assert!(
        present > 2500 && compared - present > 1000,
        "{present} of {compared} took part"
    );
}

type Unit<'s> = Option<&'s str>;

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip " ", extras = usize)]
enum Token<'s> {
    #[regex(r"(?<size>[0-9]+)(?<unit>px|em)?")]
    #[regex(r"(?<unit>\$)(?<size>[0-9]+)")]
    Length { size: u8, unit: Unit<'s> },
    #[regex(r"@(?<type>[a-zé]+)(?<unused>!)?(:(?<rank>[0-9]+))?", |lex| { lex.extras += 1 })]
    Label { r#type: Span, rank: Option<i8> },
    #[regex(r"0x(?<digits>[0-9a-f]+)", |lex| u32::from_str_radix(lex.capture("digits")?, 16).ok())]
    Hex(u32),
    #[regex(r"<(?<name>[a-z]+)(?<rest>[0-9]*)>", |lex| { lex.less(1); lex.capture("name") })]
    Open(&'s str),
    #[regex(r"#(?<tag>[a-z]+)(?<edge>\B)?")]
    Tag,
    #[token("-", |lex| { lex.more(); Skip })]
    #[regex("[a-z>]")]
    Other,
}

#[test]
fn fields_are_filled_by_their_groups() {
    use Token::*;
    let length = |size, unit| Ok(Length { size, unit });
    let label = |r#type, rank| Ok(Label { r#type, rank });
    let mut lex = Token::lexer("12px 7 $3 256em @é!:5 @b @c:999 0xff --4em");
    let expected = [
        length(12, Some("px")),
        length(7, None),
        length(3, Some("$")),
        Err(()),
        label(17..19, Some(5)),
        label(24..25, None),
        Err(()),
        Ok(Hex(255)),
        length(4, Some("em")),
    ];
    assert_eq!(lex.by_ref().collect::<Vec<_>>(), expected);
    assert_eq!(lex.extras, 2);
}

#[test]
fn the_groups_are_those_of_the_current_match() {
    let mut lex = Token::lexer("#ab c <d>");
    assert_eq!(lex.capture("tag"), None);
    lex.next();
    assert_eq!(
        (
            lex.capture("tag"),
            lex.capture_span("tag"),
            lex.capture("name")
        ),
        (Some("ab"), Some(1..3), None)
    );
    assert_eq!(lex.clone().capture("tag"), Some("ab"));
    assert_eq!(lex.clone().morph::<Token>().capture("tag"), None);
    assert_eq!(
        (lex.next(), lex.capture("tag")),
        (Some(Ok(Token::Other)), None)
    );
    assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Open("d"))), "<"));
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(utf8 = false, skip "[0-9 ]")]
enum Packet {
    #[regex(b"(?<key>[a-z\x80-\xFF]+)=(?<value>[a-z]+)(?<cut>\\B)?")]
    Pair {
        key: String,
        value: String,
        cut: Option<Span>,
    },
}

#[test]
fn a_stream_of_bytes_has_the_same_groups_with_any_lookahead() {
    let text = b"a=b1 \xFF=c de=f";
    let pair = |key: &str, value: &str, cut| {
        Ok(Packet::Pair {
            key: key.into(),
            value: value.into(),
            cut,
        })
    };
    let expected = [pair("a", "b", Some(3..3)), Err(()), pair("de", "f", None)];
    assert_eq!(Lexer::<Packet>::new(text).collect::<Vec<_>>(), expected);
    for seed in 0..20 {
        let mut stream = Stream::<Packet, _>::new(Choppy::new(text, 1 + seed as usize % 7))
            .lookahead(seed as usize % 3);
        for token in &expected {
            assert_eq!(&stream.next().unwrap().unwrap(), token);
        }
        assert_eq!(stream.capture("key"), Some(&b"de"[..]));
    }
}

#[test]
fn a_lex_file_may_give_two_groups_one_name() {
    let scanner = Builder::new()
        .lex(
            "a.l",
            "N (?<n>[0-9]+)\n%%\n{N}\",\"{N}|(?<sign>-){N}/x return A;\nx ;",
        )
        .unwrap();
    let mut tokens = scanner.tokens("1,23x-4x");
    let mut next = || {
        tokens
            .next()
            .map(|_| ["n", "sign"].map(|name| tokens.capture(name)))
    };
    assert_eq!(next(), Some([Some(&b"23"[..]), None]));
    assert_eq!(next(), Some([Some(&b"4"[..]), Some(b"-")]));
}

#[test]
fn groups_that_would_explode_meet_a_limit() {
    // The scanner itself is tiny, but where the group starts depends on the next six letters.
    let pattern = "[ab]*(?<x>a[ab]{6})[ab]*|[ab]+";
    let builder = Builder::new().limit(Limit::GroupStates, 10);
    let error = builder
        .lex("a.l", format!("%%\n{pattern} return A;"))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("the rule `[ab]*(?<x>") && error.contains("`group_states`"),
        "{error}"
    );
    // A list of rules may have named its groups only for the reader.
    let scanner = builder.rules(&[Rule::regex("A", pattern)]).unwrap();
    assert!(scanner.warnings()[0].contains("`capture` finds none"));
    assert_eq!(scanner.tokens("abbbbbbb").count(), 1);
}
