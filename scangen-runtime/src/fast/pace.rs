//! The policy of scanning ahead: whether to, and how far.
//!
//! Scanning ahead is a bet that the lexer will live on, and that no callback will move it. The
//! stake grows fast while the bets pay, and falls to twice what was used when one does not. So
//! the text that is scanned in vain is at most a fixed multiple of the text that is got through,
//! which keeps the whole linear.
//!
//! After its [trial](super::trial), a new lexer scans 640 bytes ahead, 5,120, and then full
//! blocks. If a callback leaps out of a block after 200 bytes, the next one has 400.

use super::label::FOR_PAIRS;
use super::memory::LONGEST_BLOCK;
use super::squeeze;
use super::stretch::{MOST_TEXT, ONE_LANE};
use super::trial::ONE_BLOCK;

/// The first block of a new lexer. It bounds what one that stops early can waste to about half a
/// microsecond. A first block of 3,000 bytes would gain 6% on files of 5 kB.
const FIRST_BLOCK: usize = 640;
/// A scan takes all the rest if that is at most this many times its stake, as a short last block
/// would cost more than its share.
const LEEWAY: usize = ONE_BLOCK / FIRST_BLOCK;
/// How many times longer a block may be than one that was used up. Full length then takes
/// two steps.
const GROWTH: usize = 8;
/// How many matches are taken singly in the hope of landing on an entry again. A callback that
/// bumps into the middle of a token is most often in step after one or two.
const MOST_MISSES: u16 = 8;
/// Text up to this length is cheaper to scan twice than to treat with care.
const NEARBY: usize = 64;

/// A block with more bytes than this for each token is most likely comments or long strings.
/// At 24, Rust with many doc comments measured 5% slower.
const SPARSE: usize = 40;

/// The unit of time saved, in bytes of a block. 255 of them are the most code between two comments
/// through which one lane goes on.
const SAVING: usize = 4;

/// The lengths of text at which the scan takes another path. Tests try all that lie around them.
pub const THRESHOLDS: [usize; 8] = [
    ONE_LANE,
    FOR_PAIRS,
    FIRST_BLOCK,
    ONE_BLOCK,
    squeeze::SHORTEST,
    FIRST_BLOCK * (1 + GROWTH),
    FIRST_BLOCK + LONGEST_BLOCK,
    FIRST_BLOCK * (1 + GROWTH) + LONGEST_BLOCK,
];

/// Whether a scan of `read` bytes served to its end, if the lexer came `used` bytes on. Its last token
/// is seldom whole, so a little always goes unused.
#[inline(always)]
pub(super) fn is_used_up(read: usize, used: usize) -> bool {
    used >= read - read / 8
}

/// What is known of how the last bet went.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// How many bytes the last bet scanned. 0 before the first; a glance is none.
    read: u16,
    misses: u16,
    /// How much time one lane has lately saved by its searches, in steps of [`SAVING`].
    saved: u8,
    /// Whether the last scan found no token's end in nearly all of its text.
    is_barren: bool,
}

impl Pace {
    /// Before the first bet.
    pub const NEW: Pace = Pace {
        read: 0,
        misses: 0,
        saved: 0,
        is_barren: false,
    };

    /// How many of the `rest` bytes to scan, when the lexer has come `used` bytes from where the
    /// last scan began.
    #[inline(always)]
    pub fn reach(&self, used: usize, rest: usize) -> usize {
        if rest <= ONE_LANE {
            return rest;
        }
        let read = usize::from(self.read);
        let stake = match read {
            0 => FIRST_BLOCK,
            _ if is_used_up(read, used) => GROWTH * read,
            _ => 2 * used,
        };
        let stake = if rest <= LEEWAY * stake { rest } else { stake };
        stake.clamp(ONE_LANE, MOST_TEXT)
    }

    /// Notes that `read` bytes were scanned ahead.
    #[inline(always)]
    pub fn note_scan(&mut self, read: usize) {
        (self.read, self.misses, self.is_barren) = (read as u16, 0, false);
    }

    /// Notes that one lane did that, and passed over `crossed` of them without a step.
    #[inline(always)]
    pub fn note_crossing(&mut self, crossed: usize) {
        // A step of one lane costs twice what a byte costs the block, and a search half.
        let saved =
            (SAVING * usize::from(self.saved) + crossed / 2).saturating_sub(self.read() - crossed);
        self.saved = u8::try_from(saved / SAVING).unwrap_or(u8::MAX);
    }

    /// Whether one lane is likely to be faster than eight, which step even the inside of a comment.
    /// `tokens` is how many the last block had, if the last scan was one.
    #[inline(always)]
    pub fn prefers_one_lane(&self, tokens: Option<usize>) -> bool {
        tokens.map_or(self.saved > 0, |tokens| tokens * SPARSE < self.read())
    }

    /// How many bytes were last scanned ahead.
    #[inline(always)]
    pub fn read(&self) -> usize {
        self.read.into()
    }

    /// Whether the token that the last scan left unfinished, at `start`, is best taken singly:
    /// it may be long, and the lanes would not get through it.
    #[inline(always)]
    pub fn left_long_token(&self, start: usize) -> bool {
        start == 0 || start + NEARBY < self.read.into()
    }

    /// Whether the lexer, `used` bytes on, is still in the text of a barren scan.
    /// Rules that read far ahead and then back up would otherwise pay for a scan at each token.
    #[inline(always)]
    pub fn is_in_barren_text(&self, used: usize) -> bool {
        self.is_barren && used < self.read().min(ONE_LANE)
    }

    /// Notes that the tokens of the last scan end at `start`.
    #[inline(always)]
    pub fn note_stop(&mut self, start: u16) {
        self.is_barren = start <= self.read / 8;
    }

    /// Whether to hope for an entry that starts `distance` bytes on, after a miss.
    #[inline(always)]
    pub fn still_hopes(&mut self, distance: usize) -> bool {
        self.misses = self.misses.saturating_add(1);
        self.misses <= MOST_MISSES && distance <= NEARBY
    }

    /// Notes that the scan has landed on an entry again.
    #[inline(always)]
    pub fn note_landing(&mut self) {
        self.misses = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FAR: usize = 1 << 30;

    #[test]
    fn the_stake_grows_while_it_is_used_and_falls_when_it_is_not() {
        let (mut pace, mut reach) = (Pace::NEW, 0);
        for _ in 0..3 {
            reach = pace.reach(reach, FAR);
            pace.note_scan(reach);
        }
        assert_eq!(reach, MOST_TEXT);
        assert_eq!([0, 200].map(|used| pace.reach(used, FAR)), [ONE_LANE, 400]);
    }

    #[test]
    fn no_stake_passes_the_end() {
        assert!((1..3 * LONGEST_BLOCK).all(|rest| (1..=rest).contains(&Pace::NEW.reach(0, rest))));
    }

    #[test]
    fn one_lane_goes_on_while_its_searches_pay() {
        let mut pace = Pace::NEW;
        let prefers = [(5000, 4900), (250, 0), (250, 0), (600, 0)].map(|(read, crossed)| {
            pace.note_scan(read);
            pace.note_crossing(crossed);
            pace.prefers_one_lane(None)
        });
        assert_eq!(prefers, [true, true, true, false]);
        assert_eq!(
            [5, 100].map(|tokens| pace.prefers_one_lane(Some(tokens))),
            [true, false]
        );
    }
}
