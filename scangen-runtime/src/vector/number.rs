//! Numbers in scratch memory, which is all bytes so that safe code can divide it freely.

/// A little-endian `u16`.
pub(crate) type Number = [u8; 2];

/// The stored form of `value`.
#[inline(always)]
pub(crate) const fn to_number(value: u16) -> Number {
    // Unoptimized, the library's conversion is a call. Optimized, it is the surer way to one move.
    if cfg!(debug_assertions) {
        [value as u8, (value >> 8) as u8]
    } else {
        value.to_le_bytes()
    }
}

/// The inverse of [`to_number`].
#[inline(always)]
pub(crate) const fn from_number(number: &Number) -> u16 {
    if cfg!(debug_assertions) {
        number[0] as u16 | (number[1] as u16) << 8
    } else {
        u16::from_le_bytes(*number)
    }
}
