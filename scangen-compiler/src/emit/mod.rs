//! Writes a scanner as Rust: its tables, and what each action does. Nothing here can fail.

mod actions;
mod interface;
mod lifetimes;
mod matches;
mod numbering;

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::spec::{ActionIndex, Spec};
use crate::{Compiled, tables};
pub(crate) use lifetimes::{References, is_punct, rename_lifetimes};
use numbering::Numbering;

/// What an action does after its steps.
pub enum Body {
    /// Nothing.
    Skip,
    /// Gives this unit variant.
    Unit(Ident),
    /// Gives this variant, holding the token's text. If it cannot, rustc blames the span.
    Slice(Ident, Span),
    /// Gives a variant with named fields. It is an expression for an `Option` of it.
    Fields(TokenStream),
    /// Runs none of the user's code. It is an expression for an `Outcome`, with [`lexer`] in scope.
    Plain(TokenStream),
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
    /// The guard of each action that has one, as an expression with [`lexer`] in scope.
    pub guards: BTreeMap<ActionIndex, TokenStream>,
    /// The path of the function for [`Step::PreAction`](crate::spec::Step::PreAction). Unmatched
    /// text calls it too.
    pub pre_action: Option<TokenStream>,
    /// A statement to put first in the code of an action, to tell where that comes from.
    pub origins: BTreeMap<ActionIndex, TokenStream>,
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

/// Whether no lint objects to `name` as the name of a variant.
pub fn is_camel_case(name: &Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && !name.contains('_') && name != name.to_uppercase()
}

/// `tokens`, as if they stood at `place`. rustc's errors about them then point there.
pub fn at(tokens: &TokenStream, place: Span) -> TokenStream {
    tokens
        .clone()
        .into_iter()
        .map(|mut token| {
            token.set_span(token.span().located_at(place));
            token
        })
        .collect()
}

impl Glue {
    /// The items that make the enum a scanner.
    pub fn scanner(&self, spec: &Spec, compiled: &Compiled) -> TokenStream {
        let numbering = Numbering::new(spec, &self.bodies);
        let table = tables::encode(spec, compiled, &numbering.ids);
        let (length, table) = (
            Literal::usize_unsuffixed(table.len()),
            Literal::byte_string(&table),
        );
        let private = self.private();
        // The bytes need one address, which tells scanners apart. `TABLES` is a constant, since the
        // optimizer cannot see into a static from another module's code.
        let tables = quote! {
            static BYTES: #private::Aligned<#length> = #private::Aligned(*#table);
            const TABLES: &#private::Tables<'static> = &#private::Tables::read(&BYTES.0);
            TABLES
        };
        let interface = self.interface(spec.encoding, &numbering);
        let rules = self.rules(spec, &numbering, &tables, &compiled.groups);
        quote!(#interface #rules)
    }

    /// The same items after an error, so that the code which uses them gives no errors of its own.
    pub fn stub(&self, spec: &Spec) -> TokenStream {
        let numbering = Numbering::new(spec, &self.bodies);
        let rules = self.rules(spec, &numbering, &quote!(::core::unreachable!()), &[]);
        let interface = self.interface(spec.encoding, &numbering);
        quote!(#interface #rules)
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
}
