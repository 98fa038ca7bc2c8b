//! Compiles the lex files that the tests include.

use scangen::build::{Builder, Error, compile};

fn main() -> Result<(), Error> {
    compile("lex/plain.l")?;
    compile("lex/rust_actions.l")?;
    compile("lex/statements.l")?;
    compile("lex/advice.l")?;
    Builder::new("lex/plain.l")
        .output_name("renamed")
        .enum_name("Word")
        .error("Option<u8>")
        .derive("Copy, Eq, Hash")
        .compile()
}
