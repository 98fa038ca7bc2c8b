//! Writes the table format, which the runtime defines.

mod fused;
mod labels;
mod pairs;
mod plain;
mod sections;

use scangen_runtime::__internal::{ActionId, CellSize};

use crate::Compiled;
use crate::spec::Spec;
use sections::Sections;

/// The tables of a scanner. `ids` has, for each action of the spec, what the runtime should report.
pub fn encode(spec: &Spec, compiled: &Compiled, ids: &[ActionId]) -> Vec<u8> {
    let mut sections = Sections::default();
    plain::write(&mut sections, spec, compiled, ids);
    let size = fused::write(&mut sections, spec, compiled, ids);
    sections.join(size.unwrap_or(CellSize::Wide))
}

/// How many bytes the tables of a scanner take.
pub fn size(spec: &Spec, compiled: &Compiled) -> usize {
    let ids: Vec<ActionId> = (0..spec.actions.len() as u16).map(ActionId).collect();
    encode(spec, compiled, &ids).len()
}
