//! Notes the steps of a conversion.

use std::fmt;

use crate::grammar::{Grammar, Production};
use crate::limits::{Excess, Limit, Limits};
use crate::notation::Notation;
use crate::notation::print::{self, Printer};

/// One step of a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What was done.
    pub name: String,
    /// The rules that it was done to.
    pub before: Vec<String>,
    /// The rules that came of it.
    pub after: Vec<String>,
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.name)?;
        for (word, lines) in [("before:", &self.before), ("after:", &self.after)] {
            for (index, line) in lines.iter().enumerate() {
                write!(
                    formatter,
                    "\n  {:8}{line}",
                    if index == 0 { word } else { "" }
                )?;
            }
        }
        Ok(())
    }
}

/// The rules before a step, and after it.
pub(super) type Change = (Vec<Production>, Vec<Production>);

/// The steps of a conversion, if they are wanted.
pub struct Trace {
    /// The steps that have been printed.
    pub steps: Vec<Step>,
    /// Those whose names are not yet settled.
    pending: Vec<(String, Change)>,
    /// How steps are printed, and how large they may be. `None` if they are not wanted.
    wanted: Option<(Notation, Limits)>,
    size: usize,
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.steps.iter().zip(1..))
            .try_for_each(|(step, number)| writeln!(formatter, "{number}. {step}"))
    }
}

impl Trace {
    /// Notes the steps in this notation, within these limits, or notes none.
    pub fn new(wanted: Option<(Notation, Limits)>) -> Trace {
        Trace {
            steps: Vec::new(),
            pending: Vec::new(),
            wanted,
            size: 0,
        }
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.wanted.is_some()
    }

    pub(super) fn fresh(&self) -> Trace {
        Trace::new(self.wanted)
    }

    pub(super) fn append(&mut self, other: Trace) {
        self.steps.extend(other.steps);
    }

    /// Notes a step. `change` is called only if steps are wanted.
    pub(super) fn note(
        &mut self,
        name: &str,
        change: impl FnOnce() -> Change,
    ) -> Result<(), Excess> {
        let Some((_, limits)) = &self.wanted else {
            return Ok(());
        };
        let change = change();
        self.size += change
            .0
            .iter()
            .chain(&change.1)
            .map(|one| one.rhs.size())
            .sum::<usize>();
        self.pending.push((name.to_owned(), change));
        Excess::check(Limit::Grammar, limits, self.size / 4)
    }

    /// Notes a step that is shown as `lines`.
    pub(super) fn note_text(&mut self, name: &str, lines: impl FnOnce() -> String) {
        self.steps.extend(self.wanted.map(|_| Step {
            name: name.to_owned(),
            before: Vec::new(),
            after: lines().lines().map(str::to_owned).collect(),
        }));
    }

    /// Prints the steps that led to `grammar`, and gives it the names that they use.
    pub(super) fn conclude(&mut self, grammar: &mut Grammar) {
        let Some((notation, _)) = self.wanted else {
            return;
        };
        grammar.names = print::names(grammar, notation);
        let printer = Printer::new(grammar, notation);
        self.steps
            .extend(self.pending.drain(..).map(|(name, (before, after))| Step {
                name,
                before: printer.productions(&before),
                after: printer.productions(&after),
            }));
    }
}
