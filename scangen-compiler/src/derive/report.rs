//! Collects the derive's diagnostics, and hands them to rustc.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::diagnostic::{Diagnostic, Severity, Site};
use crate::sort::sort_by_number;

/// Diagnostics, and the spans that their sites stand for.
#[derive(Default)]
pub struct Report {
    /// The errors and warnings so far.
    pub diagnostics: Vec<Diagnostic>,
    /// A site is a pair of indexes here: of its first token, and of its last.
    spans: Vec<Span>,
}

impl Report {
    /// The site of `tokens`.
    pub fn site(&mut self, tokens: &impl ToTokens) -> Site {
        let mut spans = tokens
            .to_token_stream()
            .into_iter()
            .map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        self.spans.extend([first, spans.last().unwrap_or(first)]);
        Site::from(self.spans.len() - 2..self.spans.len() - 1)
    }

    /// The spans of the first and the last token of `site`.
    pub fn spans(&self, site: Site) -> (Span, Span) {
        (self.spans[site.start], self.spans[site.end])
    }

    /// Notes an error at `tokens`.
    pub fn error(
        &mut self,
        tokens: &impl ToTokens,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        let error = Diagnostic::error(self.site(tokens), message).help(help);
        self.diagnostics.push(error);
    }

    /// Notes that `name` is no known `kind` of thing, and suggests one of `known`.
    pub fn unknown(&mut self, kind: &str, name: &Ident, known: &[&str]) {
        let text = name.to_string();
        let list = format!("expected one of: {}", known.join(", "));
        let error = Diagnostic::error(self.site(name), format!("unknown {kind} `{text}`"));
        self.diagnostics
            .push(error.suggest(&text, known.iter().copied(), list));
    }

    /// Whether there is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Code that makes rustc show each diagnostic at its place.
    pub fn into_tokens(mut self) -> TokenStream {
        sort_by_number(&mut self.diagnostics, |diagnostic| diagnostic.site.end);
        sort_by_number(&mut self.diagnostics, |diagnostic| diagnostic.site.start);
        let render = |diagnostic: &Diagnostic| {
            let (first, last) = self.spans(diagnostic.site);
            let mut text = diagnostic.message.clone();
            if let Some(help) = &diagnostic.help {
                text += &format!("\nhelp: {help}");
            }
            match diagnostic.severity {
                Severity::Error => {
                    let arguments = quote_spanned!(last=> { #text });
                    quote_spanned!(first=> ::core::compile_error! #arguments)
                }
                // A derive cannot warn on stable Rust, but the use of a deprecated item does.
                Severity::Warning => {
                    let name = Ident::new("scangen", first);
                    quote! {
                        const _: () = {
                            #[deprecated(note = #text)]
                            const fn #name() {}
                            #name();
                        };
                    }
                }
            }
        };
        self.diagnostics.iter().map(render).collect()
    }
}
