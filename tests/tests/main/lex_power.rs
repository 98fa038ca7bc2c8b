//! What the derive has beyond logos. Each is checked on a short input, and on one of many blocks.

use std::fmt::Debug;

use scangen::Scanner;

/// `text` gives `expected`, written as `Name:text`, and so does each of its copies in a long input.
#[track_caller]
fn check<T>(text: &str, expected: &str)
where
    T: for<'s> Scanner<'s, Source = str, Extras = (), Error = ()> + Debug,
{
    for copies in [1, 60_000 / text.len()] {
        let text = text.repeat(copies);
        let show = |(token, span): (Result<T, ()>, _)| {
            format!(
                "{}:{}",
                token.map_or("?".to_owned(), |token| format!("{token:?}")),
                &text[span] as &str
            )
        };
        let found = T::lexer(&text)
            .spanned()
            .map(show)
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            found == vec![expected; copies].join(" "),
            "{copies} copies: {found:.300}"
        );
    }
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(modes(Str, Code, Comment), skip(" +", mode = [Initial, Code]))]
#[scanner(skip(r"/\*", mode = [Initial, Comment], push = Comment), skip(r"\*/", mode = Comment, pop))]
#[scanner(skip("(?s).", mode = Comment, priority = 0))]
enum Template {
    #[regex("[a-z]+", mode = [Initial, Code])]
    Name,
    #[token("\"", mode = [Initial, Code], push = Str)]
    #[token("\"", mode = Str, pop)]
    Quote,
    #[regex("[^\"{~]+", mode = Str)]
    Text,
    #[token("{", mode = [Str, Code], push = Code)]
    Open,
    #[token("}", pop, mode = [Initial, Code])]
    Close,
    #[token("~", |lex| lex.begin(if lex.mode() == TemplateMode::Str { TemplateMode::Initial } else { TemplateMode::Str }), mode = any)]
    Flip,
}

#[test]
fn modes_nest() {
    check::<Template>(
        r#"a "x {b "y{c}" {}} z" "#,
        r#"Name:a Quote:" Text:x  Open:{ Name:b Quote:" Text:y Open:{ Name:c Close:} Quote:" Open:{ Close:} Close:} Text: z Quote:""#,
    );
    check::<Template>("a /* b /* c */ d */ e } ", "Name:a Name:e Close:}");
    check::<Template>("a~b c~d ", "Name:a Flip:~ Text:b c Flip:~ Name:d");
    assert_eq!(Template::Quote.literal(), Some("\""));
}

#[test]
fn the_parser_changes_the_mode() {
    let text = "a b\"".repeat(9000);
    let mut lex = Template::lexer(&text);
    for _ in 0..9000 {
        assert_eq!(lex.next(), Some(Ok(Template::Name)));
        lex.push_mode(TemplateMode::Str);
        assert_eq!(
            lex.clone().take(2).collect::<Vec<_>>(),
            [Ok(Template::Text), Ok(Template::Quote)]
        );
        assert_eq!(
            (lex.nth(1), lex.mode()),
            (Some(Ok(Template::Quote)), TemplateMode::Initial)
        );
    }
}

#[test]
fn a_million_pushed_modes_overflow_no_stack() {
    let text = format!("{}{}a", "/*".repeat(1_000_000), "*/ ".repeat(1_000_000));
    assert_eq!(
        Template::lexer(&text).collect::<Vec<_>>(),
        [Ok(Template::Name)]
    );
    let mut open = Template::lexer(&text[..2_000_000]);
    assert_eq!(
        (open.next(), open.clone().mode()),
        (None, TemplateMode::Comment)
    );
}

#[test]
fn context_and_anchors() {
    #[derive(Scanner, Debug)]
    #[scanner(skip r"[ \r\n(]")]
    enum Token {
        #[regex("[0-9]+")]
        Int,
        #[regex(r"[0-9]+\.", not_followed_by = r"[.\p{XID_Start}]")]
        Float,
        #[regex(r"\.\.?")]
        Dots,
        #[regex(r"\pL+", followed_by = r" *\(")]
        Call,
        #[regex(r"\pL")]
        Letter,
        #[regex(r"(?m)^#", priority = 3)]
        Directive,
        #[regex(r"(?mR)#$", priority = 4)]
        Last,
        #[token("#")]
        Hash,
        #[regex(r"\bif\b")]
        If,
    }
    check::<Token>(
        "1..2 3. 4.é ",
        "Int:1 Dots:.. Int:2 Float:3. Int:4 Dots:. Letter:é",
    );
    check::<Token>("fé  (gh ", "Call:fé Letter:g Letter:h");
    check::<Token>("###\r\n", "Directive:# Hash:# Last:#");
    check::<Token>(
        "if éif ifé ",
        "If:if Letter:é Letter:i Letter:f Letter:i Letter:f Letter:é",
    );
}

#[test]
fn lazy_less_more_and_unmatched() {
    #[derive(Scanner, Debug)]
    #[scanner(skip " ", ignore(case), first_rule_wins)]
    enum Token {
        #[regex(r"/\*.*?\*/")]
        Comment,
        #[regex("[a-c]")]
        Early,
        #[regex("[a-z]")]
        Late,
        #[token(">>", |lex| lex.less(1))]
        #[token(">")]
        Greater,
        #[token("$", |lex| { lex.more(); scangen::Skip })]
        Never,
        #[unmatched]
        Junk,
    }
    check::<Token>("/*a*/B/**/", "Comment:/*a*/ Early:B Comment:/**/");
    check::<Token>(
        ">>> $$Z 語",
        "Greater:> Greater:> Greater:> Late:$$Z Junk:語",
    );
}

#[test]
fn a_callback_that_gives_everything_back_cannot_hang_the_scan() {
    #[derive(Scanner, Debug)]
    enum Token {
        #[token("a", |lex| { lex.less(0); scangen::Skip })]
        Never,
        #[token("b")]
        B,
    }
    assert_eq!(
        Token::lexer("ab")
            .map(|token| token.is_ok())
            .collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn a_grammar_defines_a_token() {
    #[derive(Scanner, Debug)]
    #[scanner(skip " ")]
    enum Token {
        #[grammar("Num = Digit+ ('.' Digit+)?;", not_followed_by = "[x]")]
        Number,
        #[grammar("Path = Path '/' Word | Word; Word = 'é' | [a-z] Word?;", ignore(case))]
        Path,
        #[grammar("S -> #A\nA -> #A | !")]
        Bang,
    }
    check::<Token>(
        "1.5 12x a/Bc/É ##! ",
        "Number:1.5 Number:1 ?:2 Path:x Path:a/Bc/É Bang:##!",
    );
}
