//! Writes what each action does.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use scangen_runtime::__internal::ActionId;

use super::{Body, Glue, Numbering, Types, at, lexer};
use crate::spec::{ModeId, Spec, Step};

impl Glue {
    fn make_error(&self) -> Option<TokenStream> {
        let Types {
            runtime,
            lifetime,
            error,
            ..
        } = &self.types;
        let (lexer, make_error) = (lexer(), self.make_error.as_ref()?);
        Some(quote! {
            fn error(#lexer: &mut #runtime::Lexer<#lifetime, Self>) -> #error {
                ::core::convert::Into::into(#make_error)
            }
        })
    }

    /// The tables and the actions.
    pub(super) fn rules(
        &self,
        spec: &Spec,
        numbering: &Numbering,
        tables: &TokenStream,
    ) -> TokenStream {
        let Types {
            runtime,
            lifetime,
            error,
            ..
        } = &self.types;
        let (lexer, private) = (lexer(), self.private());
        let header = self.header(&quote!(#private::Rules<#lifetime>));
        let units = Literal::usize_unsuffixed(numbering.units.len());
        let unit = unit_function(&numbering.units);
        let arms = numbering.others.iter().map(|&(id, index)| {
            let steps = spec.actions[index]
                .steps
                .iter()
                .map(|&step| self.step(step));
            let (id, outcome) = (
                Literal::u16_unsuffixed(id.0),
                self.outcome(&self.bodies[index]),
            );
            quote!(#id => { #(#steps;)* #outcome })
        });
        let unmatched = match &self.unmatched {
            Some(variant) => self.outcome(&Body::Unit(variant.clone())),
            None => quote!(#private::Outcome::Refused),
        };
        let with_code = (numbering.others.iter())
            .filter(|&&(_, index)| matches!(self.bodies[index], Body::Code(_)))
            .map(|(id, _)| Literal::u16_unsuffixed(id.0));
        // The callback that makes errors runs for unmatched text.
        let unmatched_id =
            (self.make_error.as_ref()).map(|_| Literal::u16_unsuffixed(ActionId::UNMATCHED.0));
        let with_code = Vec::from_iter(with_code.chain(unmatched_id));
        let has_callback = (!with_code.is_empty()).then(|| {
            quote! {
                #[inline]
                fn has_callback(action: ::core::primitive::u16) -> bool {
                    ::core::matches!(action, #(#with_code)|*)
                }
            }
        });
        let make_error = self.make_error();
        let variants = self.variants.iter().map(|variant| &variant.name);
        // The stub for a struct has no variants either, but its type has values.
        let no_variant = self
            .variants
            .is_empty()
            .then(|| quote!(#[allow(unreachable_patterns)] _ => 0));
        // A use keeps `dead_code` quiet without an `allow`.
        let use_names = self
            .has_names
            .then(|| quote!(let _ = (Self::name, Self::literal);));
        let indexes = (0..self.variants.len()).map(Literal::usize_unsuffixed);
        quote! {
            #header {
                const UNITS: ::core::primitive::u16 = #units;
                #unit
                #[inline]
                fn variant_index(&self) -> ::core::primitive::u16 {
                    #use_names
                    match *self { #(Self::#variants { .. } => #indexes,)* #no_variant }
                }
                #[inline]
                fn act(scangen_action: ::core::primitive::u16, #lexer: &mut #runtime::Lexer<#lifetime, Self>)
                    -> #private::Outcome<Self, #error>
                {
                    let _ = &#lexer;
                    match scangen_action {
                        #(#arms)*
                        _ => #unmatched,
                    }
                }
                #make_error
                #has_callback
                #[inline]
                fn tables() -> &'static #private::Tables<'static> {
                    #tables
                }
            }
        }
    }

    fn step(&self, step: Step) -> TokenStream {
        let lexer = lexer();
        let mode = |mode: ModeId| {
            let (mode_type, mode) = (self.mode_type(), &self.modes[usize::from(mode.0)]);
            quote!(#mode_type::#mode)
        };
        let (method, argument) = match step {
            Step::Begin(next) => (quote!(begin), mode(next)),
            Step::Push(next) => (quote!(push_mode), mode(next)),
            Step::Pop => (quote!(pop_mode), quote!()),
            Step::More => (quote!(more), quote!()),
            Step::Less(bytes) => {
                let (runtime, bytes) = (&self.types.runtime, Literal::usize_unsuffixed(bytes));
                return quote!(#runtime::__private::keep_at_most(#lexer, #bytes));
            }
        };
        quote!(#lexer.#method(#argument))
    }

    fn outcome(&self, body: &Body) -> TokenStream {
        let (runtime, lexer) = (&self.types.runtime, lexer());
        let outcome = quote!(#runtime::__private::Outcome);
        match body {
            Body::Skip => quote!(#outcome::Skip),
            Body::Unit(variant) => quote!(#outcome::Emit(Self::#variant)),
            Body::Slice(variant, rule) => {
                let (runtime, span) = (at(runtime, *rule), Span::call_site().located_at(*rule));
                let variant = at(&quote!(Self::#variant), *rule);
                quote_spanned!(span=> #runtime::__private::holding_text(#variant, #lexer))
            }
            Body::Code(code) => code.clone(),
        }
    }
}

fn unit_function(units: &[&Ident]) -> Option<TokenStream> {
    let (last, others) = units.split_last()?;
    let ids = (0..others.len()).map(Literal::usize_unsuffixed);
    Some(quote! {
        #[inline]
        fn unit(action: ::core::primitive::u16) -> ::core::option::Option<Self> {
            ::core::option::Option::Some(match action {
                #(#ids => Self::#others,)*
                _ => Self::#last,
            })
        }
    })
}
