//! Finds what is still C in an action that is to be compiled as Rust, and says what to write.
//!
//! Much C parses as Rust, as `{ note(1); return B; }` does. rustc would refuse it in the generated
//! file, and with no word of what the lex file needs.

use proc_macro2::Ident;
use syn::spanned::Spanned;
use syn::{Expr, Stmt};

use super::syntax::{self, Survey};
use super::variants::Variants;
use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Severity, Site, shorten};
use crate::files::Source;
use crate::lex::advice::{self, Argument, Call};
use crate::lex::code::{Tokens, is_name};
use crate::lex::names::Language;
use crate::lex::{LexFile, action};
use crate::spec::CHAR;

/// Functions of C's library that are common in actions, and whose names Rust code does not take.
const C_LIBRARY: &str = "printf fprintf sprintf snprintf sscanf puts fputs putchar putc fputc fwrite \
    strdup strndup strcpy strncpy strcat strcmp strlen memcpy malloc atoi atol atof strtol strtoul strtod";

/// One diagnostic for all the `faults` of an action: the first error, with the others in its help.
pub(super) fn merge(mut faults: Vec<Diagnostic>, source: &Source) -> Option<Diagnostic> {
    faults.sort_by_key(|fault| (!fault.is_error(), fault.site));
    let mut faults = faults.into_iter();
    let first = faults.next()?;
    let others = faults.map(|fault| {
        let code = shorten(&source.text[fault.site.start..fault.site.end]);
        format!(
            "`{code}` on line {}: {}",
            source.line(fault.site.start),
            fault.help.unwrap_or(fault.message)
        )
    });
    let help = first
        .help
        .clone()
        .into_iter()
        .chain(others)
        .collect::<Vec<_>>()
        .join("\n");
    Some(first.help(help))
}

/// Looks at one action.
pub(super) struct Inspector<'a> {
    pub file: &'a LexFile<'a>,
    pub site: Site,
    pub tokens: Tokens<'a>,
    /// The name of the enum.
    pub name: &'a Ident,
}

impl Inspector<'_> {
    /// Whether it has anything that only Rust would have.
    pub fn shows_rust(&self) -> bool {
        self.tokens
            .indexes()
            .any(|index| match self.tokens.get(index) {
                "lex" | "let" | "Ok" | "Err" => true,
                ":" => self.tokens.get(index + 1) == ":",
                "!" => is_name(self.tokens.before(index, 1)) && self.tokens.get(index + 1) == "(",
                _ => false,
            })
    }

    /// An error for the first use of each of flex's names.
    pub fn flex_names(&self) -> Vec<Diagnostic> {
        let arguments = advice::conditions(self.file, &self.tokens).into_iter();
        let unknown: Vec<_> = arguments
            .filter_map(|(_, argument)| match argument {
                Argument::Unknown(error) => Some(error),
                Argument::Variable => None,
            })
            .collect();
        if !unknown.is_empty() {
            return unknown;
        }
        let advise = |name: &str| {
            advice::for_effect(name).or(advice::for_variable(name, self.file.spec.encoding))
        };
        let mut calls = advice::calls(self.file, &self.tokens, advise);
        let mut seen = std::collections::BTreeSet::new();
        calls.retain(|call| seen.insert((call.name, call.advice)));
        let error = |Call { site, name, advice }: Call| {
            Diagnostic::error(site, format!("`{name}` does not exist in a Rust action"))
                .help(advice)
        };
        calls.into_iter().map(error).collect()
    }

    /// What is wrong with each `return` of a value that C would return.
    pub fn returns(&self, survey: &Survey, variants: &Variants) -> Vec<Diagnostic> {
        let inner: Vec<_> = survey
            .inner
            .iter()
            .map(|&span| syntax::site(self.site, span))
            .collect();
        let is_own = |&index: &usize| {
            let at = self.tokens.site(index).start;
            let around = inner
                .partition_point(|scope| scope.start <= at)
                .checked_sub(1);
            self.tokens.get(index) == "return"
                && around.is_none_or(|around| inner[around].end <= at)
        };
        let fault = |index: usize| {
            // No value that is looked for is longer than this.
            let rest = self.tokens.texts[index + 1..].iter().take(12);
            let length = rest
                .take_while(|token| !matches!(**token, ";" | "}" | ","))
                .count();
            let value = action::bare(&self.tokens.texts[index + 1..][..length]);
            let site = Site {
                end: self.tokens.site(index + length).end,
                ..self.tokens.site(index)
            };
            let (severity, help) = self.advice_for_value(value, survey, variants)?;
            let error = Diagnostic::error(site, "an action that is not plain returns a `Result`");
            Some(Diagnostic {
                severity,
                ..error.help(help)
            })
        };
        self.tokens
            .indexes()
            .filter(is_own)
            .filter_map(fault)
            .collect()
    }

    fn advice_for_value(
        &self,
        value: &[&str],
        survey: &Survey,
        variants: &Variants,
    ) -> Option<(Severity, String)> {
        let (token, encoding) = (self.name, self.file.spec.encoding);
        let write = |value: &str| format!("write `return Ok({token}::{value});`");
        let help = match *value {
            [] => "to give no token, let the action reach its end".to_owned(),
            ["0" | "YY_NULL"] => {
                "to end the scan, call `lex.finish()` and let the action reach its end".to_owned()
            }
            ["yytext", "[", "0", "]"] | ["*", "yytext"] => match encoding {
                Encoding::Bytes => write(&format!("{CHAR}(lex.slice()[0])")),
                Encoding::Utf8 => write(&format!("{CHAR}(lex.slice().chars().next().unwrap())")),
            },
            [name] if is_name(name) => {
                let is_declared = survey.bound.contains(name)
                    || self.file.names().in_rust.contains(name) && !variants.has(name);
                if is_declared || !name.starts_with(char::is_uppercase) {
                    return None;
                }
                // Rust code may name a constant from outside the lex file.
                let is_sure = variants.has(name) || !self.shows_rust();
                let severity = if is_sure {
                    Severity::Error
                } else {
                    Severity::Warning
                };
                return Some((severity, write(name) + ", or remove all that is not plain"));
            }
            [literal] if literal.starts_with('\'') => {
                match (action::character(literal, encoding), encoding) {
                    (Some(character), Encoding::Utf8) => write(&format!("{CHAR}({character:?})")),
                    (Some(byte), Encoding::Bytes) => {
                        write(&format!("{CHAR}(b'{}')", (byte as u8).escape_ascii()))
                    }
                    (None, _) => {
                        "return one character, which under `%option unicode` need not be ASCII"
                            .to_owned()
                    }
                }
            }
            [number] | ["-", number] if number.starts_with(|c: char| c.is_ascii_digit()) => {
                "a number is no token: return a name, as in `return PLUS;`, which becomes a variant"
                    .to_owned()
            }
            [first, ":", ":", name] if token == first && variants.has(name) => write(name),
            _ => return None,
        };
        Some((Severity::Error, help))
    }

    /// What is wrong with the first use of each name that only C has.
    pub fn c_names(&self, survey: &Survey) -> Vec<Diagnostic> {
        let (names, mut seen) = (self.file.names(), std::collections::BTreeSet::new());
        let fault = |(name, span): &(String, proc_macro2::Span)| {
            if survey.bound.contains(name) || names.in_rust.contains(name.as_str()) || name == "lex"
            {
                return None;
            }
            let site = syntax::site(self.site, *span);
            let help = "write it in Rust, or remove it; variables go in `lex.extras`";
            let error = Diagnostic::error(site, format!("`{name}` exists only in C")).help(help);
            let fault = match names.c_items.get(name.as_str()) {
                Some(&(place, Language::C)) => error.related(place, "declared here"),
                // A file that serves flex too may have Rust of the same name beside it.
                Some(&(place, _)) => Diagnostic {
                    severity: Severity::Warning,
                    ..error.related(place, "declared here")
                },
                None => C_LIBRARY
                    .split(' ')
                    .any(|known| known == name)
                    .then_some(error)?,
            };
            seen.insert(name.clone()).then_some(fault)
        };
        survey.used.iter().filter_map(fault).collect()
    }

    /// An error for each result that the action makes and does not return.
    pub fn unreturned(&self, statements: &[Stmt]) -> Vec<Diagnostic> {
        let fault = |(expression, has_semicolon): (&Expr, bool)| {
            let (function, argument) = match expression {
                Expr::Call(call) => (&*call.func, call.args.first()),
                other => (other, None),
            };
            let is = |name: &str| matches!(function, Expr::Path(path) if path.path.is_ident(name));
            let is_result = is("Ok") && argument.is_some_and(|value| self.is_token(value))
                || (is("Ok") || is("Err")) && !has_semicolon
                || syntax::is_rejection(expression)
                    && !self.file.names().rust_items.contains("reject");
            let site = syntax::site(self.site, expression.span());
            let text = &self.file.source.text[site.start..site.end];
            let text = if text.contains('\n') { "..." } else { text };
            let help = match () {
                () if is_result => format!("write `return {text};`"),
                () if self.is_token(expression) && !has_semicolon => {
                    format!("write `return Ok({text});`")
                }
                () => return None,
            };
            let message = "this is not returned, and an action that reaches its end gives no token";
            Some(Diagnostic::error(site, message).help(help))
        };
        syntax::dropped(statements)
            .into_iter()
            .filter_map(fault)
            .collect()
    }

    /// Whether `expression` is `Token::Name` or `Token::Name(...)`.
    fn is_token(&self, expression: &Expr) -> bool {
        let path = match expression {
            Expr::Call(call) => &*call.func,
            other => other,
        };
        let Expr::Path(path) = path else {
            return false;
        };
        match path
            .path
            .segments
            .iter()
            .map(|segment| &segment.ident)
            .collect::<Vec<_>>()[..]
        {
            [first, name] => first == self.name && name.to_string().starts_with(char::is_uppercase),
            _ => false,
        }
    }
}
