//! The mode, and the stack of pushed modes. Cloning them never allocates, however deep they are.

#[cfg(feature = "alloc")]
use alloc::sync::Arc;

use core::hash::{Hash, Hasher};

use crate::format::ModeId;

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
    /// The older modes, shared between clones.
    #[cfg(feature = "alloc")]
    below: Option<Arc<Segment>>,
}

/// A full `top`, and all that lies below it.
#[cfg(feature = "alloc")]
struct Segment(Modes);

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
            #[cfg(feature = "alloc")]
            below: None,
        }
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
        return self.below.as_deref().map(|segment| &segment.0);
        #[cfg(not(feature = "alloc"))]
        None
    }

    /// Whether a part of the stack is on the heap.
    #[inline(always)]
    pub(super) fn is_deep(&self) -> bool {
        self.below().is_some()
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
        let full = core::mem::replace(self, Modes::new());
        (self.current, self.segments) = (full.current, full.segments.saturating_add(1));
        self.below = Some(Arc::new(Segment(full)));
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
