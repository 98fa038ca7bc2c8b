//! The tokens of C, in three styles.

use crate::race::Digest;

/// Declares the rules that the styles share, and the variants in the braces.
macro_rules! c_tokens {
    (
        $(#[$attribute:meta])*
        $token:ident$(<$lifetime:lifetime>)? { $($variants:tt)* }
    ) => {
        #[derive(scangen::Scanner, logos::Logos, Clone, Copy)]
        #[scanner(skip r"[ \t\r\n\f]+")]
        #[scanner(skip r"\\\r?\n")]
        #[scanner(skip r"//[^\n]*")]
        #[logos(skip r"[ \t\r\n\f]+")]
        #[logos(skip r"\\\r?\n")]
        #[logos(skip(r"//[^\n]*", allow_greedy = true))]
        $(#[$attribute])*
        pub enum $token$(<$lifetime>)? {
            #[token("auto")]
            KwAuto,
            #[token("break")]
            KwBreak,
            #[token("case")]
            KwCase,
            #[token("char")]
            KwChar,
            #[token("const")]
            KwConst,
            #[token("continue")]
            KwContinue,
            #[token("default")]
            KwDefault,
            #[token("do")]
            KwDo,
            #[token("double")]
            KwDouble,
            #[token("else")]
            KwElse,
            #[token("enum")]
            KwEnum,
            #[token("extern")]
            KwExtern,
            #[token("float")]
            KwFloat,
            #[token("for")]
            KwFor,
            #[token("goto")]
            KwGoto,
            #[token("if")]
            KwIf,
            #[token("inline")]
            KwInline,
            #[token("int")]
            KwInt,
            #[token("long")]
            KwLong,
            #[token("register")]
            KwRegister,
            #[token("restrict")]
            KwRestrict,
            #[token("return")]
            KwReturn,
            #[token("short")]
            KwShort,
            #[token("signed")]
            KwSigned,
            #[token("sizeof")]
            KwSizeof,
            #[token("static")]
            KwStatic,
            #[token("struct")]
            KwStruct,
            #[token("switch")]
            KwSwitch,
            #[token("typedef")]
            KwTypedef,
            #[token("union")]
            KwUnion,
            #[token("unsigned")]
            KwUnsigned,
            #[token("void")]
            KwVoid,
            #[token("volatile")]
            KwVolatile,
            #[token("while")]
            KwWhile,
            #[regex(r"(([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)[fFlL]?")]
            Float,
            #[regex(r"'([^'\\\n]|\\.)+'")]
            Char,
            #[regex(r#""([^"\\\n]|\\(.|\n))*""#)]
            Str,
            #[token("...")]
            Ellipsis,
            #[token(">>=")]
            ShrAssign,
            #[token("<<=")]
            ShlAssign,
            #[token("+=")]
            PlusAssign,
            #[token("-=")]
            MinusAssign,
            #[token("*=")]
            StarAssign,
            #[token("/=")]
            SlashAssign,
            #[token("%=")]
            PercentAssign,
            #[token("&=")]
            AndAssign,
            #[token("^=")]
            CaretAssign,
            #[token("|=")]
            OrAssign,
            #[token(">>")]
            Shr,
            #[token("<<")]
            Shl,
            #[token("++")]
            Increment,
            #[token("--")]
            Decrement,
            #[token("->")]
            Arrow,
            #[token("&&")]
            AndAnd,
            #[token("||")]
            OrOr,
            #[token("<=")]
            LessEqual,
            #[token(">=")]
            GreaterEqual,
            #[token("==")]
            Equal,
            #[token("!=")]
            NotEqual,
            #[token("##")]
            HashHash,
            #[token(";")]
            Semicolon,
            #[token("{")]
            OpenBrace,
            #[token("}")]
            CloseBrace,
            #[token(",")]
            Comma,
            #[token(":")]
            Colon,
            #[token("=")]
            Assign,
            #[token("(")]
            OpenParen,
            #[token(")")]
            CloseParen,
            #[token("[")]
            OpenBracket,
            #[token("]")]
            CloseBracket,
            #[token(".")]
            Dot,
            #[token("&")]
            And,
            #[token("!")]
            Not,
            #[token("~")]
            Tilde,
            #[token("-")]
            Minus,
            #[token("+")]
            Plus,
            #[token("*")]
            Star,
            #[token("/")]
            Slash,
            #[token("%")]
            Percent,
            #[token("<")]
            Less,
            #[token(">")]
            Greater,
            #[token("^")]
            Caret,
            #[token("|")]
            Or,
            #[token("?")]
            Question,
            #[token("#")]
            Hash,
            $($variants)*
        }
    };
}

c_tokens! {
    /// Tokens with no values.
    #[scanner(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
    #[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
    Token {
        #[regex("[A-Za-z_][A-Za-z0-9_]*")]
        Ident,
        #[regex("(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")]
        Int,
    }
}

c_tokens! {
    /// Callbacks give identifiers and integers a value.
    #[scanner(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
    #[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
    Valued<'s> {
        #[regex("[A-Za-z_][A-Za-z0-9_]*", |lex| lex.slice())]
        Ident(&'s str),
        #[regex("(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*", |lex| integer(lex.slice()))]
        Int(u64),
    }
}

c_tokens! {
    /// A callback finds the end of a comment.
    #[scanner(skip(r"/\*", |lex| lex.bump(comment_length(lex.remainder()))))]
    #[logos(skip(r"/\*", |lex| lex.bump(comment_length(lex.remainder()))))]
    Bumping {
        #[regex("[A-Za-z_][A-Za-z0-9_]*")]
        Ident,
        #[regex("(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")]
        Int,
    }
}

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

impl Digest for Valued<'_> {
    #[inline(always)]
    fn digest(self) -> u64 {
        let mut kind = Tag(0);
        std::hash::Hash::hash(&std::mem::discriminant(&self), &mut kind);
        kind.0
            + match self {
                Valued::Ident(name) => name.len() as u64,
                Valued::Int(value) => value >> 1,
                _ => 0,
            }
    }
}

/// Reads the number of a variant that has fields, which `as` cannot.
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
