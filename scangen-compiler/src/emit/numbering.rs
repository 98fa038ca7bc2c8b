//! Numbers the actions for the tables.

use proc_macro2::Ident;
use scangen_runtime::__internal::ActionId;

use super::Body;
use crate::hash::Map;
use crate::spec::{Claim, Spec};

/// The ids of the actions. Those that only give a unit variant come first, one for each variant.
pub(super) struct Numbering<'g> {
    /// What the tables hold for each action.
    pub ids: Vec<ActionId>,
    pub units: Vec<&'g Ident>,
    /// The id and the index of each action that needs code.
    pub others: Vec<(ActionId, usize)>,
}

impl<'g> Numbering<'g> {
    pub fn new(spec: &Spec, bodies: &'g [Body]) -> Self {
        let mut ids = vec![ActionId::SKIP; bodies.len()];
        let (mut units, mut unit_ids, mut rest) = (Vec::new(), Map::default(), Vec::new());
        for (index, (action, body)) in spec.actions.iter().zip(bodies).enumerate() {
            match body {
                Body::Skip if action.is_skip() => {}
                Body::Unit(variant) if action.steps.is_empty() && action.claim == Claim::Firm => {
                    ids[index] = *unit_ids.entry(variant.to_string()).or_insert_with(|| {
                        units.push(variant);
                        ActionId((units.len() - 1) as u16)
                    });
                }
                _ => rest.push(index),
            }
        }
        let others: Vec<_> = (units.len()..)
            .map(|id| ActionId(id as u16))
            .zip(rest)
            .collect();
        // A callback that is known to skip keeps its code, so that its variant counts as used.
        for &(id, index) in others
            .iter()
            .filter(|&&(_, index)| !spec.actions[index].is_skip())
        {
            ids[index] = id;
        }
        Numbering { ids, units, others }
    }
}
