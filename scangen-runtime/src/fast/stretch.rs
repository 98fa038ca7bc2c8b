//! Some text to scan ahead, and how long it may be.

use core::ops::Range;

use crate::format::{Context, ModeId, Row};
use crate::input::Input;
use crate::tables::{Fused, Tables};

/// The most text for one lane. Eight lanes need an allocation and a warm-up, so on C and on Rust
/// they measured a tenth slower than one lane at 145 bytes, and 7% faster at 175.
pub(super) const ONE_LANE: usize = 160;
/// The most text that one scan covers, so that its offsets have 16 bits.
pub(super) const MOST_TEXT: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    /// All the text that there is, from the start of a token on.
    pub text: &'a [u8],
    /// How much of it to scan.
    pub length: usize,
    /// Whether the input ends after that much.
    pub ends_input: bool,
    /// The row in which the token starts.
    pub row: Row,
}

impl<'a> Stretch<'a> {
    /// The text `within`, to be scanned in `mode`.
    #[inline(always)]
    pub fn new(
        tables: &Tables,
        fused: &Fused,
        input: &Input<'a>,
        mode: ModeId,
        within: Range<usize>,
    ) -> Self {
        let before = if fused.has_contexts() {
            input.context_before(tables, within.start)
        } else {
            Context::EDGE
        };
        Stretch {
            text: input.from(within.start),
            length: within.end - within.start,
            ends_input: input.complete && within.end == input.end(),
            row: fused.start(mode, before),
        }
    }
}
