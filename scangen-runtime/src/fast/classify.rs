//! Turns text into classes, so that the automaton needs a cell for each class and not each byte.
//!
//! Here and in the lanes, a class stands as its [`Column`](crate::format::Column), which is not always its id.

use crate::tables::Fused;
use crate::vector::{Chunk, Vector, WIDTH};

/// Writes the class of each byte at the start of `text`. `classes` has at least [`WIDTH`] places.
#[inline(always)]
pub(super) fn classify<V: Vector>(vector: V, fused: &Fused, text: &[u8], classes: &mut [u8]) {
    vector.run(
        #[inline(always)]
        move || {
            let lookup = vector.lookup(fused.classes);
            let (bytes, whole) = (&text[..classes.len()], classes.len() / WIDTH * WIDTH);
            let chunks = bytes.as_chunks().0.iter().zip(classes.as_chunks_mut().0);
            for (index, (chunk, out)) in chunks.enumerate() {
                let unsettled = vector.translate(&lookup, chunk, out);
                settle(fused, text, index * WIDTH, unsettled, out);
            }
            // The last chunk overlaps the one before, so that nothing is read past the text.
            if whole < bytes.len()
                && let (Some(chunk), Some(out)) = (bytes.last_chunk(), classes.last_chunk_mut())
            {
                let unsettled = vector.translate(&lookup, chunk, out);
                settle(fused, text, bytes.len() - WIDTH, unsettled, out);
            }
        },
    );
}

/// Looks up the whole character for each bit of `unsettled`, in the chunk that starts at `first`.
#[inline(always)]
fn settle(fused: &Fused, text: &[u8], first: usize, unsettled: u32, classes: &mut Chunk) {
    #[cold]
    #[inline(never)]
    fn look_up(fused: &Fused, text: &[u8], mut unsettled: u32, classes: &mut Chunk) {
        while unsettled != 0 {
            let at = unsettled.trailing_zeros() as usize;
            classes[at] = fused.class_of_character(&text[at..]).0;
            unsettled &= unsettled - 1;
        }
    }
    if unsettled != 0 {
        look_up(fused, &text[first..], unsettled, classes);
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
