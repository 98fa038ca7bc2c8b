//! Prints the tokens of a JSON file or, with `--summary`, how many there are of each kind.

use scangen_examples::tokens::json::Token;

fn main() -> std::process::ExitCode {
    scangen_examples::show::main(Token::name)
}
