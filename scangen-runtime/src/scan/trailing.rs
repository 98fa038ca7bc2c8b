//! Splits a match of `r/s` when both parts vary in length.
//!
//! The token is a prefix that `r` matches and whose rest `s` matches: the longest or, in a rule
//! with a lazy repetition, the one that the regex crate would capture. A walk of `r`
//! tries `s` at each offset where `r` accepts. Both walks use a memo, which keeps that linear.
//!
//! With `a+/ab+` on `aaabb`, `r` accepts at 1, 2 and 3, and `s` matches the rest only from 2. So the
//! token is `aa`.

use core::ops::Range;

use super::checkpoint::{CHECKPOINT, SHORT_SCAN, next_checkpoint};
use super::memo::Memo;
use crate::format::{Choice, EntryId, StateId};
use crate::input::Input;
use crate::tables::{Tables, TablesId};

/// Which side of `r/s` a walk matches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Token(Choice),
    Context,
}

/// The last offset that fits, by the tables, the part, the state and the end of the whole match.
pub(super) type Splits = Memo<(TablesId, Part, StateId, usize), Option<usize>>;

/// Where the token ends in `whole`, and how many steps it took to find out.
#[cold]
pub(super) fn split(
    tables: &Tables,
    input: &Input,
    memo: &mut Splits,
    context: EntryId,
    choice: Choice,
    whole: Range<usize>,
) -> (usize, usize) {
    let mut search = Search {
        tables,
        input,
        memo,
        context,
        end: whole.end,
        steps: 0,
    };
    // Only a table of version 1 can need the second entry.
    let end = [1, 2].into_iter().find_map(|offset| {
        let token = EntryId(context.0.wrapping_add(offset));
        search.last_fit(Part::Token(choice), token, whole.start)
    });
    (end.unwrap_or(whole.end), search.steps)
}

struct Search<'a> {
    tables: &'a Tables<'a>,
    input: &'a Input<'a>,
    memo: &'a mut Splits,
    context: EntryId,
    end: usize,
    steps: usize,
}

impl Search<'_> {
    /// The last offset at which `part` can end, if it starts at `start`.
    fn last_fit(&mut self, part: Part, entry: EntryId, start: usize) -> Option<usize> {
        let first = self.input.start(self.tables, entry, start);
        let (mut state, mut at, mut best) = (first, start, None);
        while state != StateId::DEAD {
            if at % CHECKPOINT == 0
                && let Some(known) = self.memo.get(at, (self.tables.id(), part, state, self.end))
            {
                best = known.or(best);
                break;
            }
            let fits = self.fits(part, state, at);
            if fits {
                best = Some(at);
            }
            if at == self.end {
                break;
            }
            state = self.step(state, at, fits && part == Part::Token(Choice::Preferred));
            at += 1;
        }
        if at - start > SHORT_SCAN {
            self.remember(part, first, start..at, best);
        }
        best
    }

    fn fits(&mut self, part: Part, state: StateId, at: usize) -> bool {
        self.input.is_boundary(self.tables, at)
            && self.input.accepted(self.tables, state, at).is_some()
            && match part {
                Part::Token(_) => self.last_fit(Part::Context, self.context, at).is_some(),
                Part::Context => at == self.end,
            }
    }

    /// Reads the byte at `at`. If `marks`, the walk is first told that its match up to there counts.
    fn step(&mut self, state: StateId, at: usize, marks: bool) -> StateId {
        let state = if marks {
            self.tables.marked(state)
        } else {
            state
        };
        self.steps = self.steps.wrapping_add(1);
        self.input.next(self.tables, state, at)
    }

    fn remember(
        &mut self,
        part: Part,
        mut state: StateId,
        walk: Range<usize>,
        best: Option<usize>,
    ) {
        let mut at = walk.start;
        while next_checkpoint(at) < walk.end {
            let checkpoint = next_checkpoint(at);
            state = (at..checkpoint).fold(state, |state, at| {
                let marks = part == Part::Token(Choice::Preferred) && self.fits(part, state, at);
                self.step(state, at, marks)
            });
            let ahead = best.filter(|&best| best >= checkpoint);
            self.memo
                .insert(checkpoint, (self.tables.id(), part, state, self.end), ahead);
            at = checkpoint;
        }
    }
}
