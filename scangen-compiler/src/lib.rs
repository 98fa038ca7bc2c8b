//! The pipeline from token patterns to scangen's tables and Rust code.
//!
//! ```text
//! front end → Spec → grammar → NFA → DFA → minimal DFA → classes → fused DFA → tables → Rust code
//! ```
//!
//! This crate serves `scangen` and `scangen-macros`, which pin its exact version. Any release may
//! change it: depend on `scangen`, with the feature `build`, for an interface that lasts.
#![forbid(unsafe_code)]

pub mod charset;
pub mod diagnostic;
mod hash;
pub mod limits;
mod sort;
pub mod text;

pub mod regex;
pub mod spec;

pub mod grammar;
pub mod patterns;

pub mod alphabet;
pub mod nfa;

pub mod dfa;

pub mod classes;
pub mod fuse;
pub mod groups;
pub mod tables;

pub mod emit;

pub mod derive;
pub mod notation;
#[cfg(feature = "tools")]
pub mod rule_list;

#[cfg(feature = "tools")]
pub mod convert;
#[cfg(feature = "tools")]
pub mod files;
#[cfg(feature = "tools")]
pub mod lex;
#[cfg(feature = "tools")]
pub mod picture;

#[cfg(test)]
mod testing;

use classes::Classes;
use dfa::{Dfa, Rankings};
use diagnostic::Diagnostic;
use nfa::Nfa;
use patterns::{PatternId, Patterns};
use spec::Spec;

/// Every stage of one scanner.
pub struct Compiled {
    /// A right-linear grammar for each rule.
    pub patterns: Patterns,
    /// The NFA of those grammars.
    pub nfa: Nfa,
    /// The DFA that subset construction gives, with the rule that wins in each state.
    pub dfa: Dfa<Option<PatternId>>,
    /// The minimal DFA.
    pub minimal: Dfa<Option<PatternId>>,
    /// The classes of bytes and characters that it tells apart.
    pub classes: Classes,
    /// What the ids past the patterns stand for, in the states of both DFAs.
    pub rankings: Rankings,
    /// The table of each rule's groups, unless it would be too large.
    pub groups: Vec<Option<Vec<u8>>>,
}

/// Runs the pipeline, and adds its errors and warnings to `diagnostics`. `None` after an error.
pub fn compile(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
    match stages(spec, diagnostics) {
        Ok(compiled) => Some(compiled).filter(|_| !diagnostics.iter().any(Diagnostic::is_error)),
        Err(error) => {
            diagnostics.push(error);
            None
        }
    }
}

/// Only a limit stops this. Any other fault is noted, so that one run reports them all.
fn stages(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Result<Compiled, Diagnostic> {
    let patterns = Patterns::new(spec, diagnostics)?;
    let blame = |excess| patterns.blame(excess, spec);
    let nfa = Nfa::new(&patterns.list, spec.encoding, &spec.limits).map_err(blame)?;
    let (matches, _) = dfa::determinize(&nfa, &patterns.entries, &spec.limits).map_err(blame)?;
    let mut rankings = Rankings::new(patterns.list.len());
    let dfa = dfa::pick_winners(matches, spec, &mut rankings, diagnostics);
    let minimal = dfa::minimize(&dfa);
    let classes = Classes::new(&minimal, &spec.limits).map_err(blame)?;
    let groups = groups::tables(spec, diagnostics);
    Ok(Compiled {
        patterns,
        nfa,
        dfa,
        minimal,
        classes,
        rankings,
        groups,
    })
}
