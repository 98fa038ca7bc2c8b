//! A C scanner from `c.l`, which flex compiles too. `main.c` runs flex's version, and the
//! benchmark checks that the two give the same tokens on sqlite3.c.

scangen::include_scanner!("c");

#[cfg(test)]
mod tests {
    use scangen::Scanner;

    use super::Token::{self, *};

    #[test]
    fn scans_c() {
        let tokens: Vec<_> = Token::lexer(b"int x /* y */ >>= 0x1F; // z\n'\\'' 1e3").collect();
        assert_eq!(
            tokens,
            [KW_INT, IDENT, SHR_ASSIGN, INT, SEMICOLON, CHAR, FLOAT].map(Ok)
        );
    }
}
