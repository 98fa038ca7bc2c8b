//! ARM's NEON, which every 64-bit ARM has.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

pub(crate) use super::alone::{sprint, step_alone};
use super::narrow::{Halves, Narrow};
pub(crate) use super::portable::detect_wide;
use crate::format::Stops;

pub(crate) const NAME: &str = "NEON";

#[derive(Clone, Copy)]
pub(crate) struct Neon;

#[inline]
pub(crate) fn detect() -> Option<Halves<Neon>> {
    Some(Halves(Neon))
}

impl Narrow for Neon {
    type Register = uint8x16_t;
    /// Four quarters, as one instruction looks up 64 entries.
    type Table = [uint8x16x4_t; 4];

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> uint8x16_t {
        // SAFETY: both types are 16 bytes, with any bits.
        unsafe { core::mem::transmute::<[u8; 16], uint8x16_t>(*bytes) }
    }

    #[inline(always)]
    fn bytes(self, register: uint8x16_t) -> [u8; 16] {
        // SAFETY: both types are 16 bytes, with any bits.
        unsafe { core::mem::transmute::<uint8x16_t, [u8; 16]>(register) }
    }

    #[inline(always)]
    fn shuffle(self, register: uint8x16_t, indexes: uint8x16_t) -> uint8x16_t {
        // SAFETY: this file is built only with NEON.
        unsafe { vqtbl1q_u8(register, indexes) }
    }

    #[inline(always)]
    fn add_numbers(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: this file is built only with NEON.
        unsafe { vreinterpretq_u8_u16(vaddq_u16(vreinterpretq_u16_u8(a), vreinterpretq_u16_u8(b))) }
    }

    #[inline(always)]
    fn interleave(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] {
        // SAFETY: this file is built only with NEON.
        unsafe {
            let (a, b) = (vreinterpretq_u32_u8(a), vreinterpretq_u32_u8(b));
            [
                vreinterpretq_u8_u32(vzip1q_u32(a, b)),
                vreinterpretq_u8_u32(vzip2q_u32(a, b)),
            ]
        }
    }

    #[inline(always)]
    fn bytes_equal(self, register: uint8x16_t, byte: u8) -> u16 {
        // SAFETY: this file is built only with NEON.
        unsafe {
            // NEON has no instruction for a mask. Each byte keeps its own bit, and eights are summed.
            let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let ones = vandq_u8(vceqq_u8(register, vdupq_n_u8(byte)), bits);
            u16::from_le_bytes([vaddv_u8(vget_low_u8(ones)), vaddv_u8(vget_high_u8(ones))])
        }
    }

    #[inline(always)]
    fn words_equal(self, register: uint8x16_t, word: u32) -> u8 {
        // SAFETY: this file is built only with NEON, and the load covers exactly its array.
        unsafe {
            let equal = vceqq_u32(vreinterpretq_u32_u8(register), vdupq_n_u32(word));
            vaddvq_u32(vandq_u32(equal, vld1q_u32([1, 2, 4, 8].as_ptr()))) as u8
        }
    }

    #[inline(always)]
    fn table(self, table: &[u8; 256]) -> [uint8x16x4_t; 4] {
        // SAFETY: both types are 256 bytes, with any bits.
        unsafe { core::mem::transmute::<[u8; 256], [uint8x16x4_t; 4]>(*table) }
    }

    #[inline(always)]
    fn look_up(self, quarters: &[uint8x16x4_t; 4], mut bytes: uint8x16_t) -> uint8x16_t {
        // SAFETY: this file is built only with NEON.
        unsafe {
            let mut found = vdupq_n_u8(0);
            // An index beyond a quarter leaves its byte as it is.
            for &quarter in quarters {
                found = vqtbx4q_u8(found, quarter, bytes);
                bytes = vsubq_u8(bytes, vdupq_n_u8(64));
            }
            found
        }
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
        first_set(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, low)))
    }
}

/// The index at which the first `closer` starts, or 16.
#[inline(always)]
pub(super) fn first_closer(bytes: &[u8; 17], closer: [u8; 2]) -> usize {
    // SAFETY: this file is built only with NEON, and the later load ends where `bytes` do.
    unsafe {
        let [first, second] =
            [0, 1].map(|at| vceqq_u8(vld1q_u8(bytes.as_ptr().add(at)), vdupq_n_u8(closer[at])));
        first_set(vandq_u8(first, second))
    }
}

/// The index of the first byte for which a comparison held, or 16.
#[inline(always)]
fn first_set(found: uint8x16_t) -> usize {
    // SAFETY: this file is built only with NEON.
    unsafe {
        // Narrowing leaves four bits of each byte.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(found));
        vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles)).trailing_zeros() as usize / 4
    }
}
