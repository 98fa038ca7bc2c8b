//! How actions, the parser and streams move a [`Cursor`].

use super::cursor::Cursor;
use super::mode_stack::Modes;
use super::place::{MaybeMode, Next, Place};
use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::Tables;

impl Cursor {
    /// Goes on at `offset` as a new scan would, but keeps what it knows of the text.
    #[inline]
    pub(crate) fn resume(&mut self, offset: usize, modes: Modes) {
        self.matcher.reach = self.matcher.reach.max(self.place.end);
        self.place = Place::new(offset, modes);
        self.ahead.buffer.pause();
    }

    /// Whether the scan will go on just as it would after [`resume`](Self::resume) at its place.
    #[inline]
    pub(crate) fn is_at_rest(&self) -> bool {
        let place = &self.place;
        place.next == Next::Ordinary
            && place.pending == ActionId::SKIP
            && place.ended_in == MaybeMode::NONE
            && place.progress.is_behind(place.end)
    }

    /// The furthest offset at which a scan has stood since this was last asked. It has also read
    /// the character there.
    #[cfg(feature = "alloc")]
    pub(crate) fn take_reach(&mut self) -> usize {
        core::mem::take(&mut self.matcher.reach).max(self.place.end)
    }

    /// Gives the text that is held back to the input, and restores `modes` if there is any.
    /// No token comes until the lexer is moved or morphed, so that no callback runs twice.
    pub(crate) fn give_back_held_text(&mut self, modes: Option<Modes>) {
        let place = &mut self.place;
        if place.next_start() < place.end {
            (place.end, place.next) = (place.start, Next::Elsewhere);
            // A hop in `extend` would leave the scan elsewhere, and a paused buffer allows none.
            self.ahead.buffer.pause();
            if let Some(modes) = modes {
                place.modes = modes;
            }
        }
    }

    #[inline(always)]
    pub(super) fn go_on_here(&mut self) {
        if self.place.next == Next::Elsewhere {
            self.place.next = Next::Ordinary;
        }
    }

    /// Swaps all but what the two have read ahead. That is how a stream's callback, which sees
    /// only part of the text, gets a lexer that knows no more.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn swap_places(&mut self, other: &mut Cursor) {
        core::mem::swap(&mut self.place, &mut other.place);
    }

    /// Finds its place again among what it has read ahead, which it left at `old_end`.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, old_end: usize) {
        if self.place.next != Next::Ordinary || self.place.pending != ActionId::SKIP {
            self.ahead.buffer.pause();
        } else if self.place.end != old_end {
            self.ahead.buffer.leap(self.place.end, self.mode());
        } else {
            self.ahead.buffer.expect_mode(self.mode());
        }
    }

    /// Forgets all that it has read ahead.
    #[cfg(feature = "std")]
    pub(crate) fn forget(&mut self) {
        (self.matcher, self.ahead) = (Default::default(), crate::fast::Ahead::new());
    }

    /// Starts an empty token after the current one, for a scanner that is written by hand.
    #[inline]
    pub(crate) fn start_token(&mut self) {
        (self.place.start, self.place.next) = (self.place.next_start(), Next::Ordinary);
    }

    /// [`set_end`](Self::set_end), for an `end` that gives no text back.
    #[inline(always)]
    pub(crate) fn extend(&mut self, end: usize) {
        if end == self.place.end {
            return;
        }
        if self.ahead.buffer.hop(end, self.mode()) {
            self.place.end = end;
        } else {
            self.leap(end);
        }
    }

    /// Moves the end of the token, and looks for it among the entries.
    #[inline(always)]
    fn leap(&mut self, end: usize) {
        let token = self.place.start..core::mem::replace(&mut self.place.end, end);
        self.go_on_here();
        self.ahead.leap(token, end, self.mode());
    }

    /// Ends the current token at `end`, which the caller has checked to be a boundary.
    #[inline]
    pub fn set_end(&mut self, end: usize) {
        let place = &mut self.place;
        if end == place.end || end < place.end && place.is_forced {
            return;
        }
        if end < place.end {
            place.progress.note_late(place.start);
            self.matcher.reach = self.matcher.reach.max(place.end);
        }
        self.leap(end);
    }

    /// A plain action's `yyless`. It keeps no more than there is, and splits no character.
    #[inline]
    pub fn keep_at_most(&mut self, tables: &Tables, input: Input, bytes: usize) {
        let token = self.span();
        self.set_end(input.round_up(tables, token.start + bytes.min(token.len())));
    }

    /// A plain action's `yyless(yyleng - n)`. It gives back whole characters, and no more than there is.
    #[inline]
    pub fn give_back(&mut self, tables: &Tables, input: Input, bytes: usize) {
        let token = self.span();
        let mut ends = token.start..=token.end.saturating_sub(bytes);
        self.set_end(
            ends.rfind(|&at| input.is_boundary(tables, at))
                .unwrap_or(token.start),
        );
    }

    /// Makes the next token start where the current one does.
    #[inline]
    pub fn more(&mut self) {
        if self.place.next == Next::Ordinary {
            self.place.next = Next::Joined;
        }
        self.ahead.buffer.pause();
    }

    /// Gives no further token.
    #[inline]
    pub fn finish(&mut self) {
        self.place.next = Next::Finished;
        self.ahead.buffer.pause();
    }

    /// Whether [`finish`](Self::finish) has been called.
    #[inline]
    pub(crate) fn is_finished(&self) -> bool {
        self.place.next == Next::Finished
    }

    /// Whether an action for the end of the input has run.
    #[cfg(feature = "std")]
    pub(crate) fn has_met_end(&self) -> bool {
        self.place.ended_in != MaybeMode::NONE
    }

    /// Makes `action` come next, on the same match. That is how one match gives two tokens.
    #[inline]
    pub fn then(&mut self, action: ActionId) {
        self.place.pending = action;
        self.ahead.buffer.pause();
    }

    /// The mode in which the next token is scanned.
    #[inline]
    pub fn mode(&self) -> ModeId {
        self.place.modes.current
    }

    /// The mode and its stack.
    #[inline]
    pub(crate) fn modes(&self) -> &Modes {
        &self.place.modes
    }

    /// Changes the mode.
    #[inline]
    pub fn begin(&mut self, mode: ModeId) {
        self.place.modes.current = mode;
        self.ahead.buffer.expect_mode(mode);
    }

    /// Saves the mode, and changes it.
    #[inline]
    pub fn push_mode(&mut self, mode: ModeId) {
        if self.place.modes.save().is_err() && !self.is_finished() {
            self.place.next = Next::Overflow;
            self.ahead.buffer.pause();
        }
        self.begin(mode);
    }

    /// Returns to the mode that was saved last, or to the initial one.
    #[inline]
    pub fn pop_mode(&mut self) {
        let saved = self.place.modes.pop();
        self.begin(saved.unwrap_or_default());
    }
}
