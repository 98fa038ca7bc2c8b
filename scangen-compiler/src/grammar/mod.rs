//! The stage that makes a grammar right-linear.
//!
//! A regex needs only `rewrite`. A grammar that the user wrote may use a name anywhere, so `regular`
//! prepares it first, with `useful`, `cycles` and `recursion`. `measure` reads the result.

mod cycles;
mod measure;
mod recursion;
mod regular;
mod rewrite;
mod useful;

pub use recursion::Recursion;
pub use regular::{NotRegular, copy_for_each_use};
pub use rewrite::{RewriteStep, Row, rewrite, rewrite_with};
