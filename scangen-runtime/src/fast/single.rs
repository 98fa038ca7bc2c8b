//! Scans one token through the fused automaton, and reads nothing ahead.

use super::block::Stretch;
use crate::format::{ActionId, Cell, ClassId, Label};
use crate::tables::Fused;
use crate::vector::find_stop;

/// The action and the length of the first match. If it is a bail, or does not end within the
/// stretch, they are `BAIL` and how many bytes were read.
#[inline(always)]
pub(super) fn first_match(fused: &Fused, stretch: Stretch) -> (ActionId, usize) {
    let Stretch { text, row, .. } = stretch;
    let (bytes, mut at, mut cell) = (&text[..stretch.length], 0, Cell::entering(row));
    while at < bytes.len() {
        cell = fused.step(cell, fused.class(text, at));
        if cell.label() != Label::NONE {
            return (fused.meaning(cell.label()).action, at);
        }
        at += 1;
        if let Some(stops) = fused.stops(cell) {
            at += find_stop(&bytes[at..], stops);
        }
    }
    match fused.step(cell, ClassId::END).label() {
        label if stretch.ends_input && label != Label::NONE => (fused.meaning(label).action, at),
        _ => (ActionId::BAIL, at),
    }
}
