//! The page of a scanner: why each token is what it is, and the stages of each rule.

use std::collections::BTreeMap;

use super::{Section, data, html, page, try_it};
use crate::convert::{Automaton, Converter, Lesson, Naming, Stages, Trace, state_names};
use crate::dfa::{Dfa, determinize, ranked};
use crate::diagnostic::shorten;
use crate::limits::Limit;
use crate::nfa::NfaState;
use crate::notation::{Notation, print};
use crate::patterns::PatternId;
use crate::picture::escape_markup;
use crate::spec::{Rule, Spec};
use crate::{Compiled, tables};

/// After so many bytes of rules with their stages, the further rules are only listed.
const ROOM_FOR_RULES: usize = 3 << 20;
/// How many symbols the steps of one rule may have.
const ROOM_FOR_STEPS: usize = 2000;
/// A rule with more states is not worked out alone. It could not be drawn.
const MOST_STATES: usize = 500;

/// The page of a scanner, which was written as `text`.
pub fn scanner_page(title: &str, text: &str, spec: &Spec, compiled: &Compiled) -> String {
    // The pipeline keeps only the winner of each state, and the page also names the losers.
    let (matches, kernels) = determinize(&compiled.nfa, &compiled.patterns.entries, &spec.limits)
        .expect("this has been done once, within the same limits");
    let matches = matches.map(|_, _, matches| ranked(spec, matches));
    let rules: Vec<PatternId> = (0..spec.rules.len() as u32).map(PatternId).collect();
    let modes: Vec<String> = match &spec.modes[..] {
        [_] => vec![String::new()],
        modes => modes.iter().map(|mode| mode.name.clone()).collect(),
    };
    let names = nfa_names(compiled);
    let naming = Naming {
        patterns: &rules,
        entries: &modes,
        state: &|state: NfaState| names[state.index()].clone(),
        token: &|pattern| spec.token_name(compiled.rankings.first(pattern).index()),
    };
    let stages = Stages::new(&compiled.nfa, &compiled.dfa, &kernels, &naming);
    let sections = [
        try_it(
            "Type a text, and pick a token to see why it is that one.",
            &sample(&matches),
        ),
        Section {
            id: "rules",
            heading: "Rule by rule",
            body: all_rules(spec, text),
        },
        Section {
            id: "together",
            heading: "All rules together",
            body: together(&stages),
        },
        Section {
            id: "sizes",
            heading: "Sizes",
            body: sizes(spec, compiled, &stages),
        },
        Section {
            id: "source",
            heading: "As written",
            body: html::listing(text),
        },
    ];
    let data = data::automaton(&matches, &stages)
        .map(|automaton| data::scanner(automaton, spec, compiled));
    page(title, &sections, &data.into())
}

/// The name of each NFA state: its nonterminal, after the number of its pattern.
fn nfa_names(compiled: &Compiled) -> Vec<String> {
    let patterns = compiled.patterns.list.iter().zip(1..);
    let names = patterns.flat_map(|(pattern, number)| {
        let names = state_names(&pattern.grammar, Notation::Textbook);
        names
            .into_iter()
            .map(move |name| format!("{number}.{name}"))
    });
    names.collect()
}

/// The text that the page starts with: a short one that as many rules as possible compete for.
fn sample(matches: &Dfa<Vec<PatternId>>) -> String {
    let texts = matches.shortest_texts();
    let merit = |text: &str, rivals: usize| (rivals, text.chars().count().min(3));
    let mut best: BTreeMap<_, String> = BTreeMap::new();
    // The nearest states will do, and a text for each of a million would take long.
    for &state in texts.order.iter().take(2000) {
        let text = data::readable(&texts.to(state));
        best.entry(merit(&text, matches.accepted(state)[0].len().min(2)))
            .or_insert(text);
    }
    best.pop_last().map_or_else(String::new, |(_, text)| text)
}

fn all_rules(spec: &Spec, text: &str) -> String {
    let mut body = "<p>Open a rule to see its grammar and its automata.</p>\n".to_owned();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(end, _)| end).collect();
    for (index, rule) in spec.rules.iter().enumerate() {
        let stages = if body.len() < ROOM_FOR_RULES {
            stages_of_rule(spec, rule)
        } else {
            "<p>The page is full. <code>scangen explain -e</code> shows one pattern.</p>".to_owned()
        };
        let (number, heading) = (index + 1, heading(spec, rule, text, &line_ends));
        body += &format!(
            "<details id=\"rule-{index}\"><summary>{number}. <span class=\"rule\">{heading}</span></summary>{stages}</details>\n"
        );
    }
    body
}

/// A rule's token, its pattern as it stands in `text`, and its line.
fn heading(spec: &Spec, rule: &Rule, text: &str, line_ends: &[usize]) -> String {
    let token = escape_markup(spec.action(rule).gives.name().unwrap_or("skip"));
    let written = text.get(rule.site.start..rule.site.end).unwrap_or_default();
    let pattern = escape_markup(&shorten(written.strip_prefix("skip ").unwrap_or(written)));
    let line = line_ends.partition_point(|&end| end < rule.site.start) + 1;
    format!("<b>{token}</b> <code>{pattern}</code> <small>line {line}</small>")
}

fn stages_of_rule(spec: &Spec, rule: &Rule) -> String {
    let mut converter = Converter {
        limits: spec.limits.with(Limit::States, MOST_STATES),
        trace: Trace::new(Notation::Textbook, ROOM_FOR_STEPS),
    };
    let Ok(Lesson {
        linear,
        rewriting,
        stages,
        ..
    }) = converter.lesson_on_rule(&rule.pattern, spec.encoding)
    else {
        return "<p>It is too large to show.</p>".to_owned();
    };
    let mut body = String::new();
    if rule.followed_by.is_some() {
        body += "<p>This is the token alone, without what has to follow it.</p>";
    }
    body += "<h3>Right-linear grammar</h3>";
    body += &html::listing(&print::grammar(&linear, Notation::Textbook));
    body += &html::steps(&rewriting);
    let is_minimal = stages.dfa.states == stages.minimal.states;
    let automata = [
        ("NFA", &stages.nfa),
        (
            if is_minimal {
                "DFA, which is minimal"
            } else {
                "DFA"
            },
            &stages.dfa,
        ),
        ("Minimal DFA", &stages.minimal),
    ];
    for (heading, automaton) in &automata[..if is_minimal { 2 } else { 3 }] {
        let states = html::count(automaton.states, "state");
        let figure = html::figure(automaton)
            .unwrap_or_else(|| format!("<p>{states} are too many to draw.</p>"));
        body += &format!("<h3>{heading}</h3>{figure}");
    }
    body
}

fn together(
    Stages {
        nfa, dfa, minimal, ..
    }: &Stages,
) -> String {
    let automata = [
        (
            "nfa",
            "NFA",
            "<code>2.A</code> is the name <code>A</code> in the grammar of rule 2.",
            nfa,
        ),
        (
            "dfa",
            "DFA",
            "Each stands for a set of NFA states, and names the token that wins there.",
            dfa,
        ),
        (
            "minimal",
            "Minimal DFA",
            "Each stands for a set of DFA states that no further text tells apart.",
            minimal,
        ),
    ];
    let part = |(id, heading, about, automaton): (&str, &str, &str, &Automaton)| {
        let states = html::count(automaton.states, "state");
        format!(
            "<div id=\"{id}\"><h3>{heading}</h3><p>{states}. {about}</p>{}</div>\n",
            html::automaton(automaton)
        )
    };
    automata.map(part).concat()
}

fn sizes(spec: &Spec, compiled: &Compiled, stages: &Stages) -> String {
    let productions = compiled
        .patterns
        .list
        .iter()
        .map(|pattern| pattern.grammar.productions.len());
    let sizes = [
        ("Rules", spec.rules.len()),
        ("Grammar rules", productions.sum()),
        ("NFA states", stages.nfa.states),
        ("DFA states", stages.dfa.states),
        ("Minimal DFA states", stages.minimal.states),
        ("Classes of characters", compiled.minimal.alphabet.len),
        ("Columns of the table", compiled.classes.list.len()),
        ("Table bytes", tables::size(spec, compiled)),
    ];
    let rows = sizes.map(|(name, size)| format!("<tr><th>{name}</th><td>{size}</td></tr>"));
    format!("<table>{}</table>", rows.concat())
}
