//! The inside of a string, for a lexer that morphs at each quote, as logos's users change modes.

use crate::race::Digest;

#[derive(scangen::Scanner, logos::Logos, Clone, Copy)]
pub enum InString {
    #[regex(r#"[^"\\]+"#)]
    Characters,
    #[regex(r"\\(.|\n)")]
    Escape,
    #[token("\"")]
    Quote,
}

/// A token type that leaves its strings to another.
pub trait HasQuote: Digest + Copy {
    fn is_quote(self) -> bool;
}

macro_rules! has_quote {
    ($($token:ty),*) => {$(
        impl HasQuote for $token {
            #[inline(always)]
            fn is_quote(self) -> bool {
                matches!(self, Self::Quote)
            }
        }
    )*};
}

has_quote!(InString, super::c::Quoting, super::json::Quoting);
