//! Where a block keeps its labels and its entries: on the heap or, with no allocator, in place.

pub(super) use kind::{Entries, LONGEST_BLOCK, MOST_ENDS, Memory};

#[cfg(feature = "alloc")]
mod kind {
    use alloc::vec::Vec;

    use crate::seldom::Holding;
    use crate::vector::{Chunk, LANES, LONG_LANE, OnHeap, Slot, WIDTH};

    /// The most bytes that are stepped at once.
    pub const LONGEST_BLOCK: usize = LANES * LONG_LANE;
    /// The most ends that one round lists. Half as many measured 3% slower.
    pub const MOST_ENDS: usize = 800;

    pub type Entries = OnHeap<Slot>;

    #[derive(Default)]
    pub struct Memory {
        entries: Entries,
        /// The other bytes. One by one, a debug build would take long to write their zeros.
        chunks: Vec<Chunk>,
    }

    impl Holding for Memory {
        #[inline(always)]
        fn holds_any(&self) -> bool {
            self.entries.room() > 0 || self.chunks.capacity() > 0
        }
    }

    impl Memory {
        /// Whether there is room to squeeze a block.
        pub const IS_AMPLE: bool = true;

        #[inline(always)]
        pub fn new() -> Memory {
            Memory {
                entries: Entries::new(),
                chunks: Vec::new(),
            }
        }

        /// The entries. There are none before the first block.
        #[inline(always)]
        pub fn slots(&self) -> &[Slot] {
            &self.entries
        }

        #[inline(always)]
        pub fn slots_mut(&mut self) -> &mut [Slot] {
            &mut self.entries
        }

        /// Sets room aside for the first block, without touching its pages.
        #[inline]
        pub fn reserve(&mut self, entries: usize, bytes: usize) {
            self.entries.reserve(entries);
            // The code that grows a `Vec` is one more page for a new process.
            self.chunks = Vec::with_capacity(bytes.div_ceil(WIDTH));
        }

        /// The entries, and the first `count` of the other bytes.
        #[inline]
        pub fn parts(&mut self, count: usize) -> (&mut Entries, &mut [u8]) {
            if self.chunks.len() * WIDTH < count {
                // Doubling could take twice what the largest block needs.
                let chunks = count.div_ceil(WIDTH);
                self.chunks.reserve_exact(chunks - self.chunks.len());
                self.chunks.resize(chunks, [0; WIDTH]);
            }
            (
                &mut self.entries,
                &mut self.chunks.as_flattened_mut()[..count],
            )
        }
    }

    #[cfg(test)]
    mod tests {
        use super::*;
        use crate::fast::extract::room_for;
        use crate::fast::layout::{Extra, Layout};
        use crate::fast::trial::ONE_BLOCK;

        #[test]
        fn it_has_to_be_freed_once_either_part_has_room() {
            for (entries, bytes) in [(0, 0), (1, 0), (0, 1)] {
                let mut memory = Memory::new();
                memory.reserve(entries, bytes);
                assert_eq!(memory.holds_any(), entries + bytes > 0);
            }
        }

        /// `docs/from-logos.md` gives this limit.
        #[test]
        fn a_lexer_holds_at_most_40_kb() {
            let memory = &mut Memory::new();
            for extra in [Extra::Sifted, Extra::Pages, Extra::Squeezed, Extra::Packed] {
                memory.parts(Layout::new(LONGEST_BLOCK, extra).size());
            }
            // A snippet makes all its entries at once.
            let entries = room_for(MOST_ENDS.max(ONE_BLOCK)) * size_of::<Slot>();
            assert!(memory.chunks.capacity() * WIDTH + entries <= 40_000);
        }
    }
}

#[cfg(not(feature = "alloc"))]
mod kind {
    use super::super::extract::room_for;
    use super::super::label::PADDING;
    use crate::seldom::Holding;
    use crate::vector::{InPlace, Slot};

    /// Small enough for the stack of a microcontroller, and long enough for the lanes to pay. With
    /// its entries, such a block takes 2 kB.
    pub const LONGEST_BLOCK: usize = 640;
    /// The most ends that one round lists, which is the least that a leap needs.
    pub const MOST_ENDS: usize = 96;

    pub type Entries = InPlace<Slot, { room_for(MOST_ENDS) }>;

    /// `None` until the first block, so that making or cloning a lexer need not write it.
    #[derive(Default)]
    pub struct Memory(Option<(Entries, [u8; LONGEST_BLOCK + PADDING])>);

    impl Holding for Memory {}

    impl Memory {
        /// It has no room for the passes that need extra memory.
        pub const IS_AMPLE: bool = false;

        #[inline(always)]
        pub fn new() -> Memory {
            Memory(None)
        }

        #[inline(always)]
        pub fn slots(&self) -> &[Slot] {
            match &self.0 {
                Some((entries, _)) => entries,
                None => &[],
            }
        }

        #[inline(always)]
        pub fn slots_mut(&mut self) -> &mut [Slot] {
            match &mut self.0 {
                Some((entries, _)) => entries,
                None => &mut [],
            }
        }

        #[inline]
        pub fn reserve(&mut self, _entries: usize, _bytes: usize) {}

        #[inline]
        pub fn parts(&mut self, count: usize) -> (&mut Entries, &mut [u8]) {
            let (entries, bytes) = self.0.get_or_insert_with(|| (Entries::new(), [0; _]));
            (entries, &mut bytes[..count])
        }
    }
}
