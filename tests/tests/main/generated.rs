//! Scanners from lex files: those that build.rs wrote, and those that were checked in.
#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]
#![allow(clippy::from_iter_instead_of_collect)]

use scangen::Scanner;

mod plain {
    scangen::include_scanner!("plain");
    scangen::include_scanner!("renamed");
}

mod rust_actions {
    scangen::include_scanner!("rust_actions");
}

mod statements {
    scangen::include_scanner!("statements");
}

#[path = "../../data/format-1.rs"]
mod format_1;
#[path = "../../data/format-2.rs"]
mod format_2;
#[path = "../../data/format-2-slim.rs"]
mod format_2_slim;

#[test]
fn plain_actions_give_variants_as_spelled() {
    use plain::Token::{Error, IF, NAME, STRING, r#type};
    let tokens: Vec<_> = plain::Token::lexer(b"if iffy type error \"a b\"?")
        .spanned()
        .collect();
    let expected = [
        (Ok(IF), 0..2),
        (Ok(NAME), 3..7),
        (Ok(r#type), 8..12),
        (Ok(Error), 13..18),
        (Ok(STRING), 19..24),
        (Err(()), 24..25),
    ];
    assert_eq!(tokens, expected);
    assert_eq!(
        (r#type.name(), IF.literal(), NAME.literal()),
        ("type", Some("if"), None)
    );
}

#[test]
fn the_builder_sets_the_rust_side() {
    let mut lex = plain::Word::lexer(b"a\"?");
    lex.begin(plain::WordMode::STR);
    let tokens: std::collections::HashSet<_> = lex.collect();
    assert_eq!(tokens, [Ok(plain::Word::STRING), Err(None)].into());
}

#[test]
fn rust_actions_return_or_go_on() {
    use rust_actions::Token::{self, Int, Word};
    let mut lex = Token::lexer("é 7\n300 # #{");
    let expected = [
        Ok(Word("é")),
        Ok(Int(7)),
        Err("300 is too large".to_owned()),
        Ok(Word("#{")),
    ];
    assert_eq!(lex.by_ref().collect::<Vec<_>>(), expected);
    assert_eq!(lex.extras, [5]);
}

#[test]
fn plain_statements_do_the_same_in_generated_code_and_at_run_time() {
    use statements::Token::{self, Char, Echo, End, Short};
    let text = "ab!<=-123()";
    let expected = [
        (Ok(Echo), 0..3),
        (Ok(Short), 0..2),
        (Err(()), 2..3),
        (Ok(Char(b'<')), 3..5),
        (Ok(Char(b'-')), 5..6),
        (Ok(Echo), 6..8),
        (Ok(Char(b'1')), 6..7),
        (Ok(Char(b'2')), 7..8),
        (Ok(Char(b'3')), 8..9),
        (Ok(Char(b'\n')), 10..11),
        (Ok(End), 11..11),
    ];
    assert_eq!(
        Token::lexer(text.as_bytes()).spanned().collect::<Vec<_>>(),
        expected
    );
    assert_eq!(Token::lexer(b"+.+").collect::<Vec<_>>(), [Ok(Char(b'+'))]);
    assert_eq!(Token::YY_NULL.name(), "YY_NULL");

    let (text, file) = (text.repeat(500), include_str!("../../lex/statements.l"));
    let scanner = scangen::dynamic::Scanner::from_lex(file).unwrap();
    let mut stream =
        scangen::Stream::<Token, _>::new(scangen_tests::readers::Choppy::new(text.as_bytes(), 5));
    let mut at_run_time = scanner.tokens(&text);
    for (token, span) in Token::lexer(text.as_bytes()).spanned() {
        assert_eq!(
            (&stream.next().unwrap().unwrap(), stream.span()),
            (&token, span.clone())
        );
        let other = at_run_time.next().unwrap();
        let character = if let Ok(Char(byte)) = token {
            Some(byte.into())
        } else {
            None
        };
        assert_eq!(
            (other.name, other.span, other.character),
            (token.ok().map(|token| token.name()), span, character)
        );
    }
    assert_eq!(at_run_time.next(), None);
}

/// Tests the code that was generated from `format-1.l`, or from its near twin.
macro_rules! still_runs {
    ($test:ident, $module:ident) => {
        #[test]
        fn $test() {
            use $module::Token::{self, Call, Directive, From, Int, Less, Name, Unclosed, Until};
            let line = "#if f  (αβ 1..2 /* /* */ */ <<< @x #\n";
            let one = [
                Directive,
                Call,
                Name("αβ"),
                From,
                Until,
                Int(2),
                Less,
                Name("@x"),
            ]
            .map(Ok);
            let text = line.repeat(3000) + "/*";
            let expected = (0..3000)
                .flat_map(|_| one.iter().cloned().chain([Err(())]))
                .chain([Ok(Unclosed)]);
            let mut lex = Token::lexer(&text);
            assert!(lex.by_ref().eq(expected));
            assert_eq!(lex.extras, 3000);
        }
    };
}

still_runs!(the_first_table_format_still_runs, format_1);
still_runs!(the_second_table_format_still_runs, format_2);
still_runs!(slim_cells_still_run, format_2_slim);

#[test]
fn stored_code_has_cells_of_both_sizes() {
    use scangen::__private::Rules;
    use scangen_runtime::__internal::{CellSize, cell_size};

    let sizes = [format_2::Token::tables(), format_2_slim::Token::tables()].map(cell_size);
    assert_eq!(sizes, [Some(CellSize::Wide), Some(CellSize::Slim)]);
}
