//! Any grammar file gives a grammar or a message.
#![no_main]

use scangen_tests::checks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| checks::grammar_file_is_handled(bytes));
