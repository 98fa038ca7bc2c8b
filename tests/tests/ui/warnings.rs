#![deny(warnings)]

use scangen::{Logos, Scanner};

#[derive(Scanner)]
#[scanner(modes(Unused))]
pub enum Token {
    #[regex("[a-z]+", priority = 9)]
    Name,
    #[token("if")]
    If,
    #[regex("[a&&b]")]
    Nothing,
}

#[derive(Logos)]
pub enum Silent {
    #[regex("[a-z]+", priority = 9)]
    Name,
    #[token("if")]
    If,
}

fn main() {}
