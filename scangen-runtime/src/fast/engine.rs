//! Chooses an instruction set.

use crate::vector::{NATIVE_NAME, detect, detect_wide};

/// A way to scan. Users get the best for their build and processor; tests force each in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Engine {
    /// What suits the build, and the age of the process.
    Chosen,
    /// `Portable`, with each lexer as thrifty as a new process: it takes one lane, and then short blocks.
    Starting,
    /// AVX-512 if the processor has it, and else `Native`.
    Wide,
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
        [Engine::Plain, Engine::Starting, Engine::Portable]
            .into_iter()
            .chain(native)
            .chain(detect_wide().map(|_| Engine::Wide))
            .chain([Engine::Chosen])
    }

    /// What to call it.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Chosen => "Chosen",
            Engine::Starting => "Starting",
            Engine::Wide => "AVX-512",
            Engine::Native => NATIVE_NAME,
            Engine::Portable => "Portable",
            Engine::Plain => "Plain",
        }
    }
}

/// Evaluates `$body` with the instruction set of `$engine`.
macro_rules! with_vector {
    ($engine:expr, $vector:ident => $body:expr) => {
        match (
            $engine,
            $crate::vector::detect(),
            $crate::vector::detect_wide(),
        ) {
            (Engine::Chosen, Some(native), _) if cfg!(debug_assertions) => {
                let $vector = $crate::vector::Unoptimized(native);
                $body
            }
            (Engine::Chosen | Engine::Wide, _, Some($vector)) => $body,
            (Engine::Chosen | Engine::Wide | Engine::Native, Some($vector), _) => $body,
            _ => {
                let $vector = $crate::vector::Portable;
                $body
            }
        }
    };
}
pub(super) use with_vector;
