//! Assertions: conditions on the characters on either side of a place.

use super::Tag;
use crate::charset::CharSet;

/// What a word boundary asks of the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WordEdge {
    /// Just one is a word character: `\b`.
    Either,
    /// Both are, or neither: `\B`.
    Neither,
    /// Only the one after: `\b{start}`.
    Start,
    /// Only the one before: `\b{end}`.
    End,
    /// Not the one before: `\b{start-half}`.
    StartHalf,
    /// Not the one after: `\b{end-half}`.
    EndHalf,
}

/// An assertion, with the meaning that it has in the regex crate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Look {
    /// `\A`.
    TextStart,
    /// `\z`.
    TextEnd,
    /// `(?m:^)`.
    LineStart,
    /// `(?m:$)`.
    LineEnd,
    /// `(?mR:^)`.
    CrlfLineStart,
    /// `(?mR:$)`.
    CrlfLineEnd,
    /// A boundary of words that are made of these characters.
    Word(WordEdge, CharSet),
    /// The next character is not one of these.
    NotBefore(CharSet),
    /// Always holds, and marks one side of a group. Only a [`Tagged`](super::Tagged) has these.
    Tag(Tag),
}

impl Look {
    /// The sets whose members it tells from other characters.
    pub fn sets(&self) -> Vec<CharSet> {
        let (cr, lf) = (CharSet::single('\r'), CharSet::single('\n'));
        match self {
            Look::TextStart | Look::TextEnd | Look::Tag(_) => vec![],
            Look::LineStart | Look::LineEnd => vec![lf],
            Look::CrlfLineStart | Look::CrlfLineEnd => vec![cr, lf],
            Look::Word(_, set) | Look::NotBefore(set) => vec![set.clone()],
        }
    }

    /// Whether it holds between two characters. `None` is the edge of the input.
    pub fn holds(&self, before: Option<u32>, after: Option<u32>) -> bool {
        const CR: Option<u32> = Some(b'\r' as u32);
        const LF: Option<u32> = Some(b'\n' as u32);
        let within = |set: &CharSet, side: Option<u32>| side.is_some_and(|c| set.contains(c));
        match self {
            Look::Tag(_) => true,
            Look::TextStart => before.is_none(),
            Look::TextEnd => after.is_none(),
            Look::LineStart => matches!(before, None | LF),
            Look::LineEnd => matches!(after, None | LF),
            Look::CrlfLineStart => matches!(before, None | LF) || (before == CR && after != LF),
            Look::CrlfLineEnd => matches!(after, None | CR) || (after == LF && before != CR),
            Look::NotBefore(set) => !within(set, after),
            Look::Word(edge, word) => {
                let (before, after) = (within(word, before), within(word, after));
                match edge {
                    WordEdge::Either => before != after,
                    WordEdge::Neither => before == after,
                    WordEdge::Start => !before && after,
                    WordEdge::End => before && !after,
                    WordEdge::StartHalf => !before,
                    WordEdge::EndHalf => !after,
                }
            }
        }
    }
}
