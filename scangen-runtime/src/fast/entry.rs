//! A token that was scanned ahead.

use crate::format::{ActionId, Label, ModeId};
use crate::tables::Fused;

/// Not a token: the entries end here, and the next token starts at this one's start.
pub(super) const STOP: ActionId = ActionId(0xFFFF);
/// The mode of a stop. No change of mode is taken as foreseen there.
const NO_MODE: ModeId = ModeId(u16::MAX);

/// An entry in memory: its four numbers in order, little-endian. Vector code writes this layout.
pub(super) type Slot = [u8; 8];

/// A token, with offsets from the start of its block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    pub mode: ModeId,
    pub start: u16,
    pub action: ActionId,
    pub end: u16,
}

impl Entry {
    /// A token whose label is taken to be direct. [`interpret`] puts the others right.
    #[inline(always)]
    pub const fn new(label: Label, start: u16, end: u16) -> Entry {
        Entry {
            mode: ModeId(0),
            start,
            action: label.direct_action(),
            end,
        }
    }

    #[inline(always)]
    pub const fn stop(start: u16) -> Entry {
        Entry {
            mode: NO_MODE,
            start,
            action: STOP,
            end: start,
        }
    }

    #[inline(always)]
    pub fn read(slot: &Slot) -> Entry {
        // Read apart, each number is one load, and one that is not used is none.
        let numbers: &[[u8; 2]] = slot.as_chunks().0;
        Entry {
            mode: ModeId(u16::from_le_bytes(numbers[0])),
            start: u16::from_le_bytes(numbers[1]),
            action: ActionId(u16::from_le_bytes(numbers[2])),
            end: u16::from_le_bytes(numbers[3]),
        }
    }

    #[inline(always)]
    pub fn write(self, slot: &mut Slot) {
        [slot[0], slot[1]] = self.mode.0.to_le_bytes();
        [slot[2], slot[3]] = self.start.to_le_bytes();
        [slot[4], slot[5]] = self.action.0.to_le_bytes();
        [slot[6], slot[7]] = self.end.to_le_bytes();
    }
}

/// Gives entries the action and the mode of their labels, if those are not direct. `pages` has the
/// high byte of the label at each offset, or is empty if the entries hold whole labels.
#[inline(never)]
pub(super) fn interpret(fused: &Fused, slots: &mut [Slot], pages: &[u8]) {
    for slot in slots {
        let mut entry = Entry::read(slot);
        let page = pages.get(usize::from(entry.end)).copied().unwrap_or(0);
        let meaning = fused.meaning(Label(Label::direct(entry.action).0 | u16::from(page) << 8));
        (entry.action, entry.mode) = (meaning.action, meaning.mode);
        entry.write(slot);
    }
}
