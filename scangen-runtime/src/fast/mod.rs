//! The fast loop: scans a block of input ahead with no branch that depends on the text.
//!
//! A plain table loop pays for a mispredicted branch at most token ends, and waits for one load
//! after another. Here `fuse` makes a table in which a token's end is only another move, `lanes`
//! steps several parts of a block through it at once, `vector` finds the token ends in the
//! states that they passed, and `ahead` hands the tokens out.

mod ahead;
mod cache;
mod engine;
mod entry;
mod fuse;
mod fused;
mod guess;
mod lanes;
mod one_lane;
mod squeeze;
mod vector;
#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
mod x86;

pub(crate) use ahead::Ahead;
pub use cache::Cache;
pub use engine::Engine;
pub use lanes::step_lanes_only;
