//! The table format. The compiler writes version 2, and the runtime reads versions 1 and 2.
//!
//! A table is [`MAGIC`], its version, and then each [`Section`] in order, as its length in bytes
//! and its contents. Every number is a little-endian `u32`, unless its section says otherwise.
//!
//! It holds one scanner twice: as a [`plain`] DFA, which settles every token, and as a [`fused`]
//! automaton, which settles most tokens much faster. Version 1 has only the first.

mod cells;
mod fused;
mod groups;
mod pairs;
mod plain;

pub use cells::*;
pub use fused::*;
pub use groups::*;
pub use pairs::*;
pub use plain::*;

/// The first four bytes of every table.
pub const MAGIC: [u8; 4] = *b"scgn";
/// The version that the compiler writes.
pub const VERSION: u32 = 2;

/// The parts of a table, in the order in which they are stored. What a short scan reads comes
/// first and together, because each page that it touches costs a new process a fault.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// The words of [`FusedSettings`]. Empty, with the next five, if the scanner is too large. Zeros may
    /// follow them, to give the `Cells` their [alignment](CELLS_ALIGNMENT).
    FusedSettings,
    /// One byte for each byte: the [`Column`] of its class, or [`MIXED_CLASS`].
    ByteClasses,
    /// The [`Row`] in which a token starts, by mode and then by the context before.
    FusedStarts,
    /// The words of [`Guesses`] for each mode.
    Guesses,
    /// A [`Meaning`] for each [`Label`]. Empty if every label is [`Label::direct`].
    Meanings,
    /// The rows of the fused automaton.
    Cells,

    /// The words of [`Settings`]. Version 1 starts here.
    Settings,
    /// For each byte, where its column starts in `Moves`, or [`MIXED_COLUMN`].
    Columns,
    /// The next state, at the column plus the state. Up to 65,536 states, each is a `u16`.
    Moves,
    /// An [`Accept`] for each state.
    Accepts,
    /// For each conditional state, a row with an [`Accept`] for each context.
    Conditions,
    /// An [`Exits`] for each state.
    Exits,
    /// For each [`EntryId`], a row with a start state for each context.
    Starts,
    /// The words of a [`Rule`] for each rule, and then for each that has a runner-up in some state.
    Rules,
    /// The words of a [`Mode`] for each mode.
    Modes,
    /// A [`Context`] for each byte. Empty if there is one context.
    ByteContexts,
    /// Sorted pairs of a code point and the [`Context`] that starts there, for `Context::MIXED`.
    /// Version 1 ends here.
    CharContexts,

    /// Sorted pairs of a code point and the [`ClassId`] that starts there. The column of a class
    /// starts at its id times the number of states. Empty, with the next two, if no byte is mixed.
    CharClasses,
    /// For each [`CHAR_BLOCK`] code points up to U+10000, the index of the pair that covers the first.
    CharIndex,
    /// Two words for each state, with a bit for each byte from `0xC0`: whether any character that
    /// starts with it leads on.
    Leads,
    /// The [`Pair`]s, of two bytes each. Empty unless the scanner is small.
    Pairs,
    /// Zeros, as many as [`CellSize::readable_bytes`] needs.
    Padding,
}

impl Section {
    /// How many sections a table has.
    pub const COUNT: usize = Section::Padding as usize + 1;

    /// The indexes of the sections that `version` has. `None` if there is no such version.
    pub(crate) const fn of_version(version: u32) -> Option<core::ops::Range<usize>> {
        match version {
            1 => Some(Section::Settings as usize..Section::CharContexts as usize + 1),
            2 => Some(0..Section::COUNT),
            _ => None,
        }
    }
}

/// If wide cells start at a multiple of this, a class is the low byte of its cell's address in words. That
/// spares the lanes an addition. Only speed depends on it.
pub const CELLS_ALIGNMENT: usize = 256 * 4;

/// A table at the start of a cache line, so that none of its cells lies across two. Where the lanes can use
/// it, it has the [`CELLS_ALIGNMENT`].
#[repr(C, align(64))]
#[cfg_attr(target_arch = "x86_64", repr(align(1024)))]
pub struct Aligned<const N: usize>(pub [u8; N]);

#[cfg(target_arch = "x86_64")]
const _: () = assert!(align_of::<Aligned<0>>() == CELLS_ALIGNMENT);
