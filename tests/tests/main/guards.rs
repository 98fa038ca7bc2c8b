//! A rule whose guard is false gives way to the next best match.

use std::cmp::Reverse;

use fastrand::Rng;
use regex_automata::MatchKind;
use scangen::{Kind, Lexer, Scanner, Span, Stream};
use scangen_runtime::__internal::cursor_of;
use scangen_tests::random::{self, pick};
use scangen_tests::readers::Choppy;
use scangen_tests::reference::Pattern;

/// A guard that is true for some matches and false for others, by the seed.
fn holds(seed: u64, rule: usize, span: &Span) -> bool {
    Rng::with_seed(seed ^ (rule + 16 * span.start + 4096 * span.end) as u64).u64(..4) < seed % 5
}

/// A rule, as the reference sees it.
struct Alone {
    token: Pattern,
    context: Pattern,
    priority: usize,
    is_guarded: bool,
}

/// Declares a scanner from a list of rules, with the same list for the reference.
macro_rules! scanner {
    ($name:ident $options:tt: $($variant:ident $pattern:literal $(/ $context:literal)? $priority:literal $(if $rule:literal)?,)*) => {
        #[derive(Scanner, Debug, PartialEq)]
        #[scanner(extras = u64, skip(" ", priority = 9))]
        #[scanner $options]
        enum $name {$(
            #[regex($pattern, priority = $priority $(, followed_by = $context)?
                $(, when = |lex| holds(lex.extras, $rule, &lex.span()))?)]
            $variant,
        )*}

        impl $name {
            fn rules() -> Vec<Alone> {
                vec![$(Alone {
                    token: Pattern::new($pattern, MatchKind::All),
                    context: Pattern::new(concat!($($context)?), MatchKind::All),
                    priority: $priority,
                    is_guarded: !stringify!($($rule)?).is_empty(),
                }),*]
            }
        }
    };
}

macro_rules! both_scanners {
    ($($rules:tt)*) => {
        scanner!(Apart (): $($rules)*);
        scanner!(Merged (merge_unmatched): $($rules)*);
    };
}

both_scanners! {
    Word "[abé]+" 2 if 0,
    Keyword "ab|ba" 4 if 1,
    Rival "a[ab]" 4 if 2,
    Firm "aa+" 2,
    Line "c[^\n]*" 1 if 4,
    Call "[ab]+" / "c+" 3 if 5,
    Ending r"語+\b" 2 if 6,
    Letter "[b語]" 1,
}

/// Checks the variant and the span of each token in `found`, and that no rule takes an error.
fn reference(rules: &[Alone], text: &str, seed: u64, found: &[(Option<usize>, Span)]) {
    let best = |start: usize| {
        let ends: Vec<_> = (start + 1..=text.len())
            .filter(|&end| text.is_char_boundary(end))
            .collect();
        let mut matches = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let tokens: Vec<_> = ends
                .iter()
                .filter(|&&end| rule.token.spans(text, start, end))
                .collect();
            for &whole in &ends {
                let end = tokens
                    .iter()
                    .rfind(|&&&end| end <= whole && rule.context.spans(text, end, whole));
                let span = end
                    .map(|&&end| start..end)
                    .filter(|span| !rule.is_guarded || holds(seed, index, span));
                matches.extend(span.map(|span| {
                    (
                        (whole, rule.priority, rule.is_guarded, Reverse(index)),
                        span,
                    )
                }));
            }
        }
        matches
            .into_iter()
            .max_by_key(|(rank, _)| *rank)
            .map(|((.., Reverse(index)), span)| (Some(index), span))
    };
    let mut at = 0;
    for token in found {
        at += text[at..].len() - text[at..].trim_start_matches(' ').len();
        assert_eq!(token.1.start, at, "seed {seed} on {text:?}");
        assert_eq!(
            best(at),
            token.0.map(|_| token.clone()),
            "seed {seed} on {text:?}"
        );
        at = token.1.end;
    }
    assert_eq!(text[at..].trim_matches(' '), "");
}

fn scan<T>(text: &str, seed: u64) -> Vec<(Option<usize>, Span)>
where
    T: for<'s> scangen::Generated<'s, Source = str, Extras = u64, Error = ()>,
{
    let index = |token: Result<T, ()>| Kind::of(&token.ok()?).index();
    let found: Vec<_> = Lexer::<T>::with_extras(text, seed)
        .spanned()
        .map(|(token, span)| (index(token), span))
        .collect();
    let mut stream =
        Stream::<T, _>::with_extras(Choppy::new(text.as_bytes(), 1 + seed as usize % 7), seed)
            .lookahead(seed as usize % 4);
    let streamed = std::iter::from_fn(|| Some((index(stream.next()?.unwrap()), stream.span())));
    assert_eq!(
        streamed.collect::<Vec<_>>(),
        found,
        "seed {seed} on {text:?}"
    );
    found
}

#[test]
fn agrees_with_trying_each_rule_alone() {
    let rules = Apart::rules();
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let text = random::text(random, 16) + &pick(random, &["", "", "é", "ab"]).repeat(20);
        reference(&rules, &text, seed, &scan::<Apart>(&text, seed));
    }
}

#[test]
fn merging_joins_just_the_errors_that_touch() {
    assert_eq!(Merged::rules().len(), Apart::rules().len());
    for seed in 0..300 {
        let text = random::text(&mut Rng::with_seed(seed), 40 + 5 * seed as usize);
        let mut expected = scan::<Apart>(&text, seed);
        expected.dedup_by(|next, last| {
            let joins = next.0.or(last.0).is_none() && next.1.start == last.1.end;
            last.1.end = if joins { next.1.end } else { last.1.end };
            joins
        });
        assert_eq!(
            scan::<Merged>(&text, seed),
            expected,
            "seed {seed} on {text:?}"
        );
    }
}

#[test]
fn a_guard_that_refuses_every_prefix_costs_one_token_linear_time() {
    let steps = |length: usize| {
        let text = "é".repeat(length);
        let mut lex = Apart::lexer_with_extras(&text, 0);
        assert_eq!((lex.next(), lex.span()), (Some(Err(())), 0..text.len()));
        cursor_of(&mut lex).steps()
    };
    assert!(steps(10_000) < 11 * steps(1000));
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(modes(Inner), extras = bool, skip(" ", mode = any, when = is_on))]
enum Modal {
    #[regex("<(?<name>[a-z])", when = |lex| lex.capture("name") == Some("a"), push = Inner)]
    Open,
    #[regex("<[a-z]")]
    Less,
    #[token("x")]
    Outside,
    #[token("x", mode = Inner, pop)]
    Inside,
}

fn is_on(lex: &Lexer<Modal>) -> bool {
    lex.extras
}

#[test]
fn a_rule_that_gives_way_changes_no_mode() {
    use Modal::*;
    let text = "<b x<a x".repeat(200);
    let tokens: Vec<_> = Modal::lexer_with_extras(&text, true).flatten().collect();
    assert!(
        tokens.len() == 800
            && tokens
                .chunks(4)
                .all(|four| four == [Less, Outside, Open, Inside])
    );
    assert_eq!(Modal::lexer(&text).filter(Result::is_err).count(), 400);
}
