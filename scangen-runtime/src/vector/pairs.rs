//! Steps eight lanes two classes at a time, in safe code. An instruction set may do it faster.

use super::lanes::{LANES, LONG_LANE};
use super::number::{self, Number};
use crate::format::{CellSize, ClassId, Label, Pair, Row};

/// A table of [`Pair`]s. The cells beside it are wide.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'t> {
    /// More than [`Pair::STATES`], and at most [`Pair::LIMIT`].
    pub(super) table: &'t [Number],
    /// From 1 to 127.
    pub(super) classes: u16,
    pub(super) states: u16,
}

impl<'t> Pairs<'t> {
    /// The length of a lane is a multiple of this.
    pub const LANE_UNIT: usize = 16;

    /// `None` if `table` is no such table.
    pub const fn new(table: &'t [Number], ClassId(classes): ClassId) -> Option<Self> {
        if table.len() <= Pair::STATES || table.len() > Pair::LIMIT || !matches!(classes, 1..128) {
            return None;
        }
        let states = ((table.len() - Pair::STATES) as u32 / (classes * classes)) as u16;
        Some(Pairs {
            table,
            classes: classes as u16,
            states,
        })
    }

    /// The last column. A forged class may name a later one, and gets this.
    #[inline(always)]
    pub(super) fn last_column(self) -> u16 {
        (self.table.len() - Pair::STATES) as u16
    }

    fn row_width(self) -> u32 {
        u32::from(self.classes) + CellSize::Wide.extra_cells() as u32
    }

    /// A move into `row`.
    #[inline]
    pub fn entering(self, row: Row) -> Pair {
        Pair::new(
            (row.0 / self.row_width()) as usize,
            Label::NONE,
            Label::NONE,
        )
    }

    /// The row after `pair`.
    #[inline]
    pub fn row(self, pair: Pair) -> Row {
        Row(pair.state() as u32 * self.row_width())
    }
}

/// See [`Vector::label_by_pairs`](super::Vector::label_by_pairs).
#[inline(never)]
pub(super) fn label(pairs: Pairs, classes: &mut [u8], moves: &mut [Pair; LANES]) {
    let twos = classes.as_chunks_mut::<2>().0;
    for two in twos.iter_mut() {
        // Reading both classes as one number lets the optimizer vectorize this loop.
        let classes = number::get(two);
        let both = (classes & 0xFF) * pairs.classes + (classes >> 8);
        number::put(
            two,
            both.wrapping_mul(pairs.states).min(pairs.last_column()),
        );
    }
    // With a constant length, the lanes need neither pointers nor bounds checks of their own.
    const LONG: usize = LONG_LANE / 2;
    match twos.len() / LANES {
        LONG => step_lanes(pairs.table, &mut twos[..LANES * LONG], LONG, moves),
        stride => step_lanes(pairs.table, twos, stride, moves),
    };
    // Kept separate from the steps, this loop can be vectorized too.
    for two in twos {
        let [first, second] = Pair(number::get(two)).labels();
        number::put(two, u16::from(first) | u16::from(second) << 8);
    }
}

/// Replaces each column by its pair. `None` if it gave up, which no table makes it do.
#[inline(always)]
fn step_lanes(
    table: &[Number],
    columns: &mut [Number],
    stride: usize,
    moves: &mut [Pair; LANES],
) -> Option<()> {
    let mut last = *moves;
    for half in 0..stride / 2 {
        for (lane, pair) in last.iter_mut().enumerate() {
            for column in &mut columns[lane * stride + 2 * half..][..2] {
                *column = *table.get(usize::from(number::get(column)) + pair.state())?;
                *pair = Pair(number::get(column));
            }
        }
    }
    *moves = last;
    Some(())
}
