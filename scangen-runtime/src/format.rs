//! The table format, version 1. The compiler writes it and [`Tables`] reads it.
//!
//! A table is [`MAGIC`], [`VERSION`], and then each [`Section`] in order, as its length in bytes
//! and its contents. Every number is a little-endian `u32`, except that the moves of a scanner
//! with at most 65,536 states are `u16`.
//!
//! The format holds a plain DFA and nothing about the fast loop, which derives its own table at
//! run time. So that loop can change without a new version.
//!
//! A *context* is a class of characters that no assertion (`^`, `\b`, `not_followed_by`) tells
//! apart. The context before a token picks the start state, and the one after it decides whether
//! a conditional state accepts.
//!
//! A scanner of `str` relies on valid UTF-8. It leaves a character's bytes unread once they
//! cannot change the next state: a *whole* state, which stands between characters, loops on
//! continuation bytes. The other states stand inside a character and move on nothing else.
//!
//! [`Tables`]: crate::tables::Tables

/// The first four bytes of every table.
pub const MAGIC: [u8; 4] = *b"scgn";
/// The version of the format that this file defines.
pub const VERSION: u32 = 1;

/// The parts of a table, in the order in which they are stored.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// The words of [`Settings`].
    Settings,
    /// For each byte, where its column starts in `Moves`.
    Columns,
    /// The next state, at the byte's column plus the state.
    Moves,
    /// An [`Accept`] for each state.
    Accepts,
    /// For each conditional state, a row with an [`Accept`] for each context.
    Conditions,
    /// An [`Exits`] for each whole state.
    Exits,
    /// For each [`EntryId`], a row with a start state for each context.
    Starts,
    /// The words of a [`Rule`] for each rule.
    Rules,
    /// The words of a [`Mode`] for each mode.
    Modes,
    /// A [`Context`] for each byte. Empty if there is one context.
    ByteContexts,
    /// Sorted pairs of a code point and the [`Context`] that starts there, for `Context::MIXED`.
    CharContexts,
}

impl Section {
    /// How many sections a table has.
    pub const COUNT: usize = Section::CharContexts as usize + 1;
}

/// A state of the DFA over bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: StateId = StateId(0);
}

/// A rule, by its place among the rules as they were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

/// A mode. The initial one is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ModeId(pub u16);

/// A row of start states: first one for each mode, then those that [`Cut::Search`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntryId(pub u32);

impl From<ModeId> for EntryId {
    fn from(mode: ModeId) -> Self {
        EntryId(mode.0.into())
    }
}

/// What the owner of the tables does with a match. Several rules may share an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct ActionId(pub u16);

impl ActionId {
    /// No rule matched. The actions of rules are all below this.
    pub const UNMATCHED: ActionId = ActionId(0xFFF0);
    /// Nothing: the runtime drops the match and goes on.
    pub const SKIP: ActionId = ActionId(0xFFFF);

    fn decode(word: u32) -> ActionId {
        match u16::try_from(word).map(ActionId) {
            Ok(ActionId::SKIP) => ActionId::SKIP,
            Ok(action) => action.min(ActionId::UNMATCHED),
            Err(_) => ActionId::UNMATCHED,
        }
    }
}

/// A class of characters that no assertion tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub u32);

impl Context {
    /// The start or the end of the input. In a scanner with no assertions, every character too.
    pub const EDGE: Context = Context(0);
    /// Among the contexts of bytes: it depends on the whole character.
    pub const MIXED: Context = Context(u32::MAX);
}

/// What a scanner reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Any bytes.
    Bytes,
    /// Valid UTF-8.
    Utf8,
}

/// How much text one error covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorLength {
    /// Up to the byte at which no rule could go on, and at least one character.
    UntilStuck,
    /// One character, as in lex.
    OneCharacter,
}

/// The facts about a scanner as a whole.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// What the scanner reads.
    pub encoding: Encoding,
    /// How much text one error covers.
    pub error_length: ErrorLength,
    /// The states below this number are whole.
    pub whole_states: u32,
    /// How many contexts there are, which is the width of a row of starts or conditions.
    pub contexts: u32,
    /// How many empty tokens may follow each other before the scanner is made to move on.
    pub patience: u32,
}

impl Settings {
    /// The stored form.
    pub fn encode(self) -> [u32; 5] {
        [
            self.encoding as u32,
            self.error_length as u32,
            self.whole_states,
            self.contexts,
            self.patience,
        ]
    }

    pub(crate) const fn decode(words: [u32; 5]) -> Settings {
        Settings {
            encoding: match words[0] {
                0 => Encoding::Bytes,
                _ => Encoding::Utf8,
            },
            error_length: match words[1] {
                0 => ErrorLength::UntilStuck,
                _ => ErrorLength::OneCharacter,
            },
            whole_states: words[2],
            contexts: words[3],
            patience: words[4],
        }
    }
}

/// Whether the text that led to a state is a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accept {
    /// It is not.
    No,
    /// It is a match of this rule.
    Rule(RuleId),
    /// It depends on the next character: see this row of the conditions.
    Conditional(u32),
}

impl Accept {
    const CONDITIONAL: u32 = 1 << 31;

    /// The stored form.
    pub fn encode(self) -> u32 {
        match self {
            Accept::No => 0,
            Accept::Rule(rule) => rule.0 + 1,
            Accept::Conditional(row) => Accept::CONDITIONAL + row,
        }
    }

    #[inline]
    pub(crate) fn decode(word: u32) -> Accept {
        match word {
            0 => Accept::No,
            1..Accept::CONDITIONAL => Accept::Rule(RuleId(word - 1)),
            _ => Accept::Conditional(word - Accept::CONDITIONAL),
        }
    }
}

/// The bytes on which a state does not loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exits {
    /// Too many to search for.
    Many,
    /// These, some of which may be equal.
    Few([u8; 3]),
    /// Every character leads to the dead state, so more input cannot make the match longer.
    Final,
}

impl Exits {
    /// The stored form.
    pub fn encode(self) -> u32 {
        match self {
            Exits::Many => 0,
            Exits::Few([a, b, c]) => u32::from_le_bytes([1, a, b, c]),
            Exits::Final => 2,
        }
    }

    #[inline]
    pub(crate) fn decode(word: u32) -> Exits {
        match word.to_le_bytes() {
            [1, a, b, c] => Exits::Few([a, b, c]),
            [2, ..] => Exits::Final,
            _ => Exits::Many,
        }
    }
}

/// The mode that a rule's action is expected to leave. It only guides scanning ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NextMode {
    /// The same mode.
    Same,
    /// The mode that pushed this one.
    Caller,
    /// This mode.
    Begin(ModeId),
    /// This mode, from which a `pop` comes back.
    Push(ModeId),
}

/// How to find the token in a match that includes trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The rule has no trailing context.
    None,
    /// The token has this many bytes.
    KeepFirst(u32),
    /// The context has this many bytes.
    DropLast(u32),
    /// Both vary. This entry matches the context, the next one the token, and the one after it
    /// the token with its lazy repetitions made greedy.
    Search(EntryId),
}

/// What the runtime knows of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// What to do with a match.
    pub action: ActionId,
    /// The mode that is likely to follow.
    pub next_mode: NextMode,
    /// Where the token ends in the match.
    pub cut: Cut,
}

impl Rule {
    /// The stored form.
    pub fn encode(self) -> [u32; 4] {
        let next_mode = match self.next_mode {
            NextMode::Same => 0,
            NextMode::Caller => 1,
            NextMode::Begin(mode) => 2 * u32::from(mode.0) + 2,
            NextMode::Push(mode) => 2 * u32::from(mode.0) + 3,
        };
        let (cut, argument) = match self.cut {
            Cut::None => (0, 0),
            Cut::KeepFirst(bytes) => (1, bytes),
            Cut::DropLast(bytes) => (2, bytes),
            Cut::Search(entry) => (3, entry.0),
        };
        [self.action.0.into(), next_mode, cut, argument]
    }

    #[inline]
    pub(crate) fn decode([action, next_mode, cut, argument]: [u32; 4]) -> Rule {
        Rule {
            action: ActionId::decode(action),
            next_mode: match next_mode {
                0 => NextMode::Same,
                1 => NextMode::Caller,
                _ if next_mode % 2 == 0 => NextMode::Begin(ModeId((next_mode / 2 - 1) as u16)),
                _ => NextMode::Push(ModeId((next_mode / 2 - 1) as u16)),
            },
            cut: match cut {
                1 => Cut::KeepFirst(argument),
                2 => Cut::DropLast(argument),
                3 => Cut::Search(EntryId(argument)),
                _ => Cut::None,
            },
        }
    }
}

/// What the runtime knows of a mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// What to do when the input ends in this mode. `SKIP` if nothing.
    pub at_end: ActionId,
    /// The mode that a `pop` most likely returns to.
    pub caller: ModeId,
}

impl Mode {
    /// The stored form.
    pub fn encode(self) -> [u32; 2] {
        [self.at_end.0.into(), self.caller.0.into()]
    }

    #[inline]
    pub(crate) fn decode([at_end, caller]: [u32; 2]) -> Mode {
        Mode {
            at_end: ActionId::decode(at_end),
            caller: ModeId(caller as u16),
        }
    }
}

/// Whether `byte` is in the UTF-8 of a character, and not its first.
#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
