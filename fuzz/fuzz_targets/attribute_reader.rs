//! Any attributes give code or a message.
#![no_main]

use scangen_tests::checks;

libfuzzer_sys::fuzz_target!(|text: &str| checks::attributes_are_handled(text));
