//! The plain longest-match loop. Everything faster is tested equal to it.
//!
//! It walks until the DFA dies, and notes the last match on the way. With the rules `1`, `1.5` and `.`
//! on `1.x`, it notes `1`, reads the dot in hope of `1.5`, dies at `x`, and gives `1`.

use crate::format::{Accept, RuleId, StateId};
use crate::input::Input;
use crate::tables::Tables;

/// A rule, and where its match ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub rule: RuleId,
    pub end: usize,
}

/// A run of the DFA, which can be paused.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walk {
    pub state: StateId,
    /// The next byte to read or, once the state is dead, the byte that killed it.
    pub at: usize,
    /// The longest match that ends before `at`, or at `at` once the state is dead.
    pub best: Option<Match>,
}

impl Walk {
    #[inline]
    pub fn new(state: StateId, at: usize) -> Walk {
        let best = None;
        Walk { state, at, best }
    }

    /// Reads on until the state is dead or `at` is `until`.
    #[inline(always)]
    pub fn run(&mut self, tables: &Tables, input: &Input, until: usize) {
        // On copies, the compiler can keep all of this in registers.
        let (mut walk, input) = (*self, &{ *input });
        while walk.at < until && walk.state != StateId::DEAD {
            let next = input.next(tables, walk.state, walk.at);
            if next == walk.state {
                walk.at += run_length(tables, next, &input.from(walk.at)[1..until - walk.at]);
            }
            walk.note_match(tables, input);
            if next == StateId::DEAD {
                // As in logos, an error takes in a character whose first byte could have matched.
                walk.at += usize::from(tables.reads_into(walk.state, input.byte(walk.at)));
                *self = Walk {
                    state: next,
                    ..walk
                };
                return;
            }
            (walk.state, walk.at) = (next, walk.at + 1);
        }
        *self = walk;
    }

    /// Records the match that ends at `at`, if there is one.
    #[inline(always)]
    pub fn note_match(&mut self, tables: &Tables, input: &Input) {
        if let Some(rule) = input.accepted(tables, self.state, self.at) {
            self.best = Some(Match { rule, end: self.at });
        }
    }
}

/// How many bytes at the start of `bytes` may be passed over because `state` loops on them.
#[inline(always)]
fn run_length(tables: &Tables, state: StateId, bytes: &[u8]) -> usize {
    if let Accept::Conditional(_) = tables.accept(state) {
        // Any offset in the run may be the last at which the condition holds.
        return 0;
    }
    let exit = match tables.exits(state) {
        #[cfg(feature = "scan")]
        crate::format::Exits::Few([a, b, c]) => memchr::memchr3(a, b, c, bytes),
        // No step of this search waits for the one before it, as a step of the DFA does.
        _ => bytes
            .iter()
            .position(|&byte| tables.next(state, byte) != Some(state)),
    };
    exit.unwrap_or(bytes.len())
}
