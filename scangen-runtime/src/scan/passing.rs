//! A cursor that may be only *passing*: a clone, or one that has morphed.
//!
//! A parser may make one for each peek, or two for each string, so they have to be cheap to make and
//! cheap to read a token with. Making one calls nothing, and the optimizer then moves each field straight
//! to its new place. With a call among those moves, it copies all of a lexer up to three times.

use super::checkpoint::SHORT_SCAN;
use super::cursor::{ANY_ACTION, Cursor};
use super::longest::SharedNotes;
use super::mode_stack::Below;
use super::place::Place;
use crate::format::ActionId;
use crate::input::Input;
use crate::tables::Tables;

/// What a clone has in common with its cursor, by counts of references. Most often that is nothing.
#[derive(Default)]
pub(crate) struct Shares {
    modes: Below,
    notes: SharedNotes,
}

impl Clone for Cursor {
    #[inline]
    fn clone(&self) -> Cursor {
        self.fork(self.shares())
    }
}

impl Cursor {
    /// Whether [`shares`](Self::shares) would give anything.
    #[inline(always)]
    pub(crate) fn has_shares(&self) -> bool {
        self.place.modes.is_deep() || self.matcher.has_notes()
    }

    #[inline]
    pub(crate) fn shares(&self) -> Shares {
        Shares {
            modes: self.place.modes.share(),
            notes: self.matcher.share(),
        }
    }

    /// A clone, given its `shares`.
    #[inline(always)]
    pub(crate) fn fork(&self, shares: Shares) -> Cursor {
        Cursor {
            place: Place {
                modes: self.place.modes.fork(shares.modes),
                ..self.place
            },
            matcher: self.matcher.fork(shares.notes),
            ahead: self.ahead.fork(),
        }
    }

    /// A cursor on the same token, for other tables.
    #[inline(always)]
    pub(crate) fn morph(mut self) -> Cursor {
        self.go_on_here();
        let old = self.place;
        Cursor {
            place: Place {
                start: old.start,
                progress: old.progress,
                next: old.next,
                is_forced: old.is_forced,
                ..Place::new(old.end, old.modes.emptied())
            },
            matcher: self.matcher,
            ahead: self.ahead.morph(),
        }
    }

    /// Moves to the next token alone, unless anything about that is unusual. `bytes` start at 0.
    #[inline(always)]
    pub(super) fn pass_quickly(&mut self, tables: &Tables, bytes: &[u8]) -> Option<ActionId> {
        let at = self.place.end;
        if !self.ahead.starts_afresh(tables) || !self.may_scan_afresh() {
            return None;
        }
        if self.ahead.expect_quote(
            tables,
            bytes.get(self.span())?,
            bytes.len().saturating_sub(at),
        ) {
            return self.scan_to_quote(tables, bytes);
        }
        let input = &Input::unfinished(bytes);
        let (action, span) = self.ahead.one_token(tables, input, self.mode(), at)?;
        // A short token may always be read again, so it needs no note. That spares a stall too: a `morph`
        // copies the matcher with wide loads, and those wait for a narrow store that was just made.
        if span.end - at > SHORT_SCAN {
            self.matcher.note_read(span.end);
        }
        (self.place.start, self.place.end) = (span.start, span.end);
        Some(action)
    }

    #[inline(never)]
    fn scan_to_quote(&mut self, tables: &Tables, bytes: &[u8]) -> Option<ActionId> {
        let (fused, input) = (tables.fused.as_ref()?, &Input::unfinished(bytes));
        self.ahead
            .scan(tables, fused, input, self.mode(), self.place.end);
        self.take_ready(ANY_ACTION)
    }
}
