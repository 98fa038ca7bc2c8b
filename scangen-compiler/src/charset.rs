//! Sets of characters or bytes: the terminals of every regex, grammar and automaton.

use std::sync::Arc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
pub use scangen_runtime::__internal::Encoding;

/// The first and the last member of a run of code points or bytes.
pub type CharRange = (u32, u32);

/// The code points that are no characters.
pub const SURROGATES: CharRange = (0xD800, 0xDFFF);

/// A set of characters or, in a scanner of bytes, of bytes. It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Arc<[CharRange]>);

impl CharSet {
    /// The union of `ranges`, without surrogates.
    pub fn new(ranges: impl IntoIterator<Item = CharRange>) -> CharSet {
        let mut ranges: Vec<CharRange> = ranges.into_iter().collect();
        ranges.sort_unstable();
        let mut merged: Vec<CharRange> = Vec::with_capacity(ranges.len() + 1);
        let mut add = |first: u32, last: u32| match merged.last_mut() {
            _ if first > last => {}
            Some(previous) if first <= previous.1 + 1 => previous.1 = previous.1.max(last),
            _ => merged.push((first, last)),
        };
        for &(first, last) in &ranges {
            add(first, last.min(SURROGATES.0 - 1));
        }
        for &(first, last) in &ranges {
            add(first.max(SURROGATES.1 + 1), last);
        }
        CharSet(merged.into())
    }

    /// The set of one character or byte.
    pub fn single(member: impl Into<u32>) -> CharSet {
        let member = member.into();
        CharSet(Arc::new([(member, member)]))
    }

    /// Every character, or every byte.
    pub fn all(encoding: Encoding) -> CharSet {
        CharSet::new([match encoding {
            Encoding::Bytes => (0, 0xFF),
            Encoding::Utf8 => (0, char::MAX as u32),
        }])
    }

    /// The members, as sorted ranges that do not touch.
    pub fn ranges(&self) -> &[CharRange] {
        &self.0
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The only member, if there is just one.
    pub fn as_single(&self) -> Option<u32> {
        match *self.0 {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether `member` is in the set.
    pub fn contains(&self, member: u32) -> bool {
        let index = self.0.partition_point(|range| range.1 < member);
        self.0.get(index).is_some_and(|range| range.0 <= member)
    }

    /// What is in either set.
    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().chain(other.ranges()).copied())
    }

    /// What is in this set and not in `other`.
    pub fn without(&self, other: &CharSet) -> CharSet {
        let mut kept = Vec::new();
        let mut holes = other.0.iter().peekable();
        for &(mut first, last) in self.ranges() {
            while let Some(&&(from, to)) = holes.peek()
                && from <= last
            {
                if from > first {
                    kept.push((first, from - 1));
                }
                first = first.max(to + 1);
                if to >= last {
                    break;
                }
                holes.next();
            }
            kept.push((first, last));
        }
        CharSet::new(kept)
    }

    /// The set with both cases of each letter: by Unicode for characters, by ASCII for bytes.
    #[must_use]
    pub fn with_both_cases(&self, encoding: Encoding) -> CharSet {
        let last = if encoding == Encoding::Utf8 {
            char::MAX
        } else {
            '\x7F'
        };
        let others = CharSet::new([(u32::from(last) + 1, char::MAX.into())]);
        let range = |&(from, to): &CharRange| {
            Some(ClassUnicodeRange::new(
                char::from_u32(from)?,
                char::from_u32(to)?,
            ))
        };
        let mut class = ClassUnicode::new(self.without(&others).0.iter().filter_map(range));
        class.case_fold_simple();
        let folded = CharSet::new(
            class
                .iter()
                .map(|range| (range.start().into(), range.end().into())),
        );
        self.union(&folded.without(&others))
    }

    /// The member that is easiest to read in a message, after its rank: lower is easier.
    pub fn sample(&self) -> Option<(usize, u32)> {
        /// What reads best in a message comes first.
        const BEST: [(char, char); 8] = [
            ('a', 'z'),
            ('0', '9'),
            ('A', 'Z'),
            ('!', '~'),
            (' ', ' '),
            ('\n', '\n'),
            ('¡', char::MAX),
            ('\0', char::MAX),
        ];
        BEST.iter().enumerate().find_map(|(rank, &(from, to))| {
            let range = self.0.iter().find(|range| range.1 >= from as u32)?;
            (range.0 <= to as u32).then_some((rank, range.0.max(from as u32)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_merged_and_lose_the_surrogates() {
        let set = CharSet::new([(5, 9), (1, 4), (0xD000, 0xE001), (0xD100, 0xE005), (20, 20)]);
        assert_eq!(
            set.ranges(),
            [(1, 9), (20, 20), (0xD000, 0xD7FF), (0xE000, 0xE005)]
        );
    }

    #[test]
    fn difference_agrees_with_bit_masks() {
        let set = |mask: u32| CharSet::new((0..6).filter(|i| mask >> i & 1 == 1).map(|i| (i, i)));
        for (left, right) in (0..64).flat_map(|left| (0..64).map(move |right| (left, right))) {
            assert_eq!(set(left).without(&set(right)), set(left & !right));
        }
    }
}
