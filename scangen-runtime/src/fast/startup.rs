//! Keeps a new process from paying for the lanes before they can pay it back.
//!
//! Their first use costs about 10 µs: the first touch of their code and their memory and, unless
//! glibc tells, a question to the processor. Each further page costs as much as scanning 3 kB. So a process
//! uses one lane, and then short blocks, for as long as it has seen little text. Only speed depends
//! on this.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::memory::{LONGEST_BLOCK, MOST_ENDS};
use super::stretch::ONE_LANE;
use crate::tables::Fused;

/// Below this much text, one lane is faster: 23 µs against 32 on 2 kB of C.
const FOR_LANES: usize = 4 << 10;
/// Below this much, short blocks are, as they touch two pages fewer.
const FOR_EVERYTHING: usize = 64 << 10;
/// On 20 kB, half and twice this length both measured a little slower.
const SHORT_BLOCK: usize = 2112;
/// The most ends in one round of such a block. Its entries and its labels then take little more than a page.
const SHORT_ROUND: usize = 272;
/// How many bytes of the table to fetch for each byte of text. 8 and 24 measured alike.
const FETCHED_PER_BYTE: usize = 16;
/// About the rows of a programming language.
const MOST_FETCHED: usize = 64 << 10;
const CACHE_LINE: usize = 64;

/// About how much text the process has scanned ahead, until that is plenty. Threads may lose each
/// other's counts, which only makes them thrifty for longer.
static SEEN: AtomicUsize = AtomicUsize::new(0);

/// What is worth using.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Budget {
    OneLane,
    ShortBlocks,
    /// Full blocks, and the table of pairs.
    Everything,
}

impl Budget {
    /// For a process that will have scanned `total` bytes.
    fn for_text(total: usize) -> Budget {
        match total {
            ..FOR_LANES => Budget::OneLane,
            FOR_LANES..FOR_EVERYTHING => Budget::ShortBlocks,
            _ => Budget::Everything,
        }
    }

    /// For the next scan of this process, whose input has `rest` bytes left.
    #[inline(always)]
    pub fn next(rest: usize) -> Budget {
        let seen = SEEN.load(Ordering::Relaxed);
        if seen >= FOR_EVERYTHING {
            return Budget::Everything;
        }
        let budget = Budget::for_text(seen.saturating_add(rest));
        SEEN.store(seen + budget.longest_scan().min(rest), Ordering::Relaxed);
        budget
    }

    /// The most text to scan at once.
    #[inline(always)]
    pub fn longest_scan(self) -> usize {
        match self {
            Budget::OneLane => ONE_LANE,
            Budget::ShortBlocks => SHORT_BLOCK.min(LONGEST_BLOCK),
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

/// Whether the process has seen enough text for [`Budget::Everything`].
#[inline(always)]
pub(super) fn is_over() -> bool {
    SEEN.load(Ordering::Relaxed) >= FOR_EVERYTHING
}

/// Before the first scan of a process, reads the start of the table in order. On 20 kB of C, that
/// saved 10 µs of 63 over missing the cache on each row as it is needed.
///
/// A function of its own would be linked far from its caller, and often cost a page fault.
#[inline(always)]
pub(super) fn fetch_table(fused: &Fused, rest: usize) {
    if SEEN.load(Ordering::Relaxed) == 0 {
        let bytes = fused.cells().as_flattened();
        SEEN.store(1, Ordering::Relaxed);
        let lines = rest.saturating_mul(FETCHED_PER_BYTE).min(MOST_FETCHED) / CACHE_LINE;
        let firsts = bytes.iter().step_by(CACHE_LINE).take(lines);
        core::hint::black_box(firsts.fold(0, |sum, byte| sum ^ byte));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_short_inputs_earn_what_one_long_input_does() {
        assert_eq!(Budget::for_text(2000), Budget::OneLane);
        assert_eq!(Budget::for_text(20_000), Budget::ShortBlocks);
        assert_eq!(Budget::next(1 << 20), Budget::Everything);
        assert!((0..1000).any(|_| Budget::next(100) == Budget::Everything));
    }
}
