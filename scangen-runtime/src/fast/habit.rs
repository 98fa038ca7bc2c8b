//! The policy of leaving gaps: learns what text the callbacks bump over.
//!
//! Many lexers match only the `/*` of a comment or the quote of a string, and let a callback bump to
//! its end. If that passed over much of the last block, the longest such leap shows the
//! [`Brackets`], and the next block leaves out what lies between them. Only speed depends on this.

use core::ops::Range;

use super::gaps::Brackets;
use super::pace::is_used_up;

/// Gaps are left if the leaps covered more than one byte in this many. Finding them costs about a
/// quarter of a block's passes.
const SHARE: usize = 3;
/// How many blocks leave no gaps after one that did not gain by them. That one may have been
/// scanned in vain, so brackets that are never right cost about 3%.
const PATIENCE: u8 = 32;

/// What is known of the callbacks' leaps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Habit {
    /// Only those since the last scan, with offsets from its start.
    Watched {
        /// How many bytes they covered.
        total: u16,
        /// Where the longest began.
        from: u16,
        /// How many bytes it covered.
        longest: u16,
        /// How long its token was before.
        opener: u8,
    },
    /// They go from the one bracket to the other.
    Known(Brackets),
    /// They did not, and are left alone for this many more blocks.
    Doubted(u8),
}

impl Habit {
    pub const NEW: Habit = Habit::Watched {
        total: 0,
        from: 0,
        longest: 0,
        opener: 0,
    };

    /// Notes that `token` has been made to end at `end`. The last scan began at `base`.
    #[inline(always)]
    pub fn note_leap(&mut self, base: usize, token: Range<usize>, end: usize) {
        // A step back wraps round, and is no more use than a leap that is longer than any scan.
        if let Habit::Watched {
            total,
            from,
            longest,
            opener,
        } = self
            && let Ok(length) = u16::try_from(end.wrapping_sub(token.end))
        {
            *total = total.saturating_add(length);
            if length > *longest
                && let Ok(offset) = u16::try_from(token.end.wrapping_sub(base))
            {
                (*from, *longest) = (offset, length);
                *opener = u8::try_from(token.len()).unwrap_or(u8::MAX);
            }
        }
    }

    /// Notes that a block with gaps read `read` bytes and stepped `stepped` of them, and that the
    /// lexer came `used` bytes on.
    #[inline(always)]
    pub fn note_outcome(&mut self, stepped: usize, read: usize, used: usize) {
        if !is_used_up(read, used) || used < stepped + stepped / 4 {
            *self = Habit::Doubted(PATIENCE);
        }
    }

    /// The brackets for the next block, if gaps are likely to pay. `used` is the text from the
    /// start of the last scan to the lexer's place.
    #[inline(always)]
    pub fn brackets(&mut self, used: &[u8]) -> Option<Brackets> {
        match *self {
            Habit::Known(brackets) => return Some(brackets),
            Habit::Watched {
                total,
                from,
                longest,
                opener,
            } if SHARE * usize::from(total) > used.len() => {
                let (before, after) = used.split_at_checked(from.into())?;
                let token = &before[before.len().checked_sub(opener.into())?..];
                let brackets = Brackets::of(token, after.get(..longest.into())?)?;
                *self = Habit::Known(brackets);
                return Some(brackets);
            }
            Habit::Watched { .. } => {}
            Habit::Doubted(0) => *self = Habit::NEW,
            Habit::Doubted(blocks) => *self = Habit::Doubted(blocks - 1),
        }
        None
    }

    /// Forgets the leaps that were watched, as a new scan begins.
    #[inline(always)]
    pub fn note_scan(&mut self) {
        if let Habit::Watched { .. } = self {
            *self = Habit::NEW;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &[u8] = b"a 'b' /* a comment */ c";

    fn habit() -> Habit {
        let mut habit = Habit::NEW;
        habit.note_leap(100, 102..103, 105);
        habit.note_leap(100, 106..108, 121);
        habit.note_leap(100, 121..123, 122);
        habit
    }

    #[test]
    fn the_longest_leap_shows_the_brackets_and_they_stay() {
        let (mut habit, expected) = (habit(), Brackets::of(b"/*", b"*/").unwrap());
        assert_eq!(habit.brackets(TEXT), Some(expected));
        habit.note_scan();
        habit.note_outcome(1000, 2000, 1990);
        assert_eq!(habit.brackets(b""), Some(expected));
    }

    #[test]
    fn few_leaps_or_old_ones_show_none() {
        assert_eq!(habit().brackets(&TEXT.repeat(2)), None);
        let mut habit = habit();
        habit.note_scan();
        assert_eq!(habit.brackets(TEXT), None);
    }

    #[test]
    fn gaps_that_were_wrong_or_few_are_tried_again_later() {
        for (stepped, read, used) in [(1000, 4000, 2000), (1000, 1100, 1100)] {
            let mut habit = habit();
            habit.note_outcome(stepped, read, used);
            for _ in 0..=PATIENCE {
                assert_ne!(habit, Habit::NEW);
                assert_eq!(habit.brackets(TEXT), None);
            }
            assert_eq!(habit, Habit::NEW);
        }
    }
}
