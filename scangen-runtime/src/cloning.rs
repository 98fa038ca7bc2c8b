//! Clones a lexer. Many parsers do that to peek at each token, so no field may be copied twice.

use crate::ending::Ending;
use crate::scan::Shares;
use crate::watch::Look;
use crate::{Lexer, Scanner};

impl<'source, Token: Scanner<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.clone_and(core::convert::identity)
    }
}

impl<'source, Token: Scanner<'source, Extras: Clone>> Lexer<'source, Token> {
    /// What `wrap` makes of a clone.
    ///
    /// Each branch builds the whole result. If the two meet earlier, their values go by way of the stack, and
    /// a peek takes a fifth longer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn clone_and<Wrapped>(&self, wrap: impl FnOnce(Self) -> Wrapped) -> Wrapped {
        if matches!(self.ending, Ending::Complete) && !self.cursor.has_shares() {
            wrap(self.fork(Ending::Complete, Shares::default()))
        } else {
            let (ending, shares) = self.clone_unusual_parts();
            wrap(self.fork(ending, shares))
        }
    }

    /// The parts of a clone that may take a call. With that done first, the other fields go straight to their places.
    #[cold]
    #[inline(never)]
    fn clone_unusual_parts(&self) -> (Ending<'source>, Shares) {
        self.ending.note(Look::Ahead);
        (self.ending.clone(), self.cursor.shares())
    }

    /// A clone, given its [unusual parts](Self::clone_unusual_parts).
    #[inline(always)]
    fn fork(&self, ending: Ending<'source>, shares: Shares) -> Self {
        let extras = self.extras.clone();
        Lexer {
            ending,
            cursor: self.cursor.fork(shares),
            extras,
            ..*self
        }
    }
}
