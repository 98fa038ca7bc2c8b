//! A token that was scanned ahead.

use crate::format::{ActionId, ModeId};

/// The fused table cannot settle this token, so the plain loop has to.
pub(super) const BAIL: ActionId = ActionId(0xFFFD);
/// Not a token: the block has no more, and the next one starts here.
pub(super) const STOP: ActionId = ActionId(0xFFFE);

/// What a token is, apart from its place: an action, and the mode that it was scanned in.
/// It is an entry whose offsets are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(u64);

impl Label {
    #[inline(always)]
    pub const fn new(action: ActionId, mode: ModeId) -> Label {
        Label((action.0 as u64) << 48 | (mode.0 as u64) << 32)
    }

    #[inline(always)]
    pub fn action(self) -> ActionId {
        ActionId((self.0 >> 48) as u16)
    }
}

/// A label, and offsets from the start of the block. One word, so that one store writes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry(u64);

impl Entry {
    /// An entry that is no token.
    pub const NONE: Entry = Entry::new(Label::new(STOP, ModeId(0)), 0, 0);

    /// Both offsets fit in 16 bits, because a block is shorter than that.
    #[inline(always)]
    pub const fn new(label: Label, start: usize, end: usize) -> Entry {
        Entry(label.0 | (end as u64) << 16 | start as u64)
    }

    /// Whether it is no skip.
    #[inline(always)]
    pub fn is_kept(self) -> bool {
        self.0 < Label::new(ActionId::SKIP, ModeId(0)).0
    }

    /// The same place and mode, marked as the end of the block.
    #[inline(always)]
    pub fn into_stop(self) -> Entry {
        Entry::new(Label::new(STOP, self.mode()), self.start(), self.start())
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        usize::from(self.0 as u16)
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 as u32 >> 16) as usize
    }

    #[inline(always)]
    pub fn mode(self) -> ModeId {
        ModeId((self.0 >> 32) as u16)
    }

    #[inline(always)]
    pub fn action(self) -> ActionId {
        ActionId((self.0 >> 48) as u16)
    }
}
