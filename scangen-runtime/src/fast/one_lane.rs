//! Scans a short text, or one that is mostly comments, in one lane, straight into the few entries
//! that a lexer holds in place.
//!
//! Each step writes an entry to the same slot, and only the end of a token that is kept moves on to the
//! next slot. On `ab c`, three steps write to slot 0, and the third ends `ab` and so is the one that
//! stays. That takes no branch, and costs nothing, as the step waits for its load anyway.

use core::hint::select_unpredictable;

use super::entry::{Entry, interpret};
use super::stretch::{ONE_LANE, Stretch};
use crate::format::{Cell, ClassId, Label};
use crate::tables::Fused;
use crate::vector::{Slot, find_way_out, leading_spaces};

/// How many slots there are. Nearly any line of source code fits: with half as many, lines
/// measured 5% slower.
pub(super) const SLOTS: usize = 32;
/// The end of the input may add a token, then comes the stop, and the last slot is left alone.
const MOST_TOKENS: usize = SLOTS - 3;

/// A search costs about as much as this many steps, as the branch at its end is mispredicted.
const SEARCH_COST: usize = 8;

/// How much of a stretch was scanned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scanned {
    /// How many bytes were read.
    pub read: usize,
    /// How many of them searches passed over, less what each search cost.
    pub crossed: usize,
}

/// Writes the tokens that are not skipped and then a stop. It ends early if the slots are full, or
/// after [`ONE_LANE`] steps with no search among them.
#[inline(always)]
pub(super) fn scan(fused: &Fused, stretch: Stretch, slots: &mut [Slot; SLOTS]) -> Scanned {
    let Stretch { text, row, .. } = stretch;
    let (bytes, mut cell) = (&text[..stretch.length], Cell::entering(row));
    let (mut at, mut start, mut count) = (0, 0, 0);
    // A line often starts with indentation, of which one space does as much as all. That step
    // ends no token, as it is the first, and runs while the spaces are being counted.
    if fused.settings.ignores_indentation {
        at = leading_spaces(bytes);
        cell = select_unpredictable(at > 0, fused.step(cell, fused.class(b" ", 0)), cell);
    }
    let (mut crossed, mut end) = (0, bytes.len().min(ONE_LANE));
    while at < end && count < MOST_TOKENS {
        cell = fused.step(cell, fused.class(text, at));
        Entry::new(cell.label(), start, at as u16).write(&mut slots[count]);
        count += usize::from(cell.label().is_kept());
        start = select_unpredictable(cell.label() == Label::NONE, start, at as u16);
        at += 1;
        if let Some(way_out) = fused.way_out(cell) {
            let run = find_way_out(&bytes[at..], way_out);
            (at, crossed) = (at + run, crossed + run.saturating_sub(SEARCH_COST));
            end = bytes.len().min(at + ONE_LANE);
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
    Scanned { read: at, crossed }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;

    #[test]
    fn gives_the_tokens_and_then_a_stop() {
        let mut slots = [Slot::default(); SLOTS];
        assert_eq!(
            scan(&fused(), whole(b"      ab;\"c\" "), &mut slots).read,
            13
        );
        assert_eq!(
            read(&slots),
            (
                [(WORD, 6, 8), (SEMICOLON, 8, 9), (STRING, 9, 12)].into(),
                13
            )
        );
    }

    #[test]
    fn only_steps_count_towards_its_reach() {
        let (word, mut slots) = (text(&["a"], 1000), [Slot::default(); SLOTS]);
        assert_eq!(
            scan(&fused(), whole(&word), &mut slots),
            Scanned {
                read: ONE_LANE,
                crossed: 0
            }
        );
        let string = [b"\"", &word[..], b"\""].concat();
        assert_eq!(
            scan(&fused(), whole(&string), &mut slots),
            Scanned {
                read: 1002,
                crossed: 1000 - SEARCH_COST
            }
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
