//! Looks a character of several bytes up in a sorted list.

use super::words::word;
use crate::format::{CHAR_BLOCK, ClassId, Section};

/// A code point, and the value that holds from there on.
type Pair = [u8; 8];

/// The classes of the characters whose first byte is mixed.
#[derive(Clone, Copy)]
pub(super) struct Characters<'t> {
    pairs: &'t [Pair],
    index: &'t [u8],
}

impl<'t> Characters<'t> {
    pub const fn new(sections: &[&'t [u8]; Section::COUNT]) -> Self {
        Characters {
            pairs: sections[Section::CharClasses as usize].as_chunks().0,
            index: sections[Section::CharIndex as usize],
        }
    }

    /// The class of the character that `bytes` start with.
    pub fn class(&self, bytes: &[u8]) -> ClassId {
        let code = code_at(bytes);
        let block = (code / CHAR_BLOCK) as usize;
        // The index narrows the search to a few pairs, most often one.
        let near = if block + 1 < self.index.len() / 4 {
            let [first, last] = [block, block + 1].map(|block| word(self.index, block) as usize);
            self.pairs.get(first..=last)
        } else {
            None
        };
        ClassId(value_for(near.unwrap_or(self.pairs), code))
    }
}

/// The code point that `bytes` start with. If they are no UTF-8, it is any number.
#[inline]
pub(crate) fn code_at(bytes: &[u8]) -> u32 {
    let bits = |byte: u8, mask: u8, shift: u32| u32::from(byte & mask) << shift;
    match *bytes {
        [a @ 0xC0..0xE0, b, ..] => bits(a, 0x1F, 6) | bits(b, 0x3F, 0),
        [a @ 0xE0..0xF0, b, c, ..] => bits(a, 0x0F, 12) | bits(b, 0x3F, 6) | bits(c, 0x3F, 0),
        [a @ 0xF0..=0xFF, b, c, d, ..] => {
            bits(a, 0x07, 18) | bits(b, 0x3F, 12) | bits(c, 0x3F, 6) | bits(d, 0x3F, 0)
        }
        _ => bytes.first().copied().map_or(0, u32::from),
    }
}

/// The value of the last pair that starts at or before `code`.
#[inline]
pub(crate) fn value_for(pairs: &[Pair], code: u32) -> u32 {
    let after = pairs.partition_point(|pair| word(pair, 0) <= code);
    let pair = pairs.get(after.wrapping_sub(1));
    pair.map_or(0, |pair| word(pair, 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_every_character() {
        for character in '\0'..=char::MAX {
            let mut bytes = [0xFF; 5];
            character.encode_utf8(&mut bytes);
            assert_eq!(code_at(&bytes), character.into());
        }
    }

    #[test]
    fn a_pair_holds_until_the_next() {
        let pairs = [[10, 0, 0, 0, 1, 0, 0, 0], [20, 0, 0, 0, 2, 0, 0, 0]];
        let values = [9, 10, 19, 20, 999].map(|code| value_for(&pairs, code));
        assert_eq!(values, [0, 1, 1, 2, 2]);
    }
}
