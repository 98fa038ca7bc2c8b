//! Turns an enum into a spec and its glue.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;

use super::arguments::{self, Argument, is_punct};
use super::generics::{self, Renaming};
use super::pattern::{Notation, PatternReader, Text};
use super::rule::RuleOptions;
use super::settings::Settings;
use super::{Dialect, Report};
use crate::diagnostic::{Diagnostic, Site, shorten};
use crate::emit::{self, Body, Destination, Glue, Variant};
use crate::limits::Limits;
use crate::spec::{Action, ActionIndex, Convention, Gives, Mode, ModeId, Rule, Spec};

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
    let (types, renaming) = generics::types(item, &settings, crate_name, report);
    let mut reader = Reader {
        spec,
        glue: Glue {
            destination: Destination::Macro,
            types,
            bodies: Vec::new(),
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
        let variants = data
            .variants
            .iter()
            .map(|variant| reader.read_variant(variant))
            .collect();
        reader.glue.variants = variants;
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
enum Owner<'v> {
    Skip,
    Unit(&'v Ident),
    Value(&'v Ident),
    /// A variant that no rule can make.
    Faulty,
}

struct Reader<'r> {
    spec: Spec,
    glue: Glue,
    patterns: PatternReader,
    ignore_case: bool,
    renaming: Renaming,
    dialect: Dialect,
    report: &'r mut Report,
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
        self.glue.make_error = settings
            .error_callback
            .as_ref()
            .map(|callback| self.call(callback));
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

    fn read_variant(&mut self, variant: &syn::Variant) -> Variant {
        let name = &variant.ident;
        let owner = match &variant.fields {
            syn::Fields::Unit => Owner::Unit(name),
            syn::Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Owner::Value(name),
            _ => Owner::Faulty,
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
            let help = "hold one value, as in `Name(Value)`; it may be a tuple or a struct";
            self.report.error(
                &variant.fields,
                "a token has no fields, or one without a name",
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

    /// Adds a rule, unless it is faulty, and returns its literal.
    fn read_rule(
        &mut self,
        site: Site,
        notation: Notation,
        arguments: &[Argument],
        owner: Owner,
    ) -> Option<Text> {
        let Some(text) = arguments.first().and_then(Text::read) else {
            let site = arguments
                .first()
                .map_or(site, |first| self.report.site(first));
            let error = Diagnostic::error(site, "expected a pattern, as a string literal");
            self.report
                .diagnostics
                .push(error.help("write it first, as in `(\"text\", options...)`"));
            return None;
        };
        let faults = self.report.diagnostics.len();
        let options = RuleOptions::read(&arguments[1..], &self.spec, self.report);
        let has_sound_options = self.report.diagnostics.len() == faults;
        self.patterns
            .ignore_case(self.ignore_case || options.ignore_case);
        let pattern = self.patterns.pattern(&text, notation, self.report);
        let context = (options.followed_by.as_ref())
            .map(|text| self.patterns.pattern(text, Notation::Regex, self.report));
        let assertion = (options.not_followed_by.as_ref())
            .map(|text| self.patterns.not_before(text, self.report));

        let callback = options.callback.as_ref().filter(|_| has_sound_options);
        let (gives, body) = self.action(owner, callback, site);
        let action = self.add_action(
            Action {
                steps: Vec::from_iter(options.change),
                gives,
            },
            body,
        );

        let is_sound = has_sound_options
            && !matches!((&context, &assertion), (Some(None), _) | (_, Some(None)));
        if let Some((pattern, priority)) = pattern.filter(|_| is_sound) {
            let written = shorten(&arguments[0].to_token_stream().to_string());
            self.spec.rules.push(Rule {
                label: match owner {
                    Owner::Unit(variant) | Owner::Value(variant) => {
                        format!("`{variant}` ({written})")
                    }
                    Owner::Skip => format!("the skip {written}"),
                    Owner::Faulty => format!("the rule {written}"),
                },
                site,
                pattern: assertion
                    .flatten()
                    .iter()
                    .fold(pattern, |pattern, look| pattern.then(look)),
                followed_by: context.flatten().map(|(context, _)| context),
                priority: options.priority.unwrap_or(priority),
                modes: options.modes.unwrap_or(vec![ModeId(0)]),
                action,
            });
        }
        Some(text)
    }

    /// Rules with the same callback on the same variant are twins, and so never tie.
    fn add_action(&mut self, action: Action, body: Body) -> ActionIndex {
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
        self.spec
            .twins
            .extend(first.map(|first| (index, ActionIndex(first))));
        index
    }

    /// What a match of the rule at `site` gives.
    fn action(&self, owner: Owner, callback: Option<&TokenStream>, site: Site) -> (Gives, Body) {
        let name = |variant: &Ident| variant.unraw().to_string();
        let Some(callback) = callback else {
            return match owner {
                Owner::Skip | Owner::Faulty => (Gives::Nothing, Body::Skip),
                Owner::Unit(variant) => (Gives::Token(name(variant)), Body::Unit(variant.clone())),
                Owner::Value(variant) => {
                    let attribute = self.report.spans(site).1;
                    (
                        Gives::Token(name(variant)),
                        Body::Slice(variant.clone(), attribute),
                    )
                }
            };
        };
        let (runtime, lifetime) = (&self.glue.types.runtime, &self.glue.types.lifetime);
        let (call, private) = (self.call(callback), quote!(#runtime::__private));
        let (variant, code) = match owner {
            Owner::Faulty => return (Gives::Nothing, Body::Skip),
            Owner::Skip => (
                None,
                quote!(#private::SkipReturn::<#lifetime, Self>::outcome(#call)),
            ),
            Owner::Unit(variant) => (
                Some(name(variant)),
                quote!(#private::variant_outcome::<(), Self>(|()| Self::#variant, #call)),
            ),
            Owner::Value(variant) => (
                Some(name(variant)),
                quote!(#private::variant_outcome::<_, Self>(Self::#variant, #call)),
            ),
        };
        let gives = if always_skips(callback) {
            Gives::Nothing
        } else {
            Gives::Code(variant)
        };
        (gives, Body::Code(code))
    }

    /// An expression that calls `callback`. It has the callback's span, for rustc's own errors.
    fn call(&self, callback: &TokenStream) -> TokenStream {
        let (runtime, lexer) = (&self.glue.types.runtime, emit::lexer());
        let callback = self.renaming.apply(callback);
        let first = callback.clone().into_iter().next();
        let span = Span::call_site()
            .located_at(first.as_ref().map_or_else(Span::call_site, TokenTree::span));
        let runtime = emit::at(runtime, span);
        if is_closure(&callback) {
            return quote_spanned!(span=> #runtime::__private::call(#lexer, #callback));
        }
        if syn::parse2::<syn::Path>(callback.clone()).is_err() {
            return quote_spanned!(span=> #callback(#lexer));
        }
        let lifetime = &self.glue.types.lifetime;
        quote_spanned! {span=> {
            let scangen_callback = &#callback;
            let scangen_returned = scangen_callback(#lexer);
            #runtime::__private::signature::<#lifetime, Self, _>(scangen_callback).check();
            scangen_returned
        }}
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

fn is_closure(callback: &TokenStream) -> bool {
    match callback.clone().into_iter().next() {
        // What a `macro_rules!` passes on as `$callback` comes in an invisible group.
        Some(TokenTree::Group(group)) => is_closure(&group.stream()),
        Some(TokenTree::Ident(word)) => word == "move",
        first => first.is_some_and(|token| is_punct(&token, '|')),
    }
}

/// Whether the callback is the library's own way to skip, which the tables can then do alone.
fn always_skips(callback: &TokenStream) -> bool {
    let text: String = callback.to_string().split_whitespace().collect();
    let forms = [
        "logos::skip",
        "scangen::skip",
        "|_|logos::Skip",
        "|_|scangen::Skip",
    ];
    forms.contains(&text.trim_start_matches("::"))
}
