//! Puts named subpatterns into the patterns that say `(?&name)`.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{Excess, Limit, Limits};

/// The subpatterns so far, each written out and in a group of its own. A faulty one is `None`.
#[derive(Default)]
pub(super) struct Subpatterns(pub BTreeMap<String, Option<String>>);

/// A pattern with its subpatterns written out.
pub(super) struct Expanded {
    pub text: String,
    /// Where each subpattern is in `text`, and where its name was.
    replaced: Vec<(Site, Site)>,
}

impl Expanded {
    /// The place in the user's pattern that `site` came from.
    pub fn original(&self, site: Site) -> Site {
        let place = |offset: usize, edge: fn(Site) -> usize| match self
            .replaced
            .iter()
            .rfind(|(new, _)| new.start < offset)
        {
            None => offset,
            Some(&(new, old)) if offset < new.end => edge(old),
            Some(&(new, old)) => offset - new.end + old.end,
        };
        Site::from(place(site.start, |old| old.start)..place(site.end, |old| old.end))
    }
}

impl Subpatterns {
    /// An error's site is a range of `pattern`. There is none to give if a subpattern was faulty.
    pub fn expand(&self, pattern: &str, limits: &Limits) -> Result<Expanded, Option<Diagnostic>> {
        let (mut text, mut replaced, mut copied) = (String::new(), Vec::new(), 0);
        for Reference {
            site,
            name,
            in_class,
        } in references(pattern)
        {
            if in_class {
                let message = format!("the subpattern `{name}` cannot stand inside `[...]`");
                let help = "write its characters out here, or use `|` outside the class";
                return Err(Some(Diagnostic::error(site, message).help(help)));
            }
            let Some(definition) = self.0.get(name) else {
                let known = self.0.keys().map(String::as_str);
                let help = "a subpattern has to be defined before its use, and cannot use itself";
                let error = Diagnostic::error(site, format!("unknown subpattern `{name}`"));
                return Err(Some(error.suggest(name, known, help)));
            };
            text += &pattern[copied..site.start];
            let start = text.len();
            text += definition.as_ref().ok_or(None)?;
            replaced.push((Site::from(start..text.len()), site));
            copied = site.end;
            (Excess::check(Limit::Grammar, limits, text.len()))
                .map_err(|excess| excess.diagnostic(site, "this pattern"))?;
        }
        text += &pattern[copied..];
        Ok(Expanded { text, replaced })
    }
}

struct Reference<'p> {
    site: Site,
    name: &'p str,
    in_class: bool,
}

fn references(pattern: &str) -> Vec<Reference<'_>> {
    let (mut found, mut at, mut classes) = (Vec::new(), 0, 0_usize);
    let bytes = pattern.as_bytes();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'[' => {
                classes += 1;
                // A `]` that comes first is a member.
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => classes = classes.saturating_sub(1),
            b'(' => {
                if let Some(rest) = pattern[at..].strip_prefix("(?&")
                    && let Some(length) = rest.find(|c: char| !c.is_alphanumeric() && c != '_')
                    && length > 0
                    && rest[length..].starts_with(')')
                {
                    found.push(Reference {
                        site: Site::from(at..at + length + 4),
                        name: &rest[..length],
                        in_class: classes > 0,
                    });
                }
            }
            _ => {}
        }
        at += 1;
    }
    found
}
