//! Scans a short text in one lane, straight into the few entries that a lexer holds in place.
//!
//! Each step writes an entry, and only a token that is kept moves the place of writing on. That
//! takes no branch, and costs nothing, as the step waits for its load anyway.

use core::hint::select_unpredictable;

use super::entry::{Entry, interpret};
use super::stretch::Stretch;
use crate::format::{Cell, ClassId, Label};
use crate::tables::Fused;
use crate::vector::{Slot, find_stop, leading_spaces};

/// How many slots there are. Nearly any line of source code fits: with half as many, lines
/// measured 5% slower.
pub(super) const SLOTS: usize = 32;
/// The end of the input may add a token, then comes the stop, and the last slot is left alone.
const MOST_TOKENS: usize = SLOTS - 3;

/// Writes the tokens that are not skipped and then a stop. Returns how many bytes that took, which
/// is less than the stretch if the slots are full.
#[inline(always)]
pub(super) fn scan(fused: &Fused, stretch: Stretch, slots: &mut [Slot; SLOTS]) -> usize {
    let Stretch { text, row, .. } = stretch;
    let (bytes, mut cell) = (&text[..stretch.length], Cell::entering(row));
    let (mut at, mut start, mut count) = (0, 0, 0);
    // A line often starts with indentation, of which one space does as much as all.
    if fused.settings.ignores_indentation {
        at = leading_spaces(bytes).saturating_sub(1);
    }
    while at < bytes.len() && count < MOST_TOKENS {
        cell = fused.step(cell, fused.class(text, at));
        Entry::new(cell.label(), start, at as u16).write(&mut slots[count]);
        count += usize::from(cell.label().is_kept());
        start = select_unpredictable(cell.label() == Label::NONE, start, at as u16);
        at += 1;
        if let Some(stops) = fused.stops(cell) {
            crate::hint::cold();
            at += find_stop(&bytes[at..], stops);
        }
    }
    if stretch.ends_input && at == bytes.len() {
        let label = fused.step(cell, ClassId::END).label();
        Entry::new(label, start, at as u16).write(&mut slots[count]);
        count += usize::from(label.is_kept());
        start = at as u16;
    }
    Entry::stop(start).write(&mut slots[count]);
    if !fused.is_direct() {
        interpret(fused, &mut slots[..count], &[]);
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;

    #[test]
    fn gives_the_tokens_and_then_a_stop() {
        let mut slots = [Slot::default(); SLOTS];
        assert_eq!(scan(&fused(), whole(b"      ab;\"c\" "), &mut slots), 13);
        assert_eq!(
            read(&slots),
            (
                [(WORD, 6, 8), (SEMICOLON, 8, 9), (STRING, 9, 12)].into(),
                13
            )
        );
    }

    #[test]
    fn stops_when_the_slots_are_full() {
        for length in 0..2 * SLOTS {
            let (text, mut slots) = (text(&[";"], length), [Slot::default(); SLOTS]);
            scan(&fused(), whole(&text), &mut slots);
            let (found, stop) = read(&slots);
            assert!(found.len() >= length.min(MOST_TOKENS));
            assert_eq!((&found[..], stop), (&tokens(&text)[..stop], found.len()));
            assert_eq!(slots[SLOTS - 1], Slot::default());
        }
    }
}
