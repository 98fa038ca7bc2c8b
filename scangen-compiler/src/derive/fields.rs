//! Matches the named fields of a variant with the groups of its pattern.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::Report;
use crate::diagnostic::Diagnostic;
use crate::emit::{self, Types};
use crate::regex::Tagged;
use crate::spec::GroupsId;

/// Types that are surely no `Option`. Any other name may be an alias, and is left to rustc.
const PLAIN_TYPES: &str =
    "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String Span Range";

/// An expression for the variant as an `Option`, which is `None` if a field does not parse.
/// `None` if a field has no group that fits, which is then reported. `rule` is what to call the rule.
pub(super) fn fill(
    variant: &Ident,
    fields: &syn::FieldsNamed,
    groups: Option<(GroupsId, &Tagged)>,
    rule: &str,
    types: &Types,
    report: &mut Report,
) -> Option<TokenStream> {
    let pattern = groups.map(|(_, pattern)| pattern);
    let values: Vec<_> = fields
        .named
        .iter()
        .map(|field| value(field, pattern, rule, types, report))
        .collect();
    let values: Vec<TokenStream> = values.into_iter().collect::<Option<_>>()?;
    let Some((GroupsId(id), pattern)) = groups.filter(|_| !values.is_empty()) else {
        return Some(quote!(::core::option::Option::Some(Self::#variant {})));
    };
    let (runtime, lexer, id) = (&types.runtime, emit::lexer(), Literal::u16_unsuffixed(id));
    let is_used = |name: &String| fields.named.iter().any(|field| name_of(field) == *name);
    let spans = pattern.names.0.iter().enumerate().map(|(index, name)| {
        if is_used(name) {
            span_of(index).into_token_stream()
        } else {
            quote!(_)
        }
    });
    let count = Literal::usize_unsuffixed(pattern.names.0.len());
    Some(quote! {
        #runtime::__private::with_groups::<Self, #count>(#lexer, #id, |#lexer, [#(#spans),*]| {
            ::core::option::Option::Some(Self::#variant { #(#values),* })
        })
    })
}

fn name_of(field: &syn::Field) -> String {
    field
        .ident
        .as_ref()
        .map(|name| name.unraw().to_string())
        .unwrap_or_default()
}

fn span_of(group: usize) -> Ident {
    format_ident!("scangen_group_{group}")
}

/// `name: value`, at the field, so that rustc blames that for a type that does not fit.
fn value(
    field: &syn::Field,
    pattern: Option<&Tagged>,
    rule: &str,
    types: &Types,
    report: &mut Report,
) -> Option<TokenStream> {
    let (ident, name, ty) = (&field.ident, name_of(field), &field.ty);
    let Some((pattern, index)) =
        pattern.and_then(|pattern| Some((pattern, pattern.names.index(&name)?)))
    else {
        let known = pattern
            .iter()
            .flat_map(|pattern| &pattern.names.0)
            .map(String::as_str);
        let error = Diagnostic::error(
            report.site(ident),
            format!("{rule} has no group `{name}` to fill this field"),
        );
        let help = format!("put `(?<{name}>...)` around that part of a `#[regex]`");
        report.diagnostics.push(error.suggest(&name, known, help));
        return None;
    };
    let is_optional = !pattern.always_has(index);
    if is_optional && is_plain(ty) {
        let message = format!("the group `{name}` may take no part in a match of {rule}");
        report.error(
            ty,
            message,
            "put the field's type in an `Option`, or make the group part of every match",
        );
        return None;
    }
    let first = ty.to_token_stream().into_iter().next();
    let span =
        Span::call_site().located_at(first.map_or_else(Span::call_site, |token| token.span()));
    let function = Ident::new(
        if is_optional {
            "optional_field"
        } else {
            "field"
        },
        span,
    );
    let (runtime, lexer, group) = (
        emit::at(&types.runtime, span),
        emit::lexer(),
        span_of(index),
    );
    Some(quote_spanned!(span=> #ident: #runtime::__private::#function(#lexer, #group)?))
}

fn is_plain(ty: &syn::Type) -> bool {
    match ty {
        syn::Type::Reference(_) => true,
        syn::Type::Group(group) => is_plain(&group.elem),
        syn::Type::Path(path) => path
            .path
            .segments
            .last()
            .is_some_and(|last| PLAIN_TYPES.split(' ').any(|name| last.ident == name)),
        _ => false,
    }
}
