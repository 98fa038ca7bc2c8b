//! Numbers the actions for the tables.

use scangen_runtime::__internal::ActionId;

use super::Body;
use crate::hash::Map;
use crate::spec::{Claim, Spec};

/// The ids of the actions. The *simple* ones come first, one for each variant. They only give a unit
/// variant, or one that holds the token's text.
pub(super) struct Numbering<'g> {
    /// What the tables hold for each action.
    pub ids: Vec<ActionId>,
    /// The body of each simple action.
    pub simple: Vec<&'g Body>,
    /// The id and the index of each action that needs code.
    pub others: Vec<(ActionId, usize)>,
}

impl<'g> Numbering<'g> {
    pub fn new(spec: &Spec, bodies: &'g [Body]) -> Self {
        let mut ids = vec![ActionId::SKIP; bodies.len()];
        let (mut simple, mut simple_ids, mut rest) = (Vec::new(), Map::default(), Vec::new());
        for (index, (action, body)) in spec.actions.iter().zip(bodies).enumerate() {
            match body {
                Body::Skip if action.is_skip() => {}
                Body::Unit(variant) | Body::Slice(variant, _)
                    if action.steps.is_empty() && action.claim == Claim::Firm =>
                {
                    ids[index] = *simple_ids.entry(variant.to_string()).or_insert_with(|| {
                        simple.push(body);
                        ActionId((simple.len() - 1) as u16)
                    });
                }
                _ => rest.push(index),
            }
        }
        let others: Vec<_> = (simple.len()..)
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
        Numbering {
            ids,
            simple,
            others,
        }
    }
}
