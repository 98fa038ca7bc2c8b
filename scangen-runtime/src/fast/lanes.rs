//! Scans one block of input through the fused table.
//!
//! A step of a DFA waits for the load of the step before. So a block is cut into *lanes*, which
//! are stepped in one loop and hide each other's waits. Only the first lane knows its state; the
//! others guess that a token starts there. A wrong guess soon falls into step with the truth, at
//! the end of the word or the comment that it began in, so only that stretch is done again.
//!
//! The passes that pack their output do their loads in groups, ahead of their stores. The address
//! of such a store depends on loaded data, and where speculative store bypass is off, as on many
//! cloud machines, every later load waits for it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::engine::BASELINE;
use super::entry::{BAIL, Entry};
use super::fused::{Fused, LARGE, SMALL, State, View};
use super::vector::{Vector, WIDTH};
use crate::format::{ActionId, Context, ModeId};
use crate::tables::Tables;

const LANES: usize = 8;
/// The lengths that a lane can have. They are constants so that one register addresses all the
/// lanes, and not powers of two so that the lanes do not compete for cache sets.
const SHORT: usize = 48;
const MEDIUM: usize = 240;
const LONG: usize = 1008;
/// How many vectors of states, and how many tokens, are loaded in one group.
const VECTORS: usize = 4;
const TOKENS: usize = 8;
/// A power of two, so that a mask can stand in for a bounds check.
const TRACE: usize = (LANES * LONG + WIDTH).next_power_of_two();

/// The length of the longest block that fits in `bytes`, if any does.
pub(super) fn block_length(bytes: usize) -> Option<usize> {
    let lengths = [LANES * LONG, LANES * MEDIUM, LANES * SHORT];
    lengths.into_iter().find(|&length| length <= bytes)
}

/// Working memory, kept from block to block.
#[repr(align(64))]
pub(super) struct Scratch {
    /// The state after each byte, from the index `WIDTH` on.
    trace: [State; TRACE],
    /// 0, and then the offsets at which tokens end.
    ends: [u16; TRACE + 2 * WIDTH],
    /// The true start of a lane whose guess never met the truth, such as the inside of a string.
    rival: Option<State>,
}

impl Scratch {
    pub fn new() -> Box<Scratch> {
        Box::new(Scratch {
            trace: [State(0); TRACE],
            ends: [0; TRACE + 2 * WIDTH],
            rival: None,
        })
    }
}

/// A block to scan, and the place for its tokens.
pub(super) struct Job<'a> {
    pub fused: &'a Fused,
    /// Its length is one that [`block_length`] gave.
    pub bytes: &'a [u8],
    pub entry: State,
    /// It has been used with no other table.
    pub scratch: &'a mut Scratch,
    pub tokens: &'a mut Vec<Entry>,
}

impl Job<'_> {
    /// Writes the tokens that are not skipped, then a stop. Returns the index of the stop.
    #[inline(always)]
    pub fn scan<V: Vector>(self, vector: V) -> usize {
        match (self.fused.view::<SMALL>(), self.fused.view::<LARGE>()) {
            (Some(table), _) => Loops { vector, table }.scan(self),
            (_, Some(table)) => Loops { vector, table }.scan(self),
            _ => unreachable!("a table has one of the two units"),
        }
    }
}

/// Steps the lanes over `bytes` and does nothing else: the benchmark's bound on every way to scan.
pub fn step_lanes_only(tables: &Tables, bytes: &[u8]) -> Option<u16> {
    let fused = tables.fused(usize::MAX)?;
    let guesses = [fused.entry(ModeId(0), Context::EDGE)?.widen(); LANES];
    let loops = Loops {
        vector: BASELINE,
        table: fused.view::<SMALL>()?,
    };
    let mut trace = [State(0); LANES * LONG];
    for block in bytes.chunks_exact(trace.len()) {
        loops.step_lanes::<LONG>(&guesses, block, core::hint::black_box(&mut trace));
    }
    Some(trace[0].0)
}

/// The passes over a block, for one instruction set and one unit.
#[derive(Clone, Copy)]
struct Loops<'f, V, const UNIT: usize> {
    vector: V,
    table: View<'f, UNIT>,
}

impl<V: Vector, const UNIT: usize> Loops<'_, V, UNIT> {
    #[inline(always)]
    fn scan(self, job: Job) -> usize {
        let Scratch {
            trace: padded,
            ends,
            rival,
        } = job.scratch;
        let (bytes, length) = (job.bytes, job.bytes.len() / LANES);
        let trace = &mut padded[WIDTH..][..bytes.len()];
        let guesses = self.guess(job.entry, rival, bytes);
        match length {
            LONG => self.step_lanes::<LONG>(&guesses, bytes, trace),
            MEDIUM => self.step_lanes::<MEDIUM>(&guesses, bytes, trace),
            _ => self.step_lanes::<SHORT>(&guesses, bytes, trace),
        }
        for start in (1..LANES).map(|lane| lane * length) {
            let truth = trace[start - 1];
            if !self.mend(
                truth,
                &bytes[start..][..length],
                &mut trace[start..][..length],
            ) {
                *rival = Some(truth).filter(|&truth| truth != job.entry);
            }
        }
        let count = self.find_ends(trace, bytes.as_ptr_range().end, ends);
        if job.tokens.len() <= count {
            job.tokens.resize(count + 1, Entry::NONE);
        }
        let unfinished = self
            .vector
            .label(self.table, trace[bytes.len() - 1].widen());
        let stop = self.write_tokens(padded, &ends[..=count], job.tokens);
        job.tokens[stop] = Entry::new(unfinished, ends[count].into(), 0).into_stop();
        stop
    }

    /// The state in which each lane starts. A rival that no lane takes is dropped.
    #[inline(always)]
    fn guess(self, entry: State, rival: &mut Option<State>, bytes: &[u8]) -> [usize; LANES] {
        let mut guesses = [entry.widen(); LANES];
        if let Some(other) = rival.take() {
            for (guess, lane) in guesses
                .iter_mut()
                .zip(bytes.chunks(bytes.len() / LANES))
                .skip(1)
            {
                if self.outlasts(other.widen(), *guess, &lane[..SHORT]) {
                    (*guess, *rival) = (other.widen(), Some(other));
                }
            }
        }
        guesses
    }

    /// Whether a scan from `rival` goes on for longer without an error than one from `usual`.
    /// With no line breaks, a scan that mistakes the inside of a string for the outside stays
    /// wrong for ever, but its errors soon give it away.
    #[inline(always)]
    fn outlasts(self, mut rival: usize, mut usual: usize, bytes: &[u8]) -> bool {
        let fails = |state: &mut usize, byte| {
            let action = self.vector.label(self.table, *state).action();
            *state = self.vector.step(self.table, *state, byte);
            let ended = *state >= self.table.first_copy.widen();
            ended & matches!(action, ActionId::UNMATCHED | BAIL)
        };
        let mut failures = bytes
            .iter()
            .map(|&byte| (fails(&mut usual, byte), fails(&mut rival, byte)));
        failures.find(|&(usual, rival)| usual | rival) == Some((true, false))
    }

    /// Fills the trace. A function of its own, so that the loop has all the registers to itself.
    #[inline(never)]
    fn step_lanes<const LENGTH: usize>(
        self,
        guesses: &[usize; LANES],
        bytes: &[u8],
        trace: &mut [State],
    ) {
        assert!(bytes.len() == LANES * LENGTH && trace.len() == LANES * LENGTH);
        let mut states = *guesses;
        for offset in 0..LENGTH {
            for (lane, state) in states.iter_mut().enumerate() {
                *state = self
                    .vector
                    .step(self.table, *state, bytes[lane * LENGTH + offset]);
                trace[lane * LENGTH + offset] = State(*state as u16);
            }
        }
    }

    /// Overwrites a lane's trace with the states from `truth` on, until they meet what is there.
    /// Returns whether they did.
    #[inline(always)]
    fn mend(self, truth: State, bytes: &[u8], trace: &mut [State]) -> bool {
        let mut state = truth.widen();
        for (guessed, &byte) in trace.iter_mut().zip(bytes) {
            let next = self.vector.step(self.table, state, byte);
            if next == guessed.widen() {
                return true;
            }
            *guessed = State(next as u16);
            // As a real branch, this spares the loads in a comment from waiting for each other.
            if next != state {
                state = core::hint::black_box(next);
            }
        }
        false
    }

    /// Lists the offsets at which the trace holds a copy, and returns how many there are.
    #[inline(always)]
    fn find_ends(
        self,
        trace: &[State],
        next_block: *const u8,
        ends: &mut [u16; TRACE + 2 * WIDTH],
    ) -> usize {
        let mut count = 0;
        for (group, vectors) in trace
            .as_chunks()
            .0
            .as_chunks::<VECTORS>()
            .0
            .iter()
            .enumerate()
        {
            let first = group * VECTORS * WIDTH;
            // The processor's own prefetcher does not see through the lanes' order of reading.
            self.vector.prefetch(next_block.wrapping_add(first));
            self.vector.prefetch(next_block.wrapping_add(first + 64));
            let mut masks = [0; VECTORS];
            for (mask, states) in masks.iter_mut().zip(vectors) {
                *mask = self.vector.at_least(states, self.table.first_copy);
            }
            for (index, mask) in masks.into_iter().enumerate() {
                if let Some(out) = ends[1 + count % TRACE..].first_chunk_mut() {
                    count += self
                        .vector
                        .offsets(mask, (first + index * WIDTH) as u16, out);
                }
            }
        }
        count
    }

    /// Writes a token for each two neighbours in `ends`, and returns how many are no skips.
    #[inline(never)]
    fn write_tokens(self, trace: &[State; TRACE], mut ends: &[u16], tokens: &mut [Entry]) -> usize {
        let read = |ends: &[u16], index: usize| {
            let (start, end) = (usize::from(ends[index]), usize::from(ends[index + 1]));
            // No token ends before the first byte, so this is the state after the token's last.
            let state = trace[(end + WIDTH - 1) % TRACE];
            Entry::new(self.vector.label(self.table, state.widen()), start, end)
        };
        // A skip is written too, and then overwritten: that takes no branch.
        let write = |out: &mut [Entry], count: usize, token: Entry| {
            out[count] = token;
            count + usize::from(token.is_kept())
        };
        let mut count = 0;
        while let Some(group) = ends.first_chunk::<{ TOKENS + 1 }>() {
            let group: [Entry; TOKENS] = core::array::from_fn(|index| read(group, index));
            let out = &mut tokens[count..][..TOKENS];
            count += group
                .into_iter()
                .fold(0, |kept, token| write(out, kept, token));
            ends = &ends[TOKENS..];
        }
        (0..ends.len() - 1).fold(count, |count, index| {
            write(tokens, count, read(ends, index))
        })
    }
}
