//! Adds what a match does: its action to the spec, and its Rust code to the glue.

use super::callbacks::{Caller, Target};
use super::fields;
use super::reader::{EnumReader, Owner};
use super::rule::RuleOptions;
use crate::diagnostic::Site;
use crate::emit::Body;
use crate::regex::Tagged;
use crate::spec::{Action, ActionIndex, Claim, GroupsId, Step};

impl EnumReader<'_> {
    /// What a match of the rule that messages call `label` has to make.
    pub(super) fn target<'v>(
        &mut self,
        owner: Owner<'v>,
        site: Site,
        groups: Option<(GroupsId, &Tagged)>,
        label: &str,
    ) -> Target<'v> {
        match owner {
            Owner::Skip => Target::Skip,
            Owner::Faulty => Target::Faulty,
            Owner::Unit(variant) => Target::Unit(variant),
            Owner::Value(variant, _) => Target::Value(variant, self.report.spans(site).1),
            Owner::Fields(variant, named) => {
                fields::fill(variant, named, groups, label, &self.glue.types, self.report)
                    .map_or(Target::Faulty, |token| Target::Fields(variant, token))
            }
        }
    }

    /// Rules with the same callback on the same variant are twins, and so never tie. `options` is
    /// `None` if they have a fault, as then their code is likely to give more errors.
    pub(super) fn add_action(
        &mut self,
        steps: Vec<Step>,
        target: Target,
        options: Option<&RuleOptions>,
    ) -> ActionIndex {
        let caller = Caller {
            types: &self.glue.types,
            renaming: &self.renaming,
        };
        let (gives, body) = caller.action(
            target,
            options.and_then(|options| options.callback.as_ref()),
        );
        let guard = options.and_then(|options| Some(caller.guard(options.guard.as_ref()?)));
        let claim = if guard.is_some() {
            Claim::Guarded
        } else {
            Claim::Firm
        };
        let action = Action {
            steps,
            gives,
            claim,
        };
        let is_same = |(other, known): (&Action, &Body)| match (&body, known) {
            (Body::Code(code), Body::Code(known)) => {
                *other == action && code.to_string() == known.to_string()
            }
            _ => false,
        };
        let first = self
            .spec
            .actions
            .iter()
            .zip(&self.glue.bodies)
            .position(is_same);
        self.glue.bodies.push(body);
        let index = self.spec.add_action(action);
        self.glue.guards.extend(guard.map(|guard| (index, guard)));
        self.spec
            .twins
            .extend(first.map(|first| (index, ActionIndex(first))));
        index
    }
}
