//! Keeps a scanner's fused table, which is derived once and shared by all its lexers.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::fuse::fuse;
use super::fused::Fused;
use crate::tables::Tables;

/// Deriving one state takes two or three times as long as the plain loop takes for this many bytes.
const BYTES_PER_STATE: usize = 128;

/// The place for what the fast loop derives from a scanner's tables.
#[derive(Default)]
pub struct Cache {
    fused: once::Once<Option<Fused>>,
    /// Roughly how many bytes were scanned without the fused table.
    demand: AtomicUsize,
}

impl Cache {
    /// An empty cache.
    pub const fn new() -> Cache {
        Cache {
            fused: once::Once::new(),
            demand: AtomicUsize::new(0),
        }
    }
}

impl Tables<'_> {
    /// The fused table, if there is one and it has been worth making: a program that scans a few
    /// lines never pays for it. The caller is about to scan `bytes` more.
    #[inline]
    pub(super) fn fused(&self, bytes: usize) -> Option<&Fused> {
        match self.cache.fused.get() {
            Some(fused) => fused.as_ref(),
            None => self.fuse_if_worthwhile(bytes),
        }
    }

    #[cold]
    fn fuse_if_worthwhile(&self, bytes: usize) -> Option<&Fused> {
        // Threads that race here only lose a count, which makes the table come a little later.
        let demand = (self.cache.demand.load(Ordering::Relaxed)).saturating_add(bytes);
        self.cache.demand.store(demand, Ordering::Relaxed);
        if demand < self.state_count().saturating_mul(BYTES_PER_STATE) {
            return None;
        }
        once::get_or_init(&self.cache.fused, || fuse(self))?.as_ref()
    }
}

#[cfg(feature = "std")]
mod once {
    pub(super) use std::sync::OnceLock as Once;

    pub(super) fn get_or_init<T>(once: &Once<T>, init: impl FnOnce() -> T) -> Option<&T> {
        Some(once.get_or_init(init))
    }
}

/// Without `std`, a value can be shared between threads only with `unsafe`.
#[cfg(all(not(feature = "std"), feature = "forbid_unsafe"))]
mod once {
    #[derive(Default)]
    pub(super) struct Once<T>(Option<T>);

    impl<T> Once<T> {
        pub const fn new() -> Self {
            Once(None)
        }

        pub fn get(&self) -> Option<&T> {
            self.0.as_ref()
        }
    }

    pub(super) fn get_or_init<T>(once: &Once<T>, _init: impl FnOnce() -> T) -> Option<&T> {
        once.get()
    }
}

#[cfg(all(not(feature = "std"), not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod once {
    use alloc::boxed::Box;
    use core::ptr::null_mut;
    use core::sync::atomic::{AtomicPtr, Ordering};

    /// Null, or a pointer from `Box::into_raw` that stays as it is until the drop.
    #[derive(Default)]
    pub(super) struct Once<T: Send + Sync>(AtomicPtr<T>);

    impl<T: Send + Sync> Once<T> {
        pub const fn new() -> Self {
            Once(AtomicPtr::new(null_mut()))
        }

        pub fn get(&self) -> Option<&T> {
            // SAFETY: the box lives as long as `self`, and `Acquire` makes its contents visible.
            unsafe { self.0.load(Ordering::Acquire).as_ref() }
        }
    }

    impl<T: Send + Sync> Drop for Once<T> {
        fn drop(&mut self) {
            let value = *self.0.get_mut();
            if !value.is_null() {
                // SAFETY: it came from `Box::into_raw`, and no borrow of it outlives `self`.
                drop(unsafe { Box::from_raw(value) });
            }
        }
    }

    pub(super) fn get_or_init<T: Send + Sync>(
        once: &Once<T>,
        init: impl FnOnce() -> T,
    ) -> Option<&T> {
        let value = Box::into_raw(Box::new(init()));
        let stored =
            (once.0).compare_exchange(null_mut(), value, Ordering::AcqRel, Ordering::Acquire);
        if stored.is_err() {
            // SAFETY: another thread was first, so nothing else has this pointer.
            drop(unsafe { Box::from_raw(value) });
        }
        once.get()
    }
}
