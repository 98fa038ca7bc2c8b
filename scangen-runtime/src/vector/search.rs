//! Crosses long runs of text, with the vectors that need no asking of the processor.

use super::native::first_stop;
use crate::format::Stops;

/// The index of the first byte that is a stop, or else the length.
#[inline(always)]
pub(crate) fn find_stop(bytes: &[u8], stops: Stops) -> usize {
    let mut rest = bytes;
    while let Some((chunk, later)) = rest.split_first_chunk() {
        let index = first_stop(chunk, stops);
        if index < chunk.len() {
            return bytes.len() - rest.len() + index;
        }
        rest = later;
    }
    let passed = bytes.len() - rest.len();
    match bytes.last_chunk() {
        // It overlaps bytes that were searched, which have no stop.
        Some(chunk) => bytes.len() - chunk.len() + first_stop(chunk, stops),
        None => passed + (rest.iter().take_while(|&&byte| !stops.contains(byte))).count(),
    }
}

/// How many bytes at the start are equal to the first.
#[inline(always)]
pub(crate) fn leading_run(bytes: &[u8; 16]) -> usize {
    let differences = u128::from_le_bytes(*bytes) ^ u128::from_le_bytes([bytes[0]; 16]);
    differences.trailing_zeros() as usize / 8
}
