//! The stack of pushed modes. Cloning it never allocates, however deep it is.

#[cfg(feature = "alloc")]
use alloc::sync::Arc;

use crate::format::ModeId;

/// How many modes are held in place. With no allocator, that is all of them.
const INLINE: usize = if cfg!(feature = "alloc") { 8 } else { 64 };

/// There is no allocator, and no room for one more mode.
pub(super) struct Full;

/// A mode, and the stack below it.
#[derive(Clone)]
pub(crate) struct Modes {
    pub(super) current: ModeId,
    pub(super) stack: ModeStack,
}

impl Modes {
    /// The initial mode, and an empty stack.
    #[inline]
    pub const fn new() -> Modes {
        Modes {
            current: ModeId(0),
            stack: ModeStack::new(),
        }
    }
}

#[derive(Clone)]
pub(super) struct ModeStack {
    top: [ModeId; INLINE],
    /// How many of those are in use.
    len: u32,
    /// How many full segments lie below them.
    segments: u32,
    /// The older modes, shared between clones.
    #[cfg(feature = "alloc")]
    below: Option<Arc<Segment>>,
}

#[cfg(feature = "alloc")]
struct Segment(ModeStack);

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

impl ModeStack {
    #[inline]
    pub const fn new() -> ModeStack {
        ModeStack {
            top: [ModeId(0); INLINE],
            len: 0,
            segments: 0,
            #[cfg(feature = "alloc")]
            below: None,
        }
    }

    /// How many modes there are.
    #[inline]
    pub fn depth(&self) -> u32 {
        self.segments
            .saturating_mul(INLINE as u32)
            .saturating_add(self.len)
    }

    #[inline]
    pub fn push(&mut self, mode: ModeId) -> Result<(), Full> {
        if self.len as usize == INLINE {
            self.spill()?;
        }
        self.top[self.len as usize] = mode;
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<ModeId> {
        #[cfg(feature = "alloc")]
        if self.len == 0 {
            *self = self.below.take()?.0.clone();
        }
        self.len = self.len.checked_sub(1)?;
        Some(self.top[self.len as usize])
    }

    #[cold]
    #[cfg(feature = "alloc")]
    fn spill(&mut self) -> Result<(), Full> {
        let full = core::mem::replace(self, ModeStack::new());
        self.segments = full.segments.saturating_add(1);
        self.below = Some(Arc::new(Segment(full)));
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn spill(&mut self) -> Result<(), Full> {
        Err(Full)
    }
}
