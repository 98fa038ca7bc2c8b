//! The steps that conversions tell.

use fastrand::Rng;
use scangen::convert::{Converter, Grammar, Method, Step};
use scangen_tests::random::{self, Extra};

/// A step's name, without the description of its row.
fn row(step: &Step) -> &str {
    step.name.split(':').next().unwrap()
}

fn rows(converter: &Converter) -> Vec<&str> {
    let mut rows: Vec<&str> = converter.steps().iter().map(row).collect();
    rows.dedup();
    rows
}

fn random_language(seed: u64) -> Grammar {
    Grammar::from_regex(&random::regex(&mut Rng::with_seed(seed), 3, Extra::None)).unwrap()
}

#[test]
fn the_example_of_grune_and_jacobs() {
    let mut converter = Converter::new().with_steps();
    let language = Grammar::parse("S -> (ab)*(p|q)+").unwrap();
    converter.right_linear(&language, Method::Rewrite).unwrap();
    let told: Vec<String> = converter
        .steps()
        .iter()
        .map(|step| format!("{}: {}", row(step), step.after.join(", ")))
        .collect();
    let expected = [
        "star: S -> A, A -> (ab)A | (p|q)+",
        "parentheses: A -> abA",
        "terminal: A -> aB, B -> bA",
        "plus: A -> (p|q)C, C -> (p|q)C | ε",
        "choice: A -> pC | qC",
        "choice: C -> pC | qC",
    ];
    assert_eq!(told, expected);
}

#[test]
fn a_step_that_shares_says_so() {
    let mut converter = Converter::new().with_steps();
    converter
        .right_linear(
            &Grammar::from_regex("(a|b)(cd*e)+f").unwrap(),
            Method::Rewrite,
        )
        .unwrap();
    let rows = rows(&converter);
    assert!(
        rows.contains(&"share α, to stay linear")
            && rows.contains(&"plus, sharing R to stay linear"),
        "{rows:?}"
    );
}

#[test]
fn each_conversion_has_steps_of_its_own() {
    let mut converter = Converter::new().with_steps();
    let dfa = converter
        .dfa(&Grammar::parse("S -> aS | bS | aA\nA -> b").unwrap())
        .unwrap();
    assert_eq!(
        rows(&converter),
        [
            "grammar to automaton",
            "number the states",
            "subset construction",
            "minimization"
        ]
    );
    assert_eq!(
        converter.steps().last().unwrap().after,
        ["0 = {0}", "1 = {1}", "2 = {2}"]
    );
    let cases = [
        (
            Grammar::parse(&dfa.to_json()).unwrap(),
            Method::Rewrite,
            "automaton to grammar",
        ),
        (
            Grammar::parse("S -> Sa | b").unwrap(),
            Method::Rewrite,
            "turn around",
        ),
        (
            Grammar::from_regex("(ab)*").unwrap(),
            Method::Stack,
            "read (",
        ),
        (
            Grammar::from_regex("(ab)*").unwrap(),
            Method::BottomUp,
            "character",
        ),
        (
            Grammar::from_regex("(ab)*").unwrap(),
            Method::Automaton,
            "automaton to grammar",
        ),
    ];
    for (language, method, expected) in cases {
        converter.right_linear(&language, method).unwrap();
        assert!(
            rows(&converter).contains(&expected),
            "{expected}: {:?}",
            rows(&converter)
        );
    }
}

#[test]
fn no_step_leaves_its_rules_as_they_were() {
    let mut converter = Converter::new().with_steps();
    let check = |converter: &Converter| {
        for step in converter.steps() {
            let [mut before, mut after] = [step.before.clone(), step.after.clone()];
            before.sort();
            after.sort();
            assert_ne!(before, after, "{step}");
        }
    };
    for language in (0..100).map(random_language) {
        for method in [
            Method::Rewrite,
            Method::Stack,
            Method::BottomUp,
            Method::Automaton,
        ] {
            converter.left_linear(&language, method).unwrap();
            check(&converter);
        }
        let cfg = converter.cfg(&language).unwrap();
        check(&converter);
        converter.regex(&cfg).unwrap();
        check(&converter);
    }
}

/// Each step of a fold is done again on its own rules, by the public rewrite that it names.
#[test]
fn a_fold_is_made_of_the_public_rewrites() {
    let (mut converter, mut replayed) = (
        Converter::new().with_steps(),
        std::collections::BTreeSet::new(),
    );
    for (seed, language) in (0..60).map(|seed| (seed, random_language(seed))) {
        let linear = match seed % 2 {
            0 => converter.right_linear(&language, Method::Automaton),
            _ => converter.left_linear(&language, Method::Automaton),
        };
        let linear = Grammar::parse(&linear.unwrap().to_string()).unwrap();
        converter.reg(&linear).unwrap();
        for step in converter.steps() {
            let rewrite = match step.name.as_str() {
                "combine" => Grammar::combine,
                "substitute" => Grammar::substitute,
                "left recursion" => Grammar::left_recursion,
                "right recursion" => Grammar::right_recursion,
                "mixed recursion" => Grammar::mixed_recursion,
                "parentheses" => Grammar::drop_parentheses,
                "simplify" => Grammar::simplify,
                other => panic!("{other} is no rewrite"),
            };
            let name_of = |rule: &String| rule.split(' ').next().unwrap().to_owned();
            // The names that the step only uses need some rule.
            let others = linear
                .names()
                .into_iter()
                .filter(|name| !step.before.iter().any(|rule| name_of(rule) == *name));
            let others: String = others.map(|name| format!("{name} = 'z';")).collect();
            let before = Grammar::parse(&(step.before.concat() + &others)).unwrap();
            let after = rewrite(&before, &name_of(step.before.last().unwrap()));
            let after = after.unwrap_or_else(|| panic!("{step}")).to_string();
            assert_eq!(after.lines().next().unwrap(), step.after[0], "{step}");
            replayed.insert(step.name.clone());
        }
    }
    assert!(replayed.len() >= 6, "{replayed:?}");
}

/// The sizes that the manual gives: O(n) for `rewrite`, and O(nd) for `stack` and `bottom-up`.
#[test]
fn sizes_grow_as_the_manual_says() {
    type Family = fn(usize) -> String;
    let flat: [Family; 3] = [
        |n| "(ab|ba)".repeat(n),
        |n| "(a?b*)?".repeat(n),
        |n| format!("(a|bc){{{n}}}"),
    ];
    let deep: [Family; 4] = [
        |n| format!("{}a{}", "(".repeat(n), "b)+".repeat(n)),
        |n| format!("{}a{}", "(b".repeat(n), ")+".repeat(n)),
        |n| format!("{}a{}", "(c|".repeat(n), ")*b?".repeat(n)),
        |n| format!("{}a{}", "(c|d".repeat(n), ")+".repeat(n)),
    ];
    for method in [Method::Rewrite, Method::Stack, Method::BottomUp] {
        // Twice the depth is also twice the size.
        let deep_growth = if method == Method::Rewrite { 2.2 } else { 4.4 };
        for (family, most) in flat
            .iter()
            .map(|family| (family, 2.2))
            .chain(deep.iter().map(|family| (family, deep_growth)))
        {
            let [small, large] = [10, 20].map(|n| {
                let language = Grammar::from_regex(&family(n)).unwrap();
                Converter::new()
                    .right_linear(&language, method)
                    .unwrap()
                    .rule_count() as f64
            });
            assert!(
                large / small < most,
                "{method:?} on {}: {small}, {large}",
                family(2)
            );
        }
    }
}
