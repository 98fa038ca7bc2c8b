//! The short list of tokens that a lexer holds in place.
//!
//! Its free slots are not initialized. Filling them took 5% of a scan of lines on a Skylake, and a
//! sixth of a peek by `clone`.

use super::operations::Slot;
use kind::{FREE, Place};

/// Nearly any line of source code fits: with half as many, lines measured 5% slower.
pub(crate) const SLOTS: usize = 32;

/// Up to [`SLOTS`] slots. Outside this file, only the assembly of x86-64's `sprint` touches its fields.
pub(crate) struct Slots {
    /// How many places hold a slot. It is at most [`SLOTS`], and all those before it are initialized.
    pub(super) len: usize,
    pub(super) places: [Place; SLOTS],
}

impl Slots {
    #[inline(always)]
    pub const fn new() -> Slots {
        Slots {
            len: 0,
            places: [FREE; SLOTS],
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds `slot`, and panics if there is no room.
    #[inline(always)]
    pub fn push(&mut self, slot: Slot) {
        self.push_if(true, slot);
    }

    /// The same if `is_kept`. It takes no branch for that, and so needs room either way.
    #[inline(always)]
    pub fn push_if(&mut self, is_kept: bool, slot: Slot) {
        let len = self.len;
        self.places[len] = kind::filled(slot);
        self.len = len + usize::from(is_kept);
    }
}

#[cfg(not(feature = "forbid_unsafe"))]
#[allow(unsafe_code)]
mod kind {
    use core::mem::MaybeUninit;
    use core::slice;

    use super::{Slot, Slots};

    pub type Place = MaybeUninit<Slot>;
    pub const FREE: Place = MaybeUninit::uninit();

    #[inline(always)]
    pub fn filled(slot: Slot) -> Place {
        MaybeUninit::new(slot)
    }

    impl Slots {
        #[inline(always)]
        pub fn as_slice(&self) -> &[Slot] {
            // SAFETY: the first `len` places exist, and are initialized.
            unsafe { slice::from_raw_parts(self.places.as_ptr().cast(), self.len) }
        }

        #[inline(always)]
        pub fn as_mut_slice(&mut self) -> &mut [Slot] {
            // SAFETY: the first `len` places exist, and are initialized.
            unsafe { slice::from_raw_parts_mut(self.places.as_mut_ptr().cast(), self.len) }
        }
    }
}

#[cfg(feature = "forbid_unsafe")]
mod kind {
    use super::{Slot, Slots};

    pub type Place = Slot;
    pub const FREE: Place = [[0; 2]; 4];

    #[inline(always)]
    pub fn filled(slot: Slot) -> Place {
        slot
    }

    impl Slots {
        #[inline(always)]
        pub fn as_slice(&self) -> &[Slot] {
            &self.places[..self.len]
        }

        #[inline(always)]
        pub fn as_mut_slice(&mut self) -> &mut [Slot] {
            &mut self.places[..self.len]
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_only_what_was_kept() {
        let mut slots = Slots::new();
        for n in 0..5 {
            slots.push_if(n % 2 == 1, [[n; 2]; 4]);
        }
        assert_eq!(slots.as_slice(), [[[1; 2]; 4], [[3; 2]; 4]]);
        slots.clear();
        assert!(slots.as_mut_slice().is_empty());
    }

    #[test]
    #[should_panic(expected = "out of bounds")]
    fn takes_no_more_than_it_has_room_for() {
        let mut slots = Slots::new();
        (0..=SLOTS).for_each(|_| slots.push(Slot::default()));
    }
}
