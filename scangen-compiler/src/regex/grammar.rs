//! The one grammar type: regexes with names.

use super::{NameId, Regex};

/// A name, and one thing that it can stand for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    /// The name.
    pub lhs: NameId,
    /// What it can stand for.
    pub rhs: Regex,
}

/// A grammar whose right sides are regexes over characters and names. The first name is the start.
///
/// Context-free, left-linear and right-linear grammars are the ones whose right sides have the
/// simpler shapes. Among the productions of one name, earlier ones are preferred.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// What each name is called. A name that a conversion made up is empty until it is printed.
    pub names: Vec<String>,
    /// The productions.
    pub productions: Vec<Production>,
}

impl From<Regex> for Grammar {
    fn from(rhs: Regex) -> Grammar {
        let mut grammar = Grammar::nothing();
        grammar.add(Grammar::START, rhs);
        grammar
    }
}

impl Grammar {
    /// The start symbol.
    pub const START: NameId = NameId(0);

    /// A start symbol with no production, whose language is empty.
    pub fn nothing() -> Grammar {
        Grammar {
            names: vec![String::new()],
            productions: Vec::new(),
        }
    }

    /// Makes up a name.
    pub fn fresh(&mut self) -> NameId {
        self.names.push(String::new());
        NameId(self.names.len() as u32 - 1)
    }

    /// Adds a production.
    pub fn add(&mut self, lhs: NameId, rhs: Regex) {
        self.productions.push(Production { lhs, rhs });
    }

    /// The right sides of each name.
    pub fn by_name(&self) -> Vec<Vec<&Regex>> {
        let mut sides = vec![Vec::new(); self.names.len()];
        for production in &self.productions {
            sides[production.lhs.index()].push(&production.rhs);
        }
        sides
    }

    /// Whether `test` holds for any part of any right side.
    pub fn any(&self, mut test: impl FnMut(&Regex) -> bool) -> bool {
        self.productions
            .iter()
            .any(|production| production.rhs.any(&mut test))
    }

    /// The grammar of this language followed by that of `next`. Both must have names only at the
    /// end of a right side, and not inside a choice there.
    #[must_use]
    pub fn then(mut self, next: &Grammar) -> Grammar {
        let shift = self.names.len() as u32;
        let shifted = |name: NameId| NameId(name.0 + shift);
        let follow = |rhs: &Regex, name| {
            let (front, _) = split_tail(rhs);
            Regex::sequence(front.iter().cloned().chain([Regex::Name(name)]))
        };
        for Production { rhs, .. } in &mut self.productions {
            if split_tail(rhs).1.is_none() {
                *rhs = follow(rhs, shifted(Grammar::START));
            }
        }
        self.names
            .resize(self.names.len() + next.names.len(), String::new());
        for Production { lhs, rhs } in &next.productions {
            let tail = split_tail(rhs).1;
            let rhs = tail.map_or_else(|| rhs.clone(), |name| follow(rhs, shifted(name)));
            self.add(shifted(*lhs), rhs);
        }
        self
    }
}

/// The items of a right side before its last, and that last, if it is a name. Otherwise all items.
pub fn split_tail(rhs: &Regex) -> (&[Regex], Option<NameId>) {
    match rhs.items() {
        [front @ .., Regex::Name(name)] => (front, Some(*name)),
        items => (items, None),
    }
}
