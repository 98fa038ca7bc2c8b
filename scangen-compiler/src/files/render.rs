//! Shows diagnostics as rustc does.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Source;
use crate::diagnostic::{Diagnostic, Severity, Site};

/// Nobody reads more than this many at once.
const MAX_SHOWN: usize = 40;
/// The most lines that are listed for the others. A large scanner has about this many actions.
const MAX_LINES: usize = 400;

/// Whether text has a terminal's colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// It has.
    On,
    /// It has not.
    Off,
}

/// The text of each diagnostic, with its line of `source` if there is one. Errors come last, where
/// they are seen.
pub fn render(diagnostics: &[Diagnostic], source: Option<&Source>, colour: Colour) -> Vec<String> {
    let renderer = match colour {
        Colour::On => Renderer::styled(),
        Colour::Off => Renderer::plain(),
    };
    let mut texts = Vec::new();
    for (severity, level) in [
        (Severity::Warning, Level::WARNING),
        (Severity::Error, Level::ERROR),
    ] {
        let mut all: Vec<_> = diagnostics
            .iter()
            .filter(|one| one.severity == severity)
            .collect();
        all.sort_by_key(|diagnostic| diagnostic.site);
        // A definition in a lex file is read again at each use.
        all.dedup();
        for diagnostic in all.iter().take(MAX_SHOWN) {
            texts.push(renderer.render(&[group(diagnostic, level.clone(), source)]));
        }
        if all.len() > MAX_SHOWN {
            let title = level.primary_title(others(&all[MAX_SHOWN..], source));
            texts.push(renderer.render(&[Group::with_title(title)]));
        }
    }
    texts
}

/// What is said of the diagnostics that are not shown.
fn others(diagnostics: &[&Diagnostic], source: Option<&Source>) -> String {
    let line = |one: &&Diagnostic| Some(source?.line(one.site.start).to_string());
    let mut lines: Vec<_> = diagnostics.iter().filter_map(line).collect();
    lines.dedup();
    match lines.len() {
        1..=MAX_LINES => format!(
            "and {} more, at line {}",
            diagnostics.len(),
            lines.join(", ")
        ),
        _ => format!("and {} more", diagnostics.len()),
    }
}

fn group<'a>(
    diagnostic: &'a Diagnostic,
    level: Level<'a>,
    source: Option<&'a Source>,
) -> Group<'a> {
    let (title, excerpt) = diagnostic
        .message
        .split_once('\n')
        .unwrap_or((&diagnostic.message, ""));
    let mut group = Group::with_title(level.primary_title(title));
    if let Some(Source { name, text, .. }) = source {
        let mut snippet = Snippet::source(text)
            .path(name)
            .annotation(AnnotationKind::Primary.span(first_line(text, diagnostic.site)));
        if let Some((site, label)) = &diagnostic.related {
            snippet = snippet.annotation(
                AnnotationKind::Context
                    .span(first_line(text, *site))
                    .label(label),
            );
        }
        group = group.element(snippet);
    }
    if !excerpt.is_empty() {
        group = group.element(Level::NOTE.message(format!("here:\n{excerpt}")));
    }
    match &diagnostic.help {
        Some(help) => group.element(Level::HELP.message(help)),
        None => group,
    }
}

/// The start of `site`, up to the end of its line or the width of a screen.
fn first_line(text: &str, site: Site) -> std::ops::Range<usize> {
    let last = text.strip_suffix('\n').unwrap_or(text).len();
    let start = (0..=site.start.min(last))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0);
    let marked = text[start..]
        .char_indices()
        .take(80)
        .take_while(|&(offset, character)| start + offset < site.end && character != '\n');
    start
        ..start
            + marked
                .map(|(_, character)| character.len_utf8())
                .sum::<usize>()
}
