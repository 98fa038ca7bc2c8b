//! A finite automaton.

use std::fmt;

use scangen_compiler::notation::Notation;
use scangen_compiler::{convert, picture};

use super::{Error, Grammar, Picture};
use crate::error::IntoError;

/// An NFA or a DFA whose start is state 0. It prints as a list of its moves.
///
/// ```
/// use scangen::convert::{Converter, Grammar};
///
/// let dfa = Converter::new().dfa(&Grammar::from_regex("a|ab*")?)?;
/// assert_eq!(dfa.state_count(), 2);
/// assert_eq!(dfa.to_grammar().to_string(), "S -> aA\nA -> bA | ε\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton(pub(super) convert::Automaton);

impl Automaton {
    /// How many states it has. None is dead, unless the language is empty and it is the only one.
    pub fn state_count(&self) -> usize {
        self.0.states
    }

    /// The grammar with a name for each state, and a rule for each move.
    pub fn to_grammar(&self) -> Grammar {
        Grammar::new(self.0.grammar(), Notation::Textbook)
    }

    /// Its JSON form, which [`Grammar::parse`] reads.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// A picture of it.
    ///
    /// # Errors
    ///
    /// If it is too large for that kind of picture.
    pub fn draw(&self, picture: Picture) -> Result<String, Error> {
        picture::draw(&self.0, picture).map_err(IntoError::into_error)
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Two are equal if they have the same states and moves, whatever names the states have.
impl PartialEq for Automaton {
    fn eq(&self, Automaton(other): &Automaton) -> bool {
        (self.0.states, &self.0.accepting, &self.0.moves)
            == (other.states, &other.accepting, &other.moves)
    }
}

impl Eq for Automaton {}
