//! Sums over the leaves, in a binary tree. It finds a leaf, and follows its change, in logarithmic time.
//!
//! With leaves of 10, 30, 20 and 40 bytes, the root has 100, and its halves 40 and 60. The offset 55 is
//! past the left half by 15, which is within the first leaf of the right half: the leaf 2.

use alloc::vec;
use alloc::vec::Vec;

/// What is known of some leaves in a row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Summary {
    pub bytes: usize,
    pub tokens: usize,
    /// How many bytes from the start of the first on their tokens depend on.
    pub reach: usize,
    /// Whether any depends on the text before it.
    pub looks_back: bool,
}

impl Summary {
    /// The summary of these leaves, and then the `next`.
    #[inline]
    pub fn then(self, next: Summary) -> Summary {
        Summary {
            bytes: self.bytes + next.bytes,
            tokens: self.tokens + next.tokens,
            reach: self.reach.max(self.bytes.saturating_add(next.reach)),
            looks_back: self.looks_back | next.looks_back,
        }
    }
}

/// A leaf, by its place in the list, with how much lies before it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Spot {
    pub leaf: usize,
    pub offset: usize,
    pub token: usize,
}

impl Spot {
    /// The spot after `count` leaves from this one, which have that `summary`.
    #[inline]
    pub fn after(self, count: usize, summary: Summary) -> Spot {
        Spot {
            leaf: self.leaf + count,
            offset: self.offset + summary.bytes,
            token: self.token + summary.tokens,
        }
    }
}

/// The tree over `n` leaves has `2n - 1` nodes. Each is stored before its left half, and that
/// before its right half.
#[derive(Clone)]
pub(super) struct Index(Vec<Summary>);

/// A node's place in the index, and how many leaves it covers.
#[derive(Clone, Copy)]
struct Node {
    at: usize,
    leaves: usize,
}

impl Node {
    /// Its halves, unless it is a leaf.
    fn halves(self) -> Option<(Node, Node)> {
        let half = self.leaves / 2;
        let left = Node {
            at: self.at + 1,
            leaves: half,
        };
        let right = Node {
            at: self.at + 2 * half,
            leaves: self.leaves - half,
        };
        (half > 0).then_some((left, right))
    }
}

impl Index {
    /// The index of these leaves, of which there is at least one.
    pub fn new(mut leaves: impl ExactSizeIterator<Item = Summary>) -> Index {
        let mut index = Index(vec![Summary::default(); 2 * leaves.len() - 1]);
        index.fill(index.root(), &mut leaves);
        index
    }

    fn root(&self) -> Node {
        Node {
            at: 0,
            leaves: self.0.len().div_ceil(2),
        }
    }

    fn fill(&mut self, node: Node, leaves: &mut impl Iterator<Item = Summary>) -> Summary {
        self.0[node.at] = match node.halves() {
            Some((left, right)) => self.fill(left, leaves).then(self.fill(right, leaves)),
            None => leaves.next().unwrap_or_default(),
        };
        self.0[node.at]
    }

    /// The summary of all the leaves.
    pub fn total(&self) -> Summary {
        self.0[0]
    }

    /// Replaces the summary of one leaf.
    pub fn set(&mut self, leaf: usize, summary: Summary) {
        self.set_in(self.root(), leaf, summary);
    }

    fn set_in(&mut self, node: Node, leaf: usize, summary: Summary) {
        self.0[node.at] = match node.halves() {
            Some((left, right)) => {
                match leaf.checked_sub(left.leaves) {
                    Some(leaf) => self.set_in(right, leaf, summary),
                    None => self.set_in(left, leaf, summary),
                }
                self.0[left.at].then(self.0[right.at])
            }
            None => summary,
        };
    }

    /// The first leaf from `first` on that passes `test`. That gets the spot and the summary of
    /// some leaves, and tells whether any of them passes.
    pub fn find(&self, first: usize, test: impl Fn(Spot, Summary) -> bool) -> Option<Spot> {
        self.find_in(self.root(), Spot::default(), first, &test)
    }

    fn find_in(
        &self,
        node: Node,
        spot: Spot,
        first: usize,
        test: &impl Fn(Spot, Summary) -> bool,
    ) -> Option<Spot> {
        if spot.leaf + node.leaves <= first || !test(spot, self.0[node.at]) {
            return None;
        }
        let Some((left, right)) = node.halves() else {
            return Some(spot);
        };
        self.find_in(left, spot, first, test)
            .or_else(|| self.find_in(right, spot.after(left.leaves, self.0[left.at]), first, test))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_leaf_and_one_that_reaches_far() {
        let leaf = |reach| Summary {
            bytes: 10,
            tokens: 3,
            reach,
            looks_back: false,
        };
        for count in 1..40 {
            let mut index = Index::new((0..count).map(|_| leaf(11)));
            let reaching = |index: &Index, first, offset| {
                index.find(first, |spot, all| spot.offset + all.reach > offset)
            };
            for at in 0..count {
                let spot = Spot {
                    leaf: at,
                    offset: 10 * at,
                    token: 3 * at,
                };
                assert_eq!(reaching(&index, 0, 10 * at + 5), Some(spot));
            }
            index.set(count / 2, leaf(1000));
            assert_eq!(
                reaching(&index, 0, 500).map(|spot| spot.leaf),
                Some(count / 2)
            );
            assert_eq!(reaching(&index, count / 2 + 1, 500), None);
        }
    }
}
