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
use crate::format::{ActionId, Cell, ClassId, Label, ModeId};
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
/// The table does not mark the rows that accept, so each is asked for its move at the end of the input.
#[inline(always)]
pub(super) fn back_up(fused: &Fused, stretch: Stretch) -> Option<BackedUp> {
    if !fused.settings.ends_tell_matches {
        return None;
    }
    let mut cell = fused.step(Cell::entering(stretch.row), fused.class(stretch.text, 0));
    let mut last = (ActionId::BAIL, 0);
    for read in 1..stretch.length {
        let action = fused.meaning(fused.step(cell, ClassId::END).label()).action;
        last = select_unpredictable(action < ActionId::UNMATCHED, (action, read), last);
        cell = fused.step(cell, fused.class(stretch.text, read));
        if cell.label() != Label::NONE {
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
