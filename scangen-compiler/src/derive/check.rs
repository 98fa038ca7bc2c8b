//! Checks what only the whole enum can show. Ties between rules have to wait for the DFA.

use super::reader::{EndRule, EnumReader};
use crate::diagnostic::Diagnostic;

impl EnumReader<'_> {
    /// Gives each mode its `#[eof]`. One for every mode serves those that have none of their own.
    pub(super) fn assign_end_rules(&mut self, rules: &[EndRule]) {
        let count = self.spec.modes.len();
        let is_general = |rule: &&EndRule| rule.modes.len() == count;
        let mut reported = Vec::new();
        for (id, mode) in self.spec.mode_ids().zip(&mut self.spec.modes) {
            let mut rivals: Vec<_> = rules
                .iter()
                .filter(|rule| rule.modes.contains(&id))
                .collect();
            if !rivals.iter().all(is_general) {
                rivals.retain(|rule| !is_general(rule));
            }
            mode.at_end = rivals.first().map(|rule| rule.action);
            if let Some(second) = rivals.get(1).filter(|rule| !reported.contains(&rule.site)) {
                let message = format!("the mode `{}` already has an `#[eof]`", mode.name);
                let error = Diagnostic::error(second.site, message);
                self.report
                    .diagnostics
                    .push(error.help("remove one, or give it another `mode`"));
                reported.push(second.site);
            }
        }
    }

    pub(super) fn warn_of_empty_modes(&mut self) {
        for (id, mode) in self.spec.mode_ids().zip(&self.spec.modes) {
            let has_rule = self.spec.rules.iter().any(|rule| rule.modes.contains(&id));
            if !has_rule && self.spec.modes.len() > 1 {
                let message = format!(
                    "the mode `{}` has no rules, so all text in it is an error",
                    mode.name
                );
                let help = format!("add `mode = {}` to a rule", mode.name);
                self.report
                    .diagnostics
                    .push(Diagnostic::warning(mode.site, message).help(help));
            }
        }
    }
}
