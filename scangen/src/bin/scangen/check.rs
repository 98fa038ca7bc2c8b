//! `scangen check`.

use scangen_compiler::limits::Limits;
use scangen_compiler::{lex, tables};

use crate::arguments::Spec;
use crate::failure::Failure;
use crate::files::{self, Loaded};

pub fn check(arguments: &Spec, limits: Limits) -> Result<(), Failure> {
    let source = files::read(&arguments.path)?;
    let mut result = Ok(());
    for derived in files::specs(&source, &arguments.choice, lex::Use::Check, limits)? {
        let name = derived.name.clone();
        result = result.and(files::build(derived, &source).and_then(
            |Loaded { spec, compiled }| {
                let (rules, states) = (spec.rules.len(), compiled.minimal.state_count() - 1);
                let bytes = tables::size(&spec, &compiled);
                files::print(&format!(
                    "{name}: {rules} rules, {states} states, {bytes} table bytes\n"
                ))
            },
        ));
    }
    result
}
