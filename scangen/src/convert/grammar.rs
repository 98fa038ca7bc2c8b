//! A grammar, and the rewrites of its rules.

use std::fmt;
use std::sync::Arc;

use scangen_compiler::convert::rewrites::{self, Rewrite};
use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::Source;
use scangen_compiler::grammar::NotRegular;
use scangen_compiler::notation::{Notation, Written, json, print};
use scangen_compiler::regex::{self, NameId};

use super::{Converter, Error};

/// A language, as a grammar whose right sides are regexes. A regex is one with a single rule.
///
/// It prints in a notation that [`Grammar::parse`] reads. Each rewrite keeps the language, works
/// on the rules of one name, and gives `None` if there is no such name or nothing to do.
///
/// ```
/// use scangen::convert::Grammar;
///
/// let grammar = Grammar::parse("List = 'x' | List ',' 'x';")?;
/// assert!(grammar.right_recursion("List").is_none());
/// let looped = grammar.left_recursion("List").unwrap();
/// assert_eq!(looped.to_string(), "List = 'x' ',x'*;\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(super) written: Written,
    pub(super) source: Option<Arc<Source>>,
    pub(super) warnings: Vec<String>,
}

impl Grammar {
    /// The texts that `pattern`, in the regex crate's syntax, can match as a whole.
    ///
    /// # Errors
    ///
    /// If the pattern is malformed, or passes a limit.
    pub fn from_regex(pattern: &str) -> Result<Grammar, Error> {
        Converter::new().read_regex(pattern)
    }

    /// Reads a grammar in any of the [notations](crate::manual::conversions#notations), or the JSON of a grammar or an automaton.
    ///
    /// # Errors
    ///
    /// If the text is malformed, uses an undefined name, or passes a limit.
    pub fn parse(text: &str) -> Result<Grammar, Error> {
        Converter::new().read("<grammar>", text)
    }

    pub(super) fn new(grammar: regex::Grammar, notation: Notation) -> Grammar {
        Grammar {
            written: Written::new(grammar, notation),
            source: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn error(&self, error: Diagnostic) -> Error {
        Error::new(&[error], self.source.as_deref())
    }

    pub(super) fn refuse(&self, fault: NotRegular) -> Error {
        self.error(self.written.explain(fault))
    }

    /// The text of each warning that reading it gave.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The names that have rules, the start first.
    pub fn names(&self) -> Vec<String> {
        let Written {
            grammar, notation, ..
        } = &self.written;
        let names = print::names(grammar, *notation)
            .into_iter()
            .zip(grammar.by_name());
        names
            .filter(|(_, sides)| !sides.is_empty())
            .map(|(name, _)| name)
            .collect()
    }

    /// How many rules it has.
    pub fn rule_count(&self) -> usize {
        self.written.grammar.productions.len()
    }

    /// Its JSON form.
    pub fn to_json(&self) -> String {
        json::print_grammar(&self.written.grammar, self.written.notation)
    }

    fn rewrite(&self, rewrite: Rewrite, name: &str) -> Option<Grammar> {
        let mut grammar = self.written.grammar.clone();
        grammar.names = print::names(&grammar, self.written.notation);
        let index = grammar.names.iter().position(|other| other == name)?;
        Some(Grammar::new(
            rewrite(&grammar, NameId(index as u32))?,
            Notation::Reg,
        ))
    }
}

/// A method for each rewrite.
macro_rules! rewrites {
    ($($(#[$doc:meta])* $method:ident,)*) => {
        impl Grammar {
            $($(#[$doc])* pub fn $method(&self, name: &str) -> Option<Grammar> {
                self.rewrite(rewrites::$method, name)
            })*
        }
    };
}

rewrites! {
    /// With `B = β;`, each other rule `A = α B γ;` becomes `A = α (β) γ;`. `name` is `B`.
    substitute,
    /// The inverse of `substitute`: gives a new name to the first group in a rule of `name`.
    extract,
    /// `A = α; A = β;` becomes `A = α | β;`.
    combine,
    /// The inverse of `combine`.
    split,
    /// `A = α | A β;` becomes `A = (α) (β)*;`.
    left_recursion,
    /// The inverse of `left_recursion`.
    unroll_left,
    /// `A = α | β A;` becomes `A = (β)* (α);`.
    right_recursion,
    /// The inverse of `right_recursion`.
    unroll_right,
    /// Both at once: `A = α | β A | A γ;` becomes `A = (β)* (α) (γ)*;`. It also takes `A δ A`.
    mixed_recursion,
    /// Shortens the right sides by identities such as `α α* = α+` and `α β | α γ = α (β | γ)`.
    simplify,
    /// `A = (α);` becomes `A = α;`, and so for all needless parentheses.
    drop_parentheses,
    /// The inverse of `drop_parentheses`.
    add_parentheses,
}

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&print::grammar(
            &self.written.grammar,
            self.written.notation,
        ))
    }
}
