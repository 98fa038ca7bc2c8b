//! The one piece of memory in which a block is scanned: on the heap or, with no allocator, in place.

pub(super) use kind::{LONGEST_BLOCK, MOST_ENDS, Memory};

#[cfg(feature = "alloc")]
mod kind {
    use alloc::vec::Vec;

    use crate::vector::{LANES, LONG_LANE, Slot};

    /// The most bytes that are stepped at once.
    pub const LONGEST_BLOCK: usize = LANES * LONG_LANE;
    /// The most ends that one round lists. Half as many measured 3% slower.
    pub const MOST_ENDS: usize = 800;

    pub struct Memory(Vec<Slot>);

    impl Memory {
        /// Whether there is room to squeeze a block.
        pub const IS_AMPLE: bool = true;

        #[inline(always)]
        pub const fn new() -> Memory {
            Memory(Vec::new())
        }

        /// All of it, which is nothing before the first block.
        #[inline(always)]
        pub fn slots(&self) -> &[Slot] {
            &self.0
        }

        /// Sets aside room for `count` slots, without touching their pages.
        #[inline]
        pub fn reserve(&mut self, count: usize) {
            self.0.reserve_exact(count.saturating_sub(self.0.len()));
        }

        /// The first `count` slots.
        #[inline]
        pub fn first(&mut self, count: usize) -> &mut [Slot] {
            if self.0.len() < count {
                self.0.resize(count, [[0; 2]; 4]);
            }
            &mut self.0[..count]
        }
    }
}

#[cfg(not(feature = "alloc"))]
mod kind {
    use crate::vector::Slot;

    /// Small enough for the stack of a microcontroller, and long enough for the lanes to pay.
    pub const LONGEST_BLOCK: usize = 640;
    /// The most ends that one round lists, which is the least that a leap needs.
    pub const MOST_ENDS: usize = 96;
    /// What such a block needs, with its entries: 2 kB.
    const SLOTS: usize = 256;

    /// `None` until the first block, so that making or cloning a lexer need not write it.
    pub struct Memory(Option<[Slot; SLOTS]>);

    impl Memory {
        /// It has no room for the passes that need extra memory.
        pub const IS_AMPLE: bool = false;

        #[inline(always)]
        pub const fn new() -> Memory {
            Memory(None)
        }

        #[inline(always)]
        pub fn slots(&self) -> &[Slot] {
            match &self.0 {
                Some(slots) => slots,
                None => &[],
            }
        }

        #[inline]
        pub fn reserve(&mut self, _count: usize) {}

        #[inline]
        pub fn first(&mut self, count: usize) -> &mut [Slot] {
            &mut self.0.get_or_insert([[[0; 2]; 4]; SLOTS])[..count]
        }
    }
}
