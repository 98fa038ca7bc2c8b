//! Evaluates `cfg` and `cfg_attr` in a Rust file, as rustc does before a derive sees an enum.

use std::collections::BTreeMap;

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Meta, Token};

use crate::diagnostic::{Diagnostic, Site};

/// A condition, such as `all(unix, feature = "x")`.
enum Condition {
    Constant(bool),
    /// A name, perhaps with a value, in the form `name` or `name="value"`.
    Option(String, Site),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Parse for Condition {
    fn parse(input: ParseStream) -> syn::Result<Condition> {
        if input.peek(syn::LitBool) {
            return Ok(Condition::Constant(input.parse::<syn::LitBool>()?.value));
        }
        let name: syn::Ident = input.parse()?;
        let place = name.span().byte_range();
        if input.parse::<Option<Token![=]>>()?.is_some() {
            let value: syn::LitStr = input.parse()?;
            let site = Site::from(place.start..value.span().byte_range().end);
            return Ok(Condition::Option(
                format!("{name}={:?}", value.value()),
                site,
            ));
        }
        if !input.peek(syn::token::Paren) {
            return Ok(Condition::Option(name.to_string(), place.into()));
        }
        let inside;
        syn::parenthesized!(inside in input);
        let mut parts: Vec<_> = inside
            .parse_terminated(Condition::parse, Token![,])?
            .into_iter()
            .collect();
        match name.to_string().as_str() {
            "all" => Ok(Condition::All(parts)),
            "any" => Ok(Condition::Any(parts)),
            "not" if parts.len() == 1 => Ok(Condition::Not(Box::new(parts.remove(0)))),
            _ => Err(syn::Error::new(name.span(), "unknown condition")),
        }
    }
}

/// The options that the user has called true or false.
#[derive(Clone, Debug, Default)]
pub struct Configuration(BTreeMap<String, bool>);

impl Configuration {
    /// Reads `name` or `name="value"`, perhaps inside `not(...)`. `None` if it is neither.
    pub fn set(&mut self, text: &str) -> Option<()> {
        let (condition, holds) = match syn::parse_str(text).ok()? {
            Condition::Not(inner) => (*inner, false),
            other => (other, true),
        };
        let Condition::Option(name, _) = condition else {
            return None;
        };
        self.0.insert(name, holds);
        Some(())
    }
}

/// Applies a configuration, and notes each option that it had to assume.
pub(super) struct Evaluator<'c> {
    configuration: &'c Configuration,
    assumed: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'c> Evaluator<'c> {
    pub fn new(configuration: &'c Configuration) -> Self {
        Evaluator {
            configuration,
            assumed: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    fn holds(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Constant(value) => *value,
            Condition::Not(inner) => !self.holds(inner),
            Condition::All(parts) => parts.iter().all(|part| self.holds(part)),
            Condition::Any(parts) => parts.iter().any(|part| self.holds(part)),
            Condition::Option(name, site) => {
                let given = self.configuration.0.get(name).copied();
                if given.is_none() && !self.assumed.contains(name) {
                    self.assumed.push(name.clone());
                    let message = format!("`cfg({name})` is taken as false");
                    let help =
                        format!("say which it is, with `--cfg '{name}'` or `--cfg 'not({name})'`");
                    self.diagnostics
                        .push(Diagnostic::warning(*site, message).help(help));
                }
                given == Some(true)
            }
        }
    }

    /// The condition of a `cfg` or a `cfg_attr`, and the attributes after it.
    fn read(&mut self, attribute: &Attribute) -> Option<(Condition, Vec<Meta>)> {
        let parsed = attribute.parse_args_with(|input: ParseStream| {
            let condition = input.parse()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((
                condition,
                Punctuated::<Meta, Token![,]>::parse_terminated(input)?
                    .into_iter()
                    .collect::<Vec<_>>(),
            ))
        });
        if parsed.is_err() {
            let error =
                Diagnostic::error(attribute.span().byte_range(), "malformed `cfg` condition");
            self.diagnostics
                .push(error.help(
                    "write `name`, `name = \"value\"`, `not(...)`, `all(...)` or `any(...)`",
                ));
        }
        parsed.ok()
    }

    /// Whether all the `cfg`s among `attributes` hold.
    pub fn keeps(&mut self, attributes: &[Attribute]) -> bool {
        attributes
            .iter()
            .filter(|attribute| is_cfg(attribute))
            .all(|attribute| {
                self.read(attribute)
                    .is_none_or(|(condition, _)| self.holds(&condition))
            })
    }

    /// Replaces each `cfg_attr` that could give an attribute that `matters` by what it gives. The
    /// others, such as one that derives `Serialize`, are left to rustc.
    pub fn expand(&mut self, attributes: &mut Vec<Attribute>, matters: fn(&Attribute) -> bool) {
        for attribute in std::mem::take(attributes) {
            if attribute.path().is_ident("cfg_attr")
                && self.could_matter(&attribute, matters)
                && let Some((condition, metas)) = self.read(&attribute)
            {
                if self.holds(&condition) {
                    let mut given: Vec<_> = metas
                        .into_iter()
                        .map(|meta| Attribute {
                            meta,
                            ..attribute.clone()
                        })
                        .collect();
                    self.expand(&mut given, matters);
                    attributes.extend(given);
                }
            } else {
                attributes.push(attribute);
            }
        }
    }

    /// Whether `attribute` matters, or is a `cfg_attr` that could give one that does.
    pub fn could_matter(&mut self, attribute: &Attribute, matters: fn(&Attribute) -> bool) -> bool {
        if !attribute.path().is_ident("cfg_attr") {
            return matters(attribute);
        }
        let mut metas = self
            .read(attribute)
            .into_iter()
            .flat_map(|(_, metas)| metas);
        metas.any(|meta| {
            self.could_matter(
                &Attribute {
                    meta,
                    ..attribute.clone()
                },
                matters,
            )
        })
    }
}

/// Whether it is a `cfg`.
pub(super) fn is_cfg(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg")
}
