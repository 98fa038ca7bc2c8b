//! The loops that are timed. One macro writes them for both libraries, so they cannot differ.

/// How many tokens a parser that backtracks reads in vain on each try.
const TRIED: usize = 3;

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
            pub fn peeking<'s, T>(pieces: &[&'s str]) -> Checksum
            where
                T: $scanner<'s, Source = str, Extras = ()> + Digest + Clone,
            {
                let mut sum = Checksum::default();
                for piece in pieces {
                    let mut lexer = T::lexer(piece);
                    while let Some(peeked) = lexer.clone().next() {
                        sum.add(peeked.map(T::digest), 0..0);
                        if let Some(token) = lexer.next() {
                            sum.add(token.map(T::digest), lexer.span());
                        }
                    }
                }
                sum
            }

            /// As a parser that tries a rule after `every` so many tokens: it reads on from a saved clone, and then
            /// goes back to that.
            #[inline(never)]
            pub fn backtracking<'s, T>(text: &'s str, every: usize) -> Checksum
            where
                T: $scanner<'s, Source = str, Extras = ()> + Digest + Clone,
            {
                let mut sum = Checksum::default();
                let mut lexer = T::lexer(text);
                while take(&mut lexer, every, &mut sum) {
                    let saved = lexer.clone();
                    take(&mut lexer, super::TRIED, &mut sum);
                    lexer = saved;
                }
                sum
            }

            /// Reads `count` tokens, and returns whether there were as many.
            #[inline(always)]
            fn take<'s, T: $scanner<'s> + Digest>(
                lexer: &mut Lexer<'s, T>,
                count: usize,
                sum: &mut Checksum,
            ) -> bool {
                for _ in 0..count {
                    let Some(token) = lexer.next() else {
                        return false;
                    };
                    sum.add(token.map(T::digest), lexer.span());
                }
                true
            }
        }
    };
}

loops!(ours, scangen::Scanner);
loops!(theirs, logos::Logos);
