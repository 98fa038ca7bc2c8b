//! A token that was scanned ahead.

use crate::format::{ActionId, Label, ModeId};
use crate::tables::Fused;
use crate::vector::{Slot, number};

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

/// Gives entries the action and the mode of their labels, if those are not direct. `pages` has the
/// high byte of the label at each offset, or is empty if the entries hold whole labels.
///
/// It may be inlined, so that a new process's [lane](super::startup) needs no call into this crate.
#[inline]
pub(super) fn interpret(fused: &Fused, slots: &mut [Slot], pages: &[u8]) {
    for slot in slots {
        let mut entry = Entry::read(slot);
        let page = pages.get(usize::from(entry.end)).copied().unwrap_or(0);
        let label = Label(Label::direct(entry.action).0 | u16::from(page) << 8);
        let meaning = fused.meaning(label);
        // An entry's mode also vouches for the skipped text before it. But a gap gets this label in
        // any mode.
        let is_sure = label.0 != Label::direct(ActionId::BAIL).0;
        (entry.action, entry.mode) = (meaning.action, if is_sure { meaning.mode } else { NO_MODE });
        entry.write(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
