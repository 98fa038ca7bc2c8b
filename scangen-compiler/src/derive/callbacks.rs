//! Writes the code that calls a user's callbacks and guards.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;

use super::generics::Renaming;
use crate::charset::Encoding;
use crate::emit::is_punct;
use crate::emit::{self, Body, Types};
use crate::spec::Gives;

/// What a match is to become.
pub(super) enum Target<'v> {
    /// Nothing: the rule is a skip.
    Skip,
    /// Nothing, as the rule has a fault.
    Faulty,
    Unit(&'v Ident),
    /// A variant that holds one value, with the place to blame if the text cannot be that.
    Value(&'v Ident, Span),
    /// A variant with named fields, and an expression for an `Option` of it.
    Fields(&'v Ident, TokenStream),
}

pub(super) struct Caller<'a> {
    pub types: &'a Types,
    pub renaming: &'a Renaming,
}

impl Caller<'_> {
    /// What a match gives, and the code for that.
    pub fn action(&self, target: Target, callback: Option<&TokenStream>) -> (Gives, Body) {
        let name = |variant: &Ident| variant.unraw().to_string();
        let (runtime, lifetime) = (&self.types.runtime, &self.types.lifetime);
        let private = quote!(#runtime::__private);
        let Some(callback) = callback else {
            return match target {
                Target::Skip | Target::Faulty => (Gives::Nothing, Body::Skip),
                Target::Unit(variant) => (Gives::Token(name(variant)), Body::Unit(variant.clone())),
                Target::Value(variant, rule) => (
                    Gives::Token(name(variant)),
                    Body::Slice(variant.clone(), rule),
                ),
                Target::Fields(variant, token) => {
                    (Gives::Token(name(variant)), Body::Fields(token))
                }
            };
        };
        let call = self.call(callback);
        let (variant, code) = match target {
            Target::Faulty => return (Gives::Nothing, Body::Skip),
            Target::Skip => (
                None,
                quote!(#private::SkipReturn::<#lifetime, Self>::outcome(#call)),
            ),
            Target::Unit(variant) => (
                Some(variant),
                quote!(#private::variant_outcome::<(), Self>(|()| Self::#variant, #call)),
            ),
            Target::Value(variant, _) => (
                Some(variant),
                quote!(#private::variant_outcome::<_, Self>(Self::#variant, #call)),
            ),
            Target::Fields(variant, token) => (
                Some(variant),
                quote! {
                    match #token {
                        ::core::option::Option::Some(scangen_token) => {
                            #private::variant_outcome::<(), Self>(|()| scangen_token, #call)
                        }
                        ::core::option::Option::None => #private::Outcome::Refused,
                    }
                },
            ),
        };
        if always_skips(callback) {
            (Gives::Nothing, Body::Code(code))
        } else {
            (Gives::Code(variant.map(name)), Body::Code(code))
        }
    }

    /// An expression that calls `callback`. It has the callback's span, for rustc's own errors.
    pub fn call(&self, callback: &TokenStream) -> TokenStream {
        let (callback, span, runtime) = self.locate(callback);
        let (lexer, lifetime) = (emit::lexer(), &self.types.lifetime);
        if is_closure(&callback) {
            return quote_spanned!(span=> #runtime::__private::call(#lexer, #callback));
        }
        if syn::parse2::<syn::Path>(callback.clone()).is_err() {
            return quote_spanned!(span=> #callback(#lexer));
        }
        quote_spanned! {span=> {
            let scangen_callback = &#callback;
            let scangen_returned = scangen_callback(#lexer);
            #runtime::__private::signature::<#lifetime, Self, _>(scangen_callback).check();
            scangen_returned
        }}
    }

    /// An expression that calls `guard`.
    pub fn guard(&self, guard: &TokenStream) -> TokenStream {
        let ((guard, span, runtime), lexer) = (self.locate(guard), emit::lexer());
        quote_spanned!(span=> #runtime::__private::guard(#lexer, #guard))
    }

    /// The user's code with the source's lifetime, its span, and the runtime's path at that span.
    fn locate(&self, code: &TokenStream) -> (TokenStream, Span, TokenStream) {
        let code = self.renaming.apply(code);
        let first = code.clone().into_iter().next();
        let span = Span::call_site()
            .located_at(first.as_ref().map_or_else(Span::call_site, TokenTree::span));
        (code, span, emit::at(&self.types.runtime, span))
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
pub(super) fn always_skips(callback: &TokenStream) -> bool {
    let text = without_spaces(callback);
    let forms = [
        "logos::skip",
        "scangen::skip",
        "|_|logos::Skip",
        "|_|scangen::Skip",
    ];
    forms.contains(&text.trim_start_matches("::"))
}

/// Whether the callback is `|lex| lex.slice()`, and `field` can hold that. A rule with no callback does
/// the same, and faster. With another field, the callback has to stay for rustc's error to be right.
pub(super) fn gives_the_text(
    callback: &TokenStream,
    field: &syn::Type,
    encoding: Encoding,
) -> bool {
    let source = match encoding {
        Encoding::Utf8 => "str",
        Encoding::Bytes => "[u8]",
    };
    let is_text = matches!(field, syn::Type::Reference(to) if to.mutability.is_none() && without_spaces(&to.elem) == source);
    let callback = without_spaces(callback);
    let closure = callback
        .strip_prefix('|')
        .and_then(|rest| rest.split_once('|'));
    is_text && closure.is_some_and(|(name, body)| body.strip_suffix(".slice()") == Some(name))
}

/// Whether `code` calls the method `capture` or `capture_span`.
pub(super) fn asks_for_groups(code: &TokenStream) -> bool {
    let text = without_spaces(code);
    text.contains(".capture(") || text.contains(".capture_span(")
}

fn without_spaces(code: &impl ToTokens) -> String {
    let code = code.to_token_stream().to_string();
    code.split_whitespace().collect()
}
