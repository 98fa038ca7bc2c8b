//! The limits that keep a pattern from taking all the time or all the memory.

use scangen_runtime::__internal::MAX_REGISTERS;

use crate::diagnostic::{Diagnostic, Site};

/// Something of which a scanner or a conversion can have too much.
///
/// ```
/// use scangen::dynamic::{Builder, Limit, Rule};
///
/// let rules = [Rule::regex("Code", "[0-9]{100}")];
/// assert!(Builder::new().rules(&rules).is_ok());
/// assert!(Builder::new().limit(Limit::States, 50).rules(&rules).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// How deep groups, repetitions and definitions nest.
    Nesting,
    /// The count in `x{n}`.
    Repetition,
    /// The rules of the grammar, with repetitions and definitions written out.
    Grammar,
    /// The states of the NFA.
    NfaStates,
    /// The states of the DFA before it is minimized. The work of finding them is bounded with it.
    States,
    /// The bytes of a table of moves.
    TableBytes,
    /// The states of the automaton that finds one rule's groups.
    GroupStates,
}

impl Limit {
    /// Every limit.
    pub const ALL: &'static [Limit] = &[
        Limit::Nesting,
        Limit::Repetition,
        Limit::Grammar,
        Limit::NfaStates,
        Limit::States,
        Limit::TableBytes,
        Limit::GroupStates,
    ];

    /// The name by which users set it.
    pub fn name(self) -> &'static str {
        match self {
            Limit::Nesting => "nesting",
            Limit::Repetition => "repetition",
            Limit::Grammar => "grammar",
            Limit::NfaStates => "nfa_states",
            Limit::States => "states",
            Limit::TableBytes => "table_bytes",
            Limit::GroupStates => "group_states",
        }
    }

    /// The value that it has unless it is set, and the highest that it can be given.
    fn range(self) -> (usize, usize) {
        match self {
            // Patterns are walked by recursion, on a stack that may have 2 MiB.
            Limit::Nesting => (250, 600),
            Limit::Repetition => (10_000, 1 << 30),
            Limit::Grammar => (500_000, 1 << 30),
            Limit::NfaStates => (500_000, 1 << 30),
            Limit::States => (150_000, 1 << 30),
            Limit::TableBytes => (64 << 20, 1 << 31),
            Limit::GroupStates => (10_000, 1 << 20),
        }
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Limits {
        Limits(std::array::from_fn(|index| Limit::ALL[index].range().0))
    }
}

impl Limits {
    /// The value of `limit`.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// Sets `limit` to `value`, or to the highest that it can be.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: usize) -> Limits {
        self.0[limit as usize] = value.min(limit.range().1);
        self
    }
}

/// Sets the limit that the user calls `name`, who wrote that at `site`.
pub fn set_by_name(
    limits: &mut Limits,
    name: &str,
    value: usize,
    site: Site,
) -> Result<(), Diagnostic> {
    let names = Limit::ALL.iter().map(|limit| limit.name());
    let Some(&limit) = Limit::ALL.iter().find(|limit| limit.name() == name) else {
        let list = format!(
            "the limits are {}",
            names.clone().collect::<Vec<_>>().join(", ")
        );
        return Err(
            Diagnostic::error(site, format!("unknown limit `{name}`")).suggest(name, names, list)
        );
    };
    let (_, highest) = limit.range();
    if value > highest {
        return Err(Diagnostic::error(
            site,
            format!("the limit `{name}` cannot be above {highest}"),
        ));
    }
    *limits = limits.with(limit, value);
    Ok(())
}

/// A limit was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Excess {
    /// Which.
    pub limit: Limit,
    /// Its value.
    pub value: usize,
    /// The index of the pattern that is most to blame, if one stands out.
    pub pattern: Option<usize>,
}

impl Excess {
    /// `limit` was passed, by no pattern in particular.
    pub fn of(limit: Limit, limits: &Limits) -> Excess {
        Excess {
            limit,
            value: limits.get(limit),
            pattern: None,
        }
    }

    /// Fails if `amount` is more than `limit` allows.
    pub fn check(limit: Limit, limits: &Limits, amount: usize) -> Result<(), Excess> {
        if amount > limits.get(limit) {
            Err(Excess::of(limit, limits))
        } else {
            Ok(())
        }
    }

    /// The error for the user, who calls the culprit `subject`.
    pub fn diagnostic(self, site: Site, subject: &str) -> Diagnostic {
        let Excess { limit, value, .. } = self;
        let (fault, cure) = match limit {
            Limit::Nesting => (
                format!("nests more than {value} levels deep"),
                "remove needless groups",
            ),
            Limit::Repetition => (
                format!("repeats something more than {value} times"),
                "use `+` or `*` and check the length in an action",
            ),
            Limit::Grammar => (
                format!("needs more than {value} grammar rules when it is written out"),
                "use smaller counts and fewer levels of definitions",
            ),
            Limit::NfaStates => (
                format!("needs more than {value} NFA states"),
                "use smaller counts and fewer levels of definitions",
            ),
            Limit::States => (
                format!("needs a larger DFA than {value} states allow"),
                "avoid a count after a loop over the same characters, as in `[ab]*a[ab]{30}`",
            ),
            Limit::TableBytes => (
                format!("needs a table of more than {value} bytes"),
                "use smaller counts, above all on large Unicode classes",
            ),
            Limit::GroupStates => (
                format!(
                    "needs more than {value} states, or {MAX_REGISTERS} registers, to find its groups"
                ),
                "name fewer groups, or end each with a character that it cannot have",
            ),
        };
        Diagnostic::error(site, format!("{subject} {fault}"))
            .help(format!("{cure}, or raise the limit `{}`", limit.name()))
    }
}
