//! Reads numbers from a section. Past its end, every number is 0.

/// The `index`th number of `bytes`, or 0 past their end.
#[inline]
pub(crate) const fn word(bytes: &[u8], index: usize) -> u32 {
    let (words, _) = bytes.as_chunks();
    if index < words.len() {
        u32::from_le_bytes(words[index])
    } else {
        0
    }
}

/// The `index`th group of `N` numbers.
#[inline]
pub(crate) const fn record<const N: usize>(bytes: &[u8], index: usize) -> [u32; N] {
    let mut words = [0; N];
    if index < bytes.len().div_ceil(4 * N) {
        let mut field = 0;
        while field < N {
            words[field] = word(bytes, index * N + field);
            field += 1;
        }
    }
    words
}
