//! Guesses the state, or row of the table, in which each lane starts.
//!
//! Only the first lane knows its row. Each other one *warms up* on the last bytes of the lane
//! before it. A scan that starts in the wrong place soon falls into step with the true one, at the
//! end of the word that it began in, so by its own start a lane is most often right.

use crate::format::{Context, Label, ModeId, Row, Stops};
use crate::tables::Fused;
use crate::vector::{Detour, LANES, Vector, find_stop};

/// A search for the end of the line.
const NEWLINE: Stops = Stops {
    bytes: [b'\n'; 3],
    up_to: 0,
};
/// A lane warms up for its length divided by this. A quarter measured up to 6% slower on files of
/// 1 kB, and a sixteenth about the same.
const SHARE: usize = 12;
/// An error in the first bytes of a warm-up may come from starting inside a word or a number. A
/// later one most likely comes from taking the inside of a string for code.
const SETTLING: usize = 6;
/// In text with no lines, only such an error shows a wrong guess, so it is given this long to come.
const WITHOUT_LINES: usize = 24;

/// The most bytes that a lane warms up for.
#[derive(Clone, Copy)]
pub(super) enum WarmUp {
    /// Most of a line, so that it meets a newline, after which it is seldom in a comment or a string.
    Line = 64,
    /// For lanes that step by pairs, beside which the single steps of a warm-up cost twice as much. That
    /// made JSON 2% to 4% faster.
    HalfLine = 32,
    /// Enough for text from which those were left out.
    Word = 16,
}

fn has_newline(bytes: &[u8]) -> bool {
    find_stop(bytes, NEWLINE) < bytes.len()
}

/// The row for each lane of `text`, whose `classes` are padded to whole lanes. The first is `start`,
/// and lines are taken to begin in `mode`.
#[inline(always)]
pub(super) fn guess<V: Vector>(
    vector: V,
    fused: &Fused,
    (text, classes): (&[u8], &[u8]),
    start: Row,
    mode: ModeId,
    longest: WarmUp,
) -> [Row; LANES] {
    let (guesses, stride) = (fused.guesses(mode), classes.len() / LANES);
    let mut length = (stride / SHARE).clamp(SETTLING, longest as usize);
    if length < WITHOUT_LINES
        && guesses.in_string.is_some()
        && !has_newline(&text[..text.len().min(classes.len())])
    {
        length = WITHOUT_LINES.min(stride);
    }
    let mut cells = [fused.entering(fused.start(mode, Context::EDGE)); LANES];
    // A line seldom starts inside a token, so it is the better place to begin. The search takes 16
    // bytes at a time, and does not pay for fewer.
    for (lane, cell) in cells.iter_mut().enumerate().filter(|_| length >= 16) {
        let end = (lane + 1) * stride;
        let waits = text.get(end - length..end).is_some_and(has_newline);
        *cell = core::hint::select_unpredictable(waits, fused.entering(guesses.line_wait), *cell);
    }
    let (table, first) = (fused.cells(), stride - length);
    match guesses.in_string {
        Some(in_string) if length > SETTLING => {
            let detour = Detour(Label::UNMATCHED, fused.entering(in_string));
            vector.rehearse(
                table,
                classes,
                first..first + SETTLING,
                Detour::NONE,
                &mut cells,
            );
            vector.rehearse(table, classes, first + SETTLING..stride, detour, &mut cells);
        }
        _ => vector.rehearse(table, classes, first..stride, Detour::NONE, &mut cells),
    }
    // Each warm-up has come to the start of the next lane.
    core::array::from_fn(|lane| {
        lane.checked_sub(1)
            .map_or(start, |last| fused.row(cells[last]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;
    use crate::vector::Portable;

    fn guesses_are_right(text: &[u8]) -> bool {
        let (classes, stride) = (classes(text), text.len() / LANES);
        let rows = guess(
            Portable,
            &fused(),
            (text, &classes),
            State::Start.row(),
            ModeId(0),
            WarmUp::Line,
        );
        (0..LANES).all(|lane| rows[lane] == walk(State::Start, &classes[..lane * stride]).1.row())
    }

    #[test]
    fn a_warm_up_finds_its_way_among_words() {
        assert!(guesses_are_right(&text(
            &["word", "a", ";", " "],
            LANES * 40
        )));
    }

    #[test]
    fn a_newline_leads_out_of_a_string() {
        assert!(guesses_are_right(&text(
            &["ab \"cd ef gh\";\nx", "\"ijk\"\nx"],
            LANES * 1056
        )));
        assert!(!guesses_are_right(&text(
            &["ab \"cd ef gh\"; x", "\"ijk\" x"],
            LANES * 1056
        )));
    }
}
