//! An automaton as users see it: numbered states, and moves on sets of characters.

use std::collections::BTreeMap;
use std::fmt;

use crate::charset::{CharSet, Encoding};
use crate::dfa::{Dfa, StateId};
use crate::nfa::{Move, Nfa, NfaState};
use crate::notation::class::{class, label};
use crate::notation::json::{array, chars, string};
use crate::notation::print::assertion;
use crate::patterns::PatternId;
use crate::regex::{Grammar, Look, NameId, Regex};

/// What a move reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// Nothing.
    Epsilon,
    /// One of these.
    Set(CharSet),
    /// Nothing, if this holds.
    Look(Look),
}

/// What the first states of an automaton stand for.
#[derive(Clone, Debug)]
pub enum Meanings {
    /// Nothing but their numbers.
    None,
    /// A nonterminal each.
    Names(Vec<String>),
    /// A set of another automaton's states each, written out.
    Sets(Vec<String>),
}

/// An NFA or a DFA, with no dead state. If its language is empty, it has only its start.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Whether it reads characters or bytes.
    pub encoding: Encoding,
    /// How many states there are.
    pub states: usize,
    /// The start states, each with what it is the start of if there are several.
    pub starts: Vec<(usize, String)>,
    /// The accepting states, each with its token if it has one.
    pub accepting: BTreeMap<usize, String>,
    /// Each move's source, label and target, in the order of their sources.
    pub moves: Vec<(usize, Label, usize)>,
    /// What its states stand for.
    pub meanings: Meanings,
}

impl Automaton {
    /// The part of `nfa` that these patterns' starts lead to.
    pub fn of_nfa(
        nfa: &Nfa,
        starts: &[PatternId],
        token: &dyn Fn(PatternId) -> String,
        name: Option<&dyn Fn(NfaState) -> String>,
    ) -> Automaton {
        let (mut order, mut numbers) = (Vec::new(), BTreeMap::new());
        let mut number = |state, order: &mut Vec<_>| {
            *numbers.entry(state).or_insert_with(|| {
                order.push(state);
                order.len() - 1
            })
        };
        let start = |pattern: &PatternId| {
            (
                number(nfa.starts[pattern.index()].0, &mut order),
                String::new(),
            )
        };
        let mut automaton =
            Automaton::new(nfa.alphabet.encoding, starts.iter().map(start).collect());
        while let Some(state) = order.get(automaton.states) {
            let (node, from) = (&nfa.states[state.0 as usize], automaton.states);
            for step in &node.moves {
                let (label, target) = match *step {
                    Move::Read(set, target) => {
                        (Label::Set(nfa.sets[set.0 as usize].clone()), target)
                    }
                    Move::Test(look, target) => {
                        (Label::Look(nfa.looks[look.0 as usize].clone()), target)
                    }
                    Move::Epsilon(target) => (Label::Epsilon, target),
                    Move::Accept => {
                        automaton.accepting.insert(from, token(node.pattern));
                        continue;
                    }
                };
                automaton
                    .moves
                    .push((from, label, number(target, &mut order)));
            }
            automaton.states += 1;
        }
        if let Some(name) = name {
            automaton.meanings = Meanings::Names(order.into_iter().map(name).collect());
        }
        automaton
    }

    /// All of `dfa`, whose state `n` is `n - 1` here. `entries` names its first entries.
    pub fn of_dfa(
        dfa: &Dfa<Option<PatternId>>,
        entries: &[String],
        token: &dyn Fn(PatternId) -> String,
    ) -> Automaton {
        let number = |state: StateId| (state.0 as usize).saturating_sub(1);
        let rows = dfa.starts.chunks(dfa.contexts.samples.len()).zip(entries);
        let starts = rows.flat_map(|(row, name)| {
            row.iter()
                .filter(|start| start.0 > 0)
                .map(|&start| (number(start), name.clone()))
        });
        let mut automaton = Automaton::new(dfa.alphabet.encoding, starts.collect());
        automaton.starts.sort();
        automaton.starts.dedup();
        automaton
            .starts
            .extend(automaton.starts.is_empty().then_some((0, String::new())));
        automaton.states = dfa.live_states().count().max(1);
        let sets = dfa.alphabet.sets();
        let mut unions: BTreeMap<Vec<usize>, CharSet> = BTreeMap::new();
        for state in dfa.live_states() {
            let mut symbols: BTreeMap<StateId, Vec<usize>> = BTreeMap::new();
            for (symbol, &target) in dfa
                .row(state)
                .iter()
                .enumerate()
                .filter(|(_, target)| target.0 > 0)
            {
                symbols.entry(target).or_default().push(symbol);
            }
            for (target, symbols) in symbols {
                let set = unions.entry(symbols).or_insert_with_key(|symbols| {
                    CharSet::new(
                        symbols
                            .iter()
                            .flat_map(|&symbol| sets[symbol].ranges())
                            .copied(),
                    )
                });
                automaton
                    .moves
                    .push((number(state), Label::Set(set.clone()), number(target)));
            }
            let pattern = dfa.accepted(state).iter().find_map(|pattern| *pattern);
            automaton
                .accepting
                .extend(pattern.map(|pattern| (number(state), token(pattern))));
        }
        automaton
    }

    /// The DFA of one language.
    pub fn of_language(dfa: &Dfa<Option<PatternId>>) -> Automaton {
        Automaton::of_dfa(dfa, &[String::new()], &|_| String::new())
    }

    fn new(encoding: Encoding, starts: Vec<(usize, String)>) -> Automaton {
        Automaton {
            encoding,
            states: 0,
            starts,
            accepting: BTreeMap::new(),
            moves: Vec::new(),
            meanings: Meanings::None,
        }
    }

    /// Makes a new state 0 the only start, with an ε move to each of the old ones.
    #[must_use]
    pub fn with_one_start(mut self) -> Automaton {
        let entries = self
            .starts
            .iter()
            .map(|(start, _)| (0, Label::Epsilon, start + 1));
        let moves = self
            .moves
            .into_iter()
            .map(|(from, label, to)| (from + 1, label, to + 1));
        self.moves = entries.chain(moves).collect();
        self.accepting = self
            .accepting
            .into_iter()
            .map(|(state, token)| (state + 1, token))
            .collect();
        (self.states, self.starts) = (self.states + 1, vec![(0, String::new())]);
        self.meanings = Meanings::None;
        self
    }

    /// The grammar of an automaton whose only start is state 0: each move is a rule, and each
    /// accepting state has an empty one.
    pub fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::nothing();
        grammar.names.resize(self.states, String::new());
        for (from, label, to) in &self.moves {
            let read = match label {
                Label::Epsilon => Regex::Empty,
                Label::Set(set) => Regex::Set(set.clone()),
                Label::Look(look) => Regex::Look(look.clone()),
            };
            grammar.add(
                NameId(*from as u32),
                Regex::sequence([read, Regex::Name(NameId(*to as u32))]),
            );
        }
        self.accepting
            .keys()
            .for_each(|&state| grammar.add(NameId(state as u32), Regex::Empty));
        grammar
    }

    /// The JSON of an automaton with one start and no assertions.
    pub fn to_json(&self) -> String {
        let transitions = self.moves.iter().map(|(from, label, to)| {
            let chars = if let Label::Set(set) = label {
                chars(set)
            } else {
                "null".to_owned()
            };
            format!(r#"{{"from":{from},"chars":{chars},"to":{to}}}"#)
        });
        let accepting = array(self.accepting.keys().map(usize::to_string));
        let named = self.accepting.iter().filter(|(_, name)| !name.is_empty());
        let tokens = match named
            .map(|(state, name)| format!(r#""{state}":{}"#, string(name)))
            .collect::<Vec<_>>()
        {
            tokens if tokens.is_empty() => String::new(),
            tokens => format!(r#","tokens":{{{}}}"#, tokens.join(",")),
        };
        let start = self.starts[0].0;
        format!(
            r#"{{"start":{start},"accepting":{accepting},"transitions":{}{tokens}}}"#,
            array(transitions)
        )
    }

    /// A short text for a move's label.
    pub fn caption(&self, of: &Label) -> String {
        match of {
            Label::Epsilon => "ε".to_owned(),
            Label::Set(set) => label(set, self.encoding),
            Label::Look(look) => assertion(look),
        }
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = |(state, name): (&usize, &String)| match name.as_str() {
            "" => format!(" {state}"),
            name => format!(" {state} ({name})"),
        };
        writeln!(formatter, "states: {}", self.states)?;
        writeln!(
            formatter,
            "start:{}",
            self.starts
                .iter()
                .map(|(n, name)| state((n, name)))
                .collect::<String>()
        )?;
        writeln!(
            formatter,
            "accepting:{}",
            self.accepting.iter().map(state).collect::<String>()
        )?;
        for (from, label, to) in &self.moves {
            let text = match label {
                Label::Set(set) if set.as_single().is_none() => class(set, self.encoding),
                other => self.caption(other),
            };
            writeln!(formatter, "{from} -> {to}  {text}")?;
        }
        Ok(())
    }
}
