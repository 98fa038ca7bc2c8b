//! Any lex file gives a scanner or a message.
#![no_main]

use scangen_tests::checks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| checks::lex_file_is_handled(bytes));
