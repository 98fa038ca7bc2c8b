//! Gives a scan one piece of text, whether the user's is in one piece or in chunks.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Span;
use crate::glue::Text;

/// A text in which pieces can be had.
pub(super) trait Windows<S: ?Sized> {
    /// A piece that covers `range`, as far as the text goes, and the offset at which the piece
    /// starts. `range` starts between characters.
    fn window(&mut self, range: Span) -> (usize, &S);

    /// Whether `offset` is between characters, given that `known` is and is not after it.
    fn is_boundary(&mut self, known: usize, offset: usize) -> bool;
}

/// A text in one piece, which is its own window.
pub(super) struct Whole<'t, S: ?Sized>(pub &'t S);

impl<S: Text + ?Sized> Windows<S> for Whole<'_, S> {
    fn window(&mut self, _: Span) -> (usize, &S) {
        (0, self.0)
    }

    fn is_boundary(&mut self, _: usize, offset: usize) -> bool {
        self.0.is_boundary(offset)
    }
}

/// A text in chunks, of which a window is a copy.
pub(super) struct Chunks<S: ?Sized, F> {
    len: usize,
    chunk_at: F,
    copy: Option<Box<S>>,
}

impl<'t, S: Text + ?Sized, F: FnMut(usize) -> &'t S> Chunks<S, F> {
    pub fn new(len: usize, chunk_at: F) -> Self {
        Chunks {
            len,
            chunk_at,
            copy: None,
        }
    }

    /// The chunk at `offset`, which is before the end of the text.
    fn chunk(&mut self, offset: usize) -> &'t S {
        let (chunk, len) = ((self.chunk_at)(offset), self.len);
        assert!(
            chunk.len() > 0,
            "the chunk at {offset} is empty, but the text was said to have {len} bytes"
        );
        assert!(
            chunk.len() <= len - offset,
            "the chunk at {offset} goes past the {len} bytes that the text was said to have"
        );
        chunk
    }
}

impl<'t, S: Text + ?Sized, F: FnMut(usize) -> &'t S> Windows<S> for Chunks<S, F> {
    fn window(&mut self, range: Span) -> (usize, &S) {
        let (mut parts, mut at, end) = (Vec::new(), range.start, range.end.min(self.len));
        while at < end {
            let chunk = self.chunk(at);
            let length = chunk.find_boundary(chunk.len().min(end - at));
            parts.extend(chunk.part(0..length));
            at += length;
        }
        (range.start, self.copy.insert(S::join(&parts)))
    }

    fn is_boundary(&mut self, mut known: usize, offset: usize) -> bool {
        // The user's function is never asked for a chunk inside a character.
        while known < offset {
            let chunk = self.chunk(known);
            if offset - known <= chunk.len() {
                return chunk.is_boundary(offset - known);
            }
            known += chunk.len();
        }
        true
    }
}
