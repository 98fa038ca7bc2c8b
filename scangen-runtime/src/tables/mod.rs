//! Reads the table format.
//!
//! Safe code can hand over any bytes, so every read is checked. A read out of range gives a
//! harmless value, such as the dead state: a forged table scans wrongly, and nothing worse.

mod characters;
mod fused;
mod words;

pub(crate) use characters::{code_at, value_for};
pub(crate) use fused::{Fused, Subject};
pub(crate) use words::{record, word};

use crate::format::{
    Accept, ActionId, CellSize, ClassId, Context, Encoding, EntryId, Exits, MAGIC, MIXED_COLUMN,
    Mode, ModeId, Rule, RuleId, Section, Settings, StateId, is_continuation,
};
use characters::Characters;

/// What generated code of format 1 declares beside its tables. It holds nothing.
#[derive(Default)]
pub struct Cache(());

impl Cache {
    /// The one value.
    pub const fn new() -> Cache {
        Cache(())
    }
}

/// Tells one scanner's tables from any others that are alive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TablesId(usize);

/// A view of a scanner's tables.
#[derive(Clone)]
pub struct Tables<'t> {
    sections: [&'t [u8]; Section::COUNT],
    pub(crate) settings: Settings,
    characters: Characters<'t>,
    /// `None` in format 1, and for a scanner that is too large.
    pub(crate) fused: Option<Fused<'t>>,
}

impl<'t> Tables<'t> {
    /// [`Tables::read`], as generated code of format 1 calls it.
    pub const fn new(bytes: &'t [u8], _: &'t Cache) -> Self {
        Tables::read(bytes)
    }

    /// Reads `bytes`.
    ///
    /// # Panics
    ///
    /// If they are not a whole table of a known version. In a constant, that is a build error.
    pub const fn read(bytes: &'t [u8]) -> Self {
        match Tables::parse(bytes) {
            Some(tables) => tables,
            None => panic!(
                "this scanner's table is damaged, or comes from a later scangen: \
                 update scangen, or generate the scanner again"
            ),
        }
    }

    /// Like [`Tables::read`], with `None` in place of the panic.
    pub const fn parse(bytes: &'t [u8]) -> Option<Self> {
        let (Some(stored), Some((_, mut rest))) = (
            Section::of_version(word(bytes, 1)),
            bytes.split_at_checked(8),
        ) else {
            return None;
        };
        if word(bytes, 0) != u32::from_le_bytes(MAGIC) {
            return None;
        }
        let mut sections: [&[u8]; Section::COUNT] = [&[]; Section::COUNT];
        let mut from_cells: &[u8] = &[];
        // A `const fn` can use neither `for` nor `?`.
        let mut index = stored.start;
        while index < stored.end {
            let Some((length, tail)) = rest.split_at_checked(4) else {
                return None;
            };
            let Some(parts) = tail.split_at_checked(word(length, 0) as usize) else {
                return None;
            };
            if index == Section::Cells as usize {
                from_cells = tail;
            }
            (sections[index], rest) = parts;
            index += 1;
        }
        let settings = Settings::decode(record(sections[Section::Settings as usize], 0));
        let starts = sections[Section::Starts as usize].len() / 4;
        let modes = sections[Section::Modes as usize].len() / 8;
        let contexts = settings.contexts as usize;
        if modes == 0 || modes > 1 << 16 || contexts == 0 || starts / contexts < modes {
            return None;
        }
        Some(Tables {
            sections,
            settings,
            characters: Characters::new(&sections),
            fused: Fused::new(&sections, from_cells),
        })
    }

    #[inline]
    fn section(&self, section: Section) -> &'t [u8] {
        self.sections[section as usize]
    }

    #[inline]
    pub(crate) fn id(&self) -> TablesId {
        TablesId(self.section(Section::Moves).as_ptr().addr())
    }

    #[inline]
    fn state_count(&self) -> usize {
        self.section(Section::Accepts).len() / 4
    }

    /// Whether the end of the input does nothing in `mode`.
    #[inline]
    pub(crate) fn ignores_end(&self, mode: ModeId) -> bool {
        // The flag spares a short scan the page on which the modes are stored.
        self.never_acts_at_end() || self.mode(mode).at_end == ActionId::SKIP
    }

    /// Whether that is known of all modes.
    #[inline(always)]
    pub(crate) fn never_acts_at_end(&self) -> bool {
        matches!(&self.fused, Some(fused) if !fused.settings.acts_at_end)
    }

    /// Whether it seems to be for the inside of another scanner's tokens.
    #[inline(always)]
    pub(crate) fn reads_insides(&self) -> bool {
        matches!(&self.fused, Some(fused) if fused.subject() == Subject::Insides)
    }

    /// Whether `byte` is inside a character of this scanner's input.
    #[inline]
    pub(crate) fn is_inside(&self, byte: u8) -> bool {
        self.settings.encoding == Encoding::Utf8 && is_continuation(byte)
    }

    /// The state after `byte`. `None` if that depends on the rest of its character.
    #[inline]
    pub(crate) fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        match word(self.section(Section::Columns), byte.into()) {
            MIXED_COLUMN => None,
            column => Some(self.next_in_column(state, column as usize)),
        }
    }

    /// The state after the character that `bytes` start with, whose first byte is mixed.
    #[inline(never)]
    pub(crate) fn next_by_character(&self, state: StateId, bytes: &[u8]) -> StateId {
        let class = self.characters.class(bytes).index();
        self.next_in_column(state, class.wrapping_mul(self.state_count()))
    }

    /// The state of a [`Preferred`](crate::format::Choice::Preferred) walk once it is told that the context fits here.
    pub(crate) fn marked(&self, state: StateId) -> StateId {
        self.next_in_column(state, ClassId::END.index() * self.state_count())
    }

    /// Whether some character that starts with the mixed `byte` leads on from `state`.
    #[inline]
    pub(crate) fn reads_into(&self, state: StateId, byte: u8) -> bool {
        byte.checked_sub(0xC0).is_some_and(|bit| {
            let bits: [u32; 2] = record(self.section(Section::Leads), state.0 as usize);
            bits[usize::from(bit / 32)] >> (bit % 32) & 1 == 1
        })
    }

    #[inline]
    fn next_in_column(&self, state: StateId, column: usize) -> StateId {
        let moves = self.section(Section::Moves);
        let index = column.wrapping_add(state.0 as usize);
        if self.state_count() > 1 << 16 {
            return StateId(word(moves, index));
        }
        match moves.as_chunks().0.get(index) {
            Some(&target) => StateId(u16::from_le_bytes(target).into()),
            None => StateId::DEAD,
        }
    }

    #[inline]
    pub(crate) fn accept(&self, state: StateId) -> Accept {
        Accept::decode(word(self.section(Section::Accepts), state.0 as usize))
    }

    /// The rule that a conditional state accepts when `next` follows.
    pub(crate) fn condition(&self, row: u32, next: Context) -> Option<RuleId> {
        match Accept::decode(self.by_context(Section::Conditions, row, next)) {
            Accept::Rule(rule) => Some(rule),
            Accept::No | Accept::Conditional(_) => None,
        }
    }

    #[inline]
    pub(crate) fn exits(&self, state: StateId) -> Exits {
        Exits::decode(word(self.section(Section::Exits), state.0 as usize))
    }

    #[inline]
    pub(crate) fn start(&self, entry: EntryId, before: Context) -> StateId {
        StateId(self.by_context(Section::Starts, entry.0, before))
    }

    #[inline]
    fn by_context(&self, section: Section, row: u32, context: Context) -> u32 {
        let row = row.wrapping_mul(self.settings.contexts);
        word(self.section(section), row.wrapping_add(context.0) as usize)
    }

    #[inline]
    pub(crate) fn rule(&self, rule: RuleId) -> Rule {
        Rule::decode(record(self.section(Section::Rules), rule.0 as usize))
    }

    #[inline]
    fn mode_count(&self) -> usize {
        self.section(Section::Modes).len() / 8
    }

    #[inline]
    pub(crate) fn mode(&self, mode: ModeId) -> Mode {
        if usize::from(mode.0) >= self.mode_count() {
            return Mode {
                at_end: ActionId::SKIP,
            };
        }
        Mode::decode(record(self.section(Section::Modes), mode.0.into()))
    }

    #[inline]
    fn byte_context(&self, byte: u8) -> Context {
        Context(word(self.section(Section::ByteContexts), byte.into()))
    }

    /// The context of the character that `bytes[index]` is part of, or of the input's edge.
    #[inline]
    pub(crate) fn context_at(&self, bytes: &[u8], index: usize) -> Context {
        match bytes.get(index).map(|&byte| self.byte_context(byte)) {
            None => Context::EDGE,
            Some(Context::MIXED) => self.char_context(bytes, index),
            Some(context) => context,
        }
    }

    #[cold]
    fn char_context(&self, bytes: &[u8], index: usize) -> Context {
        let first = (index.saturating_sub(3)..=index).rfind(|&at| !is_continuation(bytes[at]));
        let code = code_at(&bytes[first.unwrap_or(index)..]);
        let (pairs, _) = self.section(Section::CharContexts).as_chunks();
        Context(value_for(pairs, code))
    }
}

/// The size of the fused automaton's cells, for tests that are meant to reach each.
pub fn cell_size(tables: &Tables) -> Option<CellSize> {
    tables.fused.as_ref().map(Fused::cell_size)
}

/// How many bytes the sections of `tables` take, for the benchmark.
pub fn table_bytes(tables: &Tables) -> usize {
    tables.sections.iter().map(|section| section.len()).sum()
}
