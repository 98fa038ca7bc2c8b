//! Chooses an instruction set.

use crate::vector::{NATIVE_NAME, detect};

/// A way to scan. Users get the best for their build and processor; tests force each in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Engine {
    /// What suits the build, and the age of the process.
    Chosen,
    /// The processor's vectors if it has them, and else `Portable`.
    Native,
    /// The lanes with no vector instructions of our own.
    Portable,
    /// The plain loop alone.
    Plain,
}

impl Engine {
    /// The engines that this build has on this processor, from the plain loop on.
    pub fn available() -> impl DoubleEndedIterator<Item = Engine> {
        let native = detect().map(|_| Engine::Native);
        [Engine::Plain, Engine::Portable]
            .into_iter()
            .chain(native)
            .chain([Engine::Chosen])
    }

    /// What to call it.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Chosen => "Chosen",
            Engine::Native => NATIVE_NAME,
            Engine::Portable => "Portable",
            Engine::Plain => "Plain",
        }
    }
}

/// Evaluates `$body` with the instruction set of `$engine`.
macro_rules! with_vector {
    ($engine:expr, $vector:ident => $body:expr) => {
        match ($engine, $crate::vector::detect()) {
            (Engine::Chosen, Some(native)) if cfg!(debug_assertions) => {
                let $vector = $crate::vector::Unoptimized(native);
                $body
            }
            (Engine::Chosen | Engine::Native, Some($vector)) => $body,
            _ => {
                let $vector = $crate::vector::Portable;
                $body
            }
        }
    };
}
pub(super) use with_vector;
