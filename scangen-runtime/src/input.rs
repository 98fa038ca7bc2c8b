//! The text that a scan can see.

use crate::format::{Accept, Context, EntryId, RuleId, StateId};
use crate::tables::Tables;

/// A range of byte offsets in the source, so `&text[span]` is the text that it covers.
pub type Span = core::ops::Range<usize>;

/// All of the input or, for a stream, a part of it. Offsets count from the start of the whole.
#[derive(Clone, Copy, Debug)]
pub struct Input<'i> {
    /// The text. Unless `origin` is 0, it starts at least one character before any token.
    pub bytes: &'i [u8],
    /// The offset of `bytes[0]`.
    pub origin: usize,
    /// Whether the input ends where `bytes` does.
    pub complete: bool,
}

impl<'i> Input<'i> {
    /// The start of an input, which may go on.
    #[inline(always)]
    pub(crate) fn unfinished(bytes: &'i [u8]) -> Self {
        Input {
            bytes,
            origin: 0,
            complete: false,
        }
    }

    /// The offset after the last byte.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.origin + self.bytes.len()
    }

    #[inline]
    pub(crate) fn from(&self, at: usize) -> &'i [u8] {
        &self.bytes[at - self.origin..]
    }

    /// The `length` bytes before `at`, unless a stream has let go of some.
    #[inline]
    pub(crate) fn before(&self, at: usize, length: usize) -> Option<&'i [u8]> {
        let end = at - self.origin;
        self.bytes.get(end.checked_sub(length)?..end)
    }

    #[inline]
    pub(crate) fn byte(&self, at: usize) -> u8 {
        self.bytes[at - self.origin]
    }

    #[inline]
    pub(crate) fn context_before(&self, tables: &Tables, at: usize) -> Context {
        tables.context_at(self.bytes, (at - self.origin).wrapping_sub(1))
    }

    /// The state in which a scan from `at` starts.
    #[inline]
    pub(crate) fn start(&self, tables: &Tables, entry: EntryId, at: usize) -> StateId {
        tables.start(entry, self.context_before(tables, at))
    }

    /// The state after the byte at `at`.
    #[inline]
    pub(crate) fn next(&self, tables: &Tables, state: StateId, at: usize) -> StateId {
        tables
            .next(state, self.byte(at))
            .unwrap_or_else(|| tables.next_by_character(state, self.from(at)))
    }

    /// The rule that has matched if a scan is in `state` at `at`.
    #[inline]
    pub(crate) fn accepted(&self, tables: &Tables, state: StateId, at: usize) -> Option<RuleId> {
        match tables.accept(state) {
            Accept::No => None,
            Accept::Rule(rule) => Some(rule),
            Accept::Conditional(_) if !self.is_boundary(tables, at) => None,
            Accept::Conditional(row) => {
                tables.condition(row, tables.context_at(self.bytes, at - self.origin))
            }
        }
    }

    #[inline]
    pub(crate) fn is_boundary(&self, tables: &Tables, at: usize) -> bool {
        let byte = self.bytes.get(at - self.origin);
        !byte.is_some_and(|&byte| tables.is_inside(byte))
    }

    /// The first offset from `at` on that is not inside a character.
    #[inline]
    pub(crate) fn round_up(&self, tables: &Tables, mut at: usize) -> usize {
        while !self.is_boundary(tables, at) {
            at += 1;
        }
        at
    }
}
