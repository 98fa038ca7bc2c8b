use scangen::Scanner;

#[derive(Scanner)]
#[scanner(skp " ", extras = u8, extras = u16, utf8 = "no", modes(Text, Text), limits(state = 1))]
enum Token {
    #[token("a", prioirty = 3)]
    Unknown,
    #[token("b", priority = 1, priority = 2)]
    Repeated,
    #[token("c", mode = Txet)]
    UnknownMode,
    #[token("d", push = Text, pop)]
    TwoChanges,
    #[token("e", ignore(space))]
    UnknownFlag,
    #[token(42)]
    NoLiteral,
    #[regex]
    NoArguments,
    #[token("f")]
    Fields(u8, u8),
    #[unmatched]
    Junk(u8),
}

#[derive(Scanner)]
struct NotAnEnum;

#[derive(Scanner)]
enum WrongReturn {
    #[token("a", |_| "text")]
    Number(u8),
}

fn main() {
    let _ = NotAnEnum::lexer("");
    Token::lexer("").begin(TokenMode::Text);
}
