//! Finds the names that play a part in some derivation, and removes the others.
//!
//! In `S -> a | B`, `B -> bB`, `C -> c`, the name `B` derives no text, and nothing leads to `C`.
//! What is left is `S -> a`.

use std::collections::VecDeque;

use crate::regex::{Grammar, NameId, Production, Regex};

impl Grammar {
    /// For each name, those that its right sides use.
    pub fn uses(&self) -> Vec<Vec<NameId>> {
        let mut uses = vec![Vec::new(); self.names.len()];
        for Production { lhs, rhs } in &self.productions {
            uses[lhs.index()].extend(rhs.names());
        }
        uses
    }

    /// For each name, whether the start leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let (uses, mut reached) = (self.uses(), vec![false; self.names.len()]);
        let mut stack = vec![Grammar::START];
        while let Some(name) = stack.pop() {
            if !std::mem::replace(&mut reached[name.index()], true) {
                stack.extend(&uses[name.index()]);
            }
        }
        reached
    }

    /// For each name, whether it derives any text.
    pub fn productive(&self) -> Vec<bool> {
        self.least_solution(derives_text)
    }

    /// The fewest names such that each has a right side for which `holds`, given those names.
    pub fn least_solution(&self, holds: impl Fn(&Regex, &[bool]) -> bool) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.names.len()];
        for (index, production) in self.productions.iter().enumerate() {
            production
                .rhs
                .names()
                .into_iter()
                .for_each(|name| users[name.index()].push(index));
        }
        let mut found = vec![false; self.names.len()];
        let mut queued = vec![true; self.productions.len()];
        let mut queue: VecDeque<usize> = (0..queued.len()).rev().collect();
        while let Some(index) = queue.pop_front() {
            let Production { lhs, rhs } = &self.productions[index];
            queued[index] = false;
            if !found[lhs.index()] && holds(rhs, &found) {
                found[lhs.index()] = true;
                let users = users[lhs.index()].iter();
                queue.extend(users.filter(|&&user| !std::mem::replace(&mut queued[user], true)));
            }
        }
        found
    }

    /// The same language and the same numbers of names, with only the productions that some
    /// derivation uses, and no needless parentheses.
    #[must_use]
    pub fn trimmed(&self) -> Grammar {
        let productive = self.productive();
        let mut grammar = Grammar {
            names: self.names.clone(),
            productions: Vec::new(),
        };
        for Production { lhs, rhs } in &self.productions {
            if derives_text(rhs, &productive) {
                grammar.add(*lhs, productive_part(rhs, &productive));
            }
        }
        let reachable = grammar.reachable();
        grammar
            .productions
            .retain(|production| reachable[production.lhs.index()]);
        grammar
    }
}

fn derives_text(regex: &Regex, productive: &[bool]) -> bool {
    let derives = |part| derives_text(part, productive);
    match regex {
        Regex::Empty | Regex::Look(_) => true,
        Regex::Set(set) => !set.is_empty(),
        Regex::Name(name) => productive[name.index()],
        Regex::Sequence(parts) => parts.iter().all(derives),
        Regex::Choice(parts) => parts.iter().any(derives),
        Regex::Repeat(repeat) => repeat.min == 0 || derives(&repeat.body),
    }
}

/// `regex`, which derives text, without the parts that do not.
fn productive_part(regex: &Regex, productive: &[bool]) -> Regex {
    let parts = regex
        .parts()
        .iter()
        .filter(|part| derives_text(part, productive));
    let parts: Vec<_> = parts
        .map(|part| productive_part(part, productive))
        .collect();
    match regex {
        Regex::Repeat(repeat) if parts.is_empty() || repeat.max == Some(0) => Regex::Empty,
        _ => regex.with_parts(parts),
    }
}
