//! Generates the scanner.

fn main() -> Result<(), scangen::build::Error> {
    scangen::build::compile("src/tokens.l")
}
