//! Finds the derived enums in a Rust file, for the command.

use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::punctuated::Punctuated;

use super::cfg::{Configuration, Evaluator, is_cfg};
use super::{Dialect, Model, Report, read};
use crate::diagnostic::{Diagnostic, Site};
use crate::emit::Destination;
use crate::files::{Source, parse_rust, print_rust, with_stack_for};
use crate::limits::Limits;
use crate::spec::Spec;

/// The attributes that only the derive knows.
const HELPERS: [&str; 7] = [
    "scanner",
    "logos",
    "token",
    "regex",
    "grammar",
    "unmatched",
    "eof",
];

/// A derived enum. The sites of its spec and its diagnostics are offsets in the file.
pub struct Derived {
    /// The enum's name.
    pub name: String,
    /// Its rules.
    pub spec: Spec,
    /// What is wrong with its attributes.
    pub diagnostics: Vec<Diagnostic>,
}

/// Every enum in `source` that derives a scanner in `configuration`, and what there is to say about
/// the file as a whole. That includes an error if there is no such enum.
pub fn enums(
    source: &Source,
    limits: Limits,
    configuration: &Configuration,
) -> (Vec<Derived>, Vec<Diagnostic>) {
    with_stack_for(&source.text, || {
        let mut file = match parse(source) {
            Ok(file) => file,
            Err(error) => return (Vec::new(), vec![error]),
        };
        let (mut found, mut evaluator) = (Vec::new(), Evaluator::new(configuration));
        visit(&mut file.items, &[], &mut |item, around| {
            let dialect = configure(item, around, &mut evaluator)?;
            evaluator.keeps(&item.attrs).then_some(())?;
            let (Model { spec, .. }, diagnostics) = model(item, dialect, limits);
            let name = item.ident.to_string();
            found.push(Derived {
                name,
                spec,
                diagnostics,
            });
            None
        });
        evaluator.diagnostics.extend(found.is_empty().then(no_enum));
        (found, evaluator.diagnostics)
    })
}

/// The whole file, with each derived scanner written out so that it needs no macro.
///
/// The rules are those of `configuration`. A `cfg` on a whole enum or module is left to rustc.
pub fn generate(
    source: &Source,
    limits: Limits,
    configuration: &Configuration,
) -> (Option<String>, Vec<Diagnostic>) {
    with_stack_for(&source.text, || {
        let mut file = match parse(source) {
            Ok(file) => file,
            Err(error) => return (None, vec![error]),
        };
        let (mut evaluator, mut count) = (Evaluator::new(configuration), 0);
        visit(&mut file.items, &[], &mut |item, _| {
            let dialect = configure(item, &[], &mut evaluator)?;
            let (Model { spec, mut glue }, mut diagnostics) = model(item, dialect, limits);
            glue.destination = Destination::File;
            let compiled = crate::compile(&spec, &mut diagnostics);
            evaluator.diagnostics.append(&mut diagnostics);
            count += 1;
            strip(item);
            let items = syn::parse2::<syn::File>(glue.scanner(&spec, &compiled?))
                .ok()?
                .items;
            let conditions: Vec<_> = item
                .attrs
                .iter()
                .filter(|attribute| is_cfg(attribute))
                .collect();
            let items = items.iter().map(|item| quote!(#(#conditions)* #item));
            syn::parse2(items.collect()).ok()
        });
        let mut all = evaluator.diagnostics;
        all.extend((count == 0).then(no_enum));
        if all.iter().any(Diagnostic::is_error) {
            return (None, all);
        }
        let text = print_rust(file.into_token_stream(), &source.name);
        (text.map_err(|error| all.push(error)).ok(), all)
    })
}

/// Makes `item` what the derive would be given, if it derives a scanner and the `cfg`s among the
/// attributes `around` it hold.
fn configure(
    item: &mut syn::ItemEnum,
    around: &[syn::Attribute],
    evaluator: &mut Evaluator,
) -> Option<Dialect> {
    let derives_scanner = |attribute: &syn::Attribute| {
        derives(attribute)
            .iter()
            .any(|path| dialect_of(path).is_some())
    };
    let could_derive = item
        .attrs
        .iter()
        .any(|attribute| evaluator.could_matter(attribute, derives_scanner));
    (could_derive && evaluator.keeps(around)).then_some(())?;
    evaluator.expand(&mut item.attrs, derives_scanner);
    let dialect = dialect(item)?;
    let matters = |attribute: &syn::Attribute| is_helper(attribute) || is_cfg(attribute);
    evaluator.expand(&mut item.attrs, matters);
    let mut is_kept = |attributes: &mut Vec<syn::Attribute>| {
        evaluator.expand(attributes, matters);
        let is_kept = evaluator.keeps(attributes);
        attributes.retain(|attribute| !is_cfg(attribute));
        is_kept
    };
    for mut variant in std::mem::take(&mut item.variants) {
        if is_kept(&mut variant.attrs) {
            if let syn::Fields::Unnamed(syn::FieldsUnnamed {
                unnamed: fields, ..
            })
            | syn::Fields::Named(syn::FieldsNamed { named: fields, .. }) = &mut variant.fields
            {
                let all = std::mem::take(fields).into_iter();
                fields
                    .extend(all.filter_map(|mut field| is_kept(&mut field.attrs).then_some(field)));
            }
            item.variants.push(variant);
        }
    }
    Some(dialect)
}

/// Whether only the derive knows `attribute`. With arguments, `error` is another crate's.
fn is_helper(attribute: &syn::Attribute) -> bool {
    HELPERS.iter().any(|name| attribute.path().is_ident(name))
        || matches!(&attribute.meta, syn::Meta::Path(path) if path.is_ident("error"))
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

/// Calls `each` on the enums, also in modules and functions, and inserts what it returns. It also
/// gets the attributes of what lies `around` the enum.
fn visit(
    items: &mut Vec<syn::Item>,
    around: &[syn::Attribute],
    each: &mut dyn FnMut(&mut syn::ItemEnum, &[syn::Attribute]) -> Option<syn::File>,
) {
    for mut item in std::mem::take(items) {
        let mut added = None;
        match &mut item {
            syn::Item::Enum(item) => added = each(item, around),
            syn::Item::Mod(syn::ItemMod {
                content: Some((_, inner)),
                attrs,
                ..
            }) => visit(inner, &[around, attrs].concat(), each),
            syn::Item::Fn(function) => {
                for statement in std::mem::take(&mut function.block.stmts) {
                    let syn::Stmt::Item(item) = statement else {
                        function.block.stmts.push(statement);
                        continue;
                    };
                    let mut inner = vec![item];
                    visit(&mut inner, &[around, &function.attrs].concat(), each);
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
    let sites = model
        .spec
        .rules
        .iter_mut()
        .map(|rule| &mut rule.site)
        .chain(model.spec.groups.iter_mut().map(|groups| &mut groups.site))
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
    let is_kept = |attribute: &syn::Attribute| !is_helper(attribute);
    item.attrs.retain(is_kept);
    item.variants
        .iter_mut()
        .for_each(|variant| variant.attrs.retain(is_kept));
    item.attrs.retain_mut(|attribute| {
        let others: Vec<_> = derives(attribute)
            .into_iter()
            .filter(|path| dialect_of(path).is_none())
            .collect();
        match &mut attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("derive") => {
                list.tokens = quote!(#(#others),*);
                !others.is_empty()
            }
            _ => true,
        }
    });
}
