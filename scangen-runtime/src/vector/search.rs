//! Crosses long runs of text, with the vectors that need no asking of the processor.

use core::hint::select_unpredictable;

use super::native::{first_closer, first_stop};
use crate::format::{Stops, WayOut};

/// How many of `bytes` can be passed over in a row with this way out.
#[inline(always)]
pub(crate) fn find_way_out(bytes: &[u8], way_out: WayOut) -> usize {
    match way_out {
        WayOut::Stops(stops) => find_stop(bytes, stops),
        WayOut::Closer(closer) if cfg!(debug_assertions) => closer_by_bytes(bytes, closer),
        WayOut::Closer(closer) => closer_by_vectors(bytes, closer),
    }
}

/// The index of the first byte that is a stop, or else the length.
#[inline(always)]
pub(crate) fn find_stop(bytes: &[u8], stops: Stops) -> usize {
    if cfg!(debug_assertions) {
        by_bytes(bytes, stops)
    } else {
        by_vectors(bytes, stops)
    }
}

/// Unoptimized, this is the faster of the two.
#[inline(always)]
pub(super) fn by_bytes(bytes: &[u8], stops: Stops) -> usize {
    let ([a, b, c], mut at) = (stops.bytes, 0);
    while at < bytes.len() {
        let byte = bytes[at];
        if byte == a || byte == b || byte == c || byte <= stops.up_to {
            break;
        }
        at += 1;
    }
    at
}

#[inline(always)]
pub(super) fn by_vectors(bytes: &[u8], stops: Stops) -> usize {
    let mut rest = bytes;
    while let Some((chunk, later)) = rest.split_first_chunk() {
        let index = first_stop(chunk, stops);
        if index < chunk.len() {
            return bytes.len() - rest.len() + index;
        }
        rest = later;
    }
    match bytes.last_chunk() {
        // It overlaps bytes that were searched, which have no stop.
        Some(chunk) => bytes.len() - chunk.len() + first_stop(chunk, stops),
        None => by_bytes(bytes, stops),
    }
}

/// Where the first `closer` starts, or else the length. One that the end may have cut short counts.
#[inline(always)]
pub(super) fn closer_by_bytes(bytes: &[u8], [a, b]: [u8; 2]) -> usize {
    let mut at = 0;
    while at < bytes.len() && !(bytes[at] == a && (at + 1 == bytes.len() || bytes[at + 1] == b)) {
        at += 1;
    }
    at
}

/// The same. Inlined, it takes registers from the loops that step between the searches, and lines are 2% slower.
/// As a function of this crate, it often costs a new process a page fault. These two attributes give each caller's
/// crate a copy, and leave that a call.
#[cold]
#[inline]
pub(super) fn closer_by_vectors(bytes: &[u8], closer: [u8; 2]) -> usize {
    let mut rest = bytes;
    while let Some(window) = rest.first_chunk() {
        match first_closer(window, closer) {
            16 => rest = &rest[16..],
            index => return bytes.len() - rest.len() + index,
        }
    }
    // The last window overlaps bytes that were searched, and leaves only the last byte.
    let passed = match bytes.last_chunk() {
        Some(window) => bytes.len() - window.len() + first_closer(window, closer),
        None => 0,
    };
    passed + closer_by_bytes(&bytes[passed..], closer)
}

/// How many spaces `bytes` start with, as far as two loads tell: up to 16, and 0 in a few bytes.
#[inline(always)]
pub(crate) fn leading_spaces(bytes: &[u8]) -> usize {
    let spaces = |word: &[u8; 8]| {
        (u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() as usize / 8
    };
    // In fewer than 16 bytes the two overlap, which spares a branch on the length.
    let head = &bytes[..bytes.len().min(16)];
    match (
        head.first_chunk().map(spaces),
        head.last_chunk().map(spaces),
    ) {
        (Some(first), Some(last)) => select_unpredictable(first < 8, first, head.len() - 8 + last),
        _ => 0,
    }
}
