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

/// See [`Vector::sift`](super::Vector::sift).
#[inline(always)]
pub(super) fn sift(labels: &mut [Chunk], origins: &mut [[Number; GROUP]]) -> usize {
    let words = labels.as_flattened_mut().as_chunks_mut::<WORD>().0;
    let origins = &mut origins.as_flattened_mut()[..words.len()];
    let mut count = 0;
    for at in 0..words.len() {
        let word = words[at];
        words[count] = word;
        number::put(&mut origins[count], (at * WORD) as u16);
        count += usize::from(word != [Label::NONE.0 as u8; WORD]);
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_each_word_with_a_label_and_its_origin() {
        let (mut labels, mut origins) = ([Chunk::default()], [[[9; 2]; GROUP]]);
        (labels[0][7], labels[0][20]) = (200, 1);
        assert_eq!(sift(&mut labels, &mut origins), 2);
        assert_eq!(labels[0][..2 * WORD], [0, 0, 0, 200, 1, 0, 0, 0]);
        assert_eq!(origins[0][..2], [4, 20].map(u16::to_le_bytes));
    }
}
