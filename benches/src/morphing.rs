//! The loops that read each string with a second token type. One macro writes them for both libraries.

macro_rules! loops {
    ($module:ident, $library:ident::$scanner:ident) => {
        pub mod $module {
            use $library::{Lexer, $scanner};

            use crate::race::Checksum;
            use crate::tokens::strings::{HasQuote, InString};

            /// Reads up to a quote, and returns whether there was one.
            #[inline(always)]
            fn to_quote<'s, T: $scanner<'s> + HasQuote>(
                lexer: &mut Lexer<'s, T>,
                sum: &mut Checksum,
            ) -> bool {
                while let Some(token) = lexer.next() {
                    let is_quote = token.as_ref().is_ok_and(|token| token.is_quote());
                    sum.add(token.map(T::digest), lexer.span());
                    if is_quote {
                        return true;
                    }
                }
                false
            }

            /// Morphs the lexer or, as a parser does that only borrows it, a clone.
            #[inline(never)]
            pub fn strings<'s, T, const CLONES: bool>(text: &'s str) -> Checksum
            where
                T: $scanner<'s, Source = str, Extras = ()> + HasQuote,
            {
                let mut sum = Checksum::default();
                let mut code = T::lexer(text);
                while to_quote(&mut code, &mut sum) {
                    let mut string: Lexer<InString> = if CLONES {
                        code.clone().morph()
                    } else {
                        code.morph()
                    };
                    to_quote(&mut string, &mut sum);
                    code = string.morph();
                }
                sum
            }
        }
    };
}

loops!(ours, scangen::Scanner);
loops!(theirs, logos::Logos);
