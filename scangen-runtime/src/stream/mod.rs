//! Scanning from a reader, in bounded memory.

mod buffer;
mod error;
mod typed;
mod window;

pub use buffer::Buffer;
pub use error::StreamError;
pub use typed::Stream;
pub use window::Window;
