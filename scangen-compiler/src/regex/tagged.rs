//! A pattern with its named groups.

use super::{Look, Regex};

/// The start or the end of a group: twice the group's place among the names, and one more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

impl Tag {
    /// Its place in a list by tag.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The tag that `regex` is, if it is one.
    pub fn of(regex: &Regex) -> Option<Tag> {
        match regex {
            Regex::Look(Look::Tag(tag)) => Some(*tag),
            _ => None,
        }
    }
}

/// The names of a pattern's groups, in the order in which they start.
#[derive(Clone, Debug, Default)]
pub struct GroupNames(pub Vec<String>);

impl GroupNames {
    /// The tags to put before and after the group `name`, which is added if it is new.
    pub fn tags(&mut self, name: &str) -> [Regex; 2] {
        let index = self.index(name).unwrap_or_else(|| {
            self.0.push(name.to_owned());
            self.0.len() - 1
        });
        [0, 1].map(|side| Regex::Look(Look::Tag(Tag(2 * index as u32 + side))))
    }

    /// The place of the group `name`.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|known| known == name)
    }
}

/// A regex in which a [`Tag`] stands on each side of each named group.
#[derive(Clone, Debug)]
pub struct Tagged {
    /// The regex.
    pub regex: Regex,
    /// Its groups. There is at least one.
    pub names: GroupNames,
}

impl Tagged {
    /// Whether the group at `index` takes part in every match.
    pub fn always_has(&self, index: usize) -> bool {
        always_passes(&self.regex, Tag(2 * index as u32))
    }

    /// The regex without its tags.
    pub fn untagged(&self) -> Regex {
        let mut regex = self.regex.clone();
        regex.replace(&mut |leaf| Tag::of(leaf).map(|_| Regex::Empty));
        regex.flattened()
    }
}

fn always_passes(regex: &Regex, tag: Tag) -> bool {
    match regex {
        Regex::Sequence(parts) => parts.iter().any(|part| always_passes(part, tag)),
        Regex::Choice(parts) => parts.iter().all(|part| always_passes(part, tag)),
        Regex::Repeat(repeat) => repeat.min > 0 && always_passes(&repeat.body, tag),
        leaf => Tag::of(leaf) == Some(tag),
    }
}
