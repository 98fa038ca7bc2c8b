//! Keeps a new process from paying for the lanes before they can pay it back.
//!
//! Their first use costs about 25 µs: the first touch of their code and their memory and, unless
//! glibc tells, a question to the processor. Each further page costs as much as scanning 3 kB. So a process
//! uses one lane, and then short blocks, for as long as it has seen little text. No token depends
//! on this.
//!
//! That lane runs in code of the scanner's own, which is linked near its caller. A call into this crate is
//! most often a page fault, so all that it needs from here is inlined. On 2 kB of C, that took the first scan
//! from 25 µs to 16.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::memory::{LONGEST_BLOCK, MOST_ENDS};
use crate::tables::Fused;

/// One lane is faster for an input that takes it fewer steps than this. It takes none through comments and
/// strings. The two ways were even at 10,000 steps of Rust, and at 13,000 of C.
const FOR_LANES: usize = 12 << 10;
/// A process that starts another input after this many steps will most likely read many. Without this
/// limit, 15 files of 2 kB took 30% longer.
const FOR_MANY_INPUTS: usize = 3 << 10;
/// After this many steps, one lane ends whatever the forecast.
const MOST_STEPS: usize = 2 * FOR_LANES;
/// A forecast counts this much more text that took no step, so that a few lines do not settle it. With
/// 256, a quarter of the pieces of sqlite3.c left one lane too soon. More costs dense code its longer sample.
const BENEFIT_OF_DOUBT: usize = 512;
/// Below this much text, short blocks are faster than full ones, as they touch two pages fewer.
const FOR_EVERYTHING: usize = 64 << 10;
/// On 20 kB, half and twice this length both measured a little slower.
const SHORT_BLOCK: usize = 2112;
/// The most ends in one round of such a block. Its entries and its labels then take little more than a page.
const SHORT_ROUND: usize = 272;
/// How many bytes of the table to fetch for each byte of text. On 2 kB, 6 was an eighth slower, and 48 no faster.
const FETCHED_PER_BYTE: usize = 16;
/// About the rows of a programming language.
const MOST_FETCHED: usize = 64 << 10;
const CACHE_LINE: usize = 64;

/// The [`Past`] of the process. Threads may lose each other's counts, which only makes them thrifty for longer.
static TEXT: AtomicUsize = AtomicUsize::new(0);
static STEPS: AtomicUsize = AtomicUsize::new(0);

/// About how much has been scanned ahead, until that is plenty.
#[derive(Clone, Copy)]
struct Past {
    /// How many bytes were read, counting each time, or bumped over.
    text: usize,
    /// How many of them one lane stepped, and did not cross by a search. [`MOST_STEPS`] once one lane has ended.
    steps: usize,
}

impl Past {
    #[inline(always)]
    fn of_process() -> Past {
        Past {
            text: TEXT.load(Ordering::Relaxed),
            steps: STEPS.load(Ordering::Relaxed),
        }
    }

    /// How it counts for another input.
    #[inline(always)]
    fn before_input(mut self) -> Past {
        if self.steps >= FOR_MANY_INPUTS {
            self.steps = MOST_STEPS;
        }
        self
    }

    /// For the `rest` of an input, which is taken to need as many steps for a byte as the text so far.
    #[inline(always)]
    fn budget(self, rest: usize) -> Budget {
        let Past { text, steps } = self;
        if text.saturating_add(rest) >= FOR_EVERYTHING {
            Budget::Everything
        } else if steps < MOST_STEPS && rest * steps < FOR_LANES * (text + BENEFIT_OF_DOUBT) {
            Budget::OneLane
        } else {
            Budget::ShortBlocks
        }
    }
}

/// What is worth using.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Budget {
    OneLane,
    ShortBlocks,
    /// Full blocks, and the table of pairs.
    Everything,
}

impl Budget {
    /// For the next scan of this process, whose input has `rest` bytes left.
    #[inline(always)]
    pub fn next(rest: usize) -> Budget {
        Past::of_process().budget(rest)
    }

    /// The most text for a block.
    #[inline(always)]
    pub fn longest_block(self) -> usize {
        match self {
            Budget::OneLane | Budget::ShortBlocks => SHORT_BLOCK.min(LONGEST_BLOCK),
            Budget::Everything => LONGEST_BLOCK,
        }
    }

    /// The most ends to turn into entries at once.
    #[inline(always)]
    pub fn most_ends(self) -> usize {
        match self {
            Budget::OneLane | Budget::ShortBlocks => SHORT_ROUND.min(MOST_ENDS),
            Budget::Everything => MOST_ENDS,
        }
    }
}

/// Whether the process has seen enough text for [`Budget::Everything`] on any input.
#[inline(always)]
pub(super) fn is_over() -> bool {
    TEXT.load(Ordering::Relaxed) >= FOR_EVERYTHING
}

/// Notes that a lexer starts on what may be a file.
#[inline(always)]
pub(super) fn note_input() {
    if !is_over() {
        STEPS.store(Past::of_process().before_input().steps, Ordering::Relaxed);
    }
}

/// Notes that one lane has read `read` bytes, and passed over `crossed` of them without a step.
#[inline(always)]
pub(super) fn note_lane(read: usize, crossed: usize) {
    note(read, read - crossed);
}

/// Notes that a block has read `read` bytes. The lanes are then paid for.
#[inline(always)]
pub(super) fn note_block(read: usize) {
    note(read, MOST_STEPS);
}

#[inline(always)]
fn note(text: usize, steps: usize) {
    // Later on nothing is written, so threads do not fight over the cache line.
    if !is_over() {
        let past = Past::of_process();
        TEXT.store(past.text + text, Ordering::Relaxed);
        STEPS.store(MOST_STEPS.min(past.steps + steps), Ordering::Relaxed);
    }
}

/// Before the first scan of a process, reads the start of the table in order. That saves 8 to 20 µs over
/// missing the cache on each row as it is needed.
#[inline(always)]
pub(super) fn fetch_table(fused: &Fused, rest: usize) {
    if TEXT.load(Ordering::Relaxed) == 0 {
        TEXT.store(1, Ordering::Relaxed);
        let bytes = fused.cells().bytes();
        let wanted = rest.saturating_mul(FETCHED_PER_BYTE).min(MOST_FETCHED);
        // The fold of an iterator is not always inlined.
        let (mut at, mut sum) = (0, 0);
        while at < wanted.min(bytes.len()) {
            (at, sum) = (at + CACHE_LINE, sum ^ bytes[at]);
        }
        core::hint::black_box(sum);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget(text: usize, steps: usize, rest: usize) -> Budget {
        Past { text, steps }.budget(rest)
    }

    #[test]
    fn one_lane_goes_on_if_the_rest_is_short_or_mostly_crossed() {
        assert_eq!(budget(0, 0, 50_000), Budget::OneLane);
        assert_eq!(budget(1000, 1000, 8000), Budget::OneLane);
        assert_eq!(budget(1000, 1000, 30_000), Budget::ShortBlocks);
        assert_eq!(budget(1000, 300, 30_000), Budget::OneLane);
    }

    #[test]
    fn another_input_stays_in_one_lane_only_after_little_text() {
        let after = |steps: usize| Past { text: steps, steps }.before_input().budget(2000);
        assert_eq!(
            [2000, 5000].map(after),
            [Budget::OneLane, Budget::ShortBlocks]
        );
    }

    #[test]
    fn many_short_inputs_earn_what_one_long_input_does() {
        assert_eq!(budget(30_000, 30_000, 100), Budget::ShortBlocks);
        assert_eq!(budget(0, 0, usize::MAX), Budget::Everything);
        note_block(1);
        assert_ne!(Budget::next(100), Budget::OneLane);
        (0..1000).for_each(|_| note_lane(100, 90));
        assert_eq!(Budget::next(0), Budget::Everything);
    }
}
