//! Works out the types and the lifetime for which the enum is a scanner.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime};

use super::Report;
use super::assigned::Assigned;
use super::settings::{Settings, SourceLifetime};
use crate::emit::{References, Types, rename_lifetimes};

/// Renames the enum's lifetime to the source's, where that is implied.
pub(super) struct Renaming {
    from: Option<Ident>,
    to: Lifetime,
}

impl Renaming {
    pub fn apply(&self, tokens: &TokenStream) -> TokenStream {
        match &self.from {
            Some(from) => rename_lifetimes(
                tokens.clone(),
                &|name| name == from,
                &self.to,
                References::Keep,
            ),
            None => tokens.clone(),
        }
    }
}

pub(super) fn types(
    item: &syn::DeriveInput,
    settings: &Settings,
    crate_name: &str,
    report: &mut Report,
) -> (Types, Renaming) {
    let renaming = source_lifetime(&item.generics, &settings.lifetime, report);
    let lifetime = renaming.to.clone();
    check_assignments(&item.generics, settings, report);
    let assign = |(name, given): &(Ident, TokenStream)| match settings.lifetime {
        SourceLifetime::Implied => (
            name.clone(),
            rename_lifetimes(given.clone(), &|_| true, &lifetime, References::Borrow),
        ),
        _ => (name.clone(), given.clone()),
    };
    let assigned = Assigned(settings.types.iter().map(assign).collect());
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for parameter in &item.generics.params {
        let (name, declaration) = match parameter {
            GenericParam::Lifetime(own) => (own.lifetime.to_token_stream(), own.to_token_stream()),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                (quote!(#ident), quote!(const #ident: #ty))
            }
            GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                if let Some(given) = assigned.get(ident) {
                    arguments.push(given.clone());
                    continue;
                }
                let bounds = assigned.apply(bounds.to_token_stream());
                (quote!(#ident), quote!(#ident: #bounds))
            }
        };
        parameters.push(renaming.apply(&declaration));
        arguments.push(renaming.apply(&name));
    }
    let is_declared = renaming.from.is_some()
        || item
            .generics
            .lifetimes()
            .any(|own| own.lifetime == lifetime);
    if !is_declared {
        parameters.insert(0, lifetime.to_token_stream());
    }
    let or_unit =
        |given: &Option<TokenStream>| given.as_ref().map_or(quote!(()), |t| renaming.apply(t));
    let crate_name =
        syn::parse_str::<Ident>(crate_name).map_or(quote!(scangen), |name| quote!(#name));
    let types = Types {
        runtime: settings.runtime.clone().unwrap_or(quote!(::#crate_name)),
        name: item.ident.clone(),
        visibility: item.vis.to_token_stream(),
        generics: item.generics.clone(),
        parameters,
        arguments,
        bounds: renaming.apply(&assigned.where_clause(&item.generics)),
        lifetime,
        extras: or_unit(&settings.extras),
        error: or_unit(&settings.error),
    };
    (types, renaming)
}

fn source_lifetime(
    generics: &syn::Generics,
    given: &SourceLifetime,
    report: &mut Report,
) -> Renaming {
    let own: Vec<_> = generics.lifetimes().map(|own| &own.lifetime).collect();
    let mut fresh = "'s".to_owned();
    while own.iter().any(|own| own.to_string() == fresh) {
        fresh.push('_');
    }
    let fresh = Lifetime::new(&fresh, Span::call_site());
    let (from, to) = match (given, &own[..]) {
        (SourceLifetime::Separate, _) | (SourceLifetime::Implied, []) => (None, fresh),
        (SourceLifetime::Implied, [only]) => (
            Some(only.ident.clone()),
            Lifetime::new("'s", Span::call_site()),
        ),
        (SourceLifetime::Implied, [first, second, ..]) => {
            let help = format!(
                "name the source's with the option `lifetime = {first}`, or write `lifetime = none`"
            );
            report.error(second, "the enum has several lifetimes", help);
            (None, (*first).clone())
        }
        (SourceLifetime::Named(named), _) => {
            if !own.contains(&named) {
                report.error(
                    named,
                    format!("the enum has no lifetime `{named}`"),
                    "name one of its parameters",
                );
            }
            (None, named.clone())
        }
    };
    Renaming { from, to }
}

fn check_assignments(generics: &syn::Generics, settings: &Settings, report: &mut Report) {
    for (index, (name, _)) in settings.types.iter().enumerate() {
        if !generics
            .type_params()
            .any(|parameter| parameter.ident == *name)
        {
            report.error(
                name,
                format!("the enum has no type parameter `{name}`"),
                "name one of its parameters",
            );
        } else if settings.types[..index]
            .iter()
            .any(|(earlier, _)| earlier == name)
        {
            report.error(
                name,
                format!("`{name}` is given a type twice"),
                "remove one",
            );
        }
    }
}
