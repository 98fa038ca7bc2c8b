//! Reads the fused automaton.

use super::characters::Characters;
use super::words::{record, word};
use crate::format::{
    Cell, CellSize, ClassId, Column, Context, FusedSettings, Guesses, Label, MIXED_CLASS, Meaning,
    ModeId, Row, Section, Settings, WayOut,
};
use crate::vector::{Cells, Lane, Pairs, Slots, Steps, sprint, step_alone};

/// What a scanner most likely reads. Only speed depends on this guess.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subject {
    /// Files. It skips something, or tells many characters apart.
    Code,
    /// The inside of another scanner's token, such as a string.
    Insides,
}

/// With this many classes, a scanner reads code even if its white space is a token, as in a language
/// server. Keywords give each letter a class, and the inside of a string has a few for its escapes.
const CLASSES_OF_CODE: u32 = 32;

/// A view of a scanner's fused automaton.
#[derive(Clone)]
pub(crate) struct Fused<'t> {
    steps: Steps<'t>,
    /// For each byte, the [`Column`] of its class, or [`MIXED_CLASS`].
    pub classes: &'t [u8; 256],
    pub settings: FusedSettings,
    contexts: usize,
    starts: &'t [u8],
    guesses: &'t [u8],
    meanings: &'t [u8],
    characters: Characters<'t>,
    /// `None` unless the scanner is small.
    pub pairs: Option<Pairs<'t>>,
}

impl<'t> Fused<'t> {
    /// `from_cells` is all of the table from its first cell on.
    pub const fn new(sections: &[&'t [u8]; Section::COUNT], from_cells: &'t [u8]) -> Option<Self> {
        let settings = FusedSettings::decode(record(sections[Section::FusedSettings as usize], 0));
        let stored = sections[Section::Cells as usize].len();
        let (Some(classes), Some(cells)) = (
            sections[Section::ByteClasses as usize].first_chunk(),
            Cells::new(settings.cell_size, from_cells, stored),
        ) else {
            return None;
        };
        let contexts = Settings::decode(record(sections[Section::Settings as usize], 0)).contexts;
        Some(Fused {
            pairs: Pairs::new(
                sections[Section::Pairs as usize].as_chunks().0,
                settings.classes,
            ),
            steps: Steps::new(
                cells,
                sections[Section::Meanings as usize].len() / 4,
                settings.first_without_way_out,
            ),
            classes,
            settings,
            contexts: contexts as usize,
            starts: sections[Section::FusedStarts as usize],
            guesses: sections[Section::Guesses as usize],
            meanings: sections[Section::Meanings as usize],
            characters: Characters::new(sections),
        })
    }

    #[inline(always)]
    pub fn cells(&self) -> Cells<'t> {
        self.steps.cells()
    }

    #[inline(always)]
    pub fn cell_size(&self) -> CellSize {
        self.cells().size()
    }

    /// A move to `row` that ends no token.
    #[inline(always)]
    pub fn entering(&self, row: Row) -> Cell {
        self.cell_size().entering(row)
    }

    /// The row that `cell` leads to.
    #[inline(always)]
    pub fn row(&self, cell: Cell) -> Row {
        self.cell_size().row(cell)
    }

    #[inline(always)]
    pub fn label(&self, cell: Cell) -> Label {
        self.cell_size().label(cell)
    }

    /// Tells this automaton from any other that is alive.
    #[inline(always)]
    pub fn identity(&self) -> usize {
        self.cells().bytes().as_ptr().addr()
    }

    /// The column for the class of the byte at `at`, or of the character that starts there.
    #[inline(always)]
    pub fn class(&self, text: &[u8], at: usize) -> Column {
        match self.classes[text[at] as usize] {
            MIXED_CLASS => self.class_of_character(&text[at..]),
            column => Column(column),
        }
    }

    /// The same for the character that `bytes` start with.
    #[cold]
    #[inline(never)]
    pub fn class_of_character(&self, bytes: &[u8]) -> Column {
        self.cell_size().column(self.characters.class(bytes))
    }

    /// The move in `column` that follows `last`.
    #[inline(always)]
    pub fn step(&self, last: Cell, column: Column) -> Cell {
        step_alone(self.steps, last, column)
    }

    /// The move that follows `last` at the end of the input.
    #[inline(always)]
    pub fn at_end(&self, last: Cell) -> Cell {
        self.step(last, self.cell_size().column(ClassId::END))
    }

    /// The move on a space from `row`. Unlike a `step`, the optimizer can work it out.
    #[inline(always)]
    pub fn after_space(&self, row: Row) -> Cell {
        let space = Column(self.classes[usize::from(b' ')]);
        self.cells().step(self.entering(row), space)
    }

    /// Steps `lane` through `bytes` until something else is to be done, which may be at once.
    #[inline(always)]
    pub fn sprint<const MOST: usize>(&self, bytes: &[u8], lane: &mut Lane, slots: &mut Slots) {
        sprint::<MOST>(self.steps, self.classes, bytes, lane, slots);
    }

    /// What may leave the row of `last`, if a search can look for it.
    #[inline(always)]
    pub fn way_out(&self, last: Cell) -> Option<WayOut> {
        if last.0 >= self.entering(self.settings.first_without_way_out).0 {
            return None;
        }
        Some(WayOut::decode(match self.cell_size() {
            CellSize::Wide => self.extra(last, 0),
            CellSize::Slim => self.extra(last, 0) | self.extra(last, 1) << u16::BITS,
        }))
    }

    /// The mode that the row of `last` is in.
    pub fn mode(&self, last: Cell) -> ModeId {
        ModeId(self.extra(last, self.cell_size().extra_cells() as u32 - 1) as u16)
    }

    /// What the row of `last` holds `index` cells after those of its classes.
    #[inline(always)]
    fn extra(&self, last: Cell, index: u32) -> u32 {
        let place = ClassId(self.settings.classes.0.wrapping_add(index));
        self.step(last, self.cell_size().column(place)).0
    }

    #[inline(always)]
    pub fn subject(&self) -> Subject {
        if self.settings.has_skips || self.settings.classes.0 >= CLASSES_OF_CODE {
            Subject::Code
        } else {
            Subject::Insides
        }
    }

    /// Whether the start of a token depends on the character before it.
    #[inline(always)]
    pub fn has_contexts(&self) -> bool {
        self.contexts > 1
    }

    /// The row in which a token starts.
    #[inline(always)]
    pub fn start(&self, mode: ModeId, before: Context) -> Row {
        // With one mode, the optimizer can tell the row.
        let mode = if self.is_direct() { ModeId(0) } else { mode };
        let first = usize::from(mode.0).wrapping_mul(self.contexts);
        Row(word(self.starts, first.wrapping_add(before.0 as usize)))
    }

    #[inline]
    pub fn guesses(&self, mode: ModeId) -> Guesses {
        Guesses::decode(record(self.guesses, mode.0.into()))
    }

    /// Whether every label is [`Label::direct`].
    #[inline(always)]
    pub fn is_direct(&self) -> bool {
        self.meanings.is_empty()
    }

    /// Whether there are labels that do not fit a byte.
    #[inline(always)]
    pub fn has_pages(&self) -> bool {
        self.meanings.len() > 4 * 256
    }

    /// What `label` stands for.
    #[inline(always)]
    pub fn meaning(&self, label: Label) -> Meaning {
        if self.is_direct() {
            let (action, mode) = (label.direct_action(), ModeId(0));
            Meaning { action, mode }
        } else {
            Meaning::decode(word(self.meanings, label.0.into()))
        }
    }
}
