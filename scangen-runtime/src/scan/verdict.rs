//! What can become of a match after it is found: it may be rejected, merged with the unmatched
//! text before it, or taken apart into groups.

use core::ops::Range;

use super::cursor::Cursor;
use super::longest::Found;
use super::place::{Next, Noted};
use super::plain::Match;
use crate::format::{ActionId, GroupsId, RuleId};
use crate::input::Input;
use crate::tables::Tables;

/// What to do about a match, in a scanner that merges unmatched text.
#[derive(Clone, Copy, PartialEq)]
pub enum Merge {
    /// Perform its action.
    Perform,
    /// Scan on: it is unmatched text, and more may follow.
    Hold,
    /// It has ended a run, and will be found again. Perform [`ActionId::RUN`] in its place.
    Release,
}

impl Cursor {
    /// Forgets what was noted of the last match, unless its action has more to do.
    ///
    /// A scanner that has groups or may reject a match calls this before each one.
    #[inline(always)]
    pub fn before_match(&mut self) {
        if self.place.pending == ActionId::SKIP {
            self.place.noted = Noted::new(self.mode());
        }
    }

    /// Notes that the current match has these groups.
    #[inline(always)]
    pub fn note_groups(&mut self, groups: GroupsId) {
        (self.place.noted.groups, self.place.noted.groups_end) = (groups, self.place.end);
    }

    /// The groups of the current match, and the text that they are in.
    #[inline(always)]
    pub fn groups(&self) -> (GroupsId, Range<usize>) {
        let noted = &self.place.noted;
        (noted.groups, self.place.match_start()..noted.groups_end)
    }

    /// Puts the next best match in place of the current one, and returns its action: another rule
    /// of the same length, or else a shorter match, or else unmatched text.
    #[inline(never)]
    pub fn reject(&mut self, tables: &Tables, input: Input) -> ActionId {
        let (start, noted) = (self.place.match_start(), self.place.noted);
        let rejected = (noted.rule != RuleId::NONE).then_some(Match {
            rule: noted.rule,
            end: noted.rule_end,
        });
        let next = if start < input.end() {
            self.matcher
                .next_best(tables, &input, noted.mode, start, rejected)
        } else {
            // The action for the end of the input has no rival.
            None
        };
        let Some((Found { action, end }, taken)) = next else {
            return ActionId::SKIP;
        };
        self.place.noted = Noted::new(noted.mode);
        if let Some(taken) = taken {
            (self.place.noted.rule, self.place.noted.rule_end) = (taken.rule, taken.end);
        }
        self.set_end(end);
        // What was scanned ahead may have counted on the rejected rule's change of mode.
        self.ahead.buffer.expect_mode(self.mode());
        action
    }

    /// Says what to do about the current match, whose action is `action`.
    #[inline(always)]
    pub fn merge(&mut self, action: ActionId) -> Merge {
        let place = &mut self.place;
        if action == ActionId::UNMATCHED && !place.is_forced {
            place.next = Next::Merging;
            self.ahead.buffer.pause();
            Merge::Hold
        } else if place.next == Next::Merging {
            self.matcher.reach = self.matcher.reach.max(place.end);
            (place.end, place.next) = (place.match_start(), Next::Ordinary);
            place.noted.groups = GroupsId::NONE;
            Merge::Release
        } else {
            Merge::Perform
        }
    }

    /// Leaves a run of unmatched text out of the token, so that a guard sees only its own match.
    /// Returns what [`show_run`](Self::show_run) needs.
    #[inline(always)]
    pub(crate) fn hide_run(&mut self) -> usize {
        let start = self.place.start;
        if self.place.next == Next::Merging {
            self.place.start = self.place.match_start();
        }
        start
    }

    /// Undoes [`hide_run`](Self::hide_run).
    #[inline(always)]
    pub(crate) fn show_run(&mut self, start: usize) {
        self.place.start = start;
    }
}
