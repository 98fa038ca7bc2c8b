//! The same source under logos's derive and under ours.

use fastrand::Rng;

macro_rules! lexers {
    ($module:ident, $library:ident) => {
        mod $module {
            use std::collections::HashMap;
            use std::fmt::Debug;

            use ::$library as lib;
            use lib::{Filter, FilterResult, Lexer, Logos, Skip, Source};

            #[derive(Debug, Default, Clone, PartialEq)]
            pub enum Fault {
                #[default]
                Default,
                At(usize),
                Small(u8),
            }

            impl From<u8> for Fault {
                fn from(code: u8) -> Fault {
                    Fault::Small(code)
                }
            }

            fn length<'s, T: Logos<'s>>(lex: &Lexer<'s, T>) -> usize {
                lex.span().len()
            }

            fn long<T>(lex: &Lexer<Returns>, value: T) -> Result<T, u8> {
                if length(lex) > 1 { Ok(value) } else { Err(7) }
            }

            fn filter<T>(lex: &Lexer<Returns>, value: T) -> Filter<T> {
                long(lex, value).map_or(Filter::Skip, Filter::Emit)
            }

            fn filter_result<T>(lex: &Lexer<Returns>, value: T) -> FilterResult<T, u8> {
                match length(lex) {
                    1 => FilterResult::Skip,
                    2 => FilterResult::Error(2),
                    _ => FilterResult::Emit(value),
                }
            }

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, extras = usize, error(Fault, |lex| Fault::At(lex.span().start)))]
            #[logos(skip(" ", |lex| lex.extras += 1))]
            #[logos(skip("_+", |lex| long(lex, ())))]
            #[logos(skip("-+", callback = |lex| long(lex, Skip)))]
            #[logos(skip("\n", lib::skip))]
            pub enum Returns {
                #[regex("a+", |lex| lex.extras += 10)]
                #[regex("b+", |lex| length(lex) > 1)]
                #[regex("c+", |lex| long(lex, ()))]
                #[regex("d+", |lex| long(lex, ()).ok())]
                #[regex("e+", |_| Skip)]
                #[regex("f+", |lex| long(lex, Skip))]
                #[regex("g+", |lex| filter(lex, ()))]
                #[regex("h+", |lex| filter_result(lex, ()))]
                #[regex("i+", |lex| Returns::Value(lex.extras))]
                #[regex("j+", |lex| long(lex, Returns::Value(1)))]
                #[regex("k+", |lex| filter(lex, Returns::Value(2)))]
                #[regex("l+", |lex| filter_result(lex, Returns::Value(3)))]
                Unit,
                #[regex("m+", length)]
                #[regex("n+", |lex| long(lex, 4))]
                #[regex("o+", |lex| long(lex, 5).ok())]
                #[regex("p+", |lex| filter(lex, 6))]
                #[regex("q+", |lex| filter_result(lex, 7))]
                #[token("r", |lex| { let n = lex.remainder().find(' ').unwrap_or(0); lex.bump(n); n })]
                Value(usize),
                #[regex("s+", |lex| length(lex) > 1)]
                Empty(()),
            }

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, subpattern digit = "[0-9]", subpattern int = "(?&digit)+|x")]
            pub enum Patterns<'a> {
                #[regex(r"(?&int)\.(?&int)")]
                Float(&'a str),
                #[token("éé")]
                Bytes,
                #[regex("[éa]{2}", priority = 7)]
                Characters,
                #[token("k.ſ", ignore(case))]
                Folded,
                #[regex("<.*?>", allow_greedy = true)]
                NotLazy,
                #[regex(r"==>|\p{Greek}語|🦀🦀")]
                Long,
                #[regex("b$")]
                #[regex(r"c(?-u:\b)")]
                #[regex("(?m)d$")]
                Anchored,
                #[token(b"q")]
                Error,
            }

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, utf8 = false)]
            pub enum Binary<'s> {
                #[regex(b"[\x80-\xBF]+")]
                Tail(&'s [u8]),
                #[token(b"\xC3")]
                Lead,
                #[regex("[α-ω語]+")]
                Text,
                #[regex(br"a.")]
                AnyByte,
                #[token(b"k", ignore(case))]
                Ascii,
            }

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, type S = &str, type N = u8)]
            pub enum Generic<S, N> {
                #[regex("[a-z]+")]
                Word(S),
                #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
                Number(N),
            }

            type Table = HashMap<char, u8>;

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, lifetime = 'text, extras = Option<&'table Table>)]
            pub enum Lifetimes<'text, 'table> {
                #[regex("[a-z]+")]
                Word(&'text str),
                #[regex("[0-9]", |lex| lex.extras.and_then(|table| table.get(&'a')))]
                Entry(&'table u8),
            }

            #[derive(Logos, Debug, Clone, PartialEq)]
            #[logos(crate = lib, lifetime = none)]
            pub enum Static<'a> {
                #[token("a", |_| "constant")]
                Text(&'a str),
            }

            /// A source and a scanner that are written by hand.
            pub struct Digits(pub Vec<u8>);

            impl Source for Digits {
                type Slice<'a> = &'a [u8];
                fn len(&self) -> usize {
                    self.0.len()
                }
                fn read<'a, C: lib::source::Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
                    self.0.read(offset)
                }
                fn slice(&self, range: std::ops::Range<usize>) -> Option<&[u8]> {
                    self.0.get(range)
                }
                unsafe fn slice_unchecked(&self, range: std::ops::Range<usize>) -> &[u8] {
                    &self.0[range]
                }
                fn is_boundary(&self, index: usize) -> bool {
                    index <= self.0.len()
                }
            }

            #[derive(Debug)]
            pub struct ByHand;

            impl<'s> Logos<'s> for ByHand {
                type Extras = ();
                type Source = Digits;
                type Error = ();
                fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
                    lexer.remainder().first()?;
                    lexer.bump(1);
                    Some(Ok(ByHand))
                }
            }

            fn all<'s, T: Logos<'s, Extras: Debug> + Debug>(mut lexer: Lexer<'s, T>) -> Vec<String> {
                let mut lines = Vec::new();
                while let Some(token) = lexer.next() {
                    lines.push(format!("{token:?} {:?} {:?} {:?}", lexer.span(), lexer.slice(), lexer.extras));
                }
                lines.push(format!("end {:?} {:?}", lexer.span(), lexer.remainder()));
                lines
            }

            pub fn observe(text: &str) -> Vec<Vec<String>> {
                let table = Table::from([('a', 1)]);
                let mut first = Generic::lexer(text);
                first.next();
                vec![
                    all(Returns::lexer(text)),
                    all(Patterns::lexer(text)),
                    all(Binary::lexer(text.as_bytes())),
                    all(Lifetimes::lexer_with_extras(text, Some(&table))),
                    all(Static::lexer(text)),
                    all(ByHand::lexer(&Digits(text.bytes().take(3).collect()))),
                    all(first.clone().morph::<Patterns>()),
                    all(first.clone().morph_default_extras::<Returns>()),
                    all(first.clone().morph_map_extras::<Returns, _>(|()| 5)),
                    first.spanned().map(|token| format!("{token:?}")).collect(),
                    all(Lexer::<Generic<_, _>>::new_partial(text)),
                    all(Lexer::<Returns>::new_partial(text)),
                ]
            }
        }
    };
}

lexers!(theirs, logos);
lexers!(ours, scangen);

#[test]
fn behaves_as_logos_does() {
    let pieces = "abcdefghijklmnopqrsxq_- \n.0159<>=éK語αλ🦀→“"
        .chars()
        .map(String::from);
    let pieces: Vec<_> = pieces
        .chain(["K.S", "k.s", "==>", "\u{212A}.s", "1.x"].map(String::from))
        .collect();
    for seed in 0..1500 {
        let mut random = Rng::with_seed(seed);
        let length = if seed % 300 == 0 {
            12_000
        } else {
            random.usize(..12)
        };
        let text: String = (0..length)
            .map(|_| pieces[random.usize(..pieces.len())].repeat(random.usize(1..4)))
            .collect();
        for (index, (found, expected)) in ours::observe(&text)
            .iter()
            .zip(&theirs::observe(&text))
            .enumerate()
        {
            let difference = found
                .iter()
                .zip(expected)
                .find(|(found, expected)| found != expected);
            assert_eq!(difference, None, "lexer {index}, seed {seed}: {text:.40?}");
        }
    }
}
