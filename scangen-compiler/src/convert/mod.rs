//! Conversions among regexes, grammars and automata.
//!
//! Every language is held as a grammar: a regex is one with a single rule, and an automaton one
//! with a name for each state. A [`Converter`] has a method for each form that it can lead to.

mod automaton;
mod automaton_steps;
mod bottom_up;
mod equiv;
mod fold;
mod lesson;
mod linear;
pub mod rewrites;
mod scanner;
mod simplify;
mod stack;
mod stages;
mod trace;
mod unfold;

pub use automaton::{Automaton, Label, Meanings};
pub use equiv::{Difference, Side, difference};
pub use lesson::Lesson;
pub use scanner::InMode;
pub use stages::{Naming, Stages};
pub use trace::{Step, Trace};

use linear::End;

use crate::charset::Encoding;
use crate::dfa::{Dfa, Kernels, determinize, minimize};
use crate::diagnostic::Diagnostic;
use crate::grammar::{NotRegular, copy_for_each_use, rewrite_with};
use crate::limits::{Excess, Limit, Limits};
use crate::nfa::{Nfa, NfaState};
use crate::notation::{self, Notation, Written, print};
use crate::patterns::{Entry, Pattern, PatternId, Preference};
use crate::regex::{self, Choices, Flags, Grammar, Greed, Production, Regex, split_tail};

/// A way to make a regex a right-linear grammar.
///
/// ```
/// use scangen::convert::{Converter, Grammar, Method};
///
/// let (language, mut converter) = (Grammar::from_regex("(ab)*c")?, Converter::new());
/// let by_stack = converter.right_linear(&language, Method::Stack)?;
/// let by_automaton = converter.right_linear(&language, Method::Automaton)?;
/// assert_ne!(by_stack.to_string(), by_automaton.to_string());
/// assert_eq!(converter.difference(&by_stack, &by_automaton)?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
        choices: Choices::AsWritten,
        ..Flags::new(Encoding::Utf8)
    };
    Ok(Written::new(
        regex::parse(pattern, flags, limits)?.regex.into(),
        Notation::Textbook,
    ))
}

/// Reads a grammar in any notation, or the JSON of a grammar or an automaton.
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
    if text.trim_start().starts_with('{') {
        notation::json::read(text, diagnostics)
    } else {
        notation::read(text, limits, diagnostics)
    }
}

/// Whether a conversion notes its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    /// It does.
    Noted,
    /// It does not.
    Unnoted,
}

/// Each rule of a result is printed in about so many steps.
const STEPS_PER_RULE: usize = 4;
/// The limits of each attempt at a short regex. Beyond them, no regex would be readable.
const ATTEMPT_LIMITS: [(Limit, usize); 2] = [(Limit::States, 2000), (Limit::Grammar, 20_000)];

/// Runs conversions within limits, and notes their steps.
pub struct Converter {
    /// How large a result may be.
    pub limits: Limits,
    /// The steps so far.
    pub trace: Trace,
}

impl Converter {
    /// A converter whose results are to be printed in `notation`.
    pub fn new(limits: Limits, notation: Notation, steps: Steps) -> Converter {
        let room = match steps {
            Steps::Noted => limits.get(Limit::Grammar).saturating_mul(STEPS_PER_RULE),
            Steps::Unnoted => 0,
        };
        Converter {
            limits,
            trace: Trace::new(notation, room),
        }
    }

    /// Notes the steps from what was written to the grammar that a conversion starts from.
    pub fn begin(
        &mut self,
        Written {
            grammar, states, ..
        }: &Written,
    ) {
        if !states.is_empty() {
            return automaton_steps::automaton_to_grammar(&mut self.trace, grammar, states);
        }
        let notation = self.trace.notation;
        self.trace
            .note_lines("give each name one that this notation can write", || {
                let names = grammar
                    .names
                    .iter()
                    .zip(print::names(grammar, notation))
                    .zip(grammar.by_name());
                let changed = names.filter(|((old, new), sides)| {
                    !old.is_empty() && *old != new && !sides.is_empty()
                });
                (
                    Vec::new(),
                    changed
                        .map(|((old, new), _)| format!("{old} is {new}"))
                        .collect(),
                )
            });
    }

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
            Method::Automaton => {
                let dfa = self.dfa(&grammar, Method::Rewrite)?;
                self.read_off(&dfa)
            }
        };
        self.trace.conclude(&mut result);
        Ok(tidied(&result, &mut self.trace))
    }

    /// The method `rewrite`, which keeps assertions.
    fn rewritten(&mut self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        let mut tidy = tidied(grammar, &mut self.trace);
        if linear::is_linear(&tidy, End::Left) && !linear::is_linear(&tidy, End::Right) {
            tidy = linear::mirror(&tidy, End::Left, &mut self.trace);
        }
        // A grammar that needs no preparing keeps all its names, so the reader finds them in the NFA.
        let has_inner_name = |production: &Production| {
            production.rhs.sides().iter().any(|side| {
                split_tail(side)
                    .0
                    .iter()
                    .any(|item| item.has_name(&|_| true))
            })
        };
        let mut prepared = if tidy.productions.iter().any(has_inner_name) {
            tidy.recursive_at_ends(&self.limits)?
        } else {
            tidy.clone()
        };
        self.trace.note_difference(
            "move all recursion to the end of a rule",
            &tidy,
            &mut prepared,
        );
        let apart = self.taken_apart(&prepared)?;
        let mut result = copy_for_each_use(&apart, &self.limits)?;
        if !linear::is_linear(&apart, End::Right) {
            let title = "for P -> QT, copy the rules of Q so that they go on to T";
            self.trace.note_difference(title, &apart, &mut result);
        }
        Ok(result)
    }

    /// The heart of that method, and all that the pipeline needs of it.
    fn taken_apart(&mut self, grammar: &Grammar) -> Result<Grammar, Excess> {
        let mut result = rewrite_with(grammar, &self.limits, &mut |step| {
            self.trace
                .note(step.row.title(), || (vec![step.before()], step.after()));
        })?;
        self.trace.conclude(&mut result);
        Ok(result)
    }

    /// The grammar with a name for each state of `dfa`.
    fn read_off(&mut self, dfa: &Automaton) -> Grammar {
        let mut grammar = dfa.grammar();
        grammar.productions.sort_by_key(|production| production.lhs);
        let states: Vec<u32> = (0..dfa.states as u32).collect();
        automaton_steps::automaton_to_grammar(&mut self.trace, &grammar, &states);
        grammar
    }

    /// A left-linear grammar, by way of the right-linear one.
    pub fn left_linear(
        &mut self,
        grammar: &Grammar,
        method: Method,
    ) -> Result<Grammar, NotRegular> {
        let right = self.right_linear(grammar, method)?;
        let left = linear::mirror(&right, End::Right, &mut self.trace);
        Ok(tidied(&left, &mut self.trace))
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
        let attempt = |(title, form): (&str, Form), limits: Limits| {
            let mut converter = Converter {
                limits,
                trace: self.trace.fresh(),
            };
            let mut start = form(&limits)?;
            converter.trace.note_difference(title, grammar, &mut start);
            let folded = converter.folded(&start)?;
            Ok::<_, NotRegular>(as_regex(&folded).map(|regex| (regex, converter.trace)))
        };
        let at_most = |limits: Limits, (limit, value): (Limit, usize)| {
            limits.with(limit, value.min(limits.get(limit)))
        };
        let quick = ATTEMPT_LIMITS.into_iter().fold(self.limits, at_most);
        let forms: [(&str, Form); 3] = [
            ("", &|_| Ok(grammar.clone())),
            (
                "start from the grammar of the minimal DFA, which gives a shorter regex",
                &forwards,
            ),
            (
                "start from the grammar of the minimal DFA that reads backwards, which gives a shorter regex",
                &backwards,
            ),
        ];
        let found = forms
            .into_iter()
            .filter_map(|form| attempt(form, quick).ok()?);
        let last_resort: (&str, Form) = ("move all recursion to the end of a rule", &|_| {
            Ok(prepared.clone())
        });
        let (regex, trace) = match found.min_by_key(|(regex, _)| print::regex(regex).len()) {
            Some(found) => found,
            None => attempt(last_resort, self.limits)?.ok_or(NotRegular::Unwieldy(Excess::of(
                Limit::Grammar,
                &self.limits,
            )))?,
        };
        self.trace.append(trace);
        Ok(regex)
    }

    /// The NFA that is read off the right-linear grammar.
    pub fn nfa(&mut self, grammar: &Grammar, method: Method) -> Result<Automaton, NotRegular> {
        Ok(self.named_nfa(grammar, method)?.0)
    }

    /// The same, as users see it and as the pipeline has it, and the name of each state of the second.
    fn named_nfa(
        &mut self,
        grammar: &Grammar,
        method: Method,
    ) -> Result<(Automaton, Nfa, Vec<String>), NotRegular> {
        let linear = self.right_linear(grammar, method)?;
        let (names, nfa) = (
            state_names(&linear, self.trace.notation),
            nfa_of(linear.clone(), &self.limits)?,
        );
        let name = |state: NfaState| names[state.index()].clone();
        let automaton = Automaton::of_nfa(&nfa, &[PatternId(0)], &|_| String::new(), Some(&name));
        automaton_steps::grammar_to_nfa(&mut self.trace, &linear, &names, &automaton);
        Ok((automaton, nfa, names))
    }

    /// The minimal DFA, with no dead state.
    pub fn dfa(&mut self, grammar: &Grammar, method: Method) -> Result<Automaton, NotRegular> {
        let (_, nfa, names) = self.named_nfa(grammar, method)?;
        let (dfa, kernels) = dfa_of(&nfa, &self.limits)?;
        if self.trace.is_wanted() {
            let naming = Naming {
                patterns: &[PatternId(0)],
                entries: &[String::new()],
                state: &|state| names[state.index()].clone(),
                token: &|_| String::new(),
            };
            let stages = Stages::new(&nfa, &dfa, &kernels, &naming);
            automaton_steps::subset_construction(&mut self.trace, &stages);
            automaton_steps::minimization(&mut self.trace, &dfa, &stages);
        }
        Ok(Automaton::of_language(&minimize(&dfa)))
    }

    /// Only an automaton can settle assertions, so a grammar that has some goes through its DFA.
    pub fn without_assertions(&self, grammar: &Grammar) -> Result<Grammar, NotRegular> {
        Ok(if grammar.any(|part| matches!(part, Regex::Look(_))) {
            Automaton::of_language(&minimal_dfa(grammar, &self.limits)?).grammar()
        } else {
            grammar.clone()
        })
    }

    /// A regex whose only repetitions are `*`, `+` and `?`.
    fn basic_regex(&mut self, grammar: &Grammar) -> Result<Regex, NotRegular> {
        let regex = as_regex(&grammar.trimmed()).map_or_else(|| self.regex(grammar), Ok)?;
        Ok(unfold::write_out_counts(&regex, &self.limits)?)
    }
}

/// `grammar` without needless parentheses and useless rules, as a step if it had any.
fn tidied(grammar: &Grammar, trace: &mut Trace) -> Grammar {
    let mut tidy = grammar.trimmed();
    trace.note_difference(
        "tidy: drop needless parentheses, and the rules that no text needs",
        grammar,
        &mut tidy,
    );
    tidy
}

/// The names of the NFA states of a right-linear grammar: its own, and one for the last state.
pub(crate) fn state_names(linear: &Grammar, notation: Notation) -> Vec<String> {
    let (mut names, mut last) = (print::names(linear, notation), "end".to_owned());
    while names.contains(&last) {
        last.push('\'');
    }
    names.push(last);
    names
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

fn dfa_of(nfa: &Nfa, limits: &Limits) -> Result<(Dfa<Option<PatternId>>, Kernels), Excess> {
    let (dfa, kernels) = determinize(nfa, &[Entry::whole(PatternId(0))], limits)?;
    Ok((
        dfa.map(|_, _, matches| matches.first().copied())
            .on_whole_texts(0),
        kernels,
    ))
}

fn minimal_dfa(grammar: &Grammar, limits: &Limits) -> Result<Dfa<Option<PatternId>>, NotRegular> {
    let nfa = nfa_of(grammar.regular(limits)?, limits)?;
    Ok(minimize(&dfa_of(&nfa, limits)?.0))
}
