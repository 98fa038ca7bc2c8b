//! Reads a pattern's text: a literal, or a `concat!` of literals.
//!
//! A derive gets its attributes unexpanded, so it has to do the work of those macros itself.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

use super::Report;
use super::arguments::{Argument, First, split};
use crate::charset::Encoding;

/// A string or a byte string.
pub(super) struct Text {
    pub written: Argument,
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

impl Text {
    pub fn read(argument: &Argument) -> Option<Text> {
        let (bytes, encoding) = match argument.parse::<syn::Lit>() {
            Some(syn::Lit::Str(text)) => (text.value().into_bytes(), Encoding::Utf8),
            Some(syn::Lit::ByteStr(bytes)) => (bytes.value(), Encoding::Bytes),
            _ => (expand(argument)?.into_bytes(), Encoding::Utf8),
        };
        Some(Text {
            written: argument.clone(),
            bytes,
            encoding,
        })
    }

    /// Whether `argument` names a constant, or is a `concat!` with one. If so, that is reported.
    pub fn refuse_constant(argument: &Argument, report: &mut Report) -> bool {
        let Some(path) = constant(argument) else {
            return false;
        };
        let name = path
            .segments
            .last()
            .map(|last| last.ident.unraw().to_string());
        let name = name.unwrap_or_default();
        let help = format!(
            "write its text on the enum, as `subpattern {name} = \"...\"`, and `(?&{name})` in a regex"
        );
        report.error(
            &path,
            format!("a derive cannot see the value of `{name}`"),
            help,
        );
        true
    }
}

fn constant(argument: &Argument) -> Option<syn::Path> {
    match call(argument) {
        Some((name, inside)) if name == "concat" => {
            split(inside, First::Other).iter().find_map(constant)
        }
        _ => argument.parse(),
    }
}

/// The name and the input of the macro that `argument` calls.
fn call(argument: &Argument) -> Option<(syn::Ident, TokenStream)> {
    let syn::Macro { path, tokens, .. } = argument.parse()?;
    Some((path.segments.into_iter().next_back()?.ident, tokens))
}

/// What a call of `concat!`, or of `stringify!` on one token, gives.
fn expand(argument: &Argument) -> Option<String> {
    match call(argument)? {
        (name, inside) if name == "concat" => {
            split(inside, First::Other).iter().map(piece).collect()
        }
        (name, inside) if name == "stringify" => one_token(inside),
        _ => None,
    }
}

fn piece(argument: &Argument) -> Option<String> {
    match argument.parse::<syn::Lit>() {
        Some(syn::Lit::Str(text)) => Some(text.value()),
        Some(syn::Lit::Char(character)) => Some(character.value().into()),
        Some(syn::Lit::Int(number)) => Some(number.base10_digits().to_owned()),
        Some(syn::Lit::Float(number)) => Some(number.base10_digits().to_owned()),
        Some(syn::Lit::Bool(truth)) => Some(truth.to_token_stream().to_string()),
        _ => expand(argument),
    }
}

/// Between several tokens, it is up to rustc where `stringify!` puts spaces.
fn one_token(tokens: TokenStream) -> Option<String> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_joined = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.spacing() == proc_macro2::Spacing::Joint);
    match &tokens[..] {
        [TokenTree::Group(group)] => {
            one_token(group.stream()).filter(|_| group.delimiter() == Delimiter::None)
        }
        [front @ .., _] if front.iter().all(is_joined) => {
            Some(tokens.iter().map(TokenTree::to_string).collect())
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_what_rustc_would() {
        let read = |text: &str| Text::read(&split(text.parse().unwrap(), First::Other)[0]);
        let text =
            read("::core::concat!('a', 0x10, -1.5, true, concat!(r\"\\d\",), stringify!(+=))");
        let expected = concat!('a', 0x10, -1.5, true, concat!(r"\d",), stringify!(+=));
        assert_eq!(text.unwrap().bytes, expected.as_bytes());
        assert!(
            ["concat!(b\"a\")", "env!(\"A\")", "stringify!(a b)"]
                .into_iter()
                .all(|text| read(text).is_none())
        );
    }
}
