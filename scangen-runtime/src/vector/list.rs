//! Lists whose free places are not initialized, and which the vector operations write straight into.
//!
//! Zeros in those places took 5% of a scan of lines on a Skylake, a sixth of a peek by `clone`, and 6%
//! of a scan of 1 kB. With `forbid_unsafe` they are written.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use super::operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH};
use super::place::{self, Place, filled};

/// A list of up to `N` items, which needs no allocator.
pub(crate) type InPlace<T, const N: usize> = List<[Place<T>; N]>;
/// A list with as much room as has been reserved.
#[cfg(feature = "alloc")]
pub(crate) type OnHeap<T> = List<Box<[Place<T>]>>;

/// Where a list keeps its items.
pub(crate) trait Places {
    type Item: Copy + Default;

    fn new() -> Self;
    fn all(&self) -> &[Place<Self::Item>];
    fn all_mut(&mut self) -> &mut [Place<Self::Item>];
    /// Makes them at least `count`, if their number can change. The first `kept` stay as they are.
    fn widen(&mut self, count: usize, kept: usize);
}

impl<T: Copy + Default, const N: usize> Places for [Place<T>; N] {
    type Item = T;

    #[inline(always)]
    fn new() -> Self {
        place::free()
    }

    #[inline(always)]
    fn all(&self) -> &[Place<T>] {
        self
    }

    #[inline(always)]
    fn all_mut(&mut self) -> &mut [Place<T>] {
        self
    }

    #[inline(always)]
    fn widen(&mut self, _count: usize, _kept: usize) {}
}

#[cfg(feature = "alloc")]
impl<T: Copy + Default> Places for Box<[Place<T>]> {
    type Item = T;

    #[inline(always)]
    fn new() -> Self {
        Box::new([])
    }

    #[inline(always)]
    fn all(&self) -> &[Place<T>] {
        self
    }

    #[inline(always)]
    fn all_mut(&mut self) -> &mut [Place<T>] {
        self
    }

    #[inline]
    fn widen(&mut self, count: usize, kept: usize) {
        if self.len() < count {
            let old = core::mem::replace(self, place::free_on_heap(count));
            if kept > 0 {
                self[..kept].copy_from_slice(&old[..kept]);
            }
        }
    }
}

/// Its methods are like those of a `Vec`, but they panic if there is no room.
///
/// Outside this file, only a test and the assembly of x86-64's `sprint` touch its fields. Their order is fixed,
/// so that a lexer's buffer can choose what lies beside the free places.
#[repr(C)]
pub(crate) struct List<P> {
    /// How many places hold an item. All those before it exist, and are initialized.
    pub(super) len: usize,
    pub(super) places: P,
}

impl<P: Places> Default for List<P> {
    #[inline(always)]
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Places> List<P> {
    #[inline(always)]
    pub fn new() -> Self {
        List {
            len: 0,
            places: P::new(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// How many items it can hold.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.places.all().len()
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Makes room for `more` items, if the list is on the heap.
    #[inline(always)]
    pub fn reserve(&mut self, more: usize) {
        self.places.widen(self.len.saturating_add(more), self.len);
    }

    #[inline(always)]
    pub fn push(&mut self, item: P::Item) {
        self.push_if(true, item);
    }

    /// The same if `is_kept`. It takes no branch for that, and so needs room either way.
    #[inline(always)]
    pub fn push_if(&mut self, is_kept: bool, item: P::Item) {
        let len = self.len;
        self.places.all_mut()[len] = filled(item);
        self.len = len + usize::from(is_kept);
    }

    /// Adds `item` `count` times.
    #[inline(always)]
    pub fn push_copies(&mut self, item: P::Item, count: usize) {
        let len = self.len;
        self.places.all_mut()[len..][..count].fill(filled(item));
        self.len = len + count;
    }
}

impl<P: Places<Item = End>> List<P> {
    /// Adds an end for each label that is not `NONE`. It needs room for [`WIDTH`] of them.
    #[inline(always)]
    pub fn add_ends(&mut self, vector: impl Vector, labels: &Chunk, origins: Origins) {
        let len = self.len;
        let free = &mut self.places.all_mut()[len..len + WIDTH].as_chunks_mut().0[0];
        self.len = len + vector.list_ends(labels, origins, free);
    }
}

impl<P: Places<Item = Slot>> List<P> {
    /// Adds the tokens of each whole group of `ends` after the first end. It needs room for a [`GROUP`]
    /// beyond them.
    #[inline(always)]
    pub fn add_tokens(&mut self, vector: impl Vector, mut ends: &[End]) {
        let (mut len, places) = (self.len, self.places.all_mut());
        let last = places.len().saturating_sub(GROUP);
        while let Some(these) = ends.first_chunk() {
            assert!(len <= last);
            len += vector.pair_ends(these, &mut places[len..len + GROUP].as_chunks_mut().0[0]);
            ends = &ends[GROUP..];
        }
        self.len = len;
    }
}

impl<P: Places> Deref for List<P> {
    type Target = [P::Item];

    #[inline(always)]
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    fn deref(&self) -> &[P::Item] {
        let first = self.places.all() as *const [Place<P::Item>] as *const P::Item;
        // SAFETY: the first `len` places exist, and are initialized. Each token comes here, and in a
        // debug build `slice::from_raw_parts` would run checks of its own.
        unsafe { &*core::ptr::slice_from_raw_parts(first, self.len) }
    }

    #[inline(always)]
    #[cfg(feature = "forbid_unsafe")]
    fn deref(&self) -> &[P::Item] {
        &self.places.all()[..self.len]
    }
}

impl<P: Places> DerefMut for List<P> {
    #[inline(always)]
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    fn deref_mut(&mut self) -> &mut [P::Item] {
        let first = self.places.all_mut().as_mut_ptr();
        // SAFETY: the first `len` places exist, and are initialized.
        unsafe { core::slice::from_raw_parts_mut(first.cast(), self.len) }
    }

    #[inline(always)]
    #[cfg(feature = "forbid_unsafe")]
    fn deref_mut(&mut self) -> &mut [P::Item] {
        &mut self.places.all_mut()[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_only_what_was_kept() {
        let mut list = InPlace::<u8, 4>::new();
        for n in 0..5 {
            list.push_if(n % 2 == 1, n);
        }
        list.push_copies(7, 2);
        assert_eq!(*list, [1, 3, 7, 7]);
        list.clear();
        assert!(list.is_empty());
    }

    #[test]
    #[should_panic(expected = "out of bounds")]
    fn takes_no_more_than_it_has_room_for() {
        let mut list = InPlace::<u8, 4>::new();
        list.reserve(5);
        (0..5).for_each(|n| list.push(n));
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn keeps_its_items_when_it_moves_to_more_room() {
        let mut list = OnHeap::<u8>::new();
        for n in 1..4 {
            list.reserve(n.into());
            list.push_copies(n, n.into());
        }
        list.reserve(0);
        assert_eq!(*list, [1, 2, 2, 3, 3, 3]);
    }
}
