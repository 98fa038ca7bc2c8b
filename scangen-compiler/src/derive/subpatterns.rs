//! Puts named subpatterns into the patterns that say `(?&name)`.

use std::collections::BTreeMap;

use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits::{Excess, Limit, Limits};

/// The subpatterns so far, each written out. A faulty one is `None`.
#[derive(Default)]
pub(super) struct Subpatterns(pub BTreeMap<String, Option<Definition>>);

/// The text of a subpattern, and whether it was a string or a byte string.
pub(super) struct Definition {
    pub text: String,
    pub encoding: Encoding,
}

impl Definition {
    /// The text in a group of its own, for a place whose flags it takes on.
    fn in_group(&self, mut spacing: Spacing) -> String {
        let text = &self.text;
        let unicode = if self.encoding == Encoding::Utf8 {
            "u"
        } else {
            "-u"
        };
        // A text with no white space was not written for `(?x)`, so its `#` starts no comment.
        let mut flags = "";
        if spacing == Spacing::Verbose && !text.contains(char::is_whitespace) {
            (flags, spacing) = ("(?-x)", Spacing::Literal);
        }
        // A comment on the last line would hide the closing parenthesis.
        let newline = if outline(text, spacing).ends_in_comment {
            "\n"
        } else {
            ""
        };
        format!("(?{unicode}:{flags}{text}{newline})")
    }
}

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
            spacing,
        } in outline(pattern, Spacing::Literal).references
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
            text += &definition.as_ref().ok_or(None)?.in_group(spacing);
            replaced.push((Site::from(start..text.len()), site));
            copied = site.end;
            (Excess::check(Limit::Grammar, limits, text.len()))
                .map_err(|excess| excess.diagnostic(site, "this pattern"))?;
        }
        text += &pattern[copied..];
        Ok(Expanded { text, replaced })
    }
}

/// Whether the flag `x` is on, under which `#` starts a comment.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Literal,
    Verbose,
}

impl Spacing {
    /// The spacing after flags such as `i-x`.
    fn after(self, flags: &str) -> Spacing {
        match flags.split_once('x') {
            None => self,
            Some((before, _)) if before.contains('-') => Spacing::Literal,
            Some(_) => Spacing::Verbose,
        }
    }
}

struct Reference<'p> {
    site: Site,
    name: &'p str,
    in_class: bool,
    spacing: Spacing,
}

/// What has to be known of a pattern before the regex crate can read it.
#[derive(Default)]
struct Outline<'p> {
    references: Vec<Reference<'p>>,
    ends_in_comment: bool,
}

fn outline(pattern: &str, mut spacing: Spacing) -> Outline<'_> {
    let (mut outline, mut at, mut classes) = (Outline::default(), 0, 0_usize);
    // For each open group, the spacing that its end restores.
    let (bytes, mut groups) = (pattern.as_bytes(), Vec::new());
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'#' if spacing == Spacing::Verbose => {
                let length = pattern[at..].find('\n');
                outline.ends_in_comment = length.is_none();
                at += length.unwrap_or(pattern.len());
            }
            b'[' => {
                classes += 1;
                // A `]` that comes first is a member.
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => classes = classes.saturating_sub(1),
            b'(' => {
                let is_name = |c: char| c.is_alphanumeric() || c == '_';
                if let Some((name, ')')) =
                    run(&pattern[at..], "(?&", is_name).filter(|(name, _)| !name.is_empty())
                {
                    let site = Site::from(at..at + name.len() + "(?&)".len());
                    let in_class = classes > 0;
                    outline.references.push(Reference {
                        site,
                        name,
                        in_class,
                        spacing,
                    });
                }
                if classes == 0 {
                    // Flags before `:` hold in their own group, and before `)` in the one around.
                    let flags = run(&pattern[at..], "(?", |c| {
                        c.is_ascii_alphabetic() || c == '-'
                    });
                    let (outside, inside) = match flags {
                        Some((flags, ':')) => (spacing, spacing.after(flags)),
                        Some((flags, ')')) => (spacing.after(flags), spacing),
                        _ => (spacing, spacing),
                    };
                    groups.push(outside);
                    spacing = inside;
                }
            }
            b')' if classes == 0 => spacing = groups.pop().unwrap_or(spacing),
            _ => {}
        }
        at += 1;
    }
    outline
}

/// If `text` starts with `prefix`: the characters after it that `fit`, and the first that does not.
fn run<'t>(text: &'t str, prefix: &str, fit: impl Fn(char) -> bool) -> Option<(&'t str, char)> {
    let rest = text.strip_prefix(prefix)?;
    let (length, after) = rest.char_indices().find(|&(_, c)| !fit(c))?;
    Some((&rest[..length], after))
}
