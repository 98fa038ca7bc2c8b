//! Reads `%option`.

use super::FileReader;
use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};
use crate::limits;
use crate::text::is_blank;

/// The options of flex that matter only to C or to the layout of its tables, without their `no`.
const IGNORED: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array \
    backup batch bison-bridge bison-locations c++ debug default ecs extra-type fast full header \
    header-file input interactive line main meta-ecs never-interactive outfile perf-report pointer \
    prefix read reentrant reject stack stdinit stdout tables-file tables-verify unistd unput verbose \
    warn yyalloc yyclass yyfree yyget_column yyget_debug yyget_extra yyget_in yyget_leng \
    yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text yyinput yylineno yylmax yymore \
    yyrealloc yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval \
    yyset_out yyunput yywrap yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes \
    yy_scan_string yy_top_state";
/// The options that change a scanner.
const PERFORMED: &str = "case-insensitive caseless case-sensitive caseful lex-compat posix-compat \
    unicode enum extras error derive pre-action";

/// How patterns are read.
#[derive(Clone, Copy, Default)]
pub(super) struct Syntax {
    /// The flags `i`, `s` and `x`.
    pub ignore_case: bool,
    pub dot_all: bool,
    pub extended: bool,
    /// A count repeats all that comes before it, as POSIX says.
    pub posix: bool,
    /// That, and a definition is not put in parentheses, as in AT&T lex.
    pub old_lex: bool,
}

/// The Rust side of a scanner, as text. What is `None` has its default.
#[derive(Clone, Debug, Default)]
pub struct RustOptions {
    /// The enum's name.
    pub name: Option<String>,
    /// The type of the extras.
    pub extras: Option<String>,
    /// The type of errors.
    pub error: Option<String>,
    /// What the enum derives beyond `Debug`, `Clone` and `PartialEq`.
    pub derives: Vec<String>,
    /// The path of the function to call before each action.
    pub pre_action: Option<String>,
    /// The path of the scangen crate.
    pub runtime: Option<String>,
    /// Where the file set any of these.
    pub(super) sites: Vec<(String, Site)>,
}

impl RustOptions {
    /// Where the file set an option to `text`. A builder's option has no place.
    pub(super) fn site(&self, text: &str) -> Site {
        let found = self.sites.iter().find(|(other, _)| other == text);
        found.map_or(Site::default(), |&(_, site)| site)
    }

    /// Takes over what `other` sets.
    pub fn merge(&mut self, other: &RustOptions) {
        self.name = other.name.clone().or(self.name.take());
        self.extras = other.extras.clone().or(self.extras.take());
        self.error = other.error.clone().or(self.error.take());
        self.pre_action = other.pre_action.clone().or(self.pre_action.take());
        self.runtime = other.runtime.clone().or(self.runtime.take());
        self.derives.extend_from_slice(&other.derives);
    }
}

impl FileReader<'_, '_> {
    pub(super) fn read_option(&mut self) -> Result<(), Diagnostic> {
        let start = self.text.at;
        let word = self
            .text
            .take_while(|c| c.is_ascii_alphanumeric() || "_-+".contains(c));
        let (word, site) = (word.to_ascii_lowercase(), self.text.since(start));
        let value = self.read_value()?;
        let name = word.trim_start_matches("no");
        let on = (word.len() - name.len()) % 4 == 0;
        match name {
            "case-insensitive" | "caseless" => self.syntax.ignore_case = on,
            "case-sensitive" | "caseful" => self.syntax.ignore_case = !on,
            "posix-compat" => self.syntax.posix = on,
            "lex-compat" => self.syntax.old_lex = on,
            "unicode" => {
                self.file.spec.encoding = if on { Encoding::Utf8 } else { Encoding::Bytes }
            }
            _ if IGNORED.split(' ').any(|ignored| ignored == name) => {}
            "enum" | "extras" | "error" | "derive" | "pre-action" => {
                let help = format!("write `{name}=\"...\"`");
                let value = value
                    .ok_or(Diagnostic::error(site, format!("`{name}` needs a value")).help(help))?;
                let (text, rust) = (self.text.at_site(value).to_owned(), &mut self.file.rust);
                rust.sites.push((text.clone(), value));
                match name {
                    "enum" => rust.name = Some(text),
                    "extras" => rust.extras = Some(text),
                    "error" => rust.error = Some(text),
                    "pre-action" => rust.pre_action = Some(text),
                    _ => rust.derives.push(text),
                }
            }
            _ => {
                let Some(limit) = word.strip_prefix("limit-") else {
                    let error = Diagnostic::error(site, format!("unknown option `{word}`"));
                    let prefix = &word[..word.len() - name.len()];
                    let known = PERFORMED.split(' ').chain(IGNORED.split(' '));
                    let known: Vec<_> = known.map(|known| format!("{prefix}{known}")).collect();
                    return Err(error.suggest(
                        &word,
                        known.iter().map(String::as_str),
                        "remove it",
                    ));
                };
                let number = value.and_then(|value| self.text.at_site(value).parse().ok());
                let error = Diagnostic::error(site, "a limit needs a number")
                    .help(format!("write `{word}=1000`"));
                limits::set_by_name(
                    &mut self.file.spec.limits,
                    limit,
                    number.ok_or(error)?,
                    site,
                )?;
            }
        }
        Ok(())
    }

    /// The inside of `="value"`, or the word after `=`.
    fn read_value(&mut self) -> Result<Option<Site>, Diagnostic> {
        self.text.skip_blanks();
        if !self.text.eat("=") {
            return Ok(None);
        }
        self.text.skip_blanks();
        let is_quoted = self.text.eat("\"");
        let start = self.text.at;
        self.text
            .take_while(|c| c != '\n' && if is_quoted { c != '"' } else { !is_blank(c) });
        let value = Site::from(start..self.text.at);
        if is_quoted && !self.text.eat("\"") {
            return Err(
                Diagnostic::error(start - 1..start, "this `\"` is never closed").help("add `\"`"),
            );
        }
        Ok(Some(value))
    }
}
