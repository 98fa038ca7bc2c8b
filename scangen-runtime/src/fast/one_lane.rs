//! Scans a few tokens through the fused table, with no memory on the heap.
//!
//! This serves short inputs, the start of long ones, and clones.

use super::engine::BASELINE;
use super::entry::{BAIL, Entry};
use super::fused::{Fused, State, View, with_view};
use super::vector::Vector;
use crate::format::ActionId;

/// How many bytes are scanned at most: one for each bit of a mask.
pub(super) const MAX_BYTES: usize = 64;

/// The action and the length of the first token, or `BAIL` if it does not end within `bytes`.
#[inline(always)]
pub(super) fn first_token(fused: &Fused, bytes: &[u8], entry: State) -> (ActionId, usize) {
    #[inline(always)]
    fn run<const UNIT: usize>(
        table: View<UNIT>,
        bytes: &[u8],
        mut state: usize,
    ) -> (ActionId, usize) {
        for (length, &byte) in bytes.iter().enumerate() {
            let next = BASELINE.step(table, state, byte);
            if next >= table.first_copy.widen() {
                return (BASELINE.label(table, state).action(), length);
            }
            state = next;
        }
        (BAIL, bytes.len())
    }
    with_view!(fused, table => run(table, bytes, entry.widen()))
}

/// Writes the tokens that are not skipped, then a stop, and leaves the last entry alone. Returns
/// the stop, and how many bytes it took. `ends_input` says that nothing follows `bytes`.
#[inline(always)]
pub(super) fn scan<const N: usize>(
    fused: &Fused,
    bytes: &[u8],
    ends_input: bool,
    entry: State,
    tokens: &mut [Entry; N],
) -> (Entry, usize) {
    let last_labels = ends_input.then_some(fused);
    with_view!(fused, table => run(table, bytes, last_labels, entry, tokens))
}

#[inline(always)]
fn run<const UNIT: usize, const N: usize>(
    table: View<UNIT>,
    bytes: &[u8],
    last_labels: Option<&Fused>,
    entry: State,
    tokens: &mut [Entry; N],
) -> (Entry, usize) {
    // Indentation is the one run that short inputs often start with. If the state loops on it,
    // it can be measured by words, with no chain of loads.
    let (mut state, mut first) = (entry.widen(), 0);
    if let Some(&word) = bytes.first_chunk::<16>() {
        let inside = BASELINE.step(table, state, word[0]);
        let run =
            (u128::from_le_bytes(word) ^ u128::from_le_bytes([word[0]; 16])).trailing_zeros() / 8;
        let loops = BASELINE.step(table, inside, word[0]) == inside;
        (state, first) = (inside, if loops { run as usize } else { 1 });
    }
    // The state before each byte. No token ends before a byte that it is not written for.
    let mut before = [State(0); MAX_BYTES + 1];
    for (before, &byte) in before[first..].iter_mut().zip(&bytes[first..]) {
        *before = State(state as u16);
        state = BASELINE.step(table, state, byte);
    }
    before[bytes.len().min(MAX_BYTES)] = State(state as u16);
    let halves = before[1..].as_chunks().0.iter().rev();
    let mut ends = halves.fold(0, |ends: u64, half| {
        ends << 32 | u64::from(BASELINE.at_least(half, table.first_copy))
    });
    let (mut count, mut start) = (0, 0);
    while ends != 0 {
        let end = ends.trailing_zeros() as usize;
        let label = BASELINE.label(table, before[end].widen());
        if count >= N - 3 {
            let stop = Entry::new(label, start, end).into_stop();
            tokens[N - 3] = stop;
            return (stop, end);
        }
        tokens[count] = Entry::new(label, start, end);
        count += usize::from(label.is_kept());
        (start, ends) = (end, ends & (ends - 1));
    }
    if let Some(label) = last_labels.map(|fused| fused.last_label(state)) {
        tokens[count] = Entry::new(label, start, bytes.len());
        count += usize::from(label.is_kept());
        start = bytes.len();
    }
    let stop = Entry::new(BASELINE.label(table, state), start, start).into_stop();
    tokens[count] = stop;
    (stop, bytes.len())
}
