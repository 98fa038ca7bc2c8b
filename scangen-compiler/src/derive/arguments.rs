//! Cuts an attribute into its arguments, and reads their simple values.
//!
//! Callbacks are passed on as they are. Parsing them would need all of syn, which takes longer to
//! build than the rest of scangen does.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::Report;
use crate::emit::is_punct;

/// The options whose value is a type, in which `<` always opens a bracket.
const TYPE_OPTIONS: [&str; 3] = ["extras", "error", "type"];

/// The tokens between two commas.
#[derive(Clone)]
pub(super) struct Argument(Vec<TokenTree>);

/// What the first argument of a list is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum First {
    Type,
    Other,
}

/// The arguments of `#[name(...)]`. `usage` shows what they should look like.
pub(super) fn of_attribute(
    attribute: &syn::Attribute,
    usage: &str,
    report: &mut Report,
) -> Vec<Argument> {
    let arguments = match &attribute.meta {
        syn::Meta::List(list) => Some(split(list.tokens.clone(), First::Other)),
        _ => None,
    };
    arguments.unwrap_or_else(|| {
        report.error(
            attribute,
            "this attribute needs arguments",
            format!("write `{usage}`"),
        );
        Vec::new()
    })
}

/// Cuts at the commas that are not within `<...>` or among a closure's parameters.
pub(super) fn split(tokens: TokenStream, first: First) -> Vec<Argument> {
    let mut arguments = Vec::new();
    let mut current: Vec<TokenTree> = Vec::new();
    let (mut angles, mut in_parameters, mut in_type) = (0_usize, false, first == First::Type);
    for token in tokens {
        let starts_value = match &current[..] {
            [] => true,
            [.., TokenTree::Ident(word)] => word == "move",
            [TokenTree::Ident(_), equals] => is_punct(equals, '='),
            _ => false,
        };
        let follows = |sign| current.last().is_some_and(|last| is_joined(last, sign));
        let follows_path =
            matches!(&current[..], [.., a, b] if is_joined(a, ':') && is_punct(b, ':'));
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if angles == 0 && !in_parameters => {
                    arguments.push(Argument(std::mem::take(&mut current)));
                    in_type = false;
                    continue;
                }
                '|' if in_parameters || starts_value => in_parameters = !in_parameters,
                '<' if in_type || angles > 0 || follows_path || starts_value => angles += 1,
                '>' if follows('-') => in_type = true,
                '>' => angles = angles.saturating_sub(1),
                _ => {}
            },
            TokenTree::Ident(word) if current.is_empty() => {
                in_type |= TYPE_OPTIONS.iter().any(|option| word == option);
            }
            _ => {}
        }
        current.push(token);
    }
    arguments.push(Argument(current));
    arguments.retain(|argument| !argument.0.is_empty());
    arguments
}

fn is_joined(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(p) if p.as_char() == sign && p.spacing() == Spacing::Joint)
}

impl ToTokens for Argument {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().cloned());
    }
}

impl Argument {
    /// The word that it starts with.
    pub fn key(&self) -> Option<&Ident> {
        match self.0.first()? {
            TokenTree::Ident(key) => Some(key),
            _ => None,
        }
    }

    /// All but the first token.
    pub fn rest(&self) -> Argument {
        Argument(self.0.iter().skip(1).cloned().collect())
    }

    /// Whether it is one word.
    pub fn is_flag(&self) -> bool {
        matches!(self.0[..], [TokenTree::Ident(_)])
    }

    /// The value of `key = value`.
    pub fn value(&self) -> Option<Argument> {
        match &self.0[..] {
            [_, equals, value @ ..] if is_punct(equals, '=') && !value.is_empty() => {
                Some(Argument(value.to_vec()))
            }
            _ => None,
        }
    }

    /// The arguments of `key(...)`.
    pub fn list(&self, first: First) -> Option<Vec<Argument>> {
        self.rest().bracketed(Delimiter::Parenthesis, first)
    }

    /// The arguments inside, if it is one pair of these brackets.
    pub fn bracketed(&self, brackets: Delimiter, first: First) -> Option<Vec<Argument>> {
        match &self.0[..] {
            [TokenTree::Group(group)] if group.delimiter() == brackets => {
                Some(split(group.stream(), first))
            }
            _ => None,
        }
    }

    /// The whole of it as a `T`.
    pub fn parse<T: syn::parse::Parse>(&self) -> Option<T> {
        syn::parse2(self.to_token_stream()).ok()
    }

    /// The value of `key = value`, as a `T`.
    pub fn parse_value<T: syn::parse::Parse>(&self) -> Option<T> {
        self.value()?.parse()
    }

    /// The value of `key = 123`.
    pub fn number(&self) -> Option<usize> {
        self.parse_value::<syn::LitInt>()?.base10_parse().ok()
    }

    /// Whether it is `ignore(case)`, which is all that can be ignored.
    pub fn is_ignore_case(&self) -> bool {
        let is_case =
            |flag: &Argument| flag.is_flag() && flag.key().is_some_and(|key| key == "case");
        self.list(First::Other)
            .is_some_and(|flags| !flags.is_empty() && flags.iter().all(is_case))
    }
}

/// An option's name, and how to write it.
pub(super) type Usage = (&'static str, &'static str);

/// The message and the help for an option that only older versions of logos had.
fn retired(key: &Ident, argument: &Argument) -> Option<(&'static str, &'static str)> {
    let is_ascii_case = |flag: &Argument| flag.key().is_some_and(|key| key == "ascii_case");
    if key == "source" {
        let help = "for `[u8]` write `utf8 = false`, and for `str` nothing; lend any other source as one of those";
        Some(("the option `source` no longer exists", help))
    } else if key == "ignore" && argument.list(First::Other)?.iter().any(is_ascii_case) {
        let help = "put `(?i-u:...)` around the letters, as in `#[regex(\"(?i-u:select)\")]`; \
                    `ignore(case)` would also take `ſ` for `s`, and `É` for `é`";
        Some(("the flag `ascii_case` no longer exists", help))
    } else {
        None
    }
}

/// Reads options, and reports those that are unknown, malformed or repeated.
pub(super) struct Options {
    usages: &'static [Usage],
    repeatable: &'static [&'static str],
    seen: Vec<&'static str>,
}

impl Options {
    pub fn new(usages: &'static [Usage], repeatable: &'static [&'static str]) -> Options {
        Options {
            usages,
            repeatable,
            seen: Vec::new(),
        }
    }

    /// Notes that an option was given without its name.
    pub fn mark(&mut self, name: &'static str) {
        self.seen.push(name);
    }

    /// Gives a known option's name to `read`, which returns `None` if its value is malformed.
    pub fn read(
        &mut self,
        argument: &Argument,
        report: &mut Report,
        read: impl FnOnce(&str, &mut Report) -> Option<()>,
    ) {
        let names: Vec<_> = self.usages.iter().map(|&(name, _)| name).collect();
        let Some(key) = argument.key() else {
            let help = format!("the options are: {}", names.join(", "));
            return report.error(argument, "expected an option", help);
        };
        if let Some((message, help)) = retired(key, argument) {
            return report.error(argument, message, help);
        }
        let Some(&(name, usage)) = self.usages.iter().find(|(name, _)| key == name) else {
            return report.unknown("option", key, &names);
        };
        let is_repeated = self.seen.contains(&name);
        self.mark(name);
        if is_repeated && !self.repeatable.contains(&name) {
            report.error(
                argument,
                format!("the option `{name}` is given twice"),
                "remove one",
            );
        } else if read(name, report).is_none() {
            report.error(
                argument,
                format!("malformed option `{name}`"),
                format!("write {usage}"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_only_between_arguments() {
        for (text, count) in [
            ("\"a\", |l| f::<A, B<C, D>>(l), priority = 1,", 3),
            ("\"a\", callback = |l: &mut L<'s, T>| l.a < 1, pop", 3),
            ("\"a\", |l| -> Result<A, B> { x }, pop", 3),
            ("\"a\", <A as B<C, D>>::f, pop", 3),
            ("\"a\", |l| l.a | 1 > 2, |_| 1", 3),
            ("extras = Map<K, fn(A) -> B, V>, utf8 = false", 2),
        ] {
            assert_eq!(
                split(text.parse().unwrap(), First::Other).len(),
                count,
                "{text}"
            );
        }
    }
}
