//! The tests that need only Rust. They are one program, so that they are linked once.

mod bug_reports;
mod closers;
mod conversions;
mod derive;
mod documents;
mod editing;
mod end_of_input;
mod generated;
mod groups;
mod guards;
mod held_text;
mod hostile;
mod lazy_context;
mod lex_files;
mod lex_power;
mod limits;
mod linear_time;
mod logos_compat;
mod notations;
mod pictures;
mod porting;
mod progress;
mod properties;
mod steps;
mod streams;
mod strict_lints;

#[test]
fn bad_derives_give_their_messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
