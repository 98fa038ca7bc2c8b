//! What a lexer can read from.
//!
//! A derived scanner reads `str` or `[u8]`, or anything that dereferences to one. Another
//! [`Source`] is of use only to a [`Scanner`](crate::Scanner) that is written by hand.

use core::fmt::Debug;
use core::ops::{Deref, Range};

use crate::format::is_continuation;
use crate::hint::cold;

/// Text that can be cut into tokens.
///
/// The lexer checks every slice that it takes, so a wrong implementation cannot cause undefined
/// behaviour.
///
/// `str` and `[u8]` are sources, and so is what dereferences to one.
///
/// ```
/// # use scangen::Source;
/// assert!(!Source::is_boundary("é", 1));
/// assert!(Source::is_boundary("é".as_bytes(), 1));
/// assert_eq!(Source::slice("né", 1..3), Some("é"));
/// ```
#[expect(clippy::len_without_is_empty, reason = "it would hide a `Vec`'s own")]
pub trait Source {
    /// A part of the text.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, if it is within the text.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The part in `range`, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The part in `range`. It exists for code written for logos; the lexer never calls it.
    ///
    /// # Safety
    ///
    /// Both ends of `range` must be boundaries, in order.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range is within the source")
    }

    /// The first boundary at or after `index`.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    /// Whether a token can start or end at `index`: it is within the text or at its end, and
    /// not inside a character.
    fn is_boundary(&self, index: usize) -> bool;
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        str::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.as_bytes().get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        // Where this holds, the optimizer drops the tests of `get`, whose usual way takes two jumps.
        let (bytes, Range { start, end }) = (self.as_bytes(), range);
        let is_inner = start <= end && end < bytes.len();
        if is_inner && !is_continuation(bytes[start]) && !is_continuation(bytes[end]) {
            return self.get(start..end);
        }
        cold();
        self.get(start..end)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        let inside = (index..str::len(self)).take_while(|&at| !self.is_char_boundary(at));
        index + inside.count()
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= <[u8]>::len(self)
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// What [`Source::read`] can give: a `u8`, or a reference to an array of them.
///
/// ```
/// # use scangen::Source;
/// assert_eq!("abc".read::<u8>(0), Some(b'a'));
/// assert_eq!("abc".read::<&[u8; 2]>(1), Some(b"bc"));
/// assert_eq!("abc".read::<&[u8; 2]>(2), None);
/// ```
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// The length in bytes.
    const SIZE: usize;

    /// The chunk at the start of `bytes`, if they are long enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// The chunk at `pointer`. It exists for sources written for logos; the lexer never calls it.
    ///
    /// # Safety
    ///
    /// `pointer` must point at `SIZE` bytes that stay alive and unchanged for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller promises just this.
        let bytes = unsafe { core::slice::from_raw_parts(pointer, Self::SIZE) };
        Self::from_slice(bytes).expect("a chunk has `SIZE` bytes")
    }
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
