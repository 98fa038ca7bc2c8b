//! ARM's NEON, which every 64-bit ARM has. A register is two of its own.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

pub(crate) use super::lanes::step_alone;
use super::operations::{Chunk, SET_BITS, Vector, WORDS};
use crate::format::Stops;

pub(crate) const NAME: &str = "NEON";

#[derive(Clone, Copy)]
pub(crate) struct Neon(());

#[inline]
pub(crate) fn detect() -> Option<Neon> {
    Some(Neon(()))
}

type Register = [uint32x4_t; 2];

impl Vector for Neon {
    type Register = Register;
    /// The four quarters of the table, as one instruction looks up 64 entries.
    type Lookup<'t> = [uint8x16x4_t; 4];

    #[inline(always)]
    fn load(self, chunk: &Chunk) -> Register {
        // SAFETY: both types are 32 bytes, with any bits.
        unsafe { core::mem::transmute::<Chunk, Register>(*chunk) }
    }

    #[inline(always)]
    fn store(self, register: Register, chunk: &mut Chunk) {
        // SAFETY: both types are 32 bytes, with any bits.
        *chunk = unsafe { core::mem::transmute::<Register, Chunk>(register) };
    }

    #[inline(always)]
    fn splat(self, word: u32) -> Register {
        // SAFETY: this file is built only with NEON.
        unsafe { [vdupq_n_u32(word); 2] }
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WORDS]) -> Register {
        // SAFETY: this file is built only with NEON.
        unsafe {
            let halves = vmovl_u8(vcreate_u8(u64::from_le_bytes(*bytes)));
            [vmovl_u16(vget_low_u16(halves)), vmovl_high_u16(halves)]
        }
    }

    #[inline(always)]
    fn and(self, a: Register, b: Register) -> Register {
        // SAFETY: this file is built only with NEON.
        unsafe { [vandq_u32(a[0], b[0]), vandq_u32(a[1], b[1])] }
    }

    #[inline(always)]
    fn add_halves(self, a: Register, b: Register) -> Register {
        // SAFETY: this file is built only with NEON.
        [0, 1].map(|half| unsafe {
            let (a, b) = (
                vreinterpretq_u16_u32(a[half]),
                vreinterpretq_u16_u32(b[half]),
            );
            vreinterpretq_u32_u16(vaddq_u16(a, b))
        })
    }

    #[inline(always)]
    fn equal_bytes(self, a: Register, b: Register) -> u32 {
        // SAFETY: this file is built only with NEON.
        unsafe {
            // NEON has no instruction for a mask. Each byte keeps its own bit, and eights are summed.
            let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [low, high] = [0, 1].map(|half| {
                let (a, b) = (vreinterpretq_u8_u32(a[half]), vreinterpretq_u8_u32(b[half]));
                vandq_u8(vceqq_u8(a, b), bits)
            });
            let twos = vpaddq_u8(low, high);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn equal_words(self, a: Register, b: Register) -> u8 {
        let bits = self.widen(&[1, 2, 4, 8, 16, 32, 64, 128]);
        // SAFETY: this file is built only with NEON.
        unsafe {
            let [low, high] = self.and([vceqq_u32(a[0], b[0]), vceqq_u32(a[1], b[1])], bits);
            vaddvq_u32(vorrq_u32(low, high)) as u8
        }
    }

    #[inline(always)]
    fn compress(self, [low, high]: Register, mask: u8) -> Register {
        // SAFETY: this file is built only with NEON.
        self.widen(&SET_BITS[usize::from(mask)])
            .map(|words| unsafe {
                // The word `n` is the bytes `4n` to `4n + 3`.
                let bytes = vmlaq_n_u32(vdupq_n_u32(0x0302_0100), words, 0x0404_0404);
                let table = uint8x16x2_t(vreinterpretq_u8_u32(low), vreinterpretq_u8_u32(high));
                vreinterpretq_u32_u8(vqtbl2q_u8(table, vreinterpretq_u8_u32(bytes)))
            })
    }

    #[inline(always)]
    fn interleave(self, a: Register, b: Register) -> [Register; 2] {
        // SAFETY: this file is built only with NEON.
        [0, 1].map(|half| unsafe { [vzip1q_u32(a[half], b[half]), vzip2q_u32(a[half], b[half])] })
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256]) -> [uint8x16x4_t; 4] {
        // SAFETY: both types are 256 bytes, with any bits.
        unsafe { core::mem::transmute::<[u8; 256], [uint8x16x4_t; 4]>(*table) }
    }

    #[inline(always)]
    fn translate(self, quarters: &[uint8x16x4_t; 4], bytes: Register) -> Register {
        // SAFETY: this file is built only with NEON.
        bytes.map(|bytes| unsafe {
            let (mut indexes, mut found) = (vreinterpretq_u8_u32(bytes), vdupq_n_u8(0));
            // An index beyond a quarter leaves its byte as it is.
            for &quarter in quarters {
                found = vqtbx4q_u8(found, quarter, indexes);
                indexes = vsubq_u8(indexes, vdupq_n_u8(64));
            }
            vreinterpretq_u32_u8(found)
        })
    }
}

/// The index of the first byte that is a stop, or 16.
#[inline(always)]
pub(super) fn first_stop(bytes: &[u8; 16], stops: Stops) -> usize {
    // SAFETY: this file is built only with NEON, and the load covers exactly `bytes`.
    unsafe {
        let bytes = vld1q_u8(bytes.as_ptr());
        let [a, b, c] = stops.bytes.map(|stop| vceqq_u8(bytes, vdupq_n_u8(stop)));
        let low = vcleq_u8(bytes, vdupq_n_u8(stops.up_to));
        let found = vreinterpretq_u16_u8(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, low)));
        // Narrowing leaves four bits of each byte.
        let nibbles = vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(found)));
        nibbles.trailing_zeros() as usize / 4
    }
}
