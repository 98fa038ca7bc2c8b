//! The few operations that the lanes need from an instruction set, and their portable form.

use super::entry::{Entry, Label};
use super::fused::{State, View};
use super::squeeze::CHUNK;

/// How many states are searched for token ends at once.
pub(super) const WIDTH: usize = 32;

/// How many tokens are packed at once.
pub(super) const GROUP: usize = 16;

/// For each byte, the indexes of its set bits.
pub(super) static SET_BITS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask as u8, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u16;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

/// An instruction set. A value of the type proves that the processor has it.
///
/// Every state given to these methods must be below the `state_bound` of the table given with it.
pub(super) trait Vector: Copy {
    /// Whether `spaces` and `compress` are so fast that squeezing a block can pay.
    const SQUEEZES: bool = false;

    /// A bit for each space.
    fn spaces(self, bytes: &[u8; CHUNK]) -> u64 {
        (bytes.iter().rev()).fold(0, |mask, &byte| mask << 1 | u64::from(byte == b' '))
    }

    /// Writes each byte whose bit is set, and `base` plus its index, to the fronts of `out`.
    fn compress(
        self,
        bytes: &[u8; CHUNK],
        mask: u64,
        base: u16,
        out: (&mut [u8; CHUNK], &mut [u16; CHUNK]),
    ) {
        for (count, index) in (0..CHUNK)
            .filter(|index| mask >> index & 1 == 1)
            .enumerate()
        {
            (out.0[count], out.1[count]) = (bytes[index], base + index as u16);
        }
    }

    /// The state after `byte`. States are as wide as a register here, which saves a step in
    /// the chain of loads.
    #[inline(always)]
    fn step<const UNIT: usize>(self, table: View<UNIT>, state: usize, byte: u8) -> usize {
        table.moves[state * UNIT + usize::from(byte)].0.into()
    }

    /// The label of a token that ends after `state`.
    #[inline(always)]
    fn label<const UNIT: usize>(self, table: View<UNIT>, state: usize) -> Label {
        table.labels[state]
    }

    /// Asks for the cache line at `address`, which need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}

    /// A bit for each state that is at least `first`.
    fn at_least(self, states: &[State; WIDTH], first: State) -> u32;

    /// Writes `base` plus the index of each set bit to the front of `out`, and returns how many.
    #[inline(always)]
    fn offsets(self, mask: u32, base: u16, out: &mut [u16; 2 * WIDTH]) -> usize {
        // Byte `n` of `totals` counts the bits in the bytes up to `n`. Not every processor has an
        // instruction for that.
        let pairs = mask - (mask >> 1 & 0x5555_5555);
        let nibbles = (pairs & 0x3333_3333) + (pairs >> 2 & 0x3333_3333);
        let totals = ((nibbles + (nibbles >> 4)) & 0x0F0F_0F0F).wrapping_mul(0x0101_0101);
        for (part, bits) in mask.to_le_bytes().into_iter().enumerate() {
            let base = base + 8 * part as u16;
            let offsets = SET_BITS[usize::from(bits)].map(|index| base.wrapping_add(index));
            let before = (totals << 8 >> (8 * part)) as usize % WIDTH;
            out[before..][..8].copy_from_slice(&offsets);
        }
        (totals >> 24) as usize
    }

    /// Writes a token for each label that is no skip, between two neighbours of `ends`, to the
    /// front of `out`. Returns how many.
    #[inline(always)]
    fn pack(
        self,
        ends: &[u16; GROUP + 1],
        labels: &[Label; GROUP],
        out: &mut [Entry; GROUP],
    ) -> usize {
        let mut count = 0;
        for (index, &label) in labels.iter().enumerate() {
            // A skip is written too, and then overwritten: that takes no branch.
            out[count % GROUP] = Entry::new(label, ends[index].into(), ends[index + 1].into());
            count += usize::from(label.is_kept());
        }
        count
    }
}

/// Safe code that runs anywhere.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Vector for Portable {
    #[inline(always)]
    fn at_least(self, states: &[State; WIDTH], first: State) -> u32 {
        // The compiler makes vectors of the comparisons. The product gathers 8 flags in a byte.
        let flags = states.map(|state| u8::from(state >= first));
        let gather =
            |flags| (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        let (parts, _) = flags.as_chunks();
        u32::from_le_bytes(core::array::from_fn(|part| gather(parts[part])))
    }
}
