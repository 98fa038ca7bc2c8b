//! Converts among regexes, grammars and automata.
//!
//! ```
//! use scangen::convert::{Converter, Grammar, Method};
//!
//! let language = Grammar::from_regex("a(ba)*")?;
//! let mut converter = Converter::new();
//! let grammar = converter.right_linear(&language, Method::Automaton)?;
//! assert_eq!(grammar.to_string(), "S -> aA\nA -> bS | ε\n");
//! assert_eq!(converter.dfa(&grammar)?.state_count(), 2);
//! assert_eq!(converter.difference(&grammar, &Grammar::from_regex("(ab)*a")?)?, None);
//! # Ok::<(), scangen::convert::Error>(())
//! ```

mod automaton;
mod converter;
mod grammar;

pub use automaton::Automaton;
pub use converter::Converter;
pub use grammar::Grammar;
pub use scangen_compiler::convert::{Difference, Method, Side, Step};
pub use scangen_compiler::limits::Limit;
pub use scangen_compiler::picture::Picture;

pub use crate::error::Error;
