//! Finds the derived enums in a Rust file, for the command.

use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::punctuated::Punctuated;

use super::{Dialect, Model, Report, read};
use crate::diagnostic::{Diagnostic, Site};
use crate::emit::Destination;
use crate::files::{Source, parse_rust, print_rust, with_stack_for};
use crate::limits::Limits;
use crate::spec::Spec;

/// The attributes that only the derive knows.
const HELPERS: [&str; 6] = ["scanner", "logos", "token", "regex", "grammar", "unmatched"];

/// A derived enum. The sites of its spec and its diagnostics are offsets in the file.
pub struct Derived {
    /// The enum's name.
    pub name: String,
    /// Its rules.
    pub spec: Spec,
    /// What is wrong with its attributes.
    pub diagnostics: Vec<Diagnostic>,
}

/// Every enum in `source` that derives a scanner. It is an error if there is none.
pub fn enums(source: &Source, limits: Limits) -> Result<Vec<Derived>, Diagnostic> {
    with_stack_for(&source.text, || {
        let mut found = Vec::new();
        visit(&mut parse(source)?.items, &mut |item, dialect| {
            let (Model { spec, .. }, diagnostics) = model(item, dialect, limits);
            let name = item.ident.to_string();
            found.push(Derived {
                name,
                spec,
                diagnostics,
            });
            None
        });
        if found.is_empty() {
            Err(no_enum())
        } else {
            Ok(found)
        }
    })
}

/// The whole file, with each derived scanner written out so that it needs no macro.
pub fn generate(source: &Source, limits: Limits) -> (Option<String>, Vec<Diagnostic>) {
    with_stack_for(&source.text, || {
        let mut file = match parse(source) {
            Ok(file) => file,
            Err(error) => return (None, vec![error]),
        };
        let (mut all, mut count) = (Vec::new(), 0);
        visit(&mut file.items, &mut |item, dialect| {
            let (Model { spec, mut glue }, mut diagnostics) = model(item, dialect, limits);
            glue.destination = Destination::File;
            let compiled = crate::compile(&spec, &mut diagnostics);
            all.append(&mut diagnostics);
            count += 1;
            strip(item);
            syn::parse2(glue.scanner(&spec, &compiled?)).ok()
        });
        all.extend((count == 0).then(no_enum));
        if all.iter().any(Diagnostic::is_error) {
            return (None, all);
        }
        let text = print_rust(file.into_token_stream(), &source.name);
        (text.map_err(|error| all.push(error)).ok(), all)
    })
}

fn no_enum() -> Diagnostic {
    Diagnostic::error(0..0, "this file has no enum with `#[derive(Scanner)]`")
        .help("name the file that declares the tokens; an enum that a macro writes cannot be seen")
}

fn parse(source: &Source) -> Result<syn::File, Diagnostic> {
    parse_rust(
        syn::File::parse,
        &source.text,
        Site::from(0..source.text.len()),
        "this file",
    )
}

/// Calls `each` on the derived enums, also in modules and functions, and inserts what it returns.
fn visit(
    items: &mut Vec<syn::Item>,
    each: &mut dyn FnMut(&mut syn::ItemEnum, Dialect) -> Option<syn::File>,
) {
    for mut item in std::mem::take(items) {
        let mut added = None;
        match &mut item {
            syn::Item::Enum(item) => added = dialect(item).and_then(|dialect| each(item, dialect)),
            syn::Item::Mod(syn::ItemMod {
                content: Some((_, inner)),
                ..
            }) => visit(inner, each),
            syn::Item::Fn(function) => {
                for statement in std::mem::take(&mut function.block.stmts) {
                    let syn::Stmt::Item(item) = statement else {
                        function.block.stmts.push(statement);
                        continue;
                    };
                    let mut inner = vec![item];
                    visit(&mut inner, each);
                    function
                        .block
                        .stmts
                        .extend(inner.into_iter().map(syn::Stmt::Item));
                }
            }
            _ => {}
        }
        items.push(item);
        items.extend(added.into_iter().flat_map(|file| file.items));
    }
}

fn derives(attribute: &syn::Attribute) -> Vec<syn::Path> {
    let paths =
        attribute.parse_args_with(Punctuated::<syn::Path, syn::Token![,]>::parse_terminated);
    paths
        .into_iter()
        .flatten()
        .filter(|_| attribute.path().is_ident("derive"))
        .collect()
}

fn dialect_of(derive: &syn::Path) -> Option<Dialect> {
    match derive.segments.last()?.ident.to_string().as_str() {
        "Scanner" => Some(Dialect::Scanner),
        "Logos" => Some(Dialect::Logos),
        _ => None,
    }
}

fn dialect(item: &syn::ItemEnum) -> Option<Dialect> {
    item.attrs
        .iter()
        .flat_map(derives)
        .find_map(|derive| dialect_of(&derive))
}

fn model(item: &syn::ItemEnum, dialect: Dialect, limits: Limits) -> (Model, Vec<Diagnostic>) {
    let mut report = Report::default();
    let crate_name = match dialect {
        Dialect::Scanner => "scangen",
        Dialect::Logos => "logos",
    };
    let mut model = read(
        &item.clone().into(),
        dialect,
        crate_name,
        limits,
        &mut report,
    );
    let mut diagnostics = std::mem::take(&mut report.diagnostics);
    let sites = (model.spec.rules.iter_mut().map(|rule| &mut rule.site))
        .chain(model.spec.modes.iter_mut().map(|mode| &mut mode.site))
        .chain(
            diagnostics
                .iter_mut()
                .map(|diagnostic| &mut diagnostic.site),
        );
    for site in sites {
        let (first, last) = report.spans(*site);
        *site = Site::from(first.byte_range().start..last.byte_range().end);
    }
    (model, diagnostics)
}

/// Removes the derive and its attributes.
fn strip(item: &mut syn::ItemEnum) {
    let is_kept =
        |attribute: &syn::Attribute| !HELPERS.iter().any(|name| attribute.path().is_ident(name));
    item.attrs.retain(is_kept);
    item.variants
        .iter_mut()
        .for_each(|variant| variant.attrs.retain(is_kept));
    item.attrs.retain_mut(|attribute| {
        let others = Vec::from_iter(
            derives(attribute)
                .into_iter()
                .filter(|path| dialect_of(path).is_none()),
        );
        match &mut attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("derive") => {
                list.tokens = quote!(#(#others),*);
                !others.is_empty()
            }
            _ => true,
        }
    });
}
