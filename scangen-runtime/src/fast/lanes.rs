//! Scans one block of input through the fused table.
//!
//! A step of a DFA waits for the load of the step before. So a block is cut into *lanes*, which
//! are stepped in one loop and hide each other's waits. Only the first lane knows its state; the
//! others guess that a token starts there. A wrong guess soon falls into step with the truth, at
//! the end of the word or the comment that it began in, so only that stretch is done again.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::engine::BASELINE;
use super::entry::{Entry, Label};
use super::fused::{Fused, SMALL, State, View, with_view};
use super::guess::{Hints, LANES};
use super::squeeze::Squeezer;
use super::vector::{GROUP, Vector, WIDTH};
use crate::format::{Context, ModeId};
use crate::tables::Tables;

/// The lengths that a lane can have. They are constants so that one register addresses all the
/// lanes, and not powers of two so that the lanes do not compete for cache sets.
const SHORT: usize = 48;
const MEDIUM: usize = 240;
const LONG: usize = 1008;
/// The longest block.
pub(super) const BLOCK: usize = LANES * LONG;
/// How many vectors of states are tested in one round, and how many labels looked up.
const VECTORS: usize = 4;
const LABELS: usize = 16 * GROUP;
/// A power of two, so that a mask can stand in for a bounds check.
const TRACE: usize = BLOCK.next_power_of_two();

/// The length of the longest block that fits in `bytes`, if any does.
pub(super) fn block_length(bytes: usize) -> Option<usize> {
    let lengths = [BLOCK, LANES * MEDIUM, LANES * SHORT];
    lengths.into_iter().find(|&length| length <= bytes)
}

/// Working memory, kept from block to block.
pub(super) struct Scratch {
    passes: Passes,
    squeezer: Squeezer,
    /// Every state that `passes` holds is below this.
    state_bound: usize,
}

#[repr(C, align(64))]
struct Passes {
    /// The state after each byte, from the index `WIDTH` on.
    trace: [State; TRACE + WIDTH],
    /// 0, and then the offsets at which tokens end.
    ends: [u16; TRACE + 2 * WIDTH],
    hints: Hints,
}

impl Scratch {
    fn new(state_bound: usize) -> Box<Scratch> {
        let passes = Passes {
            trace: [State(0); TRACE + WIDTH],
            ends: [0; TRACE + 2 * WIDTH],
            hints: Hints::default(),
        };
        let squeezer = Squeezer::default();
        Box::new(Scratch {
            passes,
            squeezer,
            state_bound,
        })
    }
}

/// A block to scan, and the place for its tokens.
pub(super) struct Job<'a> {
    pub fused: &'a Fused,
    /// All the text from the block's start on.
    pub text: &'a [u8],
    /// A length that [`block_length`] gave.
    pub length: usize,
    pub entry: State,
    pub scratch: &'a mut Option<Box<Scratch>>,
    pub tokens: &'a mut Vec<Entry>,
}

/// The index of a block's stop, and how many bytes were read.
pub(super) type Scanned = (usize, usize);

impl Job<'_> {
    /// Writes the tokens that are not skipped, then a stop.
    #[inline(always)]
    pub fn scan<V: Vector>(self, vector: V) -> Scanned {
        let Job {
            fused,
            text,
            length,
            entry,
            scratch,
            tokens,
        } = self;
        // Safe code can hand a lexer other tables at any time. Their states must not be mixed.
        scratch.take_if(|scratch| scratch.state_bound != fused.state_bound());
        let Scratch {
            passes, squeezer, ..
        } = &mut **scratch.get_or_insert_with(|| Scratch::new(fused.state_bound()));
        let squeezed = match length == BLOCK && fused.ignores_long_runs() {
            true => squeezer.squeeze(vector, text),
            false => None,
        };
        let bytes = squeezed.map_or(&text[..length], |squeezed| squeezed.block());
        let stop = with_view!(fused, table => Loops { vector, table }.scan(fused, entry, bytes, passes, tokens));
        (
            stop,
            squeezed.map_or(length, |squeezed| squeezed.restore(&mut tokens[..=stop])),
        )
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
    let mut trace = [State(0); BLOCK];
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
    fn scan(
        self,
        fused: &Fused,
        entry: State,
        bytes: &[u8],
        passes: &mut Passes,
        tokens: &mut Vec<Entry>,
    ) -> usize {
        let (
            Passes {
                trace: padded,
                ends,
                hints,
            },
            length,
        ) = (passes, bytes.len() / LANES);
        let trace = &mut padded[WIDTH..][..bytes.len()];
        let guesses = hints.guess(self.vector, self.table, entry, bytes);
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
                hints.note_miss(truth, entry);
            }
        }
        hints.note_lines(fused, self.table, bytes, trace);
        let count = self.find_ends(trace, bytes.as_ptr_range().end, ends);
        if tokens.len() <= count + GROUP {
            tokens.resize(count + GROUP + 1, Entry::NONE);
        }
        let unfinished = self
            .vector
            .label(self.table, trace[bytes.len() - 1].widen());
        let stop = self.write_tokens(&padded[WIDTH - 1..], ends, count, tokens);
        tokens[stop] = Entry::new(unfinished, ends[count].into(), 0).into_stop();
        stop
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

    /// Writes a token for each two neighbours among the first `count + 1` ends, and returns how
    /// many are no skips. `before` has the state before each byte.
    #[inline(always)]
    fn write_tokens(
        self,
        before: &[State],
        ends: &[u16],
        count: usize,
        tokens: &mut [Entry],
    ) -> usize {
        let mut labels = [Label::FIRST_SKIP; LABELS];
        let mut kept = 0;
        for first in (0..count).step_by(LABELS) {
            let length = LABELS.min(count - first);
            self.look_up(
                before,
                &ends[first + 1..][..length.next_multiple_of(GROUP)],
                &mut labels,
            );
            labels[length..length.next_multiple_of(GROUP)].fill(Label::FIRST_SKIP);
            let groups = labels.as_chunks().0.iter().take(length.div_ceil(GROUP));
            for (labels, first) in groups.zip((first..).step_by(GROUP)) {
                if let (Some(ends), Some(out)) = (
                    ends[first..].first_chunk(),
                    tokens[kept..].first_chunk_mut(),
                ) {
                    kept += self.vector.pack(ends, labels, out);
                }
            }
        }
        kept
    }

    /// Finds the label of the token before each end. The stale ends that fill the last group
    /// find some state of the same table, and their labels are overwritten.
    /// Without vectors in reach, the compiler leaves these as plain loads, which beat a gather.
    #[inline(never)]
    fn look_up(self, before: &[State], ends: &[u16], labels: &mut [Label; LABELS]) {
        let before = &before[..TRACE];
        for (labels, ends) in labels
            .as_chunks_mut::<GROUP>()
            .0
            .iter_mut()
            .zip(ends.as_chunks::<GROUP>().0)
        {
            for (label, &end) in labels.iter_mut().zip(ends) {
                *label = self
                    .vector
                    .label(self.table, before[usize::from(end) % TRACE].widen());
            }
        }
    }
}
