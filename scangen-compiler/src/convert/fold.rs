//! Folds a grammar into few rules, by the public [`rewrites`] alone.
//!
//! Each name's rules are combined, its recursion on itself becomes repetition, and it is
//! substituted into its users. With `S = 'a' B;` and `B = 'b' | B 'c';`, left recursion gives
//! `B = 'b' 'c'*;` and substitution `S = 'a' ('b' 'c'*);`. The name whose substitution adds least
//! goes first, which keeps the result short. A name that embeds itself stays.

use std::collections::BTreeSet;

use super::{Trace, rewrites, tidied};
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Grammar, NameId, Production, Regex};

/// How many times the largest result may be gone over in all.
const WORK_PER_RULE: usize = 2;
/// A right side with no names goes first if it is this small, as it may simplify its users.
const SMALL: usize = 64;
/// Going over so many symbols of a user counts as much as adding one. It keeps a long chain of
/// names from being folded into one user, one by one, which would be quadratic.
const READING_PER_GROWTH: usize = 32;

pub(super) fn fold(
    grammar: &Grammar,
    limits: &Limits,
    trace: &mut Trace,
) -> Result<Grammar, Excess> {
    let grammar = tidied(grammar, trace);
    let mut folder = Folder {
        sides: vec![None; grammar.names.len()],
        users: vec![BTreeSet::new(); grammar.names.len()],
        sizes: vec![0; grammar.names.len()],
        costs: vec![0; grammar.names.len()],
        queue: BTreeSet::new(),
        work: 0,
        limits,
        trace,
    };
    for (sides, name) in grammar
        .by_name()
        .into_iter()
        .zip((0..).map(NameId))
        .filter(|(sides, _)| !sides.is_empty())
    {
        let rhs = rewrites::combined(sides.iter().copied());
        if sides.len() > 1 {
            folder.trace.note("combine", || {
                (
                    sides.iter().map(|side| rule(name, side)).collect(),
                    vec![rule(name, &rhs)],
                )
            });
        }
        folder.set(name, rhs)?;
    }
    (1..grammar.names.len() as u32).for_each(|name| folder.rank(NameId(name)));
    while let Some((cost, name)) = folder.queue.pop_first() {
        // Its users may have grown since it was queued.
        if folder.cost(name) > 2 * cost {
            folder.rank(name)
        } else {
            folder.eliminate(name)?
        }
    }
    folder.solve(Grammar::START)?;
    let sides = folder.sides.into_iter().zip((0..).map(NameId));
    let productions = sides
        .filter_map(|(rhs, lhs)| Some(Production { lhs, rhs: rhs? }))
        .collect();
    Ok(Grammar {
        productions,
        ..grammar
    }
    .trimmed())
}

fn rule(lhs: NameId, rhs: &Regex) -> Production {
    let rhs = rhs.clone();
    Production { lhs, rhs }
}

struct Folder<'a> {
    /// The one right side of each name that is left.
    sides: Vec<Option<Regex>>,
    /// For each name, the others that may use it.
    users: Vec<BTreeSet<NameId>>,
    sizes: Vec<usize>,
    costs: Vec<usize>,
    queue: BTreeSet<(usize, NameId)>,
    work: usize,
    limits: &'a Limits,
    trace: &'a mut Trace,
}

impl Folder<'_> {
    fn spend(&mut self, size: usize) -> Result<(), Excess> {
        self.work += size;
        Excess::check(
            Limit::Grammar,
            self.limits,
            size.max(self.work / WORK_PER_RULE),
        )
    }

    /// Simplifies `rhs`, and makes it the right side of `name`.
    fn set(&mut self, name: NameId, rhs: Regex) -> Result<(), Excess> {
        Excess::check(Limit::Nesting, self.limits, rhs.depth())?;
        self.spend(rhs.size())?;
        let flat = rhs.flattened();
        let simple = rewrites::simplified(&flat);
        for (title, before, after) in [("parentheses", &rhs, &flat), ("simplify", &flat, &simple)] {
            if before != after {
                self.trace.note(title, || {
                    (vec![rule(name, before)], vec![rule(name, after)])
                });
            }
        }
        for used in simple.names().into_iter().filter(|&used| used != name) {
            self.users[used.index()].insert(name);
        }
        self.sizes[name.index()] = simple.size();
        self.sides[name.index()] = Some(simple);
        Ok(())
    }

    /// What the substitution of `name` would add, and a share of what it has to go over.
    fn cost(&self, name: NameId) -> usize {
        let (size, users) = (self.sizes[name.index()], &self.users[name.index()]);
        match &self.sides[name.index()] {
            Some(rhs) if size <= SMALL && !rhs.has_name(&|_| true) => 0,
            _ => users
                .iter()
                .map(|user| size + self.sizes[user.index()] / READING_PER_GROWTH)
                .sum(),
        }
    }

    fn rank(&mut self, name: NameId) {
        if self.sides[name.index()].is_some() && name != Grammar::START {
            self.queue.remove(&(self.costs[name.index()], name));
            self.costs[name.index()] = self.cost(name);
            self.queue.insert((self.costs[name.index()], name));
        }
    }

    /// Removes the recursion of `name` on itself where it can. Returns whether none is left.
    fn solve(&mut self, name: NameId) -> Result<bool, Excess> {
        let is_recursive = |rhs: &Regex| rhs.has_name(&|used| used == name);
        let Some(rhs) = self.sides[name.index()]
            .as_ref()
            .filter(|rhs| is_recursive(rhs))
        else {
            return Ok(true);
        };
        let Some((title, solved)) = rewrites::without_recursion(name, rhs) else {
            return Ok(false);
        };
        self.trace
            .note(title, || (vec![rule(name, rhs)], vec![rule(name, &solved)]));
        let is_solved = !is_recursive(&solved);
        self.set(name, solved)?;
        Ok(is_solved)
    }

    fn eliminate(&mut self, name: NameId) -> Result<(), Excess> {
        if !self.solve(name)? {
            return Ok(());
        }
        let Some(rhs) = self.sides[name.index()].take() else {
            return Ok(());
        };
        for user in std::mem::take(&mut self.users[name.index()]) {
            let Some(old) = self.sides[user.index()].take() else {
                continue;
            };
            self.spend(rhs.size() * old.names().into_iter().filter(|&used| used == name).count())?;
            let new = rewrites::substituted(&old, name, &rhs);
            self.trace.note("substitute", || {
                (
                    vec![rule(user, &old), rule(name, &rhs)],
                    vec![rule(user, &new)],
                )
            });
            self.set(user, new)?;
            self.rank(user);
        }
        for used in rhs.names().into_iter().collect::<BTreeSet<_>>() {
            self.users[used.index()].remove(&name);
            self.rank(used);
        }
        Ok(())
    }
}
