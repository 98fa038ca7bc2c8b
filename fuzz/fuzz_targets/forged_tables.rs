//! No table does harm. The input is a list of changes to a true one.
#![no_main]

use scangen_tests::checks;

libfuzzer_sys::fuzz_target!(|changes: &[u8]| checks::forged_table_is_harmless(changes));
