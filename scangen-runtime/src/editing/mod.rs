//! A list of tokens that follows the edits of its text.
//!
//! The tokens are kept in *leaves* of about 200. Each leaf has what a scan needs to start at it,
//! and knows how far its scan read, its *reach* (Wagner and Graham, *General incremental lexical
//! analysis*, 1997). In `a /* b c`, the scan of `/` read to the end of the text in search of `*/`,
//! so typing there makes that leaf stale too.
//!
//! `rescan` starts at each stale leaf, and stops where it meets the start of an old leaf in the
//! same state. `change` tells which tokens that made differ. Offsets count from a leaf's start, so
//! the leaves after an edit stay as they are, and an `index` of sums finds them. `window` gives the
//! text, if it comes in chunks.

mod change;
mod index;
mod leaf;
mod leaves;
mod list;
mod rescan;
mod window;

pub use change::Change;
pub use list::TokenList;
