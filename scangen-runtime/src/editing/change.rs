//! Tells which tokens an edit has changed. A leaf is scanned whole, but most of it comes out the same.

use core::ops::Range;

use super::leaves::{Edit, Leaves, Patch, tokens, tokens_backwards};
use crate::{Kind, Span};

/// Which tokens of a [`TokenList`](crate::TokenList) an edit has replaced, by their indexes.
///
/// Both ranges start at the same index. The tokens before them are as they were. Those after them
/// have only moved with their text.
///
/// A list of your own, with an item for each token, follows an edit by `splice`:
///
/// ```
/// # use scangen::{Scanner, TokenList};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut tokens = TokenList::<Token>::new("a bc d");
/// let mut lengths = vec![1, 2, 1];
///
/// let change = tokens.edit("a b c d", 3..3, 1);
/// lengths.splice(change.old, change.new.map(|index| tokens.get(index).unwrap().1.len()));
/// assert_eq!(lengths, [1, 1, 1, 1]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    /// The tokens that went, in the list before the edit.
    pub old: Range<usize>,
    /// The tokens that came, in the list after it.
    pub new: Range<usize>,
}

type Pair = ((Kind, Span), (Kind, Span));

/// The change that `patches` will make to `leaves`.
pub(super) fn change<Extras>(
    leaves: &Leaves<Extras>,
    patches: &[Patch<Extras>],
    edit: &Edit,
) -> Change {
    let old = |patch: &Patch<Extras>| &leaves.list[patch.old.start.leaf..patch.old.end.leaf];
    let old_count = |patch: &Patch<Extras>| patch.old.end.token - patch.old.start.token;
    let new_count = |patch: &Patch<Extras>| {
        patch
            .new
            .iter()
            .map(|leaf| leaf.tokens.len())
            .sum::<usize>()
    };
    let old_total = leaves.total().tokens;
    let new_total = old_total - patches.iter().map(old_count).sum::<usize>()
        + patches.iter().map(new_count).sum::<usize>();
    // The search from either end stops at a difference, and at the latest in the edit's own patch.
    let stops = |patch: &Patch<Extras>, same: usize| {
        let Range { start, end } = patch.old;
        let has_edit =
            start.offset <= edit.old.start && (edit.old.start < end.offset || end == leaves.end());
        has_edit || same < old_count(patch).max(new_count(patch))
    };
    let has_stayed = |(old, new): &Pair| old == new && old.1.end <= edit.old.start;
    let has_moved = |((old_kind, old), (new_kind, new)): &Pair| {
        old_kind == new_kind
            && old.start >= edit.old.end
            && *new == (edit.shift(old.start)..edit.shift(old.end))
    };
    let before = patches.iter().find_map(|patch| {
        let pairs =
            tokens(old(patch), patch.old.start.offset).zip(tokens(&patch.new, patch.offset));
        let same = pairs.take_while(has_stayed).count();
        stops(patch, same).then_some(patch.old.start.token + same)
    });
    let after = patches.iter().rev().find_map(|patch| {
        let pairs = tokens_backwards(old(patch), patch.old.start.offset)
            .zip(tokens_backwards(&patch.new, patch.offset));
        let same = pairs.take_while(has_moved).count();
        stops(patch, same).then_some(old_total - patch.old.end.token + same)
    });
    let before = before.unwrap_or(0);
    // An empty token at the place of an insertion may have been counted from both ends.
    let after = after.unwrap_or(0).min(old_total.min(new_total) - before);
    Change {
        old: before..old_total - after,
        new: before..new_total - after,
    }
}
