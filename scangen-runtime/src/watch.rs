//! What the callbacks of a scan have looked at, beyond the text of their tokens.

use core::sync::atomic::{AtomicBool, Ordering};

/// What a callback can ask for, without telling how much of it it reads.
#[derive(Clone, Copy)]
pub(crate) enum Look {
    /// The text after the token.
    Ahead,
    /// The text before it, or an offset or a line, which depend on all that text.
    Back,
}

/// The looks so far. They are atomic only so that a lexer can be shared between threads.
#[derive(Default)]
pub(crate) struct Watch([AtomicBool; 2]);

impl Watch {
    #[inline(always)]
    pub fn note(&self, look: Look) {
        self.0[look as usize].store(true, Ordering::Relaxed);
    }

    /// Whether there was such a look since this was last asked.
    #[cfg(feature = "alloc")]
    pub fn take(&self, look: Look) -> bool {
        let flag = &self.0[look as usize];
        // Small processors have no `swap`.
        let was_set = flag.load(Ordering::Relaxed);
        flag.store(false, Ordering::Relaxed);
        was_set
    }
}
