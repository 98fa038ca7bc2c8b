//! Scans one block of input through the fused table.
//!
//! A step of a DFA waits for the load of the step before. So a block is cut into *lanes*, which
//! are stepped in one loop and hide each other's waits. Only the first lane knows its state; the
//! others guess that a token starts there. A wrong guess soon falls into step with the truth, at
//! the end of the word or the comment that it began in, so only that stretch is done again.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::entry::Entry;
use super::fused::{Fused, State};
use super::vector::{Portable, Vector, WIDTH};

const LANES: usize = 8;
/// The lengths that a lane can have. They are constants so that one register addresses all the
/// lanes, and not powers of two so that the lanes do not compete for cache sets.
const SHORT: usize = 60;
const MEDIUM: usize = 248;
const LONG: usize = 1000;
/// A power of two, so that a mask can stand in for a bounds check.
const TRACE: usize = (LANES * LONG).next_power_of_two();

/// The length of the longest block that fits in `bytes`, if any does.
pub(super) fn block_length(bytes: usize) -> Option<usize> {
    let lengths = [LANES * LONG, LANES * MEDIUM, LANES * SHORT];
    lengths.into_iter().find(|&length| length <= bytes)
}

/// Working memory, kept from block to block.
#[repr(align(64))]
pub(super) struct Scratch {
    /// The state after each byte.
    trace: [State; TRACE],
    /// The offsets at which tokens end.
    ends: [u16; TRACE + WIDTH],
}

impl Scratch {
    pub fn new() -> Box<Scratch> {
        Box::new(Scratch {
            trace: [State(0); TRACE],
            ends: [0; TRACE + WIDTH],
        })
    }
}

/// A block to scan, and the place for its tokens.
pub(super) struct Job<'a> {
    pub fused: &'a Fused,
    /// Its length is one that [`block_length`] gave.
    pub bytes: &'a [u8],
    pub entry: State,
    pub scratch: &'a mut Scratch,
    pub tokens: &'a mut Vec<Entry>,
}

impl Job<'_> {
    /// Writes the tokens that are not skipped, then a stop. Returns the index of the stop.
    #[inline(always)]
    pub fn scan<V: Vector>(mut self, vector: V) -> usize {
        match self.bytes.len() / LANES {
            LONG => self.step_lanes::<V, LONG>(vector),
            MEDIUM => self.step_lanes::<V, MEDIUM>(vector),
            _ => self.step_lanes::<V, SHORT>(vector),
        }
        self.mend_guesses(vector);
        let ends = self.find_ends(vector);
        self.write_tokens(vector, ends)
    }

    #[inline(always)]
    fn step_lanes<V: Vector, const LENGTH: usize>(&mut self, vector: V) {
        // What follows reads the trace up to the block's length, and must find no stale state.
        assert_eq!(self.bytes.len(), LANES * LENGTH);
        step_lanes::<V, LENGTH>(
            vector,
            self.fused,
            self.bytes,
            self.entry,
            &mut self.scratch.trace,
        );
    }

    /// Steps each lane again from its true state, until that meets what the guess gave.
    #[inline(always)]
    fn mend_guesses<V: Vector>(&mut self, vector: V) {
        let length = self.bytes.len() / LANES;
        for start in (1..LANES).map(|lane| lane * length) {
            let mut state = self.scratch.trace[start - 1];
            let trace = &mut self.scratch.trace[start..start + length];
            for (guessed, &byte) in trace.iter_mut().zip(&self.bytes[start..]) {
                state = vector.step(self.fused, state, byte);
                if state == *guessed {
                    break;
                }
                *guessed = state;
            }
        }
    }

    /// Lists the offsets at which the trace holds a copy, and returns how many there are.
    #[inline(always)]
    fn find_ends<V: Vector>(&mut self, vector: V) -> usize {
        let Scratch { trace, ends } = &mut *self.scratch;
        let first_copy = self.fused.first_copy();
        let mut count = 0;
        for (index, states) in trace[..self.bytes.len()].as_chunks().0.iter().enumerate() {
            let mask = vector.at_least(states, first_copy);
            if let Some(out) = ends[count % TRACE..].first_chunk_mut() {
                count += vector.offsets(mask, (index * WIDTH) as u16, out);
            }
        }
        count
    }

    #[inline(always)]
    fn write_tokens<V: Vector>(&mut self, vector: V, ends: usize) -> usize {
        if self.tokens.len() <= ends {
            self.tokens.resize(ends + 1, Entry::NONE);
        }
        let (fused, trace, tokens) = (self.fused, &self.scratch.trace, &mut self.tokens[..]);
        let (mut count, mut start) = (0, 0);
        for &end in &self.scratch.ends[..ends] {
            // No token ends before the first byte, so `end - 1` is in the block.
            let end = usize::from(end);
            let label = vector.label(fused, trace[end.wrapping_sub(1) % TRACE]);
            // A skipped token is written too, and then overwritten: that takes no branch.
            tokens[count] = Entry::new(label, start, end);
            count += usize::from(label.is_kept());
            start = end;
        }
        let unfinished = vector.label(fused, trace[self.bytes.len() - 1]);
        tokens[count] = Entry::new(unfinished, start, start).into_stop();
        count
    }
}

/// A function of its own, so that the loop has all the registers to itself.
#[inline(never)]
fn step_lanes<V: Vector, const LENGTH: usize>(
    vector: V,
    fused: &Fused,
    bytes: &[u8],
    entry: State,
    trace: &mut [State; TRACE],
) {
    let bytes = &bytes[..LANES * LENGTH];
    let mut states = [entry; LANES];
    for offset in 0..LENGTH {
        for (lane, state) in states.iter_mut().enumerate() {
            *state = vector.step(fused, *state, bytes[lane * LENGTH + offset]);
            trace[lane * LENGTH + offset] = *state;
        }
    }
}

/// What [`scan_one_lane`] did.
pub(super) struct Scanned {
    /// The index of the stop.
    pub stop: usize,
    /// How many bytes it read.
    pub bytes: usize,
}

/// Scans a few tokens in one lane, with no memory but `tokens`, whose last entry it leaves alone.
/// `ends_input` says that nothing follows `bytes`.
#[inline]
pub(super) fn scan_one_lane<const N: usize>(
    fused: &Fused,
    bytes: &[u8],
    ends_input: bool,
    entry: State,
    tokens: &mut [Entry; N],
) -> Scanned {
    let (mut state, mut count, mut start, mut read) = (entry, 0, 0, 0);
    while read < bytes.len() && count < N - 3 {
        let label = Portable.label(fused, state);
        state = Portable.step(fused, state, bytes[read]);
        let ended = state >= fused.first_copy();
        tokens[count] = Entry::new(label, start, read);
        count += usize::from(ended & label.is_kept());
        start = core::hint::select_unpredictable(ended, read, start);
        read += 1;
    }
    let label = fused.last_label(state);
    if ends_input && read == bytes.len() {
        tokens[count] = Entry::new(label, start, read);
        count += usize::from(label.is_kept());
        start = read;
    }
    tokens[count] = Entry::new(label, start, start).into_stop();
    Scanned {
        stop: count,
        bytes: read,
    }
}
