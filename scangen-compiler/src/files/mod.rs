//! What the front ends that read files share: decoding, showing diagnostics, and printing Rust.

mod render;
mod rust;
mod source;

pub use render::{Colour, render};
pub use rust::{parse_rust, print_rust, with_stack_for};
pub use source::{Source, encoding_name, raw_byte};
