//! Memory that a short-lived lexer seldom has, and so should not pay for when it is dropped.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// A value that can tell whether there is anything in it to free. Its default has nothing.
pub(crate) trait Holding: Default {
    /// If this is wrongly `false`, the memory leaks.
    #[cfg(feature = "alloc")]
    fn holds_any(&self) -> bool;
}

impl<T> Holding for Option<T> {
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn holds_any(&self) -> bool {
        self.is_some()
    }
}

/// A `T` whose drop is one test where it happens.
///
/// The code that frees a lexer's parts is too long to be inlined. As a call that found nothing to free, it
/// made a scan of lines 2% slower.
#[derive(Clone, Default)]
pub(crate) struct Seldom<T: Holding>(ManuallyDrop<T>);

impl<T: Holding> Seldom<T> {
    #[inline(always)]
    pub const fn new(value: T) -> Self {
        Seldom(ManuallyDrop::new(value))
    }

    /// With this ABI it cannot unwind, so its callers need no code to drop their other fields then.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    extern "C" fn free(&mut self) {
        *self.0 = T::default();
    }
}

/// With no allocator a lexer has no destructor, so that a `const fn` may overwrite one.
#[cfg(feature = "alloc")]
impl<T: Holding> Drop for Seldom<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.holds_any() {
            self.free();
        }
    }
}

impl<T: Holding> Deref for Seldom<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Holding> DerefMut for Seldom<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn frees_what_it_holds_when_it_is_dropped_or_overwritten() {
        let shared = Rc::new(());
        let mut first = Seldom::new(Some(Rc::clone(&shared)));
        let second = first.clone();
        assert_eq!(Rc::strong_count(&shared), 3);
        drop(second);
        assert_eq!(Rc::strong_count(&shared), 2);
        first = Seldom::default();
        assert!(first.is_none());
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
