//! Every fast path gives the tokens of the plain loop.
#![no_main]

use scangen_tests::checks;

libfuzzer_sys::fuzz_target!(|case: (u16, u8, &str)| {
    let (seed, copies, text) = case;
    checks::fast_equals_plain(
        seed.into(),
        &text.repeat(usize::from(copies).min(10_000 / (text.len() + 1))),
    );
});
