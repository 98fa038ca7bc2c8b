//! Runs the passes that turn text into labels.

use super::classify::classify;
use super::guess::{WarmUp, guess};
use super::lanes::{self, stride};
use super::mend::{Labels, Lanes, mend};
use super::stretch::Stretch;
use crate::format::{Column, Label, ModeId};
use crate::tables::Fused;
use crate::vector::{LANE_UNIT, LANES, Pairs, Vector, WIDTH};

/// The shortest text that is stepped by pairs, which pad it with up to twice as many passes.
pub(super) const FOR_PAIRS: usize = 512;
/// How many passes follow the classes of the text. They fill the last lanes up.
pub(super) const PADDING: usize = Pairs::LANE_UNIT * LANES;

/// Writes the true label of each byte of `stretch`, and of the end of the input if it is there.
#[inline(always)]
pub(super) fn label<V: Vector>(
    vector: V,
    fused: &Fused,
    pairs: Option<Pairs>,
    stretch: Stretch,
    labels: &mut Labels,
    line_mode: &mut ModeId,
    warm_up: WarmUp,
) {
    let Stretch { text, length, .. } = stretch;
    let stride = stride(length, pairs.map_or(LANE_UNIT, |_| Pairs::LANE_UNIT));
    classify(vector, fused, text, &mut labels.low[..length]);
    labels.low[length..][..PADDING].fill(Column::PASS.0);
    let classes = &mut labels.low[..LANES * stride];
    let starts = guess(
        vector,
        fused,
        (text, classes),
        stretch.row,
        *line_mode,
        warm_up,
    );
    let ends = match pairs {
        _ if !labels.pages.is_empty() => {
            lanes::step_with_pages(fused, classes, labels.pages, &starts)
        }
        Some(pairs) => lanes::step_by_pairs(vector, pairs, classes, &starts),
        None => lanes::step(vector, fused, classes, &starts),
    };
    // Only a forged table labels a pass, but its tokens must not lie beyond the text either.
    labels.low[length..][..WIDTH].fill(Label::NONE.0 as u8);
    let lanes = Lanes {
        stride,
        length,
        starts,
        ends,
    };
    let last = fused.entering(mend(fused, text, labels, &lanes, line_mode));
    if stretch.ends_input {
        labels.replace(length, fused.label(fused.at_end(last)));
    }
}
