//! Random rule sets on random inputs.

use std::collections::BTreeMap;

use fastrand::Rng;
use scangen::__internal::cursor_of;
use scangen::dynamic::Builder;
use scangen_compiler::diagnostic::Site;
use scangen_compiler::rule_list::{self, Rule};
use scangen_compiler::spec::{Convention, Spec, Ties};
use scangen_runtime::__internal::{CellSize, Engine, cell_size};
use scangen_runtime::__private::Tables;
use scangen_tests::checks::{Bumps, Meddling, fast_equals_plain, tables_of, tokens};
use scangen_tests::random::{self, Extra};
use scangen_tests::reference::{Modes, Reference};

#[test]
fn tokens_are_those_of_each_rule_run_alone() {
    let mut matches = 0;
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let rules = random::rules(&mut random);
        let has_unicode_boundary = format!("{rules:?}")
            .replace("(?-u:\\\\b)", "")
            .to_lowercase()
            .contains("\\\\b");
        let has_class_after = rules.iter().any(|rule| rule.not_followed_by.is_some());
        let as_bytes = seed % 4 == 0 && !has_unicode_boundary && !has_class_after;
        let scanner = random::scanner(
            &rules,
            if as_bytes {
                Builder::new().bytes()
            } else {
                Builder::new()
            },
        );
        let references: Vec<_> = rules.iter().map(Reference::new).collect();
        let text = random::text(&mut random, 70);
        let (mut scan, mut modes) = (scanner.tokens(&text), Modes::default());
        let (mut start, mut at) = (0, 0);
        while at < text.len() {
            let case = format!("seed {seed} at {at} of {text:?}: {rules:#?}");
            let (found, floor) = (modes.next(&references, &text, at), at);
            if let Some((rule, end)) = found.filter(|(rule, _)| rule.name.is_none()) {
                assert!(end > at, "{rule:?}");
                (start, at) = (end, end);
                continue;
            }
            let token = scan.next().expect(&case);
            // How long an error is, the comparison with logos checks.
            let (name, end) = found.map_or((None, token.span.end), |(rule, end)| {
                (rule.name.as_deref(), end)
            });
            assert_eq!((token.name, token.span), (name, start..end), "{case}");
            assert!(
                end > at && (as_bytes || text.is_char_boundary(end)),
                "{case}"
            );
            matches += usize::from(name.is_some());
            let meddling = if text.is_char_boundary(end) {
                Meddling::after(&text, floor, end, text.len(), 6)
            } else {
                Meddling::EndAt((end..).find(|&at| text.is_char_boundary(at)).unwrap())
            };
            meddling.apply(cursor_of(&mut scan));
            (start, at) = match meddling {
                Meddling::EndAt(end) => (end, end),
                Meddling::More => (start, end),
                Meddling::Begin(mode) => {
                    modes.current = mode;
                    (end, end)
                }
                Meddling::None => (end, end),
            };
        }
        assert_eq!(scan.next(), None, "seed {seed}");
    }
    assert!(matches > 3000, "only {matches} tokens were matches");
}

#[test]
fn every_fast_path_equals_the_plain_loop() {
    for seed in 0..150 {
        let length = if seed % 5 == 0 { 40_000 } else { 2500 };
        fast_equals_plain(seed, &random::text(&mut Rng::with_seed(seed), length));
    }
}

#[test]
fn a_scanner_with_thousands_of_tokens_equals_the_plain_loop() {
    let word = |number: usize| format!("k{}", number * 7919 % 10_007);
    // More than 255 labels take a second byte, and more than 1,024 a slower step.
    for count in [300, 1500] {
        let rules = (0..count).map(|number| format!("{} return K{number};\n", word(number)));
        let file = format!(
            "%%\n{}[a-z0-9]+ return NAME;\n\" \" ;\n",
            rules.collect::<String>()
        );
        let scanner = scangen::dynamic::Scanner::from_lex(file).unwrap();
        let text = (0..4000)
            .map(|number| word(number * 13 % 1700))
            .collect::<Vec<_>>()
            .join(" ");
        for text in [&text[..100], &text] {
            let [expected, found] = [Some(Engine::Plain), None]
                .map(|engine| tokens(&scanner, text, engine, u64::MAX, Bumps::Allowed));
            assert!(
                found == expected && found.len() > text.len() / 7,
                "{count} tokens"
            );
        }
    }
}

/// The scanner of the lex `file` gives the plain loop's tokens of `text`. Returns the size of its cells.
fn checked_cell_size(file: &str, text: &str) -> CellSize {
    let scanner = scangen::dynamic::Scanner::from_lex(file).unwrap();
    let scan = |engine: Engine| tokens(&scanner, text, Some(engine), u64::MAX, Bumps::Allowed);
    let expected = scan(Engine::Plain);
    assert!(
        Engine::available().all(|engine| scan(engine) == expected),
        "{file}"
    );
    cell_size(&Tables::read(&tables_of(file.to_owned()))).unwrap()
}

#[test]
fn cells_are_slim_up_to_the_last_row_class_and_label_that_fit() {
    const STRING: &str = "\\\"[^\"]*\\\" return STRING;\n";
    let rows = (244..256).map(|length| {
        let file = format!("%%\n{STRING}a{{{length}}} return A;\n");
        (file, format!("{}\"a string\"", "a".repeat(length)))
    });
    let classes = (116..128).map(|count| {
        let letters: Vec<_> = ('α'..).take(count).map(String::from).collect();
        let rules = letters
            .iter()
            .enumerate()
            .map(|(n, letter)| format!("{letter} return L{n};\n"));
        let file = format!("%option unicode\n%%\n{STRING}{}", rules.collect::<String>());
        (file, letters.join("\"a string\""))
    });
    // Rules that never match take no states. The last one's label comes to 255, and then they are numbered anew.
    let labels = (244..256).map(|count| {
        let rules = (0..count).map(|n| format!("a return A{n};\n"));
        let file = format!(
            "%%\n{STRING}{}b{{70}} return B;\n",
            rules.collect::<String>()
        );
        (file, format!("a{}\"a string\"", "b".repeat(70)))
    });
    let sizes = |cases: Vec<(String, String)>| {
        let mut sizes: Vec<_> = (cases.iter())
            .map(|(file, text)| checked_cell_size(file, &text.repeat(12)))
            .collect();
        sizes.dedup();
        sizes
    };
    assert_eq!(sizes(rows.collect()), [CellSize::Slim, CellSize::Wide]);
    assert_eq!(sizes(classes.collect()), [CellSize::Slim, CellSize::Wide]);
    assert_eq!(sizes(labels.collect()), [CellSize::Slim]);
}

#[test]
fn the_minimal_dfa_has_no_two_equivalent_states() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let extra = random::pick(&mut random, &[Extra::None, Extra::Assertions, Extra::Lazy]);
        let rules: Vec<_> = (0..3)
            .map(|_| Rule::regex("R", &random::regex(&mut random, 4, extra)))
            .collect();
        let (mut spec, mut diagnostics) = (Spec::new(Convention::Lex, Site::default()), Vec::new());
        assert_eq!(spec.ties, Ties::FirstWins);
        rule_list::add(&mut spec, &rules, &mut diagnostics);
        let dfa = scangen_compiler::compile(&spec, &mut diagnostics)
            .unwrap()
            .minimal;
        // Moore's method: refine by what states accept and where they lead, until nothing changes.
        let states: Vec<_> = (0..dfa.state_count() as u32)
            .map(scangen_compiler::dfa::StateId)
            .collect();
        let (mut classes, mut count) = (vec![0; states.len()], 0);
        loop {
            let mut numbers = BTreeMap::new();
            classes = states
                .iter()
                .map(|&state| {
                    let targets: Vec<_> = dfa
                        .row(state)
                        .iter()
                        .map(|target| classes[target.0 as usize])
                        .collect();
                    let next = numbers.len();
                    *numbers
                        .entry((dfa.accepted(state), targets))
                        .or_insert(next)
                })
                .collect::<Vec<_>>();
            if std::mem::replace(&mut count, numbers.len()) == count {
                break;
            }
        }
        assert_eq!(count, states.len(), "seed {seed}");
    }
}
