//! The derive, as a user writes it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use scangen::{Kind, Lexer, LineIndex, Position, Scanner};
use scangen_examples::tokens::{c, json, rust};
use scangen_runtime::__internal::{Engine, cursor_of};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"\s+", extras = Vec<usize>)]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("+")]
    #[token("plus")]
    Plus,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| { let start = lex.span().start; lex.extras.push(start); lex.slice().parse().ok() })]
    Int(u8),
    #[token("@", |lex| lex.position())]
    Here(Position),
}

#[test]
fn callbacks_run_once_and_only_when_reached() {
    let text = "1 ".repeat(50_000);
    let mut lex = Token::lexer(&text);
    for count in 1..=50_000 {
        assert_eq!(
            (lex.next(), lex.extras.len()),
            (Some(Ok(Token::Int(1))), count)
        );
    }
    assert!(lex.extras.iter().copied().eq((0..100_000).step_by(2)));
}

#[test]
fn fill_gives_the_tokens_of_next() {
    let text = "let + + plus x 300 ? 7 let ".repeat(3000);
    let kind = |token: Result<Token, ()>| token.map_or(Kind::ERROR, |token| Kind::of(&token));
    let expected: Vec<_> = Token::lexer(&text)
        .spanned()
        .map(|(token, span)| (kind(token), span))
        .collect();
    for room in [1, 3, 5000] {
        let (mut lex, mut found) = (Token::lexer(&text), Vec::new());
        let (mut kinds, mut spans) = (vec![Kind::ERROR; room], vec![0..0; room + 1]);
        while let count @ 1.. = lex.fill(&mut kinds, &mut spans) {
            assert!(count < room || lex.span() == spans[count - 1]);
            found.extend(kinds.iter().copied().zip(spans.iter().cloned()).take(count));
        }
        assert!(found == expected && lex.extras.len() == 6000);
    }
    assert_eq!(
        [0, 1, 4, 5].map(|index| expected[index].0.index()),
        [Some(0), Some(1), Some(2), None]
    );
}

#[test]
fn names_and_literals() {
    assert_eq!(
        (Token::Let.name(), Token::Let.literal()),
        ("Let", Some("let"))
    );
    assert_eq!(
        (Token::Int(1).name(), Token::Int(1).literal()),
        ("Int", None)
    );
    assert_eq!(Token::Plus.literal(), None);
}

#[test]
fn positions_agree_with_the_line_index() {
    let text = "é🦀 @\r\n\tlet\n\n語 @ x\r@".repeat(2000);
    let (index, mut lex) = (LineIndex::new(&text), Token::lexer(&text));
    while let Some(token) = lex.next() {
        let before = &text[..lex.span().start];
        let line = before.rsplit('\n').next().unwrap();
        let position = lex.position();
        assert_eq!(position, index.position(before.len()));
        assert_eq!(position.column, line.chars().count() + 1);
        assert_eq!(
            index.position_utf16(before.len()).column,
            line.encode_utf16().count() + 1
        );
        assert!(!matches!(token, Ok(Token::Here(other)) if other != position));
    }
    assert_eq!(lex.position().line, 6001);
    assert_eq!(index.position(1), Position { line: 1, column: 1 });
    assert_eq!(index.position(usize::MAX), lex.position());
}

#[test]
fn peeking_keeps_spans_and_order() {
    let text = "let x + ".repeat(5000);
    let expected: Vec<_> = Token::lexer(&text).spanned().collect();
    let mut lex = Token::lexer(&text).peeking();
    for (index, token) in expected.iter().enumerate() {
        assert_eq!(lex.peek_nth(index % 7), expected.get(index + index % 7));
        assert_eq!(lex.next_if(|token| *token == Token::Int(0)), None);
        assert_eq!(lex.next().as_ref(), Some(token));
        assert_eq!(lex.slice(), &text[token.1.clone()]);
    }
    assert_eq!(lex.peek(), None);
}

#[test]
fn a_wrong_bump_or_less_panics_and_changes_nothing() {
    let mut lex = Token::lexer("é語 é");
    lex.next();
    let wrong: [fn(&mut Lexer<'static, Token<'static>>); 5] = [
        |lex| lex.bump(2),
        |lex| lex.bump(4),
        |lex| lex.bump(usize::MAX),
        |lex| lex.less(1),
        |lex| lex.less(6),
    ];
    for meddle in wrong {
        assert!(catch_unwind(AssertUnwindSafe(|| meddle(&mut lex))).is_err());
        assert_eq!((lex.slice(), lex.remainder()), ("é語", " é"));
    }
}

#[test]
fn a_lexer_goes_on_after_a_callback_panics() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Touchy {
        #[token("a")]
        Fine,
        #[token("!", |_| -> bool { panic!("as asked") })]
        Never,
    }
    let text = format!("{0}!{0}", "a".repeat(20_000));
    let mut lex = Touchy::lexer(&text);
    assert!(catch_unwind(AssertUnwindSafe(|| lex.by_ref().count())).is_err());
    assert_eq!(
        lex.filter(|token| *token == Ok(Touchy::Fine)).count(),
        20_000
    );
}

#[test]
fn lexers_can_be_shared_and_sent() {
    fn shareable<T: Send + Sync + std::panic::UnwindSafe + Clone>(value: T) -> T {
        value
    }
    let lex = shareable(Token::lexer("let x"));
    let count = std::thread::scope(|scope| scope.spawn(|| lex.clone().count()).join().unwrap());
    assert_eq!(count, 2);
}

#[test]
fn generic_enums_and_macro_arguments_work() {
    macro_rules! declare {
        ($text:expr, $callback:expr, $extras:ty) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(extras = $extras)]
            enum Number<N: std::str::FromStr, const UNUSED: usize> {
                #[regex($text, $callback)]
                Value(N),
            }
        };
    }
    declare!("[0-9]+", |lex| lex.slice().parse().ok(), std::collections::HashMap<u8, u8>);
    assert_eq!(
        Number::<u16, 0>::lexer("300").next(),
        Some(Ok(Number::Value(300)))
    );
    assert_eq!(Number::<u8, 0>::lexer("300").next(), Some(Err(())));
}

#[test]
fn real_token_sets_scan_alike_on_every_engine() {
    fn check<'s, T: Scanner<'s, Source = str, Extras = (), Error = ()> + PartialEq>(text: &'s str) {
        let scan = |engine| {
            let mut lex = T::lexer(text);
            cursor_of(&mut lex).force(engine);
            lex.spanned().collect::<Vec<_>>()
        };
        let expected = scan(Engine::Plain);
        assert!(expected.len() > 1000);
        Engine::available().for_each(|engine| assert!(scan(engine) == expected, "{engine:?}"));
    }
    let long = "x ".repeat(9000);
    let minified = r#"{"key":"a \"b\" c","größe":[1.5,true]},"#.repeat(900);
    let text = [
        include_str!("conversions.rs"),
        &format!("/*{long}*/ \"{long}\" {minified} /* {long}"),
    ]
    .concat();
    let indented =
        (0..3000).map(|line| format!("{}\"a   {line}    \": '\n", " ".repeat(line % 70)));
    let text = [indented.collect::<String>(), " ".repeat(70_000), text].concat();
    check::<c::Token>(&text);
    check::<rust::Token>(&text);
    check::<json::Token>(&text);
}

#[test]
fn a_where_clause_survives_the_option_type() {
    #[derive(scangen::Scanner, Debug, PartialEq)]
    #[scanner(type N = u8)]
    enum Token<N, W: From<N>, X>
    where
        N: Copy,
        X: Default + PartialEq<N>,
    {
        #[token("1", |_| 1)]
        Number(N),
        #[token("2", |_| W::from(2))]
        Wide(W),
        #[token("0", |_| X::default())]
        Zero(X),
    }
    let tokens: Vec<_> = Token::<u8, u64, u8>::lexer("120").flatten().collect();
    assert_eq!(tokens, [Token::Number(1), Token::Wide(2), Token::Zero(0)]);
}

#[test]
fn the_option_type_leaves_an_associated_type_of_its_name_alone() {
    #[derive(scangen::Scanner)]
    #[scanner(type Item = u32)]
    enum Token<Item, I: Default + Iterator<Item = u8>> {
        #[token("a", |_| (1, I::default()))]
        Both((Item, I)),
    }
    let token = Token::<u32, std::iter::Empty<u8>>::lexer("a").next();
    assert!(matches!(token, Some(Ok(Token::Both((1, _))))));
}

#[test]
fn callbacks_that_are_written_alike_each_run_as_written() {
    #[derive(scangen::Scanner, Debug, PartialEq)]
    enum Token {
        #[token("a", |_| line!())]
        #[token("b", |_| line!())]
        Line(u32),
    }
    assert_ne!(Token::lexer("a").next(), Token::lexer("b").next());
}

#[test]
fn comments_in_verbose_patterns_mean_nothing() {
    #[derive(scangen::Scanner, Debug, PartialEq)]
    #[scanner(skip " ", subpattern digit = "(?x) [0-9] # as in [0, 10)")]
    #[scanner(subpattern colour = "#[a-f]+", subpattern letter = "[a-z] # any")]
    enum Token {
        #[regex("(?x) v # not (?&unknown), nor [ \n (?&digit)+")]
        Level,
        #[regex("(?x) c (?&colour) (?&letter) # the end")]
        Colour,
        #[regex("(?x: x )#(?&digit)|(?x) y (?-x)#(?&digit)")]
        Hash,
    }

    assert_eq!(
        Token::lexer("v12 c#abz x#1 y#2").collect::<Vec<_>>(),
        [Token::Level, Token::Colour, Token::Hash, Token::Hash].map(Ok)
    );
}

#[test]
fn rules_that_do_the_same_are_no_tie() {
    #[derive(scangen::Scanner, Debug, PartialEq)]
    #[scanner(skip "[ \t]+", skip "[ \n]+")]
    enum Token<'s> {
        #[regex("[a-m]+")]
        #[regex("[h-z]+")]
        Word(&'s str),
        #[regex("[0-5]+", |lex| lex.slice().len())]
        #[regex("[5-9]+", |lex| lex.slice().len())]
        Digits(usize),
    }
    assert_eq!(
        Token::lexer("hi 55").flatten().collect::<Vec<_>>(),
        [Token::Word("hi"), Token::Digits(2)]
    );

    use scangen::dynamic::{Rule, Scanner};
    let with = |second: Rule| Scanner::from_rules(&[Rule::regex("A", "[ab]+"), second]).is_ok();
    assert!(with(Rule::regex("A", "[bc]+")));
    assert!(!with(Rule::regex("B", "[bc]+")) && !with(Rule::regex("A", "[bc]+").followed_by("b")));
}

#[test]
fn a_clone_of_peeking_keeps_its_tokens_and_its_position() {
    #[derive(scangen::Scanner, Clone, Debug, PartialEq)]
    #[scanner(skip r"\s")]
    enum Token {
        #[token("a")]
        A,
    }
    let mut tokens = Token::lexer("a\n a\n  a").peeking();
    tokens.peek_nth(2);
    assert_eq!(tokens.lexer_mut().position().to_string(), "3:3");
    tokens.nth(1);
    let mut clone = tokens.clone();
    assert_eq!(clone.position().to_string(), "2:2");
    assert_eq!(clone.collect::<Vec<_>>(), [(Ok(Token::A), 7..8)]);
    assert!(format!("{tokens:?}").contains("7..8"));
    assert!(format!("{:?}", Token::lexer("a").spanned()).starts_with("SpannedIter"));
}

/// The check of a named callback's lifetimes must let all of these through.
#[test]
fn a_named_callback_may_have_any_signature_that_fits() {
    use scangen::Lexer;

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error = String)]
    enum Fit<'s> {
        #[token("a", drop)]
        Dropped,
        #[token("b", shared)]
        #[token("c", error_borrows)]
        #[token("d", anything)]
        #[token("e", POINTER)]
        Text(&'s str),
        #[token("7", parse)]
        Number(u8),
    }
    const POINTER: for<'s> fn(&mut Lexer<'s, Fit<'s>>) -> &'s str = |lex| lex.slice();
    fn shared<'s>(lex: &Lexer<'s, Fit<'s>>) -> &'s str {
        lex.slice()
    }
    fn error_borrows<'a, 's>(lex: &'a mut Lexer<'s, Fit<'s>>) -> Result<&'s str, &'a str> {
        Err(lex.slice())
    }
    fn anything(_: impl Sized) -> &'static str {
        "any"
    }
    fn parse<'s>(lex: &mut Lexer<'s, Fit<'s>>) -> Option<u8> {
        lex.slice().parse().ok()
    }

    use Fit::*;
    let expected = [
        Ok(Dropped),
        Ok(Text("b")),
        Err("c".into()),
        Ok(Text("any")),
        Ok(Text("e")),
        Ok(Number(7)),
    ];
    assert_eq!(Fit::lexer("abcde7").collect::<Vec<_>>(), expected);
}
