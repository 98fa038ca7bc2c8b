//! The ways to write a grammar, a regex or an automaton down.
//!
//! A grammar is read in two passes. `survey` finds the names on the left sides, and how the grammar
//! is written. `read` then reads the rules, helped by `comments`, `terminals` and `signs`, which has
//! the many spellings of an arrow or of ε. What could be read two ways gets a warning from `doubts`.
//!
//! The derive needs only that much, for `#[grammar]`.

#[cfg(feature = "tools")]
pub mod class;
mod comments;
mod doubts;
#[cfg(feature = "tools")]
pub mod json;
mod names;
#[cfg(feature = "tools")]
pub mod print;
mod read;
mod signs;
mod survey;
mod terminals;

pub use names::Written;
pub use read::read;

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `S -> aA | ε`.
    Textbook,
    /// `number -> digit | digit number`: the same with longer names, and so with spaces.
    Worded,
    /// `Name = Letter (Letter | Digit)*;`.
    Reg,
}

impl Notation {
    /// The notation for a linear grammar that is made from one in this notation.
    #[must_use]
    pub fn linear(self) -> Notation {
        match self {
            Notation::Reg => Notation::Textbook,
            other => other,
        }
    }
}
