//! The policy for a lexer that may be short-lived: it takes small steps until it has come some way.
//!
//! A first block costs as much as a hundred tokens, and many lexers never read that many:
//!
//! | A lexer that | Is often made to | So it |
//! |---|---|---|
//! | is new | read one string, or look ahead, in a callback | *glances* at a few tokens in one lane |
//! | is a clone | peek at a token or two | takes them singly, and then a few lanes |
//! | has just morphed | read one string, and morph back | does the same, and so keeps the tokens that it found before |
//!
//! Only speed depends on this.

use super::stretch::ONE_LANE;

/// How many tokens the first glance takes: the text of a string, and its quote.
pub(super) const GLANCE: usize = 2;
/// The same if the scanner has skips, and so reads code: enough to look through `<f32>` and past it. With 2,
/// a lexer of WGSL that does so at each `<` was 7% slower. This costs files of 5 kB under 1%.
pub(super) const GLANCE_AT_CODE: usize = 8;
/// How many bytes it may read for them, nearly all by a search.
const FIRST_GLANCE: usize = 640;
/// How many bytes each later glance covers, and the first lane. Any token in them may be a waste.
const SHORT_LANE: usize = 48;
/// How many glances, or single tokens, a scanner gets if it skips nothing. Such a scanner most often reads
/// the inside of a string, perhaps a character at a time. One with skips gets one glance, as a second
/// made files of 5 kB 3% slower.
const TRIES_WITHOUT_SKIPS: u16 = 7;
/// How many single tokens a scanner with skips gets. Few parsers look further ahead.
const SINGLES: u16 = 4;
/// How many lanes follow those, each twice as long as the last. Together they cost about a first block.
const LANES: u16 = 4;
/// A new lexer with skips has no trial on this much text, which its first block takes whole.
pub(super) const ONE_BLOCK: usize = 1280;

/// The kind of small step that comes next, and how many of them have been taken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub(super) enum Trial {
    Glances(u16),
    Singles(u16),
    Lanes(u16),
    Over,
}

impl Trial {
    pub const NEW: Trial = Trial::Glances(0);
    /// For a clone, and after a `morph`.
    pub const PASSING: Trial = Trial::Singles(0);

    /// If a new lexer is to take a glance, counts it, and returns how many of the `rest` bytes it covers.
    #[inline(always)]
    pub fn glance(&mut self, rest: usize, has_skips: bool) -> Option<usize> {
        let (most, shortest) = if has_skips {
            (1, ONE_BLOCK)
        } else {
            (TRIES_WITHOUT_SKIPS, ONE_LANE)
        };
        match *self {
            Trial::Glances(taken) if taken < most && rest > shortest => {
                *self = Trial::Glances(taken + 1);
                Some(rest.min(if taken == 0 { FIRST_GLANCE } else { SHORT_LANE }))
            }
            _ => None,
        }
    }

    /// Whether a new lexer is to scan all the `rest` bytes at once, which ends the trial.
    #[inline(always)]
    pub fn take_whole(&mut self, rest: usize) -> bool {
        let is_taken = *self == Trial::NEW && rest <= ONE_BLOCK;
        if is_taken {
            *self = Trial::Over;
        }
        is_taken
    }

    /// Whether a clone or a morphed lexer is to take its next token singly.
    #[inline(always)]
    pub fn wants_single(self, has_skips: bool) -> bool {
        let most = if has_skips {
            SINGLES
        } else {
            TRIES_WITHOUT_SKIPS
        };
        matches!(self, Trial::Singles(taken) if taken < most)
    }

    /// Whether to take one more match singly, which is then counted. A new lexer does so in place of
    /// a glance, after something has moved it.
    #[inline(always)]
    pub fn take_single(&mut self, rest: usize, has_skips: bool) -> bool {
        match *self {
            Trial::Singles(taken) if self.wants_single(has_skips) => {
                *self = Trial::Singles(taken + 1);
                true
            }
            _ => self.glance(rest, has_skips).is_some(),
        }
    }

    /// If the next scan is to be one of the lanes, counts it, and returns how many of the `rest` bytes
    /// it covers. Otherwise the trial is over.
    #[inline(always)]
    pub fn lane(&mut self, rest: usize) -> Option<usize> {
        let taken = match *self {
            Trial::Singles(_) => 0,
            Trial::Lanes(taken) if taken < LANES => taken,
            _ => {
                *self = Trial::Over;
                return None;
            }
        };
        *self = Trial::Lanes(taken + 1);
        Some((SHORT_LANE << taken).min(ONE_LANE).min(rest))
    }
}

#[cfg(test)]
mod tests {
    use core::iter::from_fn;
    use std::vec::Vec;

    use super::*;

    const FAR: usize = 1 << 30;

    #[test]
    fn a_new_lexer_glances_for_longer_if_it_skips_nothing() {
        let glances = |rest: usize, has_skips: bool| {
            let mut trial = Trial::NEW;
            let lengths: Vec<_> = from_fn(|| trial.glance(rest, has_skips)).collect();
            assert_eq!((trial.lane(rest), trial), (None, Trial::Over));
            lengths
        };
        assert_eq!(glances(FAR, true), [640]);
        assert_eq!(glances(200, false), [200, 48, 48, 48, 48, 48, 48]);
        assert!(glances(ONE_BLOCK, true).is_empty() && glances(ONE_LANE, false).is_empty());
    }

    #[test]
    fn only_a_new_lexer_takes_a_short_input_whole() {
        let [mut new, mut passing] = [Trial::NEW, Trial::PASSING];
        assert!(!passing.take_whole(200) && !new.take_whole(ONE_BLOCK + 1));
        assert!(new.take_whole(ONE_BLOCK) && new == Trial::Over);
    }

    #[test]
    fn a_clone_takes_single_tokens_and_then_lanes_on_any_text() {
        for (rest, expected) in [(FAR, [48, 96, 160, 160]), (50, [48, 50, 50, 50])] {
            let mut trial = Trial::PASSING;
            assert_eq!(trial.glance(rest, true), None);
            let singles = from_fn(|| trial.take_single(rest, true).then_some(()));
            assert_eq!(singles.count(), 4);
            assert!(from_fn(|| trial.lane(rest)).eq(expected));
            assert_eq!(trial, Trial::Over);
        }
    }
}
