//! After any edit, a `TokenList` equals a fresh scan. And a saved state lets a scan go on.

use std::cell::Cell;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use scangen::{Change, Filter, Kind, Lexer, Scanner, Skip, Span, State, Stream, TokenList};
use scangen_runtime::__internal::{Engine, cursor_of};
use scangen_tests::random::pick;

/// What the tables do alone: modes, lazy comments, context, anchors, the end and merged errors.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(modes(Template), merge_unmatched, skip r"[ \n]+|(?s:/\*.*?\*/)")]
enum Tabled<'s> {
    #[token("`", push = Template)]
    #[token("`", mode = Template, pop)]
    Tick,
    #[token("{", mode = any, push = Initial)]
    #[token("}", pop)]
    Brace,
    #[regex("[^`{]+", mode = Template)]
    Text(&'s str),
    #[regex("[a-zé]+")]
    Name,
    #[regex("[a-z]+", followed_by = r"[ \n;]*\(")]
    Call,
    #[regex(r"(?m)^#[a-z]*$|\B-|[/*(;]")]
    Sign,
    #[regex(r"\?[ a;]*!")]
    Question,
    #[eof(mode = Template)]
    Open,
}

#[derive(Clone, Default, PartialEq)]
struct Extras {
    is_odd: bool,
    /// An offset, which an edit before it makes stale.
    mark: usize,
}

/// Callbacks and guards that move the scan, keep state, and look at text on either side.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(extras = Extras, skip "[ \n]")]
enum Called {
    #[regex("[a-zé]+")]
    Name,
    #[regex("a+", priority = 9, when = |lex| lex.extras.is_odd)]
    Odd,
    #[token("`", |lex| lex.extras.is_odd ^= true)]
    Flip,
    // Where the search fails, it takes one line.
    #[token("/*", |lex| { let rest = lex.remainder(); lex.bump(rest.find("*/").or(rest.find('\n')).unwrap_or(0)) })]
    Comment,
    #[regex(r"\?[ a;]*", |lex| lex.less(1))]
    Question,
    #[token("-", |lex| { lex.more(); Skip })]
    #[token("*", |lex| lex.more())]
    #[token(";")]
    Sign,
    #[token("{", |lex| lex.extras.mark = lex.span().start)]
    Mark,
    #[token("}", |lex| (lex.span().start - lex.extras.mark) % 2 == 0)]
    Even,
    #[token("(", |lex| lex.clone().nth(30) == Some(Ok(Called::Name)))]
    Peek,
    #[token("#", |lex| lex.position().line % 2 == 0)]
    Line,
    #[token("!", |lex| if lex.source()[..lex.span().start].contains("🦀🦀") { Filter::Skip } else { Filter::Emit(()) })]
    Back,
    #[token("!!", |lex| lex.finish())]
    Stop,
    #[eof]
    End,
}

/// Its callbacks keep the promise of `callbacks_look_within(3)`.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip "[ \n]")]
enum Nearby {
    #[regex("[a-zé]+", |lex| !lex.remainder().starts_with(" ;"))]
    Name,
    #[token(";", |lex| lex.source()[..lex.span().start].ends_with("a  "))]
    Sign,
    #[token("/*", |lex| { let rest = lex.remainder(); lex.bump(rest.find("*/").unwrap_or(rest.len())) })]
    Comment,
}

const COMMON: [&str; 8] = ["a", "bc ", " ", " ", ";", "\n", "é", "a ;"];
const RARE: [&str; 15] = [
    "`", "{", "}", "/*", "*/", "/", "*", "(", "#", "\n#\n", "-", "?", "!", "🦀", "%%",
];

/// About `pieces` pieces, of which one in `rarity` is more than a name or a space.
fn text(random: &mut Rng, pieces: usize, rarity: u32) -> String {
    (0..pieces)
        .map(|_| match random.u32(..rarity * 20) {
            0 => pick(random, &[" ", "a", " ;"]).repeat(random.usize(..3000) / random.usize(1..30)),
            1..20 => pick(random, &RARE).to_owned(),
            _ => pick(random, &COMMON).to_owned(),
        })
        .collect()
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap()
}

/// Makes a random edit, and returns the range that went and how many bytes came.
fn edit(random: &mut Rng, old: &mut String, rarity: u32) -> (Span, usize) {
    let place = [0, old.len(), random.usize(..=old.len())][random.usize(..8).min(2)];
    let [gone, come] = [(); 2].map(|()| pick(random, &[0, 0, 0, 1, 1, 1, 2, 5, 40, 900]));
    let range = boundary(old, place)..boundary(old, place + 2 * gone);
    let new = text(random, come, if come > 5 { rarity } else { 2 });
    old.replace_range(range.clone(), &new);
    (range, new.len())
}

/// Cuts `text` as a rope might.
fn chunks<'t>(text: &'t str, size: usize) -> impl FnMut(usize) -> &'t str {
    move |at| &text[at..boundary(text, at + 4 + at * 7 % size)]
}

fn check_change(
    old: &[(Kind, Span)],
    new: &[(Kind, Span)],
    change: &Change,
    (range, length): &(Span, usize),
) {
    let shift = |(kind, span): &(Kind, Span)| {
        (
            *kind,
            span.start + length - range.len()..span.end + length - range.len(),
        )
    };
    assert_eq!(change.old.start, change.new.start);
    assert!(old[..change.old.start] == new[..change.new.start]);
    assert!(
        old[change.old.end..]
            .iter()
            .map(shift)
            .eq(new[change.new.end..].iter().cloned())
    );
    let is_touched = |(_, span): &(Kind, Span)| span.start < range.end && range.start < span.end;
    assert!(
        !old[..change.old.start]
            .iter()
            .chain(&old[change.old.end..])
            .any(is_touched)
    );
    // It names no more than it has to.
    if let (Some(old), Some(new)) = (
        old[change.old.clone()].first(),
        new[change.new.clone()].first(),
    ) {
        assert!(old != new || old.1.end > range.start);
    }
}

macro_rules! equals_a_fresh_scan {
    ($test:ident, $token:ty, $sight:expr) => {
        #[test]
        fn $test() {
            for seed in 0..60 {
                let random = &mut Rng::with_seed(seed);
                let (pieces, rarity) = (
                    pick(random, &[0, 30, 1500, 5000]),
                    pick(random, &[5, 100, 2000]),
                );
                let (mut text, size) = (text(random, pieces, rarity), pick(random, &[1, 9, 1000]));
                let mut whole = TokenList::<$token>::new(&text).callbacks_look_within($sight);
                let mut rope = TokenList::<$token>::from_chunks(text.len(), chunks(&text, size))
                    .callbacks_look_within($sight);
                let mut old: Vec<_> = whole.iter().collect();
                for round in 0..30 {
                    let made = edit(random, &mut text, rarity);
                    let kind =
                        |token: Result<_, ()>| token.map_or(Kind::ERROR, |token| Kind::of(&token));
                    let fresh: Vec<_> = <$token>::lexer(&text)
                        .spanned()
                        .map(|(token, span)| (kind(token), span))
                        .collect();
                    let change = whole.edit(&text, made.0.clone(), made.1);
                    assert!(
                        whole.iter().eq(fresh.iter().cloned()),
                        "seed {seed}, round {round}"
                    );
                    assert_eq!(
                        rope.edit_chunks(text.len(), chunks(&text, size), made.0.clone(), made.1),
                        change
                    );
                    assert!(
                        rope.iter().eq(fresh.iter().cloned()),
                        "seed {seed}, round {round}"
                    );
                    check_change(&old, &fresh, &change, &made);

                    let (index, offset) =
                        (random.usize(..=fresh.len()), random.usize(..=text.len()));
                    assert_eq!(
                        (whole.len(), whole.get(index)),
                        (fresh.len(), fresh.get(index).cloned())
                    );
                    assert_eq!(
                        whole.index_at(offset),
                        fresh.iter().position(|(_, span)| span.contains(&offset))
                    );
                    let range = offset..offset + 50;
                    let is_in = |(_, span): &&(Kind, Span)| {
                        range.contains(&span.start) || span.contains(&offset)
                    };
                    assert!(
                        whole
                            .within(range.clone())
                            .eq(fresh.iter().filter(is_in).cloned())
                    );
                    old = fresh;
                }
            }
        }
    };
}

equals_a_fresh_scan!(edits_follow_what_the_tables_read, Tabled, usize::MAX);
equals_a_fresh_scan!(edits_follow_what_callbacks_do_and_read, Called, usize::MAX);
equals_a_fresh_scan!(edits_follow_callbacks_that_look_nearby, Nearby, 3);

/// Where callbacks bump over most of a long text, its scan leaves gaps for them.
#[test]
fn edits_among_long_bumped_comments_equal_a_fresh_scan() {
    let random = &mut Rng::with_seed(1);
    let mut text = "a ; /* a comment, which is most of the text */ bc\n".repeat(3000);
    let mut list = TokenList::<Nearby>::new(&text).callbacks_look_within(3);
    for round in 0..40 {
        let mut lexer = Nearby::lexer(&text);
        cursor_of(&mut lexer).force(Engine::Plain);
        let fresh = lexer
            .spanned()
            .map(|(token, span)| (token.map_or(Kind::ERROR, |token| Kind::of(&token)), span));
        assert!(list.iter().eq(fresh), "round {round}");
        let (range, length) = edit(random, &mut text, 5);
        list.edit(&text, range, length);
    }
}

/// Tokens that depend on text just outside them.
#[derive(Scanner)]
enum Edged {
    #[regex("[a;]")]
    Plain,
    #[regex(r"\B-")]
    AfterSign,
    #[regex(r"\?;*", |lex| { let is_odd = lex.slice().len() % 2 == 1; lex.less(1); is_odd })]
    GivesBack,
}

/// Random edits seldom fall just where the list has cut its tokens, so this tries each place.
#[test]
fn an_edit_beside_a_cut_changes_the_token_on_its_other_side() {
    let filler = ";".repeat(30);
    for count in 150..450 {
        for (part, place) in [(";-".to_owned(), 0), (format!("?{filler}a"), 30)] {
            let mut text = format!("{}{part}{}", "a".repeat(count), "a".repeat(300));
            let mut list = TokenList::<Edged>::new(&text);
            let range = count + place..count + place + 1;
            text.replace_range(range.clone(), "a");
            list.edit(&text, range, 1);
            assert!(
                list.iter().eq(TokenList::<Edged>::new(&text).iter()),
                "{part} after {count}"
            );
        }
    }
}

thread_local!(static SCANNED: Cell<usize> = const { Cell::new(0) });

#[derive(Scanner)]
#[scanner(skip r" |(?s:/\*.*?\*/)")]
enum Counted {
    #[regex("[a-z/*]", |_| SCANNED.set(SCANNED.get() + 1))]
    Letter,
    #[token("!", |_| -> bool { panic!("a callback") })]
    Panic,
}

#[test]
fn an_edit_scans_only_the_tokens_that_may_have_changed() {
    let mut text = "a ".repeat(50_000);
    let mut list = TokenList::<Counted>::new(&text);
    let mut replace = |range: Span, new: &str| {
        text.replace_range(range.clone(), new);
        SCANNED.set(0);
        (list.edit(&text, range, new.len()), SCANNED.get())
    };
    assert!((0..2000).all(|typed| replace(60_000 + typed..60_000 + typed, "b").1 < 700));
    // An open comment reads to the end, and leaves the tokens in between alone.
    assert!(replace(10..10, "/*").1 < 700);
    assert!(replace(90_000..90_000, "c").1 < 1000);
    let (change, _) = replace(100_000..100_000, "*/");
    assert_eq!((change.old.start, change.new), (5, 5..5));
}

#[test]
fn a_wrong_edit_panics_and_changes_nothing() {
    let mut list = TokenList::<Counted>::new("aé b");
    let before = format!("{list:?}");
    for (text, range, length, message) in [
        ("aé b", 4..6, 0, "not within the old text"),
        (
            "aé b",
            Span { start: 2, end: 1 },
            0,
            "not within the old text",
        ),
        ("aé b", 0..1, 2, "does not give the new text's 5"),
        ("aé b", 0..1, usize::MAX, "does not give"),
        ("aè b", 2..3, 1, "splits a character"),
        ("aè b", 1..2, 1, "splits a character"),
        ("aé !", 4..5, 1, "a callback"),
    ] {
        let by_text = catch_unwind(AssertUnwindSafe(|| list.edit(text, range.clone(), length)));
        let by_chunks = catch_unwind(AssertUnwindSafe(|| {
            list.edit_chunks(text.len(), |at| &text[at..], range.clone(), length)
        }));
        for panic in [by_text, by_chunks].map(Result::unwrap_err) {
            let said = panic
                .downcast_ref::<String>()
                .map_or("a callback", String::as_str);
            assert!(said.contains(message), "{said}");
        }
        assert_eq!(format!("{list:?}"), before);
    }
    assert!(catch_unwind(|| TokenList::<Counted>::from_chunks(5, |_| "")).is_err());
}

#[derive(Scanner)]
enum Other {
    #[regex("[a-z]")]
    Letter,
}

#[test]
fn a_state_carries_the_stack_through_morph_partial_lexers_and_streams() {
    fn keep<T: 'static>(value: T) -> T {
        value
    }
    let (open, close) = ("`{".repeat(20), "}`".repeat(20));
    let text = format!("{open}ab{close}c");
    let expected: Vec<_> = Tabled::lexer(&text).spanned().skip(41).collect();

    let mut lex = Tabled::lexer(&text);
    lex.nth(39);
    let state = keep(lex.state());
    let mut inner = lex.morph::<Other>();
    inner.nth(1);
    let mut lex = inner.morph::<Tabled>();
    lex.resume(lex.span().end, &state);
    assert_eq!(lex.clone().spanned().collect::<Vec<_>>(), expected);

    let mut partial = Lexer::<Tabled>::new_partial(&text[..41]);
    partial.by_ref().for_each(drop);
    assert_eq!((partial.remainder(), partial.state()), ("a", state.clone()));

    let mut stream = Stream::<Tabled, _>::new(close.as_bytes()).starting_in(&state);
    assert_eq!(stream.state(), state);
    while let Some(is_token) = stream.next_with(|token, _| token.is_ok()) {
        assert!(is_token.unwrap());
    }
    let states = HashSet::from([stream.state(), State::default(), state]);
    assert_eq!(states.len(), 2);
}

#[test]
fn resuming_anywhere_gives_the_rest_of_a_fresh_scan() {
    let random = &mut Rng::with_seed(1);
    let text = text(random, 6000, 30);
    let (mut lex, mut seen) = (Tabled::lexer(&text), Vec::new());
    while let Some(token) = lex.next() {
        seen.push((token, lex.span(), lex.position(), lex.state()));
    }
    for _ in 0..300 {
        let from = random.usize(..seen.len() - 1);
        lex.resume(seen[from].1.end, &seen[from].3);
        for expected in seen[from + 1..].iter().take(random.usize(1..200)) {
            assert_eq!(
                &(lex.next().unwrap(), lex.span(), lex.position(), lex.state()),
                expected
            );
        }
    }
    assert!(catch_unwind(|| Tabled::lexer("é").resume(1, &State::default())).is_err());
}
