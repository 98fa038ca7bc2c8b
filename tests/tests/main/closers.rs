//! The search for the two bytes that close a comment.

use fastrand::Rng;
use scangen::dynamic::Builder;
use scangen_compiler::diagnostic::Site;
use scangen_compiler::fuse::{Shortcuts, fuse};
use scangen_compiler::rule_list::{self, Rule};
use scangen_compiler::spec::{Convention, Spec};
use scangen_runtime::__internal::{ActionId, Engine, WayOut};
use scangen_tests::checks::{Bumps, tokens};
use scangen_tests::random::pick;

/// The closers of a scanner with this comment, whose first byte may also stand alone.
fn closers(comment: &str) -> Vec<[u8; 2]> {
    let (mut spec, faults) = (Spec::new(Convention::Derive, Site::default()), &mut vec![]);
    let rules = [Rule::regex("Comment", comment), Rule::regex("Sign", "[/<]")];
    rule_list::add(&mut spec, &rules, faults);
    let compiled = scangen_compiler::compile(&spec, faults).unwrap();
    let fused = fuse(&spec, &compiled, &[ActionId(0), ActionId(1)], 1000).unwrap();
    let ways_out = Shortcuts::new(&fused, &compiled.classes).ways_out();
    let closer = |way_out| match way_out {
        Some(WayOut::Closer(closer)) => Some(closer),
        _ => None,
    };
    ways_out.into_iter().filter_map(closer).collect()
}

#[test]
fn a_comment_has_a_closer_however_it_is_written() {
    assert_eq!(closers(r"/\*[^*]*\*+([^/*][^*]*\*+)*/"), [*b"*/"]);
    assert_eq!(closers(r"/\*(?s:.)*?\*/"), [*b"*/"]);
    assert_eq!(closers("<!--(?s:.)*?-->"), [*b"--"]);
}

#[test]
fn there_is_none_where_one_byte_can_matter() {
    for pattern in [r"/\*.*?\*/", "'([^']|'')*'", r"/\*(?s:.)*?\*[/!]"] {
        assert!(closers(pattern).is_empty(), "{pattern}");
    }
}

#[test]
fn random_comments_end_where_the_plain_loop_ends_them() {
    let mut with_closers = 0;
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let body = pick(
            random,
            &["(?s:.)*?", "(?s:.)*?", "(?s:.)*", "([^a]|a[^b])*"],
        );
        let end: String = (0..random.usize(2..4))
            .map(|_| pick(random, &["a", "a", "b", "b", "[ab]", "b?", "é"]))
            .collect();
        let comment = format!("<!{body}{end}");
        with_closers += usize::from(!closers(&comment).is_empty());
        let rules = [
            Rule::regex("Comment", &comment),
            Rule::regex("Sign", "[/<]"),
        ];
        let scanner = Builder::new().rules(&rules).unwrap();
        let text: String = (0..random.usize(..600))
            .map(|_| pick(random, &["<!", "a", "a", "b", "é", "some other text"]))
            .collect();
        let scan = |engine| tokens(&scanner, &text, Some(engine), u64::MAX, Bumps::Never);
        let expected = scan(Engine::Plain);
        for engine in Engine::available().skip(1) {
            assert!(scan(engine) == expected, "{comment}, {engine:?}");
        }
    }
    assert!(with_closers > 20, "only {with_closers} had a closer");
}
