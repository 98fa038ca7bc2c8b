//! The tokens of C, in five styles: `Token`, `Borrowing`, `Valued`, `Bumping` and `Quoting`.

use crate::race::Digest;

include!(concat!(env!("OUT_DIR"), "/c.rs"));
include!(concat!(env!("OUT_DIR"), "/c_borrowing.rs"));
include!(concat!(env!("OUT_DIR"), "/c_valued.rs"));
include!(concat!(env!("OUT_DIR"), "/c_bumping.rs"));
include!(concat!(env!("OUT_DIR"), "/c_quoting.rs"));

fn integer(text: &str) -> Option<u64> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16).ok(),
        None => digits.parse().ok(),
    }
}

fn comment_length(rest: &str) -> usize {
    rest.find("*/").map_or(rest.len(), |end| end + 2)
}

impl Digest for Borrowing<'_> {
    #[inline(always)]
    fn digest(self) -> u64 {
        // Both libraries have to make the whole token, as if it were stored.
        tag(&std::hint::black_box(self))
    }
}

impl Digest for Valued {
    #[inline(always)]
    fn digest(self) -> u64 {
        tag(&self)
            + match self {
                Valued::Ident(length) => length as u64,
                Valued::Int(value) => value >> 1,
                _ => 0,
            }
    }
}

/// The number of a variant that has fields, which `as` cannot give.
#[inline(always)]
fn tag<T>(token: &T) -> u64 {
    let mut tag = Tag(0);
    std::hash::Hash::hash(&std::mem::discriminant(token), &mut tag);
    tag.0
}

struct Tag(u64);

impl std::hash::Hasher for Tag {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().map(|&byte| u64::from(byte)).sum();
    }

    #[inline(always)]
    fn write_isize(&mut self, tag: isize) {
        self.0 = tag as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
