//! Finds the names that use each other.
//!
//! With `S -> aA`, `A -> bB` and `B -> cA | d`, the *groups* are `{S}` and `{A, B}`. Recursion stays
//! within a group, so each can be made right-linear alone.

use std::collections::VecDeque;

use super::recursion::spread;
use crate::regex::{Grammar, NameId, Regex};

/// For each name, a number that it shares with just the names that it leads to and back from.
pub(super) fn groups(uses: &[Vec<NameId>]) -> Vec<usize> {
    // Kosaraju's method: the order in which a search finishes, and then a search backwards.
    let (mut finished, mut seen, mut users) = (
        Vec::new(),
        vec![false; uses.len()],
        vec![Vec::new(); uses.len()],
    );
    let mut path = vec![(0, 0)];
    seen[0] = true;
    while let Some((name, next)) = path.pop() {
        let Some(used) = uses[name].get(next).map(|used| used.index()) else {
            finished.push(name);
            continue;
        };
        users[used].push(name);
        path.push((name, next + 1));
        if !std::mem::replace(&mut seen[used], true) {
            path.push((used, 0));
        }
    }
    let mut group_of = vec![usize::MAX; uses.len()];
    for &root in finished.iter().rev() {
        let mut stack = vec![root];
        while let Some(name) = stack.pop() {
            if group_of[name] == usize::MAX {
                group_of[name] = root;
                stack.extend(&users[name]);
            }
        }
    }
    group_of
}

/// A shortest cycle through a use that is not at the end of its right side.
pub(super) fn embedding(grammar: &Grammar, group: &[NameId], group_of: &[usize]) -> Vec<NameId> {
    let is_member = |name: NameId| group_of[name.index()] == group_of[group[0].index()];
    let find = |skipped: usize| {
        grammar
            .productions
            .iter()
            .filter(|one| is_member(one.lhs))
            .find_map(|one| {
                let products = spread(&one.rhs, &is_member)?;
                let inner = products
                    .iter()
                    .flat_map(|items| items.iter().rev().skip(1).rev().skip(skipped));
                Some((
                    one.lhs,
                    inner.flat_map(Regex::names).find(|&name| is_member(name))?,
                ))
            })
    };
    let uses = grammar.uses();
    let any_use = uses[group[0].index()].iter().find(|&&name| is_member(name));
    let (outer, inner) = find(1)
        .or(find(0))
        .unwrap_or((group[0], any_use.copied().unwrap_or(group[0])));
    let (mut came_from, mut queue) = (vec![None; uses.len()], VecDeque::from([inner]));
    came_from[inner.index()] = Some(outer);
    while let Some(name) = queue.pop_front() {
        for &used in &uses[name.index()] {
            came_from[used.index()].get_or_insert_with(|| {
                queue.push_back(used);
                name
            });
        }
    }
    let back = std::iter::successors(came_from[outer.index()], |name| came_from[name.index()]);
    let mut cycle: Vec<_> = back
        .take_while(|&name| name != outer)
        .chain([outer])
        .collect();
    cycle.reverse();
    cycle
}
