//! The ways to a token that is not ready, as far as each generated scanner has its own copy of them.
//!
//! All that its `tables` settle is constant in that copy, which saves a tenth of the instructions for a line.
//! Lines, single tokens and a new process's first few files need no other code.

use super::cursor::{ANY_ACTION, Cursor};
use crate::fast::Ahead;
use crate::format::ActionId;
use crate::input::Input;
use crate::tables::Tables;

/// `Self` is the token type, and only says where the code goes: the compiler puts a trait's provided methods
/// beside the other code of `Self`. As methods of [`Cursor`], they cost a new process up to two more page faults.
pub(crate) trait Ways {
    /// Chooses the way. Every short input comes here at its start, and should not pay for the frame of `scan_on`.
    #[inline(never)]
    fn scan<'t>(
        cursor: &mut Cursor,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        origin: usize,
        complete: bool,
    ) -> Option<ActionId> {
        if cursor.place.end == 0 {
            Self::start(cursor, tables, bytes, complete)
        } else if cursor.ahead.wants_single(tables()) && origin == 0 {
            Self::pass_on(cursor, tables, bytes, complete)
        } else {
            Self::go_on(cursor, tables, bytes, origin, complete)
        }
    }

    /// At the start of the input, which may well be short.
    #[inline(never)]
    fn start<'t>(
        cursor: &mut Cursor,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        complete: bool,
    ) -> Option<ActionId> {
        let input = &Input {
            bytes,
            origin: 0,
            complete,
        };
        // A scan that has come back here may be stalling, which only `scan_on` counts.
        if cursor.is_at_rest() {
            if Ahead::is_line(bytes.len()) {
                cursor.ahead.start_line(tables(), input, cursor.mode());
            } else if cursor.ahead.is_thrifty() {
                return Self::glance_on(cursor, tables, bytes, 0, complete, 0);
            } else {
                cursor.ahead.start(tables(), input, cursor.mode());
            }
        }
        cursor.take_or_scan_on(tables(), input)
    }

    /// For a [passing](super::passing) cursor that has come so short a way that it may want no more than a token.
    #[inline(never)]
    fn pass_on<'t>(
        cursor: &mut Cursor,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        complete: bool,
    ) -> Option<ActionId> {
        match cursor.pass_quickly(tables(), bytes) {
            None => Self::go_on(cursor, tables, bytes, 0, complete),
            found => found,
        }
    }

    /// After the start, for any lexer.
    #[inline(never)]
    fn go_on<'t>(
        cursor: &mut Cursor,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        origin: usize,
        complete: bool,
    ) -> Option<ActionId> {
        let ahead = &cursor.ahead;
        if let Some(at) = ahead.buffer.bail()
            && cursor.is_at_rest()
        {
            cursor.take_bail(tables(), bytes, origin, complete, at)
        } else if let Some(at) = ahead.buffer.used_up_at()
            && (tables().reads_insides() || ahead.is_thrifty())
        {
            Self::glance_on(cursor, tables, bytes, origin, complete, at)
        } else if ahead.is_thrifty() && ahead.buffer.is_paused() && cursor.may_scan_afresh() {
            // To find the place again among the entries takes code that a new process has not loaded.
            Self::glance_on(cursor, tables, bytes, origin, complete, cursor.place.end)
        } else {
            cursor.scan_on(tables(), bytes, origin, complete)
        }
    }

    /// In one lane from `at` on: in a new process, or for a scanner of the inside of strings, whose lexer may
    /// well read only a little more.
    #[inline(never)]
    fn glance_on<'t>(
        cursor: &mut Cursor,
        tables: impl Fn() -> &'t Tables<'t>,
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
        cursor.ahead.glance_on(tables(), input, cursor.mode(), at);
        cursor.take_or_scan_on(tables(), input)
    }
}

impl<T> Ways for T {}

impl Cursor {
    /// Moves to the next token, which may just have been made ready.
    #[inline(always)]
    fn take_or_scan_on(&mut self, tables: &Tables, input: &Input) -> Option<ActionId> {
        match self.take_ready(ANY_ACTION) {
            None if self.move_to_end(tables, input.end()) => None,
            None => self.scan_on(tables, input.bytes, input.origin, input.complete),
            ready => ready,
        }
    }
}
