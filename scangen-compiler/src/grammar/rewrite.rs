//! Makes a grammar right-linear by taking the front of each right side apart (Grune and Jacobs,
//! *Parsing Techniques*, 5.4.1). Each [`Row`] is one way to do so. `S -> (ab)*c` becomes
//!
//! ```text
//! S -> A    A -> (ab)A | c        a star gets a name to come back to
//! A -> abA                        its parentheses go
//! A -> aB   B -> bA               what follows a terminal gets a name
//! ```
//!
//! The book copies what follows a choice, and the body of a `+`, which is exponential. Here they
//! are shared unless they are tiny. So for a regex of size n and depth d, with its counts written
//! out, the result has size O(n). The time is O(nd), as each star asks whether its body can be empty.

use std::slice::from_ref;

use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Grammar, Greed, NameId, Production, Regex, Repeat};

/// Up to so many terminals, copying the body of a `+` takes no more rules than sharing it.
const WORTH_COPYING: usize = 3;

/// A way to take a rule apart. `α` is the rest of its right side, and `T` and `U` are new names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// `P -> aα`
    Terminal,
    /// `P -> (R1|R2)α`
    Choice,
    /// `P -> (R)α`
    Parentheses,
    /// `P -> R*α`
    Star,
    /// `P -> R+α`, with a copy of `R`
    Plus,
    /// `P -> R?α`
    Option,
    /// `P -> R{2,3}α`
    Count,
    /// Gives `α` a name, before a row that would copy it.
    SharedRest,
    /// `P -> R+α`, with a way back into the one `R`
    SharedPlus,
    /// `P -> R*α`, where `R` can be empty
    NullableStar,
}

impl Row {
    /// What it is called, and what it does.
    pub fn title(self) -> &'static str {
        match self {
            Row::Terminal => "terminal: P -> aα becomes P -> aT, T -> α",
            Row::Choice => "choice: P -> (R1|R2)α becomes P -> R1α, P -> R2α",
            Row::Parentheses => "parentheses: P -> (R)α becomes P -> Rα",
            Row::Star => "star: P -> R*α becomes P -> T, T -> RT, T -> α",
            Row::Plus => "plus: P -> R+α becomes P -> RT, T -> RT, T -> α",
            Row::Option => "option: P -> R?α becomes P -> Rα, P -> α",
            Row::Count => "count: P -> R{m,n}α gets a name for each round",
            Row::SharedRest => "share α, to stay linear: P -> Rα becomes P -> RT, T -> α",
            Row::SharedPlus => {
                "plus, sharing R to stay linear: P -> R+α becomes P -> T, T -> RU, U -> T, U -> α"
            }
            Row::NullableStar => {
                "star of an R that can be empty: P -> R*α is taken as P -> (R+)?α, sharing R"
            }
        }
    }
}

/// The rest of a right side: some items, and then perhaps a name.
#[derive(Clone, Copy)]
struct Side<'r> {
    items: &'r [Regex],
    next: Option<NameId>,
}

impl<'r> Side<'r> {
    /// Just `regex`, and then `name`.
    fn before(regex: &'r Regex, name: NameId) -> Side<'r> {
        Side {
            items: from_ref(regex),
            next: Some(name),
        }
    }

    /// Just `name`.
    fn name(name: NameId) -> Side<'r> {
        Side {
            items: &[],
            next: Some(name),
        }
    }
}

/// The rule `lhs -> side`, which may not be right-linear yet.
#[derive(Clone, Copy)]
struct Unfinished<'r> {
    lhs: NameId,
    side: Side<'r>,
}

impl Unfinished<'_> {
    fn production(&self) -> Production {
        // A sequence of one item stands for parentheses.
        let shown = |item: &Regex| match item {
            Regex::Sequence(parts) if parts.len() > 1 => Regex::Sequence(vec![item.clone()]),
            _ => item.clone(),
        };
        let rhs = match (self.side.items, self.side.next) {
            ([], next) => next.map_or(Regex::Empty, Regex::Name),
            ([choice @ Regex::Choice(_)], None) => Regex::Sequence(vec![choice.clone()]),
            ([only], None) => shown(only),
            ([only], Some(next)) => Regex::Sequence(vec![shown(only), Regex::Name(next)]),
            (items, next) => Regex::Sequence(
                items
                    .iter()
                    .map(shown)
                    .chain(next.map(Regex::Name))
                    .collect(),
            ),
        };
        Production { lhs: self.lhs, rhs }
    }
}

/// One rule that was taken apart, for an observer.
pub struct RewriteStep<'a> {
    /// How.
    pub row: Row,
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
    rewrite_with(grammar, limits, &mut |_| {})
}

/// Like [`rewrite`], and shows each step to `observe`.
pub fn rewrite_with(
    grammar: &Grammar,
    limits: &Limits,
    observe: &mut dyn FnMut(RewriteStep),
) -> Result<Grammar, Excess> {
    let mut rewriter = Rewriter {
        done: Grammar {
            names: grammar.names.clone(),
            productions: Vec::new(),
        },
        parts: Vec::new(),
    };
    for Production { lhs, rhs } in &grammar.productions {
        rewriter.add(
            *lhs,
            Side {
                items: rhs.items(),
                next: None,
            },
        );
    }
    // A stack, filled in reverse, keeps each name's productions in their order of preference.
    let mut stack: Vec<Unfinished> = rewriter.parts.drain(..).rev().collect();
    while let Some(rule) = stack.pop() {
        if let [Regex::Repeat(repeat), ..] = rule.side.items {
            Excess::check(
                Limit::Repetition,
                limits,
                repeat.max.unwrap_or(repeat.min) as usize,
            )?;
        }
        match rewriter.take_apart(rule) {
            None => rewriter.done.productions.push(rule.production()),
            Some(row) => {
                observe(RewriteStep {
                    row,
                    before: rule,
                    after: &rewriter.parts,
                });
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
    fn add(&mut self, lhs: NameId, mut side: Side<'r>) {
        while let [Regex::Empty, rest @ ..] = side.items {
            side.items = rest;
        }
        if let ([front @ .., Regex::Name(name)], None) = (side.items, side.next) {
            side = Side {
                items: front,
                next: Some(*name),
            };
        }
        self.parts.push(Unfinished { lhs, side });
    }

    /// Adds `lhs -> regex T` and returns the fresh `T`.
    fn add_with_rest(&mut self, lhs: NameId, regex: &'r Regex) -> NameId {
        let rest = self.done.fresh();
        self.add(lhs, Side::before(regex, rest));
        rest
    }

    /// Adds `lhs -> again` and `lhs -> exit`, the preferred one first.
    fn add_fork(&mut self, greed: Greed, lhs: NameId, again: Side<'r>, exit: Side<'r>) {
        let (first, second) = if greed == Greed::Greedy {
            (again, exit)
        } else {
            (exit, again)
        };
        self.add(lhs, first);
        self.add(lhs, second);
    }

    /// Adds the rules that replace `rule`, unless it is right-linear.
    fn take_apart(&mut self, Unfinished { lhs, side }: Unfinished<'r>) -> Option<Row> {
        let [front, items @ ..] = side.items else {
            return None;
        };
        let (rest, next) = (Side { items, ..side }, side.next);
        let mut name_the_rest = |row| {
            let name = self.add_with_rest(lhs, front);
            self.add(name, rest);
            row
        };
        Some(match (front, items) {
            (Regex::Set(_) | Regex::Look(_) | Regex::Name(_) | Regex::Empty, []) => return None,
            (Regex::Set(_) | Regex::Look(_) | Regex::Name(_) | Regex::Empty, _) => {
                name_the_rest(Row::Terminal)
            }
            (Regex::Repeat(repeat), _)
                if repeat.max.is_none() && (repeat.min > 0 || !repeat.body.is_nullable()) =>
            {
                self.endless(lhs, repeat, rest)
            }
            // Each of the others would put the rest in several places.
            (_, [_, ..]) => name_the_rest(Row::SharedRest),
            (Regex::Sequence(items), []) => {
                self.add(lhs, Side { items, next });
                Row::Parentheses
            }
            (Regex::Choice(sides), []) => {
                for side in sides {
                    self.add(
                        lhs,
                        Side {
                            items: side.items(),
                            next,
                        },
                    );
                }
                Row::Choice
            }
            (Regex::Repeat(repeat), []) => match repeat.max {
                Some(max) => self.counted(lhs, repeat, max, rest),
                // As a plain star, an empty round would lose its place in the order of preference.
                None => {
                    let head = self.done.fresh();
                    self.add_fork(repeat.greed, lhs, Side::name(head), rest);
                    self.add_shared_loop(head, repeat, rest);
                    Row::NullableStar
                }
            },
        })
    }

    /// `R*`, `R+` or `R{m,}`.
    fn endless(&mut self, mut lhs: NameId, repeat: &'r Repeat, rest: Side<'r>) -> Row {
        let Repeat {
            body, min, greed, ..
        } = repeat;
        for _ in 1..*min {
            lhs = self.add_with_rest(lhs, body);
        }
        let head = self.done.fresh();
        let again = Side::before(body, head);
        let row = if *min == 0 {
            self.add(lhs, Side::name(head));
            self.add_fork(*greed, head, again, rest);
            Row::Star
        } else if is_tiny(body) {
            self.add(lhs, again);
            self.add_fork(*greed, head, again, rest);
            Row::Plus
        } else {
            self.add(lhs, Side::name(head));
            self.add_shared_loop(head, repeat, rest);
            Row::SharedPlus
        };
        if *min > 1 { Row::Count } else { row }
    }

    /// Adds `head -> R U` and `U -> head | rest`.
    fn add_shared_loop(&mut self, head: NameId, repeat: &'r Repeat, rest: Side<'r>) {
        let after = self.add_with_rest(head, &repeat.body);
        self.add_fork(repeat.greed, after, Side::name(head), rest);
    }

    /// `R?` or `R{m,n}`, before a rest that is at most a name.
    fn counted(&mut self, mut lhs: NameId, repeat: &'r Repeat, max: u32, rest: Side<'r>) -> Row {
        if max == 0 {
            self.add(lhs, rest);
        }
        for round in 0..max {
            let next = if round + 1 == max {
                rest.next
            } else {
                Some(self.done.fresh())
            };
            let again = Side {
                items: from_ref(&repeat.body),
                next,
            };
            if round < repeat.min {
                self.add(lhs, again);
            } else {
                self.add_fork(repeat.greed, lhs, again, rest);
            }
            lhs = next.unwrap_or(lhs);
        }
        if (repeat.min, max) == (0, 1) {
            Row::Option
        } else {
            Row::Count
        }
    }
}

/// Whether `body` is one terminal, or a sequence or a choice of a few.
fn is_tiny(body: &Regex) -> bool {
    match body {
        Regex::Set(_) => true,
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            (1..=WORTH_COPYING).contains(&parts.len())
                && parts.iter().all(|part| matches!(part, Regex::Set(_)))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::split_tail;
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
