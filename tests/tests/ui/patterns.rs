use scangen::Scanner;

#[derive(Scanner)]
#[scanner(subpattern digit = "[0-9]", subpattern again = "a(?&again)")]
enum Token {
    #[regex("a(b|c")]
    Malformed,
    #[regex("(?&digit)+[z-a]")]
    AfterSubpattern,
    #[regex("x*")]
    Empty,
    #[regex(r"(?-u)[\x80-\xFF]")]
    SplitsCharacter,
    #[token(b"\xFF")]
    SplitsToo,
    #[regex("[^(?&digit)]")]
    InClass,
    #[regex("(?&digt)")]
    Misspelt,
    #[regex("a(?=b)")]
    LookAhead,
    #[regex("[a-z]+")]
    Word,
    #[regex("[0-9k]+")]
    Tied,
    #[token("1", not_followed_by = "ab")]
    LongContext,
    #[grammar("Num = Digit+ Fraktion; Fraction = '.' Digit+;")]
    Undefined,
    #[grammar("P = '(' P ')' | 'x';")]
    Nested,
}

#[derive(Scanner)]
#[scanner(utf8 = false)]
enum Bytes {
    #[regex(r"if\b")]
    If,
}

#[derive(Scanner)]
#[scanner(limits(states = 1000))]
enum Explosive {
    #[regex("[ab]*a[ab]{30}")]
    Large,
    #[token("c")]
    Small,
}

fn main() {
    // The scanner still exists, so its uses give no errors of their own.
    let _ = Token::lexer("").next().map(|token| token.map(|token| token.name()));
}
