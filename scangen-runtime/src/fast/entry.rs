//! A token that was scanned ahead.

use crate::format::{ActionId, Label, Meaning, ModeId};
use crate::tables::Fused;
use crate::vector::{NearSlot, Slot, number};

/// Not a token: the entries end here, and the next token starts at this one's start.
pub(super) const STOP: ActionId = ActionId(0xFFFF);
/// The mode of a stop, or of a bail that may be in any. No change of mode is taken as foreseen there.
const NO_MODE: ModeId = ModeId(u16::MAX);

/// Reads as a stop, after every offset.
pub(super) const EMPTY: Slot = [[0xFF; 2]; 4];

/// A token, with offsets from the start of its block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    pub start: u16,
    pub end: u16,
    pub action: ActionId,
    pub mode: ModeId,
}

impl Entry {
    /// A token whose label is direct.
    #[cfg(test)]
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
    pub const fn read(slot: &Slot) -> Entry {
        // Read apart, each number is one load, and one that is not used is none.
        Entry {
            start: number::get(&slot[0]),
            mode: ModeId(number::get(&slot[1])),
            action: ActionId(number::get(&slot[2])),
            end: number::get(&slot[3]),
        }
    }

    #[inline(always)]
    pub const fn slot(self) -> Slot {
        let mut slot = EMPTY;
        self.write(&mut slot);
        slot
    }

    #[inline(always)]
    pub const fn write(self, slot: &mut Slot) {
        number::put(&mut slot[0], self.start);
        number::put(&mut slot[1], self.mode.0);
        number::put(&mut slot[2], self.action.0);
        number::put(&mut slot[3], self.end);
    }

    /// Reads a lane's slot, which holds the [direct](Label::direct) label of its action. In a scanner whose own
    /// labels are not direct, a lane's slots are [interpreted](Self::interpreted) first.
    #[inline(always)]
    pub const fn read_near(NearSlot(slot): &NearSlot) -> Entry {
        let entry = Entry::read(slot);
        let action = Label(entry.action.0).direct_action();
        Entry { action, ..entry }
    }

    /// The inverse of [`read_near`](Self::read_near).
    #[inline(always)]
    pub const fn near_slot(self) -> NearSlot {
        to_near(self.slot())
    }

    /// With the action and the mode of its label, for a scanner whose labels are not direct. `page` is
    /// the label's high byte, or 0 if the entry was made from all of it.
    #[inline(always)]
    pub fn interpreted(self, fused: &Fused, page: u8) -> Entry {
        let label = Label(Label::direct(self.action).0 | u16::from(page) << 8);
        let Meaning { action, mode } = fused.meaning(label);
        // An entry's mode also vouches for the skipped text before it. But a gap gets this label in
        // any mode.
        let is_sure = label.0 != Label::direct(ActionId::BAIL).0;
        let mode = if is_sure { mode } else { NO_MODE };
        Entry {
            action,
            mode,
            ..self
        }
    }
}

/// The slot of a block, in the form of a lane's. Writing all four numbers anew made a peek by `clone` 8% slower.
#[inline(always)]
pub(super) const fn to_near(mut slot: Slot) -> NearSlot {
    let label = Label::direct(Entry::read(&slot).action);
    number::put(&mut slot[2], label.0);
    NearSlot(slot)
}

/// How many entries a leap can pass: a comment of three lines, taken for tokens. A block's stop is
/// followed by as many more, with the highest start.
pub(super) const LEAP: usize = 48;

/// The index of the last entry that starts before `at`, or 0. It takes no branch, and only two
/// loads wait for each other.
#[inline(always)]
pub(super) fn last_before(slots: &[Slot; LEAP + 1], at: u16) -> usize {
    let is_before = |index: usize| usize::from(Entry::read(&slots[index]).start < at);
    let coarse = 8 * (1..LEAP / 8).map(|step| is_before(8 * step)).sum::<usize>();
    coarse + (1..8).map(|step| is_before(coarse + step)).sum::<usize>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_slot_holds_the_label_of_any_action() {
        for (action, label) in [(ActionId(0), 5), (ActionId::UNMATCHED, 2), (STOP, 4)] {
            let entry = Entry {
                start: 1,
                end: 2,
                action,
                mode: ModeId(3),
            };
            let slot = entry.near_slot();
            assert_eq!(
                (number::get(&slot.0[2]), Entry::read_near(&slot)),
                (label, entry)
            );
        }
    }

    #[test]
    fn finds_the_last_entry_before_any_offset() {
        for count in 1..=LEAP {
            let mut slots = [EMPTY; LEAP + 1];
            for (index, slot) in (0..).zip(&mut slots[..count]) {
                Entry::new(Label(9), 3 * index, 3 * index + 2).write(slot);
            }
            for at in 1..200 {
                assert_eq!(
                    last_before(&slots, at),
                    usize::from((at - 1) / 3).min(count - 1)
                );
            }
        }
    }
}
