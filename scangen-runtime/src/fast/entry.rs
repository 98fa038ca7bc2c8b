//! A token that was scanned ahead.

use crate::format::{ActionId, ModeId};

/// The fused table cannot settle this token, so the plain loop has to.
pub(super) const BAIL: ActionId = ActionId(0xFFFD);
/// Not a token: the block has no more, and the next one starts here.
pub(super) const STOP: ActionId = ActionId(0xFFFE);

/// What a token is, apart from its place: an action, and the mode that it was scanned in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Label(pub u32);

impl Label {
    /// The labels of skips are those from this one on.
    pub const FIRST_SKIP: Label = Label::new(ActionId::SKIP, ModeId(0));

    #[inline(always)]
    pub const fn new(action: ActionId, mode: ModeId) -> Label {
        Label((action.0 as u32) << 16 | mode.0 as u32)
    }

    #[inline(always)]
    pub const fn mode(self) -> ModeId {
        ModeId(self.0 as u16)
    }

    #[inline(always)]
    pub const fn action(self) -> ActionId {
        ActionId((self.0 >> 16) as u16)
    }

    /// Whether it is no skip.
    #[inline(always)]
    pub fn is_kept(self) -> bool {
        self < Label::FIRST_SKIP
    }
}

/// Offsets from the start of the block, and a label. Vector code writes this layout.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub(super) struct Entry {
    start: u16,
    end: u16,
    mode: ModeId,
    action: ActionId,
}

impl Entry {
    /// An entry that is no token.
    pub const NONE: Entry = Entry::new(Label::new(STOP, ModeId(0)), 0, 0);

    /// Both offsets fit in 16 bits, because a block is shorter than that.
    #[inline(always)]
    pub const fn new(label: Label, start: usize, end: usize) -> Entry {
        let (start, end) = (start as u16, end as u16);
        let (mode, action) = (label.mode(), label.action());
        Entry {
            start,
            end,
            mode,
            action,
        }
    }

    /// The same token, at other offsets.
    #[inline(always)]
    pub fn moved(self, offset: impl Fn(usize) -> u16) -> Entry {
        let (start, end) = (offset(self.start()), offset(self.end()));
        Entry { start, end, ..self }
    }

    /// The same place and mode, marked as the end of the block.
    #[inline(always)]
    pub fn into_stop(self) -> Entry {
        Entry {
            action: STOP,
            ..self
        }
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start.into()
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end.into()
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline(always)]
    pub fn action(&self) -> ActionId {
        self.action
    }
}
