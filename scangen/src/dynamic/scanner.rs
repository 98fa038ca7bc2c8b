//! A scanner that was built at run time.

use std::fmt;
use std::io::Read;
use std::str::Utf8Error;

use scangen_compiler::charset::Encoding;
use scangen_compiler::spec::{Character, Gives, ModeId, Spec, Step, Unmatched};
use scangen_compiler::{Compiled, tables};
use scangen_runtime::__internal::ActionId;
use scangen_runtime::__private::Tables;

use super::{Builder, Error, Rule, Stream, Tokens};

/// Whether skipped text is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skips {
    /// It is not.
    Dropped,
    /// It is, under the name `skip`.
    Shown,
}

/// One of a scanner's modes.
///
/// ```
/// use scangen::dynamic::{Rule, Scanner};
///
/// let scanner = Scanner::from_rules(&[
///     Rule::regex("Word", "[a-z]+"),
///     Rule::regex("Letter", "[a-z]").mode("Spelling"),
/// ])?;
/// let mut tokens = scanner.tokens("abc");
/// tokens.begin(scanner.mode("Spelling").unwrap());
/// assert_eq!(tokens.count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode(pub(super) ModeId);

/// What a match does. With no name, it gives no token.
pub(super) struct Action {
    pub steps: Vec<Step>,
    pub name: Option<String>,
    /// What its token holds.
    pub character: Option<Character>,
    /// Whether it leaves the text to the next best match.
    pub rejects: bool,
}

/// The groups of one rule.
pub(super) struct Groups {
    pub names: Vec<String>,
    pub table: Vec<u8>,
}

/// A scanner that was built at run time. Any number of scans, on any threads, can share it.
///
/// ```
/// use scangen::dynamic::Scanner;
///
/// let scanner = Scanner::from_lex("%%\n[0-9]+ return Int;\n[ ] ;")?;
/// assert_eq!(scanner.tokens("1 22 333").count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scanner {
    table: Vec<u8>,
    pub(super) encoding: Encoding,
    pub(super) actions: Vec<Action>,
    pub(super) groups: Vec<Option<Groups>>,
    pub(super) unmatched: Unmatched,
    modes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

/// The scanner of a spec that has been compiled.
pub fn scanner(spec: &Spec, compiled: &Compiled, skips: Skips) -> Scanner {
    let actions: Vec<_> = spec
        .actions
        .iter()
        .map(|action| Action {
            steps: action.steps.clone(),
            name: action
                .gives
                .name()
                .or((skips == Skips::Shown).then_some("skip"))
                .map(str::to_owned),
            character: match action.gives {
                Gives::Character(character) => Some(character),
                _ => None,
            },
            rejects: action.gives == Gives::Rejection,
        })
        .collect();
    let id = |(action, id): (&Action, u16)| {
        if action.name.is_none() && action.steps.is_empty() && !action.rejects {
            ActionId::SKIP
        } else {
            ActionId(id)
        }
    };
    let groups = spec
        .groups
        .iter()
        .zip(&compiled.groups)
        .map(|(groups, table)| {
            Some(Groups {
                names: groups.pattern.names.0.clone(),
                table: table.clone()?,
            })
        });
    Scanner {
        table: tables::encode(
            spec,
            compiled,
            &actions.iter().zip(0..).map(id).collect::<Vec<_>>(),
        ),
        encoding: spec.encoding,
        actions,
        groups: groups.collect(),
        unmatched: spec.unmatched,
        modes: spec.modes.iter().map(|mode| mode.name.clone()).collect(),
        warnings: Vec::new(),
    }
}

impl Scanner {
    /// The scanner of `rules`. See [`Builder::rules`].
    ///
    /// # Errors
    ///
    /// If a rule has a fault, two rules tie, or a limit is passed.
    pub fn from_rules(rules: &[Rule]) -> Result<Scanner, Error> {
        Builder::new().rules(rules)
    }

    /// The scanner of a lex file's contents. See [`Builder::lex`].
    ///
    /// # Errors
    ///
    /// If the file has a fault, or a limit is passed.
    pub fn from_lex(contents: impl AsRef<[u8]>) -> Result<Scanner, Error> {
        Builder::new().lex("<lex file>", contents)
    }

    /// The text of each warning that building it gave.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The mode of this name. The first is called both `Initial` and `INITIAL`.
    pub fn mode(&self, name: &str) -> Option<Mode> {
        let index = self.modes.iter().position(|mode| mode == name);
        Some(Mode(ModeId(
            index.or((name == "INITIAL").then_some(0))? as u16
        )))
    }

    /// The tokens of `text`.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        Tokens::new(self, text.as_bytes())
    }

    /// The tokens of `bytes`.
    ///
    /// # Errors
    ///
    /// If this is a scanner of characters, and the bytes are not UTF-8.
    pub fn tokens_of_bytes<'a>(&'a self, bytes: &'a [u8]) -> Result<Tokens<'a>, Utf8Error> {
        if self.encoding == Encoding::Utf8 {
            str::from_utf8(bytes)?;
        }
        Ok(Tokens::new(self, bytes))
    }

    /// The tokens of `reader`, in bounded memory.
    pub fn stream<R: Read>(&self, reader: R) -> Stream<'_, R> {
        Stream::new(self, reader)
    }

    pub(super) fn tables(&self) -> Tables<'_> {
        Tables::read(&self.table)
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Scanner")
            .field("modes", &self.modes)
            .field("table_bytes", &self.table.len())
            .finish_non_exhaustive()
    }
}
