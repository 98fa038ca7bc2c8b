//! Pictures of automata.

use fastrand::Rng;
use scangen::convert::{Automaton, Converter, Grammar, Picture};
use scangen_tests::random::{self, Extra};

fn dfa(pattern: &str) -> Automaton {
    Converter::new()
        .dfa(&Grammar::from_regex(pattern).unwrap())
        .unwrap()
}

/// The left, top, right and bottom of each text in `svg`, whose characters are 8.4 by 14.
fn text_boxes(svg: &str) -> Vec<[f64; 4]> {
    let boxed = |element: &str| {
        let parts: Vec<&str> = element.splitn(4, '"').collect();
        let (x, y): (f64, f64) = (parts[0].parse().unwrap(), parts[2].parse().unwrap());
        let text = &parts[3][1..parts[3].find('<').unwrap()];
        let reach = (text.chars().count() - 4 * text.matches("&#").count()) as f64 * 4.2;
        [x - reach, y - 7.0, x + reach, y + 7.0]
    };
    svg.split("<text x=\"").skip(1).map(boxed).collect()
}

#[test]
fn no_text_is_printed_over_another_or_cut_off() {
    let mut pictures = 0;
    for seed in 0..60 {
        let pattern = random::regex(&mut Rng::with_seed(seed), 4, Extra::None);
        let page = Converter::new()
            .explain(&Grammar::from_regex(&pattern).unwrap())
            .unwrap();
        for svg in page.split("viewBox=\"0 0 ").skip(1) {
            let (width, height) = svg.split('"').next().unwrap().split_once(' ').unwrap();
            let boxes = text_boxes(svg);
            for (index, a) in boxes.iter().enumerate() {
                assert!(
                    a[0] > 0.0
                        && a[1] > 0.0
                        && a[2] < width.parse().unwrap()
                        && a[3] < height.parse().unwrap(),
                    "{pattern}"
                );
                let overlaps =
                    |b: &[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
                assert!(!boxes[..index].iter().any(overlaps), "{pattern}");
            }
            pictures += 1;
        }
    }
    assert!(pictures > 180);
}

#[test]
fn states_say_what_they_stand_for() {
    let language = Grammar::parse("S -> aS | aEnd\nEnd -> ε").unwrap();
    let nfa = Converter::new().nfa(&language).unwrap();
    for picture in [Picture::Dot, Picture::Mermaid, Picture::Svg] {
        assert!(nfa.draw(picture).unwrap().contains("End"));
    }
    assert!(
        Converter::new()
            .explain(&language)
            .unwrap()
            .contains(">{S, End}</text>")
    );
}

#[test]
fn labels_are_short_and_a_large_automaton_is_refused() {
    let dot = dfa(r"[\p{XID_Start}_]\p{XID_Continue}*\p{Thai}?\p{Mc}")
        .draw(Picture::Dot)
        .unwrap();
    assert!(
        dot.contains(r"[\\p{XID_Start}_]") && dot.lines().all(|line| line.chars().count() < 70),
        "{dot}"
    );
    for pattern in ["", r"[^\s\S]", "(a|b)*a(a|b){5}"] {
        assert!(
            dfa(pattern)
                .draw(Picture::Svg)
                .unwrap()
                .contains("data-state=\"0\"")
        );
    }
    let error = dfa("a{500}").draw(Picture::Svg).unwrap_err();
    assert!(error.to_string().contains("--format dot"));
}
