//! The policy for a lexer that may be short-lived: it takes small steps until it has come some way.
//!
//! A first block costs as much as a hundred tokens, and many lexers never read that many:
//!
//! | A lexer that | Is often made to | So it |
//! |---|---|---|
//! | is new | read one string, or look ahead, in a callback | *glances* at a few tokens in one lane |
//! | is a clone | peek at a token or two | takes them singly, and then a few lanes |
//! | has just morphed | read one string, and morph back | does the same, and so keeps the block that it scanned before |
//! | has morphed on a quote, reads code, and has no block to go back to | morph again at the next string | scans up to the next such quote |
//!
//! Only speed depends on this.

use super::stretch::ONE_LANE;
use crate::format::Stops;
use crate::tables::Subject;
use crate::vector::find_stop;

/// How many tokens the first glance looks for: the text of a string, and its quote.
pub(super) const GLANCE: usize = 2;
/// The same if the scanner reads code: enough to look through `<f32>` and past it. With 2,
/// a lexer of WGSL that does so at each `<` was 7% slower. This costs files of 5 kB under 1%.
pub(super) const GLANCE_AT_CODE: usize = 8;
/// How many bytes it may read for them, nearly all by a search.
const FIRST_GLANCE: usize = 640;
/// How many bytes each later glance covers, and the first lane. Any token in them may be a waste.
const SHORT_LANE: usize = 48;
/// How many glances, or single tokens, a scanner gets if it reads the inside of a string, perhaps a
/// character at a time. One of code gets one glance, as a second made files of 5 kB 3% slower.
const TRIES_INSIDE: u8 = 7;
/// How many single tokens a scanner of code gets. Few parsers look further ahead.
const SINGLES: u8 = 4;
/// How many lanes follow those, each twice as long as the last. Together they cost about a first block.
const LANES: u16 = 4;
/// How many scans may end at a quote that the lexer then reads past, as it does in a comment.
const QUOTES: u8 = 8;
/// How many bytes from a quote on show that its token has ended.
const PAST_QUOTE: usize = 2;
/// A new lexer of code has no trial on this much text, which its first block takes whole.
pub(super) const ONE_BLOCK: usize = 1280;

/// The kind of small step that comes next, and how many of them have been taken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u16)]
pub(super) enum Trial {
    Glances(u16),
    Singles { cause: Cause, taken: u8 },
    Lanes(u16),
    ToQuote { quote: u8, taken: u8 },
    Over,
}

/// Why a lexer takes single tokens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    Clone,
    Morph,
}

impl Trial {
    pub const NEW: Trial = Trial::Glances(0);
    pub const CLONED: Trial = Trial::Singles {
        cause: Cause::Clone,
        taken: 0,
    };
    pub const MORPHED: Trial = Trial::Singles {
        cause: Cause::Morph,
        taken: 0,
    };

    /// If a new lexer is to take a glance, counts it, and returns how many of the `rest` bytes it covers.
    #[inline(always)]
    pub fn glance(&mut self, rest: usize, subject: Subject) -> Option<usize> {
        let (most, shortest) = match subject {
            Subject::Code => (1, ONE_BLOCK),
            Subject::Insides => (TRIES_INSIDE, ONE_LANE),
        };
        match *self {
            Trial::Glances(taken) if taken < u16::from(most) && rest > shortest => {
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
    pub fn wants_single(self, subject: Subject) -> bool {
        let most = match subject {
            Subject::Code => SINGLES,
            Subject::Insides => TRIES_INSIDE,
        };
        matches!(self, Trial::Singles { taken, .. } if taken < most)
    }

    /// Counts such a token.
    #[inline(always)]
    pub fn count_single(&mut self) {
        if let Trial::Singles { taken, .. } = self {
            *taken += 1;
        }
    }

    /// Whether to take one more match singly, which is then counted. A new lexer does so in place of
    /// a glance, after something has moved it.
    #[inline(always)]
    pub fn take_single(&mut self, rest: usize, subject: Subject) -> bool {
        if self.wants_single(subject) {
            self.count_single();
            return true;
        }
        self.glance(rest, subject).is_some()
    }

    /// If a lexer has just morphed on this `token` and it is a lone quote, the next scans are to reach
    /// for another. Returns whether they are.
    #[inline(always)]
    pub fn expect_quote(&mut self, token: &[u8]) -> bool {
        let (Trial::MORPHED, &[quote @ (b'"' | b'\'' | b'`')]) = (*self, token) else {
            return false;
        };
        *self = Trial::ToQuote { quote, taken: 0 };
        true
    }

    /// If the next scan is such a one, counts it, and returns how much of `text` it covers. A quote
    /// that is further away than [`ONE_BLOCK`] ends the trial.
    #[inline(always)]
    pub fn reach_quote(&mut self, text: &[u8]) -> Option<usize> {
        let Trial::ToQuote { quote, taken } = self else {
            return None;
        };
        let near = &text[..text.len().min(ONE_BLOCK - PAST_QUOTE)];
        let (bytes, up_to) = ([*quote; 3], 0);
        let distance = find_stop(near, Stops { bytes, up_to });
        *taken += 1;
        if distance == near.len() || *taken == QUOTES {
            *self = Trial::Over;
        }
        Some(text.len().min(distance + PAST_QUOTE))
    }

    /// If the next scan is to be one of the lanes, counts it, and returns how many of the `rest` bytes
    /// it covers. Otherwise the trial is over.
    #[inline(always)]
    pub fn lane(&mut self, rest: usize) -> Option<usize> {
        let taken = match *self {
            Trial::Singles { .. } => 0,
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
    fn a_new_lexer_glances_for_longer_inside_a_string() {
        let glances = |rest: usize, subject: Subject| {
            let mut trial = Trial::NEW;
            let lengths: Vec<_> = from_fn(|| trial.glance(rest, subject)).collect();
            assert_eq!((trial.lane(rest), trial), (None, Trial::Over));
            lengths
        };
        assert_eq!(glances(FAR, Subject::Code), [640]);
        assert_eq!(
            glances(200, Subject::Insides),
            [200, 48, 48, 48, 48, 48, 48]
        );
        assert!(
            glances(ONE_BLOCK, Subject::Code).is_empty()
                && glances(ONE_LANE, Subject::Insides).is_empty()
        );
    }

    #[test]
    fn only_a_new_lexer_takes_a_short_input_whole() {
        let [mut new, mut passing] = [Trial::NEW, Trial::CLONED];
        assert!(!passing.take_whole(200) && !new.take_whole(ONE_BLOCK + 1));
        assert!(new.take_whole(ONE_BLOCK) && new == Trial::Over);
    }

    #[test]
    fn a_clone_takes_single_tokens_and_then_lanes_on_any_text() {
        for (rest, expected) in [(FAR, [48, 96, 160, 160]), (50, [48, 50, 50, 50])] {
            let mut trial = Trial::CLONED;
            assert_eq!(trial.glance(rest, Subject::Code), None);
            let singles = from_fn(|| trial.take_single(rest, Subject::Code).then_some(()));
            assert_eq!(singles.count(), 4);
            assert!(from_fn(|| trial.lane(rest)).eq(expected));
            assert_eq!(trial, Trial::Over);
        }
    }

    #[test]
    fn only_a_lone_quote_right_after_a_morph_is_expected_again() {
        for token in ["", "a", "\"a\"", "\"\""] {
            assert!(!{ Trial::MORPHED }.expect_quote(token.as_bytes()));
        }
        let mut moved_on = Trial::MORPHED;
        moved_on.count_single();
        for mut trial in [Trial::NEW, Trial::CLONED, moved_on, Trial::Over] {
            assert!(!trial.expect_quote(b"\"") && trial.reach_quote(b"a\"bc").is_none());
        }
    }

    #[test]
    fn scans_reach_past_a_quote_until_it_is_far_or_they_are_many() {
        let reaches = |text: &[u8]| {
            let mut trial = Trial::MORPHED;
            assert!(trial.expect_quote(b"'"));
            from_fn(|| trial.reach_quote(text)).collect::<Vec<_>>()
        };
        assert_eq!(reaches(b"a \" b 'c' d"), [8; QUOTES as usize]);
        assert_eq!(reaches(b"a '"), [3; QUOTES as usize]);
        assert_eq!(reaches(b"a b"), [3]);
        assert_eq!(reaches(&[b'a'; 5000]), [ONE_BLOCK]);
    }
}
