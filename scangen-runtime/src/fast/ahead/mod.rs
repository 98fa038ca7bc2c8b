//! Fills the buffer when the pace allows it, and finds the lexer's place in it after a pause.

mod opening;

use core::ops::Range;

use super::bail::{self, BackedUp};
use super::block::{Block, Plan};
use super::buffer::{Buffer, Index};
use super::engine::{Engine, with_vector};
use super::entry::{Entry, STOP};
use super::extract::room_for;
use super::habit::Habit;
use super::layout::{Extra, Layout};
use super::pace::Pace;
use super::startup::{self, Budget};
use super::stretch::{ONE_LANE, Stretch};
use super::trial::Trial;
use super::{one_lane, single, snippet, squeeze};
use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::{Fused, Tables};

/// The owner of the entries until the first scan.
const NOBODY: usize = 0;

/// All the state of scanning ahead.
///
/// Its small fields leave no padding. The optimizer copies padding by way of the stack, and that
/// stalled each clone for a fifth of its time.
pub(crate) struct Ahead {
    pub buffer: Buffer,
    /// The identity of the automaton that the entries are of. A block's outlast a `morph` and back.
    owner: usize,
    block: Block,
    trial: Trial,
    pace: Pace,
    habit: Habit,
    /// The mode in which lines have lately started.
    line_mode: ModeId,
    pub engine: Engine,
    /// How many bytes have been read, counting each time. It wraps round.
    pub steps: u32,
}

impl Ahead {
    #[inline(always)]
    pub fn new() -> Ahead {
        Ahead {
            buffer: Buffer::new(),
            owner: NOBODY,
            block: Block::default(),
            trial: Trial::NEW,
            pace: Pace::NEW,
            habit: Habit::NEW,
            line_mode: ModeId(0),
            engine: Engine::Chosen,
            steps: 0,
        }
    }

    /// For a clone.
    #[inline(always)]
    pub fn fork(&self) -> Ahead {
        Ahead {
            buffer: self.buffer.fork(),
            block: Block::default(),
            trial: Trial::CLONED,
            pace: Pace::NEW,
            habit: Habit::NEW,
            steps: 0,
            owner: self.owner,
            line_mode: ModeId(0),
            engine: self.engine,
        }
    }

    /// Makes way for other tables, which go on from the same place.
    #[inline(always)]
    pub fn morph(self) -> Ahead {
        Ahead {
            buffer: self.buffer.set_aside(),
            trial: Trial::MORPHED,
            ..self
        }
    }

    /// Makes all the entries of a snippet that starts `at` that offset, and starts the reading.
    #[inline(never)]
    fn scan_snippet(&mut self, fused: &Fused, stretch: &Stretch, at: usize) {
        let (entries, _) = self.buffer.memory.parts(0);
        entries.clear();
        with_vector!(self.engine, vector => snippet::scan(vector, fused, stretch, entries, &mut self.line_mode));
        self.note_scan(fused, at, stretch.length);
        self.buffer.read_from(Index::FIRST_OF_BLOCK);
    }

    /// Makes the token after `at` ready, if that is likely to pay. Returns `at`, or a later offset
    /// if there is only skipped text up to it.
    #[inline(always)]
    pub fn seek(&mut self, tables: &Tables, input: &Input, mode: ModeId, mut at: usize) -> usize {
        let Some(fused) = &tables.fused else {
            return at;
        };
        let is_owner = self.owner == fused.identity();
        if let (Some(index), true) = (self.buffer.paused_at(), is_owner) {
            self.land(fused, input, index, mode, at);
            if self.buffer.paused_at().is_some() {
                return at;
            }
        }
        loop {
            if !self.buffer.is_paused() {
                let entry = self.buffer.peek();
                match entry.action {
                    STOP if self.block.has_more() => {
                        self.next_entries(fused, input);
                        self.buffer.read_from(Index::FIRST_OF_BLOCK);
                        continue;
                    }
                    STOP => at = self.buffer.span(entry).start,
                    ActionId::BAIL => return self.buffer.span(entry).start,
                    _ => return at,
                }
                self.buffer.clear();
                self.pace.note_stop(entry.start);
                if self.pace.left_long_token(entry.start.into()) {
                    return at;
                }
            }
            let rest = input.end() - at;
            startup::fetch_table(fused, rest);
            if is_owner && self.has_had_block() {
                self.trial = Trial::Over;
            }
            if rest == 0
                || is_owner
                    && self
                        .pace
                        .is_in_barren_text(at.wrapping_sub(self.buffer.base))
                || self.trial.take_single(rest, fused.subject())
                || self.engine == Engine::Plain
            {
                return at;
            }
            self.scan(tables, fused, input, mode, at);
        }
    }

    /// The action and the end of the match at `within.start`, if the fused automaton settles it
    /// within that range.
    #[inline(never)]
    pub fn one_match(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        within: Range<usize>,
    ) -> Option<(ActionId, usize)> {
        let (Some(fused), false) = (&tables.fused, self.engine == Engine::Plain) else {
            return None;
        };
        let start = within.start;
        let (action, read) =
            single::first_match(fused, Stretch::new(tables, fused, input, mode, within));
        self.count_steps(read);
        (action != ActionId::BAIL).then_some((action, start + read))
    }

    /// The match of a bail at `within.start`, if the fused automaton can back up to it within that range.
    #[inline(always)]
    pub fn back_up(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        within: Range<usize>,
    ) -> Option<BackedUp> {
        let fused = tables.fused.as_ref()?;
        let stretch = Stretch::new(tables, fused, input, mode, within);
        let found = bail::back_up(fused, stretch);
        if fused.settings.ends_tell_matches {
            self.count_steps(found.map_or(stretch.length, |found| found.read));
        }
        found
    }

    /// Goes on at `within.start`, where the token of the next entry's bail has ended. It pauses unless one
    /// match within that range leads back to the entries.
    #[inline(always)]
    pub fn rejoin(&mut self, tables: &Tables, input: &Input, mode: ModeId, within: Range<usize>) {
        let Some(fused) = &tables.fused else {
            return self.buffer.pause();
        };
        let start = within.start;
        let stretch = Stretch::new(tables, fused, input, mode, within);
        let read = bail::rejoin(fused, stretch, start, mode, &mut self.buffer);
        self.count_steps(read);
    }

    /// Whether the trial asks for a single token.
    #[inline(always)]
    pub fn wants_single(&self, tables: &Tables) -> bool {
        matches!(&tables.fused, Some(fused) if self.trial.wants_single(fused.subject()))
    }

    /// Whether the fused automaton is to be used, and has no block in which to find its place again.
    #[inline(always)]
    pub fn starts_afresh(&self, tables: &Tables) -> bool {
        tables.fused.as_ref().is_some_and(|fused| {
            (!self.has_had_block() || self.owner != fused.identity())
                && self.engine != Engine::Plain
        })
    }

    /// Whether the trial now asks for a [`scan`](Self::scan) in place of that token, given the current one and
    /// how many bytes are left.
    #[inline(always)]
    pub fn expect_quote(&mut self, tables: &Tables, token: &[u8], rest: usize) -> bool {
        !tables.reads_insides() && !self.stays_in_one_lane(rest) && self.trial.expect_quote(token)
    }

    /// The single token, after any skipped text from `at` on, if the fused automaton settles it.
    #[inline(always)]
    pub fn one_token(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        at: usize,
    ) -> Option<(ActionId, Range<usize>)> {
        let fused = tables.fused.as_ref()?;
        let stretch = Stretch::new(tables, fused, input, mode, at..input.end());
        let (action, span) = single::first_token(fused, stretch);
        self.count_steps(span.end);
        (action != ActionId::BAIL).then(|| {
            self.trial.count_single();
            self.buffer.pause();
            (action, at + span.start..at + span.end)
        })
    }

    /// Goes on at `end`, to which a callback has moved the end of `token`. A [hop](Buffer::hop) does
    /// not come here, and so is not watched: no gap could make it cheaper.
    #[inline(always)]
    pub fn leap(&mut self, token: Range<usize>, end: usize, mode: ModeId) {
        if self.has_had_block() {
            self.leap_in_block(token, end, mode);
        } else {
            // Only a block is searched at once, so the call would be in vain, and may cost a page fault.
            self.buffer.pause();
        }
    }

    #[inline(never)]
    fn leap_in_block(&mut self, token: Range<usize>, end: usize, mode: ModeId) {
        self.habit.note_leap(self.buffer.base, token, end);
        self.buffer.leap(end, mode);
    }

    /// Looks for `at` among the ends of the entries from `index` on. The reading goes on there, or
    /// stays paused as a later end may yet be met, or the entries are given up.
    #[inline(never)]
    fn land(&mut self, fused: &Fused, input: &Input, mut index: Index, mode: ModeId, at: usize) {
        let mut last_end = None;
        let (entry, span) = loop {
            let entry = self.buffer.entry(index);
            let span = self.buffer.span(entry);
            if entry.action != STOP && span.start < at {
                (index, last_end) = (index.after(), Some(span.end));
            } else if entry.action != STOP {
                break (entry, span);
            } else if self.block.has_more() && at < self.buffer.base + self.pace.read() {
                self.next_entries(fused, input);
                index = Index::FIRST_OF_BLOCK;
            } else {
                return self.buffer.clear();
            }
        };
        if entry.mode == mode && (span.start == at || last_end == Some(at)) {
            self.buffer.read_from(index);
            self.pace.note_landing();
        } else if self.pace.still_hopes(span.start - at) {
            self.buffer.pause_at(index);
        } else {
            self.buffer.clear();
        }
    }

    /// Scans ahead from `at`.
    #[inline(never)]
    pub fn scan(&mut self, tables: &Tables, fused: &Fused, input: &Input, mode: ModeId, at: usize) {
        let rest = input.end() - at;
        let budget = self.budget(rest);
        let used = at.saturating_sub(self.buffer.base);
        let to_quote = self.trial.reach_quote(input.from(at));
        let reach = (to_quote.or_else(|| self.trial.lane(rest)))
            .unwrap_or_else(|| self.pace.reach(used, rest));
        let stretch = |length: usize| Stretch::new(tables, fused, input, mode, at..at + length);
        // A block with gaps has few tokens for its length, and is still the faster way.
        let stepped = self.block.stepped_around_gaps();
        if let Some(stepped) = stepped {
            self.habit.note_outcome(stepped, self.pace.read(), used);
        }
        if reach <= ONE_LANE
            || budget == Budget::OneLane
            || stepped.is_none() && self.pace.prefers_one_lane(self.block.tokens())
        {
            self.block = Block::default();
            let scanned = one_lane::scan(fused, stretch(reach), &mut self.buffer.near);
            self.note_scan(fused, at, scanned.read);
            self.pace.note_crossing(scanned.crossed);
            startup::note_lane(scanned.read, scanned.crossed);
        } else if to_quote.is_some() && snippet::suits(fused) && budget == Budget::Everything {
            (self.block, self.line_mode) = (Block::default(), mode);
            self.scan_snippet(fused, &stretch(reach), at);
        } else {
            let may_leave_gaps = reach >= squeeze::SHORTEST && budget == Budget::Everything;
            let brackets = (input.before(at, used).filter(|_| may_leave_gaps))
                .and_then(|text| self.habit.brackets(text));
            let stretch = stretch(reach.min(budget.longest_block()));
            let read = self.scan_block(fused, stretch, Plan { budget, brackets });
            self.note_scan(fused, at, read);
            startup::note_block(read);
        }
        self.habit.note_scan();
    }

    #[inline(never)]
    fn scan_block(&mut self, fused: &Fused, stretch: Stretch, plan: Plan) -> usize {
        let is_first = !self.has_had_block();
        let (memory, line_mode) = (&mut self.buffer.memory, &mut self.line_mode);
        if is_first {
            *line_mode = fused.mode(fused.entering(stretch.row));
            // Growing later would move the memory to new pages.
            let longest = stretch.text.len().min(plan.budget.longest_block());
            let entries = room_for(plan.budget.most_ends());
            let extra = match plan.budget {
                Budget::Everything => Extra::Sifted,
                Budget::OneLane | Budget::ShortBlocks => Extra::Nothing,
            };
            memory.reserve(entries, Layout::new(longest, extra).size());
        }
        let block = &mut self.block;
        let read = with_vector!(self.engine, vector => block.scan(vector, fused, stretch, plan, memory, line_mode));
        // The stop sends `seek` on to the first entries.
        self.buffer.near.clear();
        self.buffer.near.push(Entry::stop(0).near_slot());
        read
    }

    /// Starts the reading of a bet that read `read` bytes from `at`.
    #[inline(always)]
    fn note_scan(&mut self, fused: &Fused, at: usize, read: usize) {
        self.start_reading(fused, at, read);
        self.pace.note_scan(read);
    }

    /// The same for any scan.
    #[inline(always)]
    fn start_reading(&mut self, fused: &Fused, at: usize, read: usize) {
        (self.buffer.base, self.owner) = (at, fused.identity());
        self.buffer.read_from(Index::FIRST_NEAR);
        self.count_steps(read);
    }

    #[inline(always)]
    fn count_steps(&mut self, read: usize) {
        self.steps = self.steps.wrapping_add(read as u32);
    }

    /// Whether the lexer has scanned a block or a snippet. A `morph` and back does not make it short-lived then.
    #[inline(always)]
    fn has_had_block(&self) -> bool {
        !self.buffer.memory.slots().is_empty()
    }

    /// Turns more of the block's labels into entries.
    #[inline(never)]
    fn next_entries(&mut self, fused: &Fused, input: &Input) {
        let after = (self.buffer.base + self.pace.read()).wrapping_sub(input.origin);
        let start = input.bytes.as_ptr().wrapping_add(after);
        let upcoming = core::ptr::slice_from_raw_parts(start, self.pace.read());
        let (block, memory) = (&mut self.block, &mut self.buffer.memory);
        with_vector!(self.engine, vector => block.next_entries(vector, fused, memory, upcoming));
    }
}
