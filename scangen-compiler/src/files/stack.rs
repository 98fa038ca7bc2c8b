//! Gives the readers that recurse a stack of a known size, whatever thread calls them.

use std::{panic, thread};

/// Runs `work` on a stack that holds `levels` of nesting. Untouched stack costs nothing.
pub fn with_stack<T: Send>(levels: usize, work: impl Fn() -> T + Sync) -> T {
    /// What one level takes in an unoptimized syn, with room to spare.
    const LEVEL_BYTES: usize = 48 << 10;
    let builder = thread::Builder::new().stack_size((8 << 20) + levels * LEVEL_BYTES);
    thread::scope(|scope| match builder.spawn_scoped(scope, &work) {
        Ok(thread) => thread
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload)),
        Err(_) => work(),
    })
}

/// Runs `work` on a stack that is deep enough for syn, which recurses on `text` without a limit.
pub fn with_stack_for<T: Send>(text: &str, work: impl Fn() -> T + Sync) -> T {
    // A level of nesting takes at least one sign or keyword.
    let levels = text
        .split(|c: char| c.is_ascii_punctuation() || c == ' ')
        .count();
    with_stack(levels.min(1 << 15), work)
}
