//! What lies beyond a lexer's source.

use core::sync::atomic::{AtomicBool, Ordering};

use crate::hint::cold;
use crate::scan::{Cursor, Modes};
use crate::watch::{Look, Watch};

#[derive(Clone)]
pub(crate) enum Ending<'s> {
    /// Nothing.
    Complete,
    /// Nothing, and a `TokenList` wants to know what the callbacks look at.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    Watched(&'s Watch),
    /// Text that the user gives to a later lexer. If a token has changed the modes, this has its
    /// start, and what they were before. With no start, the modes mean nothing.
    Partial(Option<usize>, Modes),
    /// The rest of a stream, whose callback has this lexer or a clone of it. The flag tells the
    /// stream that more text was needed. The offset is the end of the callback's match, and the
    /// bytes are all that the stream has read, as the groups may depend on the next character.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    Hidden(&'s AtomicBool, usize, &'s [u8]),
}

impl Ending<'_> {
    #[inline(always)]
    pub fn is_complete(&self) -> bool {
        matches!(self, Ending::Complete | Ending::Watched(_))
    }

    /// Whether the lexer is the user's own, and not one that is lent to a callback.
    #[inline(always)]
    pub fn is_own(&self) -> bool {
        matches!(self, Ending::Complete | Ending::Partial(..))
    }

    /// Notes that the user's code looks at more than the token's text.
    #[inline(always)]
    pub fn note(&self, look: Look) {
        if let Ending::Watched(watch) = self {
            cold();
            watch.note(look);
        }
    }

    /// Notes that the modes of `cursor` are about to change.
    #[inline(always)]
    pub fn before_change(&mut self, cursor: &Cursor) {
        let token = cursor.span();
        if let Ending::Partial(start, modes) = self
            && !token.is_empty()
            && *start != Some(token.start)
        {
            (*start, *modes) = (Some(token.start), cursor.modes().clone());
        }
    }

    /// For a lexer of other tables, to which the saved modes mean nothing.
    #[inline(always)]
    pub fn morph(mut self) -> Self {
        if let Ending::Partial(start, _) = &mut self {
            *start = None;
        }
        self
    }

    /// Notes that `cursor` has given text back. If that was all, the next token starts at the same
    /// place, and in the modes of now.
    #[inline(always)]
    pub fn after_less(&mut self, cursor: &Cursor) {
        if let (Ending::Partial(start, _), true) = (self, cursor.span().is_empty()) {
            *start = None;
        }
    }

    /// Whether a bump by `n` bytes to `end` may have needed text that is hidden from `visible` on.
    /// Taking back a part of the match does not.
    #[inline(always)]
    pub fn hides(&self, n: usize, end: usize, visible: usize) -> bool {
        end >= visible && matches!(*self, Ending::Hidden(_, matched, _) if end > matched || n == 0)
    }

    /// Notes that the scan of `cursor` cannot go on without more text.
    #[cold]
    pub fn run_out(&mut self, cursor: &mut Cursor) {
        match self {
            Ending::Complete | Ending::Watched(_) => {}
            _ if cursor.is_finished() => {}
            // The text that `more` holds is left to the later lexer, in the modes that it began in.
            Ending::Partial(start, modes) => {
                let were_changed = start.take() == Some(cursor.span().start);
                cursor.give_back_held_text(were_changed.then(|| modes.clone()));
            }
            Ending::Hidden(is_short, ..) => is_short.store(true, Ordering::Relaxed),
        }
    }
}
