//! Writes a scanner as Rust: its tables, and what each action does. Nothing here can fail.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use scangen_runtime::__internal::ActionId;

use crate::spec::{Encoding, ModeId, Spec, Step};
use crate::{Compiled, tables};

/// What an action does after its steps.
pub enum Body {
    /// Nothing.
    Skip,
    /// Gives this unit variant.
    Unit(Ident),
    /// Gives this variant, holding the token's text.
    Slice(Ident),
    /// Runs the user's code. It is an expression for an `Outcome`, with [`lexer`] in scope.
    Code(TokenStream),
}

/// The Rust types that a scanner is made of.
pub struct Types {
    /// The path of the scangen crate.
    pub runtime: TokenStream,
    /// The enum's name.
    pub name: Ident,
    /// Its visibility.
    pub visibility: TokenStream,
    /// Its generics, as it declares them.
    pub generics: syn::Generics,
    /// The parameters of the scanner's `impl`, with the source's lifetime.
    pub parameters: Vec<TokenStream>,
    /// The enum's arguments in that `impl`.
    pub arguments: Vec<TokenStream>,
    /// That `impl`'s `where` clause.
    pub bounds: TokenStream,
    /// The source's lifetime.
    pub lifetime: syn::Lifetime,
    /// The type of the extras.
    pub extras: TokenStream,
    /// The type of errors.
    pub error: TokenStream,
}

/// A variant, for `name()` and `literal()`.
pub struct Variant {
    /// Its name.
    pub name: Ident,
    /// Its fixed text, if it has one.
    pub literal: Option<String>,
}

/// Where generated code goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// To rustc, as a macro's output.
    Macro,
    /// Into a file.
    File,
}

/// All that the generated code needs beyond the spec.
pub struct Glue {
    /// Where the code goes.
    pub destination: Destination,
    /// The types.
    pub types: Types,
    /// The body of each action of the spec.
    pub bodies: Vec<Body>,
    /// An expression for the default error, with [`lexer`] in scope.
    pub make_error: Option<TokenStream>,
    /// The variant that stands for unmatched text.
    pub unmatched: Option<Ident>,
    /// The variants of the enum of modes. With none, there is no such enum.
    pub modes: Vec<Ident>,
    /// The variants.
    pub variants: Vec<Variant>,
    /// Whether the enum gets `name()` and `literal()`.
    pub has_names: bool,
}

/// The name of the lexer in generated functions. A user's callback will not be called that.
pub fn lexer() -> Ident {
    format_ident!("scangen_lexer")
}

impl Glue {
    /// The items that make the enum a scanner.
    pub fn scanner(&self, spec: &Spec, compiled: &Compiled) -> TokenStream {
        let numbering = Numbering::new(spec, &self.bodies);
        let table = Literal::byte_string(&tables::encode(spec, compiled, &numbering.ids));
        let private = self.private();
        let tables = quote! {
            static CACHE: #private::Cache = #private::Cache::new();
            static TABLES: #private::Tables<'static> = #private::Tables::new(#table, &CACHE);
            &TABLES
        };
        TokenStream::from_iter([
            self.interface(spec.encoding),
            self.rules(spec, &numbering, &tables),
        ])
    }

    /// The same items after an error, so that the code which uses them gives no errors of its own.
    pub fn stub(&self, spec: &Spec) -> TokenStream {
        let numbering = Numbering::new(spec, &self.bodies);
        let rules = self.rules(spec, &numbering, &quote!(::core::unreachable!()));
        TokenStream::from_iter([self.interface(spec.encoding), rules])
    }

    /// Lints pass over what a macro writes, and an `allow` there would break a user's `forbid`.
    fn lints(&self) -> Option<TokenStream> {
        (self.destination == Destination::File)
            .then(|| quote!(#[allow(dead_code, deprecated, clippy::all, clippy::pedantic)]))
    }

    fn private(&self) -> TokenStream {
        let runtime = &self.types.runtime;
        quote!(#runtime::__private)
    }

    fn header(&self, implemented: &TokenStream) -> TokenStream {
        let Types {
            name,
            parameters,
            arguments,
            bounds,
            ..
        } = &self.types;
        let arguments = (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>));
        let lints = self.lints();
        quote! {
            #lints
            #[automatically_derived]
            impl<#(#parameters),*> #implemented for #name #arguments #bounds
        }
    }

    /// What the user's code sees.
    fn interface(&self, encoding: Encoding) -> TokenStream {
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
        quote! {
            #header {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;
                const IS_GENERATED: bool = true;
                #[inline]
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

    fn mode_type(&self) -> Ident {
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
        let summary = format!(" The modes of the scanner of `{name}`.");
        let docs = others.iter().map(|mode| format!(" The mode `{mode}`."));
        let is_camel_case = |mode: &Ident| {
            let mode = mode.to_string();
            mode.starts_with(char::is_uppercase)
                && !mode.contains('_')
                && mode != mode.to_uppercase()
        };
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
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let names = variants.iter().map(|Variant { name, .. }| {
            let text = syn::ext::IdentExt::unraw(name).to_string();
            quote!(Self::#name { .. } => #text,)
        });
        let literals = variants.iter().filter_map(|Variant { name, literal }| {
            let text = literal.as_ref()?;
            Some(quote!(Self::#name { .. } => ::core::option::Option::Some(#text),))
        });
        let others = (variants.iter().any(|variant| variant.literal.is_none()))
            .then(|| quote!(_ => ::core::option::Option::None,));
        Some(quote! {
            #lints
            impl #parameters #name #arguments #bounds {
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

    /// Lets a stream name the enum for each lifetime of its buffer.
    fn borrowing(&self) -> Option<TokenStream> {
        let Types {
            runtime,
            name,
            generics,
            ..
        } = &self.types;
        let (own, other) = match Vec::from_iter(&generics.params)[..] {
            _ if generics.where_clause.is_some() => return None,
            [] => (None, None),
            [syn::GenericParam::Lifetime(only)] if only.bounds.is_empty() => {
                (Some(quote!(<'_>)), Some(quote!(<'a>)))
            }
            _ => return None,
        };
        Some(quote! {
            #[automatically_derived]
            impl #runtime::__private::Borrowing for #name #own {
                type Token<'a> = #name #other;
            }
        })
    }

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
    fn rules(&self, spec: &Spec, numbering: &Numbering, tables: &TokenStream) -> TokenStream {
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
        let with_code = Vec::from_iter(with_code);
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
            Body::Slice(variant) => {
                let slice = quote::quote_spanned!(variant.span()=> #lexer.slice());
                quote!(#outcome::Emit(Self::#variant(#slice)))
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

/// The ids of the actions. Those that only give a unit variant come first, one for each variant.
struct Numbering<'g> {
    /// What the tables hold for each action.
    ids: Vec<ActionId>,
    units: Vec<&'g Ident>,
    /// The id and the index of each action that needs code.
    others: Vec<(ActionId, usize)>,
}

impl<'g> Numbering<'g> {
    fn new(spec: &Spec, bodies: &'g [Body]) -> Self {
        let mut ids = vec![ActionId::SKIP; bodies.len()];
        let (mut units, mut unit_ids, mut rest) =
            (Vec::new(), std::collections::BTreeMap::new(), Vec::new());
        for (index, (action, body)) in spec.actions.iter().zip(bodies).enumerate() {
            match body {
                Body::Skip if action.is_skip() => {}
                Body::Unit(variant) if action.steps.is_empty() => {
                    ids[index] = *unit_ids.entry(variant.to_string()).or_insert_with(|| {
                        units.push(variant);
                        ActionId((units.len() - 1) as u16)
                    });
                }
                _ => rest.push(index),
            }
        }
        let others = Vec::from_iter((units.len()..).map(|id| ActionId(id as u16)).zip(rest));
        // A callback that is known to skip keeps its code, so that its variant counts as used.
        for &(id, index) in others
            .iter()
            .filter(|&&(_, index)| !spec.actions[index].is_skip())
        {
            ids[index] = id;
        }
        Numbering { ids, units, others }
    }
}
