//! Keeps a new process from paying for the lanes before they can pay it back.
//!
//! Their first use costs about 15 µs: the question to the processor, and the first touch of their
//! code and their memory. Each further page of memory costs as much as scanning 3 kB. So a process
//! uses one lane, and then short blocks, for as long as it has seen little text.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::memory::LONGEST_BLOCK;
use super::pace::ONE_LANE;
use crate::tables::Fused;

/// Up to this much text in a process, one lane is faster.
const FOR_LANES: usize = 4 << 10;
/// Up to this much, a short block is.
const FOR_FULL_BLOCKS: usize = 64 << 10;
/// With its entries, it takes about one page.
const SHORT_BLOCK: usize = 2112;

/// How much text the process has scanned ahead, until that is plenty.
static SEEN: AtomicUsize = AtomicUsize::new(0);

/// The most that is worth scanning at once, when `rest` bytes are left.
#[inline(always)]
pub(super) fn longest_scan(rest: usize) -> usize {
    let seen = SEEN.load(Ordering::Relaxed);
    if seen >= FOR_FULL_BLOCKS {
        return LONGEST_BLOCK;
    }
    let longest = match seen.saturating_add(rest) {
        ..FOR_LANES => ONE_LANE,
        FOR_LANES..FOR_FULL_BLOCKS => SHORT_BLOCK.min(LONGEST_BLOCK),
        _ => LONGEST_BLOCK,
    };
    SEEN.store(seen + longest.min(rest), Ordering::Relaxed);
    longest
}

/// How many bytes of the table to fetch for each byte of text, and the most.
const FETCH_PER_BYTE: usize = 16;
const MOST_FETCHED: usize = 64 << 10;
const CACHE_LINE: usize = 64;

/// Before the first scan of a process, reads the start of the table in order. That takes a third
/// of the time of missing the cache on each row as it is needed.
#[inline(always)]
pub(super) fn fetch_table(fused: &Fused, rest: usize) {
    #[cold]
    fn fetch(bytes: &[u8], rest: usize) {
        SEEN.store(1, Ordering::Relaxed);
        let lines = rest.saturating_mul(FETCH_PER_BYTE).min(MOST_FETCHED) / CACHE_LINE;
        let firsts = bytes.iter().step_by(CACHE_LINE).take(lines);
        core::hint::black_box(firsts.fold(0, |sum, byte| sum ^ byte));
    }
    if SEEN.load(Ordering::Relaxed) == 0 {
        fetch(fused.cells().as_flattened(), rest);
    }
}
