//! The rules that are measured. Each enum derives both scanners from the same attributes.
//! `build.rs` makes most of them from the examples.

pub mod c;
pub mod json;
pub mod rust {
    include!(concat!(env!("OUT_DIR"), "/rust.rs"));
}
pub mod strings;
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
    c::Quoting,
    json::Token,
    json::Bumping,
    json::Quoting,
    rust::Token,
    strings::InString,
    template::Token
);
