//! A rule with a lazy repetition and a context gives what the regex crate captures.

use fastrand::Rng;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};
use scangen::dynamic::{Rule, Scanner};
use scangen_tests::random::{self, Extra, pick};

/// Compares the token at each place of `text` that a scan comes to. Returns how many there were.
fn compare(token: &str, context: &str, text: &str) -> usize {
    let scanner = Scanner::from_rules(&[Rule::regex("T", token).followed_by(context)]).unwrap();
    let oracle = PikeVM::new(&format!("({token})(?:{context})")).unwrap();
    let (mut cache, mut captures) = (oracle.create_cache(), oracle.create_captures());
    let compared = scanner.tokens(text).filter(|found| {
        let input = Input::new(text)
            .range(found.span.start..)
            .anchored(Anchored::Yes);
        oracle.captures(&mut cache, input, &mut captures);
        let expected = captures.get_group(1).map(|span| span.range());
        assert_eq!(
            found.name.map(|_| found.span.clone()),
            expected,
            "{token} / {context} on {text:?}"
        );
        expected.is_some()
    });
    compared.count()
}

#[test]
fn random_rules() {
    let mut compared = 0;
    for seed in 0..900 {
        let random = &mut Rng::with_seed(seed);
        let part = |random: &mut Rng| {
            let extra = pick(random, &[Extra::None, Extra::Lazy, Extra::Assertions]);
            random::regex(random, 2, extra)
        };
        let lazy = pick(
            random,
            &["[ab]*?", ".*?", "a??", "[^b]+?", "(?:a|ab){1,3}?"],
        );
        let (mut token, mut context) = (
            pick(random, &[".", "[ab]"]).to_owned() + &part(random),
            part(random),
        );
        match random.u8(..4) {
            0 => token += lazy,
            1 => token.insert_str(0, lazy),
            2 => context += lazy,
            _ => context.insert_str(0, lazy),
        }
        compared += compare(&token, &context, &random::text(random, 100));
    }
    assert!(compared > 5000, "only {compared} tokens were matches");
}

#[test]
fn the_token_stops_where_the_context_first_fits() {
    let long = "key".repeat(40) + &" ".repeat(100) + "= 1";
    assert!(compare(".+?", " *=", &long) > 1);
    // The first alternative is preferred, though the second is longer and its context is lazy.
    assert_eq!(compare("a|ab", "b*?c", "abbc"), 1);
}
