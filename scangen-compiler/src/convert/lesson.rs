//! Every stage of one pattern, with the steps between them.

use std::mem::take;

use super::{Converter, Method, Naming, Stages, Step, automaton_steps, state_names};
use crate::charset::{CharSet, Encoding};
use crate::dfa::{Dfa, determinize};
use crate::grammar::{NotRegular, rewrite};
use crate::limits::Excess;
use crate::nfa::Nfa;
use crate::patterns::{Entry, Pattern, PatternId, Preference};
use crate::regex::{Grammar, Regex};

/// What a page shows of one pattern.
pub struct Lesson {
    /// Its right-linear grammar.
    pub linear: Grammar,
    /// The steps to that grammar.
    pub rewriting: Vec<Step>,
    /// Its automata.
    pub stages: Stages,
    /// The DFA among them, as a table.
    pub dfa: Dfa<Option<PatternId>>,
    /// The steps from the NFA to the DFA. Only a language has them.
    pub subsets: Vec<Step>,
    /// The steps from the DFA to the minimal one. Only a language has them.
    pub merging: Vec<Step>,
}

impl Converter {
    /// The stages of a language.
    pub fn lesson_on_language(&mut self, grammar: &Grammar) -> Result<Lesson, NotRegular> {
        let pattern = super::pattern_of(self.right_linear(grammar, Method::Rewrite)?);
        let mut lesson = self.lesson(pattern, Encoding::Utf8)?;
        automaton_steps::subset_construction(&mut self.trace, &lesson.stages);
        lesson.subsets = take(&mut self.trace.steps);
        automaton_steps::minimization(&mut self.trace, &lesson.dfa, &lesson.stages);
        lesson.merging = take(&mut self.trace.steps);
        Ok(lesson)
    }

    /// The stages of a rule's pattern, as the pipeline makes them.
    pub fn lesson_on_rule(
        &mut self,
        written: &Grammar,
        encoding: Encoding,
    ) -> Result<Lesson, Excess> {
        let linear = self.taken_apart(&as_characters(written, encoding))?;
        let grammar = Grammar {
            names: linear.names.clone(),
            ..rewrite(written, &self.limits)?
        };
        let lesson = self.lesson(
            Pattern {
                grammar,
                preference: Preference::of(written),
            },
            encoding,
        )?;
        Ok(Lesson { linear, ..lesson })
    }

    fn lesson(&mut self, pattern: Pattern, encoding: Encoding) -> Result<Lesson, Excess> {
        let nfa = Nfa::new(std::slice::from_ref(&pattern), encoding, &self.limits)?;
        let (matches, kernels) = determinize(&nfa, &[Entry::whole(PatternId(0))], &self.limits)?;
        let dfa = matches.map(|_, _, matches| matches.first().copied());
        let names = state_names(&pattern.grammar, self.trace.notation);
        let naming = Naming {
            patterns: &[PatternId(0)],
            entries: &[String::new()],
            state: &|state| names[state.index()].clone(),
            token: &|_| String::new(),
        };
        Ok(Lesson {
            stages: Stages::new(&nfa, &dfa, &kernels, &naming),
            linear: pattern.grammar,
            rewriting: take(&mut self.trace.steps),
            dfa,
            subsets: Vec::new(),
            merging: Vec::new(),
        })
    }
}

/// The notations have only characters, in which the bytes `[^a]` would print as a range up to `ÿ`. So a
/// set that has every byte past ASCII gets every such character.
fn as_characters(written: &Grammar, encoding: Encoding) -> Grammar {
    let ascii = CharSet::new([(0, 0x7F)]);
    let [high, wide] =
        [encoding, Encoding::Utf8].map(|encoding| CharSet::all(encoding).without(&ascii));
    let mut shown = written.clone();
    for production in &mut shown.productions {
        production.rhs.replace(&mut |part| match part {
            Regex::Set(set) if high.without(set).is_empty() => Some(Regex::Set(set.union(&wide))),
            _ => None,
        });
    }
    shown
}
