//! The rules that are measured. Each enum derives both scanners from the same attributes.

pub mod c;
pub mod json;
pub mod rust;
pub mod template;

use crate::race::Digest;

/// An enum with no fields is its own digest.
macro_rules! digest_by_cast {
    ($($token:ty),*) => {$(
        impl Digest for $token {
            #[inline(always)]
            fn digest(self) -> u64 {
                self as u64
            }
        }
    )*};
}

digest_by_cast!(
    c_scanner::Token,
    c::Token,
    c::Bumping,
    json::Token,
    rust::Token,
    template::Token
);
