//! The variants of a lex file's enum.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};
use crate::emit::{self, Types};
use crate::lex::LexFile;
use crate::regex::Regex;
use crate::spec::Gives;

struct Variant<'a> {
    name: &'a str,
    ident: Ident,
    /// The types of its values, with commas between them, if it has any.
    fields: Option<TokenStream>,
}

/// The variants, in the order of their first mention.
#[derive(Default)]
pub(super) struct Variants<'a> {
    list: Vec<Variant<'a>>,
    /// The place of each in the list.
    places: BTreeMap<&'a str, usize>,
}

impl<'a> Variants<'a> {
    pub fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    /// Whether there are variants, and `test` holds for the name of each.
    pub fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.list.is_empty() && self.list.iter().all(|variant| test(variant.name))
    }

    /// Adds a variant with these `fields`, unless there is one of that name. Returns the name and
    /// the fields of the one that there is then.
    pub fn ensure(
        &mut self,
        (name, site): (&'a str, Site),
        fields: Option<TokenStream>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Ident, Option<String>) {
        let place = *self.places.entry(name).or_insert_with(|| {
            let ident = identifier(name, site, diagnostics);
            self.list.push(Variant {
                name,
                ident,
                fields,
            });
            self.list.len() - 1
        });
        let Variant { ident, fields, .. } = &self.list[place];
        (ident.clone(), fields.as_ref().map(ToString::to_string))
    }

    /// Whether any holds a part of the source.
    pub fn borrow(&self) -> bool {
        let is_apart = |c: char| c != '\'' && !c.is_alphanumeric();
        let mut fields = self
            .list
            .iter()
            .filter_map(|variant| variant.fields.as_ref());
        fields.any(|fields| fields.to_string().split(is_apart).any(|word| word == "'s"))
    }

    /// The variants as the scanner needs them.
    pub fn for_glue(&self, file: &LexFile) -> Vec<emit::Variant> {
        let mut literals = literals(file);
        self.list
            .iter()
            .map(|variant| emit::Variant {
                name: variant.ident.clone(),
                literal: literals.remove(variant.name).flatten(),
            })
            .collect()
    }

    /// The enum, which has these `derives` beside the usual ones.
    pub fn declaration(&self, types: &Types, derives: Vec<syn::Path>) -> TokenStream {
        let Types {
            runtime,
            name,
            generics,
            ..
        } = types;
        let mut all = vec![quote!(Debug), quote!(Clone), quote!(PartialEq)];
        for path in derives.into_iter().map(ToTokens::into_token_stream) {
            if all
                .iter()
                .all(|known| known.to_string() != path.to_string())
            {
                all.push(path);
            }
        }
        let variants = self.list.iter().map(
            |Variant {
                 name,
                 ident,
                 fields,
             }| {
                let (doc, fields) = (format!(" The token `{name}`."), fields.iter());
                quote!(#[doc = #doc] #ident #((#fields))*)
            },
        );
        let mut idents = self.list.iter().map(|variant| &variant.ident).chain([name]);
        let case = (!idents.all(emit::is_camel_case)).then(|| quote!(non_camel_case_types,));
        let declaration = quote! {
            #[doc = " A token."]
            #[derive(#(#all),*)]
            #[allow(dead_code, #case clippy::all, clippy::pedantic)]
            pub enum #name #generics { #(#variants,)* }
        };
        // The lint that the macro is for never looks at an enum with a lifetime.
        if generics.params.is_empty() {
            quote!(#runtime::__private::declare! { #declaration })
        } else {
            declaration
        }
    }
}

/// `name` as the name of a variant, which is raw if it is a keyword.
pub(super) fn identifier(name: &str, site: Site, diagnostics: &mut Vec<Diagnostic>) -> Ident {
    let ident = syn::parse_str(name).or_else(|_| syn::parse_str(&format!("r#{name}")));
    ident.unwrap_or_else(|_| {
        let error = Diagnostic::error(
            site,
            format!("`{name}` cannot be the name of a Rust variant"),
        );
        diagnostics.push(error.help("rename it"));
        Ident::new("Invalid", Span::call_site())
    })
}

/// For each token of a plain action, the text that all its rules match, if there is just one.
fn literals<'f>(file: &'f LexFile) -> BTreeMap<&'f str, Option<String>> {
    let mut literals = BTreeMap::new();
    for rule in &file.spec.rules {
        let action = file.spec.action(rule);
        let Gives::Token(name) = &action.gives else {
            continue;
        };
        let items = rule.pattern.productions[0].rhs.items().iter();
        let codes = items
            .filter(|item| !matches!(item, Regex::Look(_)))
            .map(|item| match item {
                Regex::Set(set) => char::from_u32(set.as_single()?),
                _ => None,
            });
        let text = codes
            .collect::<Option<String>>()
            .and_then(|text| match file.spec.encoding {
                Encoding::Utf8 => Some(text),
                Encoding::Bytes => {
                    String::from_utf8(text.chars().map(|byte| byte as u8).collect()).ok()
                }
            });
        let known = literals.entry(name.as_str()).or_insert(text.clone());
        *known = known.take().filter(|known| Some(known) == text.as_ref());
    }
    literals
}
