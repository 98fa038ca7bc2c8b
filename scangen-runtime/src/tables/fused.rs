//! Reads the fused automaton.

use super::characters::Characters;
use super::words::{record, word};
use crate::format::{
    Cell, ClassId, Context, FusedSettings, Guesses, Label, MIXED_CLASS, Meaning, ModeId, Row,
    Section, Settings, WayOut, readable_cells,
};
use crate::vector::{Lane, Pairs, Slots, Steps, cell_at, sprint, step_alone};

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
    /// The rows, and what follows them in the table: a power of two of words, and 256 more.
    steps: Steps<'t>,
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
        let readable = readable_cells(sections[Section::Cells as usize].len() / 4);
        let (Some(classes), Some((cells, _))) = (
            sections[Section::ByteClasses as usize].first_chunk(),
            from_cells.as_chunks().0.split_at_checked(readable),
        ) else {
            return None;
        };
        let contexts = Settings::decode(record(sections[Section::Settings as usize], 0)).contexts;
        let settings = FusedSettings::decode(record(sections[Section::FusedSettings as usize], 0));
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

    /// The words of the rows. There are more than 256.
    #[inline(always)]
    pub fn cells(&self) -> &'t [[u8; 4]] {
        self.steps.cells()
    }

    /// Tells this automaton from any other that is alive.
    #[inline(always)]
    pub fn identity(&self) -> usize {
        self.cells().as_ptr().addr()
    }

    /// The class of the byte at `at`, or of the character that starts there.
    #[inline(always)]
    pub fn class(&self, text: &[u8], at: usize) -> ClassId {
        match self.classes[text[at] as usize] {
            MIXED_CLASS => self.class_of_character(&text[at..]),
            class => ClassId(class as u32),
        }
    }

    /// The class of the character that `bytes` start with.
    #[cold]
    #[inline(never)]
    pub fn class_of_character(&self, bytes: &[u8]) -> ClassId {
        ClassId(self.characters.class(bytes).0 % 256)
    }

    /// The move on `class` that follows `last`.
    #[inline(always)]
    pub fn step(&self, last: Cell, class: ClassId) -> Cell {
        step_alone(self.steps, last, class.0 as u8)
    }

    /// The move on a space from `row`. Unlike a `step`, the optimizer can work it out.
    #[inline(always)]
    pub fn after_space(&self, row: Row) -> Cell {
        cell_at(self.cells(), row, self.classes[usize::from(b' ')])
    }

    /// Steps `lane` through `bytes` until something else is to be done, which may be at once.
    #[inline(always)]
    pub fn sprint<const MOST: usize>(&self, bytes: &[u8], lane: &mut Lane, slots: &mut Slots) {
        sprint::<MOST>(self.steps, self.classes, bytes, lane, slots);
    }

    /// What may leave the row of `last`, if a search can look for it.
    #[inline(always)]
    pub fn way_out(&self, last: Cell) -> Option<WayOut> {
        if last.0 < Cell::entering(self.settings.first_without_way_out).0 {
            Some(WayOut::decode(self.step(last, self.settings.classes).0))
        } else {
            None
        }
    }

    /// The mode that `row` is in.
    pub fn mode(&self, row: Row) -> ModeId {
        let after_way_out = ClassId(self.settings.classes.0.wrapping_add(1));
        ModeId(self.step(Cell::entering(row), after_way_out).0 as u16)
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
