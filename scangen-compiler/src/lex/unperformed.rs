//! Finds what flex would do for some code and scangen does not, so that none of it goes unsaid.

use std::collections::BTreeMap;

use super::{LexFile, Place, code, condition, unknown_condition};
use crate::diagnostic::{Diagnostic, Severity, Site};
use crate::spec::Gives;

const BUFFERS: &str = "make a lexer for each input, and keep them on a stack of your own";

/// flex's names that change what is scanned or written, and what to write in their place.
const EFFECTS: &[(&str, &str)] = &[
    (
        "REJECT",
        "give back text with `lex.less(n)`, or use trailing context or a start condition",
    ),
    (
        "unput",
        "give back text with `lex.less(n)`, or scan other text with a second lexer",
    ),
    (
        "yyunput",
        "give back text with `lex.less(n)`, or scan other text with a second lexer",
    ),
    ("input", "read `lex.remainder()`, and call `lex.bump(n)`"),
    ("yyinput", "read `lex.remainder()`, and call `lex.bump(n)`"),
    ("ECHO", "print `lex.slice()`, or return a token"),
    (
        "yyterminate",
        "the lexer ends by itself; to end it early, call `lex.bump(lex.remainder().len())`",
    ),
    (
        "BEGIN",
        "make the whole action plain, or call `lex.begin(TokenMode::NAME)`",
    ),
    (
        "yy_push_state",
        "make the whole action plain, or call `lex.push_mode(TokenMode::NAME)`",
    ),
    (
        "yy_pop_state",
        "make the whole action plain, or call `lex.pop_mode()`",
    ),
    (
        "yyless",
        "make the whole action plain, or call `lex.less(n)`",
    ),
    (
        "yymore",
        "make the whole action plain, or call `lex.more()`",
    ),
    ("yy_set_bol", "use a start condition"),
    ("yyrestart", BUFFERS),
    ("yy_switch_to_buffer", BUFFERS),
    ("yypush_buffer_state", BUFFERS),
    ("yypop_buffer_state", BUFFERS),
    ("yy_scan_string", BUFFERS),
    ("yy_scan_bytes", BUFFERS),
    ("yy_scan_buffer", BUFFERS),
];

/// flex's variables, which do not change the scan.
const VARIABLES: &[(&str, &str)] = &[
    ("yytext", "write `lex.slice()`"),
    ("yyleng", "write `lex.span().len()`"),
    ("yylineno", "write `lex.position().line`"),
    ("yylloc", "write `lex.span()` or `lex.position()`"),
    (
        "yylval",
        "declare `%token Name(Type)`, and write `return Ok(Token::Name(value));`",
    ),
    (
        "yyextra",
        "set `%option extras=\"Type\"`, and write `lex.extras`",
    ),
    ("YY_START", "write `lex.mode()`"),
    ("YYSTATE", "write `lex.mode()`"),
];

/// The macros by which C code hooks into flex's scanner.
const HOOKS: &[(&str, &str)] = &[
    (
        "YY_USER_ACTION",
        "do that where the tokens are read, with `span()` and `position()`",
    ),
    ("YY_USER_INIT", "do that after making the lexer"),
    ("YY_INPUT", "scan a reader with `scangen::Stream`"),
];

/// The methods by which a Rust action changes the scan.
const METHODS: [&str; 6] = ["begin", "push_mode", "pop_mode", "less", "more", "bump"];

/// What is done with a lex file whose code is not compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// It is only checked, so its Rust actions may yet be compiled.
    Check,
    /// It is run.
    Run,
}

/// The first use of each name of `names` in the code at `site`, with its advice.
fn uses<'a>(
    file: &LexFile,
    site: Site,
    names: &'a [(&str, &str)],
) -> Vec<(Site, &'a str, &'a str)> {
    let tokens = Vec::from_iter(code::tokens(&file.source.text[site.start..site.end]));
    let token = |index: usize| tokens.get(index).map_or("", |&(_, token)| token);
    let first_use = |&(name, advice): &(&'a str, &'a str)| {
        // `input` is a common name for a variable or a field too.
        let is_use = |&index: &usize| {
            let is_call = token(index + 1) == "(" && token(index.wrapping_sub(1)) != ".";
            token(index) == name
                && (name != "input" || is_call)
                && token(index.wrapping_sub(1)) != ":"
        };
        let start = site.start + tokens[(0..tokens.len()).find(is_use)?].0;
        Some((Site::from(start..start + name.len()), name, advice))
    };
    names.iter().filter_map(first_use).collect()
}

/// The error for `BEGIN(X)` where `X` is no start condition.
fn misnamed_condition(file: &LexFile, site: Site) -> Option<Diagnostic> {
    let tokens =
        code::tokens(&file.source.text[site.start..site.end]).filter(|&(_, token)| token != "(");
    Vec::from_iter(tokens).windows(2).find_map(|pair| {
        let [(_, "BEGIN" | "yy_push_state"), (offset, name)] = *pair else {
            return None;
        };
        let start = site.start + offset;
        (code::is_name(name) && condition(&file.spec, name).is_none())
            .then(|| unknown_condition(&file.spec, name, Site::from(start..start + name.len())))
    })
}

/// The text of each action that is not plain.
fn code_actions(file: &LexFile) -> Vec<Site> {
    let actions = file.spec.actions.iter().zip(&file.actions);
    let mut sites = Vec::from_iter(
        actions
            .filter(|(action, _)| matches!(action.gives, Gives::Code(_)))
            .map(|(_, &site)| site),
    );
    sites.dedup();
    sites
}

/// Warns once of each thing that the file's code would do to the scan.
pub fn warn_of_unperformed(file: &LexFile, purpose: Use, diagnostics: &mut Vec<Diagnostic>) {
    let mut found: BTreeMap<&str, (Vec<Site>, &str)> = BTreeMap::new();
    let methods = METHODS.map(|name| {
        (
            name,
            "make the action plain, or compile the scanner from build.rs",
        )
    });
    let mut note = |(site, name, advice)| {
        found
            .entry(name)
            .or_insert((Vec::new(), advice))
            .0
            .push(site)
    };
    for site in code_actions(file) {
        uses(file, site, EFFECTS).into_iter().for_each(&mut note);
        let is_method =
            |(site, ..): &(Site, _, _)| file.source.text[..site.start].ends_with("lex.");
        if purpose == Use::Run {
            uses(file, site, &methods)
                .into_iter()
                .filter(is_method)
                .for_each(&mut note);
        }
        let severity = Severity::Warning;
        diagnostics
            .extend(misnamed_condition(file, site).map(|error| Diagnostic { severity, ..error }));
    }
    for block in &file.blocks {
        uses(file, block.site, HOOKS)
            .into_iter()
            .for_each(&mut note);
        if block.place == Place::AmongRules {
            diagnostics.extend(left_out(
                file,
                block.site,
                "code among the rules is not run",
            ));
        }
    }
    for (name, (sites, advice)) in found {
        let lines = Vec::from_iter(
            sites[1..]
                .iter()
                .map(|site| file.source.line(site.start).to_string()),
        );
        let others = match lines.len() {
            0 => String::new(),
            1 => format!(", here or on line {}", lines[0]),
            2..=12 => format!(", here or on lines {}", lines.join(", ")),
            count => format!(", here or in {count} other places"),
        };
        diagnostics.push(
            Diagnostic::warning(sites[0], format!("`{name}` is not performed{others}"))
                .help(advice),
        );
    }
}

/// The warning for a block that is not used, unless the block says that it knows.
pub(super) fn left_out(file: &LexFile, block: Site, message: &str) -> Option<Diagnostic> {
    let text = &file.source.text[block.start..block.end];
    let start = block.start + code::tokens(text).next()?.0;
    let help = "if it is there for flex alone, start it with the comment `/* C only */`";
    (!is_c_only(text)).then(|| Diagnostic::warning(start..block.end, message).help(help))
}

pub(super) fn is_c_only(code: &str) -> bool {
    code.trim_start().starts_with("/* C only */")
}

/// The errors for an action that is to be compiled as Rust, and uses what only flex has.
pub(super) fn errors(file: &LexFile, site: Site) -> Vec<Diagnostic> {
    if let Some(error) = misnamed_condition(file, site) {
        return vec![error];
    }
    let all = [uses(file, site, EFFECTS), uses(file, site, VARIABLES)].concat();
    let error = |(site, name, advice): (Site, &str, &str)| {
        Diagnostic::error(site, format!("`{name}` does not exist in a Rust action")).help(advice)
    };
    let mut errors = Vec::from_iter(all.into_iter().map(error));
    let tokens = Vec::from_iter(
        code::tokens(&file.source.text[site.start..site.end]).map(|(_, token)| token),
    );
    let statements = Vec::from_iter(
        tokens
            .split(|token| matches!(*token, ";" | "{" | "}"))
            .filter(|s| !s.is_empty()),
    );
    if let [["return", value] | ["return", "(", value, ")"] | ["return", "-", value]] =
        statements[..]
    {
        let help = "return a name, as in `return PLUS;`, which becomes a variant; at the end of the input, return nothing";
        errors.push(Diagnostic::error(site, format!("`{value}` is not a token")).help(help));
    }
    errors
}
