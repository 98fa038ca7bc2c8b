//! Makes the table that finds a rule's groups in its match.
//!
//! This is apart from the scanner's DFA, which knows nothing of groups. `fixed` finds the tags that
//! need no reading. For the others, `landmarks` tries searches, and failing that `automaton` makes
//! a DFA with registers. `table` stores the result.

mod automaton;
mod fixed;
mod landmarks;
mod registers;
mod table;

use crate::diagnostic::Diagnostic;
use crate::grammar::rewrite;
use crate::limits::Excess;
use crate::nfa::Nfa;
use crate::patterns::{Pattern, Preference};
use crate::regex::{Grammar, Tagged};
use crate::spec::{Need, Spec};

/// The table for each of [`Spec::groups`]. One that passes a limit is reported, and is `None`.
pub fn tables(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Vec<Option<Vec<u8>>> {
    let tables = spec.groups.iter().map(|groups| {
        let report = |excess: Excess| {
            let error = excess.diagnostic(groups.site, &groups.label);
            diagnostics.push(match groups.need {
                Need::Certain => error,
                Need::Possible => Diagnostic {
                    help: error.help,
                    ..Diagnostic::warning(error.site, error.message + ", so `capture` finds none")
                },
            });
        };
        table(&groups.pattern, spec).map_err(report).ok()
    });
    tables.collect()
}

fn table(pattern: &Tagged, spec: &Spec) -> Result<Vec<u8>, Excess> {
    let (places, rest) = fixed::split(pattern, spec.encoding);
    if let Some((landmarks, places)) = landmarks::find(&rest, &places, spec.encoding) {
        return Ok(table::with_landmarks(&landmarks, &places, spec.encoding));
    }
    let pattern = Pattern {
        grammar: rewrite(&Grammar::from(rest), &spec.limits)?,
        preference: Preference::First,
    };
    let nfa = Nfa::new(&[pattern], spec.encoding, &spec.limits)?;
    let automaton = automaton::determinize(&nfa, &places, &spec.limits)?;
    Ok(table::with_automaton(&automaton, &nfa.alphabet))
}
