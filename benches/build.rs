//! Makes the token sets of the benchmark from those of the examples, so that they cannot differ.
//!
//! Each enum comes out deriving both scanners. C also comes in a style with borrowed text, and in two
//! with callbacks. C and JSON also come with only the quote of a string, and JSON with a callback on it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::{format_ident, quote};
use syn::{Attribute, Fields, Item, ItemEnum, LitStr, Variant, parse_quote};

type Failure = Box<dyn std::error::Error>;

fn main() -> Result<(), Failure> {
    let c = read("c")?;
    write("c_borrowing", borrowing(c.clone()))?;
    write("c_valued", valued(c.clone())?)?;
    write("c_bumping", bumping_comments(c.clone())?)?;
    write("c_quoting", quoting(c.clone())?)?;
    write("c", c)?;
    let json = read("json")?;
    write("json_quoting", quoting(json.clone())?)?;
    write("json_bumping", bumping_strings(json.clone())?)?;
    write("json", json)?;
    write("rust", read("rust")?)
}

/// The enum of an example.
fn read(name: &str) -> Result<ItemEnum, Failure> {
    // The crate in `alone` has this build script too.
    let manifest = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut folders = manifest
        .ancestors()
        .map(|folder| folder.join("examples/src/tokens"));
    let folder = folders
        .find(|folder| folder.exists())
        .ok_or("the examples are missing")?;
    let path = folder.join(name).with_extension("rs");
    println!("cargo::rerun-if-changed={}", path.display());
    let items = syn::parse_file(&fs::read_to_string(path)?)?.items;
    let found = items.into_iter().find_map(|item| match item {
        Item::Enum(tokens) => Some(tokens),
        _ => None,
    });
    Ok(found.ok_or("the example has no enum")?)
}

/// The pattern of `#[scanner(skip "...")]`.
fn skipped(attribute: &Attribute) -> Option<LitStr> {
    let mut arguments = attribute
        .meta
        .require_list()
        .ok()?
        .tokens
        .clone()
        .into_iter();
    arguments.next().filter(|word| word.to_string() == "skip")?;
    syn::parse2(arguments.collect()).ok()
}

/// Writes `tokens` for both libraries, and for each alone.
fn write(name: &str, mut tokens: ItemEnum) -> Result<(), Failure> {
    tokens
        .attrs
        .retain(|attribute| attribute.path().is_ident("scanner"));
    let skips = tokens
        .attrs
        .iter()
        .map(|attribute| match skipped(attribute) {
            // logos wants to be told that a rule may read to the end of a line.
            Some(pattern) if pattern.value().ends_with(r"[^\n]*") => {
                Ok(quote!(skip(#pattern, allow_greedy = true)))
            }
            _ => attribute
                .meta
                .require_list()
                .map(|list| list.tokens.clone()),
        });
    let skips = skips.collect::<Result<Vec<_>, _>>()?;
    let ours = std::mem::take(&mut tokens.attrs);
    let (scangen, logos) = (quote!(#(#ours)*), quote!(#(#[logos(#skips)])*));
    for (suffix, attributes) in [
        (
            "",
            quote!(#[derive(scangen::Scanner, logos::Logos, Clone, Copy)] #scangen #logos),
        ),
        ("_scangen", quote!(#[derive(scangen::Scanner)] #scangen)),
        ("_logos", quote!(#[derive(logos::Logos)] #logos)),
    ] {
        let path = Path::new(&env::var("OUT_DIR")?).join(format!("{name}{suffix}.rs"));
        fs::write(path, quote!(#attributes #tokens).to_string())?;
    }
    Ok(())
}

/// Each token with a regex holds its text, which only a `black_box` reads.
fn borrowing(mut tokens: ItemEnum) -> ItemEnum {
    (tokens.ident, tokens.generics) = (format_ident!("Borrowing"), parse_quote!(<'s>));
    for variant in &mut tokens.variants {
        if variant
            .attrs
            .iter()
            .any(|rule| rule.path().is_ident("regex"))
        {
            variant.fields = Fields::Unnamed(parse_quote!((#[allow(dead_code)] &'s str)));
        }
    }
    tokens
}

/// Callbacks give identifiers and integers a value.
fn valued(mut tokens: ItemEnum) -> Result<ItemEnum, Failure> {
    tokens.ident = format_ident!("Valued");
    for (name, field, callback) in [
        ("Ident", quote!(usize), quote!(|lex| lex.slice().len())),
        ("Int", quote!(u64), quote!(|lex| integer(lex.slice()))),
    ] {
        let variant = tokens
            .variants
            .iter_mut()
            .find(|variant| variant.ident == name);
        let variant = variant.ok_or(format!("C has no token {name}"))?;
        let pattern: LitStr = variant.attrs[0].parse_args()?;
        variant.attrs[0] = parse_quote!(#[regex(#pattern, #callback)]);
        variant.fields = Fields::Unnamed(parse_quote!((#field)));
    }
    Ok(tokens)
}

/// A callback finds the end of a comment.
fn bumping_comments(mut tokens: ItemEnum) -> Result<ItemEnum, Failure> {
    tokens.ident = format_ident!("Bumping");
    let is_comment = |attribute: &&mut Attribute| {
        skipped(attribute).is_some_and(|pattern| pattern.value().starts_with(r"/\*"))
    };
    let comment = tokens
        .attrs
        .iter_mut()
        .find(is_comment)
        .ok_or("C has no comments")?;
    *comment =
        parse_quote!(#[scanner(skip(r"/\*", |lex| lex.bump(comment_length(lex.remainder()))))]);
    Ok(tokens)
}

/// A callback finds the end of a string.
fn bumping_strings(mut tokens: ItemEnum) -> Result<ItemEnum, Failure> {
    tokens.ident = format_ident!("Bumping");
    *string_of(&mut tokens)? = parse_quote!(
        #[token("\"", |lex| lex.bump(string_length(lex.remainder())))]
        Str
    );
    Ok(tokens)
}

/// The quote of a string is a token, and another lexer reads on.
fn quoting(mut tokens: ItemEnum) -> Result<ItemEnum, Failure> {
    tokens.ident = format_ident!("Quoting");
    *string_of(&mut tokens)? = parse_quote!(
        #[token("\"")]
        Quote
    );
    Ok(tokens)
}

/// The token of a string.
fn string_of(tokens: &mut ItemEnum) -> Result<&mut Variant, Failure> {
    let mut variants = tokens.variants.iter_mut();
    let string = variants.find(|variant| variant.ident == "Str");
    Ok(string.ok_or("there is no token Str")?)
}
