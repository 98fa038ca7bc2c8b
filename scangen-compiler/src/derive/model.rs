//! Turns an enum into a spec and its glue.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};

use super::callbacks::Caller;
use super::generics;
use super::pattern::{Notation, PatternReader};
use super::reader::{EnumReader, Owner};
use super::settings::Settings;
use super::{Dialect, Report};
use crate::emit::{Destination, Glue};
use crate::limits::Limits;
use crate::spec::{Convention, Mode, Spec};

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
    let mut reader = EnumReader {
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

impl EnumReader<'_> {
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
}
