//! The place of a scan in its input, and the way to the next token.

use core::ops::Range;

use super::longest::{Found, Matcher};
use super::mode_stack::{ModeStack, Modes};
use super::progress::{Progress, Round};
use crate::fast::Ahead;
use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::Tables;

/// Above the action of every token and of unmatched text.
pub(crate) const ANY_ACTION: ActionId = ActionId(ActionId::UNMATCHED.0 + 1);

/// What is unusual about the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Ordinary,
    /// It starts where the current one does.
    Joined,
    /// It is an error that covers all the rest: the stack of modes was full.
    Overflow,
    /// There is none: it starts with text that was given back for a later lexer.
    Elsewhere,
}

/// The state of a scan, without its tables, its input or its token type.
pub struct Cursor {
    start: usize,
    end: usize,
    mode: ModeId,
    next: Next,
    /// Whether the current token is the error of a scan that was stuck.
    is_forced: bool,
    /// The mode whose action for the end of the input ran last.
    ended_in: Option<ModeId>,
    progress: Progress,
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
            is_forced: false,
            ended_in: None,
            progress: Progress::default(),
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
            matcher: self.matcher.clone(),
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
        self.ended_in = None;
        self.stack = ModeStack::new();
        self.go_on_here();
        self.ahead.morph();
    }

    /// The current token's offsets.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Writes the span that the current token already has. If every path to a token ends in such a
    /// write, the optimizer keeps the span in registers for the caller: 8% faster on Rust.
    #[inline(always)]
    pub(crate) fn restate_span(&mut self) {
        (self.start, self.end) = core::hint::black_box((self.start, self.end));
    }

    /// Moves to the next token if it was scanned ahead and its action is below `limit`.
    #[inline(always)]
    pub(crate) fn take_ready(&mut self, limit: ActionId) -> Option<ActionId> {
        let (action, span) = self.ahead.buffer.take(limit)?;
        (self.start, self.end) = (span.start, span.end);
        Some(action)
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
    pub(crate) fn scan(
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
        if self.next == Next::Ordinary {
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
        self.is_forced = false;
        while self.next != Next::Elsewhere {
            let stuck_until = self
                .progress
                .stuck_until(self.round(self.next_start(), self.end));
            if self.next == Next::Ordinary && stuck_until.is_none() {
                self.end = self.ahead.seek(tables, input, self.mode, self.end);
                if let Some(action) = self.take_ready(ANY_ACTION) {
                    self.progress.note(self.round(self.start, self.start));
                    return Some(action);
                }
            }
            self.ahead.buffer.pause();
            let at = self.end;
            self.start = self.next_start();
            if at == input.end() {
                return stuck_until
                    .is_none()
                    .then(|| self.end_of_input(tables, input))?;
            }
            let unmatched = |end| Found {
                action: ActionId::UNMATCHED,
                end,
            };
            let found = match (self.next, stuck_until) {
                (Next::Overflow, _) => unmatched(input.end()),
                (_, Some(until)) => unmatched(input.round_up(tables, input.end().min(until))),
                _ => self.find(tables, input, at)?,
            };
            self.progress.note(self.round(self.start, at));
            (self.end, self.next, self.is_forced) =
                (found.end, Next::Ordinary, stuck_until.is_some());
            if found.action != ActionId::SKIP {
                return Some(found.action);
            }
        }
        None
    }

    /// Where the next token starts, unless skipped text comes first.
    #[inline]
    pub(crate) fn next_start(&self) -> usize {
        if self.next == Next::Joined {
            self.start
        } else {
            self.end
        }
    }

    #[inline]
    fn round(&self, token: usize, at: usize) -> Round {
        let depth = self.stack.depth();
        Round { token, at, depth }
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
    fn end_of_input(&mut self, tables: &Tables, input: &Input) -> Option<ActionId> {
        if tables.ignores_end(self.mode) || !input.complete || self.ended_in == Some(self.mode) {
            return None;
        }
        self.ended_in = Some(self.mode);
        self.progress.note(self.round(self.start, self.end));
        Some(tables.mode(self.mode).at_end)
    }

    /// Gives the text that `more` holds back to the input, and restores `modes` if there is any.
    /// No token comes until the lexer is moved or morphed, so that no callback runs twice.
    pub(crate) fn give_back_held_text(&mut self, modes: Option<Modes>) {
        if self.next == Next::Joined && self.start < self.end {
            (self.end, self.next) = (self.start, Next::Elsewhere);
            if let Some(modes) = modes {
                (self.mode, self.stack) = (modes.current, modes.stack);
            }
        }
    }

    #[inline]
    fn go_on_here(&mut self) {
        if self.next == Next::Elsewhere {
            self.next = Next::Ordinary;
        }
    }

    /// Swaps all but what the two have read ahead. That is how a stream's callback, which sees
    /// only part of the text, gets a lexer that knows no more.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn swap_places(&mut self, other: &mut Cursor) {
        use core::mem::swap;
        swap(&mut self.start, &mut other.start);
        swap(&mut self.end, &mut other.end);
        swap(&mut self.mode, &mut other.mode);
        swap(&mut self.next, &mut other.next);
        swap(&mut self.is_forced, &mut other.is_forced);
        swap(&mut self.ended_in, &mut other.ended_in);
        swap(&mut self.progress, &mut other.progress);
        swap(&mut self.stack, &mut other.stack);
    }

    /// Finds its place again among what it has read ahead, which it left at `old_end`.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, old_end: usize) {
        if self.next != Next::Ordinary {
            self.ahead.buffer.pause();
        } else if self.end != old_end {
            self.ahead.buffer.leap(self.end, self.mode);
        } else {
            self.ahead.buffer.expect_mode(self.mode);
        }
    }

    /// Forgets all that it has read ahead.
    #[cfg(feature = "std")]
    pub(crate) fn forget(&mut self) {
        (self.matcher, self.ahead) = (Matcher::default(), Ahead::new());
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
        if end == self.end || end < self.end && self.is_forced {
            return;
        }
        if end < self.end {
            self.progress.note_late(self.start);
        }
        self.end = end;
        self.go_on_here();
        self.ahead.buffer.leap(end, self.mode);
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

    /// The mode and its stack.
    pub(crate) fn modes(&self) -> Modes {
        Modes {
            current: self.mode,
            stack: self.stack.clone(),
        }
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
            self.ahead.buffer.pause();
        }
        self.begin(mode);
    }

    /// Returns to the mode that was saved last, or to the initial one.
    #[inline]
    pub fn pop_mode(&mut self) {
        let saved = self.stack.pop();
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
