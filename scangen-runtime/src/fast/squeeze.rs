//! Takes the insides of long runs of spaces out of a block, so that the lanes need not step them.
//!
//! In most scanners, every state comes within a few spaces to one that loops on them. Further
//! spaces then change nothing but the offsets. Deeply indented text is mostly such spaces.

use alloc::boxed::Box;

use super::entry::Entry;
use super::lanes::BLOCK;
use super::vector::Vector;

/// How many spaces of a run stay.
pub(super) const KEPT_SPACES: usize = 3;
/// How many bytes are squeezed at once.
pub(super) const CHUNK: usize = 64;
/// A power of two, so that a mask can stand in for a bounds check.
const OFFSETS: usize = (BLOCK + CHUNK).next_power_of_two();
/// Squeezing pays if a block stands for at least this many bytes.
const WORTHWHILE: usize = BLOCK * 5 / 4;
/// If it did not, it is tried again after this many blocks.
const REST: u8 = 32;

/// A block, and the offset that each of its bytes had.
pub(super) struct Squeezed {
    bytes: [u8; BLOCK + CHUNK],
    offsets: [u16; OFFSETS],
}

impl Squeezed {
    pub fn block(&self) -> &[u8] {
        &self.bytes[..BLOCK]
    }

    /// Gives the entries of the block their true offsets, and returns how much text it stood for.
    #[inline(never)]
    pub fn restore(&self, entries: &mut [Entry]) -> usize {
        for entry in entries {
            *entry = entry.moved(|offset| self.offsets[offset % OFFSETS]);
        }
        self.offsets[BLOCK].into()
    }
}

/// Squeezes blocks for as long as that pays.
#[derive(Default)]
pub(super) struct Squeezer {
    squeezed: Option<Box<Squeezed>>,
    blocks_to_rest: u8,
}

impl Squeezer {
    /// A whole block from the start of `text`, if it is time to try and there is enough.
    #[inline(always)]
    pub fn squeeze<V: Vector>(&mut self, vector: V, text: &[u8]) -> Option<&Squeezed> {
        if !V::SQUEEZES || self.blocks_to_rest > 0 || text.len() < WORTHWHILE {
            self.blocks_to_rest = self.blocks_to_rest.saturating_sub(1);
            return None;
        }
        let Squeezed { bytes, offsets } = &mut **self.squeezed.get_or_insert_with(|| {
            Box::new(Squeezed {
                bytes: [0; BLOCK + CHUNK],
                offsets: [0; OFFSETS],
            })
        });
        let (mut count, mut spaces_before) = (0, 0);
        // Offsets have 16 bits.
        for (chunk, base) in text.as_chunks().0.iter().zip((0..u16::MAX).step_by(CHUNK)) {
            let spaces = vector.spaces(chunk);
            let shifted = |by| spaces << by | spaces_before >> (CHUNK - by);
            let dropped = (1..=KEPT_SPACES).fold(spaces, |all, by| all & shifted(by));
            let room = bytes[count..]
                .first_chunk_mut()
                .zip(offsets[count..].first_chunk_mut())?;
            vector.compress(chunk, !dropped, base, room);
            (count, spaces_before) = (count + dropped.count_zeros() as usize, spaces);
            if count > BLOCK {
                self.blocks_to_rest = if usize::from(base) < WORTHWHILE {
                    REST
                } else {
                    0
                };
                return self.squeezed.as_deref();
            }
        }
        self.blocks_to_rest = REST;
        None
    }
}
