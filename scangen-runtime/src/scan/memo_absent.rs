//! Stands in for the memo when there is no allocator. It remembers nothing.

use core::marker::PhantomData;

#[derive(Clone)]
pub(super) struct Memo<K, V>(PhantomData<(K, V)>);

impl<K, V> Memo<K, V> {
    pub const fn new() -> Self {
        Memo(PhantomData)
    }

    pub fn get(&self, _checkpoint: usize, _key: K) -> Option<V> {
        None
    }

    pub fn insert(&mut self, _checkpoint: usize, _key: K, _value: V) {}

    pub fn forget_before(&mut self, _start: usize) {}
}
