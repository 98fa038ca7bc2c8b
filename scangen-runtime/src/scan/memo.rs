//! Remembers how earlier scans went on, so that no text is read again and again.
//!
//! Longest match is quadratic when every token reads far ahead: `a` beside `a*b` on `aaa…`. But
//! two scans that are in the same state at the same offset go on alike, so the second can take
//! the result of the first (Reps, *"Maximal-munch" tokenization in linear time*, 1998). Results
//! are kept only at *checkpoints*, which costs a scan a few more steps and saves most of the
//! memory.

use alloc::collections::BTreeMap;

/// Results by checkpoint and by `K`, which holds all else that the rest of a scan depends on.
pub(super) struct Memo<K, V>(BTreeMap<(usize, K), V>);

impl<K: Ord, V: Copy> Memo<K, V> {
    pub const fn new() -> Self {
        Memo(BTreeMap::new())
    }

    pub fn get(&self, checkpoint: usize, key: K) -> Option<V> {
        self.0.get(&(checkpoint, key)).copied()
    }

    pub fn insert(&mut self, checkpoint: usize, key: K, value: V) {
        self.0.insert((checkpoint, key), value);
    }

    /// Drops what no scan from `start` on can meet.
    pub fn forget_before(&mut self, start: usize) {
        while let Some(entry) = self.0.first_entry()
            && entry.key().0 < start
        {
            entry.remove();
        }
    }
}
