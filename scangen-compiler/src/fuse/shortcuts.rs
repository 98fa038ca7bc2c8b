//! Finds where the runtime may pass over text without stepping it, and what it may guess.
//!
//! Inside `"[^"\\]*"`, every byte but `"` and `\` leads back to the same state. Those two are its
//! *stops*, and a vector search for them crosses the string.
//!
//! Inside `/* */`, the only stop is `*`, which starts most lines of a long comment. But unless `/`
//! follows, the scan goes on as if it had not been there. So the search is for that *closer*.

use scangen_runtime::__internal::{ClassId, SETTLING_SPACES, Stops, WayOut};

use super::{Fused, FusedId, Move};
use crate::classes::Classes;

/// What can be told of a fused automaton's loops.
pub struct Shortcuts<'a> {
    fused: &'a Fused,
    classes: &'a Classes,
}

impl<'a> Shortcuts<'a> {
    /// The shortcuts of `fused`, which moves on `classes`.
    pub fn new(fused: &'a Fused, classes: &'a Classes) -> Self {
        Shortcuts { fused, classes }
    }

    fn step(&self, state: FusedId, ascii: u8) -> Move {
        let class = self.classes.of_byte[usize::from(ascii)][0];
        self.fused.rows[state.index()][class.index()]
    }

    /// Whether `state` stays as it is on every character that starts with `byte`.
    fn loops(&self, state: FusedId, byte: u8) -> bool {
        let row = &self.fused.rows[state.index()];
        let stays = |class: &ClassId| row[class.index()] == Move::silent(state);
        self.classes.of_byte[usize::from(byte)].iter().all(stays)
    }

    /// For each state, what may leave it, if a search can look for all of that.
    pub fn ways_out(&self) -> Vec<Option<WayOut>> {
        let way_out = |state: FusedId| {
            let stops = WayOut::Stops(self.stops_of(state)?);
            Some(self.closer_of(state).map_or(stops, WayOut::Closer))
        };
        let states = (0..self.fused.rows.len() as u32).map(FusedId);
        states.map(way_out).collect()
    }

    /// The only byte that leaves `state`, and the only one on which the state that it leads to
    /// moves otherwise than `state` does.
    fn closer_of(&self, state: FusedId) -> Option<[u8; 2]> {
        let first = only_ascii(|byte| !self.loops(state, byte))?;
        let Move { to, ends: None } = self.step(state, first) else {
            return None;
        };
        let [inside, after] = [state, to].map(|state| &self.fused.rows[state.index()]);
        // The rest of a character, whose class is `PASS`, cannot follow an ASCII byte.
        let differs = |&class: &ClassId| {
            class != ClassId::PASS && inside[class.index()] != after[class.index()]
        };
        let second =
            only_ascii(|byte| self.classes.of_byte[usize::from(byte)].iter().any(differs))?;
        Some([first, second])
    }

    fn stops_of(&self, state: FusedId) -> Option<Stops> {
        let leaves = |byte: &u8| !self.loops(state, *byte);
        let mut exits: Vec<u8> = (b' '..=u8::MAX).filter(leaves).take(4).collect();
        if exits.len() > 3 {
            return None;
        }
        // The highest control characters get the places that are left, and the rest share `up_to`.
        // A search that stops too often, as at NUL, does no harm.
        exits.extend((0..b' ').rev().filter(leaves));
        exits.resize(4, 0);
        Some(Stops {
            bytes: [exits[0], exits[1], exits[2]],
            up_to: exits[3],
        })
    }

    /// Whether a few spaces take every state to one on which more of them do nothing. At the start
    /// of a token, one has to be enough.
    pub fn ignores_indentation(&self) -> bool {
        let settles = |state: FusedId, spaces: usize| {
            self.loops(
                (0..spaces).fold(state, |state, _| self.step(state, b' ').to),
                b' ',
            )
        };
        let mut states = (0..self.fused.rows.len() as u32).map(FusedId);
        states.all(|state| settles(state, SETTLING_SPACES))
            && self.fused.starts.iter().all(|&start| settles(start, 1))
    }

    /// The state inside a string that cannot cross a newline, in the mode of `line_wait`.
    ///
    /// A quote both opens and closes, so a lane that mistakes the inside for the outside would
    /// never find out. A wrong guess of this state is mended by the end of the line.
    pub fn in_string(&self, line_wait: FusedId) -> Option<FusedId> {
        let start = self.step(line_wait, b'\n').to;
        (b'!'..=b'~').find_map(|quote| {
            // A letter first, as `""` may be a token of its own.
            let inside = self.step(self.step(start, quote).to, b'x').to;
            let is_string = self.stops_of(inside).is_some()
                && !self.loops(inside, quote)
                && self.step(inside, b'\n').ends.is_some();
            is_string.then_some(inside)
        })
    }
}

/// The byte that passes `test`, if there is just one and it is ASCII.
fn only_ascii(test: impl Fn(u8) -> bool) -> Option<u8> {
    let mut passing = (0..=u8::MAX).filter(|&byte| test(byte));
    let first = passing.next().filter(u8::is_ascii)?;
    passing.next().is_none().then_some(first)
}
