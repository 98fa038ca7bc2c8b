//! Scanners written as users write them. The programs that run them are in `bin`.

pub mod complete_rust;
pub mod indentation;
pub mod show;

/// The tokens of real languages.
#[expect(missing_docs, reason = "a variant's pattern says what it is")]
pub mod tokens {
    pub mod c;
    pub mod json;
    pub mod rust;
}
