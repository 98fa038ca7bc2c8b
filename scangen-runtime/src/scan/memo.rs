//! Remembers how earlier scans went on, so that no text is read again and again.
//!
//! Longest match is quadratic when every token reads far ahead. With the rules `a` and `a*b` on a long
//! run of `a`, the first scan reads to the end in search of a `b`, and gives one `a`. The second does
//! it all again, but sees that it repeats work, and so notes its states and its result. At offset 16 the
//! third is in the state that is noted there. It must go on as the second did, so it can stop and take
//! that result (Reps, *"Maximal-munch" tokenization in linear time*, 1998). Results are kept only at
//! *checkpoints*, every 16 bytes, which costs a scan a few more steps and saves most of the memory.
//!
//! A lexer that is cloned to peek must hand all this on, and cheaply. So the results are in a tree
//! by offset, whose nodes clones share. A change copies only the shared nodes on its own path.

use alloc::sync::Arc;
use alloc::vec::Vec;

/// A leaf covers 256 bytes of text, which is 16 checkpoints.
const LEAF_BITS: u32 = 8;
/// With 16 branches, a path through 4 GB has six nodes, and each is small enough to copy.
const BRANCH_BITS: u32 = 4;
const BRANCHES: usize = 1 << BRANCH_BITS;

#[derive(Clone)]
enum Node<K, V> {
    /// Sorted by the offset within the leaf, and then by the key.
    Leaf(Vec<((u8, K), V)>),
    Branch([Option<Arc<Node<K, V>>>; BRANCHES]),
}

/// Results by checkpoint and by `K`, which holds all else that the rest of a scan depends on.
#[derive(Clone)]
pub(super) struct Memo<K, V> {
    root: Option<Arc<Node<K, V>>>,
    /// How many branches lie above each leaf.
    height: u32,
    /// The leaves before this one have been dropped.
    first_leaf: usize,
}

/// Which child of a branch at `level` leads to `leaf`. The branches just above the leaves have 0.
fn child(leaf: usize, level: u32) -> usize {
    (leaf >> (BRANCH_BITS * level)) % BRANCHES
}

impl<K: Ord + Copy, V: Copy> Memo<K, V> {
    pub const fn new() -> Self {
        Memo {
            root: None,
            height: 0,
            first_leaf: 0,
        }
    }

    fn covers(&self, leaf: usize) -> bool {
        leaf >> (BRANCH_BITS * self.height) == 0
    }

    pub fn get(&self, checkpoint: usize, key: K) -> Option<V> {
        let leaf = checkpoint >> LEAF_BITS;
        let (mut node, mut level) = (
            self.root.as_deref().filter(|_| self.covers(leaf))?,
            self.height,
        );
        loop {
            match node {
                Node::Branch(children) => {
                    level -= 1;
                    node = children[child(leaf, level)].as_deref()?;
                }
                Node::Leaf(results) => {
                    let found =
                        results.binary_search_by_key(&(checkpoint as u8, key), |result| result.0);
                    return Some(results[found.ok()?].1);
                }
            }
        }
    }

    pub fn insert(&mut self, checkpoint: usize, key: K, value: V) {
        let (leaf, key) = (checkpoint >> LEAF_BITS, (checkpoint as u8, key));
        while !self.covers(leaf) {
            let children = core::array::from_fn(|index| self.root.take_if(|_| index == 0));
            (self.root, self.height) = (Some(Arc::new(Node::Branch(children))), self.height + 1);
        }
        let (mut place, mut level) = (&mut self.root, self.height);
        loop {
            let empty = || match level {
                0 => Node::Leaf(Vec::new()),
                _ => Node::Branch(Default::default()),
            };
            match Arc::make_mut(place.get_or_insert_with(|| Arc::new(empty()))) {
                Node::Branch(children) => {
                    level -= 1;
                    place = &mut children[child(leaf, level)];
                }
                Node::Leaf(results) => {
                    return match results.binary_search_by_key(&key, |result| result.0) {
                        Ok(index) => results[index].1 = value,
                        Err(index) => results.insert(index, (key, value)),
                    };
                }
            }
        }
    }

    /// Drops the leaves that no scan from `start` on can meet.
    pub fn forget_before(&mut self, start: usize) {
        let leaf = start >> LEAF_BITS;
        if leaf <= self.first_leaf {
            return;
        }
        self.first_leaf = leaf;
        if !self.covers(leaf) {
            self.root = None;
        }
        let mut place = &mut self.root;
        for level in (0..self.height).rev() {
            let Some(Node::Branch(children)) = place.as_mut().map(Arc::make_mut) else {
                return;
            };
            children[..child(leaf, level)].fill(None);
            place = &mut children[child(leaf, level)];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_has_what_was_known_and_changes_nothing() {
        let places = [0, 16, 4096, 1 << 30, usize::MAX - 15];
        let mut memo = Memo::new();
        places.iter().for_each(|&at| memo.insert(at, 'a', at));
        let mut clone = memo.clone();
        clone.insert(4096, 'b', 1);
        clone.forget_before(4100);
        assert_eq!(places.map(|at| memo.get(at, 'a')), places.map(Some));
        assert_eq!(
            places.map(|at| clone.get(at, 'a')),
            places.map(|at| (at >= 4096).then_some(at))
        );
        assert_eq!(
            [&memo, &clone].map(|memo| memo.get(4096, 'b')),
            [None, Some(1)]
        );
        assert_eq!(memo.get(32, 'a'), None);
    }
}
