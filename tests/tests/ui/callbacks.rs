use scangen::Scanner;

#[derive(Scanner)]
enum NoCallback {
    #[regex("[0-9]+")]
    Int(u64),
}

#[derive(Scanner)]
enum ErrorDoesNotConvert {
    #[regex("[0-9]+", |lex| lex.slice().parse())]
    Int(u64),
}

#[derive(Scanner)]
#[scanner(skip("[0-9]+", |lex| lex.slice().parse::<u8>().map(drop)))]
enum ErrorOfASkip {}

#[derive(Debug, Clone, PartialEq)]
struct Fault;

#[derive(Scanner)]
#[scanner(error = Fault)]
enum NoDefault {
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u64),
}

#[derive(Scanner)]
enum NotOwned {
    #[regex("[a-z]+", |lex| lex.slice())]
    Word(String),
}

fn main() {}
