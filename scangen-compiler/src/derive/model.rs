//! Turns an enum into a spec and its glue.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};

use super::add_rule::EndRule;
use super::arguments;
use super::callbacks::Caller;
use super::generics::{self, Renaming};
use super::pattern::{Notation, PatternReader};
use super::settings::Settings;
use super::{Dialect, Report};
use crate::diagnostic::Diagnostic;
use crate::emit::{Destination, Glue, Variant};
use crate::limits::Limits;
use crate::spec::{Convention, Mode, Spec};

/// The warning for what logos had up to version 0.12.
pub(super) const ERROR_VARIANT: &str =
    "`#[error]` does nothing: unmatched text gives an `Err`, and never this variant";

/// All that an enum says.
pub struct Model {
    /// The rules and the modes. A faulty rule is left out.
    pub spec: Spec,
    /// The Rust side of them.
    pub glue: Glue,
}

/// Reads `item`, in a crate that calls scangen `crate_name`. `limits` hold unless it sets its own.
pub fn read(
    item: &syn::DeriveInput,
    dialect: Dialect,
    crate_name: &str,
    limits: Limits,
    report: &mut Report,
) -> Model {
    let mut spec = Spec::new(Convention::Derive, report.site(&item.ident));
    let settings = Settings::read(&item.attrs, dialect, limits, report);
    (spec.encoding, spec.ties, spec.limits) = (settings.encoding, settings.ties, settings.limits);
    spec.unmatched = settings.unmatched;
    let (types, renaming) = generics::types(item, &settings, crate_name, report);
    let mut reader = Reader {
        spec,
        glue: Glue {
            destination: Destination::Macro,
            types,
            bodies: Vec::new(),
            guards: BTreeMap::new(),
            pre_action: None,
            origins: BTreeMap::new(),
            make_error: None,
            unmatched: None,
            modes: Vec::new(),
            variants: Vec::new(),
            has_names: settings.has_names && matches!(item.data, syn::Data::Enum(_)),
        },
        patterns: PatternReader::new(settings.encoding, dialect, settings.limits),
        ignore_case: settings.ignore_case,
        renaming,
        dialect,
        report,
    };
    reader.read_settings(&settings);
    if let syn::Data::Enum(data) = &item.data {
        let mut end_rules = Vec::new();
        for variant in &data.variants {
            let variant = reader.read_variant(variant, &mut end_rules);
            reader.glue.variants.push(variant);
        }
        reader.assign_end_rules(&end_rules);
    } else {
        let help = "write an enum with a variant for each kind of token";
        reader.report.error(
            &item.ident,
            "a scanner can only be derived for an enum",
            help,
        );
    }
    reader.warn_of_empty_modes();
    Model {
        spec: reader.spec,
        glue: reader.glue,
    }
}

/// What a rule is written on.
#[derive(Clone, Copy)]
pub(super) enum Owner<'v> {
    Skip,
    Unit(&'v Ident),
    Value(&'v Ident),
    Fields(&'v Ident, &'v syn::FieldsNamed),
    /// A variant that no rule can make.
    Faulty,
}

pub(super) struct Reader<'r> {
    pub spec: Spec,
    pub glue: Glue,
    pub patterns: PatternReader,
    pub ignore_case: bool,
    pub renaming: Renaming,
    dialect: Dialect,
    pub report: &'r mut Report,
}

impl Reader<'_> {
    fn read_settings(&mut self, settings: &Settings) {
        if let Some(modes) = &settings.modes {
            self.glue
                .modes
                .push(Ident::new("Initial", Span::call_site()));
            modes.iter().for_each(|mode| self.declare_mode(mode));
        }
        for (name, text) in &settings.subpatterns {
            self.patterns.define(name, text, self.report);
        }
        for (written, arguments) in &settings.skips {
            let site = self.report.site(written);
            self.read_rule(site, Notation::Regex, arguments, Owner::Skip);
        }
        let caller = Caller {
            types: &self.glue.types,
            renaming: &self.renaming,
        };
        self.glue.make_error = settings
            .error_callback
            .as_ref()
            .map(|callback| caller.call(callback));
    }

    fn declare_mode(&mut self, mode: &Ident) {
        let name = mode.to_string();
        if name == "any" || self.spec.mode_named(&name).is_some() {
            let help = "`Initial` and `any` are built in; give each other mode a name of its own";
            return self
                .report
                .error(mode, format!("there already is a mode `{name}`"), help);
        }
        self.spec
            .modes
            .push(Mode::new(&name, self.report.site(mode)));
        self.glue.modes.push(mode.clone());
    }

    fn read_variant(&mut self, variant: &syn::Variant, end_rules: &mut Vec<EndRule>) -> Variant {
        let name = &variant.ident;
        let owner = match &variant.fields {
            syn::Fields::Unit => Owner::Unit(name),
            syn::Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Owner::Value(name),
            syn::Fields::Named(fields) => Owner::Fields(name, fields),
            syn::Fields::Unnamed(_) => Owner::Faulty,
        };
        let mut literals = Vec::new();
        for attribute in &variant.attrs {
            let word = attribute
                .path()
                .get_ident()
                .map(Ident::to_string)
                .unwrap_or_default();
            let notation = match (word.as_str(), self.dialect) {
                ("token", _) => Notation::Token,
                ("regex", _) => Notation::Regex,
                ("grammar", Dialect::Scanner) => Notation::Grammar,
                ("eof", Dialect::Scanner) => {
                    let arguments = match attribute.meta {
                        syn::Meta::Path(_) => Vec::new(),
                        _ => arguments::of_attribute(attribute, "#[eof(mode = Name)]", self.report),
                    };
                    let site = self.report.site(attribute);
                    end_rules.push(self.read_end_rule(site, &arguments, owner));
                    literals.push(None);
                    continue;
                }
                ("unmatched", Dialect::Scanner) => {
                    self.read_unmatched(attribute, owner);
                    continue;
                }
                ("error", _) if matches!(attribute.meta, syn::Meta::Path(_)) => {
                    let help = "remove it and match on `Err(_)`, or derive `Scanner` and write `#[unmatched]`";
                    let warning = Diagnostic::warning(self.report.site(attribute), ERROR_VARIANT);
                    self.report.diagnostics.push(warning.help(help));
                    continue;
                }
                _ if word == self.dialect.attribute() => {
                    self.report.error(
                        attribute,
                        "this attribute belongs on the enum",
                        "move it there",
                    );
                    continue;
                }
                _ => continue,
            };
            let site = self.report.site(attribute);
            let arguments =
                arguments::of_attribute(attribute, &format!("#[{word}(\"...\")]"), self.report);
            if !matches!(attribute.meta, syn::Meta::List(_)) {
                continue;
            }
            let text = self.read_rule(site, notation, &arguments, owner);
            let text = text.filter(|_| notation == Notation::Token);
            literals.push(text.and_then(|text| String::from_utf8(text.bytes).ok()));
        }
        if matches!(owner, Owner::Faulty) && !literals.is_empty() {
            let help = "hold one value, which may be a tuple, or name the fields after the pattern's groups";
            self.report.error(
                &variant.fields,
                "a token can have only one field without a name",
                help,
            );
        }
        // The same text may be written once for each mode.
        literals.dedup();
        Variant {
            name: name.clone(),
            literal: literals.pop().flatten().filter(|_| literals.is_empty()),
        }
    }

    fn read_unmatched(&mut self, attribute: &syn::Attribute, owner: Owner) {
        let (message, help) = match owner {
            _ if !matches!(attribute.meta, syn::Meta::Path(_)) => {
                ("`#[unmatched]` takes no arguments", "remove them")
            }
            _ if self.glue.unmatched.is_some() => ("two variants are `#[unmatched]`", "keep one"),
            Owner::Unit(variant) => return self.glue.unmatched = Some(variant.clone()),
            _ => (
                "an `#[unmatched]` variant has no fields",
                "get its text from `slice()`",
            ),
        };
        self.report.error(attribute, message, help);
    }

    fn warn_of_empty_modes(&mut self) {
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
