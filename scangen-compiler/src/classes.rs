//! Sorts the input's bytes into the classes on which the tables move.
//!
//! Symbols that the minimal DFA treats alike share a class. A character of several bytes moves the
//! DFA once, on its first byte, and its other bytes are of the class [`ClassId::PASS`], on which
//! every state stays. So a Unicode class costs no states: `é` in `\p{L}+` is a letter and a pass.
//!
//! Often the first byte alone tells the class, as all of `D0 80` to `D0 BF` are letters. Where it
//! does not, the runtime looks the whole character up in a sorted list.

use std::ops::RangeInclusive;

use scangen_runtime::__internal::ClassId;

use crate::alphabet::{Alphabet, Symbol};
use crate::charset::Encoding;
use crate::dfa::{Context, Dfa, StateId};
use crate::hash::Map;
use crate::limits::{Excess, Limit, Limits};

/// What the members of a class have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Class {
    /// The state that each state moves to.
    pub moves: Vec<u32>,
    /// What assertions see of them.
    pub context: Context,
    /// Whether the class is LF, which stands alone because the lanes start their guesses after it.
    pub is_newline: bool,
}

/// The classes of one scanner.
pub struct Classes {
    /// The classes, by [`ClassId`].
    pub list: Vec<Class>,
    /// For each byte, the classes of all the characters that start with it. Most have one.
    pub of_byte: Vec<Vec<ClassId>>,
    /// The code points beyond ASCII at which the class changes, each with its class.
    pub of_character: Vec<(u32, ClassId)>,
}

impl Classes {
    /// The classes of `dfa`.
    pub fn new<A>(dfa: &Dfa<A>, limits: &Limits) -> Result<Classes, Excess> {
        let states = dfa.state_count() as u32;
        let fixed = |moves: Vec<u32>| Class {
            moves,
            context: Context::EDGE,
            is_newline: false,
        };
        let pass = fixed((0..states).collect());
        // No token goes on at the end of the input, so that column is free for the mark.
        let marked = |state: u32| {
            dfa.alphabet
                .mark
                .map_or(StateId::DEAD, |mark| dfa.next(StateId(state), mark))
                .0
        };
        let end = fixed((0..states).map(marked).collect());
        let mut sorter = Sorter {
            dfa,
            list: vec![pass, end],
            ids: Map::default(),
            of_symbol: vec![None; dfa.alphabet.len],
        };
        let of_byte = (0..=u8::MAX).map(|byte| sorter.of_byte(byte)).collect();
        let mut of_character = Vec::new();
        if dfa.alphabet.encoding == Encoding::Utf8 {
            for &((first, _), symbol) in runs(&dfa.alphabet, 0x80..=char::MAX.into()) {
                of_character.push((first.max(0x80), sorter.of_symbol(symbol)));
            }
            of_character.dedup_by_key(|(_, class)| *class);
        }
        let classes = Classes {
            list: sorter.list,
            of_byte,
            of_character,
        };
        let size = classes.list.len() * states as usize * classes.move_width();
        Excess::check(Limit::TableBytes, limits, size)?;
        Ok(classes)
    }

    /// How many states the DFA has, with the dead one.
    pub fn state_count(&self) -> usize {
        self.list[0].moves.len()
    }

    /// How many bytes one move takes in the table.
    pub fn move_width(&self) -> usize {
        if self.state_count() > 1 << 16 { 4 } else { 2 }
    }

    /// The class of `byte`, unless that depends on the rest of its character.
    pub fn sure(&self, byte: u8) -> Option<ClassId> {
        match self.of_byte[usize::from(byte)][..] {
            [class] => Some(class),
            _ => None,
        }
    }

    /// The state that `state` moves to on `class`.
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        StateId(self.list[class.0 as usize].moves[state.0 as usize])
    }
}

/// Gives each symbol its class, and makes the class if it is new.
struct Sorter<'d, A> {
    dfa: &'d Dfa<A>,
    list: Vec<Class>,
    ids: Map<Class, ClassId>,
    of_symbol: Vec<Option<ClassId>>,
}

impl<A> Sorter<'_, A> {
    fn of_byte(&mut self, byte: u8) -> Vec<ClassId> {
        let alphabet = &self.dfa.alphabet;
        if byte == b'\n' {
            return vec![self.intern(alphabet.symbol(byte.into()), true)];
        }
        if byte.is_ascii() || alphabet.encoding == Encoding::Bytes {
            return vec![self.of_symbol(alphabet.symbol(byte.into()))];
        }
        let Some(characters) = starting_with(byte) else {
            return vec![ClassId::PASS];
        };
        let mut classes = Vec::new();
        for &(_, symbol) in runs(alphabet, characters) {
            classes.push(self.of_symbol(symbol));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    fn of_symbol(&mut self, symbol: Symbol) -> ClassId {
        let index = symbol.0 as usize;
        let class = self.of_symbol[index].unwrap_or_else(|| self.intern(symbol, false));
        self.of_symbol[index] = Some(class);
        class
    }

    fn intern(&mut self, symbol: Symbol, is_newline: bool) -> ClassId {
        let (dfa, symbol) = (self.dfa, symbol.0 as usize);
        let targets = dfa.moves[symbol..].iter().step_by(dfa.alphabet.len);
        let class = Class {
            moves: targets.map(|target| target.0).collect(),
            context: dfa.contexts.of_symbol[symbol],
            is_newline,
        };
        *self.ids.entry(class).or_insert_with_key(|class| {
            self.list.push(class.clone());
            ClassId(self.list.len() as u32 - 1)
        })
    }
}

/// The runs of `alphabet` that have some of `characters`.
fn runs(alphabet: &Alphabet, characters: RangeInclusive<u32>) -> &[((u32, u32), Symbol)] {
    let runs = &alphabet.runs;
    let first = runs.partition_point(|((_, last), _)| last < characters.start());
    let end = runs.partition_point(|((first, _), _)| first <= characters.end());
    &runs[first..end]
}

/// The code points whose UTF-8 has several bytes and starts with `lead`.
fn starting_with(lead: u8) -> Option<RangeInclusive<u32>> {
    let (payload, bits, lowest, highest) = match lead {
        0xC2..=0xDF => (lead & 0x1F, 6, 0x80, 0x7FF),
        0xE0..=0xEF => (lead & 0x0F, 12, 0x800, 0xFFFF),
        0xF0..=0xF4 => (lead & 0x07, 18, 0x1_0000, char::MAX.into()),
        _ => return None,
    };
    let first = u32::from(payload) << bits;
    Some(first.max(lowest)..=(first + (1 << bits) - 1).min(highest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dfa::minimize;
    use crate::testing::dfa_of;

    #[test]
    fn every_character_leads_where_its_symbol_does() {
        let dfa = minimize(&dfa_of(r"\p{XID_Start}|[^\w\u{10FFFF}]x"));
        let classes = Classes::new(&dfa, &Limits::default()).unwrap();
        let (start, listed) = (dfa.starts[0], &classes.of_character);
        for character in '\0'..=char::MAX {
            let lead = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
            let class = classes.sure(lead).unwrap_or_else(|| {
                listed[listed.partition_point(|&(first, _)| first <= character.into()) - 1].1
            });
            let expected = dfa.next(start, dfa.alphabet.symbol(character.into()));
            assert_eq!(classes.next(start, class), expected, "{character:?}");
        }
    }

    #[test]
    fn a_first_byte_is_enough_where_its_characters_are_alike() {
        let classes = Classes::new(&minimize(&dfa_of(r"\pL+")), &Limits::default()).unwrap();
        assert_eq!(classes.sure("ж".as_bytes()[0]), classes.sure(b'z'));
        assert_eq!(classes.sure("ж".as_bytes()[1]), Some(ClassId::PASS));
        assert_eq!(classes.sure("×".as_bytes()[0]), None);
    }
}
