//! Turns text into classes, so that the automaton needs a cell for each class and not each byte.

use crate::tables::Fused;
use crate::vector::{Chunk, Vector, WIDTH};

/// Writes the class of each byte at the start of `text`. `classes` has at least [`WIDTH`] places.
#[inline(always)]
pub(super) fn classify<V: Vector>(vector: V, fused: &Fused, text: &[u8], classes: &mut [u8]) {
    vector.run(
        #[inline(always)]
        move || {
            let lookup = vector.lookup(fused.classes);
            let bytes = &text[..classes.len()];
            let (last, mut at) = (bytes.len() - WIDTH, 0);
            // The last chunk overlaps the one before, so that nothing is read past the text.
            while let (Some(chunk), Some(out)) =
                (bytes[at..].first_chunk(), classes[at..].first_chunk_mut())
            {
                match vector.translate(&lookup, chunk, out) {
                    0 => {}
                    unsettled => settle(fused, &text[at..], unsettled, out),
                }
                if at == last {
                    break;
                }
                at = last.min(at + WIDTH);
            }
        },
    );
}

/// Looks up the whole character for each bit of `unsettled`.
#[cold]
#[inline(never)]
fn settle(fused: &Fused, text: &[u8], mut unsettled: u32, classes: &mut Chunk) {
    while unsettled != 0 {
        let at = unsettled.trailing_zeros() as usize;
        classes[at] = fused.class_of_character(&text[at..]).0 as u8;
        unsettled &= unsettled - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fast::testing::*;
    use crate::vector::Portable;

    #[test]
    fn covers_a_text_that_is_no_whole_number_of_chunks() {
        for length in WIDTH..4 * WIDTH {
            let (text, mut found) = (text(&PIECES, length), std::vec![0; length]);
            classify(Portable, &fused(), &text, &mut found);
            assert_eq!(found, classes(&text));
        }
    }
}
