//! Notes the steps of a conversion.

use std::collections::HashSet;
use std::fmt;

use crate::notation::Notation;
use crate::notation::print::{self, Printer};
use crate::regex::{Grammar, Production};

/// One step of a conversion. It prints as its name, and then its lines before and after.
///
/// ```
/// use scangen::convert::{Converter, Grammar, Method};
///
/// let mut converter = Converter::new().with_steps();
/// converter.right_linear(&Grammar::from_regex("ab")?, Method::Rewrite)?;
/// let step = &converter.steps()[0];
/// assert_eq!(step.before, ["S -> ab"]);
/// assert_eq!(step.after, ["S -> aA", "A -> b"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What was done.
    pub name: String,
    /// The rules, or the states and moves, that it was done to.
    pub before: Vec<String>,
    /// Those that came of it.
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
    /// How rules are printed.
    pub(super) notation: Notation,
    /// How many more symbols the steps may have. Each step of a long rule repeats the rest of it,
    /// so all of them could be far larger than the result.
    room: usize,
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps
            .iter()
            .zip(1..)
            .try_for_each(|(step, number)| writeln!(formatter, "{number}. {step}"))
    }
}

/// The name of the last step, if there was no room for all.
const LEFT_OUT: &str = "the further steps are too long to show";

impl Trace {
    /// Notes steps of about `room` symbols in all. With no room, it notes none.
    pub fn new(notation: Notation, room: usize) -> Trace {
        Trace {
            steps: Vec::new(),
            pending: Vec::new(),
            notation,
            room,
        }
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.room > 0
    }

    /// A trace for an attempt, which may later be [appended](Self::append).
    pub(super) fn fresh(&self) -> Trace {
        Trace::new(self.notation, self.room)
    }

    pub(super) fn append(&mut self, other: Trace) {
        self.steps.extend(other.steps);
        self.room = other.room;
    }

    /// Notes a step from rules to rules. `change` is called only if steps are wanted.
    pub(super) fn note(&mut self, name: &str, change: impl FnOnce() -> Change) {
        if self.is_wanted() {
            let change = change();
            let size = change
                .0
                .iter()
                .chain(&change.1)
                .map(|one| one.rhs.size())
                .sum();
            self.pending.push((name.to_owned(), change));
            self.room = self.room.saturating_sub(size);
            if !self.is_wanted() {
                self.pending.push((LEFT_OUT.to_owned(), Change::default()));
            }
        }
    }

    /// Notes a step by its lines before and after.
    pub(super) fn note_lines(
        &mut self,
        name: &str,
        lines: impl FnOnce() -> (Vec<String>, Vec<String>),
    ) {
        if self.is_wanted() {
            let (before, after) = lines();
            self.room = self
                .room
                .saturating_sub(before.iter().chain(&after).map(String::len).sum());
            self.push(name, before, after);
            if !self.is_wanted() {
                self.push(LEFT_OUT, Vec::new(), Vec::new());
            }
        }
    }

    /// Notes a step from one grammar to another, by the rules that differ.
    pub(super) fn note_difference(&mut self, name: &str, old: &Grammar, new: &mut Grammar) {
        self.conclude(new);
        let notation = self.notation;
        self.note_lines(name, || {
            let [old, new] = [old, &*new].map(|grammar| print::grammar(grammar, notation));
            let only_in = |text: &str, other: &str| {
                let other: HashSet<&str> = other.lines().collect();
                text.lines()
                    .filter(|line| !other.contains(line))
                    .map(str::to_owned)
                    .collect()
            };
            (only_in(&old, &new), only_in(&new, &old))
        });
    }

    /// Prints the steps that led to `grammar`, and gives it the names that they use.
    pub(super) fn conclude(&mut self, grammar: &mut Grammar) {
        if !self.is_wanted() && self.pending.is_empty() {
            return;
        }
        grammar.names = print::names(grammar, self.notation);
        let printer = Printer::new(grammar, self.notation);
        for (name, (before, after)) in std::mem::take(&mut self.pending) {
            self.push(
                &name,
                printer.productions(&before),
                printer.productions(&after),
            );
        }
    }

    /// A step that shows no change is left out.
    fn push(&mut self, name: &str, before: Vec<String>, after: Vec<String>) {
        if before != after || name == LEFT_OUT {
            self.steps.push(Step {
                name: name.to_owned(),
                before,
                after,
            });
        }
    }
}
