//! Writes what only some scanners have: guards, groups and the merging of unmatched text.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Glue, Numbering, Types, lexer};
use crate::spec::{Spec, Step, Unmatched};

impl Glue {
    /// Those items of `Rules` that `spec` needs. `tables` are those of its groups.
    pub(super) fn matches(
        &self,
        spec: &Spec,
        numbering: &Numbering,
        tables: &[Option<Vec<u8>>],
    ) -> TokenStream {
        let notes = spec.notes_matches().then(|| {
            quote!(
                const NOTES_MATCHES: bool = true;
            )
        });
        let merges = (spec.unmatched == Unmatched::Merged).then(|| {
            quote!(
                const MERGES_UNMATCHED: bool = true;
            )
        });
        let (admits, groups) = (self.admits(spec, numbering), groups(spec, tables));
        quote!(#notes #merges #admits #groups)
    }

    fn admits(&self, spec: &Spec, numbering: &Numbering) -> Option<TokenStream> {
        let (
            Types {
                runtime, lifetime, ..
            },
            lexer,
        ) = (&self.types, lexer());
        let arms = self.guards.iter().map(|(index, guard)| {
            let id = Literal::u16_unsuffixed(numbering.ids[index.0].0);
            let notes = spec.actions[index.0]
                .steps
                .iter()
                .filter(|step| matches!(step, Step::NoteGroups(_)));
            let notes = notes.map(|&step| self.step(step, numbering));
            quote!(#id => { #(#notes;)* #guard })
        });
        (!self.guards.is_empty()).then(|| {
            quote! {
                #[inline]
                fn admits(scangen_action: ::core::primitive::u16, #lexer: &mut #runtime::Lexer<#lifetime, Self>) -> bool {
                    match scangen_action {
                        #(#arms)*
                        _ => true,
                    }
                }
            }
        })
    }
}

fn groups(spec: &Spec, tables: &[Option<Vec<u8>>]) -> Option<TokenStream> {
    let arms = spec
        .groups
        .iter()
        .zip(tables)
        .enumerate()
        .filter_map(|(id, (groups, table))| {
            let (id, names) = (Literal::usize_unsuffixed(id), &groups.pattern.names.0);
            let table = Literal::byte_string(table.as_ref()?);
            Some(quote!(#id => ::core::option::Option::Some((&[#(#names),*], #table)),))
        });
    (!tables.is_empty()).then(|| {
        quote! {
            #[inline]
            fn groups(id: ::core::primitive::u16) -> ::core::option::Option<(&'static [&'static str], &'static [u8])> {
                match id {
                    #(#arms)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}
