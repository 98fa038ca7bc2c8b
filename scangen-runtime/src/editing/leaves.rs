//! All the leaves of a list, with their index.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::index::{Index, Spot, Summary};
use super::leaf::{CHARACTER, Leaf, UNBOUNDED};
use crate::{Kind, Span};

/// The bytes `old` of a text were replaced by those up to `new_end`.
#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub old: Span,
    pub new_end: usize,
}

impl Edit {
    /// Where an offset at or after the end of the edit is now.
    pub fn shift(&self, old: usize) -> usize {
        old - self.old.end + self.new_end
    }

    /// Where the leaf that started at `old` starts now, unless the edit has touched that place or
    /// the character before it.
    pub fn start_of_leaf(&self, old: usize) -> Option<usize> {
        if old <= self.old.start {
            Some(old)
        } else {
            (old >= self.old.end + CHARACTER).then(|| self.shift(old))
        }
    }
}

/// New leaves, and the old ones that they replace.
pub(super) struct Patch<Extras> {
    pub old: Range<Spot>,
    /// Where the first new leaf starts in the new text.
    pub offset: usize,
    pub new: Vec<Leaf<Extras>>,
}

/// There is always at least one leaf.
#[derive(Clone)]
pub(super) struct Leaves<Extras> {
    pub list: Vec<Leaf<Extras>>,
    index: Index,
    /// How far from its token the text can be that a callback goes by.
    sight: usize,
}

/// The tokens of `leaves`, of which the first starts at `offset`.
pub(super) fn tokens<Extras>(
    leaves: &[Leaf<Extras>],
    mut offset: usize,
) -> impl Iterator<Item = (Kind, Span)> {
    leaves.iter().flat_map(move |leaf| {
        let start = offset;
        offset += leaf.bytes as usize;
        leaf.tokens.iter().map(move |entry| entry.at(start))
    })
}

/// The same from the last to the first.
pub(super) fn tokens_backwards<Extras>(
    leaves: &[Leaf<Extras>],
    offset: usize,
) -> impl Iterator<Item = (Kind, Span)> {
    let mut offset = offset + leaves.iter().map(|leaf| leaf.bytes as usize).sum::<usize>();
    leaves.iter().rev().flat_map(move |leaf| {
        offset -= leaf.bytes as usize;
        let start = offset;
        leaf.tokens.iter().rev().map(move |entry| entry.at(start))
    })
}

impl<Extras> Leaves<Extras> {
    /// Those of an empty text that has not been scanned.
    pub fn new(extras: Extras) -> Self {
        let list = vec![Leaf::empty(extras)];
        let index = Index::new(list.iter().map(|leaf| leaf.summary(UNBOUNDED)));
        Leaves {
            list,
            index,
            sight: UNBOUNDED,
        }
    }

    pub fn sight(&self) -> usize {
        self.sight
    }

    pub fn set_sight(&mut self, sight: usize) {
        self.sight = sight;
        self.index = Index::new(self.list.iter().map(|leaf| leaf.summary(sight)));
    }

    pub fn total(&self) -> Summary {
        self.index.total()
    }

    /// The spot after the last leaf.
    pub fn end(&self) -> Spot {
        Spot::default().after(self.list.len(), self.total())
    }

    /// The spot after the leaf at `spot`.
    pub fn after(&self, spot: Spot) -> Spot {
        spot.after(1, self.list[spot.leaf].summary(self.sight))
    }

    /// The leaf that has the token at `index`.
    pub fn with_token(&self, index: usize) -> Option<Spot> {
        self.index
            .find(0, |spot, all| index < spot.token + all.tokens)
    }

    /// The leaf that covers the byte at `offset`, or else the last.
    pub fn with_offset(&self, offset: usize) -> Spot {
        let covers = |spot: Spot, all: Summary| offset < spot.offset + all.bytes;
        let last = || self.index.find(self.list.len() - 1, |_, _| true);
        self.index.find(0, covers).or_else(last).unwrap_or_default()
    }

    /// The first leaf from `from` on whose tokens may be other after `edit`.
    pub fn first_stale(&self, from: Spot, edit: &Edit) -> Option<Spot> {
        if from.offset <= edit.old.start {
            let reaches =
                |spot: Spot, all: Summary| spot.offset.saturating_add(all.reach) > edit.old.start;
            return self.index.find(from.leaf, reaches);
        }
        let spot = self.index.find(from.leaf, |_, all| all.looks_back)?;
        (spot.offset - edit.old.end < self.sight).then_some(spot)
    }

    /// Puts the new leaves of `patches`, which are in order, in place of the old.
    pub fn apply(&mut self, patches: Vec<Patch<Extras>>) {
        let keeps_places = patches
            .iter()
            .all(|patch| patch.new.len() == patch.old.end.leaf - patch.old.start.leaf);
        for Patch { old, new, .. } in patches.into_iter().rev() {
            if keeps_places {
                for (leaf, at) in new.iter().zip(old.start.leaf..) {
                    self.index.set(at, leaf.summary(self.sight));
                }
            } else if self.list.len() + new.len() > self.list.capacity() {
                // Doubling would cost most of a byte for each token.
                self.list.reserve_exact(new.len() + self.list.len() / 16);
            }
            self.list.splice(old.start.leaf..old.end.leaf, new);
        }
        if !keeps_places {
            self.set_sight(self.sight);
        }
    }
}
