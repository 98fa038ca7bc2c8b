//! Properties that hold for any input. The tests draw the input, and so do the fuzz targets.

use std::sync::LazyLock;

use fastrand::Rng;
use scangen::__internal::{cursor_of, cursor_of_stream};
use scangen::convert::{Converter, Limit, Method};
use scangen::dynamic::{Builder, Scanner};
use scangen_compiler::derive::{Dialect, expand};
use scangen_compiler::files::Source;
use scangen_compiler::lex::{self, RustOptions, generate};
use scangen_compiler::limits::Limits;
use scangen_compiler::{compile, tables};
use scangen_runtime::__internal::{ActionId, Cursor, Engine, Input, MAGIC, ModeId, VERSION};
use scangen_runtime::__private::Tables;

use crate::Found;
use crate::random::{self, MODES};
use crate::readers::Choppy;

/// What a parser or a callback does to the scanner after a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meddling {
    /// Nothing.
    None,
    /// `less` or `bump`, to this offset.
    EndAt(usize),
    /// `more`.
    More,
    /// `begin`.
    Begin(usize),
}

impl Meddling {
    /// What happens after the token that ends at `end`: something, for one end in `rarity`. It
    /// gives back at most what lies after `floor`, and takes nothing beyond `ceiling`.
    pub fn after(text: &str, floor: usize, end: usize, ceiling: usize, rarity: u64) -> Meddling {
        let mut random = Rng::with_seed(end as u64);
        let boundary = |from: usize| (from..=text.len()).find(|&at| text.is_char_boundary(at));
        let target = match (random.u64(..rarity), random.u8(..4)) {
            (1.., _) => return Meddling::None,
            (_, 0) => return Meddling::More,
            (_, 1) => return Meddling::Begin(random.usize(..MODES.len())),
            (_, 2) => random.usize(floor + 1..=end.max(floor + 1)),
            _ => end + random.usize(..40),
        };
        boundary(target)
            .filter(|&at| at <= ceiling)
            .map_or(Meddling::None, Meddling::EndAt)
    }

    /// Does it.
    pub fn apply(self, cursor: &mut Cursor) {
        match self {
            Meddling::None => {}
            Meddling::EndAt(end) => cursor.set_end(end),
            Meddling::More => cursor.more(),
            Meddling::Begin(mode) => cursor.begin(ModeId(mode as u16)),
        }
    }
}

/// Whether meddling may take text that a stream has perhaps not read.
#[derive(Clone, Copy, PartialEq)]
pub enum Bumps {
    /// It may.
    Allowed,
    /// It may not.
    Never,
}

/// Records a token, and meddles after it.
fn record(
    tokens: &mut Vec<Found>,
    name: Option<&str>,
    cursor: &mut Cursor,
    text: &str,
    rarity: u64,
    bumps: Bumps,
) {
    let span = cursor.span();
    let floor = tokens
        .last()
        .map_or(0, |(_, last)| last.end)
        .max(span.start);
    let ceiling = if bumps == Bumps::Allowed {
        text.len()
    } else {
        span.end
    };
    Meddling::after(text, floor, span.end, ceiling, rarity).apply(cursor);
    tokens.push((name.map(str::to_owned), cursor.span()));
}

/// The tokens that `engine` gives. With none, the runtime chooses, and each so often the scan is
/// swapped for a clone of itself.
pub fn tokens(
    scanner: &Scanner,
    text: &str,
    engine: Option<Engine>,
    rarity: u64,
    bumps: Bumps,
) -> Vec<Found> {
    let (mut scan, mut tokens) = (scanner.tokens(text), Vec::new());
    engine
        .into_iter()
        .for_each(|engine| cursor_of(&mut scan).force(engine));
    while let Some(token) = scan.next() {
        record(
            &mut tokens,
            token.name,
            cursor_of(&mut scan),
            text,
            rarity,
            bumps,
        );
        if engine.is_none() && tokens.len() % 509 < 4 {
            scan = scan.clone();
        }
    }
    tokens
}

fn assert_same(found: &[Found], expected: &[Found], what: &str) {
    let first = (0..found.len().max(expected.len())).find(|&at| found.get(at) != expected.get(at));
    assert!(
        first.is_none(),
        "{what}: {:?}",
        first.map(|at| (found.get(at), expected.get(at)))
    );
}

/// Every engine, and a stream in any pieces, gives the tokens of the plain loop.
pub fn fast_equals_plain(seed: u64, text: &str) {
    let mut random = Rng::with_seed(seed);
    let mut rules = random::rules(&mut random);
    if random.bool() {
        rules.push(random::long_rule(&rules[0]));
    }
    let scanner = random::scanner(&rules, Builder::new());
    let rarity = random::pick(&mut random, &[3, 200, u64::MAX]);
    let expected = tokens(&scanner, text, Some(Engine::Plain), rarity, Bumps::Allowed);
    for engine in Engine::available().skip(1).map(Some).chain([None]) {
        let found = tokens(&scanner, text, engine, rarity, Bumps::Allowed);
        assert_same(&found, &expected, &format!("seed {seed}, {engine:?}"));
    }
    let longest = random::pick(&mut random, &[1, 7, 300, 20_000]);
    let (mut stream, mut found) = (
        scanner.stream(Choppy::new(text.as_bytes(), longest)),
        Vec::new(),
    );
    while let Some(token) = stream.next() {
        record(
            &mut found,
            token.unwrap().name,
            cursor_of_stream(&mut stream),
            text,
            rarity,
            Bumps::Never,
        );
    }
    let expected = tokens(&scanner, text, Some(Engine::Plain), rarity, Bumps::Never);
    assert_same(
        &found,
        &expected,
        &format!("seed {seed}, pieces of {longest}"),
    );
}

/// A lex file that uses every part of the table format.
pub fn sample_lex_file() -> String {
    include_str!("../data/format-1.l").replace("\\p{Greek}", "é")
}

/// The tables of a lex file that has no mistake.
pub fn tables_of(file: String) -> Vec<u8> {
    let source = Source::verbatim("a.l", file);
    let spec = lex::read(&source, Limits::default(), &mut Vec::new()).spec;
    let ids: Vec<_> = (0..spec.actions.len() as u16).map(ActionId).collect();
    tables::encode(&spec, &compile(&spec, &mut Vec::new()).unwrap(), &ids)
}

/// For each section that is not all zeros, the offsets in `table` of its bytes, without long runs of zeros.
fn used_places(table: &[u8]) -> Vec<Vec<usize>> {
    let (mut sections, mut rest) = (Vec::new(), &table[MAGIC.len() + size_of_val(&VERSION)..]);
    while let Some((length, tail)) = rest.split_first_chunk() {
        let (start, length) = (
            table.len() - tail.len(),
            u32::from_le_bytes(*length) as usize,
        );
        let is_used = |&at: &usize| {
            tail[at.saturating_sub(16)..=at]
                .iter()
                .any(|&byte| byte != 0)
        };
        sections.push(
            (0..length)
                .filter(is_used)
                .map(|at| start + at)
                .collect::<Vec<_>>(),
        );
        rest = &tail[length..];
    }
    sections.retain(|places| !places.is_empty());
    sections
}

/// Changes a true table: each three bytes of `changes` are a place and a new value. Every engine
/// must still end, and give spans that lie in the input in order.
pub fn forged_table_is_harmless(changes: &[u8]) {
    // The second scanner is small enough for pairs, and its text is squeezed. The third has slim cells.
    static TABLES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
        let small = "%%\n[a-z]+ return A;\n[ \\n]+ ;\n";
        let slim = format!("{small}\"/*\"[^/]*\"/\" ;\n[A-Z]{{70}} return B;\n");
        [sample_lex_file(), small.into(), slim].map(tables_of)
    });
    static USED: LazyLock<[Vec<Vec<usize>>; 3]> =
        LazyLock::new(|| TABLES.each_ref().map(|table| used_places(table)));
    let which = changes.len() / 3 % 3;
    let (mut table, sections) = (TABLES[which].clone(), &USED[which]);
    for &[low, high, value] in changes.as_chunks().0 {
        let number = usize::from(u16::from_le_bytes([low, high]));
        // Most of a table may be padding, so four changes in five draw a section first.
        let place = if number % 5 == 0 {
            number % table.len()
        } else {
            let places = &sections[number / 5 % sections.len()];
            places[number / sections.len() % places.len()]
        };
        table[place] = value;
    }
    // Each takes another path: indentation is squeezed, a snippet is scanned whole, and long tokens are sifted.
    let (line, count) = [
        ("\n               a", 180),
        ("\n               a", 10),
        ("\nabcdefghijklmnop", 800),
    ][changes.len() / 9 % 3];
    let lines = line.repeat(count);
    let (table, bytes) = (
        &table,
        &[
            &sample_lex_file().as_bytes()[..500],
            lines.as_bytes(),
            b"\xC3\xA9\xFF\x80",
        ]
        .concat(),
    );
    let Some(tables) = Tables::parse(table) else {
        return;
    };
    let input = Input {
        bytes,
        origin: 0,
        complete: true,
    };
    for engine in Engine::available() {
        let (mut cursor, mut last) = (Cursor::default(), 0);
        cursor.force(engine);
        for _ in 0..bytes.len() {
            cursor.advance(&tables, input);
            let span = cursor.span();
            assert!(last <= span.start && span.start <= span.end && span.end <= bytes.len());
            last = span.end;
        }
    }
}

const SMALL: [(Limit, usize); 3] = [
    (Limit::States, 300),
    (Limit::Grammar, 3000),
    (Limit::Repetition, 50),
];

/// Any file gives a scanner that ends, or a message.
pub fn lex_file_is_handled(bytes: &[u8]) {
    let builder = SMALL
        .iter()
        .fold(Builder::new(), |builder, &(limit, value)| {
            builder.limit(limit, value)
        });
    match builder.lex("any.l", bytes) {
        Ok(scanner) => assert!(scanner.tokens("ab 12\n\"é\"").count() < 100_000),
        Err(error) => assert!(error.to_string().contains("error")),
    }
    if let Ok(source) = Source::decode("any.l", bytes) {
        let limits = SMALL
            .iter()
            .fold(Limits::default(), |limits, &(limit, value)| {
                limits.with(limit, value)
            });
        let (code, diagnostics) = generate(&source, &RustOptions::default(), limits);
        assert!(code.is_some() != diagnostics.iter().any(|one| one.is_error()));
    }
}

/// Any file gives a message, or a grammar whose conversions keep its language and read back.
pub fn grammar_file_is_handled(bytes: &[u8]) {
    let mut converter = SMALL
        .iter()
        .fold(Converter::new(), |converter, &(limit, value)| {
            converter.limit(limit, value)
        });
    let Ok(grammar) = converter.read("any.reg", bytes) else {
        return;
    };
    let results = [
        converter.cfg(&grammar),
        converter.reg(&grammar),
        converter.right_linear(&grammar, Method::Stack),
    ];
    for result in results.into_iter().flatten() {
        let read_back = converter
            .read("printed", result.to_string())
            .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(
            converter
                .difference(&grammar, &read_back)
                .unwrap_or_default(),
            None
        );
    }
}

/// Any enum gives code, with errors in it or not.
pub fn attributes_are_handled(text: &str) {
    let item = format!("#[scanner(limits(states = 300, grammar = 3000))] {text}");
    if let Ok(tokens) = item.parse() {
        assert!(!expand(tokens, Dialect::Scanner, "scangen").is_empty());
    }
}
