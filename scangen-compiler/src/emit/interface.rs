//! Writes what the user's code sees of a scanner.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::GenericParam;

use super::{Glue, Numbering, Types, Variant, is_camel_case, lexer};
use crate::charset::Encoding;

impl Glue {
    pub(super) fn interface(&self, encoding: Encoding, numbering: &Numbering) -> TokenStream {
        let Types {
            runtime,
            lifetime,
            extras,
            error,
            ..
        } = &self.types;
        let header = self.header(&quote!(#runtime::Scanner<#lifetime>));
        let source = match encoding {
            Encoding::Utf8 => quote!(str),
            Encoding::Bytes => quote!([u8]),
        };
        let (lexer, modes, names, borrowing) =
            (lexer(), self.modes(), self.names(), self.borrowing());
        let inline = self.inline(numbering);
        quote! {
            #header {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;
                const IS_GENERATED: bool = true;
                #inline
                fn lex(#lexer: &mut #runtime::Lexer<#lifetime, Self>)
                    -> ::core::option::Option<::core::result::Result<Self, #error>>
                {
                    #runtime::__private::next_token(#lexer)
                }
            }
            #modes
            #names
            #borrowing
        }
    }

    /// With only unit variants, `lex` is so short that it belongs in every caller: `collect` measured
    /// a fifth faster. With actions, or unoptimized, each copy would cost much code and stack.
    fn inline(&self, numbering: &Numbering) -> TokenStream {
        if numbering.others.is_empty() && self.make_error.is_none() {
            quote! {
                #[cfg_attr(debug_assertions, inline)]
                #[cfg_attr(not(debug_assertions), inline(always))]
            }
        } else {
            quote!(#[inline])
        }
    }

    pub(super) fn mode_type(&self) -> Ident {
        format_ident!("{}Mode", self.types.name)
    }

    fn modes(&self) -> Option<TokenStream> {
        let Types {
            runtime,
            name,
            visibility,
            generics,
            ..
        } = &self.types;
        let (modes, mode_type) = (&self.modes, self.mode_type());
        let (initial, others) = modes.split_first()?;
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let lints = self.lints();
        let summary = format!(" The modes of the scanner of `{name}`.");
        let docs = others.iter().map(|mode| format!(" The mode `{mode}`."));
        let allow = (!modes.iter().all(is_camel_case))
            .then(|| quote!(#[allow(non_camel_case_types, clippy::upper_case_acronyms)]));
        Some(quote! {
            #[doc = #summary]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            #allow
            #visibility enum #mode_type {
                #[doc = " The mode in which a scan starts."]
                #[default]
                #initial,
                #(#[doc = #docs] #others,)*
            }
            #lints
            #[automatically_derived]
            impl #parameters #runtime::Modal for #name #arguments #bounds {
                type Mode = #mode_type;
                const MODES: &'static [#mode_type] = &[#(#mode_type::#modes),*];
                #[inline]
                fn mode_index(mode: #mode_type) -> ::core::primitive::u16 {
                    mode as ::core::primitive::u16
                }
            }
        })
    }

    fn names(&self) -> Option<TokenStream> {
        let Types {
            name,
            visibility,
            generics,
            ..
        } = &self.types;
        let lints = self.lints();
        let variants = self.has_names.then_some(&self.variants)?;
        let header = inherent_header(name, generics);
        let names = variants.iter().map(|Variant { name, .. }| {
            let text = syn::ext::IdentExt::unraw(name).to_string();
            quote!(Self::#name { .. } => #text,)
        });
        let literals = variants.iter().filter_map(|Variant { name, literal }| {
            let text = literal.as_ref()?;
            Some(quote!(Self::#name { .. } => ::core::option::Option::Some(#text),))
        });
        let others = variants
            .iter()
            .any(|variant| variant.literal.is_none())
            .then(|| quote!(_ => ::core::option::Option::None,));
        Some(quote! {
            #lints
            #header {
                #[doc = " The name of the variant."]
                #visibility const fn name(&self) -> &'static str {
                    match *self { #(#names)* }
                }
                #[doc = " The text of the token, if it is always the same."]
                #visibility const fn literal(&self) -> ::core::option::Option<&'static str> {
                    match *self { #(#literals)* #others }
                }
            }
        })
    }

    /// Lets a stream name the enum for each lifetime of its buffer, and a saved state for none.
    /// Where bounds could forbid another lifetime, the enum stands for itself.
    fn borrowing(&self) -> TokenStream {
        let Types {
            runtime,
            name,
            generics,
            ..
        } = &self.types;
        let (header, token) = match generics.params.iter().collect::<Vec<_>>()[..] {
            [GenericParam::Lifetime(only)]
                if only.bounds.is_empty() && generics.where_clause.is_none() =>
            {
                (
                    quote!(#[automatically_derived] impl #runtime::__private::Borrowing for #name<'_>),
                    quote!(#name<'scangen>),
                )
            }
            _ if generics.params.is_empty() => (
                quote!(#[automatically_derived] impl #runtime::__private::Borrowing for #name),
                quote!(Self),
            ),
            _ => {
                let (parameters, arguments, bounds) = generics.split_for_impl();
                let lints = self.lints();
                let header = quote!(impl #parameters #runtime::__private::Borrowing for #name #arguments #bounds);
                (
                    quote!(#lints #[automatically_derived] #header),
                    quote!(Self),
                )
            }
        };
        quote!(#header { type Token<'scangen> = #token; })
    }
}

/// `impl<T> Name<'_, T>`. A lifetime is named only if a bound may need it, as a lint demands.
fn inherent_header(name: &Ident, generics: &syn::Generics) -> TokenStream {
    let mut declared = generics.clone();
    let is_needed = |lifetime: &syn::Lifetime| {
        let (text, bounds) = (generics.to_token_stream(), &generics.where_clause);
        let text = quote!(#text #bounds).to_string();
        let words = text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '\''));
        words.filter(|&word| lifetime.to_string() == word).count() > 1
    };
    let (mut arguments, mut kept) = (Vec::new(), Vec::new());
    for parameter in &generics.params {
        let argument = match parameter {
            GenericParam::Lifetime(own) if own.bounds.is_empty() && !is_needed(&own.lifetime) => {
                arguments.push(quote!('_));
                continue;
            }
            GenericParam::Lifetime(own) => own.lifetime.to_token_stream(),
            GenericParam::Type(own) => own.ident.to_token_stream(),
            GenericParam::Const(own) => own.ident.to_token_stream(),
        };
        arguments.push(argument);
        kept.push(parameter.clone());
    }
    declared.params = kept.into_iter().collect();
    let (parameters, _, bounds) = declared.split_for_impl();
    let arguments = (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>));
    quote!(impl #parameters #name #arguments #bounds)
}
