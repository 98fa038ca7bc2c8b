//! The method `bottom-up`, after Mattox Beckman's lecture: a grammar for each part of the regex,
//! and a way to join them for each operator.
//!
//! A rule *ends* a match if it has no name at its end. For `ab+`, the parts are `A -> a` and
//! `B -> b`. The `+` gives the ending rule a twin that goes back, `B -> bB`, and the sequence sends
//! the first part's ending rule on to the second: `A -> aB`.
//!
//! Each loop may add a twin for each rule inside it, so for a regex of size n and depth d the result
//! has size O(nd). Each operator reads the rules of its parts, so the time is O(nd²).

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Trace;
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Grammar, NameId, Production, Regex, split_tail};

/// How many times the largest allowed result may be read in all. It stops a deep regex early.
const WORK_PER_RULE: usize = 16;

/// The grammar of a part of the regex.
struct Part {
    start: NameId,
    rules: Vec<Production>,
}

/// `regex` has no counts.
pub(super) fn convert(
    regex: &Regex,
    limits: &Limits,
    trace: &mut Trace,
) -> Result<Grammar, Excess> {
    let mut builder = Builder {
        grammar: Grammar::nothing(),
        work: 0,
        limits,
        trace,
    };
    let Part { start, mut rules } = builder.part(regex)?;
    // The start of the whole has to be the first name.
    let rename = |name| if name == start { Grammar::START } else { name };
    let before = builder.trace.is_wanted().then(|| rules.clone());
    for Production { lhs, rhs } in &mut rules {
        *lhs = rename(*lhs);
        rhs.replace_names(&mut |name| Some(Regex::Name(rename(name))));
    }
    builder.trace.note("name the start", || {
        (before.unwrap_or_default(), rules.clone())
    });
    builder.grammar.productions = rules;
    Ok(builder.grammar)
}

struct Builder<'a> {
    /// Only its names are used until the end.
    grammar: Grammar,
    work: usize,
    limits: &'a Limits,
    trace: &'a mut Trace,
}

fn ends_match(rule: &Production) -> bool {
    split_tail(&rule.rhs).1.is_none()
}

fn followed_by(rule: &Production, name: NameId) -> Production {
    let rhs = Regex::sequence([rule.rhs.clone(), Regex::Name(name)]);
    Production { lhs: rule.lhs, rhs }
}

impl Builder<'_> {
    fn part(&mut self, regex: &Regex) -> Result<Part, Excess> {
        let mut parts = Vec::new();
        for part in regex.parts() {
            parts.push(self.part(part)?);
        }
        let all_rules = || parts.iter().flat_map(|part| part.rules.clone()).collect();
        let before: Vec<Production> = if self.trace.is_wanted() {
            all_rules()
        } else {
            Vec::new()
        };
        let (title, part) = match regex {
            Regex::Sequence(_) => ("sequence", sequence(parts)),
            Regex::Choice(_) => ("choice", self.choice(parts)),
            Regex::Repeat(repeat) => match (repeat.min, repeat.max, parts.remove(0)) {
                (0, None, body) => ("star", self.plus(body, true)),
                (_, None, body) => ("plus", self.plus(body, false)),
                (.., body) => ("option", self.allow_empty(body)),
            },
            leaf => {
                let (start, rhs) = (self.grammar.fresh(), leaf.clone());
                let rules = vec![Production { lhs: start, rhs }];
                ("character", Part { start, rules })
            }
        };
        self.work += part.rules.len();
        Excess::check(
            Limit::Grammar,
            self.limits,
            part.rules.len().max(self.work / WORK_PER_RULE),
        )?;
        self.trace.note(title, || (before, part.rules.clone()));
        Ok(part)
    }

    fn choice(&mut self, parts: Vec<Part>) -> Part {
        let start = self.grammar.fresh();
        let pick = |part: &Part| Production {
            lhs: start,
            rhs: Regex::Name(part.start),
        };
        let mut rules: Vec<_> = parts.iter().map(pick).collect();
        rules.extend(parts.into_iter().flat_map(|part| part.rules));
        Part { start, rules }
    }

    /// Gives each ending rule a twin that goes back to the start.
    fn plus(&mut self, body: Part, may_be_empty: bool) -> Part {
        let (mut part, was_nullable) = without_empty_rules(body);
        let twins: Vec<_> = part
            .rules
            .iter()
            .filter(|rule| ends_match(rule))
            .map(|rule| followed_by(rule, part.start))
            .collect();
        part.rules.extend(twins);
        let mut seen = HashSet::new();
        part.rules.retain(|rule| seen.insert(rule.clone()));
        if may_be_empty || was_nullable {
            self.allow_empty(part)
        } else {
            part
        }
    }

    /// An empty rule on a start that is used again would end a match half way: `(a*b)*` would
    /// accept `a`. Such a part gets a new start.
    fn allow_empty(&mut self, mut part: Part) -> Part {
        if part
            .rules
            .iter()
            .any(|rule| split_tail(&rule.rhs).1 == Some(part.start))
        {
            part = self.choice(vec![part]);
        }
        let (lhs, rhs) = (part.start, Regex::Empty);
        part.rules.insert(0, Production { lhs, rhs });
        part
    }
}

/// Appends the start of each part to the ending rules of the part before.
fn sequence(parts: Vec<Part>) -> Part {
    let starts: Vec<_> = parts.iter().map(|part| part.start).collect();
    let mut rules = Vec::new();
    for (index, part) in parts.into_iter().enumerate() {
        rules.extend(
            part.rules
                .into_iter()
                .map(|rule| match starts.get(index + 1) {
                    Some(&next) if ends_match(&rule) => followed_by(&rule, next),
                    _ => rule,
                }),
        );
    }
    Part {
        start: starts[0],
        rules,
    }
}

/// The part without the empty string, and whether it had it. A rule that reads a character and
/// goes on to a name that could end at once gets a twin that ends.
fn without_empty_rules(Part { start, mut rules }: Part) -> (Part, bool) {
    let mut users: BTreeMap<Option<NameId>, Vec<&Production>> = BTreeMap::new();
    rules
        .iter()
        .for_each(|rule| users.entry(split_tail(&rule.rhs).1).or_default().push(rule));
    let (mut nullable, mut twins, mut stack) = (BTreeSet::new(), Vec::new(), vec![None]);
    while let Some(tail) = stack.pop() {
        for rule in users.get(&tail).into_iter().flatten() {
            match split_tail(&rule.rhs).0 {
                [] => stack.extend(nullable.insert(rule.lhs).then_some(Some(rule.lhs))),
                [read, ..] => twins.extend(tail.map(|_| Production {
                    lhs: rule.lhs,
                    rhs: read.clone(),
                })),
            }
        }
    }
    rules.retain(|rule| rule.rhs != Regex::Empty);
    rules.extend(twins);
    (Part { start, rules }, nullable.contains(&start))
}
