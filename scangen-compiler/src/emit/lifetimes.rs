//! Fits the types that the user wrote to the lifetime of the source.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lifetime;

/// Whether `token` is this sign.
pub(crate) fn is_punct(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// What becomes of a `&` with no lifetime.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum References {
    /// It stays as it is.
    Keep,
    /// It gets the new lifetime.
    Borrow,
}

/// Puts `to` in place of each lifetime whose name `is_renamed` accepts.
pub(crate) fn rename_lifetimes(
    tokens: TokenStream,
    is_renamed: &dyn Fn(&Ident) -> bool,
    to: &Lifetime,
    references: References,
) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut renamed = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let is_lifetime = index > 0 && is_punct(&tokens[index - 1], '\'');
        renamed.extend([match token {
            TokenTree::Group(group) => {
                let inner = rename_lifetimes(group.stream(), is_renamed, to, references);
                let mut new = Group::new(group.delimiter(), inner);
                new.set_span(group.span());
                new.into()
            }
            TokenTree::Ident(name) if is_lifetime && is_renamed(name) => to.ident.clone().into(),
            other => other.clone(),
        }]);
        let has_lifetime = tokens
            .get(index + 1)
            .is_some_and(|next| is_punct(next, '\''));
        if references == References::Borrow && is_punct(token, '&') && !has_lifetime {
            to.to_tokens(&mut renamed);
        }
    }
    renamed
}
