//! The loops that are timed. One macro writes them for both libraries, so they cannot differ.

macro_rules! loops {
    ($module:ident, $library:ident::$scanner:ident) => {
        pub mod $module {
            use $library::{Lexer, $scanner};

            use crate::race::{Checksum, Digest};

            #[inline(always)]
            pub fn drain<'s, T: $scanner<'s> + Digest>(
                mut lexer: Lexer<'s, T>,
                sum: &mut Checksum,
            ) {
                while let Some(token) = lexer.next() {
                    sum.add(token.map(T::digest), lexer.span());
                }
            }

            /// Reads each token and its span.
            #[inline(never)]
            pub fn whole<'s, T: $scanner<'s, Source = str, Extras = ()> + Digest>(
                text: &'s str,
            ) -> Checksum {
                let mut sum = Checksum::default();
                drain(T::lexer(text), &mut sum);
                sum
            }

            /// The same, with a new lexer for each piece.
            #[inline(never)]
            pub fn by_piece<'s, T: $scanner<'s, Source = str, Extras = ()> + Digest>(
                pieces: &[&'s str],
            ) -> Checksum {
                let mut sum = Checksum::default();
                for piece in pieces {
                    drain(T::lexer(piece), &mut sum);
                }
                sum
            }

            /// The same, with a clone that reads each token first.
            #[inline(never)]
            pub fn peeking<'s, T>(text: &'s str) -> Checksum
            where
                T: $scanner<'s, Source = str, Extras = ()> + Digest + Clone,
            {
                let mut sum = Checksum::default();
                let mut lexer = T::lexer(text);
                while let Some(peeked) = lexer.clone().next() {
                    sum.add(peeked.map(T::digest), 0..0);
                    if let Some(token) = lexer.next() {
                        sum.add(token.map(T::digest), lexer.span());
                    }
                }
                sum
            }
        }
    };
}

loops!(ours, scangen::Scanner);
loops!(theirs, logos::Logos);
