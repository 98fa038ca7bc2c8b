//! Crosses long runs of text, with the vectors that need no asking of the processor.

use core::hint::select_unpredictable;

use super::native::first_stop;
use crate::format::Stops;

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

/// How many spaces `bytes` start with, as far as two loads tell: up to 16, and 0 in a few bytes.
#[inline(always)]
pub(crate) fn leading_spaces(bytes: &[u8]) -> usize {
    let spaces = |word: &[u8; 8]| {
        (u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() as usize / 8
    };
    // In fewer than 16 bytes the two overlap, which spares a branch on the length.
    let later = bytes.len().min(16).saturating_sub(8);
    match (
        bytes.first_chunk().map(spaces),
        bytes[later..].first_chunk().map(spaces),
    ) {
        (Some(first), Some(second)) => select_unpredictable(first < 8, first, later + second),
        _ => 0,
    }
}
