//! Stores the groups of a rule, with the shortcuts that text which is known to match allows.

use scangen_runtime::__internal::{GroupsHeader, Landmark, NO_STOPS, Stops, TagPlace};

use super::automaton::{Automaton, Move, Row};
use crate::alphabet::Alphabet;
use crate::charset::{CharSet, Encoding};
use crate::dfa::StateId;
use crate::hash::Map;

/// The table of groups that need no automaton.
pub(super) fn with_landmarks(
    landmarks: &[Landmark],
    places: &[TagPlace],
    encoding: Encoding,
) -> Vec<u8> {
    let header = GroupsHeader {
        encoding,
        landmarks: landmarks.len() as u32,
        registers: 0,
        edge: 0,
        bytes: 0,
        starts: 0,
    };
    let words = header
        .encode()
        .into_iter()
        .chain(landmarks.iter().flat_map(|landmark| landmark.encode()))
        .chain(places.iter().map(|place| place.encode()));
    words.flat_map(u32::to_le_bytes).collect()
}

/// The table of groups that need `automaton`.
pub(super) fn with_automaton(automaton: &Automaton, alphabet: &Alphabet) -> Vec<u8> {
    let mut words = vec![0; GroupsHeader::WORDS];
    words.extend(automaton.places.iter().map(|place| place.encode()));
    let bytes = words.len() as u32;
    let class = |byte: u32| alphabet.symbol(byte).0;
    words.extend(
        (0..256)
            .step_by(2)
            .map(|byte| class(byte) | class(byte + 1) << 16),
    );
    let mut characters: Vec<_> = alphabet
        .runs
        .iter()
        .filter(|((_, last), _)| *last >= 0x80)
        .map(|&((first, _), symbol)| [first, symbol.0])
        .collect();
    characters.dedup_by_key(|[_, symbol]| *symbol);
    if alphabet.encoding == Encoding::Utf8 {
        words.extend(characters.as_flattened());
    }
    let header = GroupsHeader {
        encoding: alphabet.encoding,
        landmarks: 0,
        registers: automaton.registers as u32,
        edge: alphabet.len as u32,
        bytes,
        starts: words.len() as u32,
    };
    words[..GroupsHeader::WORDS].copy_from_slice(&header.encode());
    let mut writer = Writer::new(automaton, alphabet, words.len() + automaton.starts.len());
    words.extend(automaton.starts.iter().map(|&start| writer.offset(start)));
    for (row, state) in automaton.rows.iter().zip(1..) {
        words.push(
            writer
                .stops(row, StateId(state))
                .map_or(NO_STOPS, Stops::encode),
        );
        for step in row.moves.iter().chain(&row.endings) {
            words.push(step.as_ref().map_or(0, |step| writer.store(step)));
        }
    }
    words.extend(writer.moves);
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

struct Writer<'a> {
    rows: &'a [Row],
    /// The members of each symbol.
    sets: Vec<CharSet>,
    /// The members up to this one are single bytes.
    last_short: u32,
    first_row: usize,
    /// The words of the moves, which follow the rows.
    moves: Vec<u32>,
    stored: Map<&'a Move, u32>,
}

impl<'a> Writer<'a> {
    fn new(automaton: &'a Automaton, alphabet: &Alphabet, first_row: usize) -> Self {
        Writer {
            rows: &automaton.rows,
            sets: alphabet.sets(),
            last_short: if alphabet.encoding == Encoding::Utf8 {
                0x7F
            } else {
                0xFF
            },
            first_row,
            moves: Vec::new(),
            stored: Map::default(),
        }
    }

    fn offset(&self, state: StateId) -> u32 {
        let width = 1 + 2 * self.sets.len() + 1;
        (state.0 as usize)
            .checked_sub(1)
            .map_or(0, |index| self.first_row + index * width) as u32
    }

    /// The moves of `row` that a match can take, each with the characters that it reads.
    fn live_moves(&self, row: &'a Row) -> impl Iterator<Item = (&'a Move, &CharSet)> {
        row.moves
            .iter()
            .zip(&self.sets)
            .filter_map(|(step, set)| Some((step.as_ref()?, set)))
    }

    fn is_short(&self, set: &CharSet) -> bool {
        set.ranges()
            .last()
            .is_none_or(|&(_, last)| last <= self.last_short)
    }

    /// The bytes to search for, if `state` loops on all others that a match can have there.
    fn stops(&self, row: &'a Row, state: StateId) -> Option<Stops> {
        let loops = |step: &Move| step.to == state && step.assignments.is_empty();
        self.live_moves(row).find(|(step, _)| loops(step))?;
        let mut exits = Vec::new();
        for (_, set) in self.live_moves(row).filter(|(step, _)| !loops(step)) {
            self.is_short(set).then_some(())?;
            exits.extend(
                set.ranges()
                    .iter()
                    .flat_map(|&(first, last)| first as u8..=last as u8),
            );
        }
        // Stopping at a control character that loops does no harm.
        let up_to = exits
            .iter()
            .copied()
            .filter(|&byte| byte < b' ')
            .max()
            .unwrap_or(0);
        exits.retain(|&byte| byte > up_to);
        let bytes = [0, 1, 2].map(|index| exits.get(index).copied().unwrap_or(0));
        (exits.len() <= bytes.len()).then_some(Stops { bytes, up_to })
    }

    /// The state after `state`, if a match must go there by one byte and with no assignment.
    fn forced(&self, state: StateId) -> Option<StateId> {
        let row = self.rows.get((state.0 as usize).checked_sub(1)?)?;
        let (first, _) = self.live_moves(row).next()?;
        let is_forced = first.assignments.is_empty()
            && row.endings.iter().all(Option::is_none)
            && self
                .live_moves(row)
                .all(|(step, set)| step == first && self.is_short(set));
        is_forced.then_some(first.to)
    }

    /// The offset of `step`, which also passes the forced moves after it.
    fn store(&mut self, step: &'a Move) -> u32 {
        if let Some(&offset) = self.stored.get(step) {
            return offset;
        }
        let offset = self.offset(StateId(self.rows.len() as u32 + 1)) + self.moves.len() as u32;
        let way = std::iter::successors(Some(step.to), |&state| self.forced(state));
        // The bound keeps this linear, and ends a loop that no match can leave.
        let (passed, to) = (0..64).zip(way).last().unwrap_or((0, step.to));
        self.moves
            .extend([self.offset(to), passed, step.assignments.len() as u32]);
        self.moves
            .extend(step.assignments.iter().map(|one| one.encode()));
        self.stored.insert(step, offset);
        offset
    }
}
