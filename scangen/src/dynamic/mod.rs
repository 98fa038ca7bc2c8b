//! Scanners that a program builds while it runs, from a list of rules or from a lex file.
//!
//! They run on the same loops as derived ones.
//!
//! ```
//! use scangen::dynamic::{Rule, Scanner};
//!
//! let scanner = Scanner::from_rules(&[
//!     Rule::token("Let", "let"),
//!     Rule::regex("Name", "[a-z]+"),
//!     Rule::skip(" +"),
//! ])?;
//! let names: Vec<_> = scanner.tokens("let x?").map(|token| token.name).collect();
//! assert_eq!(names, [Some("Let"), Some("Name"), None]);
//! # Ok::<(), scangen::dynamic::Error>(())
//! ```

mod builder;
mod engine;
pub(crate) mod scanner;
mod tokens;

pub use builder::Builder;
pub use scangen_compiler::limits::Limit;
pub use scangen_compiler::rule_list::Rule;
pub use scanner::{Mode, Scanner};
pub use tokens::{Stream, Token, Tokens};

pub use crate::error::Error;
