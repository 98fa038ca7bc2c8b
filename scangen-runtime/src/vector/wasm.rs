//! WebAssembly's `simd128`, for builds that enable it.
#![allow(unsafe_code)]

use core::arch::wasm32::*;

pub(crate) use super::alone::{sprint, step_alone};
use super::narrow::{Halves, Narrow};
pub(crate) use super::portable::detect_wide;
use crate::format::Stops;

pub(crate) const NAME: &str = "simd128";

#[derive(Clone, Copy)]
pub(crate) struct Simd128;

#[inline]
pub(crate) fn detect() -> Option<Halves<Simd128>> {
    Some(Halves(Simd128))
}

impl Narrow for Simd128 {
    type Register = v128;
    type Table = [v128; 16];

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> v128 {
        // SAFETY: both types are 16 bytes, with any bits.
        unsafe { core::mem::transmute::<[u8; 16], v128>(*bytes) }
    }

    #[inline(always)]
    fn bytes(self, register: v128) -> [u8; 16] {
        // SAFETY: both types are 16 bytes, with any bits.
        unsafe { core::mem::transmute::<v128, [u8; 16]>(register) }
    }

    #[inline(always)]
    fn shuffle(self, register: v128, indexes: v128) -> v128 {
        u8x16_swizzle(register, indexes)
    }

    #[inline(always)]
    fn add_numbers(self, a: v128, b: v128) -> v128 {
        u16x8_add(a, b)
    }

    #[inline(always)]
    fn interleave(self, a: v128, b: v128) -> [v128; 2] {
        [
            u32x4_shuffle::<0, 4, 1, 5>(a, b),
            u32x4_shuffle::<2, 6, 3, 7>(a, b),
        ]
    }

    #[inline(always)]
    fn bytes_equal(self, register: v128, byte: u8) -> u16 {
        u8x16_bitmask(u8x16_eq(register, u8x16_splat(byte)))
    }

    #[inline(always)]
    fn words_equal(self, register: v128, word: u32) -> u8 {
        u32x4_bitmask(u32x4_eq(register, u32x4_splat(word)))
    }

    #[inline(always)]
    fn table(self, table: &[u8; 256]) -> [v128; 16] {
        core::array::from_fn(|row| self.load(&table.as_chunks().0[row]))
    }

    #[inline(always)]
    fn look_up(self, rows: &[v128; 16], bytes: v128) -> v128 {
        // ASCII needs only half the rows.
        if u8x16_bitmask(bytes) == 0 {
            pick(&rows[..8], bytes)
        } else {
            pick(rows, bytes)
        }
    }
}

/// An index beyond a row gives 0, so only one row has a say for each byte.
#[inline(always)]
fn pick(rows: &[v128], mut indexes: v128) -> v128 {
    let mut found = u8x16_splat(0);
    for &row in rows {
        found = v128_or(found, u8x16_swizzle(row, indexes));
        indexes = u8x16_sub(indexes, u8x16_splat(16));
    }
    found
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

/// The index at which the first `closer` starts, or 16.
#[inline(always)]
pub(super) fn first_closer(bytes: &[u8; 17], closer: [u8; 2]) -> usize {
    let [first, second] = [0, 1].map(|at| {
        // SAFETY: the later load ends where `bytes` do, and needs no alignment.
        let bytes = unsafe { v128_load(bytes.as_ptr().add(at).cast()) };
        u8x16_eq(bytes, u8x16_splat(closer[at]))
    });
    u8x16_bitmask(v128_and(first, second)).trailing_zeros() as usize
}
