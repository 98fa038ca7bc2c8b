//! The scans of a new lexer, and of a new process, which need no bet and no search for the lexer's place.

use super::{Ahead, NOBODY};
use crate::fast::engine::Engine;
use crate::fast::startup::{self, Budget};
use crate::fast::stretch::{MOST_TEXT, ONE_LANE, Stretch};
use crate::fast::trial::{GLANCE, GLANCE_AT_CODE, ONE_BLOCK};
use crate::fast::{one_lane, snippet};
use crate::format::ModeId;
use crate::input::Input;
use crate::tables::{Fused, Subject, Tables};

/// For how many bytes [`Engine::Starting`] takes one lane. Tests try the lengths around this.
const STARTING_IN_ONE_LANE: u32 = ONE_BLOCK as u32;

impl Ahead {
    /// Whether an input of this `length` is for [`start_line`](Self::start_line).
    #[inline(always)]
    pub fn is_line(length: usize) -> bool {
        length <= ONE_LANE
    }

    /// If nothing has been scanned ahead before, scans all of a line. `seek` would come to the same tokens,
    /// but the way through it would be a third of the whole cost.
    #[inline(always)]
    pub fn start_line(&mut self, tables: &Tables, input: &Input, mode: ModeId) {
        if let Some(fused) = &tables.fused
            && self.is_unused()
        {
            let stretch = Stretch::new(tables, fused, input, mode, 0..input.end());
            let scanned = one_lane::scan(fused, stretch, &mut self.buffer.near);
            self.note_scan(fused, 0, scanned.read);
        }
    }

    /// The same for more text. It scans all of a [`snippet`], or glances at an input that is long enough for a trial.
    #[inline(always)]
    pub fn start(&mut self, tables: &Tables, input: &Input, mode: ModeId) {
        if let Some(fused) = &tables.fused
            && self.is_unused()
        {
            if let Some(length) = self.trial.glance(input.end(), fused.subject()) {
                self.glance(fused, Stretch::new(tables, fused, input, mode, 0..length));
            } else if snippet::suits(fused) && self.trial.take_whole(input.end()) {
                let stretch = Stretch::new(tables, fused, input, mode, 0..input.end());
                self.line_mode = mode;
                self.scan_snippet(fused, &stretch, 0);
            }
        }
    }

    /// Scans only the first few tokens, for a lexer that may want no more. That is no bet,
    /// so the pace does not learn from it.
    #[inline(never)]
    fn glance(&mut self, fused: &Fused, stretch: Stretch) {
        let read = if fused.subject() == Subject::Code {
            one_lane::scan_few::<GLANCE_AT_CODE>(fused, stretch, &mut self.buffer.near)
        } else {
            one_lane::scan_few::<GLANCE>(fused, stretch, &mut self.buffer.near)
        };
        self.start_reading(fused, 0, read);
    }

    /// Scans on from `at` in one lane, if the trial lasts or the lexer [stays](Self::stays_in_one_lane) in one.
    #[inline(always)]
    pub fn glance_on(&mut self, tables: &Tables, input: &Input, mode: ModeId, at: usize) {
        let Some(fused) = &tables.fused else {
            return;
        };
        let rest = input.end() - at;
        startup::fetch_table(fused, rest);
        if self.owner == NOBODY && fused.subject() == Subject::Code {
            startup::note_input();
        }
        let length = match self.trial.glance(rest, fused.subject()) {
            _ if self.stays_in_one_lane(rest) => rest.min(MOST_TEXT),
            Some(length) => length,
            None => return,
        };
        if self.buffer.is_paused() {
            // Text that a callback has bumped over takes no steps, which speaks for one lane. This is a rough
            // count of it: all that lies beyond what the last lane can have stepped.
            let leapt = at
                .saturating_sub(self.buffer.base + ONE_LANE)
                .min(MOST_TEXT);
            startup::note_lane(leapt, leapt);
        }
        let stretch = Stretch::new(tables, fused, input, mode, at..at + length);
        let scanned = one_lane::scan(fused, stretch, &mut self.buffer.near);
        self.start_reading(fused, at, scanned.read);
        startup::note_lane(scanned.read, scanned.crossed);
    }

    /// Whether the fused automaton is to be used, and has scanned nothing ahead yet.
    #[inline(always)]
    fn is_unused(&self) -> bool {
        self.owner == NOBODY && self.engine != Engine::Plain
    }

    /// What is worth using on the `rest` of the input.
    #[inline(always)]
    pub(super) fn budget(&self, rest: usize) -> Budget {
        match self.engine {
            Engine::Chosen => Budget::next(rest),
            Engine::Starting if self.steps < STARTING_IN_ONE_LANE => Budget::OneLane,
            Engine::Starting => Budget::ShortBlocks,
            _ => Budget::Everything,
        }
    }

    /// Whether the process is new, and the lexer has left no scan to the pace yet.
    ///
    /// Such a lexer reads its text again each time that a callback moves it. That stays linear only because
    /// each lane counts towards the end of the process's [`startup`].
    #[inline(always)]
    pub fn is_thrifty(&self) -> bool {
        let is_new =
            self.engine == Engine::Starting || self.engine == Engine::Chosen && !startup::is_over();
        is_new && self.pace.read() == 0
    }

    /// Whether such a lexer is to scan the `rest` of its input in one lane.
    #[inline(always)]
    pub(super) fn stays_in_one_lane(&self, rest: usize) -> bool {
        self.is_thrifty() && self.budget(rest) == Budget::OneLane
    }
}
