//! Every engine gives the plain loop's tokens, at every length around each threshold.
//!
//! It passes with each set of features, and on each processor that has vector code.
#![cfg(feature = "derive")]

use std::fmt::Debug;

use scangen::__private::Rules;
use scangen::{Lexer, Scanner, Span};
use scangen_runtime::__internal::{CellSize, Engine, THRESHOLDS, cell_size, cursor_of};

/// Small enough for pairs. A number that ends in `.` takes backing up.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"[ \n]+")]
enum Data {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Text,
    #[regex("[,:]")]
    Sign,
}

/// With Unicode, modes, context, and callbacks that move the lexer.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"\s+", skip r"/\*(?s:.)*?\*/", modes(Quoted))]
enum Code {
    #[regex(r"\pL+")]
    Name,
    #[regex(r"[0-9]+", followed_by = r"\.")]
    Whole,
    #[regex("(?m:^)[0-9]")]
    Label,
    #[token("#", |lex| lex.bump(lex.remainder().find('\n').unwrap_or(0)))]
    Comment,
    #[regex(",+", |lex| lex.less(1))]
    Comma,
    #[token("\"", push = Quoted)]
    Open,
    #[regex(r#"[^"\n]+"#, mode = Quoted)]
    Inside,
    #[regex(r#"["\n]"#, mode = Quoted, pop)]
    Close,
}

/// Comments that a search for two bytes crosses.
#[derive(Scanner, Clone, Debug, PartialEq)]
enum Comments {
    #[regex(r"/\*(?s:.)*?\*/")]
    Stars,
    #[regex(r"<(?s:.)*?-->")]
    Dashes,
    #[regex(r"[^/<]")]
    Other,
}

/// Callbacks read its comments and strings, so blocks leave gaps. A closer is not always the first
/// one, and an opener may lie inside another token.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip(r"\s+", mode = any), skip "#[^\n]*", modes(Braced))]
enum Bumping {
    #[regex(r"\pL+")]
    Name,
    #[regex(r"(?m:^)[0-9]|\b\.", priority = 3)]
    Anchored,
    #[regex(r"[0-9*/]|/\*é")]
    Sign,
    #[token("/*", |lex| bump_past(lex, "*/"), mode = any)]
    Comment,
    #[token("'", |lex| bump_past(lex, "'"), mode = any)]
    Text,
    #[token("```", |lex| bump_past(lex, "```"))]
    Block,
    #[token("{", push = Braced)]
    Open,
    #[regex(r"\w+", mode = Braced)]
    Inside,
    #[token("}", mode = Braced, pop)]
    Close,
}

/// Bumps past the first `closer` that does not follow a backslash.
fn bump_past(lexer: &mut Lexer<Bumping>, closer: &str) {
    let rest = lexer.remainder();
    let mut closers = rest.match_indices(closer).map(|(at, _)| at);
    let found = closers.find(|&at| !rest[..at].ends_with('\\'));
    lexer.bump(found.map_or(0, |at| at + closer.len()));
}

/// Text with code in braces, whose mode skips what the text keeps.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(modes(Code), skip(" +", mode = Code), skip("#[^\n]*\n", mode = Code))]
enum Template {
    #[regex("[^{]+")]
    Text,
    #[token("{", push = Code)]
    Open,
    #[token("}", |lex| lex.pop_mode(), mode = Code)]
    Close,
    #[token("'", |lex| lex.bump(lex.remainder().find('\'').map_or(0, |at| at + 1)), mode = Code)]
    Quoted,
}

/// The inside of a string, as a second lexer reads it. It skips nothing, and so glances many times.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(modes(Quoted))]
enum Inside {
    #[regex("(?s:.)", priority = 0)]
    Character,
    #[regex(r"[0-9]+\.[0-9]|\bq")]
    Rare,
    #[regex(r"/\*(?s:.)*?\*/")]
    Long,
    #[regex(",+", |lex| lex.less(1))]
    Comma,
    #[token("\"", push = Quoted)]
    #[token("\"", mode = Quoted, pop)]
    Quote,
    #[regex("[^\"]+", mode = Quoted)]
    Text,
}

/// Its tokens back up in every way: to a skip and past one, by several tokens, into the next entry, by whole
/// characters, and across a change of mode.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip(r" +|\n( +#)?", mode = any), modes(Tag))]
enum Backing {
    #[regex(r"\pL+(:\pL+)?", mode = any)]
    Name,
    #[regex(r"a +b|a→é")]
    Phrase,
    #[regex(r"[0-9]+(\.[0-9]+|e[-+][0-9])?")]
    Number,
    #[regex(r"[-+:.→]|\.\.")]
    Sign,
    #[regex(r"<|<!--", push = Tag)]
    Open,
    #[regex(r">|[-!:0-9.]+>", mode = Tag, pop)]
    Close,
    #[regex(r"[-!:]", mode = Tag, callback = |lex| lex.bump(usize::from(lex.remainder().starts_with('-'))))]
    Inside,
}

/// The same with one mode, and with a rule that matches in the middle of another by trailing context.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"[ \n]+")]
enum Trailing {
    #[regex(r"\pL+(:[0-9]\.\.)?")]
    Name,
    #[regex(r"\pL+", followed_by = ":")]
    Key,
    #[regex(r"[-+:.0-9<>!#→]")]
    Sign,
}

/// Code whose white space is a token, and whose strings another scanner reads.
#[derive(Scanner, Clone, Debug, PartialEq)]
enum Lossless {
    #[regex("abcdefghijklmnopqrstuvwxyz|0123456789", priority = 3)]
    Keyword,
    #[regex(r"\w+|\s+|#.*\n|[,:.]")]
    Other,
    #[token("\"")]
    Quote,
}

/// Its keywords take so many states that its cells are slim. It has modes, context and Unicode, backs up, and bumps.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip r"\s+", skip r"/\*(?s:.)*?\*/", modes(Quoted))]
enum Keywords {
    #[regex(
        "abc|onm|qjgdpk|größer|namespace|anamethatislongerthanachunkoflabels|implements|interface",
        priority = 3
    )]
    Keyword,
    #[regex(r"\pL+(:\pL+)?")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+|e[-+][0-9])?")]
    Number,
    #[regex(r"(?m:^)[-+:]|[.→]|\.\.")]
    Sign,
    #[token("#", |lex| lex.bump(lex.remainder().find('\n').unwrap_or(0)))]
    Comment,
    #[token("\"", push = Quoted)]
    Open,
    #[regex(r#"[^"\n]+"#, mode = Quoted)]
    Inside,
    #[regex(r#"["\n]"#, mode = Quoted, pop)]
    Close,
}

/// Each token in each mode has a label of its own, so they do not fit a byte.
macro_rules! many_labels {
    ($($name:ident $text:literal),*) => {
        #[derive(Scanner, Clone, Debug, PartialEq)]
        #[scanner(modes($($name),*), skip(" ", mode = any))]
        enum Wide {
            $(#[token($text, mode = any, begin = $name)] $name,)*
        }
    };
}
many_labels!(A "a", B "b", C "c", D "d", E "e", F "f", G "g", H "h", I "i", J "j", K "k", L "l", M "m", N "n", O "o", P "p", Q "q");

const PIECES: [&str; 16] = [
    "abc",
    "onml",
    "qjgdpk",
    "größe",
    "語",
    " ",
    " ",
    "\n",
    "12",
    "3.5",
    "7.",
    ",,",
    ":",
    "\"a b\\\" 1, é\"",
    "# a \"note\n",
    "/* a comment that is longer than a short lane,\n * with \"code\" in it: 1, 2 */",
];
const INDENTED: [&str; 4] = ["\n                        ", "\"key\": ", "12,", "é"];
const NEAR_CLOSERS: [&str; 11] = [
    "*/",
    "-->",
    "/*",
    "*",
    "*",
    "/",
    "<",
    "-",
    "--",
    ">",
    "é or some other text",
];
const BACKING: [&str; 16] = [
    "a", "é", "name", ":", ": ", " ", "\n  ", "1", "1e", ".", "..", "-", "→", "<!", ">", "#",
];
const ONE_LINE: [&str; 5] = ["\"key\"", ":", "\"1,2\"", ",", "3.5"];

fn text(pieces: &[&str], length: usize) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(7), String::new());
    while text.len() < length {
        // A random `usize` would give WebAssembly another text.
        text += pieces[random.u32(..pieces.len() as u32) as usize];
    }
    text
}

trait Token: for<'s> Scanner<'s, Source = str, Extras = (), Error = ()> + Debug + PartialEq {}
impl Token for Data {}
impl Token for Code {}
impl Token for Comments {}
impl Token for Bumping {}
impl Token for Template {}
impl Token for Inside {}
impl Token for Backing {}
impl Token for Trailing {}
impl Token for Lossless {}
impl Token for Keywords {}
impl Token for Wide {}

fn tokens<T: Token>(text: &str, engine: Engine) -> Vec<(Result<T, ()>, Span)> {
    let mut lexer = T::lexer(text);
    cursor_of(&mut lexer).force(engine);
    lexer.spanned().collect()
}

fn engines_agree<T: Token>(pieces: &[&str]) {
    // The tokens of a lexer's trial move each threshold on a little. An unoptimized build is too
    // slow for every length of the long ones.
    let around = |threshold: usize| {
        let step = if cfg!(debug_assertions) && threshold > 3000 {
            11
        } else {
            1
        };
        (threshold - 34..threshold + 66).step_by(step)
    };
    let all = text(pieces, 2 * THRESHOLDS.into_iter().max().unwrap());
    let lengths = (0..70)
        .chain(THRESHOLDS.into_iter().flat_map(around))
        .chain([all.len()]);
    for text in lengths.filter_map(|length| all.get(..length)) {
        let expected = tokens::<T>(text, Engine::Plain);
        assert!(expected.len() >= text.len() / 100);
        for engine in Engine::available().skip(1) {
            assert!(
                tokens::<T>(text, engine) == expected,
                "{engine:?} on {} bytes",
                text.len()
            );
        }
    }
}

#[test]
fn on_a_small_scanner() {
    for pieces in [&PIECES[..], &INDENTED, &ONE_LINE] {
        engines_agree::<Data>(pieces);
    }
}

#[test]
fn with_modes_unicode_and_callbacks() {
    engines_agree::<Code>(&PIECES);
    engines_agree::<Code>(&INDENTED);
}

#[test]
fn with_slim_cells() {
    assert_eq!(cell_size(Keywords::tables()), Some(CellSize::Slim));
    for pieces in [&PIECES[..], &INDENTED, &BACKING] {
        engines_agree::<Keywords>(pieces);
    }
}

#[test]
fn where_tokens_back_up() {
    engines_agree::<Backing>(&BACKING);
    engines_agree::<Trailing>(&BACKING);
    let text = text(&BACKING, 20_000);
    let turns = |engine: Engine| by_turns::<Backing, Trailing>(&text, engine, 1);
    assert!(turns(Engine::Chosen) == turns(Engine::Plain));
    assert!(turns(Engine::Starting) == turns(Engine::Plain));
}

/// Such labels are sifted.
#[test]
fn where_long_tokens_back_up() {
    let pieces = [&BACKING[..], &["anamethatislongerthanachunkoflabels"; 3]].concat();
    engines_agree::<Backing>(&pieces);
}

#[test]
fn a_token_that_backs_up_is_read_only_twice() {
    let text = "abcdefghijklmnop: 1 ".repeat(1000);
    let mut lexer = Backing::lexer(&text);
    assert_eq!(lexer.by_ref().flatten().count(), 3000);
    assert!(cursor_of(&mut lexer).steps() < 2 * text.len());
}

#[test]
fn in_the_glances_of_a_scanner_that_skips_nothing() {
    let all = text(&PIECES, 4000);
    for text in (0..3000).filter_map(|start| all.get(start..start + 700)) {
        let expected = tokens::<Inside>(text, Engine::Plain);
        for engine in [Engine::Starting, Engine::Chosen] {
            assert!(tokens::<Inside>(text, engine) == expected, "{text}");
        }
    }
}

#[test]
fn such_a_lexer_reads_little_more_than_it_is_asked_for() {
    let text = "x".repeat(100_000);
    for count in [1, 10, 100] {
        let mut lexer = Inside::lexer(&text);
        // A new process would look a little further.
        cursor_of(&mut lexer).force(Engine::Portable);
        lexer.nth(count - 1);
        assert!(cursor_of(&mut lexer).steps() < count + 40);
    }
}

#[test]
fn a_new_lexer_of_code_scans_no_block_for_a_few_tokens() {
    fn check<T: Token>() {
        let text = "a, 1 ".repeat(1000);
        let mut lexer = T::lexer(&text);
        cursor_of(&mut lexer).force(Engine::Portable);
        assert_eq!(lexer.by_ref().take(8).count(), 8);
        assert!(cursor_of(&mut lexer).steps() < 20);
    }
    check::<Trailing>();
    check::<Lossless>();
}

#[test]
fn a_new_process_stays_in_one_lane_for_a_while() {
    let text = "a, 1 ".repeat(1000);
    let mut lexer = Lossless::lexer(&text);
    cursor_of(&mut lexer).force(Engine::Starting);
    let mut most_ahead = |tokens: usize| {
        let ahead = (0..tokens).map(|_| {
            lexer.next();
            cursor_of(&mut lexer).steps() - lexer.span().end
        });
        ahead.max().unwrap()
    };
    assert!(most_ahead(1000) < 100 && most_ahead(1000) > 500);
}

/// What a parser does that cannot move its lexer: it morphs a clone, and goes on with that.
fn by_turns<A: Token, B: Token>(text: &str, engine: Engine, seed: u64) -> Vec<(String, Span)> {
    fn read<T: Token>(lexer: &mut Lexer<T>, count: u32, all: &mut Vec<(String, Span)>) {
        for _ in 0..count {
            all.push((format!("{:?}", lexer.clone().nth(2)), 0..0));
            all.push((format!("{:?}", lexer.next()), lexer.span()));
        }
    }
    let (mut random, mut all) = (fastrand::Rng::with_seed(seed), Vec::new());
    let mut outer = A::lexer(text);
    cursor_of(&mut outer).force(engine);
    while !outer.remainder().is_empty() {
        let most = [3, 12, 200][random.u32(..3) as usize];
        read(&mut outer, random.u32(1..most), &mut all);
        let moved = if random.bool() { outer.clone() } else { outer };
        let mut inner = moved.morph::<B>();
        read(&mut inner, random.u32(..most), &mut all);
        outer = inner.morph();
    }
    all
}

#[test]
fn in_the_trial_of_a_clone_and_after_a_morph() {
    for seed in 0..30 {
        let text = text(&PIECES, 40 * seed as usize * seed as usize / 7 + 50);
        for turns in [
            by_turns::<Code, Inside>,
            by_turns::<Inside, Data>,
            by_turns::<Bumping, Code>,
            by_turns::<Keywords, Data>,
        ] {
            let expected = turns(&text, Engine::Plain, seed);
            for engine in [Engine::Starting, Engine::Chosen] {
                assert!(turns(&text, engine, seed) == expected, "{engine:?}, {seed}");
            }
        }
    }
}

/// Morphs at each lone quote, by a move or by a clone.
fn by_quotes<A: Token, B: Token>(text: &str, engine: Engine, seed: u64) -> Vec<(String, Span)> {
    fn read<T: Token>(lexer: &mut Lexer<T>, all: &mut Vec<(String, Span)>) {
        while let Some(token) = lexer.next() {
            all.push((format!("{token:?}"), lexer.span()));
            if lexer.slice() == "\"" {
                break;
            }
        }
    }
    let (mut random, mut all) = (fastrand::Rng::with_seed(seed), Vec::new());
    let mut outer = A::lexer(text);
    cursor_of(&mut outer).force(engine);
    while !outer.remainder().is_empty() {
        read(&mut outer, &mut all);
        let is_cloned = random.u64(..3) < seed % 4;
        let mut inner = if is_cloned { outer.clone() } else { outer }.morph::<B>();
        read(&mut inner, &mut all);
        outer = inner.morph();
    }
    all
}

#[test]
fn after_a_morph_on_a_quote() {
    for seed in 0..8 {
        let (mut random, mut all) = (fastrand::Rng::with_seed(seed), String::new());
        let pieces = [&PIECES[..13], &PIECES, &BACKING][seed as usize % 3];
        for most in [5, 40, 200, 1400, 1300, 1290, 170, 3000].repeat(2) {
            all += &text(pieces, most - random.u32(..20).min(most as u32) as usize);
            all += ["\"", "\"\"", "\"a\"", "\"é, 1.\" \""][random.u32(..4) as usize];
        }
        for turns in [
            by_quotes::<Lossless, Inside>,
            by_quotes::<Code, Backing>,
            by_quotes::<Trailing, Lossless>,
            by_quotes::<Wide, Bumping>,
        ] {
            let expected = turns(&all, Engine::Plain, seed);
            for engine in Engine::available().skip(1) {
                assert!(turns(&all, engine, seed) == expected, "{engine:?}, {seed}");
            }
        }
    }
}

#[test]
fn a_lexer_that_morphed_on_a_quote_scans_only_to_the_next() {
    for words in [1, 10, 40, 150] {
        let text = format!("\"{}\"", "ab, ".repeat(words)).repeat(50);
        let mut lexer = Inside::lexer(&text);
        cursor_of(&mut lexer).force(Engine::Portable);
        lexer.next();
        let mut lexer = lexer.clone().morph::<Lossless>();
        let before = cursor_of(&mut lexer).steps();
        assert_eq!(lexer.nth(3 * words), Some(Ok(Lossless::Quote)));
        let read = cursor_of(&mut lexer).steps() - before;
        assert!(
            read <= text.len() / 50 + 3 * words / 10,
            "{read} bytes for {words} words"
        );
    }
}

#[test]
fn a_clone_on_a_quote_does_not_scan_to_the_next() {
    let text = format!("\"{}", "ab, ".repeat(100)).repeat(50);
    let mut lexer = Inside::lexer(&text).morph::<Lossless>();
    lexer.bump(1);
    let mut peeking = lexer.clone();
    let before = cursor_of(&mut peeking).steps();
    assert_eq!(peeking.next(), Some(Ok(Lossless::Other)));
    assert!(cursor_of(&mut peeking).steps() - before < 10);
}

#[test]
fn a_morphed_clone_reads_only_the_token_that_it_is_asked_for() {
    for length in [100, 1000, 100_000] {
        let text = "12 ".repeat(length);
        let mut lexer = Code::lexer(&text);
        lexer.next();
        let mut peeking = lexer.clone().morph::<Data>();
        let before = cursor_of(&mut peeking).steps();
        assert_eq!(peeking.next(), Some(Ok(Data::Number)));
        assert!(cursor_of(&mut peeking).steps() - before <= peeking.span().end);
    }
}

#[test]
fn with_comments_that_nearly_close() {
    engines_agree::<Comments>(&NEAR_CLOSERS);
}

#[test]
fn with_callbacks_that_bump_over_most_of_the_text() {
    for (opener, closer) in [("/*", "*/"), ("'", "'"), ("```", "```")] {
        let insides = [
            " a long, long inside ",
            "è",
            "語語語 1 { 語語語",
            "x語 #\n1 and more",
            "è, and more",
        ];
        let mut usual = insides
            .map(|inside| format!(" {opener}{inside}{closer}"))
            .to_vec();
        usual.extend(["name", "é", ".", "\n1", "*", "{ a }"].map(String::from));
        let rare = [
            format!("# {opener} in a comment\n"),
            format!(" {opener} a closer, escaped: \\{closer} and more {closer}"),
            format!("{{ {opener} in another mode {closer} a }}"),
            format!(" {opener}{}{closer}", " very long".repeat(2000)),
            format!(" {opener}{closer} "),
            format!(" {opener}é may make the opener longer {closer}"),
            closer.to_owned(),
        ];
        // A wrong guess stops the gaps for a while, so each text has a single oddity, at many places.
        for (seed, oddity) in
            (0..if cfg!(debug_assertions) { 70 } else { 300 }).zip(rare.iter().cycle())
        {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut pieces: Vec<&str> = (0..3000)
                .map(|_| &*usual[random.u32(..usual.len() as u32) as usize])
                .collect();
            pieces[random.u32(..3000) as usize] = oddity;
            let text = pieces.concat();
            let expected = tokens::<Bumping>(&text, Engine::Plain);
            for engine in Engine::available().skip(1) {
                assert!(
                    tokens::<Bumping>(&text, engine) == expected,
                    "{engine:?} with {opener} and the seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_gap_does_not_hide_a_change_of_mode() {
    let quoted = "'a long, long string, which is bumped' ";
    let (before, text, after) = (
        quoted.repeat(100),
        "   # a 'quoted piece of text' here\n",
        quoted.repeat(200),
    );
    let all = format!("{{{before}}}{text}{{{after}");
    let start = before.len() + 2;
    for engine in Engine::available() {
        let found = tokens::<Template>(&all, engine);
        assert_eq!(
            found[102],
            (Ok(Template::Text), start..start + text.len()),
            "{engine:?}"
        );
    }
}

#[test]
fn with_hundreds_of_labels() {
    engines_agree::<Wide>(&PIECES);
}

#[test]
fn a_stall_at_the_start_lasts_as_long_on_each() {
    #[derive(Scanner, Clone, Debug, PartialEq)]
    #[scanner(skip " ")]
    enum Stalling {
        #[token("a")]
        Word,
        #[token("7", |lexer| lexer.less(0))]
        Nothing,
    }
    for words in [50, 250, 700] {
        let text = format!("7{}", " a".repeat(words));
        let stalls = |engine: Engine| {
            let mut lexer = Stalling::lexer(&text);
            cursor_of(&mut lexer).force(engine);
            lexer.more();
            lexer.take_while(Result::is_ok).count()
        };
        for engine in Engine::available() {
            assert_eq!(stalls(engine), stalls(Engine::Plain), "{words}, {engine:?}");
        }
    }
}

/// A build that lost its vector code would pass all the rest.
#[test]
fn the_vectors_are_there() {
    let names: Vec<_> = Engine::available().map(Engine::name).collect();
    #[cfg(target_arch = "x86_64")]
    let expected = std::is_x86_feature_detected!("avx2").then_some("AVX2");
    #[cfg(target_arch = "aarch64")]
    let expected = Some("NEON");
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let expected = cfg!(target_feature = "simd128").then_some("simd128");
    let expected = expected.filter(|_| !cfg!(feature = "forbid_unsafe"));
    assert_eq!(names[3], expected.unwrap_or("Chosen"));
    // The tunable may hide AVX-512 from the runtime, and not from the standard library.
    #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
    if std::env::var_os("GLIBC_TUNABLES").is_none() {
        let has_wide = std::is_x86_feature_detected!("avx512vbmi2");
        assert_eq!(names.contains(&"AVX-512"), has_wide);
    }
}

#[test]
#[cfg(not(target_family = "wasm"))]
fn a_stack_of_64_kb_is_enough() {
    fn scan<T: Token>(pieces: &[&str]) {
        // A short input has its labels on the stack.
        for length in [100_000, 1000] {
            let text = text(pieces, length);
            for engine in Engine::available() {
                assert!(tokens::<T>(&text, engine).len() > length / 100);
            }
        }
    }
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
        scan::<Data>(&INDENTED);
        scan::<Code>(&PIECES);
        scan::<Wide>(&PIECES);
        scan::<Bumping>(&["/* a long, long comment */", "a "]);
    });
    thread.unwrap().join().unwrap();
}
