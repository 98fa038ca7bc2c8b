//! Finds the comments of a grammar.
//!
//! After an arrow, `//` and `#` may well be terminals, as in `C -> // T` and `S -> A # B`. So there
//! they start a comment only if they stand apart and words follow.

use super::signs::is_filler;
use super::survey::Survey;
use crate::diagnostic::Diagnostic;
use crate::text::Text;

/// How many characters after a mark are looked at. It keeps a long line of marks linear.
const LOOKED_AT: usize = 100;
/// The signs around a comment that has an end.
const BLOCKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

/// Passes white space and comments, over any number of lines.
pub(super) fn skip_lines(text: &mut Text) -> Result<(), Diagnostic> {
    loop {
        text.take_while(|character| is_filler(character) || character == '\n');
        if text.rest().starts_with("//") || text.rest().starts_with('#') {
            text.take_while(|character| character != '\n');
        } else if let Some((open, close)) = BLOCKS
            .iter()
            .find(|(open, _)| text.rest().starts_with(open))
        {
            text.enclosed(open, close)?;
        } else {
            return Ok(());
        }
    }
}

/// What a place on the right of an arrow has.
#[derive(PartialEq)]
pub(super) enum Found {
    /// No mark of a comment.
    Rule,
    /// A mark of this many bytes that may be terminals.
    Unclear(usize),
    /// A comment of this many bytes.
    Comment(usize),
}

/// Where in an alternative a place is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Start,
    AfterItem,
}

/// Whether a comment starts at `text`, on the right of an arrow.
pub(super) fn within_rule(text: &Text, place: Place, survey: &Survey) -> Found {
    let rest = text.rest();
    let is_apart = text.before().ends_with(is_filler);
    let line = || rest.lines().next().unwrap_or(rest);
    for (open, close) in BLOCKS {
        // `/*` is also any number of slashes.
        let opens = rest
            .strip_prefix(open)
            .is_some_and(|inside| open == "(*" || is_apart && inside.starts_with(' '));
        if opens && let Some(length) = line()[2..].find(close) {
            return Found::Comment(length + 4);
        }
    }
    let Some(mark) = ["//", "#"].into_iter().find(|mark| rest.starts_with(mark)) else {
        return Found::Rule;
    };
    let after: String = rest[mark.len()..]
        .chars()
        .take(LOOKED_AT)
        .take_while(|&c| c != '\n')
        .collect();
    let is_open = after.starts_with(' ');
    let words = after.split(|c: char| !c.is_alphanumeric() && !"_<>".contains(c));
    let (names, others): (Vec<_>, Vec<_>) = words
        .filter(|word| !word.is_empty())
        .partition(|word| survey.defines(word) || word.starts_with('<'));
    let letters = others
        .iter()
        .map(|word| word.chars().filter(|c| c.is_lowercase()).count())
        .max()
        .unwrap_or(0);
    let (is_comment, may_be_comment) = match (mark, place) {
        (_, Place::Start) => (false, is_open && letters >= 3),
        ("//", _) => (
            is_apart && (letters > 0 || names.is_empty() && !others.is_empty())
                || is_open && letters >= 3,
            is_apart && is_open,
        ),
        _ => (
            is_apart && is_open && letters >= 3,
            is_apart && letters >= 2,
        ),
    };
    if is_comment {
        Found::Comment(line().len())
    } else if may_be_comment {
        Found::Unclear(mark.len())
    } else {
        Found::Rule
    }
}
