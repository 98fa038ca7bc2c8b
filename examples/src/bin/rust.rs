//! Prints the tokens of a Rust file or, with `--summary`, how many there are of each kind.

use scangen_examples::tokens::rust::Token;

fn main() -> std::process::ExitCode {
    scangen_examples::show::main(Token::name)
}
