//! The mode, and the stack of pushed modes. Cloning them never allocates, however deep they are.

#[cfg(feature = "alloc")]
use alloc::sync::Arc;

use core::hash::{Hash, Hasher};

use crate::format::ModeId;
use crate::seldom::Seldom;

/// How many modes are held in place. With no allocator, that is all of them.
const INLINE: usize = if cfg!(feature = "alloc") { 8 } else { 64 };

/// There is no allocator, and no room for one more mode.
pub(super) struct Full;

/// A mode, and the stack below it. The fields leave no padding, which would slow a clone.
#[derive(Clone)]
pub(crate) struct Modes {
    pub(super) current: ModeId,
    /// The modes that were saved last, oldest first.
    top: [ModeId; INLINE],
    /// How many of those are in use. It is 0 only if the stack is empty.
    len: u16,
    /// How many full segments lie below them.
    segments: u32,
    /// The older modes. With no `segments`, it is a leftover that only waits to be freed.
    below: Below,
}

/// The segments of a stack, which its clones share.
#[cfg(feature = "alloc")]
pub(super) type Below = Seldom<Option<Arc<Segment>>>;
#[cfg(not(feature = "alloc"))]
pub(super) type Below = Seldom<Option<core::convert::Infallible>>;

/// A full `top`, and all that lies below it.
#[cfg(feature = "alloc")]
pub(super) struct Segment(Modes);

#[cfg(feature = "alloc")]
impl Drop for Segment {
    /// Unlinks one segment at a time, as recursion would overflow the call stack.
    fn drop(&mut self) {
        let mut below = self.0.below.take();
        while let Some(mut segment) = below.and_then(Arc::into_inner) {
            below = segment.0.below.take();
        }
    }
}

impl Modes {
    /// The initial mode, and an empty stack.
    #[inline]
    pub const fn new() -> Modes {
        Modes {
            current: ModeId(0),
            top: [ModeId(0); INLINE],
            len: 0,
            segments: 0,
            below: Seldom::new(None),
        }
    }

    /// The same in place of these, without the call that would free them.
    #[inline(always)]
    pub(super) fn emptied(self) -> Modes {
        Modes {
            below: self.below,
            ..Modes::new()
        }
    }

    /// The segments, for a clone.
    #[inline]
    pub(super) fn share(&self) -> Below {
        Below::clone(&self.below)
    }

    /// A clone, given those.
    #[inline(always)]
    pub(super) fn fork(&self, below: Below) -> Modes {
        Modes { below, ..*self }
    }

    /// How many modes are on the stack.
    #[inline]
    pub(super) fn depth(&self) -> u32 {
        self.segments
            .saturating_mul(INLINE as u32)
            .saturating_add(self.len.into())
    }

    /// The current mode, and then the saved ones from the last to the first.
    pub fn iter(&self) -> impl Iterator<Item = ModeId> {
        let segments = core::iter::successors(Some(self), |modes| modes.below());
        let saved = segments.flat_map(|modes| modes.top[..modes.len.into()].iter().rev());
        core::iter::once(self.current).chain(saved.copied())
    }

    #[inline(always)]
    fn below(&self) -> Option<&Modes> {
        #[cfg(feature = "alloc")]
        return (self.below.as_deref()).and_then(|below| (self.segments > 0).then_some(&below.0));
        #[cfg(not(feature = "alloc"))]
        None
    }

    /// Whether it holds anything on the heap.
    #[inline(always)]
    pub(super) fn is_deep(&self) -> bool {
        self.below.is_some()
    }

    /// Puts the current mode on the stack.
    #[inline]
    pub(super) fn save(&mut self) -> Result<(), Full> {
        if usize::from(self.len) == INLINE {
            self.spill()?;
        }
        self.top[usize::from(self.len)] = self.current;
        self.len += 1;
        Ok(())
    }

    /// Takes the mode that was saved last off the stack.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<ModeId> {
        self.len = self.len.checked_sub(1)?;
        let saved = self.top[usize::from(self.len)];
        #[cfg(feature = "alloc")]
        if self.len == 0
            && self.segments > 0
            && let Some(below) = self.below.take()
        {
            *self = Modes {
                current: self.current,
                ..below.0.clone()
            };
        }
        Some(saved)
    }

    #[cold]
    #[cfg(feature = "alloc")]
    fn spill(&mut self) -> Result<(), Full> {
        if self.segments == 0 {
            *self.below = None;
        }
        let full = core::mem::replace(self, Modes::new());
        (self.current, self.segments) = (full.current, full.segments.saturating_add(1));
        *self.below = Some(Arc::new(Segment(full)));
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn spill(&mut self) -> Result<(), Full> {
        Err(Full)
    }
}

impl PartialEq for Modes {
    fn eq(&self, other: &Modes) -> bool {
        self.depth() == other.depth() && self.iter().eq(other.iter())
    }
}

impl Hash for Modes {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.depth().hash(hasher);
        self.iter().for_each(|mode| mode.0.hash(hasher));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The stack of the modes from 1 up to `depth`.
    fn pushed(mut modes: Modes, depth: u16) -> Modes {
        for mode in 1..=depth {
            modes.current = ModeId(mode);
            assert!(modes.save().is_ok());
        }
        modes
    }

    #[test]
    fn nothing_comes_back_of_a_stack_that_was_emptied() {
        for depth in 0..30 {
            let mut modes = pushed(pushed(Modes::new(), 20).emptied(), depth);
            assert!(modes == pushed(Modes::new(), depth));
            assert!(core::iter::from_fn(|| modes.pop()).eq((1..=depth).rev().map(ModeId)));
        }
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn its_leftover_is_freed_when_it_grows_deep_again() {
        let modes = pushed(Modes::new(), 9).emptied();
        let leftover = Arc::downgrade(modes.below.as_ref().unwrap());
        let _deep = pushed(modes, 9);
        assert!(leftover.upgrade().is_none());
    }
}
