//! Numbers the things that a fused automaton's moves can end.

use std::collections::BTreeMap;

use scangen_runtime::__internal::{ActionId, Label, Meaning, ModeId};

use crate::fuse::Fused;

/// The label of each meaning.
pub(super) struct Labels {
    ids: BTreeMap<Meaning, Label>,
    /// What each label means. Empty if they are all direct.
    pub meanings: Vec<Meaning>,
}

impl Labels {
    /// `None` if there are too many.
    pub fn new(fused: &Fused, modes: usize) -> Option<Labels> {
        let mut ids = BTreeMap::new();
        for row in &fused.rows {
            // Most moves of a row end the same token.
            let mut endings: Vec<Meaning> = row.iter().filter_map(|cell| cell.ends).collect();
            endings.dedup();
            ids.extend(
                endings
                    .into_iter()
                    .map(|meaning| (meaning, Label::direct(meaning.action))),
            );
        }
        let mut meanings = Vec::new();
        if modes == 1 && ids.values().all(|label| label.0 < 256) {
            return Some(Labels { ids, meanings });
        }
        let fixed = |low: usize| Meaning {
            action: Label(low as u16).direct_action(),
            mode: ModeId(0),
        };
        for (&meaning, label) in &mut ids {
            if meaning.action == ActionId::SKIP
                || meaning.action >= ActionId::LIMIT && meaning.mode == ModeId(0)
            {
                continue;
            }
            // The first labels of every page are kept free, so that a low byte is never mistaken.
            while meanings.len() % 256 < Label::FIRST_FREE.into() {
                meanings.push(fixed(meanings.len() % 256));
            }
            *label = Label(meanings.len() as u16);
            meanings.push(meaning);
        }
        meanings.extend((meanings.len()..Label::FIRST_FREE.into()).map(fixed));
        (meanings.len() <= Label::LIMIT.into()).then_some(Labels { ids, meanings })
    }

    /// One more than the highest label.
    pub fn count(&self) -> usize {
        self.ids
            .values()
            .map(|label| usize::from(label.0) + 1)
            .max()
            .unwrap_or(1)
    }

    /// The label of a move that ends `ending`.
    pub fn of(&self, ending: Option<Meaning>) -> Label {
        ending.map_or(Label::NONE, |meaning| self.ids[&meaning])
    }
}
