//! Where a scan stands: all of its state that does not depend on what it has read ahead.

use super::mode_stack::Modes;
use super::progress::{Progress, Round};
use crate::format::{ActionId, GroupsId, ModeId, RuleId};

/// What is unusual about the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Ordinary,
    /// It starts where the current one does.
    Joined,
    /// The current one starts with a run of unmatched text, which the next match may make longer.
    Merging,
    /// It is an error that covers all the rest: the stack of modes was full.
    Overflow,
    /// There is none: it starts with text that was given back for a later lexer.
    Elsewhere,
    /// There is none, as the scan was told to end.
    Finished,
}

/// What is kept of the current match, in a scanner that has groups or may reject a match.
#[derive(Clone, Copy)]
pub(super) struct Noted {
    /// The mode in which it was found.
    pub mode: ModeId,
    /// The groups of its rule, or `NONE`.
    pub groups: GroupsId,
    /// The rule that has taken over after a rejection, or `NONE`.
    pub rule: RuleId,
    /// Where that rule's match ends, with its trailing context.
    pub rule_end: usize,
    /// Where the token ended before its action could move that.
    pub groups_end: usize,
}

impl Noted {
    #[inline(always)]
    pub const fn new(mode: ModeId) -> Noted {
        Noted {
            mode,
            groups: GroupsId::NONE,
            rule: RuleId::NONE,
            rule_end: 0,
            groups_end: 0,
        }
    }
}

/// A mode, or none. The `None` of an `Option` would leave two bytes unwritten, which act as padding.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct MaybeMode(u32);

impl MaybeMode {
    pub const NONE: MaybeMode = MaybeMode(0);

    #[inline(always)]
    pub fn some(mode: ModeId) -> MaybeMode {
        MaybeMode(u32::from(mode.0) + 1)
    }
}

/// The order of its fields counts twice. They leave no padding: with some, a peek by `clone` measured
/// a quarter slower. And `start` and `end` stand apart, so that the optimizer cannot read both in one
/// wide load, which would wait for the two narrow stores: that halved the speed of `collect`.
#[repr(C)]
#[derive(Clone)]
pub(super) struct Place {
    pub start: usize,
    pub progress: Progress,
    pub end: usize,
    pub noted: Noted,
    pub modes: Modes,
    pub next: Next,
    /// Whether the current token is the error of a scan that was stuck.
    pub is_forced: bool,
    /// The rest of an action that has already given a token. `SKIP` if there is none.
    pub pending: ActionId,
    /// The mode whose action for the end of the input ran last.
    pub ended_in: MaybeMode,
}

impl Place {
    /// Before the token at `offset`.
    #[inline(always)]
    pub fn new(offset: usize, modes: Modes) -> Place {
        Place {
            start: offset,
            end: offset,
            modes,
            next: Next::Ordinary,
            is_forced: false,
            pending: ActionId::SKIP,
            ended_in: MaybeMode::NONE,
            progress: Progress::default(),
            noted: Noted::new(ModeId(0)),
        }
    }

    /// Where the next token starts, unless skipped text comes first.
    #[inline]
    pub fn next_start(&self) -> usize {
        match self.next {
            Next::Joined | Next::Merging => self.start,
            _ => self.end,
        }
    }

    /// Where the current match starts. After `more`, that is inside the token.
    #[inline]
    pub fn match_start(&self) -> usize {
        // A token that was scanned ahead is not counted, but then it is all of its match.
        self.start.max(self.progress.last_match())
    }

    /// The round of a token from `token`, whose match starts `at` that offset or later.
    #[inline]
    pub fn round(&self, token: usize, at: usize) -> Round {
        let depth = self.modes.depth();
        Round { token, at, depth }
    }
}
