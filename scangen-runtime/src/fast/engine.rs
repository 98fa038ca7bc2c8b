//! Chooses an instruction set.

use super::lanes::{Job, Scanned};
use super::vector::Portable;

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(feature = "forbid_unsafe")
)))]
pub(super) const BASELINE: Portable = Portable;
/// What this build can use without asking the processor.
#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(feature = "forbid_unsafe")
))]
pub(super) const BASELINE: super::x86::Sse2 = super::x86::Sse2::ALWAYS;

/// A way to scan. Users get the best that the processor has; tests force each in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The plain loop alone.
    Plain,
    /// The lanes in safe code.
    Portable,
    /// The lanes with SSE2.
    Sse2,
    /// The lanes with AVX2.
    Avx2,
    /// The lanes with AVX-512 and its VBMI2 extension.
    Avx512,
}

impl Engine {
    /// The engines that this build has on this processor, from the slowest to the fastest.
    pub fn available() -> impl DoubleEndedIterator<Item = Engine> {
        use Engine::*;
        let all = [Plain, Portable, Sse2, Avx2, Avx512];
        all.into_iter().filter(|engine| engine.is_available())
    }

    pub(super) fn best() -> Engine {
        Engine::available().next_back().unwrap_or(Engine::Portable)
    }
}

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
impl Engine {
    fn is_available(self) -> bool {
        use super::x86::{Avx2, Avx512, Sse2};
        match self {
            Engine::Plain | Engine::Portable => true,
            Engine::Sse2 => Sse2::detect().is_some(),
            Engine::Avx2 => Avx2::detect().is_some(),
            Engine::Avx512 => Avx512::detect().is_some(),
        }
    }

    pub(super) fn scan(self, job: Job) -> Scanned {
        use super::x86::{Avx2, Avx512, Sse2};
        if let (Engine::Avx512, Some(vector)) = (self, Avx512::detect()) {
            vector.scan(job)
        } else if let (Engine::Avx2, Some(vector)) = (self, Avx2::detect()) {
            vector.scan(job)
        } else if let (Engine::Sse2, Some(vector)) = (self, Sse2::detect()) {
            job.scan(vector)
        } else {
            job.scan(Portable)
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", not(feature = "forbid_unsafe"))))]
impl Engine {
    fn is_available(self) -> bool {
        matches!(self, Engine::Plain | Engine::Portable)
    }

    pub(super) fn scan(self, job: Job) -> Scanned {
        job.scan(Portable)
    }
}
