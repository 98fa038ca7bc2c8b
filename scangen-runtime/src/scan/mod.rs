//! Finds tokens one at a time, for any token type: the plain loop and the state around it.

mod checkpoint;
mod control;
mod cursor;
mod longest;
#[cfg_attr(not(feature = "alloc"), path = "memo_absent.rs")]
mod memo;
mod mode_stack;
mod passing;
mod place;
mod plain;
mod progress;
mod shorter;
mod trailing;
mod verdict;
mod ways;

pub(crate) use cursor::ANY_ACTION;
pub use cursor::Cursor;
pub(crate) use mode_stack::Modes;
pub(crate) use passing::Shares;
pub use verdict::Merge;
pub(crate) use ways::Ways;
