//! The table of one rule's groups. It stands apart, so a program that asks for no group has none.
//!
//! Each group has two *tags*, for its start and its end. A tag is at a fixed distance from one end
//! of the match or from a [`Landmark`], or else an automaton leaves it in a *register*. The table
//! is made of words, and an offset in it counts words:
//!
//! ```text
//! header      the words of a GroupsHeader
//! landmarks   two words for each; a table has these or an automaton, never both
//! tags        a TagPlace for each
//! bytes       the class of each byte, two to a word      these are left out if every tag is fixed
//! characters  pairs of a code point and the class that starts there
//! starts      the first row, by the class before the match
//! rows        a state's Stops or NO_STOPS, its move for each class, and its last move by the class after
//! moves       the next row, how many more bytes to pass, the number of Assignments, and those
//! ```
//!
//! The last class stands for the edge of the input. A move or a row at offset 0 means no match.

use super::{Encoding, Stops};

/// The groups of one rule, by their place among those of a scanner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GroupsId(pub u16);

impl GroupsId {
    /// Those of a rule that has none.
    pub const NONE: GroupsId = GroupsId(u16::MAX);
}

/// The most registers that an automaton can have. They are on the stack.
pub const MAX_REGISTERS: usize = 512;
/// The most landmarks that a table can have.
pub const MAX_LANDMARKS: usize = 32;
/// In place of a row's [`Stops`]: it cannot be crossed by a search.
pub const NO_STOPS: u32 = u32::MAX;

/// Where the parts of a table of groups are.
#[derive(Clone, Copy, Debug)]
pub struct GroupsHeader {
    /// What the scanner reads.
    pub encoding: Encoding,
    /// How many landmarks there are.
    pub landmarks: u32,
    /// How many registers there are. With none, there is no automaton.
    pub registers: u32,
    /// The class of the input's edge, which is the number of other classes.
    pub edge: u32,
    /// The offset of the classes of bytes. Those of characters follow them.
    pub bytes: u32,
    /// The offset of the starts.
    pub starts: u32,
}

impl GroupsHeader {
    /// How many words it has.
    pub const WORDS: usize = 6;
    /// How many words the classes of bytes take.
    pub const BYTE_WORDS: usize = 128;

    /// The stored form.
    pub fn encode(self) -> [u32; GroupsHeader::WORDS] {
        [
            self.encoding as u32,
            self.landmarks,
            self.registers,
            self.edge,
            self.bytes,
            self.starts,
        ]
    }

    #[inline(always)]
    pub(crate) fn decode(
        [encoding, landmarks, registers, edge, bytes, starts]: [u32; GroupsHeader::WORDS],
    ) -> GroupsHeader {
        GroupsHeader {
            encoding: if encoding == 0 {
                Encoding::Bytes
            } else {
                Encoding::Utf8
            },
            landmarks,
            registers,
            edge,
            bytes,
            starts,
        }
    }
}

/// A place in every match that a search finds, as the `=` is in `[a-z]+=.*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Landmark {
    /// How far after the last landmark, or after the start of the match, the search begins.
    pub distance: u32,
    /// It is the first of these bytes. Some may be equal.
    pub bytes: [u8; 3],
}

impl Landmark {
    /// How many words it has.
    pub const WORDS: usize = 2;

    /// The stored form.
    pub fn encode(self) -> [u32; Landmark::WORDS] {
        [self.distance, self.stops().encode()]
    }

    #[inline(always)]
    pub(crate) fn decode([distance, stops]: [u32; Landmark::WORDS]) -> Landmark {
        let bytes = Stops::decode(stops).bytes;
        Landmark { distance, bytes }
    }

    /// What to search for. That always includes the byte 0.
    #[inline(always)]
    pub(crate) fn stops(self) -> Stops {
        Stops {
            bytes: self.bytes,
            up_to: 0,
        }
    }
}

/// A landmark, by its place in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LandmarkId(pub u8);

/// A register of the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub u16);

/// Where a tag's offset is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagPlace {
    /// This many bytes after the start of the match.
    FromStart(u32),
    /// This many bytes before its end.
    FromEnd(u32),
    /// This many bytes after a landmark.
    After(LandmarkId, u32),
    /// In this register, if the match passed the tag.
    In(Register),
}

impl TagPlace {
    /// The greatest distance that can be stored.
    pub const FURTHEST: u32 = u32::MAX >> 10;

    /// The stored form.
    pub fn encode(self) -> u32 {
        match self {
            TagPlace::FromStart(bytes) => bytes << 2,
            TagPlace::FromEnd(bytes) => bytes << 2 | 1,
            TagPlace::In(register) => u32::from(register.0) << 2 | 2,
            TagPlace::After(landmark, bytes) => bytes << 10 | u32::from(landmark.0) << 2 | 3,
        }
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> TagPlace {
        match word & 3 {
            0 => TagPlace::FromStart(word >> 2),
            1 => TagPlace::FromEnd(word >> 2),
            2 => TagPlace::In(Register((word >> 2) as u16)),
            _ => TagPlace::After(LandmarkId((word >> 2) as u8), word >> 10),
        }
    }
}

/// Sets one register from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assignment {
    /// The one that is set.
    pub to: Register,
    /// The one that is read.
    pub from: Register,
}

impl Register {
    /// Always holds the offset of the character that is being read.
    pub const HERE: Register = Register(0);
}

impl Assignment {
    /// The stored form.
    pub fn encode(self) -> u32 {
        u32::from(self.to.0) | u32::from(self.from.0) << 16
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> Assignment {
        Assignment {
            to: Register(word as u16),
            from: Register((word >> 16) as u16),
        }
    }
}
