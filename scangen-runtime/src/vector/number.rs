//! Numbers in scratch memory, which is all bytes so that safe code can divide it freely.
//!
//! Optimized, the library's conversions are the surest way to a single move. Unoptimized they are
//! calls, so a debug build takes the bytes apart itself.

/// A little-endian `u16`.
pub(crate) type Number = [u8; 2];

/// Stores `value`.
#[inline(always)]
pub(crate) const fn put(number: &mut Number, value: u16) {
    if cfg!(debug_assertions) {
        number[0] = value as u8;
        number[1] = (value >> 8) as u8;
    } else {
        *number = value.to_le_bytes();
    }
}

/// The value that is stored.
#[inline(always)]
pub(crate) const fn get(number: &Number) -> u16 {
    if cfg!(debug_assertions) {
        number[0] as u16 | (number[1] as u16) << 8
    } else {
        u16::from_le_bytes(*number)
    }
}
