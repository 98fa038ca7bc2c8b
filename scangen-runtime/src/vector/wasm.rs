//! WebAssembly's `simd128`, for builds that enable it. A register is two of its own.
#![allow(unsafe_code)]

use core::arch::wasm32::*;

pub(crate) use super::lanes::step_alone;
use super::operations::{Chunk, SET_BITS, Vector, WORDS};
use crate::format::Stops;

pub(crate) const NAME: &str = "simd128";

#[derive(Clone, Copy)]
pub(crate) struct Simd128;

#[inline]
pub(crate) fn detect() -> Option<Simd128> {
    Some(Simd128)
}

type Register = [v128; 2];

/// Looks each of `indexes` up in the rows. An index beyond them gives 0.
#[inline(always)]
fn pick(rows: &[v128], mut indexes: v128) -> v128 {
    let mut found = u8x16_splat(0);
    for &row in rows {
        found = v128_or(found, u8x16_swizzle(row, indexes));
        indexes = u8x16_sub(indexes, u8x16_splat(16));
    }
    found
}

impl Vector for Simd128 {
    type Register = Register;
    type Lookup<'t> = [v128; 16];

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
        [u32x4_splat(word); 2]
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WORDS]) -> Register {
        let halves = u16x8_extend_low_u8x16(u64x2_splat(u64::from_le_bytes(*bytes)));
        [
            u32x4_extend_low_u16x8(halves),
            u32x4_extend_high_u16x8(halves),
        ]
    }

    #[inline(always)]
    fn and(self, a: Register, b: Register) -> Register {
        [v128_and(a[0], b[0]), v128_and(a[1], b[1])]
    }

    #[inline(always)]
    fn add_halves(self, a: Register, b: Register) -> Register {
        [u16x8_add(a[0], b[0]), u16x8_add(a[1], b[1])]
    }

    #[inline(always)]
    fn equal_bytes(self, a: Register, b: Register) -> u32 {
        let [low, high] = [0, 1].map(|half| u8x16_bitmask(u8x16_eq(a[half], b[half])));
        u32::from(low) | u32::from(high) << 16
    }

    #[inline(always)]
    fn equal_words(self, a: Register, b: Register) -> u8 {
        let [low, high] = [0, 1].map(|half| u32x4_bitmask(u32x4_eq(a[half], b[half])));
        low | high << 4
    }

    #[inline(always)]
    fn compress(self, words: Register, mask: u8) -> Register {
        self.widen(&SET_BITS[usize::from(mask)]).map(|order| {
            // The word `n` is the bytes `4n` to `4n + 3`.
            let first_bytes = u32x4_mul(order, u32x4_splat(0x0404_0404));
            pick(&words, u32x4_add(first_bytes, u32x4_splat(0x0302_0100)))
        })
    }

    #[inline(always)]
    fn interleave(self, a: Register, b: Register) -> [Register; 2] {
        [0, 1].map(|half| {
            [
                u32x4_shuffle::<0, 4, 1, 5>(a[half], b[half]),
                u32x4_shuffle::<2, 6, 3, 7>(a[half], b[half]),
            ]
        })
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256]) -> [v128; 16] {
        // SAFETY: both types are 256 bytes, with any bits.
        unsafe { core::mem::transmute::<[u8; 256], [v128; 16]>(*table) }
    }

    #[inline(always)]
    fn translate(self, rows: &[v128; 16], bytes: Register) -> Register {
        if u8x16_bitmask(v128_or(bytes[0], bytes[1])) == 0 {
            bytes.map(|ascii| pick(&rows[..8], ascii))
        } else {
            bytes.map(|bytes| pick(rows, bytes))
        }
    }
}

/// The index of the first byte that is a stop, or 16.
#[inline(always)]
pub(super) fn first_stop(bytes: &[u8; 16], stops: Stops) -> usize {
    // SAFETY: the load covers exactly `bytes`, and needs no alignment.
    let bytes = unsafe { v128_load(bytes.as_ptr().cast()) };
    let [a, b, c] = stops.bytes.map(|stop| u8x16_eq(bytes, u8x16_splat(stop)));
    let low = u8x16_le(bytes, u8x16_splat(stops.up_to));
    u8x16_bitmask(v128_or(v128_or(a, b), v128_or(c, low))).trailing_zeros() as usize
}
