//! Runs the plain loop for one token, in amortized time that is linear in the token's length.
//!
//! The *frontier* is how far any scan has read. With the rules `a` and `a*b` on 1,000 `a`, the first
//! token moves it to 1,000. A scan that starts well before it may repeat work, so only such a scan
//! consults the [memo](super::memo) and adds to it. On ordinary text none does.

use core::ops::Range;

use super::checkpoint::{SHORT_SCAN, next_checkpoint};
use super::memo::Memo;
use super::plain::{Match, Walk};
use super::shorter::{Milestones, STRIDE, shorter};
use super::trailing::{self, Splits};
use crate::format::{Accept, ActionId, Cut, ErrorLength, Exits, ModeId, StateId};
use crate::input::Input;
use crate::seldom::Seldom;
use crate::tables::{Tables, TablesId};

/// A token, or unmatched text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub action: ActionId,
    pub end: usize,
}

/// What only unusual input needs. It is on the heap, so that a lexer is cheap to make, to clone
/// and to drop. Each note names the tables that it is about, and so outlasts a `morph`.
#[derive(Clone)]
pub(super) struct Notes {
    /// Finished walks, by a state that they passed through.
    walks: Memo<(TablesId, StateId), Walk>,
    splits: Splits,
    /// A long walk that met the end of a partial input, with the state and offset it began at.
    paused: Option<((TablesId, StateId, usize), Walk)>,
    milestones: Milestones,
}

impl Notes {
    const EMPTY: Notes = Notes {
        walks: Memo::new(),
        splits: Memo::new(),
        paused: None,
        milestones: Milestones::NONE,
    };
}

#[cfg(feature = "alloc")]
type Shared<T> = alloc::sync::Arc<T>;
#[cfg(not(feature = "alloc"))]
type Shared<T> = T;
pub(super) type SharedNotes = Seldom<Option<Shared<Notes>>>;

/// Finds longest matches, and remembers enough of them to stay linear.
#[derive(Default)]
pub(super) struct Matcher {
    /// No scan has read beyond this offset. One that starts here or later repeats nothing.
    frontier: usize,
    /// The same for the scans since a `TokenList` last asked. The tokens' own ends are not counted.
    pub reach: usize,
    notes: SharedNotes,
    /// How many bytes have been read, counting each time.
    pub steps: usize,
}

impl Matcher {
    /// Whether it has had to remember anything.
    #[inline(always)]
    pub fn has_notes(&self) -> bool {
        self.notes.is_some()
    }

    /// Its notes, for a clone.
    #[inline]
    pub fn share(&self) -> SharedNotes {
        self.notes.clone()
    }

    /// A clone, given those.
    #[inline(always)]
    pub fn fork(&self, notes: SharedNotes) -> Matcher {
        Matcher { notes, ..*self }
    }

    /// Whether an earlier scan read well past `start`.
    #[inline]
    fn has_read_past(&self, start: usize) -> bool {
        start + SHORT_SCAN < self.frontier
    }

    /// How far a scan from `start` may read without the memo, and still repeat little.
    #[inline]
    pub fn free_until(&self, start: usize) -> usize {
        let is_paused = self
            .notes
            .as_ref()
            .is_some_and(|notes| notes.paused.is_some());
        if self.has_read_past(start) || is_paused {
            start + SHORT_SCAN
        } else {
            usize::MAX
        }
    }

    /// Whether it may surely read on to the end.
    #[inline(always)]
    pub fn is_free(&self, start: usize) -> bool {
        !self.has_notes() && !self.has_read_past(start)
    }

    /// Notes that such a scan has read up to `end`.
    #[inline]
    pub fn note_read(&mut self, end: usize) {
        (self.frontier, self.reach) = (self.frontier.max(end), self.reach.max(end));
    }

    /// The token at `start`, which is before the input's end. `None` if more input is needed.
    #[inline(never)]
    pub fn find(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        start: usize,
    ) -> Option<Found> {
        let walk = self.longest(tables, input, mode, start)?;
        Some(match walk.best {
            Some(best) => self.token(tables, input, start, best),
            None => unmatched(tables, input, start..walk.at),
        })
    }

    /// The token at `start` that comes after the match `rejected` or, with none, after the best.
    /// Unless it is unmatched text, its match comes with it.
    pub fn next_best(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        start: usize,
        rejected: Option<Match>,
    ) -> Option<(Found, Option<Match>)> {
        let Match { rule, end } =
            rejected.or_else(|| self.longest(tables, input, mode, start)?.best)?;
        let fresh = Walk::new(input.start(tables, mode.into(), start), start);
        let (next, steps) = match tables.rule(rule).runner_up {
            // Only a forged table leads in a circle.
            Some(runner_up) if runner_up < rule => (
                Some(Match {
                    rule: runner_up,
                    end,
                }),
                0,
            ),
            _ if end - start > STRIDE => self.notes().milestones.shorter(tables, input, fresh, end),
            _ => (shorter(tables, input, fresh, end), end - start),
        };
        self.steps = self.steps.wrapping_add(steps);
        let found = match next {
            Some(next) => self.token(tables, input, start, next),
            None => unmatched(
                tables,
                input,
                start..self.longest(tables, input, mode, start)?.at,
            ),
        };
        Some((found, next))
    }

    /// The finished walk from `start`. `None` if more input is needed.
    #[inline(always)]
    fn longest(
        &mut self,
        tables: &Tables,
        input: &Input,
        mode: ModeId,
        start: usize,
    ) -> Option<Walk> {
        let first = input.start(tables, mode.into(), start);
        let mut walk = Walk::new(first, start);
        if self.has_read_past(start) || self.notes.is_some() {
            walk = self.walk_again(tables, input, walk)?;
        } else {
            walk.run(tables, input, input.end());
            self.steps = self.steps.wrapping_add(walk.at - start + 1);
            walk = self.finish(tables, input, first, start, walk)?;
        }
        self.note_read(walk.at);
        Some(walk)
    }

    fn notes(&mut self) -> &mut Notes {
        let notes = self.notes.get_or_insert_with(|| Shared::from(Notes::EMPTY));
        #[cfg(feature = "alloc")]
        let notes = Shared::make_mut(notes);
        notes
    }

    /// Settles a walk that has died or met the end of the input.
    #[inline]
    fn finish(
        &mut self,
        tables: &Tables,
        input: &Input,
        first: StateId,
        start: usize,
        mut walk: Walk,
    ) -> Option<Walk> {
        if walk.state == StateId::DEAD {
            return Some(walk);
        }
        let settled = input.complete
            || (tables.exits(walk.state) == Exits::Final
                && !matches!(tables.accept(walk.state), Accept::Conditional(_)));
        if settled {
            walk.note_match(tables, input);
            return Some(walk);
        }
        // A reader that gives one byte at a time must not make us start over for each.
        if walk.at - start > SHORT_SCAN {
            self.notes().paused = Some(((tables.id(), first, start), walk));
        }
        None
    }

    /// Runs a walk over text that earlier walks may have read.
    #[cold]
    fn walk_again(&mut self, tables: &Tables, input: &Input, fresh: Walk) -> Option<Walk> {
        let (frontier, start) = (self.frontier, fresh.at);
        let notes = self.notes();
        notes.walks.forget_before(start);
        notes.splits.forget_before(start);
        let mut walk = match notes.paused.take() {
            Some((origin, walk)) if origin == (tables.id(), fresh.state, start) => walk,
            _ => fresh,
        };
        let resumed_at = walk.at;
        let mut known = None;
        while known.is_none() && walk.state != StateId::DEAD && walk.at < input.end() {
            let checkpoint = next_checkpoint(walk.at);
            if checkpoint >= frontier {
                walk.run(tables, input, input.end());
            } else {
                walk.run(tables, input, checkpoint.min(input.end()));
                known = notes.walks.get(walk.at, (tables.id(), walk.state));
            }
        }
        let read_to = walk.at;
        self.steps = self.steps.wrapping_add(read_to - resumed_at + 1);
        let done = match known {
            Some(earlier) => Walk {
                best: earlier
                    .best
                    .filter(|best| best.end >= read_to)
                    .or(walk.best),
                ..earlier
            },
            None => self.finish(tables, input, fresh.state, start, walk)?,
        };
        let repeated_to = read_to.min(frontier);
        if repeated_to > start + SHORT_SCAN {
            self.remember(tables, input, fresh, repeated_to, done);
        }
        Some(done)
    }

    /// Notes `done` at each checkpoint that `walk` passes before `until`.
    fn remember(
        &mut self,
        tables: &Tables,
        input: &Input,
        mut walk: Walk,
        until: usize,
        done: Walk,
    ) {
        self.steps = self.steps.wrapping_add(until - walk.at);
        let walks = &mut self.notes().walks;
        while walk.state != StateId::DEAD && next_checkpoint(walk.at) < until {
            walk.run(tables, input, next_checkpoint(walk.at));
            walks.insert(walk.at, (tables.id(), walk.state), done);
        }
    }

    /// Takes the trailing context off a match.
    #[inline]
    fn token(&mut self, tables: &Tables, input: &Input, start: usize, best: Match) -> Found {
        let rule = tables.rule(best.rule);
        let end = match rule.cut {
            Cut::None => best.end,
            Cut::KeepFirst(bytes) => start.saturating_add(bytes as usize).min(best.end),
            Cut::DropLast(bytes) => best.end.saturating_sub(bytes as usize).max(start),
            Cut::Search(entry, choice) => {
                let splits = &mut self.notes().splits;
                let (end, steps) =
                    trailing::split(tables, input, splits, entry, choice, start..best.end);
                self.steps = self.steps.wrapping_add(steps);
                end
            }
        };
        let action = rule.action;
        Found { action, end }
    }
}

/// The error for a walk over `read` that found no match.
#[inline]
fn unmatched(tables: &Tables, input: &Input, read: Range<usize>) -> Found {
    let end = match tables.settings.error_length {
        ErrorLength::UntilStuck => read.end.max(read.start + 1),
        ErrorLength::OneCharacter => read.start + 1,
    };
    Found {
        action: ActionId::UNMATCHED,
        end: input.round_up(tables, end),
    }
}
