//! The fused automaton: a DFA with no dead state, which goes from each token into the next.
//!
//! Each state is a [`Row`] with a [cell](super::cells) for each class of characters. A cell names the next row
//! and has a [`Label`], which says what token, if any, ended just before this character.

use super::{ActionId, CellSize, ClassId, ModeId, Row};

/// Among the classes of bytes: it depends on the whole character.
pub const MIXED_CLASS: u8 = u8::MAX;
/// The most classes that a fused automaton can have, as a byte indexes all of a row.
pub const MAX_CLASSES: usize = 256 - CellSize::Wide.extra_cells();

/// What ended just before a move.
///
/// The low byte alone tells whether anything did, and whether it is skipped: no label above 255
/// has a low byte below [`Label::FIRST_FREE`]. The bits above that byte are the label's *page*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u16);

impl Label {
    /// No token ended.
    pub const NONE: Label = Label(0);
    /// Unmatched text, in the initial mode.
    pub const UNMATCHED: Label = Label::direct(ActionId::UNMATCHED);
    /// Skipped text, in any mode.
    pub const SKIP: Label = Label::direct(ActionId::SKIP);
    /// The first label with no fixed meaning.
    pub const FIRST_FREE: u16 = 5;
    /// All labels are below this.
    pub const LIMIT: u16 = 1 << 12;

    /// The label of `action` in a scanner with one mode and few actions, which needs no look-up.
    /// A skip, unmatched text and a bail wrap round to the labels 1, 2 and 3.
    pub const fn direct(action: ActionId) -> Label {
        Label(action.0.wrapping_add(Label::FIRST_FREE))
    }

    /// Whether a token ended that is not skipped.
    #[inline(always)]
    pub const fn is_kept(self) -> bool {
        self.0 > Label::SKIP.0
    }

    /// The inverse of [`Label::direct`].
    #[inline(always)]
    pub const fn direct_action(self) -> ActionId {
        ActionId(self.0.wrapping_sub(Label::FIRST_FREE))
    }
}

/// What a token is, apart from its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Meaning {
    /// What to do with it.
    pub action: ActionId,
    /// The mode in which it was scanned.
    pub mode: ModeId,
}

impl Meaning {
    /// The stored form.
    pub fn encode(self) -> u32 {
        u32::from(self.action.0) | u32::from(self.mode.0) << 16
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> Meaning {
        Meaning {
            action: ActionId(word as u16),
            mode: ModeId((word >> 16) as u16),
        }
    }
}

/// The bytes that may leave a row which loops on all others, as the inside of a string does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stops {
    /// These, some of which may be equal.
    pub bytes: [u8; 3],
    /// And every byte up to this one, which covers the control characters.
    pub up_to: u8,
}

impl Stops {
    /// The stored form.
    pub fn encode(self) -> u32 {
        let [a, b, c] = self.bytes;
        u32::from_le_bytes([a, b, c, self.up_to])
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> Stops {
        let [a, b, c, up_to] = word.to_le_bytes();
        let bytes = [a, b, c];
        Stops { bytes, up_to }
    }

    /// Whether `byte` is one of them.
    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        let [a, b, c] = self.bytes;
        (byte == a) | (byte == b) | (byte == c) | (byte <= self.up_to)
    }
}

/// What a search has to find, to cross a row that loops on nearly all text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayOut {
    /// Any one of these.
    Stops(Stops),
    /// These two bytes together, as `*/` closes a comment. The first alone changes nothing.
    Closer([u8; 2]),
}

impl WayOut {
    /// A closer is stored as stops with this `up_to`. It would make every byte a stop, so no
    /// real stops have it.
    const CLOSER: u8 = u8::MAX;

    /// The stored form.
    pub fn encode(self) -> u32 {
        match self {
            WayOut::Stops(stops) => stops.encode(),
            WayOut::Closer([a, b]) => u32::from_le_bytes([a, b, 0, WayOut::CLOSER]),
        }
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> WayOut {
        match word.to_le_bytes() {
            [a, b, _, WayOut::CLOSER] => WayOut::Closer([a, b]),
            _ => WayOut::Stops(Stops::decode(word)),
        }
    }
}

/// The rows from which a lane guesses its state, in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Guesses {
    /// Ignores all up to the next newline, and then starts a token.
    pub line_wait: Row,
    /// The inside of a string that a newline ends, if there is one. An error hints at it.
    pub in_string: Option<Row>,
}

impl Guesses {
    /// The stored form.
    pub fn encode(self) -> [u32; 2] {
        let in_string = self.in_string.map_or(u32::MAX, |row| row.0);
        [self.line_wait.0, in_string]
    }

    #[inline]
    pub(crate) fn decode([line_wait, in_string]: [u32; 2]) -> Guesses {
        Guesses {
            line_wait: Row(line_wait),
            in_string: (in_string != u32::MAX).then_some(Row(in_string)),
        }
    }
}

/// After this many spaces, more of them change nothing, if [`FusedSettings::ignores_indentation`].
pub const SETTLING_SPACES: usize = 2;

/// The facts about a fused automaton as a whole.
#[derive(Clone, Copy, Debug)]
pub struct FusedSettings {
    /// How many classes there are: the first id that is no [`ClassId`].
    pub classes: ClassId,
    /// The rows before this one have a [`WayOut`].
    pub first_without_way_out: Row,
    /// Whether [`SETTLING_SPACES`] take every row to one that loops on spaces with no label, and
    /// one space does so at the start of a token.
    pub ignores_indentation: bool,
    /// Whether any rule skips. A scanner without one most often reads a part of another's token.
    pub has_skips: bool,
    /// Whether any mode has an action for the end of the input.
    pub acts_at_end: bool,
    /// Whether a row's move at the end of the input tells what has matched there, wherever that is. It does not
    /// if a rule looks at the next character, or has trailing context.
    pub ends_tell_matches: bool,
    /// How the cells are stored.
    pub cell_size: CellSize,
}

impl FusedSettings {
    /// The stored form.
    pub fn encode(self) -> [u32; 7] {
        [
            self.classes.0,
            self.first_without_way_out.0,
            self.ignores_indentation.into(),
            self.has_skips.into(),
            self.acts_at_end.into(),
            self.ends_tell_matches.into(),
            (self.cell_size == CellSize::Slim).into(),
        ]
    }

    pub(crate) const fn decode(words: [u32; 7]) -> FusedSettings {
        FusedSettings {
            classes: ClassId(words[0]),
            first_without_way_out: Row(words[1]),
            ignores_indentation: words[2] != 0,
            has_skips: words[3] != 0,
            acts_at_end: words[4] != 0,
            ends_tell_matches: words[5] != 0,
            cell_size: match words[6] {
                0 => CellSize::Wide,
                _ => CellSize::Slim,
            },
        }
    }
}
