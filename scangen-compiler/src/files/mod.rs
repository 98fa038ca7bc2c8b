//! What the front ends that read files share: decoding, showing diagnostics, and printing Rust.

mod lines;
mod render;
mod rust;
mod source;
mod stack;

pub use lines::line_marker;
pub use render::{Colour, render};
pub use rust::{parse_rust, print_rust};
pub use source::{Source, encoding_name, raw_byte};
pub use stack::{with_stack, with_stack_for};
