//! Errors and warnings, as data. Each front end shows them in its own way.

use std::ops::Range;

use scangen_runtime::__internal::Encoding;

/// A place in the user's source: byte offsets in a file, or what a front end maps to a span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl From<Range<usize>> for Site {
    fn from(Range { start, end }: Range<usize>) -> Site {
        Site { start, end }
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One thing that is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub site: Site,
    /// Another place that has a part in it, and which part.
    pub related: Option<(Site, String)>,
    /// What to do.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error at `site`.
    pub fn error(site: impl Into<Site>, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            site: site.into(),
            related: None,
            help: None,
        }
    }

    /// A warning at `site`.
    pub fn warning(site: impl Into<Site>, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(site, message)
        }
    }

    /// Adds what to do.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Adds another place.
    #[must_use]
    pub fn related(mut self, site: Site, label: impl Into<String>) -> Diagnostic {
        self.related = Some((site, label.into()));
        self
    }

    /// Suggests the one of `known` that is nearest to `name`, or else says `otherwise`.
    #[must_use]
    pub fn suggest<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        otherwise: impl Into<String>,
    ) -> Diagnostic {
        let length = name.chars().count();
        let near = known
            .into_iter()
            .filter(|other| length < 100 && other.chars().count().abs_diff(length) <= length)
            .map(|other| (distance(name, other), other))
            .filter(|&(distance, _)| distance <= length.div_ceil(3) && distance < length);
        match near.min_by_key(|&(distance, _)| distance) {
            Some((_, nearest)) => self.help(format!("did you mean `{nearest}`?")),
            None => self.help(otherwise),
        }
    }

    /// Moves it from a place in `text` to `site`, where that text stands as a whole. Stable Rust
    /// has no span for a part of a literal, so the message shows the place.
    #[must_use]
    pub fn within(self, text: &str, site: Site) -> Diagnostic {
        Diagnostic {
            message: format!("{}\n{}", self.message, excerpt(text, self.site)),
            site,
            related: None,
            ..self
        }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// How many insertions, deletions, changes and swaps lead from one name to the other, case aside.
fn distance(from: &str, to: &str) -> usize {
    let letters = |name: &str| name.to_lowercase().chars().collect::<Vec<char>>();
    let (from, to) = (letters(from), letters(to));
    let mut costs = vec![vec![0; to.len() + 1]; from.len() + 1];
    for i in 0..=from.len() {
        for j in 0..=to.len() {
            let mut cost = i + j;
            if i > 0 && j > 0 {
                let change = costs[i - 1][j - 1] + usize::from(from[i - 1] != to[j - 1]);
                cost = change.min(costs[i - 1][j] + 1).min(costs[i][j - 1] + 1);
            }
            if i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1] {
                cost = cost.min(costs[i - 2][j - 2] + 1);
            }
            costs[i][j] = cost;
        }
    }
    costs[from.len()][to.len()]
}

/// `text`, cut short if it would swamp a message.
pub fn shorten(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Characters or bytes, as a Rust literal.
pub fn quote_text(text: &[u32], encoding: Encoding) -> String {
    let escape = |&code: &u32| match (encoding, char::from_u32(code)) {
        (_, Some('\'')) => "'".to_owned(),
        (Encoding::Utf8, Some(character)) => character.escape_debug().to_string(),
        _ => (code as u8).escape_ascii().to_string(),
    };
    format!(
        "\"{}\"",
        shorten(&text.iter().map(escape).collect::<String>())
    )
}

/// The line of `text` that holds `site`, and a line of marks under the site.
fn excerpt(text: &str, site: Site) -> String {
    /// How many characters are shown around the site, so that the line fits a terminal.
    const SHOWN: usize = 40;
    let visible = |text: &str| -> Vec<char> {
        let escape = |c: char| {
            if c.is_control() {
                c.escape_debug().collect()
            } else {
                vec![c]
            }
        };
        text.chars().flat_map(escape).collect()
    };
    let before = text.get(..site.start).unwrap_or(text);
    let marked = text.get(site.start..site.end).unwrap_or_default();
    let after = text.get(site.start + marked.len()..).unwrap_or_default();
    let mut before = visible(before.rsplit('\n').next().unwrap_or_default().trim_start());
    let mut marked = visible(marked);
    let mut after = visible(after.lines().next().unwrap_or_default());
    if before.len() > SHOWN {
        before.splice(..before.len() - SHOWN, ['…']);
    }
    if marked.len() > SHOWN {
        after.splice(.., marked.drain(SHOWN..));
        after.truncate(SHOWN);
        after.push('…');
    } else if after.len() > SHOWN {
        after.splice(SHOWN.., ['…']);
    }
    let line: String = before.iter().chain(&marked).chain(&after).collect();
    let (indent, marks) = (" ".repeat(before.len()), "^".repeat(marked.len().max(1)));
    format!("    {line}\n    {indent}{marks}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_a_near_name() {
        let help = |name| {
            Diagnostic::error(0..0, "")
                .suggest(name, ["priority", "pop"], "no")
                .help
        };
        assert_eq!(help("prioirty").unwrap(), "did you mean `priority`?");
        assert_eq!(help("POP").unwrap(), "did you mean `pop`?");
        assert_eq!(help("colour").unwrap(), "no");
    }

    #[test]
    fn an_excerpt_is_one_short_line() {
        assert_eq!(excerpt("x\né(b\ny", (4..5).into()), "    é(b\n     ^");
        assert!(excerpt(&"(".repeat(9999), (5000..9000).into()).len() < 300);
    }
}
