//! Makes the Rust for a lex file: the enum, its scanner, and the file's own code.
//!
//! `variants` has the enum, and `bodies` the actions. `porting` finds what in them is still C, with
//! what `syntax` reads from their trees.

mod bodies;
mod porting;
mod syntax;
mod variants;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;

use super::code::Tokens;
use super::names::Language;
use super::{Block, LexFile, Place, RustOptions, unperformed};
use crate::diagnostic::{Diagnostic, Severity, Site};
use crate::emit::{Body, Destination, Glue, References, Types, rename_lifetimes};
use crate::files::{Source, line_marker, parse_rust, print_rust, with_stack_for};
use crate::limits::Limits;
use crate::spec::{ActionIndex, Gives, Spec, Step};
use syntax::Lines;
use variants::{Variants, identifier};

/// The formatted Rust for `source`, unless it has an error, and its diagnostics.
pub fn generate(
    source: &Source,
    options: &RustOptions,
    limits: Limits,
) -> (Option<String>, Vec<Diagnostic>) {
    with_stack_for(&source.text, || {
        let mut diagnostics = Vec::new();
        let mut file = super::read(source, limits, &mut diagnostics);
        file.rust.merge(options);
        if file.rust.pre_action.is_some() {
            add_pre_action(&mut file.spec);
        }
        let (glue, own_code) = Generator::new(&file, &mut diagnostics).run();
        let text = crate::compile(&file.spec, &mut diagnostics).and_then(|compiled| {
            let scanner = glue.scanner(&file.spec, &compiled);
            print_rust(quote!(#own_code #scanner), &source.name)
                .map_err(|error| diagnostics.push(error))
                .ok()
        });
        (text, diagnostics)
    })
}

/// Warns of what [`generate`] would refuse, in a file that is written for Rust.
///
/// They are only warnings, as a file that is being ported can still be checked and run.
pub fn warn_of_refusals(file: &LexFile, diagnostics: &mut Vec<Diagnostic>) {
    let text = &file.source.text;
    let token = file.rust.name.as_deref().unwrap_or("Token");
    // Stricter than `Inspector::shows_rust`, which may take it that Rust is meant. `check` also
    // gets files in C++, with `::`, and in C with variables named `lex`.
    let is_rust = |&site: &Site| {
        let tokens = Tokens::new(text, site);
        let signs = [["lex", "."], ["Ok", "("], ["Err", "("], [token, ":"]];
        tokens
            .indexes()
            .any(|index| signs.iter().any(|sign| tokens.has(index, sign)))
    };
    if file.tokens.is_empty() && !file.code_actions().iter().any(is_rust) {
        return;
    }
    let faults = with_stack_for(text, || {
        let mut faults = Vec::new();
        Generator::new(file, &mut faults).run();
        faults
    });
    let said: BTreeSet<usize> = diagnostics.iter().map(|known| known.site.start).collect();
    let is_new = |fault: &Diagnostic| fault.is_error() && !said.contains(&fault.site.start);
    diagnostics.extend(faults.into_iter().filter(is_new).map(|fault| Diagnostic {
        severity: Severity::Warning,
        message: format!("a build would fail: {}", fault.message),
        ..fault
    }));
}

/// As in flex, it comes before the action of each rule, and not before one for the end of the input.
fn add_pre_action(spec: &mut Spec) {
    for rule in &spec.rules {
        let steps = &mut spec.actions[rule.action.0].steps;
        let has_groups = matches!(steps.first(), Some(Step::NoteGroups(_)));
        steps.insert(has_groups.into(), Step::PreAction);
    }
}

struct Generator<'a> {
    file: &'a LexFile<'a>,
    variants: Variants<'a>,
    /// The actions that could be either C or Rust.
    doubtful: Vec<Site>,
    /// Whether any other is surely C.
    has_c_actions: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Generator<'a> {
    fn new(file: &'a LexFile<'a>, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        Generator {
            file,
            variants: Variants::default(),
            doubtful: Vec::new(),
            has_c_actions: false,
            diagnostics,
        }
    }

    /// The glue, and the items that go before it.
    fn run(mut self) -> (Glue, TokenStream) {
        let file = self.file;
        for &(name, fields) in &file.tokens {
            self.declare(name, fields);
        }
        let types = self.types();
        let bodies = self.bodies(&types);
        let mut items: TokenStream = file.blocks.iter().map(|block| self.items(block)).collect();
        let derives = file.rust.derives.iter().filter_map(|list| {
            self.option(
                Punctuated::<syn::Path, syn::Token![,]>::parse_terminated,
                Some(list),
                "the list of derives",
            )
        });
        let derives = derives.flatten().collect();
        items.extend(self.variants.declaration(&types, derives));
        let pre_action = self.option(
            syn::Path::parse,
            file.rust.pre_action.as_ref(),
            "the pre-action",
        );
        let origin = |(index, site): (usize, &Site)| {
            (
                ActionIndex(index),
                line_marker(file.source.line(site.start)),
            )
        };
        let glue = Glue {
            destination: Destination::File,
            types,
            bodies,
            guards: BTreeMap::new(),
            pre_action: pre_action.map(ToTokens::into_token_stream),
            origins: file.actions.iter().enumerate().map(origin).collect(),
            make_error: None,
            unmatched: None,
            modes: self.modes(),
            variants: self.variants.for_glue(file),
            has_names: true,
        };
        self.diagnostics.dedup();
        (glue, items)
    }

    /// The body of each action.
    fn bodies(&mut self, types: &Types) -> Vec<Body> {
        let file = self.file;
        let actions = || file.spec.actions.iter().zip(&file.actions);
        // The plain actions come first, as they declare the variants that the others may name.
        let mut bodies: Vec<_> = actions()
            .map(|(action, &site)| self.plain_body(action, site, types))
            .collect();
        let rust = file
            .blocks
            .iter()
            .filter(|block| block.language(&file.source.text) == Language::Rust);
        for site in file
            .code_actions()
            .into_iter()
            .chain(rust.map(|block| block.site))
        {
            self.declare_named(site, types);
        }
        // The rules that `|` joins have one text, which is looked at once.
        let mut codes = BTreeMap::new();
        for ((action, &site), body) in actions().zip(&mut bodies) {
            if let Gives::Code(_) = action.gives {
                let code = codes
                    .entry(site)
                    .or_insert_with(|| self.code_body(action.claim, site, types));
                *body = code.clone().map_or(Body::Skip, Body::Code);
            }
        }
        for &site in self.doubtful.iter().filter(|_| self.has_c_actions) {
            let warning = Diagnostic::warning(
                site,
                "this action seems to be C too, and would be compiled as Rust",
            );
            self.diagnostics
                .push(warning.help("write what it uses in Rust, or remove it"));
        }
        bodies
    }

    /// The variants of the enum of modes. There are none if nothing could use it.
    fn modes(&mut self) -> Vec<Ident> {
        let spec = &self.file.spec;
        let mut steps = spec.actions.iter().flat_map(|action| &action.steps);
        let has_steps = steps.any(|step| {
            !matches!(
                step,
                Step::Finish | Step::NoteGroups(_) | Step::PreAction | Step::Then(_)
            )
        });
        let modes = spec
            .modes
            .iter()
            .filter(|_| spec.modes.len() > 1 || has_steps);
        modes
            .map(|mode| identifier(&mode.name, mode.site, self.diagnostics))
            .collect()
    }

    /// Declares the variant of a `%token`.
    fn declare(&mut self, site: Site, fields: Option<Site>) {
        let text = &self.file.source.text;
        let name = &text[site.start..site.end];
        let fields = fields.and_then(|site| {
            let types = Punctuated::<syn::Type, syn::Token![,]>::parse_separated_nonempty;
            let help = "write `%token Name(Type)`, or `%token Name(Type, Other)`";
            parse_rust(types, text, site, "this type")
                .map_err(|error| self.diagnostics.push(error.help(help)))
                .ok()
        });
        // Each `&` with no lifetime gets that of the source.
        let fields = fields.map(|fields| {
            rename_lifetimes(
                fields.into_token_stream(),
                &|name| name == "_",
                &syn::parse_quote!('s),
                References::Borrow,
            )
        });
        if self.variants.has(name) {
            let error = Diagnostic::error(site, format!("the token `{name}` is declared twice"));
            self.diagnostics.push(error.help("remove one"));
        }
        self.variants.ensure((name, site), fields, self.diagnostics);
    }

    /// The value of an option, which comes from the file or from the builder.
    fn option<P: Parser>(
        &mut self,
        parser: P,
        text: Option<&String>,
        what: &str,
    ) -> Option<P::Output> {
        let text = text?;
        let parsed = parse_rust(
            parser,
            text,
            Site::from(0..text.len()),
            &format!("{what} `{text}`"),
        );
        let site = self.file.rust.site(text);
        parsed
            .map_err(|error| self.diagnostics.push(Diagnostic { site, ..error }))
            .ok()
    }

    fn types(&mut self) -> Types {
        let rust = &self.file.rust;
        let borrows = self.variants.borrow();
        let mut type_of = |text: &Option<String>, what| {
            let parsed = self.option(syn::Type::parse, text.as_ref(), what);
            parsed.map_or(quote!(()), ToTokens::into_token_stream)
        };
        let (extras, error) = (
            type_of(&rust.extras, "the extras' type"),
            type_of(&rust.error, "the error type"),
        );
        let runtime = self.option(syn::Path::parse, rust.runtime.as_ref(), "the crate's path");
        let name = self.option(Ident::parse, rust.name.as_ref(), "the enum's name");
        Types {
            runtime: runtime.map_or(quote!(::scangen), ToTokens::into_token_stream),
            name: name.unwrap_or(Ident::new("Token", Span::call_site())),
            visibility: quote!(pub),
            generics: if borrows {
                syn::parse_quote!(<'s>)
            } else {
                syn::Generics::default()
            },
            parameters: vec![quote!('s)],
            arguments: borrows.then(|| quote!('s)).into_iter().collect(),
            bounds: TokenStream::new(),
            lifetime: syn::parse_quote!('s),
            extras,
            error,
        }
    }

    /// The items of a block. One that is not Rust is taken for C, unless the actions are Rust.
    fn items(&mut self, block: &Block) -> TokenStream {
        let (file, text) = (self.file, &self.file.source.text);
        let may_be_c = self.has_c_actions
            || !file
                .spec
                .actions
                .iter()
                .any(|action| matches!(action.gives, Gives::Code(_)))
            || has_directive(&text[block.site.start..block.site.end]);
        let fault = match parse_rust(syn::File::parse, text, block.site, "this code") {
            _ if block.language(text) == Language::MarkedC => return TokenStream::new(),
            _ if block.place == Place::AmongRules => {
                unperformed::left_out(file, block, "code among the rules is left out")
            }
            Ok(code) => {
                let mut lines = Lines {
                    source: file.source,
                    code: block.site,
                };
                return code
                    .items
                    .into_iter()
                    .map(|mut item| {
                        let marker = lines.marker(item.span());
                        lines.visit_item_mut(&mut item);
                        quote!(#marker #item)
                    })
                    .collect::<TokenStream>();
            }
            Err(_) if may_be_c => {
                unperformed::left_out(file, block, "this code is not Rust, and is left out")
            }
            Err(error) => Some(error.help("mend it or, if it is C, start it with `/* C only */`")),
        };
        self.diagnostics.extend(fault);
        self.diagnostics.extend(unperformed::summarize(
            file,
            unperformed::calls_in_c(file, block),
        ));
        TokenStream::new()
    }
}

/// Whether `code` has a line for C's preprocessor.
fn has_directive(code: &str) -> bool {
    code.lines()
        .any(|line| line.starts_with("#include") || line.starts_with("#define"))
}
