//! The way to the first tokens of an input, and to all of a new process's first few files.
//!
//! Each generated scanner has its own copy of this. All that its tables settle is constant there, which saves
//! a tenth of the instructions for a line. And it is linked near its caller, which spares a new process page faults.

use super::cursor::{ANY_ACTION, Cursor};
use super::place::Next;
use crate::format::ActionId;
use crate::input::Input;
use crate::tables::Tables;

impl Cursor {
    /// [`scan`](Self::scan) at the start of an input that is one line.
    #[inline(never)]
    pub(super) fn start_line<'t>(
        &mut self,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        complete: bool,
    ) -> Option<ActionId> {
        let input = &Input {
            bytes,
            origin: 0,
            complete,
        };
        if self.is_untouched() {
            self.ahead.start_line(tables(), input, self.mode());
        }
        self.take_or_scan_on(tables(), input)
    }

    /// The same at the start of any other.
    #[inline(never)]
    pub(super) fn start<'t>(
        &mut self,
        tables: impl Fn() -> &'t Tables<'t>,
        bytes: &[u8],
        complete: bool,
    ) -> Option<ActionId> {
        let input = &Input {
            bytes,
            origin: 0,
            complete,
        };
        if self.is_untouched() {
            if self.ahead.is_thrifty() {
                return self.glance_on(tables, bytes, 0, complete, 0);
            }
            self.ahead.start(tables(), input, self.mode());
        }
        self.take_or_scan_on(tables(), input)
    }

    /// The same from `at` on, in a new process, or for a scanner of the inside of strings, whose lexer may
    /// well read only a little more.
    #[inline(never)]
    pub(super) fn glance_on<'t>(
        &mut self,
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
        self.ahead.glance_on(tables(), input, self.mode(), at);
        self.take_or_scan_on(tables(), input)
    }

    /// Whether a scan that is at the start has nothing unusual to do. One that has come back there may be
    /// stalling, which only `scan_on` counts.
    #[inline(always)]
    fn is_untouched(&self) -> bool {
        let place = &self.place;
        place.progress.is_behind(0)
            && place.next == Next::Ordinary
            && place.pending == ActionId::SKIP
    }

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
