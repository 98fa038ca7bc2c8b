//! The page of one regex or grammar: its stages in the order in which a course teaches them.

use std::collections::HashMap;

use serde_json::json;

use super::{ROOM_FOR_STEPS, Section, data, html, page, try_it};
use crate::convert::{Automaton, Converter, Lesson, Meanings, Stages, Trace};
use crate::dfa::Dfa;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::notation::{Written, print};

/// The page of one language, which was written as `text`.
pub fn language_page(
    title: &str,
    text: &str,
    language: &Written,
    limits: Limits,
) -> Result<String, Diagnostic> {
    let notation = language.notation.linear();
    let mut converter = Converter {
        limits,
        trace: Trace::new(notation, ROOM_FOR_STEPS),
    };
    converter.begin(language);
    let lesson = converter
        .lesson_on_language(&language.grammar)
        .map_err(|fault| language.explain(fault))?;
    let Lesson {
        linear,
        rewriting,
        stages,
        subsets,
        merging,
        ..
    } = &lesson;
    let stage = |id, heading, about: &str, automaton: &Automaton, steps| Section {
        id,
        heading,
        body: format!(
            "<p>{}. {about}</p>{}{}",
            html::count(automaton.states, "state"),
            html::automaton(automaton),
            html::steps(steps)
        ),
    };
    let grammar = format!(
        "<p>Each alternative is at most one character, and then at most one name.</p>{}{}",
        html::listing(&print::grammar(linear, notation)),
        html::steps(rewriting)
    );
    let mut sections = vec![
        try_it(
            "Type a text. Its way through each automaton lights up.",
            &sample(&lesson),
        ),
        Section {
            id: "grammar",
            heading: "Right-linear grammar",
            body: grammar,
        },
        stage(
            "nfa",
            "NFA",
            "Each name of the grammar is a state, and each alternative a move. The lit states are all that the text can lead to.",
            &stages.nfa,
            &[],
        ),
        stage(
            "dfa",
            "DFA",
            "Each stands for the set of NFA states that some text leads to.",
            &stages.dfa,
            subsets,
        ),
        stage(
            "minimal",
            "Minimal DFA",
            "Each stands for a set of DFA states that no further text tells apart.",
            &stages.minimal,
            merging,
        ),
    ];
    if text != title {
        sections.insert(
            0,
            Section {
                id: "source",
                heading: "As written",
                body: html::listing(text),
            },
        );
    }
    let matches = lesson
        .dfa
        .clone()
        .map(|_, _, pattern| pattern.iter().copied().collect());
    let data = data::automaton(&matches, stages)
        .map(|automaton| json!({"automaton": automaton, "nfaStates": nfa_states(stages)}));
    Ok(page(title, &sections, &data.into()))
}

/// The text that the page starts with: to the furthest state, and on to one that accepts.
fn sample(Lesson { dfa, .. }: &Lesson) -> String {
    let there = dfa.shortest_texts();
    let Some(&furthest) = there.order.last() else {
        return String::new();
    };
    let onwards = Dfa {
        starts: vec![furthest],
        ..dfa.clone()
    }
    .shortest_texts();
    let last = onwards
        .order
        .iter()
        .find(|&&state| dfa.accepted(state)[0].is_some());
    data::readable(&[there.to(furthest), onwards.to(*last.unwrap_or(&furthest))].concat())
}

/// For each state of the DFA, the numbers that its members have in the picture of the NFA.
fn nfa_states(Stages { nfa, sets, .. }: &Stages) -> Vec<Vec<usize>> {
    let Meanings::Names(names) = &nfa.meanings else {
        return Vec::new();
    };
    let numbers: HashMap<&String, usize> = names.iter().zip(0..).collect();
    sets.iter()
        .map(|set| {
            set.iter()
                .filter_map(|name| numbers.get(name).copied())
                .collect()
        })
        .collect()
}
