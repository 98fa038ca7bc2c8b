//! The ways to write a grammar, a regex or an automaton down.
//!
//! The derive needs only `read`, for `#[grammar]`.

#[cfg(feature = "tools")]
pub mod class;
#[cfg(feature = "tools")]
pub mod json;
mod names;
#[cfg(feature = "tools")]
pub mod print;
mod read;

pub use names::Written;
pub use read::read;

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `S -> aA | ε`.
    Textbook,
    /// `Name = Letter (Letter | Digit)*;`.
    Reg,
}
