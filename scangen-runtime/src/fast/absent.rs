//! Stands in for the fast loop when there is no allocator. It never has a token ready.

use core::ops::Range;

use crate::format::{ActionId, ModeId};
use crate::input::Input;
use crate::tables::Tables;

/// The place for what the fast loop derives from a scanner's tables.
#[derive(Default)]
pub struct Cache(());

impl Cache {
    /// An empty cache.
    pub const fn new() -> Cache {
        Cache(())
    }
}

pub(crate) struct Ahead;

impl Ahead {
    pub fn new() -> Ahead {
        Ahead
    }

    pub fn fork(&self) -> Ahead {
        Ahead
    }

    pub fn morph(&self) -> Ahead {
        Ahead
    }

    #[inline]
    pub fn take(&mut self, _limit: ActionId) -> Option<(ActionId, Range<usize>)> {
        None
    }

    pub fn ready(&self) -> impl Iterator<Item = (ActionId, Range<usize>)> {
        core::iter::empty()
    }

    pub fn pass(&mut self, _count: usize) {}

    pub fn seek(&mut self, _tables: &Tables, _input: &Input, _mode: ModeId, at: usize) -> usize {
        at
    }

    pub fn has_reached(&self, _end: usize) -> bool {
        false
    }

    pub fn one_token(
        &mut self,
        _: &Tables,
        _: &Input,
        _: ModeId,
        _at: usize,
    ) -> Option<(ActionId, usize)> {
        None
    }

    pub fn pause(&mut self) {}

    pub fn expect_mode(&mut self, _mode: ModeId) {}

    pub fn steps(&self) -> usize {
        0
    }
}
