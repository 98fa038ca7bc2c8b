//! Puts the types that the option `type` gives in the place of their parameters.

use crate::emit::is_punct;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Each parameter that was given a type, and that type.
pub(super) struct Assigned(pub Vec<(Ident, TokenStream)>);

impl Assigned {
    pub fn get(&self, parameter: &Ident) -> Option<&TokenStream> {
        self.0
            .iter()
            .find(|(name, _)| name == parameter)
            .map(|(_, given)| given)
    }

    /// `tokens`, with each such parameter replaced.
    pub fn apply(&self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let replace = |(index, token): (usize, &TokenTree)| match (token, &tokens[..index]) {
            (TokenTree::Group(group), _) => {
                let mut new = Group::new(group.delimiter(), self.apply(group.stream()));
                new.set_span(group.span());
                new.into_token_stream()
            }
            // The `N` of `'N` and of `module::N` is no parameter.
            (_, [.., last]) if is_punct(last, '\'') => token.to_token_stream(),
            (_, [.., a, b]) if is_punct(a, ':') && is_punct(b, ':') => token.to_token_stream(),
            // Nor is that of `Trait<N = u8>` or of `Trait<N: Copy>`.
            (_, before) if names_associated_type(before, &tokens[index + 1..]) => {
                token.to_token_stream()
            }
            (TokenTree::Ident(name), _) => self.get(name).cloned().unwrap_or(quote!(#name)),
            _ => token.to_token_stream(),
        };
        tokens.iter().enumerate().map(replace).collect()
    }

    /// The `where` clause for the parameters that are left. A bound on given types alone is
    /// dropped: it holds for them, or fails where they are written.
    pub fn where_clause(&self, generics: &syn::Generics) -> TokenStream {
        let types = generics.type_params().map(|parameter| &parameter.ident);
        let names = types.chain(generics.const_params().map(|parameter| &parameter.ident));
        let (given, left): (Vec<_>, Vec<_>) = names.partition(|name| self.get(name).is_some());
        let predicates = generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates);
        let kept = predicates
            .map(ToTokens::to_token_stream)
            .filter(|predicate| mentions(predicate, &left) || !mentions(predicate, &given));
        let kept: Vec<_> = kept.map(|predicate| self.apply(predicate)).collect();
        if kept.is_empty() {
            quote!()
        } else {
            quote!(where #(#kept),*)
        }
    }
}

fn names_associated_type(before: &[TokenTree], after: &[TokenTree]) -> bool {
    match after {
        [next, ..] if is_punct(next, '=') => true,
        [next, later, ..] if is_punct(next, ':') && !is_punct(later, ':') => before
            .last()
            .is_some_and(|last| is_punct(last, '<') || is_punct(last, ',')),
        _ => false,
    }
}

fn mentions(tokens: &TokenStream, names: &[&Ident]) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&group.stream(), names),
        TokenTree::Ident(word) => names.contains(&&word),
        _ => false,
    })
}
