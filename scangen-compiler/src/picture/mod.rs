//! Pictures of automata, and the page that shows every stage of a scanner.

mod geometry;
mod layers;
mod page;
mod place;
mod svg;

use std::collections::BTreeMap;
use std::fmt::Write;

pub use page::{language_page, scanner_page};

use svg::{Direction, Drawing};

use crate::convert::{Automaton, Meanings};
use crate::diagnostic::Diagnostic;

/// A kind of picture.
///
/// ```
/// use scangen::convert::{Converter, Grammar, Picture};
///
/// let dfa = Converter::new().dfa(&Grammar::from_regex("ab*")?)?;
/// assert!(dfa.draw(Picture::Dot)?.starts_with("digraph"));
/// assert!(dfa.draw(Picture::Svg)?.starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

/// A set of states is broken into lines of about so many characters.
const SET_WIDTH: usize = 14;

/// Draws `automaton`, unless nobody could read the result.
pub fn draw(automaton: &Automaton, picture: Picture) -> Result<String, Diagnostic> {
    let (edges, mut text) = (edges(automaton, picture)?, String::new());
    let written = match picture {
        Picture::Dot => dot(automaton, &edges, &mut text),
        Picture::Mermaid => mermaid(automaton, &edges, &mut text),
        Picture::Svg => {
            let attributes =
                r#"xmlns="http://www.w3.org/2000/svg" style="background:var(--paper,#fff)""#;
            let style = format!("<style>{}</style>", svg::STYLE);
            return Ok(Drawing::new(automaton, &edges, Direction::Right).to_svg(attributes, &style));
        }
    };
    written.expect("a string takes any text");
    Ok(text)
}

/// The edges of `automaton`, if that kind of picture can hold them.
fn edges(automaton: &Automaton, picture: Picture) -> Result<Edges, Diagnostic> {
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
    Ok(edges)
}

/// What is written in a state: its name or its number, the set that it stands for, and its token.
fn state_lines(automaton: &Automaton, state: usize) -> Vec<String> {
    let mut lines = vec![state.to_string()];
    match &automaton.meanings {
        Meanings::None => {}
        Meanings::Names(names) => lines[0].clone_from(&names[state]),
        Meanings::Sets(sets) => {
            for member in sets.get(state).into_iter().flat_map(|set| set.split(' ')) {
                match &mut lines[..] {
                    [_, .., last] if last.len() + member.len() < SET_WIDTH => {
                        last.extend([" ", member])
                    }
                    _ => lines.push(member.to_owned()),
                }
            }
        }
    }
    lines.extend(
        automaton
            .accepting
            .get(&state)
            .filter(|token| !token.is_empty())
            .cloned(),
    );
    lines
}

/// The same on one line.
fn state_caption(automaton: &Automaton, state: usize) -> String {
    state_lines(automaton, state).join(" ")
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
    for state in 0..automaton.states {
        let caption = state_caption(automaton, state);
        if automaton.accepting.contains_key(&state) {
            writeln!(
                out,
                "  {state} [shape=doublecircle, label={}];",
                quote(&caption)
            )?;
        } else if caption != state.to_string() {
            writeln!(out, "  {state} [label={}];", quote(&caption))?;
        }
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
    let quote = |text: &str| format!("\"{}\"", text.chars().map(entity).collect::<String>());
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
