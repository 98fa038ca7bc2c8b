//! Every scan ends, whatever its callbacks and its parser do.

use fastrand::Rng;
use scangen::{Filter, Lexer, Scanner, Skip, Stream};
use scangen_tests::random::pick;
use scangen_tests::readers::Choppy;
use scangen_tests::show;

/// What can be done to a lexer.
#[derive(Clone, Copy, Debug)]
enum Move {
    Less(usize),
    Bump(usize),
    More,
    Begin(TokenMode),
    Push(TokenMode),
    Pop,
}

/// The moves of each caller, and a guard against a scan that goes on for ever.
#[derive(Clone, Debug, Default)]
struct Script {
    moves: [Vec<Move>; 5],
    rounds: usize,
}

const PARSER: usize = 4;

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(extras = Script, modes(Other), error((), |lex| perform(lex, 0)))]
#[scanner(skip(" +", |lex| perform(lex, 1), mode = any))]
enum Token {
    #[regex("[ab]+", |lex| perform(lex, 2), mode = any)]
    Word,
    #[regex("a*c", |lex| { perform(lex, 3); Filter::<()>::Skip }, mode = Other)]
    Hidden,
    #[token("c")]
    Plain,
}

fn perform(lex: &mut Lexer<Token>, caller: usize) {
    lex.extras.rounds += 1;
    assert!(lex.extras.rounds < 1_000_000, "{:?}", lex.extras);
    for step in lex.extras.moves[caller].clone() {
        match step {
            Move::Less(bytes) => lex.less(bytes.min(lex.span().len())),
            Move::Bump(bytes) => lex.bump(bytes.min(lex.remainder().len())),
            Move::More => lex.more(),
            Move::Begin(mode) => lex.begin(mode),
            Move::Push(mode) => lex.push_mode(mode),
            Move::Pop => lex.pop_mode(),
        }
    }
}

fn script(random: &mut Rng) -> Script {
    use {Move::*, TokenMode::*};
    let all = [
        Less(0),
        Less(0),
        Less(1),
        Less(2),
        Bump(1),
        More,
        More,
        Begin(Other),
        Begin(Initial),
        Push(Other),
        Pop,
    ];
    let moves = [(); 5].map(|()| {
        (0..random.usize(..4))
            .map(|_| pick(random, &all))
            .collect::<Vec<_>>()
    });
    Script { moves, rounds: 0 }
}

#[test]
fn random_moves_end_and_a_stream_agrees() {
    let mut stuck = 0;
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let text: String = (0..6)
            .map(|_| pick(random, &['a', 'b', 'c', ' ', '?']))
            .collect();
        let mut lex = Token::lexer_with_extras(&text, script(random));
        let (script, mut start) = (lex.extras.clone(), 0);
        while lex.next().is_some() {
            assert!(lex.span().start >= start, "seed {seed}");
            start = lex.span().start;
            perform(&mut lex, PARSER);
        }
        stuck += usize::from(lex.extras.rounds > 1024);
        let stream =
            Stream::<Token, _>::with_extras(Choppy::new(text.as_bytes(), 2), script.clone());
        assert!(
            stream
                .map(Result::unwrap)
                .eq(Token::lexer_with_extras(&text, script)),
            "seed {seed}"
        );
    }
    assert!((30..140).contains(&stuck), "{stuck} scans were stuck");
}

#[test]
fn random_lex_actions_end() {
    let steps = [
        "yyless(0);",
        "yyless(1);",
        "yymore();",
        "BEGIN(X);",
        "BEGIN(INITIAL);",
        "yy_push_state(X);",
        "yy_pop_state();",
    ];
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let mut rule = |pattern: &str| {
            let steps: String = (0..random.usize(..3))
                .map(|_| pick(random, &steps))
                .collect();
            format!("{pattern} {{ {steps} return T; }}\n")
        };
        let rules = [
            "<*>a+",
            "b",
            "<X>[ab]b?",
            "<*>c*/d",
            "<X><<EOF>>",
            "<INITIAL><<EOF>>",
        ]
        .map(&mut rule);
        let scanner =
            scangen::dynamic::Scanner::from_lex(format!("%x X\n%%\n{}", rules.concat())).unwrap();
        assert!(
            scanner.tokens("abbcda").take(100_000).count() < 100_000,
            "{rules:?}"
        );
    }
}

#[test]
fn the_parser_can_give_a_token_back_1024_times() {
    let (mut lex, mut count) = (Token::lexer("c c"), 0);
    lex.next();
    while lex.next() == Some(Ok(Token::Plain)) {
        assert_eq!(lex.span(), 2..3);
        lex.less(0);
        count += 1;
    }
    assert_eq!(count, 1 + 1024);
    lex.less(0);
    assert_eq!((lex.span(), lex.next()), (2..3, None));
}

/// A new lexer takes a shorter way to its first tokens, which must not be open to it again.
#[test]
fn giving_the_first_token_back_ends_even_with_a_morph() {
    for text in ["c".to_owned(), "c ".repeat(1000)] {
        let (mut lex, mut count) = (Token::lexer(&text), 0);
        while lex.next() == Some(Ok(Token::Plain)) && count < 2000 {
            lex.less(0);
            (lex, count) = (lex.morph(), count + 1);
        }
        assert_eq!((count, lex.span()), (1 + 1024, 0..1));
    }
}

/// The error that ends a stall cannot be given back. The token after it can.
#[test]
fn less_works_again_after_a_stall_and_a_morph() {
    #[derive(Scanner)]
    enum Stalling {
        #[token("a", |lex| lex.less(0))]
        Letter,
    }
    #[derive(Scanner)]
    enum Words {
        #[regex("[a-z]+")]
        Word,
    }
    let mut lex = Stalling::lexer("abcd e");
    lex.find(Result::is_err);
    let mut lex = lex.morph::<Words>();
    lex.next();
    lex.less(1);
    assert_eq!(lex.slice(), "b");
}

#[test]
fn less_and_then_more_ends_in_an_error() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Token {
        #[regex("[a-z]+", |lex| { lex.less(1); lex.more(); Skip })]
        Word,
    }
    assert_eq!(
        Token::lexer("ab").spanned().collect::<Vec<_>>(),
        [(Err(()), 0..2)]
    );
}

#[test]
fn a_long_text_can_be_joined_twice() {
    let file = "%x X\n%%\na yymore();\nb { yyless(0); BEGIN(X); }\n<X>a yymore();\n<X>b return B;";
    let (scanner, text) = (
        scangen::dynamic::Scanner::from_lex(file).unwrap(),
        "a".repeat(3000) + "b",
    );
    assert_eq!(show(&scanner, &text), format!("B:{text}"));
}
