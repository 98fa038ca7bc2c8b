//! Scans one token through the fused automaton, and reads nothing ahead.

use core::ops::Range;

use super::stretch::Stretch;
use crate::format::{ActionId, Cell, Label};
use crate::tables::Fused;
use crate::vector::find_way_out;

/// Steps on from the move `last` at `at`. Returns the offset of the first move that has a label,
/// and that move. If there is none before `end`, it returns `end` and the move that led there.
#[inline(always)]
pub(super) fn next_label(
    fused: &Fused,
    text: &[u8],
    within: Range<usize>,
    mut last: Cell,
) -> (usize, Cell) {
    let (bytes, mut at) = (&text[..within.end], within.start);
    loop {
        if let Some(way_out) = fused.way_out(last) {
            at += find_way_out(&bytes[at..], way_out);
        }
        if at >= bytes.len() {
            return (at, last);
        }
        last = fused.step(last, fused.class(text, at));
        if fused.label(last).0 != Label::NONE.0 {
            return (at, last);
        }
        at += 1;
    }
}

/// The action and the length of the first match. If it is a bail, or does not end within the
/// stretch, they are `BAIL` and how many bytes were read.
#[inline(always)]
pub(super) fn first_match(fused: &Fused, stretch: Stretch) -> (ActionId, usize) {
    let (at, mut cell) = next_label(
        fused,
        stretch.text,
        0..stretch.length,
        fused.entering(stretch.row),
    );
    if at == stretch.length && stretch.ends_input {
        cell = fused.at_end(cell);
    }
    match fused.label(cell) {
        Label::NONE => (ActionId::BAIL, at),
        label => (fused.meaning(label).action, at),
    }
}

/// The action and the place of the first token that is not skipped. If it is a bail, or does not end
/// before the stretch does, the action is `BAIL` and the place ends where the reading did.
#[inline(always)]
pub(super) fn first_token(fused: &Fused, stretch: Stretch) -> (ActionId, Range<usize>) {
    let (mut start, mut at, mut cell) = (0, 0, fused.entering(stretch.row));
    loop {
        (at, cell) = next_label(fused, stretch.text, at..stretch.length, cell);
        if at == stretch.length {
            return (ActionId::BAIL, start..at);
        }
        if fused.label(cell).is_kept() {
            return (fused.meaning(fused.label(cell)).action, start..at);
        }
        (start, at) = (at, at + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;
    use crate::format::{CellSize, ModeId, Stops, WayOut};

    #[test]
    fn a_row_of_either_size_has_its_way_out_and_its_mode() {
        let quote = WayOut::Stops(Stops {
            bytes: [b'"'; 3],
            up_to: 0,
        });
        for size in [CellSize::Wide, CellSize::Slim] {
            let fused = fused_with(size);
            let [string, word] = [State::InString, State::Word]
                .map(|state| size.cell(state.row_among(size), Label::SKIP));
            assert_eq!(
                [fused.way_out(string), fused.way_out(word)],
                [Some(quote), None]
            );
            assert_eq!(fused.mode(word), ModeId(State::Word as u16));
        }
    }

    #[test]
    fn the_first_match_ends_where_the_next_begins() {
        let fused = fused();
        assert_eq!(first_match(&fused, whole(b"ab;")), (WORD, 2));
        assert_eq!(first_match(&fused, whole(b"  a")), (ActionId::SKIP, 2));
        assert_eq!(
            first_match(&fused, whole(b"\"a string that is searched\"")),
            (STRING, 27)
        );
    }

    #[test]
    fn the_first_token_follows_skipped_text_and_needs_a_byte_after_it() {
        let fused = fused();
        assert_eq!(first_token(&fused, whole(b" \n ab;")), (WORD, 3..5));
        assert_eq!(first_token(&fused, whole(b";a")), (SEMICOLON, 0..1));
        assert_eq!(first_token(&fused, whole(b" ab")), (ActionId::BAIL, 1..3));
    }

    #[test]
    fn a_match_that_may_go_on_is_not_settled() {
        let stretch = Stretch {
            ends_input: false,
            ..whole(b"ab")
        };
        assert_eq!(first_match(&fused(), stretch), (ActionId::BAIL, 2));
    }
}
