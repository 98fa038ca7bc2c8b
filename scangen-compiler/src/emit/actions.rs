//! Writes what each action does.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use scangen_runtime::__internal::ActionId;

use super::{Body, Glue, Numbering, Types, at, lexer};
use crate::spec::{ActionIndex, Claim, ModeId, Spec, Step, Unmatched};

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
        groups: &[Option<Vec<u8>>],
    ) -> TokenStream {
        let Types {
            runtime,
            lifetime,
            error,
            ..
        } = &self.types;
        let (lexer, private) = (lexer(), self.private());
        let header = self.header(&quote!(#private::Rules<#lifetime>));
        let simple = self.simple(&numbering.simple);
        let arms = numbering.others.iter().map(|&(id, index)| {
            let steps = spec.actions[index]
                .steps
                .iter()
                .map(|&step| self.step(step, numbering));
            let (id, outcome) = (
                Literal::u16_unsuffixed(id.0),
                self.outcome(&self.bodies[index]),
            );
            let origin = self.origins.get(&ActionIndex(index));
            quote!(#id => { #origin #(#steps;)* #outcome })
        });
        let mut unmatched = match &self.unmatched {
            Some(variant) => self.outcome(&Body::Unit(variant.clone())),
            None => quote!(#private::Outcome::Refused),
        };
        if self.pre_action.is_some() {
            let call = self.step(Step::PreAction, numbering);
            unmatched = quote!({ #call; #unmatched });
        }
        let (has_callback, make_error) = (self.has_callback(spec, numbering), self.make_error());
        let matches = self.matches(spec, numbering, groups);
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
                #simple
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
                #matches
                #[inline]
                fn tables() -> &'static #private::Tables<'static> {
                    #tables
                }
            }
        }
    }

    /// Tells a stream which actions run the user's code, and so have to wait for their lookahead.
    fn has_callback(&self, spec: &Spec, numbering: &Numbering) -> Option<TokenStream> {
        let makes_errors = self.make_error.is_some();
        let has_code = |index: usize| match self.bodies[index] {
            Body::Code(_) => true,
            Body::Fields(_) if makes_errors => true,
            _ => {
                spec.actions[index].claim == Claim::Guarded
                    || spec.actions[index].steps.contains(&Step::PreAction)
            }
        };
        let with_code = numbering
            .others
            .iter()
            .filter(|&&(_, index)| has_code(index));
        let unmatched = match spec.unmatched {
            Unmatched::Apart => &[ActionId::UNMATCHED][..],
            Unmatched::Merged => &[ActionId::UNMATCHED, ActionId::RUN],
        };
        let ids = with_code.map(|(id, _)| id).chain(
            unmatched
                .iter()
                .filter(|_| makes_errors || self.pre_action.is_some()),
        );
        let ids: Vec<_> = ids.map(|id| Literal::u16_unsuffixed(id.0)).collect();
        (!ids.is_empty()).then(|| {
            quote! {
                #[inline]
                fn has_callback(action: ::core::primitive::u16) -> bool {
                    ::core::matches!(action, #(#ids)|*)
                }
            }
        })
    }

    pub(super) fn step(&self, step: Step, numbering: &Numbering) -> TokenStream {
        let lexer = lexer();
        let mode = |mode: ModeId| {
            let (mode_type, mode) = (self.mode_type(), &self.modes[usize::from(mode.0)]);
            quote!(#mode_type::#mode)
        };
        let private = self.private();
        match step {
            Step::Begin(next) => {
                let next = mode(next);
                quote!(#lexer.begin(#next))
            }
            Step::Push(next) => {
                let next = mode(next);
                quote!(#lexer.push_mode(#next))
            }
            Step::Save => quote!(#lexer.push_mode(#lexer.mode())),
            Step::Pop => quote!(#lexer.pop_mode()),
            Step::More => quote!(#lexer.more()),
            Step::Finish => quote!(#lexer.finish()),
            Step::Less(bytes) => {
                let bytes = Literal::usize_unsuffixed(bytes);
                quote!(#private::keep_at_most(#lexer, #bytes))
            }
            Step::GiveBack(bytes) => {
                let bytes = Literal::usize_unsuffixed(bytes);
                quote!(#private::give_back(#lexer, #bytes))
            }
            Step::PreAction => {
                let function = &self.pre_action;
                quote!(let () = #function(#lexer))
            }
            Step::Then(action) => {
                let id = Literal::u16_unsuffixed(numbering.ids[action.0].0);
                quote!(#private::then(#lexer, #id))
            }
            Step::NoteGroups(id) => {
                let id = Literal::u16_unsuffixed(id.0);
                quote!(#private::note_groups(#lexer, #id))
            }
        }
    }

    fn outcome(&self, body: &Body) -> TokenStream {
        let (runtime, lexer) = (&self.types.runtime, lexer());
        let outcome = quote!(#runtime::__private::Outcome);
        match body {
            Body::Skip => quote!(#outcome::Skip),
            Body::Unit(variant) => quote!(#outcome::Emit(Self::#variant)),
            Body::Slice(variant, rule) => {
                let token = self.holding(variant, *rule, &quote!(#lexer.slice()));
                quote!(#outcome::Emit(#token))
            }
            Body::Fields(token) => quote!(#token.map_or(#outcome::Refused, #outcome::Emit)),
            Body::Plain(code) | Body::Code(code) => code.clone(),
        }
    }

    /// The `variant` that holds `text`. If it cannot, rustc blames the `rule`.
    fn holding(&self, variant: &Ident, rule: Span, text: &TokenStream) -> TokenStream {
        let (runtime, span) = (
            at(&self.types.runtime, rule),
            Span::call_site().located_at(rule),
        );
        let variant = at(&quote!(Self::#variant), rule);
        quote_spanned!(span=> #runtime::__private::holding(#text, #variant))
    }

    /// The items of `Rules` for the simple actions, which have these `bodies`.
    fn simple(&self, bodies: &[&Body]) -> TokenStream {
        let count = Literal::usize_unsuffixed(bodies.len());
        let count = quote!(const UNITS: ::core::primitive::u16 = #count;);
        let text = quote!(scangen_text);
        let token = |body: &&Body| match body {
            Body::Slice(variant, rule) => Some(self.holding(variant, *rule, &text)),
            Body::Unit(variant) => Some(quote!(Self::#variant)),
            _ => None,
        };
        let tokens: Vec<_> = bodies.iter().filter_map(token).collect();
        let Some((last, others)) = tokens.split_last() else {
            return count;
        };
        let ids = (0..others.len()).map(Literal::usize_unsuffixed);
        let choice = quote! {
            ::core::option::Option::Some(match scangen_action {
                #(#ids => #others,)*
                _ => #last,
            })
        };
        if bodies.iter().all(|body| matches!(body, Body::Unit(_))) {
            return quote! {
                #count
                #[inline]
                fn unit(scangen_action: ::core::primitive::u16) -> ::core::option::Option<Self> {
                    #choice
                }
            };
        }
        let (runtime, lifetime) = (&self.types.runtime, &self.types.lifetime);
        // `Self::Source` could also mean a variant of that name.
        let source = quote!(<Self as #runtime::Scanner<#lifetime>>::Source);
        quote! {
            #count
            const HOLDS_TEXT: ::core::primitive::bool = true;
            #[inline]
            fn with_text(scangen_action: ::core::primitive::u16, #text: &#lifetime #source)
                -> ::core::option::Option<Self>
            {
                #choice
            }
        }
    }
}
