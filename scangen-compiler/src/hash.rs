//! A hash map for the generator's own keys.
//!
//! A macro runs unoptimized, where the standard hasher takes most of the time. These keys come
//! from the user's own patterns, so they need no defence against collisions.

use std::hash::{BuildHasherDefault, Hasher};

pub(crate) type Map<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Multiply>>;
pub(crate) type Set<K> = std::collections::HashSet<K, BuildHasherDefault<Multiply>>;

#[derive(Default)]
pub(crate) struct Multiply(u64);

impl Hasher for Multiply {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u32(*a as u32 | (*b as u32) << 8 | (*c as u32) << 16 | (*d as u32) << 24);
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u32(*byte as u32);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.0 = (self.0 >> 29 ^ self.0 ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u32(word as u32);
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}
