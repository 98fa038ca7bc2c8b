//! Scans a short text, or one that is mostly comments, in one lane, straight into the few entries
//! that a lexer holds in place.
//!
//! The [`Lane`] takes the steps. This adds what passes over text: the count of the indentation, and
//! a search through each comment and string.

use core::hint::select_unpredictable;

use super::entry::Entry;
use super::stretch::{ONE_LANE, Stretch};
use crate::hint::cold;
use crate::tables::Fused;
use crate::vector::{ENOUGH_TOKENS, Lane, Slots, find_way_out, leading_spaces};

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

/// Fills `slots` with the tokens that are not skipped and then a stop. It ends early if they are full,
/// or after [`ONE_LANE`] steps with no search among them.
#[inline(always)]
pub(super) fn scan(fused: &Fused, stretch: Stretch, slots: &mut Slots) -> Scanned {
    slots.clear();
    let bytes = &stretch.text[..stretch.length];
    let (mut lane, mut crossed) = (Lane::new(fused.entering(stretch.row)), 0);
    // A line often starts with indentation, of which one space does as much as all. That step
    // ends no token, as it is the first, and runs while the spaces are being counted.
    if fused.settings.ignores_indentation {
        let indented = fused.after_space(stretch.row);
        lane.at = leading_spaces(bytes);
        lane.cell = select_unpredictable(lane.at > 0, indented, lane.cell);
    }
    // Most lines need no more than this.
    fused.sprint::<ENOUGH_TOKENS>(&bytes[..bytes.len().min(ONE_LANE)], &mut lane, slots);
    if lane.at < bytes.len() {
        cold();
        (lane, crossed) = go_on::<ENOUGH_TOKENS>(fused, stretch.text, stretch.length, lane, slots);
    }
    if stretch.ends_input && lane.at == bytes.len() {
        lane.step(fused.cell_size(), fused.at_end(lane.cell), slots);
        (lane.at, lane.start) = (bytes.len(), bytes.len());
    }
    stop(fused, lane, slots);
    let read = lane.at;
    Scanned { read, crossed }
}

/// The same until it has `COUNT` tokens, or one more. Returns how many bytes were read.
#[inline(always)]
pub(super) fn scan_few<const COUNT: usize>(
    fused: &Fused,
    stretch: Stretch,
    slots: &mut Slots,
) -> usize {
    slots.clear();
    let lane = Lane::new(fused.entering(stretch.row));
    let (lane, _) = go_on::<COUNT>(fused, stretch.text, stretch.length, lane, slots);
    stop(fused, lane, slots);
    lane.at
}

/// Completes the entries that `lane` has written.
#[inline(always)]
fn stop(fused: &Fused, lane: Lane, slots: &mut Slots) {
    if !fused.is_direct() {
        for slot in slots.iter_mut() {
            *slot = Entry::read_near(slot).interpreted(fused, 0).near_slot();
        }
    }
    slots.push(Entry::stop(lane.start as u16).near_slot());
}

/// Takes `lane` on through the first `length` bytes of `text`, by searches, sprints and single
/// steps, until it has found `MOST` tokens. Also returns [`Scanned::crossed`]. As a call, it made a
/// scan of lines 3% slower.
#[inline(always)]
fn go_on<const MOST: usize>(
    fused: &Fused,
    text: &[u8],
    length: usize,
    mut lane: Lane,
    slots: &mut Slots,
) -> (Lane, usize) {
    let (bytes, mut crossed, mut end) = (&text[..length], 0, length.min(ONE_LANE));
    while slots.len() < MOST {
        if let Some(way_out) = fused.way_out(lane.cell) {
            let run = find_way_out(&bytes[lane.at..], way_out);
            (lane.at, crossed) = (lane.at + run, crossed + run.saturating_sub(SEARCH_COST));
            end = length.min(lane.at + ONE_LANE);
        }
        let from = lane.at;
        if from >= end {
            break;
        }
        fused.sprint::<MOST>(&bytes[..end], &mut lane, slots);
        if lane.at == from {
            lane.step(
                fused.cell_size(),
                fused.step(lane.cell, fused.class(text, from)),
                slots,
            );
        }
    }
    (lane, crossed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;
    use crate::format::CellSize;
    use crate::vector::SLOTS;

    #[test]
    fn gives_the_tokens_and_then_a_stop() {
        let mut slots = Slots::new();
        assert_eq!(
            scan(&fused(), whole(b"      ab;\"c\" "), &mut slots).read,
            13
        );
        assert_eq!(
            read_near(&slots),
            (
                [(WORD, 6, 8), (SEMICOLON, 8, 9), (STRING, 9, 12)].into(),
                13
            )
        );
    }

    #[test]
    fn slim_cells_give_what_wide_ones_do() {
        let (wide, slim) = (fused(), fused_with(CellSize::Slim));
        for text in (0..200).map(|length| text(&PIECES, length)) {
            let [mut found, mut expected] = [(); 2].map(|()| Slots::new());
            let row = State::Start.row_among(CellSize::Slim);
            assert_eq!(
                scan(
                    &slim,
                    Stretch {
                        row,
                        ..whole(&text)
                    },
                    &mut found
                ),
                scan(&wide, whole(&text), &mut expected)
            );
            assert_eq!(*found, *expected);
        }
    }

    #[test]
    fn a_few_tokens_take_at_most_a_stride_more_than_shows_their_end() {
        let mut slots = Slots::new();
        let length = scan_few::<2>(&fused(), whole(b" \"a b\" cd ef;"), &mut slots);
        let expected = ([(STRING, 1, 6), (WORD, 7, 9)].into(), 10);
        assert_eq!((read_near(&slots), length), (expected, 11));
        // That step may end one more token.
        let length = scan_few::<2>(&fused(), whole(b" \"a b\" cd; e"), &mut slots);
        let expected = [(STRING, 1, 6), (WORD, 7, 9), (SEMICOLON, 9, 10)].into();
        assert_eq!((read_near(&slots), length), ((expected, 10), 11));
    }

    #[test]
    fn only_steps_count_towards_its_reach() {
        let (word, mut slots) = (text(&["a"], 1000), Slots::new());
        assert_eq!(
            scan(&fused(), whole(&word), &mut slots),
            Scanned {
                read: ONE_LANE,
                crossed: 0
            }
        );
        let string = [b"\"", &word[..], b"\""].concat();
        // The first stride takes the quote and a letter.
        assert_eq!(
            scan(&fused(), whole(&string), &mut slots),
            Scanned {
                read: 1002,
                crossed: 999 - SEARCH_COST
            }
        );
    }

    #[test]
    fn the_last_stride_and_the_end_of_the_input_just_fit() {
        // The word takes one stride, and each later one ends two tokens.
        let text = [&b"ab"[..], &[b';'; SLOTS - 2]].concat();
        let mut slots = Slots::new();
        scan(&fused(), whole(&text), &mut slots);
        assert_eq!(read_near(&slots), (tokens(&text), text.len()));
        assert_eq!(slots.len(), SLOTS);
    }

    #[test]
    fn stops_when_the_slots_are_full() {
        for length in 0..2 * ENOUGH_TOKENS {
            let (text, mut slots) = (text(&[";"], length), Slots::new());
            scan(&fused(), whole(&text), &mut slots);
            let (found, stop) = read_near(&slots);
            assert!(found.len() >= length.min(ENOUGH_TOKENS));
            assert_eq!((&found[..], stop), (&tokens(&text)[..stop], found.len()));
            assert_eq!(slots.len(), found.len() + 1);
        }
    }
}
