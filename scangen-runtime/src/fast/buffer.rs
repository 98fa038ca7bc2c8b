//! The tokens that were scanned ahead, and the place of the lexer among them.
//!
//! Say `/* a */ b` was scanned ahead by rules that know `/*` only as a token, whose callback bumps over
//! the comment:
//!
//! ```text
//! entries   /* 0..2    a 3..4    * 5..6    / 6..7    b 8..9
//! ```
//!
//! The callback moves the end of the first token to 7, and the reading *pauses*. But an entry ends at
//! 7, and a scan from there in the same mode can only find what it found before. So the reading goes
//! on with `b`. Had no entry ended there, tokens would be found singly until one ends where an entry
//! does. `less` and a change of mode work this way too, and so does a `morph` and back in a block.

use core::ops::Range;

use super::entry::{EMPTY, Entry, STOP, last_before, to_near};
use super::memory::Memory;
use crate::format::{ActionId, ModeId};
use crate::hint::cold;
use crate::seldom::Seldom;
use crate::vector::{SLOTS, Slot, Slots};

/// The place of an entry: first those in a block's memory, and then those in the lexer itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Index(usize);

impl Index {
    pub const FIRST_OF_BLOCK: Index = Index(0);
    /// It is past the end of any block's memory. From here on, the low byte is the number of the slot.
    pub const FIRST_NEAR: Index = Index(1 << 14);
    /// There is no such slot, and so it reads as a stop.
    const PAUSED: Index = Index(Index::FIRST_NEAR.0 + SLOTS);

    #[inline(always)]
    pub fn after(self) -> Index {
        Index(self.0 + 1)
    }
}

/// `near` lies between two fields that do not start as zeros. Beside a run of zeros, the optimizer may
/// copy its free places with those into each new lexer, which made a scan of lines a sixth slower.
#[repr(C)]
pub(crate) struct Buffer {
    /// The entries of a block, and its labels.
    pub(super) memory: Seldom<Memory>,
    /// The offset from which the entries count.
    pub(super) base: usize,
    next: Index,
    /// The entries of one lane, or the few that a clone gets.
    pub(super) near: Slots,
    /// What `next` was before the pause. `PAUSED` if there are no entries.
    paused_at: Index,
}

impl Buffer {
    #[inline(always)]
    pub(super) fn new() -> Buffer {
        Buffer {
            next: Index::PAUSED,
            paused_at: Index::PAUSED,
            base: 0,
            memory: Seldom::new(Memory::new()),
            near: Slots::new(),
        }
    }

    /// For a clone, which gets the next two tokens and none of the memory.
    #[inline(always)]
    pub(super) fn fork(&self) -> Buffer {
        // What lies after a stop may be copied too, and is never read.
        let Index(next) = self.next;
        let [a, b, c] = match self.memory.slots().get(next..next + 3) {
            Some(&[a, b, c]) => [a, b, c],
            // A `map` is not always inlined, and a peek then takes a third longer.
            _ => [
                self.entry(Index(next)).slot(),
                self.entry(Index(next + 1)).slot(),
                self.entry(Index(next + 2)).slot(),
            ],
        };
        let mut near = Slots::new();
        near.push(to_near(a));
        near.push(to_near(b));
        near.push(Entry::stop(Entry::read(&c).start).near_slot());
        Buffer {
            next: if self.is_paused() {
                Index::PAUSED
            } else {
                Index::FIRST_NEAR
            },
            base: self.base,
            near,
            ..Buffer::new()
        }
    }

    /// For a `morph`. It pauses, and keeps only the entries of a block: the others would have to be copied.
    #[inline(always)]
    pub(super) fn set_aside(mut self) -> Buffer {
        self.pause();
        if self.paused_at.0 >= Index::FIRST_NEAR.0 {
            self.clear();
        }
        Buffer {
            near: Slots::new(),
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn entry(&self, Index(index): Index) -> Entry {
        if let Some(slot) = self.memory.slots().get(index) {
            return Entry::read(slot);
        }
        // A choice between the addresses would cost every token more than a branch.
        cold();
        if let Some(slot) = self.near.get(usize::from(index as u8)) {
            return Entry::read_near(slot);
        }
        cold();
        Entry::read(&EMPTY)
    }

    /// Overwrites the entry at `index`, if there is one.
    #[inline(always)]
    pub(super) fn replace(&mut self, Index(index): Index, entry: Entry) {
        if let Some(slot) = self.memory.slots_mut().get_mut(index) {
            entry.write(slot);
        } else if let Some(slot) = self.near.get_mut(usize::from(index as u8)) {
            *slot = entry.near_slot();
        }
    }

    /// The place of the next entry.
    #[inline(always)]
    pub(super) fn place(&self) -> Index {
        self.next
    }

    /// Where the next entry starts, if it is a bail.
    #[inline(always)]
    pub fn bail(&self) -> Option<usize> {
        let entry = self.peek();
        (entry.action == ActionId::BAIL).then(|| self.span(entry).start)
    }

    /// The next entry. It is a stop while the reading is paused.
    #[inline(always)]
    pub(super) fn peek(&self) -> Entry {
        self.entry(self.next)
    }

    /// Where `entry` is in the input.
    #[inline(always)]
    pub(super) fn span(&self, entry: Entry) -> Range<usize> {
        self.base + entry.start as usize..self.base + entry.end as usize
    }

    /// The next token, if its action is below `limit`.
    #[inline(always)]
    pub fn next(&self, limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        let entry = self.peek();
        (entry.action.0 < limit.0).then(|| (entry.action, self.span(entry)))
    }

    /// The entries of a block that are ready, and whatever lies after their stop.
    #[inline(always)]
    pub fn ready(&self) -> impl Iterator<Item = (ActionId, Range<usize>)> {
        let slots = self.memory.slots().get(self.next.0..).unwrap_or_default();
        slots
            .iter()
            .map(Entry::read)
            .map(|entry| (entry.action, self.span(entry)))
    }

    /// Passes `count` entries, none of which is a stop.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.next.0 += count;
    }

    /// Whether the entries have been read, and only skipped text is left before `end`.
    #[inline(always)]
    pub fn has_reached(&self, end: usize) -> bool {
        if self.is_paused() {
            return false;
        }
        let entry = self.peek();
        entry.action.0 == STOP.0 && self.span(entry).start == end
    }

    /// Where the next token starts, if the entries have just run out. `None` too if their scan did not finish
    /// any token, as another scan would get no further.
    #[inline(always)]
    pub fn used_up_at(&self) -> Option<usize> {
        let entry = self.peek();
        (!self.is_paused() && entry.action == STOP && entry.start > 0)
            .then(|| self.span(entry).start)
    }

    #[inline(always)]
    pub fn is_paused(&self) -> bool {
        self.next.0 == Index::PAUSED.0
    }

    /// Where the reading was paused, if it is and there are entries.
    #[inline(always)]
    pub(super) fn paused_at(&self) -> Option<Index> {
        (self.is_paused() && self.paused_at != Index::PAUSED).then_some(self.paused_at)
    }

    /// Goes on at `index`.
    #[inline(always)]
    pub(super) fn read_from(&mut self, index: Index) {
        self.next = index;
    }

    /// Gives no token until the scanner's place has been found again.
    #[inline(always)]
    pub fn pause(&mut self) {
        if !self.is_paused() {
            self.pause_at(self.next);
        }
    }

    /// The same, and gives up the entries before `index`.
    #[inline(always)]
    pub(super) fn pause_at(&mut self, index: Index) {
        (self.paused_at, self.next) = (index, Index::PAUSED);
    }

    /// Gives up all entries.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.pause_at(Index::PAUSED);
    }

    /// Pauses, unless the change to `mode` was foreseen.
    #[inline]
    pub fn expect_mode(&mut self, mode: ModeId) {
        if self.peek().mode != mode {
            self.pause();
        }
    }

    /// Goes on after the next entry of a block if that ends at `at`, as the bail of a gap does.
    #[inline(always)]
    pub fn hop(&mut self, at: usize, mode: ModeId) -> bool {
        let Index(next) = self.next;
        let is_there = matches!(self.memory.slots().get(next..), Some([first, second, ..])
            if self.span(Entry::read(first)).end == at && Entry::read(second).mode == mode);
        if is_there {
            self.next = self.next.after();
        }
        is_there
    }

    /// Goes on after the entry that ends at `at`, if there is one nearby, and else pauses.
    ///
    /// This is how a callback that bumps over a comment or a string costs no mispredicted branch.
    #[inline(always)]
    pub fn leap(&mut self, at: usize, mode: ModeId) {
        let slots = self
            .memory
            .slots()
            .get(self.next.0..)
            .and_then(<[Slot]>::first_chunk);
        let (Some(slots), Ok(at)) = (slots, u16::try_from(at.wrapping_sub(self.base))) else {
            return self.pause();
        };
        let last = last_before(slots, at);
        self.next.0 += last;
        if Entry::read(&slots[last]).end == at && Entry::read(&slots[last + 1]).mode == mode {
            self.next.0 += 1;
        } else {
            self.pause();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::fast::entry::LEAP;
    use crate::format::Label;

    const ANY: ActionId = ActionId::BAIL;

    /// A buffer with the tokens `100..102`, `103..105`, and so on.
    fn filled(count: u16) -> Buffer {
        let mut buffer = Buffer {
            base: 100,
            ..Buffer::new()
        };
        let (entries, _) = buffer.memory.parts(0);
        entries.reserve(usize::from(count) + 1 + LEAP);
        for index in 0..count {
            entries.push(Entry::new(Label(9), 3 * index, 3 * index + 2).slot());
        }
        entries.push(Entry::stop(3 * count).slot());
        entries.push_copies(EMPTY, LEAP);
        buffer.read_from(Index::FIRST_OF_BLOCK);
        buffer
    }

    fn starts(mut buffer: Buffer) -> Vec<usize> {
        let take = || buffer.next(ANY).inspect(|_| buffer.pass(1));
        core::iter::from_fn(take)
            .map(|(_, span)| span.start)
            .collect()
    }

    #[test]
    fn a_clone_gets_two_tokens_unless_the_reading_is_paused() {
        let mut buffer = filled(4);
        buffer.pass(1);
        assert_eq!(starts(buffer.fork()), [103, 106]);
        assert_eq!(starts(buffer.fork().fork()), [103, 106]);
        buffer.pause();
        assert_eq!(
            (starts(buffer.fork()), starts(buffer)),
            (Vec::new(), Vec::new())
        );
    }

    #[test]
    fn a_morph_keeps_its_place_only_in_a_block() {
        let mut buffer = filled(4);
        buffer.pass(1);
        assert!(buffer.fork().set_aside().paused_at().is_none());
        assert!(buffer.set_aside().paused_at() == Some(Index(1)));
    }

    #[test]
    fn a_leap_lands_only_on_an_end_in_the_same_mode() {
        for (at, mode, expected) in [
            (105, 0, &[106, 109][..]),
            (104, 0, &[]),
            (105, 1, &[]),
            (99, 0, &[]),
            (1 << 20, 0, &[]),
        ] {
            let mut buffer = filled(4);
            buffer.leap(at, ModeId(mode));
            assert_eq!(starts(buffer), expected);
        }
    }
}
