//! The plain DFA, with the rules and modes that it serves.
//!
//! A *context* is a class of characters that no assertion (`^`, `\b`, `not_followed_by`) tells
//! apart. The context before a token picks the start state, and the one after it decides whether
//! a conditional state accepts.
//!
//! A scanner of `str` relies on valid UTF-8. A character moves it once, on its first byte, and
//! every state loops on continuation bytes. Where that byte is *mixed*, so that its characters move
//! differently, the whole character is looked up. Version 1 has no mixed bytes, but states inside
//! characters, which move on continuation bytes alone. The same loop runs both.

/// Fills the words that only version 1 used. No runtime reads them any more.
const UNUSED: u32 = 0;
/// Among the columns of bytes: it depends on the whole character.
pub const MIXED_COLUMN: u32 = u32::MAX;
/// How many code points share an entry of the index of characters: those of one last byte.
pub const CHAR_BLOCK: u32 = 64;

/// A class of characters, or of bytes, on which every state moves alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u32);

impl ClassId {
    /// Moves no state. It is the class of continuation bytes, and pads the lanes.
    pub const PASS: ClassId = ClassId(0);
    /// Stands for the end of the input.
    pub const END: ClassId = ClassId(1);
    /// The first class that has characters.
    pub const FIRST_OF_TEXT: ClassId = ClassId(2);

    /// Its place in a list by class.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state of the DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: StateId = StateId(0);
}

/// A rule, by its place among the rules as they were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

impl RuleId {
    /// No rule.
    pub const NONE: RuleId = RuleId(u32::MAX);
}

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ActionId(pub u16);

impl ActionId {
    /// The actions of rules are all below this.
    pub const LIMIT: ActionId = ActionId(0xFFF0);
    /// A whole run of unmatched text, in a scanner that merges it. No table holds this.
    pub const RUN: ActionId = ActionId(0xFFFB);
    /// Nothing: the runtime drops the match and goes on.
    pub const SKIP: ActionId = ActionId(0xFFFC);
    /// No rule matched.
    pub const UNMATCHED: ActionId = ActionId(0xFFFD);
    /// One pass of the fused automaton cannot settle this token, so it has to be scanned again.
    pub const BAIL: ActionId = ActionId(0xFFFE);

    /// How `SKIP` is stored.
    const STORED_SKIP: u32 = 0xFFFF;

    fn encode(self) -> u32 {
        match self {
            ActionId::SKIP => ActionId::STORED_SKIP,
            action => action.0.into(),
        }
    }

    fn decode(word: u32) -> ActionId {
        match u16::try_from(word).map(ActionId) {
            Ok(action) if action < ActionId::LIMIT => action,
            _ if word == ActionId::STORED_SKIP => ActionId::SKIP,
            _ => ActionId::UNMATCHED,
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
    /// How many contexts there are, which is the width of a row of starts or conditions.
    pub contexts: u32,
}

impl Settings {
    /// The stored form.
    pub fn encode(self) -> [u32; 5] {
        [
            self.encoding as u32,
            self.error_length as u32,
            UNUSED,
            self.contexts,
            UNUSED,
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
            contexts: words[3],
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
    /// The bit that tells a conditional state's index from a rule.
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

/// How to find the token in a match that includes trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The rule has no trailing context.
    None,
    /// The token has this many bytes.
    KeepFirst(u32),
    /// The context has this many bytes.
    DropLast(u32),
    /// Both vary. This entry matches the context, and the next one the token.
    Search(EntryId, Choice),
}

/// Which token is taken, of all that the context fits after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// The longest. In version 1, a third entry has a lazy token's greedy form, to fall back on.
    Longest,
    /// The one that the regex crate prefers. Wherever the context fits, the token's walk moves on
    /// [`ClassId::END`], after which it follows only the paths that it would prefer to that match.
    Preferred,
}

/// What the runtime knows of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// What to do with a match.
    pub action: ActionId,
    /// Where the token ends in the match.
    pub cut: Cut,
    /// What takes the same text if this rule rejects it. It has a lower id. Version 1 used this
    /// word for something else, but never rejects.
    pub runner_up: Option<RuleId>,
}

impl Rule {
    /// The stored form.
    pub fn encode(self) -> [u32; 4] {
        let (cut, argument) = match self.cut {
            Cut::None => (0, 0),
            Cut::KeepFirst(bytes) => (1, bytes),
            Cut::DropLast(bytes) => (2, bytes),
            Cut::Search(entry, Choice::Longest) => (3, entry.0),
            Cut::Search(entry, Choice::Preferred) => (4, entry.0),
        };
        let runner_up = self.runner_up.map_or(0, |rule| rule.0 + 1);
        [self.action.encode(), runner_up, cut, argument]
    }

    #[inline]
    pub(crate) fn decode([action, runner_up, cut, argument]: [u32; 4]) -> Rule {
        Rule {
            action: ActionId::decode(action),
            runner_up: runner_up.checked_sub(1).map(RuleId),
            cut: match cut {
                1 => Cut::KeepFirst(argument),
                2 => Cut::DropLast(argument),
                3 => Cut::Search(EntryId(argument), Choice::Longest),
                4 => Cut::Search(EntryId(argument), Choice::Preferred),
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
}

impl Mode {
    /// The stored form.
    pub fn encode(self) -> [u32; 2] {
        [self.at_end.encode(), UNUSED]
    }

    #[inline]
    pub(crate) fn decode([at_end, _]: [u32; 2]) -> Mode {
        Mode {
            at_end: ActionId::decode(at_end),
        }
    }
}

/// Whether `byte` is in the UTF-8 of a character, and not its first.
#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
