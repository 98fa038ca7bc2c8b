//! Writes the table that takes two characters a step, for a scanner that is small enough.
//!
//! If `a` leads from state 0 to 1 and `b` from 1 to 2, the cell for 0 and `ab` has state 2 and the
//! labels of both moves. The table grows with the square of the classes, so few scanners get one.

use scangen_runtime::__internal::{Pair, Section};

use super::labels::Labels;
use super::sections::Sections;
use crate::fuse::{Fused, FusedId};

/// `order` has the states as their rows are stored. A [`Pair`] names one by its place there.
pub(super) fn write(
    sections: &mut Sections,
    fused: &Fused,
    labels: &Labels,
    order: &[FusedId],
    most_bytes: usize,
) {
    let (states, classes) = (order.len(), fused.rows[0].len());
    let size = classes * classes * states + Pair::STATES;
    if states > Pair::STATES
        || size > Pair::LIMIT.min(most_bytes / 2)
        || labels.count() > Pair::LABELS
    {
        return;
    }
    let mut places = vec![0; states];
    for (place, id) in order.iter().enumerate() {
        places[id.index()] = place;
    }
    // By class and then by place, which is the order of the table.
    let column = |class: usize| {
        let moves = order.iter().map(|id| fused.rows[id.index()][class]);
        moves
            .map(|step| (places[step.to.index()], labels.of(step.ends)))
            .collect::<Vec<_>>()
    };
    let columns: Vec<_> = (0..classes).map(column).collect();
    let mut pairs = Vec::with_capacity(size);
    for firsts in &columns {
        for seconds in &columns {
            for &(between, first) in firsts {
                let (after, second) = seconds[between];
                pairs.push(Pair::new(after, first, second).0 as u32);
            }
        }
    }
    pairs.resize(size, 0);
    sections.put_narrow(Section::Pairs, &pairs, 2);
}
