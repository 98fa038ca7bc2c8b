//! Random parts of lex files.

use fastrand::Rng;

pub fn pick<'a>(random: &mut Rng, items: &[&'a str]) -> &'a str {
    items[random.usize(..items.len())]
}

/// A pattern over `abc`, which may use the definition `D`.
pub fn pattern(random: &mut Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { random.u8(..8) } {
        0..2 => pick(
            random,
            &[
                "a", "b", "c", "\\n", "[ab]", "[^a]", ".", "\"ab\"", "{D}", "(?i:A)",
            ],
        )
        .to_owned(),
        2..4 => pattern(random, depth - 1) + &pattern(random, depth - 1),
        4..6 => format!(
            "({}|{})",
            pattern(random, depth - 1),
            pattern(random, depth - 1)
        ),
        _ => format!(
            "({}){}",
            pattern(random, depth - 1),
            pick(random, &["*", "+", "?", "{2}", "{1,3}"])
        ),
    }
}
