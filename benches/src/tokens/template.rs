//! A language with interpolated strings, such as `"sum: ${a + f("${b}")}"`. scangen has modes for
//! it, and logos has two enums and `morph`.

use std::fmt::Write;

use logos::Logos;

use crate::race::Checksum;

#[derive(scangen::Scanner, Clone, Copy)]
#[scanner(modes(Text, Code), skip(r"[ \n]+", mode = [Initial, Code]))]
pub enum Token {
    #[token("let", mode = [Initial, Code])]
    Let,
    #[regex("[a-z_]+", mode = [Initial, Code])]
    Name,
    #[regex("[0-9]+", mode = [Initial, Code])]
    Number,
    #[regex("[-+*/=(),;]", mode = [Initial, Code])]
    Sign,
    #[token("\"", mode = [Initial, Code], push = Text)]
    OpenQuote,
    #[token("}", mode = Code, pop)]
    CloseCode,
    #[regex(r#"([^"$\\]|\\.)+"#, mode = Text)]
    Characters,
    #[token("${", mode = Text, push = Code)]
    OpenCode,
    #[token("\"", mode = Text, pop)]
    CloseQuote,
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \n]+")]
enum InCode {
    #[token("let")]
    Let,
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("[-+*/=(),;]")]
    Sign,
    #[token("\"")]
    OpenQuote,
    #[token("}")]
    CloseCode,
}

#[derive(Logos, Clone, Copy, PartialEq)]
enum InText {
    #[regex(r#"([^"$\\]|\\.)+"#)]
    Characters = Token::Characters as isize,
    #[token("${")]
    OpenCode,
    #[token("\"")]
    CloseQuote,
}

/// The checksum of the same tokens from logos.
pub fn with_morph(source: &str) -> Checksum {
    let mut sum = Checksum::default();
    let mut code = InCode::lexer(source);
    while let Some(token) = code.next() {
        sum.add(token.map(|token| token as u64), code.span());
        if let Ok(InCode::OpenQuote | InCode::CloseCode) = token {
            let mut text = code.morph::<InText>();
            while let Some(token) = text.next() {
                sum.add(token.map(|token| token as u64), text.span());
                if token != Ok(InText::Characters) {
                    break;
                }
            }
            code = text.morph();
        }
    }
    sum
}

/// A program made of the words of `prose`. Half its statements have a string, and one string in
/// eight has another inside it.
pub fn program(prose: &str) -> String {
    let words: Vec<_> = prose
        .split(|c: char| !c.is_ascii_lowercase())
        .filter(|word| word.len() > 1)
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut program = String::new();
    for group in words.as_chunks().0.iter().take(40_000) {
        let [a, b, c, d, e, f] = group;
        let number = random.u32(..5000);
        let line = match random.u8(..16) {
            0 => format!(r#"let {a} = "{b} ${{{c}("{d} ${{{e}}}")}} {f}";"#),
            1..4 => format!(r#"{a}("{b} {c}: ${{{d}}} {e} ${{{f} + {number}}}\n");"#),
            4..8 => format!(r#"let {a} = {b}("{c} {d} ${{{e}}} {f}");"#),
            8..12 => format!("let {a} = {b}({c}, {d}) * {e} - {f};"),
            _ => format!("{a}({b} + {number}, {c}({d}), {e} / {f});"),
        };
        writeln!(program, "{line}").expect("a string takes any text");
    }
    program
}
