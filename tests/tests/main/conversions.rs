//! Every conversion keeps the language, as regex-automata and brute-force derivation judge it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use regex_automata::MatchKind;
use scangen::convert::{Converter, Grammar, Method, Picture, Side};
use scangen_tests::random::{self, Extra, pick};
use scangen_tests::reference::Pattern;
use serde_json::Value;

const METHODS: [Method; 4] = [
    Method::Rewrite,
    Method::Stack,
    Method::BottomUp,
    Method::Automaton,
];
const EVEN: &str = "S -> aA | bB | ε\nA -> aS | bC\nB -> bS | aC\nC -> aB | bA\n";
const SELF_DESCRIBING: &str = "Grammar = Rule*;
    Rule    = Name '=' Choice ';';
    Choice  = Item* ('|' Item*)*;
    Item    = Atom ('*' | '+' | '?')?;
    Atom    = Name | Quoted | '(' Choice ')';
    Name    = Letter (Letter | Digit)*;
    Quoted  = ''' Any ''';";

type Texts = BTreeSet<String>;

/// The texts of at most `length` of these characters.
#[derive(Clone, Copy)]
struct Universe {
    characters: &'static str,
    length: usize,
}

const SHORT: Universe = Universe {
    characters: "abc",
    length: 4,
};

impl Universe {
    fn join(self, left: &Texts, right: &Texts) -> Texts {
        let pairs = left
            .iter()
            .flat_map(|left| right.iter().map(move |right| (left, right)));
        let fitting = pairs
            .filter(|(left, right)| left.chars().count() + right.chars().count() <= self.length);
        fitting
            .map(|(left, right)| format!("{left}{right}"))
            .collect()
    }

    fn matched_by(self, pattern: &str) -> Texts {
        let one: Texts = self
            .characters
            .chars()
            .map(String::from)
            .chain([String::new()])
            .collect();
        let all = (1..self.length).fold(one.clone(), |all, _| self.join(&all, &one));
        let pattern = Pattern::new(pattern, MatchKind::All);
        all.into_iter()
            .filter(|text| pattern.spans(text, 0, text.len()))
            .collect()
    }

    /// What a grammar derives, by applying its rules until nothing new comes.
    fn derived_by(self, grammar: &Grammar) -> Texts {
        let json: Value = serde_json::from_str(&grammar.to_json()).unwrap();
        let mut known: BTreeMap<&str, Texts> = BTreeMap::new();
        loop {
            let mut grew = false;
            for rule in json["rules"].as_array().unwrap().iter().rev() {
                let texts = self.side(&rule["rhs"], &known);
                let own = known.entry(rule["lhs"].as_str().unwrap()).or_default();
                grew |= !texts.is_subset(own);
                own.extend(texts);
            }
            if !grew {
                return known
                    .remove(json["start"].as_str().unwrap())
                    .unwrap_or_default();
            }
        }
    }

    fn side(self, items: &Value, known: &BTreeMap<&str, Texts>) -> Texts {
        let empty = Texts::from([String::new()]);
        let item = |item: &Value| -> Texts {
            if let Some(ranges) = item["chars"].as_array() {
                let has = |c: &char| {
                    ranges.iter().any(|range| {
                        (range[0].as_u64()..=range[1].as_u64()).contains(&Some(*c as u64))
                    })
                };
                self.characters
                    .chars()
                    .filter(has)
                    .map(String::from)
                    .collect()
            } else if let Some(sides) = item["choice"].as_array() {
                sides
                    .iter()
                    .flat_map(|side| self.side(side, known))
                    .collect()
            } else if let Some(min) = item["min"].as_u64() {
                let body = self.side(&item["repeat"], known);
                let powers = std::iter::successors(Some(empty.clone()), |power| {
                    Some(self.join(power, &body))
                });
                let max = item["max"].as_u64().unwrap_or(min + self.length as u64);
                powers
                    .take(max as usize + 1)
                    .skip(min as usize)
                    .flatten()
                    .collect()
            } else {
                known
                    .get(item["name"].as_str().unwrap())
                    .cloned()
                    .unwrap_or_default()
            }
        };
        items
            .as_array()
            .unwrap()
            .iter()
            .fold(empty.clone(), |front, next| self.join(&front, &item(next)))
    }

    /// `grammar` derives `expected`, and so does what it prints, as text and as JSON.
    #[track_caller]
    fn check(self, grammar: &Grammar, expected: &Texts, case: &str) {
        assert_eq!(&self.derived_by(grammar), expected, "{case}\n{grammar}");
        for printed in [grammar.to_string(), grammar.to_json()] {
            let read = Grammar::parse(&printed).unwrap_or_else(|error| panic!("{case}\n{error}"));
            assert_eq!(&self.derived_by(&read), expected, "{case}\n{printed}");
            let doubts = read
                .warnings()
                .iter()
                .filter(|warning| warning.contains("is read as"));
            assert_eq!(doubts.count(), 0, "{printed}");
        }
    }

    /// Checks every conversion of a regular language.
    fn check_all(self, language: &Grammar, expected: &Texts, case: &str) {
        let mut converter = Converter::new().with_steps();
        for method in METHODS {
            let linear = converter.right_linear(language, method).unwrap();
            assert!(
                has_shape(&linear, &["", "c", "n", "cn"]),
                "{case} by {method:?}\n{linear}"
            );
            self.check(&linear, expected, &format!("{case} by {method:?}"));
        }
        let left = converter.left_linear(language, Method::Rewrite).unwrap();
        assert!(has_shape(&left, &["", "c", "n", "nc"]), "{case}\n{left}");
        let (nfa, dfa) = (
            converter.nfa(&left).unwrap(),
            converter.dfa(language).unwrap(),
        );
        let from_json = [nfa.to_json(), dfa.to_json()].map(|json| Grammar::parse(&json).unwrap());
        let others = [
            converter.cfg(language).unwrap(),
            converter.reg(&left).unwrap(),
            dfa.to_grammar(),
            left,
        ];
        for grammar in others.iter().chain(&from_json) {
            self.check(grammar, expected, case);
        }
        for grammar in [language, &from_json[1]] {
            let regex = converter.regex(grammar).unwrap();
            assert_eq!(&self.matched_by(&regex), expected, "{case} as {regex}");
        }
    }
}

/// Whether each right side is one of `shapes`, with `c` for characters and `n` for a name.
fn has_shape(grammar: &Grammar, shapes: &[&str]) -> bool {
    let json: Value = serde_json::from_str(&grammar.to_json()).unwrap();
    let letter = |item: &Value| {
        if item["chars"].is_array() {
            'c'
        } else if item["name"].is_string() {
            'n'
        } else {
            '?'
        }
    };
    let shape = |rule: &Value| {
        rule["rhs"]
            .as_array()
            .unwrap()
            .iter()
            .map(letter)
            .collect::<String>()
    };
    json["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(shape)
        .all(|shape| shapes.contains(&shape.as_str()) || shapes.is_empty() && !shape.contains('?'))
}

#[test]
fn examples_traps_and_edges() {
    let patterns = [
        "(ab)*(p|q)+",
        "a|bc",
        "(a*b)*",
        "asdf",
        "a(s|d)+f",
        "(a|b)+",
        "(a|b)*",
        "",
        r"[^\s\S]",
        "(|a)+b?",
        r"^a$|b\bc",
    ];
    let universe = Universe {
        characters: "abcpsdf",
        length: 4,
    };
    for pattern in patterns {
        universe.check_all(
            &Grammar::from_regex(pattern).unwrap(),
            &universe.matched_by(pattern),
            pattern,
        );
    }
}

#[test]
fn random_regexes() {
    let universe = Universe {
        characters: "ab\né",
        length: 3,
    };
    for seed in 0..120 {
        let pattern = random::regex(
            &mut Rng::with_seed(seed),
            3,
            if seed % 6 == 0 {
                Extra::Assertions
            } else {
                Extra::None
            },
        );
        universe.check_all(
            &Grammar::from_regex(&pattern).unwrap(),
            &universe.matched_by(&pattern),
            &pattern,
        );
    }
}

#[test]
fn random_grammars_and_their_rewrites() {
    type Rewrite = fn(&Grammar, &str) -> Option<Grammar>;
    let rewrites: [Rewrite; 12] = [
        Grammar::substitute,
        Grammar::extract,
        Grammar::combine,
        Grammar::split,
        Grammar::left_recursion,
        Grammar::unroll_left,
        Grammar::right_recursion,
        Grammar::unroll_right,
        Grammar::mixed_recursion,
        Grammar::simplify,
        Grammar::drop_parentheses,
        Grammar::add_parentheses,
    ];
    let (mut applied, mut regular) = ([0; 12], 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let items = [
            "'a'",
            "'b'",
            "'c'",
            "'a'",
            "A",
            "B",
            "C",
            "'b'*",
            "('a' | B)",
            "C?",
            "('c' 'a')+",
            "|",
            "|",
        ];
        let mut rule = |name| {
            format!(
                "{name} = {};\n",
                (0..random.usize(1..5))
                    .map(|_| pick(&mut random, &items))
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        };
        let text: String = ["A", "B", "C", "A"].map(&mut rule).into_iter().collect();
        let (mut grammar, mut converter) = (Grammar::parse(&text).unwrap(), Converter::new());
        let expected = SHORT.derived_by(&grammar);
        let cfg = converter.cfg(&grammar).unwrap();
        assert!(has_shape(&cfg, &[]), "{cfg}");
        SHORT.check(&converter.reg(&cfg).unwrap(), &expected, &text);
        match converter.nfa(&grammar) {
            Ok(_) => SHORT.check_all(&grammar, &expected, &text),
            Err(error) => assert!(error.to_string().contains("embedded in itself"), "{error}"),
        }
        regular += usize::from(converter.nfa(&grammar).is_ok());
        for _ in 0..12 {
            let index = random.usize(..rewrites.len());
            if let Some(next) = rewrites[index](&grammar, pick(&mut random, &["A", "B", "C"])) {
                SHORT.check(&next, &expected, &format!("rewrite {index} of\n{grammar}"));
                (grammar, applied[index]) = (next, applied[index] + 1);
            }
        }
    }
    assert!(
        regular > 50 && !applied.contains(&0),
        "{regular} {applied:?}"
    );
}

#[test]
fn recursion_of_both_kinds_is_regular() {
    for (text, pattern) in [
        ("A -> ab*cB\nB -> a | ε", "ab*ca?"),
        ("S -> AB\nA -> Aa | b\nB -> cB | a", "ba*c*a"),
        ("S -> aS | Sb | c", "a*cb*"),
        ("S -> Ab | c\nA -> Sa", "c(ab)*"),
        ("S -> SS | a", "a+"),
        ("S = E S E | 'a'; E = ;", "a"),
    ] {
        SHORT.check_all(
            &Grammar::parse(text).unwrap(),
            &SHORT.matched_by(pattern),
            text,
        );
    }
}

#[test]
fn the_rewrites_give_the_forms_of_their_definitions() {
    let rewritten = |text: &str, rewrite: fn(&Grammar, &str) -> Option<Grammar>, name| {
        rewrite(&Grammar::parse(text).unwrap(), name)
            .unwrap()
            .to_string()
    };
    assert_eq!(
        rewritten("A = 'a' B 'c'; B = 'x' | 'y';", Grammar::substitute, "B"),
        "A = 'a' ('x' | 'y') 'c';\n"
    );
    assert_eq!(
        rewritten("A = 'a'; A = 'b';", Grammar::combine, "A"),
        "A = 'a' | 'b';\n"
    );
    assert_eq!(
        rewritten("A = 'a' | A 'b';", Grammar::left_recursion, "A"),
        "A = 'a' 'b'*;\n"
    );
    assert_eq!(
        rewritten("A = 'a' | 'b' A;", Grammar::right_recursion, "A"),
        "A = 'b'* 'a';\n"
    );
    assert_eq!(
        rewritten("A = ('a' 'b'*);", Grammar::drop_parentheses, "A"),
        "A = 'a' 'b'*;\n"
    );
}

#[test]
fn the_self_describing_grammar() {
    let (grammar, mut converter) = (Grammar::parse(SELF_DESCRIBING).unwrap(), Converter::new());
    let universe = Universe {
        characters: "a=;()",
        length: 5,
    };
    let expected = universe.derived_by(&grammar);
    assert!(expected.contains("a=();") && !expected.contains("a=(;"));
    let cfg = converter.cfg(&grammar).unwrap();
    assert!(has_shape(&cfg, &[]));
    universe.check(&cfg, &expected, "cfg");
    universe.check(&converter.reg(&cfg).unwrap(), &expected, "reg");
    let error = converter.regex(&grammar).unwrap_err().to_string();
    assert!(
        error.contains("(Atom -> Choice -> Item -> Atom)") && error.contains("`push` and `pop`"),
        "{error}"
    );
}

#[test]
fn sizes() {
    let mut converter = Converter::new();
    for pattern in [
        "(ab|ba)".repeat(40),
        format!("{}a{}", "(".repeat(20), ")+".repeat(20)),
        format!("{}a{}", "(".repeat(20), "b)+".repeat(20)),
    ] {
        for method in [Method::Rewrite, Method::Stack] {
            let grammar = converter
                .right_linear(&Grammar::from_regex(&pattern).unwrap(), method)
                .unwrap();
            assert!(grammar.rule_count() < 2 * pattern.len(), "{method:?}");
        }
    }
    assert_eq!(
        converter
            .dfa(&Grammar::from_regex("(a|b)*a(a|b){4}").unwrap())
            .unwrap()
            .state_count(),
        32
    );
    let even = converter.dfa(&Grammar::parse(EVEN).unwrap()).unwrap();
    assert_eq!(
        (even.state_count(), even.to_grammar().names().len()),
        (4, 4)
    );
    assert_eq!(
        converter
            .right_linear(&Grammar::parse(EVEN).unwrap(), Method::Rewrite)
            .unwrap()
            .to_string(),
        EVEN
    );
}

#[test]
fn automata_come_back_as_short_regexes() {
    for pattern in ["[ab]*a[ab]{4}", "[a-z]{1,300}", "a{3000}"] {
        let mut converter = Converter::new();
        let dfa = converter
            .dfa(&Grammar::from_regex(pattern).unwrap())
            .unwrap();
        assert_eq!(converter.regex(&dfa.to_grammar()).unwrap(), pattern);
    }
}

#[test]
fn a_difference_is_a_shortest_text() {
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let patterns = [(); 2].map(|()| random::regex(&mut random, 3, Extra::None));
        let [first, second] = [0, 1].map(|side| Grammar::from_regex(&patterns[side]).unwrap());
        let difference = Converter::new().difference(&first, &second).unwrap();
        let [left, right] = [0, 1].map(|side| SHORT.matched_by(&patterns[side]));
        let shortest = left.symmetric_difference(&right).map(String::len).min();
        let Some(difference) = difference else {
            assert_eq!(shortest, None, "{patterns:?}");
            continue;
        };
        let accepts = [0, 1].map(|side| {
            Pattern::new(&patterns[side], MatchKind::All).spans(
                &difference.text,
                0,
                difference.text.len(),
            )
        });
        assert_eq!(
            accepts,
            [
                difference.only_in == Side::First,
                difference.only_in == Side::Second
            ]
        );
        assert!(
            shortest.is_none_or(|length| difference.text.chars().count() <= length),
            "{patterns:?}"
        );
    }
}

#[test]
fn signs_stay_text() {
    let pattern = r#"</script><&"\\'|[A ε#1\]]\n\.|S1"#;
    let (language, mut converter) = (Grammar::from_regex(pattern).unwrap(), Converter::new());
    let mut forms: Vec<_> = METHODS
        .map(|method| {
            converter
                .left_linear(&language, method)
                .unwrap()
                .to_string()
        })
        .into_iter()
        .collect();
    forms.extend([
        converter.reg(&language).unwrap().to_string(),
        converter.cfg(&language).unwrap().to_json(),
    ]);
    for form in forms {
        assert_eq!(
            converter
                .difference(&language, &Grammar::parse(&form).unwrap())
                .unwrap(),
            None,
            "{form}"
        );
    }
    let dfa = converter.dfa(&language).unwrap();
    let [dot, mermaid, svg] =
        [Picture::Dot, Picture::Mermaid, Picture::Svg].map(|picture| dfa.draw(picture).unwrap());
    assert!(dot.contains(r#"label="\"""#) && dot.contains(r#"label="\\""#));
    assert!(mermaid.contains("|\"#34;\"|") && !mermaid.contains('<'));
    assert!(svg.contains(">&#60;</text>") && svg.contains(">&#38;</text>"));
    assert_eq!(
        converter
            .explain(&language)
            .unwrap()
            .matches("</script>")
            .count(),
        3
    );
}

#[test]
fn faults_in_grammars() {
    for (text, message) in [
        ("Num = Digits+;\nDigit2 = 'a';", "did you mean `Digit2`"),
        ("A = 'a'\nB = 'b';", "2:3"),
        ("A = ('a';", "this `(` is never closed"),
        ("S -> aB", "`B` is not defined"),
        ("S -> aSb | ε", "(S -> S)"),
        ("", "expected a rule"),
        ("{\"start\":0,\n\"transitions\":[}", "2:16"),
        (
            r#"{"start":0,"accepting":[],"transitions":[{"from":0,"chars":[[9,1]],"to":0}]}"#,
            "`transitions[0].chars[0]` must be",
        ),
    ] {
        let error = Grammar::parse(text)
            .and_then(|grammar| Converter::new().dfa(&grammar))
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{text}\n{error}");
    }
    let warnings = Grammar::parse("S -> a | B\nB -> bB\nC -> c")
        .unwrap()
        .warnings()
        .join("\n");
    assert!(
        warnings.contains("`B` is unproductive") && warnings.contains("`C` is unreachable"),
        "{warnings}"
    );
}
