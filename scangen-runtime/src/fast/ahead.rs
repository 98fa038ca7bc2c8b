//! The tokens that were scanned ahead, and the policy of when to scan more.
//!
//! Each entry is a fact: a scan that starts at the end of the entry before, in the entry's mode,
//! skips to this token. So `bump`, `less`, a change of mode and a bail make nothing false. They
//! only pause the reading, and the plain loop takes over until it stands on a known token end.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::engine::Engine;
use super::entry::{BAIL, Entry, STOP};
use super::fused::{Fused, State};
use super::lanes::{self, Job, Scratch};
use super::one_lane;
use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::Tables;

/// How many entries a lexer holds in place. The last is never a token.
const NEAR: usize = 16;
/// The index of the first entry in place. It is past the end of any block on the heap.
const FIRST_NEAR: usize = 1 << 20;
/// The index while the reading is paused.
const PAUSED: usize = FIRST_NEAR + NEAR - 1;
/// How many bytes one lane reads at most. In a longer token, memchr is faster.
const NEAR_BYTES: usize = one_lane::MAX_BYTES;
/// The same for a single token.
const SHORT_TOKEN: usize = 32;
/// A block is at most this many times as long as the text that the lexer has got through.
const GROWTH: usize = 4;
/// A block costs an allocation, so the lexer has to get through this many bytes first.
const FAR_AFTER: usize = 192;
/// An unfinished token longer than this, at the end of a block, is left to the plain loop.
const LONG_TAIL: usize = 48;
/// After this many tokens in a row that the entries did not have, they are given up.
const MAX_MISSES: u8 = 8;
/// A lexer that was just morphed often gives one or two tokens only.
const MORPH_DELAY: usize = 48;

#[cold]
fn cold() {}

pub(crate) struct Ahead {
    /// The index of the next entry.
    next: usize,
    /// The offset from which the entries count.
    base: usize,
    far: Vec<Entry>,
    near: [Entry; NEAR],
    /// What `next` was before the pause. `PAUSED` if there are no entries.
    resume: usize,
    /// Nothing is scanned ahead from before this offset.
    wait_until: usize,
    /// The offset since which scanning ahead has paid.
    paid_since: usize,
    misses: u8,
    forced: Option<Engine>,
    scratch: Option<Box<Scratch>>,
    steps: usize,
}

impl Ahead {
    #[inline]
    pub fn new() -> Ahead {
        Ahead {
            next: PAUSED,
            base: 0,
            far: Vec::new(),
            near: [Entry::NONE; NEAR],
            resume: PAUSED,
            wait_until: 0,
            paid_since: 0,
            misses: 0,
            forced: None,
            scratch: None,
            steps: 0,
        }
    }

    /// For a clone, which gets the next two tokens and none of the heap.
    #[inline(always)]
    pub fn fork(&self) -> Ahead {
        // An entry after a stop may be copied too, and is never read.
        let ([a, b, c], next) = match self.far.get(self.next..self.next + 3) {
            Some(&[a, b, c]) => ([a, b, c], FIRST_NEAR),
            _ if self.next < FIRST_NEAR || self.next == PAUSED => ([Entry::NONE; 3], PAUSED),
            _ => (
                [0, 1, 2].map(|ahead| self.near[(self.next + ahead) % NEAR]),
                FIRST_NEAR,
            ),
        };
        let mut near = [Entry::NONE; NEAR];
        (near[0], near[1], near[2]) = (a, b, c.into_stop());
        Ahead {
            next,
            base: self.base,
            near,
            paid_since: usize::MAX,
            forced: self.forced,
            ..Ahead::new()
        }
    }

    /// For a lexer of other tables, which goes on from the same place.
    #[inline]
    pub fn morph(&self) -> Ahead {
        Ahead {
            wait_until: usize::MAX,
            paid_since: usize::MAX,
            forced: self.forced,
            ..Ahead::new()
        }
    }

    pub fn force(&mut self, engine: Engine) {
        self.forced = Some(engine);
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> &Entry {
        match self.far.get(index) {
            Some(entry) => entry,
            None => {
                // A choice between the two addresses would cost every token more than a branch.
                cold();
                &self.near[index % NEAR]
            }
        }
    }

    /// The next token, if its action is below `limit`.
    #[inline(always)]
    pub fn take(&mut self, limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        let entry = self.entry(self.next);
        if entry.action() >= limit {
            return None;
        }
        let token = (
            entry.action(),
            self.base + entry.start()..self.base + entry.end(),
        );
        self.next += 1;
        Some(token)
    }

    /// The entries that are ready on the heap, and whatever lies after their stop.
    #[inline(always)]
    pub fn ready(&self) -> impl Iterator<Item = (ActionId, Range<usize>)> {
        let (entries, base) = (self.far.get(self.next..).unwrap_or_default(), self.base);
        (entries.iter())
            .map(move |entry| (entry.action(), base + entry.start()..base + entry.end()))
    }

    /// Passes `count` of those entries.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.next += count;
    }

    /// Gives no token until `seek` has found the scanner's place again.
    #[inline]
    pub fn pause(&mut self) {
        if self.next != PAUSED {
            self.resume = core::mem::replace(&mut self.next, PAUSED);
        }
    }

    /// Pauses, unless the change to `mode` was foreseen.
    #[inline]
    pub fn expect_mode(&mut self, mode: ModeId) {
        if self.entry(self.next).mode() != mode {
            self.pause();
        }
    }

    /// Makes the token after `at` ready, if it can. Returns `at`, or a later offset if there is
    /// only skipped text up to it.
    #[inline]
    pub fn seek(&mut self, tables: &Tables, input: &Input, mode: ModeId, mut at: usize) -> usize {
        if self.next == PAUSED && self.resume != PAUSED && !self.find_place(mode, at) {
            return at;
        }
        loop {
            if self.next != PAUSED {
                let entry = self.entry(self.next);
                match entry.action() {
                    STOP => at = self.base + entry.start(),
                    BAIL => return self.base + entry.start(),
                    _ => return at,
                }
                (self.next, self.resume) = (PAUSED, PAUSED);
            }
            if at == input.end() || !self.refill(tables, input, mode, at) {
                return at;
            }
        }
    }

    /// Whether the entries have been read, and only skipped text is left before `end`.
    #[inline]
    pub fn has_reached(&self, end: usize) -> bool {
        let entry = self.entry(self.next);
        self.next != PAUSED && entry.action() == STOP && self.base + entry.start() == end
    }

    /// The action and the end of the match at `at`, if it is short and the fused table settles it.
    /// That is faster than the plain loop, and reads nothing ahead.
    #[inline]
    pub fn one_token(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        at: usize,
    ) -> Option<(ActionId, usize)> {
        let fused = tables
            .fused(0)
            .filter(|_| self.forced != Some(Engine::Plain))?;
        let entry = fused.entry(mode, input.context_before(tables, at))?;
        let rest = input.from(at);
        let (action, length) =
            one_lane::first_token(fused, &rest[..rest.len().min(SHORT_TOKEN)], entry);
        self.steps = self.steps.wrapping_add(length);
        (action != BAIL).then_some((action, at + length))
    }

    /// Looks for `at` among the token ends. Returns false if a later one may yet be met.
    fn find_place(&mut self, mode: ModeId, at: usize) -> bool {
        let mut known_end = None;
        let entry = loop {
            let entry = *self.entry(self.resume);
            if self.base + entry.start() >= at || entry.action() == STOP {
                break entry;
            }
            known_end = Some(self.base + entry.end());
            self.resume += 1;
        };
        let start = self.base + entry.start();
        if entry.mode() == mode && (start == at || known_end == Some(at)) {
            (self.next, self.misses) = (self.resume, 0);
        } else if start < at {
            (self.resume, self.misses) = (PAUSED, 0);
        } else if self.misses == MAX_MISSES {
            (self.resume, self.misses) = (PAUSED, 0);
            (self.wait_until, self.paid_since) = (at, at);
        } else {
            self.misses += 1;
            return false;
        }
        true
    }

    /// Scans ahead from `at`, unless that is unlikely to pay.
    #[inline]
    fn refill(&mut self, tables: &Tables, input: &Input, mode: ModeId, at: usize) -> bool {
        if self.wait_until == usize::MAX {
            self.wait_until = at + MORPH_DELAY;
        }
        if at < self.wait_until || self.forced == Some(Engine::Plain) {
            return false;
        }
        self.paid_since = self.paid_since.min(at);
        let rest = input.from(at);
        let demand = match self.forced {
            Some(_) => usize::MAX,
            None => rest
                .len()
                .min(NEAR_BYTES.max((at - self.paid_since) * GROWTH)),
        };
        let before = input.context_before(tables, at);
        let Some((fused, entry)) =
            (tables.fused(demand)).and_then(|fused| Some((fused, fused.entry(mode, before)?)))
        else {
            self.wait_until = at + demand.min(rest.len());
            return false;
        };
        let (stop, read) = match lanes::block_length(demand.min(rest.len())) {
            Some(length) if self.forced.is_some() || at - self.paid_since >= FAR_AFTER => {
                self.scan_far(fused, entry, rest, length)
            }
            _ => {
                let bytes = &rest[..rest.len().min(NEAR_BYTES)];
                let ends_input = input.complete && bytes.len() == rest.len();
                self.next = FIRST_NEAR;
                one_lane::scan(fused, bytes, ends_input, entry, &mut self.near)
            }
        };
        self.base = at;
        self.steps = self.steps.wrapping_add(read);
        // Without this, a token that reads far ahead and fails would cost a block each time.
        if stop.start() == 0 || read - stop.start() > LONG_TAIL {
            self.wait_until = at + read;
        }
        true
    }

    /// Scans a block in lanes, and returns its stop and how many bytes it read.
    #[inline(never)]
    fn scan_far(
        &mut self,
        fused: &Fused,
        entry: State,
        text: &[u8],
        length: usize,
    ) -> (Entry, usize) {
        let (stop, read) = self.forced.unwrap_or_else(Engine::best).scan(Job {
            fused,
            text,
            length,
            entry,
            scratch: &mut self.scratch,
            tokens: &mut self.far,
        });
        self.next = 0;
        (self.far[stop], read)
    }
}
