//! Pictures of automata, and the page that shows every stage of a scanner.

mod page;
mod svg;

use std::collections::BTreeMap;
use std::fmt::Write;

pub use page::{language_page, scanner_page};

use crate::convert::Automaton;
use crate::diagnostic::Diagnostic;

/// A kind of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// Graphviz's language.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// An image, laid out here.
    Svg,
}

/// What is drawn between two states: the captions of all the moves, by source and target.
type Edges = BTreeMap<(usize, usize), String>;

/// Draws `automaton`, unless nobody could read the result.
pub fn draw(automaton: &Automaton, picture: Picture) -> Result<String, Diagnostic> {
    let (states, moves, others) = match picture {
        Picture::Dot => (2000, 10_000, "`--format text` or `--format json`"),
        Picture::Mermaid => (300, 500, "`--format dot` or `--format text`"),
        Picture::Svg => (80, 200, "`--format dot` with Graphviz, or `--format text`"),
    };
    if automaton.states > states || automaton.moves.len() > moves {
        let message = format!(
            "{} states and {} moves are too many to draw; this picture holds {states} and {moves}",
            automaton.states,
            automaton.moves.len()
        );
        return Err(Diagnostic::error(0..0, message)
            .help(format!("draw one pattern with `-e`, or use {others}")));
    }
    let mut edges = Edges::new();
    for (from, label, to) in &automaton.moves {
        let caption = edges.entry((*from, *to)).or_default();
        caption.extend([
            if caption.is_empty() { "" } else { ", " },
            &automaton.caption(label),
        ]);
    }
    let mut text = String::new();
    let written = match picture {
        Picture::Dot => dot(automaton, &edges, &mut text),
        Picture::Mermaid => mermaid(automaton, &edges, &mut text),
        Picture::Svg => svg::write(automaton, &edges, &mut text),
    };
    written.expect("a string takes any text");
    Ok(text)
}

/// A state's number, and its token if it has one.
fn state_caption(automaton: &Automaton, state: usize) -> String {
    match automaton
        .accepting
        .get(&state)
        .filter(|token| !token.is_empty())
    {
        Some(token) => format!("{state} {token}"),
        None => state.to_string(),
    }
}

/// `text` for HTML or XML, in an element or in an attribute.
fn escape_markup(text: &str) -> String {
    let escape = |character: char| match character {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", u32::from(character)),
        _ if character.is_control() && !"\n\t".contains(character) => {
            character.escape_debug().to_string()
        }
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

fn dot(automaton: &Automaton, edges: &Edges, out: &mut String) -> std::fmt::Result {
    let quote = |text: &str| {
        format!(
            "\"{}\"",
            text.replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
        )
    };
    writeln!(
        out,
        "digraph automaton {{\n  rankdir=LR;\n  node [shape=circle];"
    )?;
    for (index, (start, name)) in automaton.starts.iter().enumerate() {
        writeln!(
            out,
            "  start{index} [shape=none, label={}];\n  start{index} -> {start};",
            quote(name)
        )?;
    }
    for &state in automaton.accepting.keys() {
        writeln!(
            out,
            "  {state} [shape=doublecircle, label={}];",
            quote(&state_caption(automaton, state))
        )?;
    }
    for ((from, to), caption) in edges {
        writeln!(out, "  {from} -> {to} [label={}];", quote(caption))?;
    }
    writeln!(out, "}}")
}

fn mermaid(automaton: &Automaton, edges: &Edges, out: &mut String) -> std::fmt::Result {
    // Mermaid reads HTML and Markdown in a label, so every sign goes as an entity.
    let entity = |c: char| {
        if c.is_ascii_punctuation() {
            format!("#{};", u32::from(c))
        } else {
            c.to_string()
        }
    };
    let quote = |text: &str| format!("\"{}\"", String::from_iter(text.chars().map(entity)));
    writeln!(out, "flowchart LR")?;
    for state in 0..automaton.states {
        let rings = if automaton.accepting.contains_key(&state) {
            3
        } else {
            2
        };
        let caption = quote(&state_caption(automaton, state));
        writeln!(
            out,
            "  s{state}{}{caption}{}",
            "(".repeat(rings),
            ")".repeat(rings)
        )?;
    }
    for (index, (start, name)) in automaton.starts.iter().enumerate() {
        writeln!(
            out,
            "  start{index}[{}] --> s{start}",
            quote(if name.is_empty() { "start" } else { name })
        )?;
    }
    for ((from, to), caption) in edges {
        writeln!(out, "  s{from} -->|{}| s{to}", quote(caption))?;
    }
    Ok(())
}
