//! Scans the stale leaves again. It changes nothing, so a panic in a callback leaves the list whole.
//!
//! A window is scanned as if it were all the text. A leaf that has read up to an edge of it, where
//! the text goes on, is thrown away and scanned again in a larger one.

use alloc::vec::Vec;

use super::index::Spot;
use super::leaf::{CHARACTER, Checkpoint, Entry, Leaf, UNBOUNDED};
use super::leaves::{Edit, Leaves, Patch};
use crate::ending::Ending;
use crate::watch::{Look, Watch};
use crate::{Generated, Kind, Lexer, Source, Span};

/// How many tokens fill a leaf. An edit scans about that many, and a leaf's own 170 bytes come to
/// less than one for each.
const FULL: usize = 192;
/// So many bytes fill a leaf too, which keeps an edit among long comments cheap.
const LONG: usize = 4096;
/// A leaf with fewer tokens is not worth its memory, and takes in the next one.
const FEWEST: usize = 24;
/// How far the first window reaches past the place where the scan starts. Most edits need no other.
const FIRST_WINDOW: usize = LONG;

/// How the scan of one leaf has ended.
enum Stop {
    /// The leaf is full.
    Full,
    /// At the start of this old leaf, and in its state.
    InStep(Spot),
    /// There are no more tokens.
    End,
}

/// One edit's scan, which may go through several windows.
pub(super) struct Rescan<'l, Extras> {
    leaves: &'l Leaves<Extras>,
    edit: &'l Edit,
    /// The length of the new text.
    len: usize,
    /// The last is open: its old leaves are those that the scan has passed the start of.
    patches: Vec<Patch<Extras>>,
    /// Where the next leaf starts, in the new text.
    at: usize,
    checkpoint: Checkpoint<Extras>,
    /// How far on each side of `at` the next window is to reach.
    behind: usize,
    ahead: usize,
    /// The tokens of the leaf that is being scanned.
    entries: Vec<Entry>,
}

impl<'l, Extras: Clone + PartialEq> Rescan<'l, Extras> {
    pub fn new(leaves: &'l Leaves<Extras>, edit: &'l Edit) -> Self {
        // The last leaf reaches every edit.
        let first = leaves
            .first_stale(Spot::default(), edit)
            .unwrap_or_default();
        Rescan {
            leaves,
            edit,
            len: edit.shift(leaves.total().bytes),
            patches: alloc::vec![Patch {
                old: first..leaves.after(first),
                offset: first.offset,
                new: Vec::new()
            }],
            at: first.offset,
            checkpoint: leaves.list[first.leaf].before.clone(),
            behind: CHARACTER,
            ahead: FIRST_WINDOW + (edit.new_end - edit.old.start),
            entries: Vec::with_capacity(2 * FULL),
        }
    }

    /// The text that the next window has to cover. It starts where an old leaf does, as no other
    /// offset is known to be between characters.
    pub fn wanted(&self) -> Span {
        let (edit, wanted) = (self.edit, self.at.saturating_sub(self.behind));
        let shifted = wanted
            .checked_sub(edit.new_end)
            .map(|past| self.leaves.with_offset(edit.old.end + past).offset);
        let start = match shifted.filter(|&old| old >= edit.old.end) {
            Some(old) => edit.shift(old),
            None => self.leaves.with_offset(wanted.min(edit.old.start)).offset,
        };
        start..self.at.saturating_add(self.ahead)
    }

    pub fn into_patches(self) -> Vec<Patch<Extras>> {
        self.patches
    }

    /// Scans in `text`, which starts at `base`. Returns whether that was enough.
    pub fn run<'a, T>(&mut self, base: usize, text: &'a T::Source, watch: &'a Watch) -> bool
    where
        T: Generated<'a, Extras = Extras>,
    {
        let (end, sight) = (base + text.len(), self.leaves.sight());
        let mut lexer = Lexer::<T>::with_extras(text, self.checkpoint.extras.clone());
        lexer.ending = Ending::Watched(watch);
        self.start(&mut lexer, base);
        loop {
            let passed = self.patch().old.end;
            let (stop, passed) = self.scan_leaf(&mut lexer, base, passed);
            let leaf = Leaf {
                before: self.checkpoint.clone(),
                tokens: self.entries[..].into(),
                bytes: (base + lexer.cursor.span().end - self.at) as u32,
                reach: base + lexer.cursor.take_reach() + CHARACTER - self.at,
                looks_ahead: watch.take(Look::Ahead),
                looks_back: watch.take(Look::Back),
            };
            let reach = leaf.summary(sight).reach;
            let lacks_behind = leaf.looks_back && base > 0 && self.at - base < sight;
            if lacks_behind || end < self.len && reach > end - self.at {
                self.behind = if leaf.looks_back {
                    sight.max(CHARACTER)
                } else {
                    self.behind
                };
                self.ahead = reach.max(self.ahead.saturating_mul(2));
                return false;
            }
            let next = match stop {
                Stop::Full => None,
                Stop::InStep(spot) => Some(spot),
                Stop::End => return self.finish(leaf),
            };
            self.at += leaf.bytes as usize;
            self.patch().new.push(leaf);
            self.patch().old.end = passed;
            self.checkpoint = Checkpoint {
                modes: lexer.cursor.modes().clone(),
                extras: lexer.extras.clone(),
            };
            let Some(spot) = next else { continue };
            match self.leaves.first_stale(spot, self.edit) {
                None => return true,
                Some(stale) if stale == spot => self.patch().old.end = self.leaves.after(spot),
                Some(stale) => {
                    self.open_patch(stale);
                    if self.at > end {
                        return false;
                    }
                    // One lexer takes all the patches that it can, as its memo keeps them linear.
                    self.start(&mut lexer, base);
                }
            }
        }
    }

    fn patch(&mut self) -> &mut Patch<Extras> {
        self.patches.last_mut().expect("a scan starts with a patch")
    }

    /// Leaps to the old leaf at `spot`.
    fn open_patch(&mut self, spot: Spot) {
        self.at = self
            .edit
            .start_of_leaf(spot.offset)
            .expect("the edit's own patch takes the leaves that it touches");
        self.checkpoint = self.leaves.list[spot.leaf].before.clone();
        self.patches.push(Patch {
            old: spot..self.leaves.after(spot),
            offset: self.at,
            new: Vec::new(),
        });
    }

    /// Puts `lexer` at the start of the next leaf.
    fn start<'a, T: Generated<'a, Extras = Extras>>(&self, lexer: &mut Lexer<'a, T>, base: usize) {
        lexer.extras = self.checkpoint.extras.clone();
        lexer
            .cursor
            .resume(self.at - base, self.checkpoint.modes.clone());
    }

    /// Adds the last leaf. It covers any text that `finish` left, so every later edit scans it.
    fn finish(&mut self, leaf: Leaf<Extras>) -> bool {
        let (bytes, end) = ((self.len - self.at) as u32, self.leaves.end());
        self.patch().new.push(Leaf {
            bytes,
            reach: UNBOUNDED,
            ..leaf
        });
        self.patch().old.end = end;
        true
    }

    /// The first old leaf from `spot` on that now starts at `offset` or later, and where that is.
    fn next_start(&self, mut spot: Spot, offset: usize) -> (Spot, usize) {
        while spot.leaf < self.leaves.list.len() {
            match self.edit.start_of_leaf(spot.offset) {
                Some(start) if start >= offset => return (spot, start),
                _ => spot = self.leaves.after(spot),
            }
        }
        (spot, UNBOUNDED)
    }

    /// Scans one leaf into `entries`. `next` is the first old leaf whose start has not been passed,
    /// and the same is returned for the end of this leaf.
    fn scan_leaf<'a, T>(
        &mut self,
        lexer: &mut Lexer<'a, T>,
        base: usize,
        next: Spot,
    ) -> (Stop, Spot)
    where
        T: Generated<'a, Extras = Extras>,
    {
        self.entries.clear();
        let (mut next, mut next_start) = self.next_start(next, self.at);
        // Offsets from here on count from the start of the leaf.
        let origin = self.at - base;
        let mut watch_from = LONG.min(next_start - self.at);
        while let Some(token) = lexer.next() {
            let span = lexer.cursor.span();
            let (start, end) = (span.start - origin, span.end - origin);
            let kind = token.map_or(Kind::ERROR, |token| Kind::of(&token));
            self.entries.push(Entry {
                start: start as u32,
                end: end as u32,
                kind,
            });
            let count = self.entries.len();
            if count < FULL && end < watch_from || count < FEWEST || !lexer.cursor.is_at_rest() {
                continue;
            }
            (next, next_start) = self.next_start(next, self.at + end);
            let left = next_start - self.at - end;
            if left == 0 {
                let old = &self.leaves.list[next.leaf].before;
                let is_in_step = old.modes == *lexer.cursor.modes() && old.extras == lexer.extras;
                // Even out of step, an old place to cut is a good one.
                return if is_in_step {
                    (Stop::InStep(next), next)
                } else {
                    (Stop::Full, self.leaves.after(next))
                };
            }
            // Just before an old leaf's start, a cut would leave a scrap, and so move the next cut too.
            if (count >= FULL || end >= LONG) && left >= end / 2 {
                return (Stop::Full, next);
            }
            watch_from = LONG.min(next_start - self.at);
        }
        (Stop::End, next)
    }
}
