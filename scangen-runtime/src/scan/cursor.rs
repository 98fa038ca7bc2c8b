//! The place of a scan in its input, and the way to the next token.

use core::ops::Range;

use super::longest::{Found, Matcher};
use super::mode_stack::ModeStack;
use crate::fast::Ahead;
use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::Tables;

/// Above the action of every token and of unmatched text.
const ANY_ACTION: ActionId = ActionId(ActionId::UNMATCHED.0 + 1);

/// What is unusual about the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Ordinary,
    /// It starts where the current one does.
    Joined,
    /// It is an error that covers all the rest: the stack of modes was full.
    Overflow,
}

/// Empty tokens in a row, which a scanner could give for ever.
#[derive(Clone, Copy)]
struct Stall {
    at: usize,
    count: usize,
    /// The mode whose action for the end of the input ran last.
    ended_in: Option<ModeId>,
}

/// The state of a scan, without its tables, its input or its token type.
pub struct Cursor {
    start: usize,
    end: usize,
    mode: ModeId,
    next: Next,
    stall: Stall,
    stack: ModeStack,
    matcher: Matcher,
    ahead: Ahead,
}

impl Default for Cursor {
    #[inline]
    fn default() -> Cursor {
        Cursor {
            start: 0,
            end: 0,
            mode: ModeId(0),
            next: Next::Ordinary,
            stall: Stall {
                at: 0,
                count: 0,
                ended_in: None,
            },
            stack: ModeStack::new(),
            matcher: Matcher::default(),
            ahead: Ahead::new(),
        }
    }
}

impl Clone for Cursor {
    #[inline(always)]
    fn clone(&self) -> Cursor {
        Cursor {
            stack: self.stack.clone(),
            matcher: Matcher::default(),
            ahead: self.ahead.fork(),
            ..*self
        }
    }
}

impl Cursor {
    /// Stays on the same token, and makes ready for other tables.
    #[inline]
    pub(crate) fn morph(&mut self) {
        self.mode = ModeId(0);
        self.stall.ended_in = None;
        self.stack = ModeStack::new();
        self.matcher = Matcher::default();
        self.ahead.morph();
    }

    /// The current token's offsets.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Writes the span that the current token already has, for the optimizer to see.
    #[inline(always)]
    pub(crate) fn restate(&mut self, span: Range<usize>) {
        (self.start, self.end) = (span.start, span.end);
    }

    /// Moves to the next token if it was scanned ahead and its action is below `limit`.
    #[inline(always)]
    pub(crate) fn take_ready(&mut self, limit: ActionId) -> Option<ActionId> {
        let (action, span) = self.ahead.buffer.take(limit)?;
        (self.start, self.end) = (span.start, span.end);
        Some(action)
    }

    /// The same, but leaves it to the caller to `restate` the span.
    #[inline(always)]
    pub(crate) fn take_unit(&mut self, limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        self.ahead.buffer.take(limit)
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
            None => self.scan(tables, input.bytes, input.origin, input.complete),
            ready => ready,
        }
    }

    /// Every short input comes here at its end, and should not pay for the frame of `scan_on`.
    #[inline(never)]
    fn scan(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        origin: usize,
        complete: bool,
    ) -> Option<ActionId> {
        let end = origin + bytes.len();
        if self.end == 0 {
            self.start(tables, bytes, origin, complete)
        } else if self.ahead.buffer.has_reached(end) && tables.ignores_end(self.mode) {
            (self.start, self.end) = (end, end);
            self.ahead.buffer.pause();
            None
        } else {
            self.scan_on(tables, bytes, origin, complete)
        }
    }

    /// The same at the start of the input, which may well be short.
    #[inline(never)]
    fn start(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        origin: usize,
        complete: bool,
    ) -> Option<ActionId> {
        if self.next == Next::Ordinary && self.stall.count == 0 {
            let input = &Input {
                bytes,
                origin: 0,
                complete,
            };
            self.ahead.start_short(tables, input, self.mode);
        }
        (self.take_ready(ANY_ACTION)).or_else(|| self.scan_on(tables, bytes, origin, complete))
    }

    #[inline(never)]
    fn scan_on(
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
        loop {
            let stuck =
                self.stall.count > tables.settings.patience as usize && self.stall.at == self.end;
            if self.next == Next::Ordinary && !stuck {
                self.end = self.ahead.seek(tables, input, self.mode, self.end);
                if let Some(action) = self.take_ready(ANY_ACTION) {
                    return Some(action);
                }
            }
            self.ahead.buffer.pause();
            let at = self.end;
            if self.next != Next::Joined {
                self.start = at;
            }
            if at == input.end() {
                return self.end_of_input(tables, input, stuck);
            }
            let unmatched = |end| Found {
                action: ActionId::UNMATCHED,
                end,
            };
            let found = match self.next {
                Next::Overflow => unmatched(input.end()),
                _ if stuck => unmatched(input.round_up(tables, at + 1)),
                _ => self.find(tables, input, at)?,
            };
            self.next = Next::Ordinary;
            self.end = found.end;
            if found.end == at {
                self.note_empty_token();
            }
            if found.action != ActionId::SKIP {
                return Some(found.action);
            }
        }
    }

    #[inline(always)]
    fn find(&mut self, tables: &Tables, input: &Input, at: usize) -> Option<Found> {
        let within = at..self.matcher.free_until(at).min(input.end());
        if let Some((action, end)) = self.ahead.one_match(tables, input, self.mode, within) {
            self.matcher.note_read(end);
            return Some(Found { action, end });
        }
        self.matcher.find(tables, input, self.mode, at)
    }

    /// Gives the mode's action for the end of the input, once.
    #[inline]
    fn end_of_input(&mut self, tables: &Tables, input: &Input, stuck: bool) -> Option<ActionId> {
        if tables.ignores_end(self.mode) {
            return None;
        }
        let done = stuck || self.stall.ended_in == Some(self.mode);
        if !input.complete || done {
            return None;
        }
        self.stall.ended_in = Some(self.mode);
        self.note_empty_token();
        Some(tables.mode(self.mode).at_end)
    }

    fn note_empty_token(&mut self) {
        if self.stall.at != self.end {
            (self.stall.at, self.stall.count) = (self.end, 0);
        }
        self.stall.count = self.stall.count.saturating_add(1);
    }

    /// Starts an empty token after the current one, for a scanner that is written by hand.
    #[inline]
    pub(crate) fn start_token(&mut self) {
        if core::mem::replace(&mut self.next, Next::Ordinary) != Next::Joined {
            self.start = self.end;
        }
    }

    /// Ends the current token at `end`, which the caller has checked to be a boundary.
    #[inline]
    pub fn set_end(&mut self, end: usize) {
        if end == self.end {
            return;
        }
        // Text that `more` keeps gives no progress either, if the rest is given back each time.
        let stalls = end < self.end && (end == self.start || self.next == Next::Joined);
        self.end = end;
        self.ahead.buffer.leap(end, self.mode);
        if stalls {
            self.note_empty_token();
        }
    }

    /// A plain action's `yyless`. It keeps no more than there is, and splits no character.
    #[inline]
    pub fn keep_at_most(&mut self, tables: &Tables, input: Input, bytes: usize) {
        self.set_end(input.round_up(tables, self.start + bytes.min(self.end - self.start)));
    }

    /// Makes the next token start where the current one does.
    #[inline]
    pub fn more(&mut self) {
        if self.next == Next::Ordinary {
            self.next = Next::Joined;
        }
        self.ahead.buffer.pause();
    }

    /// The mode in which the next token is scanned.
    #[inline]
    pub fn mode(&self) -> ModeId {
        self.mode
    }

    /// Changes the mode.
    #[inline]
    pub fn begin(&mut self, mode: ModeId) {
        self.mode = mode;
        self.ahead.buffer.expect_mode(mode);
    }

    /// Saves the mode, and changes it.
    #[inline]
    pub fn push_mode(&mut self, mode: ModeId) {
        if self.stack.push(self.mode).is_err() {
            self.next = Next::Overflow;
        }
        self.begin(mode);
    }

    /// Returns to the mode that was saved last, or to the initial one.
    #[inline]
    pub fn pop_mode(&mut self) {
        let saved = self.stack.pop();
        if saved.is_some() {
            // Emptying a deep stack in one place is progress.
            self.stall.count = self.stall.count.saturating_sub(1);
        }
        self.begin(saved.unwrap_or_default());
    }

    /// How many bytes all the loops have read, counting each time. Tests of linear time read it.
    pub fn steps(&self) -> usize {
        self.matcher.steps.wrapping_add(self.ahead.steps)
    }

    /// Scans with `engine`, whatever else the processor has.
    pub fn force(&mut self, engine: crate::fast::Engine) {
        self.ahead.engine = engine;
    }
}
