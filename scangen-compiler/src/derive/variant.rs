//! Reads the attributes of one variant.

use proc_macro2::Ident;

use super::pattern::Notation;
use super::reader::{EndRule, EnumReader, Owner};
use super::{Dialect, arguments};
use crate::diagnostic::Diagnostic;
use crate::emit::Variant;

/// The warning for what logos had up to version 0.12.
pub(super) const ERROR_VARIANT: &str =
    "`#[error]` does nothing: unmatched text gives an `Err`, and never this variant";

impl EnumReader<'_> {
    /// Adds the variant's rules. An `#[eof]` goes to `end_rules`, as it may yet give way to another.
    pub(super) fn read_variant(
        &mut self,
        variant: &syn::Variant,
        end_rules: &mut Vec<EndRule>,
    ) -> Variant {
        let name = &variant.ident;
        let owner = match &variant.fields {
            syn::Fields::Unit => Owner::Unit(name),
            syn::Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                Owner::Value(name, &fields.unnamed[0].ty)
            }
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
}
