//! Collects a grammar as it is read, and checks its names.

use super::{Notation, signs};
use crate::charset::{CharSet, Encoding};
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::NotRegular;
use crate::hash::Map;
use crate::limits::Excess;
use crate::regex::{Grammar, NameId, Regex};

const BUILT_IN: [&str; 3] = ["Letter", "Digit", "Any"];

/// What a name stands for if the grammar gives it no rule.
fn built_in(name: &str) -> Option<Regex> {
    Some(Regex::Set(match name {
        "Letter" => CharSet::new([(0x41, 0x5A), (0x61, 0x7A)]),
        "Digit" => CharSet::new([(0x30, 0x39)]),
        "Any" => CharSet::all(Encoding::Utf8),
        _ => return (signs::is_nothing(name) || name == "empty").then_some(Regex::Empty),
    }))
}

/// A grammar, and where its names were written.
#[derive(Clone, Debug)]
pub struct Written {
    /// The grammar. A sequence of one item stands for parentheses.
    pub grammar: Grammar,
    /// How it was written.
    pub notation: Notation,
    /// For each name, its first rule or, if it has none, its first use.
    sites: Vec<Site>,
    /// If it was read off an automaton, the number of the state that each name stands for.
    pub states: Vec<u32>,
}

impl Written {
    /// A grammar that has no text.
    pub fn new(grammar: Grammar, notation: Notation) -> Written {
        Written {
            grammar,
            notation,
            sites: Vec::new(),
            states: Vec::new(),
        }
    }

    /// The grammar of an automaton, whose names stand for these `states`.
    pub fn of_automaton(grammar: Grammar, states: Vec<u32>) -> Written {
        Written {
            states,
            ..Written::new(grammar, Notation::Textbook)
        }
    }

    /// The error for a conversion that needs this grammar to be regular.
    pub fn explain(&self, fault: NotRegular) -> Diagnostic {
        let site = |name: NameId| self.sites.get(name.index()).copied().unwrap_or_default();
        match fault {
            NotRegular::TooLarge(excess) => {
                excess.diagnostic(site(Grammar::START), "this language")
            }
            NotRegular::Unwieldy(Excess { limit, value, .. }) => {
                let message = format!(
                    "as a regex, this language passes the limit of {value} for `{}`",
                    limit.name()
                );
                let help = format!(
                    "keep it as a grammar or an automaton, or raise the limit `{}`",
                    limit.name()
                );
                Diagnostic::error(site(Grammar::START), message).help(help)
            }
            NotRegular::Embeds(cycle) => {
                let name = |name: &NameId| {
                    Some(self.grammar.names[name.index()].as_str())
                        .filter(|name| !name.is_empty())
                        .unwrap_or("(a new name)")
                };
                let path = cycle
                    .iter()
                    .chain(&cycle[..1])
                    .map(name)
                    .collect::<Vec<_>>()
                    .join(" -> ");
                let message = format!(
                    "`{}` is embedded in itself ({path}), which a regular grammar cannot do",
                    name(&cycle[0])
                );
                Diagnostic::error(site(cycle[0]), message)
                    .help("no regex can count nesting: scan it with modes, by `push` and `pop`")
            }
        }
    }
}

/// A grammar that is being read. The first name is the start.
pub(super) struct Collector {
    written: Written,
    ids: Map<String, NameId>,
    is_defined: Vec<bool>,
}

impl Collector {
    pub fn new(notation: Notation) -> Collector {
        let mut grammar = Grammar::nothing();
        grammar.names.clear();
        Collector {
            written: Written::new(grammar, notation),
            ids: Map::default(),
            is_defined: Vec::new(),
        }
    }

    pub fn name(&mut self, name: &str, site: Site) -> NameId {
        *self.ids.entry(name.to_owned()).or_insert_with(|| {
            let id = self.written.grammar.fresh();
            name.clone_into(&mut self.written.grammar.names[id.index()]);
            self.written.sites.push(site);
            self.is_defined.push(false);
            id
        })
    }

    /// Like `name`, for the left side of a rule.
    pub fn define(&mut self, name: &str, site: Site) -> NameId {
        let id = self.name(name, site);
        if !std::mem::replace(&mut self.is_defined[id.index()], true) {
            self.written.sites[id.index()] = site;
        }
        id
    }

    pub fn add(&mut self, lhs: NameId, rhs: Regex) {
        self.written.grammar.add(lhs, rhs);
    }

    /// Puts in the built-in names, and reports those that are undefined or of no use.
    pub fn finish(self, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
        let Collector {
            mut written,
            is_defined,
            ..
        } = self;
        let names = written.grammar.names.clone();
        let sets: Vec<_> = names.iter().map(|name| built_in(name)).collect();
        let undefined =
            (0..names.len()).filter(|&index| !is_defined[index] && sets[index].is_none());
        let undefined: Vec<_> = undefined.take(20).collect();
        for &index in &undefined {
            let defined = names
                .iter()
                .zip(&is_defined)
                .filter(|pair| *pair.1)
                .map(|pair| pair.0.as_str());
            let error = Diagnostic::error(
                written.sites[index],
                format!("`{}` is not defined", names[index]),
            );
            let help = match written.notation {
                Notation::Textbook => {
                    "give it a rule or, if it is a terminal, write it in brackets, as in `[A]`; a space parts a name from a digit"
                }
                _ => "give it a rule or, if it is text, put it in quotes",
            };
            diagnostics.push(error.suggest(&names[index], defined.chain(BUILT_IN), help));
        }
        if !undefined.is_empty() {
            return None;
        }
        for production in &mut written.grammar.productions {
            production.rhs.replace_names(&mut |name| {
                sets[name.index()]
                    .clone()
                    .filter(|_| !is_defined[name.index()])
            });
        }
        let grammar = &written.grammar;
        let (reachable, productive, sides) =
            (grammar.reachable(), grammar.productive(), grammar.by_name());
        for index in (0..names.len()).filter(|&index| is_defined[index]) {
            let is_meant = sides[index].iter().all(|rhs| rhs.is_nothing());
            let (fault, help) = match (reachable[index], productive[index] || is_meant) {
                (false, _) => (
                    "is unreachable from the start",
                    "use it, or remove it; the first rule is the start",
                ),
                (_, false) => (
                    "is unproductive: it derives no text",
                    "give it a rule that leads to text and ends",
                ),
                _ => continue,
            };
            let message = format!("`{}` {fault}", names[index]);
            diagnostics.push(Diagnostic::warning(written.sites[index], message).help(help));
        }
        Some(written)
    }
}
