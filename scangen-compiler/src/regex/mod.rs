//! The one regex tree, and grammars of such trees. Every front end makes them, and every
//! conversion reads them.

mod grammar;
mod look;
mod parse;
mod tagged;

pub use grammar::{Grammar, Production, split_tail};
pub use look::{Look, WordEdge};
pub use parse::{Choices, Flags, Parsed, encode, escape, named_class, not_before, parse};
pub use tagged::{GroupNames, Tag, Tagged};

use crate::charset::CharSet;

/// A nonterminal of a grammar, by its place in the grammar's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub u32);

impl NameId {
    /// Its place in a list by name.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Whether a repetition prefers one more round or one less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Greed {
    /// One more.
    Greedy,
    /// One less, as in `*?`.
    Lazy,
}

/// `body`, from `min` to `max` times.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Repeat {
    /// What is repeated.
    pub body: Regex,
    /// The fewest rounds.
    pub min: u32,
    /// The most rounds, if there is a most.
    pub max: Option<u32>,
    /// Which it prefers.
    pub greed: Greed,
}

/// A regular expression over characters and, in a grammar, names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Regex {
    /// The empty string.
    Empty,
    /// One member of the set. An empty set matches nothing.
    Set(CharSet),
    /// An assertion.
    Look(Look),
    /// A nonterminal.
    Name(NameId),
    /// Each part in turn.
    Sequence(Vec<Regex>),
    /// Any one part. Earlier ones are preferred.
    Choice(Vec<Regex>),
    /// A repetition.
    Repeat(Box<Repeat>),
}

impl Regex {
    /// The regex that matches nothing at all.
    pub fn nothing() -> Regex {
        Regex::Set(CharSet::new([]))
    }

    /// Each of `parts` in turn, with no needless nesting.
    pub fn sequence(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Regex::Empty => {}
                Regex::Sequence(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 | 1 => flat.pop().unwrap_or(Regex::Empty),
            _ => Regex::Sequence(flat),
        }
    }

    /// Any of `parts`, with no needless nesting.
    pub fn choice(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Regex::Choice(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 | 1 => flat.pop().unwrap_or_else(Regex::nothing),
            _ => Regex::Choice(flat),
        }
    }

    /// This, greedily, from `min` to `max` times.
    #[must_use]
    pub fn repeat(self, min: u32, max: Option<u32>) -> Regex {
        Regex::Repeat(Box::new(Repeat {
            body: self,
            min,
            max,
            greed: Greed::Greedy,
        }))
    }

    /// The regexes directly inside this one.
    pub fn parts(&self) -> &[Regex] {
        match self {
            Regex::Sequence(parts) | Regex::Choice(parts) => parts,
            Regex::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            _ => &[],
        }
    }

    /// This regex as a sequence: no item for the empty string, one for most others.
    pub fn items(&self) -> &[Regex] {
        match self {
            Regex::Empty => &[],
            Regex::Sequence(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// This regex as a choice: one side for all but a choice.
    pub fn sides(&self) -> &[Regex] {
        match self {
            Regex::Choice(sides) => sides,
            other => std::slice::from_ref(other),
        }
    }

    /// The same operator on other parts, with no needless nesting.
    #[must_use]
    pub fn with_parts(&self, mut parts: Vec<Regex>) -> Regex {
        match self {
            Regex::Sequence(_) => Regex::sequence(parts),
            Regex::Choice(_) => Regex::choice(parts),
            Regex::Repeat(repeat) => Regex::Repeat(Box::new(Repeat {
                body: parts.remove(0),
                ..**repeat
            })),
            leaf => leaf.clone(),
        }
    }

    /// The same, with no needless nesting anywhere.
    #[must_use]
    pub fn flattened(&self) -> Regex {
        self.with_parts(self.parts().iter().map(Regex::flattened).collect())
    }

    /// Whether it is the empty set.
    pub fn is_nothing(&self) -> bool {
        matches!(self, Regex::Set(set) if set.is_empty())
    }

    /// How many nodes it has.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Regex::size).sum::<usize>()
    }

    /// How many operators lie on its longest path.
    pub fn depth(&self) -> usize {
        self.parts()
            .iter()
            .map(|part| 1 + part.depth())
            .max()
            .unwrap_or(0)
    }

    /// Each use of a name, in order.
    pub fn names(&self) -> Vec<NameId> {
        let mut names = Vec::new();
        self.any(&mut |part| {
            if let Regex::Name(name) = part {
                names.push(*name);
            }
            false
        });
        names
    }

    /// Whether it uses a name for which `test` holds.
    pub fn has_name(&self, test: &impl Fn(NameId) -> bool) -> bool {
        self.any(&mut |part| matches!(part, Regex::Name(name) if test(*name)))
    }

    /// Replaces each leaf for which `replace` has something.
    pub fn replace(&mut self, replace: &mut impl FnMut(&Regex) -> Option<Regex>) {
        match self {
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter_mut().for_each(|part| part.replace(replace));
            }
            Regex::Repeat(repeat) => repeat.body.replace(replace),
            leaf => {
                if let Some(new) = replace(leaf) {
                    *leaf = new;
                }
            }
        }
    }

    /// Replaces each name for which `replace` has something.
    pub fn replace_names(&mut self, replace: &mut impl FnMut(NameId) -> Option<Regex>) {
        self.replace(&mut |leaf| match leaf {
            Regex::Name(name) => replace(*name),
            _ => None,
        });
    }

    /// Whether `test` holds for this regex or for any inside it.
    pub fn any(&self, test: &mut impl FnMut(&Regex) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// Whether it can match the empty string, if its assertions hold and its names cannot.
    pub fn is_nullable(&self) -> bool {
        match self {
            Regex::Empty | Regex::Look(_) => true,
            Regex::Set(_) | Regex::Name(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::is_nullable),
            Regex::Choice(parts) => parts.iter().any(Regex::is_nullable),
            Regex::Repeat(repeat) => repeat.min == 0 || repeat.body.is_nullable(),
        }
    }
}
