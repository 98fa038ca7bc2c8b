//! Finds the groups of a match, after the match itself has been found.
//!
//! The text is known to match, which makes most of it quick to pass. In `(?<key>[a-z]+)=(?<value>.*)`,
//! three tags need no reading at all or follow the fourth, and that is where a search finds the `=`.

use core::ops::Range;

use crate::Span;
use crate::format::{
    Assignment, Encoding, GroupsHeader, Landmark, MAX_LANDMARKS, MAX_REGISTERS, NO_STOPS, Register,
    Stops, TagPlace, is_continuation,
};
use crate::input::Input;
use crate::tables::{code_at, record, value_for, word};
use crate::vector::find_stop;

/// Enough registers for 15 groups that are not ambiguous. Clearing more would cost a short match
/// more than its steps do.
const FEW_REGISTERS: usize = 32;
/// How far past the match a search may read, which spares the last bytes a loop of their own.
const OVERSHOOT: usize = 16;
/// In a register whose tag has not been passed.
const UNSET: usize = usize::MAX;

/// Writes the spans of the groups of `table`, from the one at `first` on, in the match `matched`.
///
/// Generated code has a constant table here, so the optimizer writes out the way to its landmarks.
#[inline(always)]
pub fn find_groups(
    table: &[u8],
    input: &Input,
    matched: Range<usize>,
    first: usize,
    spans: &mut [Option<Span>],
) {
    let header = GroupsHeader::decode(record(table, 0));
    let groups = Groups { table, header };
    match header.registers as usize {
        0 => groups.read_tags(&groups.landmarks(input, &matched), matched, first, spans),
        1..=FEW_REGISTERS => groups.run::<FEW_REGISTERS>(input, matched, first, spans),
        _ => groups.run::<MAX_REGISTERS>(input, matched, first, spans),
    }
}

#[derive(Clone, Copy)]
struct Groups<'t> {
    table: &'t [u8],
    header: GroupsHeader,
}

impl Groups<'_> {
    #[inline(always)]
    fn word(&self, offset: usize) -> usize {
        word(self.table, offset) as usize
    }

    /// The offset of each landmark in the input.
    #[inline(always)]
    fn landmarks(&self, input: &Input, matched: &Range<usize>) -> [usize; MAX_LANDMARKS] {
        let reach = input
            .bytes
            .len()
            .min(matched.end - input.origin + OVERSHOOT);
        let (bytes, mut at) = (&input.bytes[..reach], matched.start - input.origin);
        let mut offsets = [UNSET; MAX_LANDMARKS];
        for (index, offset) in (0..self.header.landmarks as usize).zip(&mut offsets) {
            let landmark = Landmark::decode(record(&self.table[4 * GroupsHeader::WORDS..], index));
            at += landmark.distance as usize;
            loop {
                at += find_stop(&bytes[at..], landmark.stops());
                if bytes.get(at) != Some(&0) || landmark.bytes.contains(&0) {
                    break;
                }
                at += 1;
            }
            *offset = input.origin + at;
        }
        offsets
    }

    /// Writes the spans, given the offsets that were `found`: the landmarks or the registers.
    #[inline(always)]
    fn read_tags<const N: usize>(
        &self,
        found: &[usize; N],
        matched: Range<usize>,
        first: usize,
        spans: &mut [Option<Span>],
    ) {
        let tags = GroupsHeader::WORDS + Landmark::WORDS * self.header.landmarks as usize;
        for (span, group) in spans.iter_mut().zip(first..) {
            let start = self.offset(tags + 2 * group, found, &matched);
            let end = self.offset(tags + 2 * group + 1, found, &matched);
            *span = (start <= end && end <= matched.end).then_some(start..end);
        }
    }

    /// The offset of the tag whose place is the word at `index`.
    #[inline(always)]
    fn offset<const N: usize>(
        &self,
        index: usize,
        found: &[usize; N],
        matched: &Range<usize>,
    ) -> usize {
        match TagPlace::decode(word(self.table, index)) {
            TagPlace::FromStart(bytes) => matched.start.wrapping_add(bytes as usize),
            TagPlace::FromEnd(bytes) => matched.end.wrapping_sub(bytes as usize),
            TagPlace::After(landmark, bytes) => {
                found[usize::from(landmark.0) % N].wrapping_add(bytes as usize)
            }
            TagPlace::In(register) => found[usize::from(register.0) % N],
        }
    }

    #[inline(never)]
    fn run<const N: usize>(
        self,
        input: &Input,
        matched: Range<usize>,
        first: usize,
        spans: &mut [Option<Span>],
    ) {
        let (bytes, edge) = (input.bytes, self.header.edge as usize);
        let (mut at, end) = (matched.start - input.origin, matched.end - input.origin);
        let is_text = self.header.encoding == Encoding::Utf8;
        let before = (0..at).rfind(|&at| !(is_text && is_continuation(bytes[at])));
        let before = before.map_or(edge, |at| self.class(bytes, at).0);
        let mut row = self.word(self.header.starts as usize + before);
        let mut registers = [UNSET; N];
        while at < end {
            let stops = word(self.table, row);
            if stops != NO_STOPS {
                let reach = bytes.len().min(end + OVERSHOOT);
                at += find_stop(&bytes[at..reach], Stops::decode(stops));
                if at >= end {
                    break;
                }
            }
            let (class, length) = self.class(bytes, at);
            let step = self.word(row + 1 + class);
            self.assign(step, input.origin + at, &mut registers);
            (row, at) = (self.word(step), at + length + self.word(step + 1));
        }
        let after = if end < bytes.len() {
            self.class(bytes, end).0
        } else {
            edge
        };
        self.assign(
            self.word(row + 1 + edge + after),
            matched.end,
            &mut registers,
        );
        self.read_tags(&registers, matched, first, spans);
    }

    /// Makes the assignments of the move at `step`, at the offset `here` in the input.
    #[inline(always)]
    fn assign<const N: usize>(&self, step: usize, here: usize, registers: &mut [usize; N]) {
        registers[usize::from(Register::HERE.0)] = here;
        let words = self.table.as_chunks().0.get(step + 3..).unwrap_or_default();
        for &stored in words.iter().take(self.word(step + 2)) {
            let Assignment { to, from } = Assignment::decode(u32::from_le_bytes(stored));
            registers[usize::from(to.0) % N] = registers[usize::from(from.0) % N];
        }
    }

    /// The class of the character at `at`, and its length.
    #[inline(always)]
    fn class(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        let byte = bytes[at];
        if !byte.is_ascii() && self.header.encoding == Encoding::Utf8 {
            return (self.long_class(&bytes[at..]), byte.leading_ones() as usize);
        }
        let index = 2 * self.header.bytes as usize + usize::from(byte);
        let stored = self.table.as_chunks().0.get(index);
        (
            stored.map_or(0, |&class| u16::from_le_bytes(class).into()),
            1,
        )
    }

    #[inline(never)]
    fn long_class(&self, bytes: &[u8]) -> usize {
        let GroupsHeader {
            bytes: first,
            starts,
            ..
        } = self.header;
        let pairs = 4 * (first as usize + GroupsHeader::BYTE_WORDS)..4 * starts as usize;
        let pairs = self.table.get(pairs).unwrap_or_default();
        value_for(pairs.as_chunks().0, code_at(bytes)) as usize
    }
}
