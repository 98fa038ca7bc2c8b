//! The method `automaton`: regex to NFA to minimal DFA, and then a rule for each move.
//!
//! It gives the fewest names of any deterministic grammar, which can be exponentially many.

use super::{Automaton, Trace, dfa_of, nfa_of};
use crate::dfa::minimize;
use crate::grammar::{Grammar, NotRegular};
use crate::limits::Limits;
use crate::patterns::PatternId;

pub(super) fn convert(
    grammar: &Grammar,
    limits: &Limits,
    trace: &mut Trace,
) -> Result<Grammar, NotRegular> {
    let nfa = nfa_of(grammar.regular(limits)?, limits)?;
    let start = [(PatternId(0), String::new())];
    trace.note_text("NFA", || {
        Automaton::of_nfa(&nfa, &start, &|_| String::new()).to_string()
    });
    let dfa = dfa_of(&nfa, limits)?;
    trace.note_text("subset construction", || {
        Automaton::of_language(&dfa).to_string()
    });
    let minimal = Automaton::of_language(&minimize(&dfa));
    trace.note_text("minimization", || minimal.to_string());
    let mut result = minimal.grammar();
    result.productions.sort_by_key(|production| production.lhs);
    trace.note("a name for each state, a rule for each move", || {
        (Vec::new(), result.productions.clone())
    })?;
    Ok(result)
}
