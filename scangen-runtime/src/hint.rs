//! A hint for the optimizer that Rust 1.89 lacks.

/// Marks the path that calls it as seldom taken.
#[cold]
#[inline(always)]
pub(crate) fn cold() {}
