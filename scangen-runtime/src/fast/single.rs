//! Scans one token through the fused automaton, and reads nothing ahead.

use core::ops::Range;

use super::stretch::Stretch;
use crate::format::{ActionId, Cell, ClassId, Label};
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
        if last.label().0 != Label::NONE.0 {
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
        Cell::entering(stretch.row),
    );
    if at == stretch.length && stretch.ends_input {
        cell = fused.step(cell, ClassId::END);
    }
    match cell.label() {
        Label::NONE => (ActionId::BAIL, at),
        label => (fused.meaning(label).action, at),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;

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
    fn a_match_that_may_go_on_is_not_settled() {
        let stretch = Stretch {
            ends_input: false,
            ..whole(b"ab")
        };
        assert_eq!(first_match(&fused(), stretch), (ActionId::BAIL, 2));
    }
}
