//! Sifts labels in safe code: keeps only the words in which a token ends.
//!
//! Listing ends costs the same for every byte, and where tokens are long most words have no label.
//! Each word that stays gets its origin, by which the offsets are put right afterwards:
//!
//! ```text
//! labels    .... ...N C... .... .... ..N.
//! sifted    ...N C... ..N.
//! origins   4    8    20
//! ```

use super::number::{self, Number};
use super::operations::{Chunk, GROUP, WORD};
use crate::format::Label;

/// Where the words are in the text, before they are sifted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Order {
    /// One after another from the offset 0. Their origins are not read.
    AsInText,
    /// Each at its origin.
    ByOrigins,
}

/// See [`Vector::sift`](super::Vector::sift).
#[inline(always)]
pub(super) fn sift(labels: &mut [Chunk], origins: &mut [[Number; GROUP]], order: Order) -> usize {
    let words = labels.as_flattened_mut().as_chunks_mut::<WORD>().0;
    let origins = &mut origins.as_flattened_mut()[..words.len()];
    let mut count = 0;
    for at in 0..words.len() {
        let origin = match order {
            Order::AsInText => (at * WORD) as u16,
            Order::ByOrigins => number::get(&origins[at]),
        };
        let word = words[at];
        words[count] = word;
        number::put(&mut origins[count], origin);
        count += usize::from(word != [Label::NONE.0 as u8; WORD]);
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_each_word_with_a_label_and_its_origin() {
        for (order, expected) in [(Order::AsInText, [4, 20]), (Order::ByOrigins, [101, 105])] {
            let mut labels = [Chunk::default()];
            (labels[0][7], labels[0][20]) = (200, 1);
            let mut origins = [core::array::from_fn(|word| {
                (100 + word as u16).to_le_bytes()
            })];
            assert_eq!(sift(&mut labels, &mut origins, order), 2);
            assert_eq!(labels[0][..2 * WORD], [0, 0, 0, 200, 1, 0, 0, 0]);
            assert_eq!(origins[0][..2], expected.map(u16::to_le_bytes));
        }
    }
}
