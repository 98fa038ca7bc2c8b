//! Settles a bail, and stays in step with the entries after it.
//!
//! A bail most often stands for a token that must back up a little, and for the one that follows it.
//! With a rule for names, and one for `name:name`:
//!
//! ```text
//! text      a b : ␣ c
//! entries   bail 0..3           Name 4..5
//! settled   Name 0..2   : 2..3  Name 4..5
//! ```
//!
//! The first token is the lexer's next. The second takes the place of the bail among the entries, so
//! the reading need not pause. In WebAssembly's WIT, where each field is written like that, this made the
//! whole scan twice as fast.

use core::hint::select_unpredictable;

use super::buffer::{Buffer, Index};
use super::entry::{Entry, STOP};
use super::single::first_match;
use super::stretch::Stretch;
use crate::format::{ActionId, Label, ModeId};
use crate::tables::Fused;

/// How many entries the second token may cover. In `1..2` it is `..`, which covers two.
const MOST_COVERED: usize = 3;

/// A longest match that may have had to back up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BackedUp {
    pub action: ActionId,
    /// How many bytes it has.
    pub length: usize,
    /// How many were stepped to find it.
    pub read: usize,
}

/// The first match, if there is one and the scan for it ends within the stretch.
///
/// The table does not mark the rows that accept, so each is asked for its move at the end of the input. In a scanner
/// where that move does not tell, the result is always `None`.
#[inline(always)]
pub(super) fn back_up(fused: &Fused, stretch: Stretch) -> Option<BackedUp> {
    if !fused.settings.ends_tell_matches {
        return None;
    }
    let mut cell = fused.step(fused.entering(stretch.row), fused.class(stretch.text, 0));
    let mut last = (ActionId::BAIL, 0);
    for read in 1..stretch.length {
        let action = fused.meaning(fused.label(fused.at_end(cell))).action;
        last = select_unpredictable(action < ActionId::UNMATCHED, (action, read), last);
        cell = fused.step(cell, fused.class(stretch.text, read));
        if fused.label(cell) != Label::NONE {
            let (action, length) = last;
            return (length > 0).then_some(BackedUp {
                action,
                length,
                read,
            });
        }
    }
    None
}

/// Makes the match at the start of `stretch` the next entry, if a later entry follows on from it in
/// the same `mode`. Otherwise it pauses. The stretch is at `start` in the input. Returns how many
/// bytes were read.
#[inline(always)]
pub(super) fn rejoin(
    fused: &Fused,
    stretch: Stretch,
    start: usize,
    mode: ModeId,
    buffer: &mut Buffer,
) -> usize {
    let (action, length) = first_match(fused, stretch);
    match last_covered(buffer, start + length, mode) {
        Some(index) if action == ActionId::SKIP => buffer.read_from(index.after()),
        Some(index) if action != ActionId::BAIL => {
            // It ends where an entry starts or ends, and so its offsets fit.
            let start = (start - buffer.base) as u16;
            let end = start + length as u16;
            let entry = Entry {
                start,
                end,
                action,
                mode,
            };
            buffer.replace(index, entry);
            buffer.read_from(index);
        }
        _ => buffer.pause(),
    }
    length
}

/// The entry, among the next few, after which a scan from `at` in `mode` goes on.
#[inline(always)]
fn last_covered(buffer: &Buffer, at: usize, mode: ModeId) -> Option<Index> {
    let (mut index, mut entry) = (buffer.place(), buffer.peek());
    for _ in 0..MOST_COVERED {
        if entry.action == STOP {
            break;
        }
        let later = buffer.entry(index.after());
        if buffer.span(entry).end == at || buffer.span(later).start == at {
            return (later.mode == mode).then_some(index);
        }
        (index, entry) = (index.after(), later);
    }
    None
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::fast::one_lane;
    use crate::fast::testing::*;

    #[test]
    fn a_match_backs_up_to_the_last_row_that_accepts() {
        let found = |text: &[u8]| back_up(&fused(), whole(text));
        let word = |length: usize, read: usize| {
            Some(BackedUp {
                action: WORD,
                length,
                read,
            })
        };
        assert_eq!(found(b"ab: c"), word(2, 3));
        assert_eq!(found(b"ab:c:;"), word(4, 5));
        assert_eq!(found(b"ab;"), word(2, 2));
        // Unmatched text, and a scan that the stretch cuts off.
        assert_eq!((found(b"? "), found(b"ab:")), (None, None));
    }

    #[test]
    fn nothing_backs_up_unless_the_ends_tell_the_matches() {
        let mut fused = fused();
        fused.settings.ends_tell_matches = false;
        assert_eq!(back_up(&fused, whole(b"ab: c")), None);
    }

    /// What is ready if the first entry of `text` is left at `at`, in `mode`.
    fn ready_after(text: &[u8], at: usize, mode: u16) -> Vec<Token> {
        let (fused, mut buffer) = (fused(), Buffer::new());
        one_lane::scan(&fused, whole(text), &mut buffer.near);
        buffer.read_from(Index::FIRST_NEAR);
        rejoin(&fused, whole(&text[at..]), at, ModeId(mode), &mut buffer);
        core::iter::from_fn(|| buffer.next(ActionId::BAIL).inspect(|_| buffer.pass(1)))
            .map(|(action, span)| (action, span.start, span.end))
            .collect()
    }

    #[test]
    fn the_second_token_takes_the_place_of_the_bail() {
        let colon = (ActionId::UNMATCHED, 2, 3);
        assert_eq!(ready_after(b"ab:;", 2, 0), [colon, (SEMICOLON, 3, 4)]);
        assert_eq!(ready_after(b"ab: c", 2, 0), [colon, (WORD, 4, 5)]);
    }

    #[test]
    fn it_may_cover_later_entries_or_be_skipped() {
        assert_eq!(
            ready_after(b"a;bc;", 3, 0),
            [(WORD, 3, 4), (SEMICOLON, 4, 5)]
        );
        assert_eq!(
            ready_after(b"a  b;", 1, 0),
            [(WORD, 3, 4), (SEMICOLON, 4, 5)]
        );
    }

    #[test]
    fn the_reading_pauses_unless_an_entry_follows_on_in_the_same_mode() {
        assert_eq!(ready_after(b"ab:;", 2, 1), []);
        // The second token is a bail too, and then it ends inside a string.
        assert_eq!(ready_after(b"ab:;", 1, 0), []);
        assert_eq!(ready_after(b"\"a b\";", 1, 0), []);
    }
}
