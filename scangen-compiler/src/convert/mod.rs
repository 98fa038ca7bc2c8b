//! Conversions among regexes, grammars and automata.
//!
//! Every language is held as a grammar: a regex is one with a single rule, and an automaton one
//! with a name for each state. A [`Converter`] has a method for each form that it can lead to.

mod automaton;
mod bottom_up;
mod by_automaton;
mod equiv;
mod fold;
mod linear;
pub mod rewrites;
mod scanner;
mod simplify;
mod stack;
mod trace;
mod unfold;

pub use automaton::{Automaton, Label};
pub use equiv::{Difference, Side, difference};
pub use scanner::InMode;
pub use trace::{Step, Trace};

use crate::dfa::{Dfa, determinize, minimize};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NotRegular, copy_for_each_use, rewrite_with};
use crate::limits::{Excess, Limit, Limits};
use crate::nfa::Nfa;
use crate::notation::{self, Notation, Written, print};
use crate::patterns::{Entry, Pattern, PatternId, Preference};
use crate::regex::{self, Flags, Greed, Regex};
use crate::spec::Encoding;

/// A way to make a regex a right-linear grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Takes right sides apart from the front. This is what the derive does.
    #[default]
    Rewrite,
    /// Reads the regex once from left to right, with a stack of names, and then reduces.
    Stack,
    /// Builds a grammar for each part, and joins them.
    BottomUp,
    /// Reads the grammar off the minimal DFA.
    Automaton,
}

/// Reads a regex as a language: the texts that it can match as a whole.
pub fn read_regex(pattern: &str, limits: &Limits) -> Result<Written, Diagnostic> {
    let flags = Flags {
        question_mark: Greed::Greedy,
        ..Flags::new(Encoding::Utf8)
    };
    Ok(Written::new(
        regex::parse(pattern, flags, limits)?.regex.into(),
        Notation::Textbook,
    ))
}

/// Reads a grammar in either notation, or the JSON of a grammar or an automaton.
pub fn read_text(
    text: &str,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Written> {
    if text.starts_with("states: ") {
        let error = Diagnostic::error(0..7, "this listing of an automaton is for people only");
        diagnostics.push(error.help("print it with `--format json`, which reads back"));
        return None;
    }
    match text.trim_start().starts_with('{') {
        true => notation::json::read(text, diagnostics),
        false => notation::read(text, limits, diagnostics),
    }
}

/// Runs conversions within limits, and notes their steps.
pub struct Converter {
    /// How large a result may be.
    pub limits: Limits,
    /// The steps so far.
    pub trace: Trace,
}

impl Converter {
    /// A right-linear grammar. The methods that need a regex get one from a grammar first.
    pub fn right_linear(
        &mut self,
        grammar: &Grammar,
        method: Method,
    ) -> Result<Grammar, NotRegular> {
        let grammar = self.without_assertions(grammar)?;
        let mut result = match method {
            Method::Rewrite => self.rewritten(&grammar)?,
            Method::Stack => {
                stack::convert(&self.basic_regex(&grammar)?, &self.limits, &mut self.trace)?
            }
            Method::BottomUp => {
                bottom_up::convert(&self.basic_regex(&grammar)?, &self.limits, &mut self.trace)?
            }
            Method::Automaton => by_automaton::convert(&grammar, &self.limits, &mut self.trace)?,
        };
        self.trace.conclude(&mut result);
        Ok(result.trimmed())
    }

    /// The method `rewrite`, which keeps assertions.
    pub(crate) fn rewritten(&mut self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        let prepared = grammar.recursive_at_ends(&self.limits)?;
        let trace = &mut self.trace;
        let mut rewritten = rewrite_with(&prepared, &self.limits, &mut |step| {
            trace.note(step.name, || (vec![step.before()], step.after()))
        })?;
        self.trace.conclude(&mut rewritten);
        Ok(copy_for_each_use(&rewritten, &self.limits)?)
    }

    /// A left-linear grammar, by way of the right-linear one.
    pub fn left_linear(
        &mut self,
        grammar: &Grammar,
        method: Method,
    ) -> Result<Grammar, NotRegular> {
        let mut result = linear::mirror(&self.right_linear(grammar, method)?, &mut self.trace)?;
        self.trace.conclude(&mut result);
        Ok(result.trimmed())
    }

    /// A context-free grammar: one with no operators.
    pub fn context_free(&mut self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        let mut result = unfold::unfold(
            &self.without_assertions(grammar)?,
            &self.limits,
            &mut self.trace,
        )?;
        self.trace.conclude(&mut result);
        Ok(result)
    }

    /// A regular expression grammar of few rules.
    pub fn folded(&mut self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        let grammar = self.without_assertions(grammar)?;
        let mut result =
            fold::fold(&grammar, &self.limits, &mut self.trace).map_err(NotRegular::Unwieldy)?;
        self.trace.conclude(&mut result);
        Ok(result)
    }

    /// One regex: the shortest of those that come of folding the grammar, its minimal DFA, and
    /// the minimal DFA that reads its texts backwards. Any of the three can be far the smallest.
    pub fn regex(&mut self, grammar: &Grammar) -> Result<Regex, NotRegular> {
        type Form<'a> = &'a dyn Fn(&Limits) -> Result<Grammar, NotRegular>;
        let prepared = grammar.recursive_at_ends(&self.limits)?;
        let by_dfa = |grammar: &Grammar, limits: &Limits| {
            Ok(Automaton::of_language(&minimal_dfa(grammar, limits)?).grammar())
        };
        let forwards = |limits: &Limits| by_dfa(grammar, limits);
        let backwards = |limits: &Limits| {
            by_dfa(&linear::reverse(forwards(limits)?), limits).map(linear::reverse)
        };
        let attempt = |form: Form, limits: Limits| {
            let trace = self.trace.fresh();
            let mut converter = Converter { limits, trace };
            let folded = converter.folded(&form(&limits)?)?;
            Ok::<_, NotRegular>(as_regex(&folded).map(|regex| (regex, converter.trace)))
        };
        let at_most =
            |limits: Limits, limit, value: usize| limits.with(limit, value.min(limits.get(limit)));
        let quick = at_most(
            at_most(self.limits, Limit::States, 2000),
            Limit::Grammar,
            20_000,
        );
        let forms: [Form; 3] = [&|_| Ok(grammar.clone()), &forwards, &backwards];
        let found = forms
            .into_iter()
            .filter_map(|form| attempt(form, quick).ok()?);
        let (regex, trace) = match found.min_by_key(|(regex, _)| print::regex(regex).len()) {
            Some(found) => found,
            None => attempt(&|_| Ok(prepared.clone()), self.limits)?.ok_or(
                NotRegular::Unwieldy(Excess::of(Limit::Grammar, &self.limits)),
            )?,
        };
        self.trace.append(trace);
        Ok(regex)
    }

    /// The NFA that is read off the right-linear grammar.
    pub fn nfa(&mut self, grammar: &Grammar, method: Method) -> Result<Automaton, NotRegular> {
        let nfa = nfa_of(self.right_linear(grammar, method)?, &self.limits)?;
        Ok(Automaton::of_nfa(
            &nfa,
            &[(PatternId(0), String::new())],
            &|_| String::new(),
        ))
    }

    /// The minimal DFA, with no dead state.
    pub fn dfa(&mut self, grammar: &Grammar, method: Method) -> Result<Automaton, NotRegular> {
        let linear = self.right_linear(grammar, method)?;
        Ok(Automaton::of_language(&minimal_dfa(&linear, &self.limits)?))
    }

    /// Only an automaton can settle assertions, so a grammar that has some goes through its DFA.
    pub fn without_assertions(&self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        Ok(match grammar.any(|part| matches!(part, Regex::Look(_))) {
            true => Automaton::of_language(&minimal_dfa(grammar, &self.limits)?).grammar(),
            false => grammar.clone(),
        })
    }

    /// A regex whose only repetitions are `*`, `+` and `?`.
    fn basic_regex(&mut self, grammar: &Grammar) -> Result<Regex, NotRegular> {
        let regex = as_regex(&grammar.trimmed()).map_or_else(|| self.regex(grammar), Ok)?;
        Ok(unfold::write_out_counts(&regex, &self.limits)?)
    }
}

/// The regex of a trimmed grammar that uses no names.
fn as_regex(grammar: &Grammar) -> Option<Regex> {
    let has_names = grammar.any(|part| matches!(part, Regex::Name(_)));
    (!has_names).then(|| Regex::choice(grammar.productions.iter().map(|one| one.rhs.clone())))
}

fn pattern_of(linear: Grammar) -> Pattern {
    Pattern {
        grammar: linear,
        preference: Preference::Longest,
    }
}

fn nfa_of(linear: Grammar, limits: &Limits) -> Result<Nfa, Excess> {
    Nfa::new(&[pattern_of(linear)], Encoding::Utf8, limits)
}

fn dfa_of(nfa: &Nfa, limits: &Limits) -> Result<Dfa<Option<PatternId>>, Excess> {
    let dfa = determinize(nfa, &[Entry::whole(PatternId(0))], limits)?;
    Ok(dfa
        .map(|_, _, matches| matches.first().copied())
        .on_whole_texts(0))
}

fn minimal_dfa(grammar: &Grammar, limits: &Limits) -> Result<Dfa<Option<PatternId>>, NotRegular> {
    Ok(minimize(&dfa_of(
        &nfa_of(grammar.regular(limits)?, limits)?,
        limits,
    )?))
}
