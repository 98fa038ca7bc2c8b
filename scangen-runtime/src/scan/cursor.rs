//! The place of a scan in its input, and the way to the next token.

use core::ops::Range;

use super::checkpoint::SHORT_SCAN;
use super::longest::{Found, Matcher};
use super::mode_stack::Modes;
use super::place::{MaybeMode, Next, Place};
use super::ways::Ways;
use crate::fast::Ahead;
use crate::format::ActionId;
use crate::input::Input;
use crate::tables::Tables;

/// Above the action of every token and of unmatched text.
pub(crate) const ANY_ACTION: ActionId = ActionId(ActionId::UNMATCHED.0 + 1);

/// The state of a scan, without its tables, its input or its token type.
pub struct Cursor {
    pub(super) place: Place,
    pub(super) matcher: Matcher,
    pub(super) ahead: Ahead,
}

// Users' programs may rely on this.
#[cfg(not(feature = "alloc"))]
const _: () = assert!(!core::mem::needs_drop::<Cursor>());

impl Default for Cursor {
    #[inline]
    fn default() -> Cursor {
        Cursor {
            place: Place::new(0, Modes::new()),
            matcher: Matcher::default(),
            ahead: Ahead::new(),
        }
    }
}

impl Cursor {
    /// The current token's offsets.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.place.start..self.place.end
    }

    /// Writes the span that the current token already has. If every path to a token ends in such a
    /// write, the optimizer keeps the span in registers for the caller: 8% faster on Rust.
    #[inline(always)]
    pub(crate) fn restate_span(&mut self) {
        (self.place.start, self.place.end) =
            core::hint::black_box((self.place.start, self.place.end));
    }

    /// Moves to the next token if it was scanned ahead and its action is below `limit`.
    #[inline(always)]
    pub(crate) fn take_ready(&mut self, limit: ActionId) -> Option<ActionId> {
        let (action, span) = self.ready(limit)?;
        self.move_to_ready(span);
        Some(action)
    }

    /// That token, without moving to it.
    #[inline(always)]
    pub(crate) fn ready(&self, limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        self.ahead.buffer.next(limit)
    }

    /// Moves to the token that [`ready`](Self::ready) gave, which is at `span`.
    #[inline(always)]
    pub(crate) fn move_to_ready(&mut self, span: Range<usize>) {
        self.ahead.buffer.pass(1);
        (self.place.start, self.place.end) = (span.start, span.end);
    }

    /// Takes as many such tokens as there are `slots`, gives each to `put`, and returns how many.
    #[inline(always)]
    pub(crate) fn take_run<S>(
        &mut self,
        limit: ActionId,
        slots: impl Iterator<Item = S>,
        put: impl Fn(S, ActionId, Range<usize>),
    ) -> usize {
        let mut count = 0;
        for (slot, (action, span)) in slots.zip(self.ahead.buffer.ready()) {
            if action >= limit {
                break;
            }
            put(slot, action, span);
            count += 1;
        }
        if count > 0 {
            self.ahead.buffer.pass(count - 1);
            self.take_ready(limit);
        }
        count
    }

    /// Moves to the next token. `None` if the input has ended, or if more of it is needed.
    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, input: Input) -> Option<ActionId> {
        match self.take_ready(ANY_ACTION) {
            // As separate arguments, the parts stay in registers until they are needed.
            None => {
                <Cursor as Ways>::scan(self, || tables, input.bytes, input.origin, input.complete)
            }
            ready => ready,
        }
    }

    /// Whether nothing is unusual about the next token, and the plain loop has not read its text yet.
    #[inline(always)]
    pub(super) fn may_scan_afresh(&self) -> bool {
        self.is_at_rest() && !self.place.is_forced && self.matcher.is_free(self.place.end)
    }

    /// Moves to the next token if the next entry is a bail, which starts `at` that offset.
    #[inline(never)]
    pub(super) fn take_bail(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        origin: usize,
        complete: bool,
        at: usize,
    ) -> Option<ActionId> {
        let input = &Input {
            bytes,
            origin,
            complete,
        };
        // So little may always be read again, and the scan stays linear.
        let nearby = |start: usize| start..input.end().min(start + SHORT_SCAN);
        let found = match self.ahead.back_up(tables, input, self.mode(), nearby(at)) {
            Some(found) => {
                self.matcher.note_read(at + found.read);
                let (action, end) = (found.action, at + found.length);
                Some(Found { action, end })
            }
            None => self.matcher.find(tables, input, self.mode(), at),
        };
        // An empty token may stall the scan, which only `scan_on` counts.
        if let Some(Found { action, end }) = found.filter(|found| found.end > at) {
            (self.place.start, self.place.end, self.place.is_forced) = (at, end, false);
            self.ahead.rejoin(tables, input, self.mode(), nearby(end));
            if action != ActionId::SKIP {
                return Some(action);
            }
        }
        self.scan_on(tables, bytes, origin, complete)
    }

    /// Moves to the `end` of the input if the entries tell that nothing is left to do before it, or
    /// there. Returns whether it did.
    #[inline(always)]
    pub(crate) fn move_to_end(&mut self, tables: &Tables, end: usize) -> bool {
        let is_there = tables.never_acts_at_end() && self.ahead.buffer.has_reached(end);
        if is_there {
            (self.place.start, self.place.end) = (end, end);
        }
        is_there
    }

    #[inline(never)]
    pub(super) fn scan_on(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        origin: usize,
        complete: bool,
    ) -> Option<ActionId> {
        let input = &Input {
            bytes,
            origin,
            complete,
        };
        if self.place.pending != ActionId::SKIP {
            return Some(core::mem::replace(&mut self.place.pending, ActionId::SKIP));
        }
        self.place.is_forced = false;
        while !matches!(self.place.next, Next::Elsewhere | Next::Finished) {
            let stuck_until = self
                .place
                .progress
                .stuck_until(self.place.round(self.place.next_start(), self.place.end));
            if self.place.next == Next::Ordinary && stuck_until.is_none() {
                self.place.end = self.ahead.seek(tables, input, self.mode(), self.place.end);
                if let Some(action) = self.take_ready(ANY_ACTION) {
                    self.place
                        .progress
                        .note(self.place.round(self.place.start, self.place.start));
                    return Some(action);
                }
            }
            self.ahead.buffer.pause();
            let at = self.place.end;
            self.place.start = self.place.next_start();
            if at == input.end() && self.place.next == Next::Merging && complete {
                self.place
                    .progress
                    .note(self.place.round(self.place.start, at));
                return Some(ActionId::SKIP);
            }
            if at == input.end() {
                return stuck_until
                    .is_none()
                    .then(|| self.end_of_input(tables, input))?;
            }
            let unmatched = |end| Found {
                action: ActionId::UNMATCHED,
                end,
            };
            let found = match (self.place.next, stuck_until) {
                (Next::Overflow, _) => unmatched(input.end()),
                (_, Some(until)) => unmatched(input.round_up(tables, input.end().min(until))),
                _ => self.find(tables, input, at)?,
            };
            self.place
                .progress
                .note(self.place.round(self.place.start, at));
            (self.place.end, self.place.is_forced) = (
                found.end,
                stuck_until.is_some() || self.place.next == Next::Overflow,
            );
            // Skipped text ends a run of unmatched text, so then the caller has to see it.
            if self.place.next == Next::Merging {
                return Some(found.action);
            }
            self.place.next = Next::Ordinary;
            if found.action != ActionId::SKIP {
                return Some(found.action);
            }
        }
        None
    }

    /// Where the next token starts, unless skipped text comes first.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn next_start(&self) -> usize {
        self.place.next_start()
    }

    #[inline(always)]
    fn find(&mut self, tables: &Tables, input: &Input, at: usize) -> Option<Found> {
        // No further than keeps the scan linear.
        let within = at..self.matcher.free_until(at).min(input.end());
        if let Some((action, end)) = self.ahead.one_match(tables, input, self.mode(), within) {
            self.matcher.note_read(end);
            return Some(Found { action, end });
        }
        self.matcher.find(tables, input, self.mode(), at)
    }

    /// Gives the mode's action for the end of the input, once.
    #[inline]
    fn end_of_input(&mut self, tables: &Tables, input: &Input) -> Option<ActionId> {
        if tables.ignores_end(self.mode())
            || !input.complete
            || self.place.ended_in == MaybeMode::some(self.mode())
        {
            return None;
        }
        self.place.ended_in = MaybeMode::some(self.mode());
        self.place
            .progress
            .note(self.place.round(self.place.start, self.place.end));
        Some(tables.mode(self.mode()).at_end)
    }

    /// How many bytes all the loops have read, counting each time. Tests of linear time read it.
    pub fn steps(&self) -> usize {
        self.matcher.steps.wrapping_add(self.ahead.steps as usize)
    }

    /// Scans with `engine`, whatever else the processor has.
    pub fn force(&mut self, engine: crate::fast::Engine) {
        self.ahead.engine = engine;
    }
}
