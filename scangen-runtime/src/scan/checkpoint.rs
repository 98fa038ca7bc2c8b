//! The offsets at which a scan looks into the memo, and leaves its result there.

/// The distance between them. A scan that the memo could have stopped reads on for at most this
/// many bytes, and the memo has an entry for each so many.
pub(super) const CHECKPOINT: usize = 16;
/// A scan of at most this many bytes is cheaper to repeat than to remember.
pub(super) const SHORT_SCAN: usize = 2 * CHECKPOINT;

/// The first checkpoint after `at`.
pub(super) fn next_checkpoint(at: usize) -> usize {
    (at / CHECKPOINT + 1) * CHECKPOINT
}
