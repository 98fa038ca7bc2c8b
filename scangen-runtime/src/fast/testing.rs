//! A tiny scanner for the unit tests, whose fused automaton is written out by hand.
//!
//! It has words `[a-z]+(:[a-z]+)*`, the token `;` and strings `"[^"]*"`, and it skips spaces and newlines.

use std::vec::Vec;

use super::entry::{Entry, STOP};
use super::stretch::Stretch;
use crate::format::{
    ActionId, CellSize, ClassId, FusedSettings, Guesses, Label, Pair, Row, SLIM_BYTES,
    SLIM_ROW_BYTES, Section, Stops,
};
use crate::tables::Fused;
use crate::vector::{Slot, Slots};

pub const WORD: ActionId = ActionId(0);
pub const SEMICOLON: ActionId = ActionId(1);
pub const STRING: ActionId = ActionId(2);

/// A token's action, start and end.
pub type Token = (ActionId, usize, usize);

/// A character of each class, after `PASS` and `END`.
const SAMPLES: [u8; 7] = *b"a; \n\":?";
const CLASSES: usize = 2 + SAMPLES.len();

/// The one with stops comes first.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    InString,
    Start,
    LineWait,
    Word,
    AfterColon,
    Semicolon,
    Spaces,
    AfterString,
    Error,
}
use State::*;

const STATES: [State; 9] = [
    InString,
    Start,
    LineWait,
    Word,
    AfterColon,
    Semicolon,
    Spaces,
    AfterString,
    Error,
];

impl State {
    /// Among wide cells.
    pub fn row(self) -> Row {
        Row((self as usize * (CLASSES + CellSize::Wide.extra_cells())) as u32)
    }

    pub fn row_among(self, size: CellSize) -> Row {
        match size {
            CellSize::Wide => self.row(),
            CellSize::Slim => Row(self as u32),
        }
    }

    fn step(self, class: usize) -> (State, Label) {
        if class == ClassId::PASS.index() {
            return (self, Label::NONE);
        }
        let sample = class.checked_sub(2).map(|index| SAMPLES[index]);
        let opening = match sample {
            None => Start,
            Some(b'a') => Word,
            Some(b';') => Semicolon,
            Some(b' ' | b'\n') => Spaces,
            Some(b'"') => InString,
            Some(_) => Error,
        };
        match (self, sample) {
            (Start, _) => (opening, Label::NONE),
            (InString, Some(b'"')) => (AfterString, Label::NONE),
            (LineWait, Some(b'\n')) => (Start, Label::NONE),
            (InString | LineWait, Some(_)) => (self, Label::NONE),
            (Word | Spaces, _) if opening == self => (self, Label::NONE),
            (Word, Some(b':')) => (AfterColon, Label::NONE),
            (AfterColon, Some(b'a')) => (Word, Label::NONE),
            (AfterColon, _) => (opening, Label::direct(ActionId::BAIL)),
            (Word, _) => (opening, Label::direct(WORD)),
            (Spaces, _) => (opening, Label::SKIP),
            (Semicolon, _) => (opening, Label::direct(SEMICOLON)),
            (AfterString, _) => (opening, Label::direct(STRING)),
            (InString | LineWait | Error, _) => (opening, Label::UNMATCHED),
        }
    }
}

fn class_of(byte: u8) -> usize {
    let sample = if byte.is_ascii_lowercase() {
        b'a'
    } else {
        byte
    };
    SAMPLES
        .iter()
        .position(|&other| other == sample)
        .map_or(CLASSES - 1, |index| 2 + index)
}

fn stored(words: impl IntoIterator<Item = u32>) -> &'static [u8] {
    words
        .into_iter()
        .flat_map(u32::to_le_bytes)
        .collect::<Vec<_>>()
        .leak()
}

/// The automaton, with wide cells.
pub fn fused() -> Fused<'static> {
    fused_with(CellSize::Wide)
}

/// The stored row of `state`. Its mode is its number, so that a test can tell whose was read.
fn stored_row(state: State, size: CellSize) -> Vec<u8> {
    let stops = Stops {
        bytes: [b'"'; 3],
        up_to: 0,
    };
    let mut bytes = Vec::new();
    for (to, label) in (0..CLASSES).map(|class| state.step(class)) {
        bytes.extend(&size.cell(to.row_among(size), label).0.to_le_bytes()[..size.bytes()]);
    }
    bytes.extend(stops.encode().to_le_bytes());
    bytes.extend((state as u32).to_le_bytes());
    if size == CellSize::Slim {
        bytes.resize(SLIM_ROW_BYTES, 0);
    }
    bytes
}

/// The automaton. Its pairs suit only wide cells.
pub fn fused_with(size: CellSize) -> Fused<'static> {
    let settings = FusedSettings {
        classes: ClassId(CLASSES as u32),
        first_without_way_out: Start.row_among(size),
        ignores_indentation: true,
        has_skips: true,
        acts_at_end: false,
        ends_tell_matches: true,
        cell_size: size,
    };
    let guesses = Guesses {
        line_wait: LineWait.row_among(size),
        in_string: None,
    };
    let pair = |index: usize| {
        let (both, state) = (index / STATES.len(), STATES[index % STATES.len()]);
        let (between, first) = state.step(both / CLASSES);
        let (after, second) = between.step(both % CLASSES);
        Pair::new(after as usize, first, second).0
    };
    let pairs = (0..CLASSES * CLASSES * STATES.len())
        .map(pair)
        .chain([0; Pair::STATES]);
    let rows = STATES.map(|state| stored_row(state, size)).concat();
    let cells = [&rows[..], &[0; SLIM_BYTES]].concat().leak();
    let mut sections: [&[u8]; Section::COUNT] = [&[]; Section::COUNT];
    for (section, bytes) in [
        (Section::FusedSettings, stored(settings.encode())),
        (
            Section::ByteClasses,
            (0..=255)
                .map(|byte| size.column(ClassId(class_of(byte) as u32)).0)
                .collect::<Vec<_>>()
                .leak(),
        ),
        (Section::FusedStarts, stored([Start.row_among(size).0])),
        (Section::Guesses, stored(guesses.encode())),
        (Section::Cells, &cells[..rows.len()]),
        (
            Section::Pairs,
            pairs.flat_map(u16::to_le_bytes).collect::<Vec<_>>().leak(),
        ),
    ] {
        sections[section as usize] = bytes;
    }
    Fused::new(&sections, cells).unwrap()
}

/// All of `text`, as a whole input.
pub fn whole(text: &[u8]) -> Stretch<'_> {
    Stretch {
        text,
        length: text.len(),
        ends_input: true,
        row: Start.row(),
    }
}

/// The class of each byte.
pub fn classes(text: &[u8]) -> Vec<u8> {
    text.iter().map(|&byte| class_of(byte) as u8).collect()
}

/// The label of each of `classes` from `state` on, and the state after them.
pub fn walk(mut state: State, classes: &[u8]) -> (Vec<u8>, State) {
    let labels: Vec<_> = classes
        .iter()
        .map(|&class| {
            let label;
            (state, label) = state.step(class.into());
            label.0 as u8
        })
        .collect();
    (labels, state)
}

/// The tokens of a whole input, found one step at a time.
pub fn tokens(text: &[u8]) -> Vec<Token> {
    let (labels, _) = walk(
        Start,
        &[&classes(text)[..], &[ClassId::END.0 as u8]].concat(),
    );
    let (mut tokens, mut start) = (Vec::new(), 0);
    for (end, label) in labels.into_iter().map(|low| Label(low.into())).enumerate() {
        if label.is_kept() {
            tokens.push((label.direct_action(), start, end));
        }
        start = if label == Label::NONE { start } else { end };
    }
    tokens
}

/// The tokens in `slots`, and the start of the stop after them.
pub fn read(slots: &[Slot]) -> (Vec<Token>, usize) {
    let entries = slots
        .iter()
        .map(Entry::read)
        .take_while(|entry| entry.action != STOP);
    let tokens: Vec<_> = entries
        .map(|entry| (entry.action, entry.start.into(), entry.end.into()))
        .collect();
    let stop = Entry::read(&slots[tokens.len()]);
    (tokens, stop.start.into())
}

/// The same for the slots of a lane.
pub fn read_near(slots: &Slots) -> (Vec<Token>, usize) {
    let slots = slots.iter().map(|slot| Entry::read_near(slot).slot());
    read(&slots.collect::<Vec<_>>())
}

/// `length` bytes, made of `pieces` in an order that the length decides.
pub fn text(pieces: &[&str], length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(length as u64);
    let pieces = core::iter::repeat_with(|| pieces[random.usize(..pieces.len())]);
    pieces.flat_map(str::bytes).take(length).collect()
}

/// Pieces of all kinds, with a string that is longer than a short lane.
pub const PIECES: [&str; 8] = [
    "word",
    "a",
    ";",
    " ",
    "\n  ",
    "?",
    "\"a b\"",
    "\"a long string; it looks like code,\n and has a line; so a guess is wrong\"",
];
