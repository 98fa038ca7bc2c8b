//! Damaged files and forged tables give messages or wrong tokens, and nothing worse.

use fastrand::Rng;
use scangen_tests::checks;
use scangen_tests::random::pick;

/// `bytes` with a few pieces changed, dropped or repeated.
fn damaged(bytes: &[u8], seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Rng::with_seed(seed), bytes.to_vec());
    for _ in 0..random.usize(1..4) {
        let [at, from] = [(); 2].map(|()| random.usize(..bytes.len() - 4));
        let piece = bytes[from..from + random.usize(..4)].to_vec();
        bytes.splice(at..at + random.usize(..3), piece);
    }
    bytes
}

#[test]
fn damaged_files() {
    let grammar = "Num = Sign? Digit{1,3} ('.' [0-9_]+ | Tail)*; // é\nSign = '+' | \"-\" | ε; Tail = 'e' Tail | ''';";
    let json = r#"{"start":0,"accepting":[1],"transitions":[{"from":0,"chars":[[97,99]],"to":1},{"from":1,"chars":null,"to":0}]}"#;
    let item = r#"#[scanner(modes(A), skip("(?&x)", pop), subpattern x = "é+")] enum T<'s> { #[regex("[a-z]+", |l| 1, push = A, followed_by = "b*")] X(&'s str), #[grammar("S -> aS | b")] Y }"#;
    for seed in 0..300 {
        checks::lex_file_is_handled(&damaged(checks::sample_lex_file().as_bytes(), seed));
        for text in [grammar, json, "S -> aA | b(c|S)*\nA -> Ab | ε\n"] {
            checks::grammar_file_is_handled(&damaged(text.as_bytes(), seed));
        }
        checks::attributes_are_handled(&String::from_utf8_lossy(&damaged(item.as_bytes(), seed)));
    }
}

#[test]
fn grammars_that_a_fuzzer_found_slow() {
    checks::grammar_file_is_handled(include_bytes!("../../data/fuzzed/slow-1.grammar"));
    checks::grammar_file_is_handled(include_bytes!("../../data/fuzzed/slow-2.grammar"));
}

#[test]
fn forged_tables() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let change = |_| {
            [
                random.u8(..),
                random.u8(..),
                pick(&mut random, &[0, 1, 2, 3, 9, 0x80, 0xFF]),
            ]
        };
        checks::forged_table_is_harmless(&(0..1 + seed % 30).flat_map(change).collect::<Vec<_>>());
    }
}

#[test]
fn tables_that_change_during_a_scan() {
    use scangen::__private::Rules;
    use scangen_examples::tokens::{json, rust};
    use scangen_runtime::__internal::{Cursor, Engine, Input};

    let text = [
        include_str!("hostile.rs"),
        &"\"".repeat(7),
        &"x".repeat(3000),
    ]
    .concat()
    .repeat(40);
    let input = Input {
        bytes: text.as_bytes(),
        origin: 0,
        complete: true,
    };
    for engine in Engine::available() {
        let (mut cursor, mut count) = (Cursor::default(), 0);
        cursor.force(engine);
        while cursor
            .advance(
                [rust::Token::tables(), json::Token::tables()][count / 1500 % 2],
                input,
            )
            .is_some()
        {
            count += 1;
        }
        assert_eq!(cursor.span().end, text.len());
    }
}

#[cfg(unix)]
#[test]
fn no_engine_reads_past_the_input() {
    use region::Protection;
    use scangen::Scanner;
    use scangen_examples::tokens::json::Token;
    use scangen_runtime::__internal::{Engine, THRESHOLDS, cursor_of};

    let page = region::page::size();
    let readable = 20_000_usize.next_multiple_of(page);
    let mut memory = region::alloc(readable + 2 * page, Protection::READ_WRITE).unwrap();
    let start = memory.as_mut_ptr::<u8>();
    // SAFETY: the pages are ours, and the slice leaves out the two that can no longer be read.
    let bytes = unsafe {
        region::protect(start, page, Protection::NONE).unwrap();
        region::protect(start.add(page + readable), page, Protection::NONE).unwrap();
        std::slice::from_raw_parts_mut(start.add(page), readable)
    };
    bytes
        .iter_mut()
        .zip(b"[1, 23]".iter().cycle())
        .for_each(|(byte, &value)| *byte = value);
    let text = str::from_utf8(bytes).unwrap();
    for length in (0..70)
        .chain(THRESHOLDS.into_iter().flat_map(|at| at - 1..at + 9))
        .chain([readable])
    {
        for part in [&text[readable - length..], &text[..length]] {
            let counts: Vec<_> = Engine::available()
                .map(|engine| {
                    let mut lex = Token::lexer(part);
                    cursor_of(&mut lex).force(engine);
                    lex.count()
                })
                .collect();
            assert!(
                counts
                    .iter()
                    .all(|&count| count == counts[0] && count >= length / 2)
            );
        }
    }
}
