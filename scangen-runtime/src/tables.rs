//! Reads the table format.
//!
//! Safe code can hand over any bytes, so every read is checked. A read out of range gives a
//! harmless value, such as the dead state: a forged table scans wrongly, and nothing worse.

use crate::fast::Cache;
use crate::format::{
    Accept, ActionId, Context, Encoding, EntryId, Exits, MAGIC, Mode, ModeId, Rule, RuleId,
    Section, Settings, StateId, VERSION, is_continuation,
};

/// A view of a scanner's tables.
#[derive(Clone)]
pub struct Tables<'t> {
    sections: [&'t [u8]; Section::COUNT],
    pub(crate) settings: Settings,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    pub(crate) cache: &'t Cache,
}

impl<'t> Tables<'t> {
    /// Reads `bytes`, and keeps what is derived from them in `cache`.
    ///
    /// # Panics
    ///
    /// If they are not a whole table of a known version. In a `static`, that is a build error.
    pub const fn new(bytes: &'t [u8], cache: &'t Cache) -> Self {
        match Tables::parse(bytes, cache) {
            Some(tables) => tables,
            None => panic!(
                "this scanner's table is damaged, or comes from a later scangen: \
                 update scangen, or generate the scanner again"
            ),
        }
    }

    /// Like [`Tables::new`], with `None` in place of the panic.
    pub const fn parse(bytes: &'t [u8], cache: &'t Cache) -> Option<Self> {
        if word(bytes, 0) != u32::from_le_bytes(MAGIC) || word(bytes, 1) != VERSION {
            return None;
        }
        let mut sections: [&[u8]; Section::COUNT] = [&[]; Section::COUNT];
        let mut rest = bytes.split_at_checked(8);
        let mut index = 0;
        while index < Section::COUNT {
            let Some((_, tail)) = rest else { return None };
            let Some((length, tail)) = tail.split_at_checked(4) else {
                return None;
            };
            rest = tail.split_at_checked(word(length, 0) as usize);
            let Some((section, _)) = rest else {
                return None;
            };
            sections[index] = section;
            index += 1;
        }
        let settings = Settings::decode(record(sections[Section::Settings as usize], 0));
        // The fast loop sizes its work by these numbers, so the data has to back them.
        let starts = sections[Section::Starts as usize].len() / 4;
        let modes = sections[Section::Modes as usize].len() / 8;
        let contexts = settings.contexts as usize;
        if modes == 0 || modes > 1 << 16 || contexts == 0 || starts / contexts < modes {
            return None;
        }
        Some(Tables {
            sections,
            settings,
            cache,
        })
    }

    #[inline]
    fn section(&self, section: Section) -> &'t [u8] {
        self.sections[section as usize]
    }

    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.section(Section::Accepts).len() / 4
    }

    /// Whether `byte` is inside a character of this scanner's input.
    #[inline]
    pub(crate) fn is_inside(&self, byte: u8) -> bool {
        self.settings.encoding == Encoding::Utf8 && is_continuation(byte)
    }

    /// Where the moves on `byte` start. Bytes with the same column move alike.
    #[inline]
    pub(crate) fn column(&self, byte: u8) -> usize {
        word(self.section(Section::Columns), byte.into()) as usize
    }

    #[inline]
    pub(crate) fn next(&self, state: StateId, byte: u8) -> StateId {
        let moves = self.section(Section::Moves);
        let index = self.column(byte).wrapping_add(state.0 as usize);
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
    pub(crate) fn mode_count(&self) -> usize {
        self.section(Section::Modes).len() / 8
    }

    #[inline]
    pub(crate) fn mode(&self, mode: ModeId) -> Mode {
        if usize::from(mode.0) >= self.mode_count() {
            return Mode {
                at_end: ActionId::SKIP,
                caller: ModeId(0),
            };
        }
        Mode::decode(record(self.section(Section::Modes), mode.0.into()))
    }

    #[inline]
    pub(crate) fn byte_context(&self, byte: u8) -> Context {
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
        let rest = &bytes[first.unwrap_or(index)..];
        let text = rest[..rest.len().min(4)].utf8_chunks().next();
        let code = text.and_then(|text| text.valid().chars().next());
        let (pairs, _) = self.section(Section::CharContexts).as_chunks::<8>();
        let after = pairs.partition_point(|pair| word(pair, 0) <= code.map_or(0, u32::from));
        let pair = pairs.get(after.wrapping_sub(1));
        pair.map_or(Context::EDGE, |pair| Context(word(pair, 1)))
    }
}

/// How many bytes the sections of `tables` take, for the benchmark.
pub fn table_bytes(tables: &Tables) -> usize {
    tables.sections.iter().map(|section| section.len()).sum()
}

/// The `index`th number of `bytes`, or 0 past their end.
#[inline]
const fn word(bytes: &[u8], index: usize) -> u32 {
    let (words, _) = bytes.as_chunks();
    if index < words.len() {
        u32::from_le_bytes(words[index])
    } else {
        0
    }
}

/// The `index`th group of `N` numbers.
#[inline]
const fn record<const N: usize>(bytes: &[u8], index: usize) -> [u32; N] {
    let mut words = [0; N];
    if index < bytes.len() / (4 * N) {
        let mut field = 0;
        while field < N {
            words[field] = word(bytes, index * N + field);
            field += 1;
        }
    }
    words
}
