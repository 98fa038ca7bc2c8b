#![deny(deprecated)]
use scangen::Logos;

#[derive(Logos)]
enum ErrorVariant {
    #[regex("[a-z]+")]
    Word,
    #[error]
    Bad,
}

#[derive(Logos)]
#[logos(source = [u8])]
enum Options {
    #[token("select", ignore(ascii_case))]
    Select,
}

fn main() {}
