//! The operations in safe code that runs anywhere. The compiler makes vectors of most of them.

use core::array::from_fn;

use super::operations::{Chunk, SET_BITS, Vector, WORDS};
use crate::format::Stops;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// Gathers eight bytes that are each 0 or 1 in the bits of one.
#[inline(always)]
fn gather(flags: [u8; 8]) -> u8 {
    (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

#[inline(always)]
fn bytes_of(words: [u32; WORDS]) -> Chunk {
    from_fn(|index| words[index / 4].to_le_bytes()[index % 4])
}

impl Vector for Portable {
    type Register = [u32; WORDS];
    type Lookup<'t> = &'t [u8; 256];

    const COMPRESSES_FAST: bool = false;

    #[inline]
    fn load(self, chunk: &Chunk) -> [u32; WORDS] {
        from_fn(|index| u32::from_le_bytes(chunk.as_chunks().0[index]))
    }

    #[inline]
    fn store(self, words: [u32; WORDS], chunk: &mut Chunk) {
        for (place, word) in chunk.as_chunks_mut().0.iter_mut().zip(words) {
            *place = word.to_le_bytes();
        }
    }

    #[inline]
    fn splat(self, word: u32) -> [u32; WORDS] {
        [word; WORDS]
    }

    #[inline]
    fn widen(self, bytes: &[u8; WORDS]) -> [u32; WORDS] {
        from_fn(|index| bytes[index].into())
    }

    #[inline]
    fn and(self, a: [u32; WORDS], b: [u32; WORDS]) -> [u32; WORDS] {
        from_fn(|index| a[index] & b[index])
    }

    #[inline]
    fn add_halves(self, a: [u32; WORDS], b: [u32; WORDS]) -> [u32; WORDS] {
        let half = |mask: u32, index: usize| (a[index] & mask).wrapping_add(b[index] & mask) & mask;
        from_fn(|index| half(0xFFFF_0000, index) | half(0xFFFF, index))
    }

    #[inline]
    fn equal_bytes(self, a: [u32; WORDS], b: [u32; WORDS]) -> u32 {
        let (a, b) = (bytes_of(a), bytes_of(b));
        let flags: Chunk = from_fn(|index| (a[index] == b[index]).into());
        u32::from_le_bytes(from_fn(|part| gather(flags.as_chunks().0[part])))
    }

    #[inline]
    fn equal_words(self, a: [u32; WORDS], b: [u32; WORDS]) -> u8 {
        gather(from_fn(|index| (a[index] == b[index]).into()))
    }

    #[inline]
    fn compress(self, words: [u32; WORDS], mask: u8) -> [u32; WORDS] {
        let order = &SET_BITS[usize::from(mask)];
        from_fn(|index| words[usize::from(order[index]) % WORDS])
    }

    #[inline]
    fn interleave(self, a: [u32; WORDS], b: [u32; WORDS]) -> [[u32; WORDS]; 2] {
        from_fn(|half| from_fn(|index| [a, b][index % 2][half * WORDS / 2 + index / 2]))
    }

    #[inline]
    fn lookup(self, table: &[u8; 256]) -> &[u8; 256] {
        table
    }

    #[inline]
    fn translate(self, table: &&[u8; 256], words: [u32; WORDS]) -> [u32; WORDS] {
        let bytes = bytes_of(words);
        self.load(&from_fn(|index| table[usize::from(bytes[index])]))
    }
}

/// The index of the first byte that is a stop, or 16.
#[inline(always)]
#[allow(dead_code, reason = "most processors have their own")]
pub(super) fn first_stop(bytes: &[u8; 16], stops: Stops) -> usize {
    let flags = from_fn(|index| stops.contains(bytes[index]).into());
    u128::from_le_bytes(flags).trailing_zeros() as usize / 8
}
