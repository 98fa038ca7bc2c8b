//! A run of tokens, with all that is needed to scan it again and to know when to.

use alloc::boxed::Box;

use super::index::Summary;
use crate::scan::Modes;
use crate::{Kind, Span};

/// The most bytes in a character. A scan reads one character on each side of its match.
pub(super) const CHARACTER: usize = 4;
/// In place of a distance: as far as there is text.
pub(super) const UNBOUNDED: usize = usize::MAX;

/// A token in 10 bytes, with offsets from the start of its leaf.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
pub(super) struct Entry {
    pub start: u32,
    pub end: u32,
    pub kind: Kind,
}

impl Entry {
    /// The token, in a leaf that starts at `offset`.
    #[inline]
    pub fn at(self, offset: usize) -> (Kind, Span) {
        (
            self.kind,
            offset + self.start as usize..offset + self.end as usize,
        )
    }
}

/// All that the rest of a scan depends on, beside the text.
#[derive(Clone, PartialEq)]
pub(super) struct Checkpoint<Extras> {
    pub modes: Modes,
    pub extras: Extras,
}

#[derive(Clone)]
pub(super) struct Leaf<Extras> {
    pub before: Checkpoint<Extras>,
    pub tokens: Box<[Entry]>,
    /// How much text it covers: up to the end of its last token or, if it is the last, all the rest.
    pub bytes: u32,
    /// How many bytes from its start on the tables have read.
    pub reach: usize,
    /// Whether a callback has asked for the text after its token.
    pub looks_ahead: bool,
    /// Whether one has asked for the text before it, or for its place.
    pub looks_back: bool,
}

impl<Extras> Leaf<Extras> {
    /// The one leaf of an empty list.
    pub fn empty(extras: Extras) -> Self {
        Leaf {
            before: Checkpoint {
                modes: Modes::new(),
                extras,
            },
            tokens: Box::default(),
            bytes: 0,
            reach: UNBOUNDED,
            looks_ahead: false,
            looks_back: false,
        }
    }

    /// What the index needs, if a callback goes by no text that is further than `sight` away.
    pub fn summary(&self, sight: usize) -> Summary {
        Summary {
            bytes: self.bytes as usize,
            tokens: self.tokens.len(),
            reach: self
                .reach
                .saturating_add(if self.looks_ahead { sight } else { 0 }),
            looks_back: self.looks_back,
        }
    }
}
