//! Makes the Rust for a lex file: the enum, its scanner, and the file's own code.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;

use super::{LexFile, Place, RustOptions, unperformed};
use crate::diagnostic::{Diagnostic, Site};
use crate::emit::{self, Body, Destination, Glue, Types, Variant};
use crate::files::{Source, parse_rust, print_rust, with_stack_for};
use crate::limits::Limits;
use crate::regex::Regex;
use crate::spec::{Encoding, Gives, Step};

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
        let mut generator = Generator {
            file: &file,
            fields: BTreeMap::new(),
            variants: Vec::new(),
            diagnostics: &mut diagnostics,
        };
        let (glue, own_code) = generator.run();
        let text = crate::compile(&file.spec, &mut diagnostics).and_then(|compiled| {
            let items = TokenStream::from_iter([own_code, glue.scanner(&file.spec, &compiled)]);
            print_rust(items, &source.name)
                .map_err(|error| diagnostics.push(error))
                .ok()
        });
        (text, diagnostics)
    })
}

struct Generator<'a> {
    file: &'a LexFile<'a>,
    /// The type of each variant's field, if it has one.
    fields: BTreeMap<&'a str, Option<TokenStream>>,
    /// The variants, in the order of their first mention.
    variants: Vec<(&'a str, Ident)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Generator<'a> {
    /// The glue, and the items that go before it.
    fn run(&mut self) -> (Glue, TokenStream) {
        let file = self.file;
        for &(name, field) in &file.tokens {
            self.declare(name, field);
        }
        let types = self.types();
        let bodies = (0..file.actions.len())
            .map(|index| self.body(index, &types))
            .collect();
        let mut items = self.blocks();
        items.extend(self.declaration(&types));
        let modes = file
            .spec
            .modes
            .iter()
            .map(|mode| self.identifier(&mode.name, mode.site));
        let mut modes = Vec::from_iter(modes);
        let has_steps = file
            .spec
            .actions
            .iter()
            .flat_map(|action| &action.steps)
            .any(|step| !matches!(step, Step::Finish | Step::NoteGroups(_)));
        if modes.len() == 1 && !has_steps {
            modes.clear();
        }
        let mut literals = literals(file);
        let variant = |(name, ident): &(&str, Ident)| Variant {
            name: ident.clone(),
            literal: literals.remove(*name).flatten(),
        };
        let glue = Glue {
            destination: Destination::File,
            types,
            bodies,
            guards: BTreeMap::new(),
            make_error: None,
            unmatched: None,
            modes,
            variants: self.variants.iter().map(variant).collect(),
            has_names: true,
        };
        self.diagnostics.dedup();
        (glue, items)
    }

    fn parse<P: Parser>(
        &mut self,
        parser: P,
        site: Site,
        what: &str,
        help: &str,
    ) -> Option<P::Output> {
        let parsed = parse_rust(parser, &self.file.source.text, site, what);
        parsed
            .map_err(|error| self.diagnostics.push(error.help(help)))
            .ok()
    }

    fn identifier(&mut self, name: &str, site: Site) -> Ident {
        let ident = syn::parse_str(name).or_else(|_| syn::parse_str(&format!("r#{name}")));
        ident.unwrap_or_else(|_| {
            let error = Diagnostic::error(
                site,
                format!("`{name}` cannot be the name of a Rust variant"),
            );
            self.diagnostics.push(error.help("rename it"));
            Ident::new("Invalid", Span::call_site())
        })
    }

    fn declare(&mut self, site: Site, field: Option<Site>) {
        let name = &self.file.source.text[site.start..site.end];
        let field = field.and_then(|site| {
            self.parse(
                syn::Type::parse,
                site,
                "this type",
                "write `%token Name(Type)`",
            )
        });
        let field = field.map(|field| borrow_from_source(field.into_token_stream()));
        if self.fields.insert(name, field).is_some() {
            let error = Diagnostic::error(site, format!("the token `{name}` is declared twice"));
            self.diagnostics.push(error.help("remove one"));
        }
        let ident = self.identifier(name, site);
        self.variants.push((name, ident));
    }

    /// The value of an option, which comes from the file or from the builder.
    fn option<P: Parser>(
        &mut self,
        parser: P,
        text: Option<&String>,
        what: &str,
    ) -> Option<P::Output> {
        let text = text?;
        let site = self.file.rust.sites.iter().find(|(other, _)| other == text);
        let parsed = parse_rust(
            parser,
            text,
            Site::from(0..text.len()),
            &format!("{what} `{text}`"),
        );
        let site = site.map_or(Site::default(), |&(_, site)| site);
        parsed
            .map_err(|error| self.diagnostics.push(Diagnostic { site, ..error }))
            .ok()
    }

    fn types(&mut self) -> Types {
        let rust = &self.file.rust;
        let borrows = (self.fields.values().flatten()).any(|field| {
            field
                .to_string()
                .split(|c: char| c != '\'' && !c.is_alphanumeric())
                .any(|word| word == "'s")
        });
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
            arguments: Vec::from_iter(borrows.then(|| quote!('s))),
            bounds: TokenStream::new(),
            lifetime: syn::parse_quote!('s),
            extras,
            error,
        }
    }

    fn body(&mut self, index: usize, types: &Types) -> Body {
        let site = self.file.actions[index];
        match &self.file.spec.actions[index].gives {
            Gives::Nothing => Body::Skip,
            Gives::Token(name) => self.token_body(name, site, types),
            Gives::Code(_) => self.code_body(site, types).map_or(Body::Skip, Body::Code),
        }
    }

    fn token_body(&mut self, name: &'a str, site: Site, types: &Types) -> Body {
        let variant = self.identifier(name, site);
        let field = self.fields.entry(name).or_insert_with(|| {
            self.variants.push((name, variant.clone()));
            None
        });
        let slice = match self.file.spec.encoding {
            Encoding::Utf8 => quote!(&'s str),
            Encoding::Bytes => quote!(&'s [u8]),
        };
        match field {
            None => Body::Unit(variant),
            Some(field) if field.to_string() == slice.to_string() => {
                Body::Slice(variant, Span::call_site())
            }
            Some(_) => {
                let help = format!("write `return Ok({}::{name}(value));`", types.name);
                let message = format!("`{name}` holds a value, which this action does not give");
                self.diagnostics
                    .push(Diagnostic::error(site, message).help(help));
                Body::Skip
            }
        }
    }

    fn code_body(&mut self, site: Site, types: &Types) -> Option<TokenStream> {
        let errors = unperformed::errors(self.file, site);
        if !errors.is_empty() {
            self.diagnostics.extend(errors);
            return None;
        }
        let help = "write a plain action, such as `return NAME;`, or Rust with `lex` in scope";
        let statements = self.parse(
            syn::Block::parse_within,
            site,
            "this action is not plain, and",
            help,
        )?;
        let block = match &statements[..] {
            [syn::Stmt::Expr(block @ syn::Expr::Block(_), _)] => quote!(#block),
            _ => quote!({ #(#statements)* }),
        };
        let (Types { runtime, error, .. }, lexer) = (types, emit::lexer());
        // An action that reaches its end gives no token. One that returns never sets the flag.
        Some(quote! {{
            let mut scangen_goes_on = false;
            #[allow(unreachable_code, unused_variables, unused_braces)]
            let scangen_result = #runtime::__private::call(#lexer, |lex| -> ::core::result::Result<Self, #error> {
                let () = #block;
                scangen_goes_on = true;
                ::core::result::Result::Err(::core::default::Default::default())
            });
            #runtime::__private::action_outcome(scangen_goes_on, scangen_result)
        }})
    }

    /// The file's own items. A block that is not Rust is taken for C, if the actions may be C too.
    fn blocks(&mut self) -> TokenStream {
        let file = self.file;
        let is_rust =
            (file.spec.actions.iter()).any(|action| matches!(action.gives, Gives::Code(_)));
        let mut items = TokenStream::new();
        for block in &file.blocks {
            let text = &file.source.text[block.site.start..block.site.end];
            let seems_c = text
                .lines()
                .any(|line| line.starts_with("#include") || line.starts_with("#define"));
            let message =
                match parse_rust(syn::File::parse, &file.source.text, block.site, "this code") {
                    _ if unperformed::is_c_only(text) => continue,
                    _ if block.place == Place::AmongRules => "code among the rules is left out",
                    Ok(code) => {
                        items.extend(code.items.iter().map(ToTokens::to_token_stream));
                        continue;
                    }
                    Err(error) if is_rust && !seems_c => {
                        self.diagnostics.push(
                            error.help("mend it or, if it is C, start it with `/* C only */`"),
                        );
                        continue;
                    }
                    Err(_) => "this code is not Rust, and is left out",
                };
            self.diagnostics
                .extend(unperformed::left_out(file, block.site, message));
        }
        items
    }

    fn declaration(
        &mut self,
        Types {
            runtime,
            name,
            generics,
            ..
        }: &Types,
    ) -> TokenStream {
        let mut derives = vec![quote!(Debug), quote!(Clone), quote!(PartialEq)];
        for list in &self.file.rust.derives {
            let paths = self.option(
                Punctuated::<syn::Path, syn::Token![,]>::parse_terminated,
                Some(list),
                "the list of derives",
            );
            for path in paths.into_iter().flatten().map(ToTokens::into_token_stream) {
                if derives
                    .iter()
                    .all(|known| known.to_string() != path.to_string())
                {
                    derives.push(path);
                }
            }
        }
        let variants = self.variants.iter().map(|(name, ident)| {
            let (doc, field) = (format!(" The token `{name}`."), self.fields[name].iter());
            quote!(#[doc = #doc] #ident #((#field))*)
        });
        let is_camel_case = emit::is_camel_case(name)
            && self
                .variants
                .iter()
                .all(|(_, ident)| emit::is_camel_case(ident));
        let case = (!is_camel_case).then(|| quote!(non_camel_case_types,));
        let declaration = quote! {
            #[doc = " A token."]
            #[derive(#(#derives),*)]
            #[allow(dead_code, #case clippy::all, clippy::pedantic)]
            pub enum #name #generics { #(#variants,)* }
        };
        // The lint that the macro is for never looks at an enum with a lifetime.
        match generics.params.is_empty() {
            true => quote!(#runtime::__private::declare! { #declaration }),
            false => declaration,
        }
    }
}

/// Gives each `&` with no lifetime that of the source.
fn borrow_from_source(field: TokenStream) -> TokenStream {
    crate::derive::borrow(field, &syn::parse_quote!('s))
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
