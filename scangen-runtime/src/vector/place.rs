//! Room for one item of a [list](super::list). Unless `unsafe` is forbidden, it starts uninitialized.

pub(super) use kind::*;

#[cfg(not(feature = "forbid_unsafe"))]
mod kind {
    pub type Place<T> = core::mem::MaybeUninit<T>;

    #[inline(always)]
    pub fn filled<T>(item: T) -> Place<T> {
        Place::new(item)
    }

    #[inline(always)]
    pub fn free<T, const N: usize>() -> [Place<T>; N] {
        [const { Place::uninit() }; N]
    }

    #[inline(always)]
    #[cfg(feature = "alloc")]
    pub fn free_on_heap<T>(count: usize) -> alloc::boxed::Box<[Place<T>]> {
        alloc::boxed::Box::new_uninit_slice(count)
    }
}

#[cfg(feature = "forbid_unsafe")]
mod kind {
    pub type Place<T> = T;

    #[inline(always)]
    pub fn filled<T>(item: T) -> Place<T> {
        item
    }

    #[inline(always)]
    pub fn free<T: Copy + Default, const N: usize>() -> [Place<T>; N] {
        [T::default(); N]
    }

    #[inline(always)]
    #[cfg(feature = "alloc")]
    pub fn free_on_heap<T: Copy + Default>(count: usize) -> alloc::boxed::Box<[Place<T>]> {
        alloc::vec![T::default(); count].into()
    }
}
