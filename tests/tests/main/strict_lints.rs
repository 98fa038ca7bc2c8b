//! Derived code passes the lints that rustc allows by default.
#![forbid(
    absolute_paths_not_starting_with_crate,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    keyword_idents,
    let_underscore_drop,
    meta_variable_misuse,
    missing_debug_implementations,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    redundant_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    trivial_numeric_casts,
    unit_bindings,
    unreachable_pub,
    unsafe_code,
    unused_import_braces,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]

use scangen::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(modes(Text), lifetime = 'a, error(u8, |_| 1))]
enum Token<'a, 'b, T: Default> {
    #[token("<", push = Text)]
    Open,
    #[regex("[a-z]+", mode = Text)]
    Word(&'a str),
    #[token("?", |_| ("", T::default()), mode = Text)]
    Other((&'b str, T)),
}

#[test]
fn a_strict_crate_has_a_scanner() {
    let token = Token::<'_, '_, u8>::lexer("<a").nth(1).unwrap().unwrap();
    assert_eq!((token.name(), token), ("Word", Token::Word("a")));
}
