//! Makes a grammar right-linear by taking its right sides apart (Grune and Jacobs, *Parsing
//! Techniques*, 5.4.1).
//!
//! Every unfinished rule has the form `P -> R K`, where `K` is a name or nothing. Because what
//! follows `R` is always one name, a choice copies only that name, and a loop goes back into the
//! one copy of its body. So `S -> (ab)*c` becomes
//!
//! ```text
//! S -> (ab)* A    A -> c              a sequence gets a name for each rest
//! S -> B          B -> ab B | A       a star gets a name to come back to
//! B -> a C        C -> b B
//! ```
//!
//! and the result is linear in the size of the regex, with counts written out.

use super::{Grammar, Production};
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Greed, NameId, Regex, Repeat};

/// The rule `lhs -> regex next`.
#[derive(Clone, Copy)]
struct Unfinished<'r> {
    lhs: NameId,
    regex: &'r Regex,
    next: Option<NameId>,
}

impl Unfinished<'_> {
    fn production(&self) -> Production {
        let rhs = match (self.regex, self.next) {
            (regex, None) => regex.clone(),
            (regex, Some(next)) => Regex::sequence([regex.clone(), Regex::Name(next)]),
        };
        Production { lhs: self.lhs, rhs }
    }
}

/// One rule that was taken apart, for an observer.
pub struct RewriteStep<'a> {
    /// Which operator was removed.
    pub name: &'static str,
    before: Unfinished<'a>,
    after: &'a [Unfinished<'a>],
}

impl RewriteStep<'_> {
    /// The rule.
    pub fn before(&self) -> Production {
        self.before.production()
    }

    /// The rules that replace it.
    pub fn after(&self) -> Vec<Production> {
        self.after.iter().map(Unfinished::production).collect()
    }
}

/// The right-linear form of a grammar whose names stand only at the end of a right side.
/// Any other name is left in a production `P -> B T`.
pub fn rewrite(grammar: &Grammar, limits: &Limits) -> Result<Grammar, Excess> {
    rewrite_with(grammar, limits, &mut |_| Ok(()))
}

/// Like [`rewrite`], and shows each step to `observe`.
pub fn rewrite_with(
    grammar: &Grammar,
    limits: &Limits,
    observe: &mut dyn FnMut(RewriteStep) -> Result<(), Excess>,
) -> Result<Grammar, Excess> {
    let mut rewriter = Rewriter {
        done: Grammar {
            names: grammar.names.clone(),
            productions: Vec::new(),
        },
        parts: Vec::new(),
    };
    // A stack, filled in reverse, keeps each name's productions in their order of preference.
    let mut stack: Vec<Unfinished> = Vec::new();
    for Production { lhs, rhs } in grammar.productions.iter().rev() {
        stack.push(Unfinished {
            lhs: *lhs,
            regex: rhs,
            next: None,
        });
    }
    while let Some(rule) = stack.pop() {
        let name = match rule.regex {
            Regex::Sequence(parts) => match parts.as_slice() {
                [Regex::Set(_) | Regex::Look(_), Regex::Name(_)] if rule.next.is_none() => None,
                _ => Some(rewriter.sequence(rule, parts)),
            },
            Regex::Choice(parts) => Some(rewriter.choice(rule, parts)),
            Regex::Repeat(repeat) => {
                Excess::check(
                    Limit::Repetition,
                    limits,
                    repeat.max.unwrap_or(repeat.min) as usize,
                )?;
                Some(rewriter.repeat(rule, repeat))
            }
            _ => None,
        };
        match name {
            None => rewriter.done.productions.push(rule.production()),
            Some(name) => {
                let (before, after) = (rule, rewriter.parts.as_slice());
                observe(RewriteStep {
                    name,
                    before,
                    after,
                })?;
                stack.extend(rewriter.parts.drain(..).rev());
            }
        }
        Excess::check(
            Limit::Grammar,
            limits,
            rewriter.done.productions.len() + stack.len(),
        )?;
    }
    Ok(rewriter.done)
}

struct Rewriter<'r> {
    done: Grammar,
    /// The rules that replace the one being taken apart.
    parts: Vec<Unfinished<'r>>,
}

impl<'r> Rewriter<'r> {
    fn add(&mut self, lhs: NameId, regex: &'r Regex, next: Option<NameId>) {
        self.parts.push(Unfinished { lhs, regex, next });
    }

    /// Adds `lhs -> regex T` and returns the fresh `T`.
    fn add_with_rest(&mut self, lhs: NameId, regex: &'r Regex) -> NameId {
        let rest = self.done.fresh();
        self.add(lhs, regex, Some(rest));
        rest
    }

    /// Adds `lhs -> regex again` and `lhs -> exit`, the preferred one first.
    fn add_fork(
        &mut self,
        greed: Greed,
        lhs: NameId,
        (regex, again): (&'r Regex, Option<NameId>),
        exit: Option<NameId>,
    ) {
        self.add(lhs, regex, again);
        self.add(lhs, &Regex::Empty, exit);
        if greed == Greed::Lazy {
            let last = self.parts.len() - 1;
            self.parts.swap(last - 1, last);
        }
    }

    fn sequence(&mut self, rule: Unfinished<'r>, parts: &'r [Regex]) -> &'static str {
        let (parts, next) = match parts {
            [front @ .., Regex::Name(name)] if rule.next.is_none() => (front, Some(*name)),
            _ => (parts, rule.next),
        };
        let (last, front) = parts.split_last().unwrap_or((&Regex::Empty, &[]));
        let lhs = (front.iter()).fold(rule.lhs, |lhs, part| self.add_with_rest(lhs, part));
        self.add(lhs, last, next);
        "sequence"
    }

    fn choice(&mut self, rule: Unfinished<'r>, parts: &'r [Regex]) -> &'static str {
        for part in parts {
            self.add(rule.lhs, part, rule.next);
        }
        "choice"
    }

    fn repeat(&mut self, rule: Unfinished<'r>, repeat: &'r Repeat) -> &'static str {
        let Unfinished { mut lhs, next, .. } = rule;
        let (body, greed) = (&repeat.body, repeat.greed);
        match (repeat.min, repeat.max) {
            (_, Some(0)) => self.add(lhs, &Regex::Empty, next),
            (min, Some(max)) => {
                for round in 0..max {
                    let rest = if round + 1 == max {
                        next
                    } else {
                        Some(self.done.fresh())
                    };
                    match round < min {
                        true => self.add(lhs, body, rest),
                        false => self.add_fork(greed, lhs, (body, rest), next),
                    }
                    lhs = rest.unwrap_or(lhs);
                }
            }
            (0, None) if !body.is_nullable() => {
                let head = self.add_with_rest(lhs, &Regex::Empty);
                self.add_fork(greed, head, (body, Some(head)), next);
            }
            (min, None) => {
                for _ in 1..min {
                    lhs = self.add_with_rest(lhs, body);
                }
                // The star of a body that can be empty is `(R+)?`. Otherwise an empty round
                // would lose its place in the order of preference.
                let head = self.done.fresh();
                match min {
                    0 => self.add_fork(greed, lhs, (&Regex::Empty, Some(head)), next),
                    _ => self.add(lhs, &Regex::Empty, Some(head)),
                }
                let after = self.add_with_rest(head, body);
                self.add_fork(greed, after, (&Regex::Empty, Some(head)), next);
            }
        }
        match (repeat.min, repeat.max) {
            (0, None) => "star",
            (1, None) => "plus",
            (0, Some(1)) => "option",
            _ => "count",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::split_tail;
    use crate::testing::grammar_of;

    #[test]
    fn every_production_is_right_linear() {
        for Production { rhs, .. } in grammar_of(r"(ab)*(p|q\b)+x{2,4}(y?)*z{3,}").productions {
            let (front, _) = split_tail(&rhs);
            assert!(
                matches!(front, [] | [Regex::Set(_) | Regex::Look(_)]),
                "{rhs:?}"
            );
        }
    }

    #[test]
    fn size_is_linear() {
        let nested = format!("{}a{}", "(".repeat(20), "b)+".repeat(20));
        for pattern in ["(ab|ba)".repeat(40), nested] {
            assert!(grammar_of(&pattern).productions.len() <= pattern.len());
        }
    }
}
