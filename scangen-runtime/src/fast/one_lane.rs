//! Scans a few tokens through the fused table, with no memory on the heap.
//!
//! This serves short inputs, the start of long ones, and clones.

use super::engine::BASELINE;
use super::entry::Entry;
use super::fused::{Fused, LARGE, SMALL, State, View};
use super::vector::Vector;

/// How many bytes are scanned at most: one for each bit of a mask.
pub(super) const MAX_BYTES: usize = 64;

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
    match (fused.view::<SMALL>(), fused.view::<LARGE>()) {
        (Some(table), _) => run(table, bytes, last_labels, entry, tokens),
        (_, Some(table)) => run(table, bytes, last_labels, entry, tokens),
        _ => unreachable!("a table has one of the two units"),
    }
}

#[inline(always)]
fn run<const UNIT: usize, const N: usize>(
    table: View<UNIT>,
    bytes: &[u8],
    last_labels: Option<&Fused>,
    entry: State,
    tokens: &mut [Entry; N],
) -> (Entry, usize) {
    // The state before each byte, and a bit for each byte before which a token ends.
    let mut trace = [entry; MAX_BYTES];
    let (mut state, mut ends) = (entry.widen(), 0_u64);
    for (at, (before, &byte)) in trace.iter_mut().zip(bytes).enumerate() {
        *before = State(state as u16);
        state = BASELINE.step(table, state, byte);
        ends |= u64::from(state >= table.first_copy.widen()) << at;
    }
    let (mut count, mut start) = (0, 0);
    while ends != 0 {
        let end = ends.trailing_zeros() as usize;
        let token = Entry::new(BASELINE.label(table, trace[end].widen()), start, end);
        if count >= N - 3 {
            tokens[N - 3] = token.into_stop();
            return (tokens[N - 3], end);
        }
        tokens[count] = token;
        count += usize::from(token.is_kept());
        (start, ends) = (end, ends & (ends - 1));
    }
    if let Some(fused) = last_labels {
        tokens[count] = Entry::new(fused.last_label(state), start, bytes.len());
        count += usize::from(tokens[count].is_kept());
        start = bytes.len();
    }
    tokens[count] = Entry::new(BASELINE.label(table, state), start, start).into_stop();
    (tokens[count], bytes.len())
}
