//! Makes the code of each action, and declares the variants that it needs.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;

use super::Generator;
use super::porting::{Inspector, merge};
use super::syntax::{Lines, Rejections, Survey};
use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};
use crate::emit::{self, Body, Types};
use crate::files::parse_rust;
use crate::lex::code::{Tokens, is_name};
use crate::spec::{Action, CHAR, Character, Claim, ECHO, Gives};

impl<'a> Generator<'a> {
    /// The body of a plain action. For any other, it is a skip.
    pub(super) fn plain_body(&mut self, action: &'a Action, site: Site, types: &Types) -> Body {
        let runtime = &types.runtime;
        match &action.gives {
            Gives::Token(name) => self.token_body(name, site, types),
            Gives::Echo => self.token_body(ECHO, site, types),
            Gives::Character(character) => self.character_body(*character, site, types),
            Gives::Rejection => Body::Plain(quote!(#runtime::__private::Outcome::Rejected)),
            Gives::Code(_) => Body::Skip,
            Gives::Nothing => {
                // It is never given, but programs may name it as they do every returned name.
                if Tokens::new(&self.file.source.text, site)
                    .texts
                    .contains(&"YY_NULL")
                {
                    self.variants
                        .ensure(("YY_NULL", site), None, self.diagnostics);
                }
                Body::Skip
            }
        }
    }

    fn token_body(&mut self, name: &'a str, site: Site, types: &Types) -> Body {
        let slice = match self.file.spec.encoding {
            Encoding::Utf8 => quote!(&'s str),
            Encoding::Bytes => quote!(&'s [u8]),
        };
        match self.variants.ensure((name, site), None, self.diagnostics) {
            (variant, None) => Body::Unit(variant),
            (variant, Some(fields)) if fields == slice.to_string() => {
                Body::Slice(variant, Span::call_site())
            }
            _ => {
                let help = format!("write `return Ok({}::{name}(value));`", types.name);
                let message = format!("`{name}` holds a value, which this action does not give");
                self.diagnostics
                    .push(Diagnostic::error(site, message).help(help));
                Body::Skip
            }
        }
    }

    /// The variant for characters, which is declared if need be.
    fn character_variant(&mut self, site: Site) -> Ident {
        let unit = match self.file.spec.encoding {
            Encoding::Utf8 => quote!(char),
            Encoding::Bytes => quote!(u8),
        };
        let (variant, fields) =
            self.variants
                .ensure((CHAR, site), Some(unit.clone()), self.diagnostics);
        if fields != Some(unit.to_string()) {
            let message =
                format!("this gives `{CHAR}({unit})`, but the file has another token `{CHAR}`");
            self.diagnostics
                .push(Diagnostic::error(site, message).help("rename the other"));
        }
        variant
    }

    fn character_body(&mut self, character: Character, site: Site, types: &Types) -> Body {
        let (variant, runtime, lexer) =
            (self.character_variant(site), &types.runtime, emit::lexer());
        let fixed =
            |literal: Literal| quote!(#runtime::__private::Outcome::Emit(Self::#variant(#literal)));
        let first = |unit: TokenStream| quote!(#runtime::__private::token_or_end(#lexer.slice().#unit.map(Self::#variant), #lexer));
        Body::Plain(match (character, self.file.spec.encoding) {
            (Character::Fixed(character), Encoding::Utf8) => fixed(Literal::character(character)),
            (Character::Fixed(byte), Encoding::Bytes) => fixed(Literal::byte_character(byte as u8)),
            (Character::First, Encoding::Utf8) => first(quote!(chars().next())),
            (Character::First, Encoding::Bytes) => first(quote!(first().copied())),
        })
    }

    /// Declares each `Token::Name` of the Rust code at `site` that nothing else declares.
    pub(super) fn declare_named(&mut self, site: Site, types: &Types) {
        let (tokens, token) = (
            Tokens::new(&self.file.source.text, site),
            types.name.to_string(),
        );
        let has_small_letter = |name: &str| name.contains(char::is_lowercase);
        let is_named = |&index: &usize| {
            tokens.has(index, &[&token, ":", ":"]) && tokens.before(index, 1) != ":"
        };
        for index in tokens.indexes().filter(is_named).map(|index| index + 3) {
            let name = tokens.get(index);
            let is_known = self.variants.has(name) || self.file.names().rust_items.contains(name);
            if is_known || !is_name(name) || !name.starts_with(char::is_uppercase) {
                continue;
            }
            let (site, message) = (tokens.site(index), format!("no token is called `{name}`"));
            let has_values = tokens.get(index + 1) == "(";
            if has_values && name == CHAR {
                self.character_variant(site);
            } else if has_values {
                let help = format!(
                    "declare it before the first `%%`, with the types of its values: `%token {name}(Type)`"
                );
                self.diagnostics
                    .push(Diagnostic::error(site, message).help(help));
            } else if has_small_letter(name)
                || name.len() == 1
                || !self.variants.all(has_small_letter)
            {
                self.variants.ensure((name, site), None, self.diagnostics);
            } else {
                // Among names in camel case, one in capitals may be a constant from outside the file.
                let help = format!(
                    "unless it is a constant, declare it before the first `%%`: `%token {name}`"
                );
                self.diagnostics
                    .push(Diagnostic::warning(site, message).help(help));
            }
        }
    }

    /// The statements of the action at `site`, unless they are not Rust.
    fn statements(&mut self, site: Site, types: &Types) -> Option<syn::Block> {
        let (file, text) = (self.file, &self.file.source.text);
        let inspector = Inspector {
            file,
            site,
            tokens: Tokens::new(text, site),
            name: &types.name,
        };
        let parsed = parse_rust(
            syn::Block::parse_within,
            text,
            site,
            "this action is not plain, and",
        );
        let mut parsed = parsed.map(|stmts| match &stmts[..] {
            [syn::Stmt::Expr(syn::Expr::Block(only), _)]
                if only.label.is_none() && only.attrs.is_empty() =>
            {
                only.block.clone()
            }
            _ => syn::Block {
                brace_token: Default::default(),
                stmts,
            },
        });
        let (mut survey, mut faults) = (Survey::default(), inspector.flex_names());
        if let Ok(block) = &mut parsed {
            survey.visit_block_mut(block);
            faults.extend(inspector.c_names(&survey));
            faults.extend(inspector.unreturned(&block.stmts));
        }
        faults.extend(inspector.returns(&survey, &self.variants));
        if !faults.iter().any(Diagnostic::is_error) {
            let help = "write a plain action, such as `return NAME;`, or Rust with `lex` in scope";
            faults.extend(parsed.as_ref().err().map(|error| error.clone().help(help)));
        }
        let is_sound = !faults.iter().any(Diagnostic::is_error);
        match (inspector.shows_rust(), faults.is_empty()) {
            (false, true) => self.doubtful.push(site),
            (false, false) => self.has_c_actions |= !is_sound,
            (true, _) => {}
        }
        self.diagnostics.extend(merge(faults, file.source));
        parsed.ok().filter(|_| is_sound)
    }

    /// The code of the Rust action at `site`.
    pub(super) fn code_body(
        &mut self,
        claim: Claim,
        site: Site,
        types: &Types,
    ) -> Option<TokenStream> {
        let mut block = self.statements(site, types)?;
        Lines {
            source: self.file.source,
            code: site,
        }
        .visit_block_mut(&mut block);
        let (Types { runtime, error, .. }, lexer) = (types, emit::lexer());
        let no_token = quote!(::core::result::Result::Err(
            ::core::default::Default::default()
        ));
        let (mut flag, mut outcome) = (
            None,
            quote!(#runtime::__private::action_outcome(scangen_goes_on, scangen_result)),
        );
        if claim == Claim::Rejectable && !self.file.names().rust_items.contains("reject") {
            Rejections(syn::parse_quote!({ scangen_rejects = true; #no_token }))
                .visit_block_mut(&mut block);
            flag = Some(quote!(let mut scangen_rejects = false;));
            outcome = quote!(if scangen_rejects { #runtime::__private::Outcome::Rejected } else { #outcome });
        }
        // An action that reaches its end gives no token. One that returns never sets the flag.
        Some(quote! {{
            let mut scangen_goes_on = false;
            #flag
            #[allow(unreachable_code, unused_variables, unused_braces)]
            let scangen_result = #runtime::__private::call(#lexer, |lex| -> ::core::result::Result<Self, #error> {
                let () = #block;
                scangen_goes_on = true;
                #no_token
            });
            #outcome
        }})
    }
}
