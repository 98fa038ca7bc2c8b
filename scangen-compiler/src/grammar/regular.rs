//! Makes any grammar right-linear, unless it embeds a name in itself.
//!
//! First each group of names that use each other is made to do so only at the end of a right
//! side: left recursion is turned around, and a mix of both kinds is solved into repetition. Then
//! each use of a name gets a copy of that name's rules that goes on where the use does. As only
//! uses at the end are recursive, there are finitely many copies.
//!
//! With `S = D '.' D` and `D = '1' D | '1'`, the first `D` is copied to go on to the dot, and the
//! second to end the text: `S -> A`, `A -> 1A | 1B`, `B -> .C`, `C -> 1C | 1`.

use super::cycles::{embedding, groups};
use super::recursion::{Recursion, spread};
use super::rewrite;
use crate::hash::Map;
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Grammar, NameId, Regex, split_tail};

/// Why a grammar was not converted.
#[derive(Clone, Debug)]
pub enum NotRegular {
    /// Each of these names uses the next, and the last the first, with text on both sides.
    Embeds(Vec<NameId>),
    /// The result would be too large.
    TooLarge(Excess),
    /// It would be too large as a regex, or as a few rules.
    Unwieldy(Excess),
}

impl From<Excess> for NotRegular {
    fn from(excess: Excess) -> NotRegular {
        NotRegular::TooLarge(excess)
    }
}

impl Grammar {
    /// The right-linear grammar of the same language.
    pub fn regular(&self, limits: &Limits) -> Result<Grammar, NotRegular> {
        Ok(copy_for_each_use(
            &rewrite(&self.recursive_at_ends(limits)?, limits)?,
            limits,
        )?)
    }

    /// The same language, with recursion only at the end of a right side.
    pub fn recursive_at_ends(&self, limits: &Limits) -> Result<Grammar, NotRegular> {
        let mut grammar = self.trimmed();
        // A name that derives only the empty string is no text beside another.
        let has_text = grammar.least_solution(|rhs, found| {
            rhs.any(&mut |part| matches!(part, Regex::Set(_) | Regex::Look(_)))
                || rhs.has_name(&|name| found[name.index()])
        });
        for production in &mut grammar.productions {
            production
                .rhs
                .replace_names(&mut |name| (!has_text[name.index()]).then_some(Regex::Empty));
        }
        let grammar = grammar.trimmed();
        let uses = grammar.uses();
        let mut solver = Solver {
            sides: grammar
                .by_name()
                .into_iter()
                .map(|all| Regex::choice(all.into_iter().cloned()))
                .collect(),
            group_of: groups(&uses),
            size: 0,
            limits,
        };
        let mut members: Vec<Vec<NameId>> = vec![Vec::new(); uses.len()];
        let mut is_entered = vec![false; uses.len()];
        is_entered[0] = true;
        for (index, used) in uses.iter().enumerate() {
            let group = solver.group_of[index];
            used.iter().for_each(|name| {
                is_entered[name.index()] |= solver.group_of[name.index()] != group
            });
            if used
                .iter()
                .any(|name| solver.group_of[name.index()] == group)
            {
                members[group].push(NameId(index as u32));
            }
        }
        for group in members.iter().filter(|group| !group.is_empty()) {
            if !solver.solve(group, &is_entered)? {
                return Err(NotRegular::Embeds(embedding(
                    &grammar,
                    group,
                    &solver.group_of,
                )));
            }
        }
        let mut result = Grammar {
            names: grammar.names,
            productions: Vec::new(),
        };
        result.names.resize(solver.sides.len(), String::new());
        for (rhs, name) in solver.sides.into_iter().zip(0..) {
            rhs.sides()
                .iter()
                .for_each(|side| result.add(NameId(name), side.clone()));
        }
        Ok(result.trimmed())
    }
}

struct Solver<'a> {
    /// The one right side of each name.
    sides: Vec<Regex>,
    group_of: Vec<usize>,
    size: usize,
    limits: &'a Limits,
}

impl Solver<'_> {
    /// Leaves the recursion of `group` only at the ends of right sides, if that can be done.
    fn solve(&mut self, group: &[NameId], is_entered: &[bool]) -> Result<bool, Excess> {
        let mut left = group.to_vec();
        loop {
            let is_member = |name| left.binary_search(&name).is_ok();
            let products = left
                .iter()
                .map(|name| spread(&self.sides[name.index()], &is_member));
            let Some(products) = products.collect::<Option<Vec<_>>>() else {
                return Ok(false);
            };
            let only_at = |place: fn(usize) -> usize| {
                products.iter().flatten().all(|items| {
                    items.iter().enumerate().all(|(index, item)| {
                        !item.has_name(&is_member)
                            || index == place(items.len()) && matches!(item, Regex::Name(_))
                    })
                })
            };
            if only_at(|length| length - 1) {
                return Ok(true);
            }
            if only_at(|_| 0) {
                for &name in left
                    .iter()
                    .filter(|name| left.len() < group.len() || is_entered[name.index()])
                {
                    self.turn_around(name, &left, &products)?;
                }
                return Ok(true);
            }
            if !self.eliminate_one(&mut left)? {
                return Ok(false);
            }
        }
    }

    fn spend(&mut self, size: usize) -> Result<(), Excess> {
        self.size += size;
        Excess::check(Limit::Grammar, self.limits, self.size)
    }

    /// Rewrites `goal` to read from left to right, with a new name for "a `B` has been read".
    fn turn_around(
        &mut self,
        goal: NameId,
        group: &[NameId],
        products: &[Vec<Vec<Regex>>],
    ) -> Result<(), Excess> {
        let first = self.sides.len();
        let mut sides = vec![Vec::new(); group.len() + 1];
        for (index, products) in products.iter().enumerate() {
            for items in products {
                let member = match items.first() {
                    Some(Regex::Name(name)) => group.binary_search(name).ok(),
                    _ => None,
                };
                let rest = items[usize::from(member.is_some())..].iter().cloned();
                let side =
                    Regex::sequence(rest.chain([Regex::Name(NameId((first + index) as u32))]));
                self.spend(side.size())?;
                sides[member.unwrap_or(group.len())].push(side);
            }
            sides[index].extend((group[index] == goal).then_some(Regex::Empty));
        }
        self.sides[goal.index()] = Regex::choice(sides.pop().unwrap_or_default());
        self.sides.extend(sides.into_iter().map(Regex::choice));
        Ok(())
    }

    /// Takes a name out of the group, by solving its own recursion and substituting it.
    fn eliminate_one(&mut self, group: &mut Vec<NameId>) -> Result<bool, Excess> {
        let solved = group.iter().enumerate().rev().find_map(|(index, &name)| {
            let rhs = Recursion::of(name, &self.sides[name.index()])?.solve();
            // A member inside a loop could never be taken out again.
            let has_member = |part: &Regex| part.has_name(&|other| group.binary_search(&other).is_ok());
            let is_stuck = rhs.has_name(&|other| other == name)
                || rhs.any(&mut |part| matches!(part, Regex::Repeat(r) if r.max != Some(1) && has_member(part)));
            (!is_stuck).then_some((index, rhs))
        });
        let Some((index, rhs)) = solved else {
            return Ok(false);
        };
        let name = group.remove(index);
        for other in group.iter() {
            let side = &self.sides[other.index()];
            let copies = side
                .names()
                .into_iter()
                .filter(|&used| used == name)
                .count();
            self.spend(side.size() + copies * rhs.size())?;
            self.sides[other.index()]
                .replace_names(&mut |used| (used == name).then(|| rhs.clone()));
            Excess::check(
                Limit::Nesting,
                self.limits,
                self.sides[other.index()].depth(),
            )?;
        }
        self.sides[name.index()] = rhs;
        Ok(true)
    }
}

/// Removes the productions `P -> B T` from a grammar that is otherwise right-linear.
pub fn copy_for_each_use(grammar: &Grammar, limits: &Limits) -> Result<Grammar, Excess> {
    let sides = grammar.by_name();
    let mut result = Grammar::nothing();
    result.names[0].clone_from(&grammar.names[0]);
    // A copy is of a name, and knows the copy that follows it.
    let mut copies: Vec<(NameId, Option<NameId>)> = vec![(Grammar::START, None)];
    let mut ids: Map<_, _> = [(copies[0], Grammar::START)].into_iter().collect();
    let mut done = 0;
    while let Some(&(name, then)) = copies.get(done) {
        for rhs in &sides[name.index()] {
            let mut copy = |name: NameId, then: Option<NameId>| {
                *ids.entry((name, then)).or_insert_with(|| {
                    copies.push((name, then));
                    let id = result.fresh();
                    if then.is_none() {
                        result.names[id.index()].clone_from(&grammar.names[name.index()]);
                    }
                    id
                })
            };
            let (front, tail) = split_tail(rhs);
            let next = tail.map(|tail| copy(tail, then)).or(then);
            let rhs = match front {
                [Regex::Name(used)] => Regex::Name(copy(*used, next)),
                _ => Regex::sequence(front.iter().cloned().chain(next.map(Regex::Name))),
            };
            result.add(NameId(done as u32), rhs);
        }
        Excess::check(Limit::Grammar, limits, result.productions.len())?;
        done += 1;
    }
    Ok(result)
}
