//! The tokens that were scanned ahead, and the place of the lexer among them.
//!
//! Each entry is a fact: a scan that starts at the end of the entry before, in the entry's mode,
//! skips to this token. So `bump`, `less`, `morph`, a change of mode and a bail make nothing false.
//! They only pause the reading, and tokens are taken singly until one ends where an entry does.

use core::ops::Range;

use super::block::{Block, Stretch};
use super::engine::{Engine, with_vector};
use super::entry::{EMPTY, Entry, STOP, last_before};
use super::memory::Memory;
use super::one_lane::{self, SLOTS};
use super::pace::{ONE_LANE, Pace};
use super::{single, startup};
use crate::format::{ActionId, Context, ModeId};
use crate::hint::cold;
use crate::input::Input;
use crate::tables::{Fused, Tables};
use crate::vector::Slot;

/// The index of the first entry in place. It is past the end of any block's memory.
const FIRST_NEAR: usize = 1 << 14;
/// The index while the reading is paused. That slot always holds a stop.
const PAUSED: usize = FIRST_NEAR + SLOTS - 1;

pub(crate) struct Ahead {
    /// The index of the next entry.
    next: usize,
    /// The offset from which the entries count.
    base: usize,
    /// The entries of a block, and its labels.
    memory: Memory,
    /// The entries of one lane, or the few that a clone gets.
    near: [Slot; SLOTS],
    /// What `next` was before the pause. `PAUSED` if there are no entries.
    resume: usize,
    /// The identity of the automaton that the entries are of. They outlast a `morph` and back.
    owner: usize,
    block: Block,
    pace: Pace,
    /// The mode in which lines have lately started.
    line_mode: ModeId,
    engine: Engine,
    /// How many bytes have been read, counting each time.
    steps: usize,
}

impl Ahead {
    #[inline(always)]
    pub fn new() -> Ahead {
        Ahead {
            next: PAUSED,
            base: 0,
            memory: Memory::new(),
            near: [EMPTY; SLOTS],
            resume: PAUSED,
            owner: 0,
            block: Block::default(),
            pace: Pace::NEW,
            line_mode: ModeId(0),
            engine: Engine::Chosen,
            steps: 0,
        }
    }

    /// For a clone, which gets the next two tokens and none of the memory.
    #[inline(always)]
    pub fn fork(&self) -> Ahead {
        // What lies after a stop may be copied too, and is never read.
        let [a, b, c] = match self.memory.slots().get(self.next..self.next + 3) {
            Some(&[a, b, c]) => [a, b, c],
            _ => [0, 1, 2].map(|later| self.near[(self.next + later) % SLOTS]),
        };
        let mut near = [EMPTY; SLOTS];
        (near[0], near[1]) = (a, b);
        Entry::stop(Entry::read(&c).start).write(&mut near[2]);
        Ahead {
            next: if self.next == PAUSED {
                PAUSED
            } else {
                FIRST_NEAR
            },
            base: self.base,
            near,
            owner: self.owner,
            pace: Pace::CLONE,
            engine: self.engine,
            ..Ahead::new()
        }
    }

    /// Makes way for other tables, which go on from the same place.
    #[inline(always)]
    pub fn morph(&mut self) {
        self.pause();
        self.pace.morph();
    }

    pub fn force(&mut self, engine: Engine) {
        self.engine = engine;
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry {
        let far = self.memory.slots();
        Entry::read(if index < far.len() {
            &far[index]
        } else {
            // A choice between the two addresses would cost every token more than a branch.
            cold();
            &self.near[index % SLOTS]
        })
    }

    #[inline(always)]
    fn offset(&self, in_block: u16) -> usize {
        self.base + in_block as usize
    }

    /// The next token, if its action is below `limit`.
    #[inline(always)]
    pub fn take(&mut self, limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        let entry = self.entry(self.next);
        if entry.action.0 >= limit.0 {
            return None;
        }
        self.next += 1;
        Some((
            entry.action,
            self.offset(entry.start)..self.offset(entry.end),
        ))
    }

    /// The entries of a block that are ready, and whatever lies after their stop.
    #[inline(always)]
    pub fn ready(&self) -> impl Iterator<Item = (ActionId, Range<usize>)> {
        let slots = self.memory.slots().get(self.next..).unwrap_or_default();
        (slots.iter().map(Entry::read)).map(|entry| {
            (
                entry.action,
                self.offset(entry.start)..self.offset(entry.end),
            )
        })
    }

    /// Passes `count` of those entries.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.next += count;
    }

    /// Gives no token until `seek` has found the scanner's place again.
    #[inline(always)]
    pub fn pause(&mut self) {
        if self.next != PAUSED {
            (self.resume, self.next) = (self.next, PAUSED);
        }
    }

    /// Goes on after the entry that ends at `at`, if there is one nearby, and else pauses.
    ///
    /// This is how a callback that bumps over a comment or a string costs no mispredicted branch.
    #[inline(never)]
    pub fn leap(&mut self, at: usize, mode: ModeId) {
        let slots = self
            .memory
            .slots()
            .get(self.next..)
            .and_then(<[Slot]>::first_chunk);
        let (Some(slots), Ok(at)) = (slots, u16::try_from(at.wrapping_sub(self.base))) else {
            return self.pause();
        };
        let last = last_before(slots, at);
        self.next += last;
        if Entry::read(&slots[last]).end == at && Entry::read(&slots[last + 1]).mode == mode {
            self.next += 1;
        } else {
            self.pause();
        }
    }

    /// Pauses, unless the change to `mode` was foreseen.
    #[inline]
    pub fn expect_mode(&mut self, mode: ModeId) {
        if self.entry(self.next).mode != mode {
            self.pause();
        }
    }

    /// Whether the entries have been read, and only skipped text is left before `end`.
    #[inline(always)]
    pub fn has_reached(&self, end: usize) -> bool {
        let entry = self.entry(self.next);
        self.next != PAUSED && entry.action == STOP && self.offset(entry.start) == end
    }

    /// Scans all of a short input at once, if nothing has been scanned ahead before. This is what
    /// `seek` would do, by a shorter way: on one line of text, the way is a third of the cost.
    #[inline(always)]
    pub fn start_short(&mut self, tables: &Tables, input: &Input, mode: ModeId, at: usize) {
        if let Some(fused) = &tables.fused
            && self.pace.read() == 0
            && input.end() - at <= ONE_LANE
            && self.engine != Engine::Plain
        {
            let stretch = stretch(tables, fused, input, mode, at..input.end());
            (self.base, self.owner, self.next) = (at, fused.identity(), FIRST_NEAR);
            let read = one_lane::scan(fused, stretch, &mut self.near);
            self.pace.note_scan(read);
            self.steps = self.steps.wrapping_add(read);
        }
    }

    /// Makes the token after `at` ready, if that is likely to pay. Returns `at`, or a later offset
    /// if there is only skipped text up to it.
    #[inline(always)]
    pub fn seek(&mut self, tables: &Tables, input: &Input, mode: ModeId, mut at: usize) -> usize {
        let Some(fused) = &tables.fused else {
            return at;
        };
        let is_owner = self.owner == fused.identity();
        if self.next == PAUSED
            && self.resume != PAUSED
            && is_owner
            && !self.land(fused, input, mode, at)
        {
            return at;
        }
        loop {
            if self.next != PAUSED {
                let entry = self.entry(self.next);
                match entry.action {
                    STOP if self.block.has_more() => {
                        self.next = self.next_entries(fused, input);
                        continue;
                    }
                    STOP => at = self.offset(entry.start),
                    ActionId::BAIL => return self.offset(entry.start),
                    _ => return at,
                }
                (self.next, self.resume) = (PAUSED, PAUSED);
                if self.pace.left_long_token(entry.start.into()) {
                    return at;
                }
            }
            // A lexer that has scanned a block before a `morph` is not one of the short-lived.
            let is_proven = is_owner && !self.memory.slots().is_empty();
            let rest = input.end() - at;
            startup::fetch_table(fused, rest);
            if rest == 0
                || !is_proven && self.pace.is_on_trial(rest, fused.settings.has_skips)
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
            single::first_match(fused, stretch(tables, fused, input, mode, within));
        self.steps = self.steps.wrapping_add(read);
        (action != ActionId::BAIL).then_some((action, start + read))
    }

    /// Looks for `at` among the ends of the entries, and resumes there or gives them up. Returns
    /// false if it does neither, as a later end may yet be met.
    #[inline(never)]
    fn land(&mut self, fused: &Fused, input: &Input, mode: ModeId, at: usize) -> bool {
        let (mut index, mut last_end) = (self.resume, None);
        self.resume = PAUSED;
        let entry = loop {
            let entry = self.entry(index);
            if entry.action != STOP && self.offset(entry.start) < at {
                (index, last_end) = (index + 1, Some(self.offset(entry.end)));
            } else if entry.action != STOP {
                break entry;
            } else if self.block.has_more() && at < self.base + self.pace.read() {
                index = self.next_entries(fused, input);
            } else {
                return true;
            }
        };
        let start = self.offset(entry.start);
        if entry.mode == mode && (start == at || last_end == Some(at)) {
            self.next = index;
            self.pace.note_landing();
        } else if self.pace.still_hopes(start - at) {
            self.resume = index;
            return false;
        }
        true
    }

    /// Scans ahead from `at`.
    #[inline(never)]
    fn scan(&mut self, tables: &Tables, fused: &Fused, input: &Input, mode: ModeId, at: usize) {
        let longest = startup::longest_scan(input.end() - at);
        let length = self
            .pace
            .reach(at.saturating_sub(self.base), input.end() - at)
            .min(longest);
        if length > ONE_LANE {
            self.memory.reserve(
                super::layout::Layout::new(
                    (input.end() - at).min(longest),
                    super::layout::Extra::Nothing,
                )
                .size(),
            );
        }
        let stretch = stretch(tables, fused, input, mode, at..at + length);
        (self.base, self.owner, self.block) = (at, fused.identity(), Block::default());
        let read = if length <= ONE_LANE {
            self.next = FIRST_NEAR;
            one_lane::scan(fused, stretch, &mut self.near)
        } else {
            self.scan_block(fused, stretch)
        };
        self.pace.note_scan(read);
        self.steps = self.steps.wrapping_add(read);
    }

    #[inline(never)]
    fn scan_block(&mut self, fused: &Fused, stretch: Stretch) -> usize {
        if self.memory.slots().is_empty() {
            self.line_mode = fused.mode(stretch.row);
        }
        let (memory, line_mode) = (&mut self.memory, &mut self.line_mode);
        let read;
        (self.block, read) = with_vector!(self.engine, vector => Block::scan(vector, fused, stretch, memory, line_mode));
        // The stop sends `seek` on to the first entries.
        Entry::stop(0).write(&mut self.near[0]);
        self.next = FIRST_NEAR;
        read
    }

    /// Turns more of the block's labels into entries, and returns the index of the first.
    #[inline(never)]
    fn next_entries(&mut self, fused: &Fused, input: &Input) -> usize {
        let after = self
            .base
            .wrapping_add(self.pace.read())
            .wrapping_sub(input.origin);
        let upcoming = input.bytes.as_ptr().wrapping_add(after);
        let (block, memory) = (&mut self.block, &mut self.memory);
        with_vector!(self.engine, vector => block.next_entries(vector, fused, memory, upcoming));
        0
    }
}

/// The text `within`, to be scanned in `mode`.
#[inline(always)]
fn stretch<'i>(
    tables: &Tables,
    fused: &Fused,
    input: &Input<'i>,
    mode: ModeId,
    within: Range<usize>,
) -> Stretch<'i> {
    let before = if fused.has_contexts() {
        input.context_before(tables, within.start)
    } else {
        Context::EDGE
    };
    Stretch {
        text: input.from(within.start),
        length: within.end - within.start,
        ends_input: input.complete && within.end == input.end(),
        row: fused.start(mode, before),
    }
}
