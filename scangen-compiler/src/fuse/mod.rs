//! Makes the fused automaton, which goes from each token straight into the next.
//!
//! Where the DFA would die, the fused automaton *labels* the move with the token that has ended,
//! and takes the byte as the first of the next token. With `[a-z]+` and `;`, on `ab;c`:
//!
//! ```text
//! byte    a      b      ;          c          end of input
//! state   word   word   semicolon  word
//! label   -      -      Word       Semicolon  Word
//! ```
//!
//! A fused state is a state of the DFA together with all that the plain loop keeps in variables:
//! the mode, the context of the last character, and whether a shorter match was passed. With those,
//! most dead ends have one known outcome. The rest need to back up or to cut trailing context off,
//! and are labelled `BAIL`, which leaves that one token for the runtime to scan again.

mod builder;
mod frame;
mod shortcuts;

use scangen_runtime::__internal::{Meaning, ModeId};

pub use builder::fuse;
pub use shortcuts::Shortcuts;

/// A state of the fused automaton, by the order in which it was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FusedId(pub u32);

impl FusedId {
    /// Its place in a list by state.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A move of the fused automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The next state.
    pub to: FusedId,
    /// The token that ended just before the byte, if one did.
    pub ends: Option<Meaning>,
}

impl Move {
    /// A move that ends no token.
    pub fn silent(to: FusedId) -> Move {
        Move { to, ends: None }
    }
}

/// A DFA with no dead state, whose moves tell where tokens end.
pub struct Fused {
    /// The moves, by state and then by class.
    pub rows: Vec<Vec<Move>>,
    /// The mode that each state is in.
    pub modes: Vec<ModeId>,
    /// The state before a token's first byte, by mode and then by the context before.
    pub starts: Vec<FusedId>,
    /// For each mode, a state that ignores all up to the next newline, and then starts a token.
    pub line_waits: Vec<FusedId>,
}
