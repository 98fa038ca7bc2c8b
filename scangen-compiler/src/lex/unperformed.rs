//! Finds what flex would do for some code and scangen does not, so that none of it goes unsaid.

use std::collections::BTreeMap;

use super::advice::{self, Argument, Call};
use super::code::Tokens;
use super::names::Language;
use super::{Block, LexFile, Place};
use crate::diagnostic::{Diagnostic, Severity, Site};
use crate::files::with_stack_for;

/// The methods by which Rust code changes the scan.
const METHODS: [&str; 8] = [
    "begin",
    "push_mode",
    "pop_mode",
    "less",
    "more",
    "bump",
    "finish",
    "reject",
];
/// The help for an action that only a compiled scanner can perform.
const COMPILE: &str = "make the action plain, or compile the scanner from build.rs";
/// How many other lines one warning lists.
const MOST_LINES: usize = 100;

/// What is done with a lex file whose code is not compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// It is only checked, so its Rust may yet be compiled.
    Check,
    /// It is run for its tokens.
    Run,
    /// It is run for what it prints.
    Filter,
}

/// Warns once of each thing that the file's code would do to the scan.
pub fn warn_of_unperformed(file: &LexFile, purpose: Use, diagnostics: &mut Vec<Diagnostic>) {
    // Telling Rust from C takes a parser that recurses.
    diagnostics.extend(with_stack_for(&file.source.text, || {
        warnings(file, purpose)
    }));
}

fn warnings(file: &LexFile, purpose: Use) -> Vec<Diagnostic> {
    let (text, actions) = (&file.source.text, file.code_actions());
    let (mut calls, mut warnings) = (Vec::new(), Vec::new());
    for &site in &actions {
        let tokens = Tokens::new(text, site);
        calls.extend(advice::calls(file, &tokens, advice::for_effect));
        calls.extend(methods(&tokens).filter(|_| purpose != Use::Check));
        for (_, argument) in advice::conditions(file, &tokens) {
            if let Argument::Unknown(error) = argument {
                warnings.push(Diagnostic {
                    severity: Severity::Warning,
                    ..error
                });
            }
        }
    }
    for block in &file.blocks {
        let tokens = Tokens::new(text, block.site);
        match block.language(text) {
            Language::Rust if block.place == Place::TopLevel => {
                calls.extend(methods(&tokens).filter(|_| purpose != Use::Check))
            }
            // What no action can call is the business of flex's own `main`.
            Language::MarkedC if actions.is_empty() => calls.extend(hooks(file, &tokens)),
            _ => calls.extend(calls_in_c(file, block)),
        }
        if block.place == Place::AmongRules {
            warnings.extend(left_out(file, block, "code among the rules is not run"));
        }
    }
    if let Some(function) = file
        .rust
        .pre_action
        .as_ref()
        .filter(|_| purpose != Use::Check)
    {
        let warning =
            Diagnostic::warning(file.rust.site(function), "`pre-action` is not performed");
        warnings.push(warning.help("compile the scanner from build.rs"));
    }
    if purpose == Use::Filter && !actions.is_empty() {
        let message = format!(
            "code is not run, so what it prints is missing{}",
            others(file, &actions)
        );
        warnings.push(Diagnostic::warning(actions[0], message).help(COMPILE));
    }
    warnings.extend(summarize(file, calls));
    warnings
}

/// All that a block of C does to the scan.
pub(super) fn calls_in_c<'s>(file: &LexFile<'s>, block: &Block) -> Vec<Call<'s>> {
    let tokens = Tokens::new(&file.source.text, block.site);
    let mut calls = advice::calls(file, &tokens, advice::for_effect);
    calls.extend(hooks(file, &tokens));
    calls
}

/// Each definition by which C code hooks into flex's scanner.
fn hooks<'s>(file: &LexFile, tokens: &Tokens<'s>) -> Vec<Call<'s>> {
    let hook = |index: usize| {
        let (site, name) = (tokens.site(index), tokens.get(index));
        let advice = match name {
            "YY_USER_ACTION" if file.rust.pre_action.is_some() => None,
            "yywrap" if goes_on(tokens, index) => advice::for_effect("yyrestart"),
            _ => advice::for_hook(name).filter(|_| tokens.before(index, 1) == "define"),
        };
        Some(Call {
            site,
            name,
            advice: advice?,
        })
    };
    tokens.indexes().filter_map(hook).collect()
}

/// Whether the function that is defined at `index` can return 0. `yywrap` then has more input.
fn goes_on(tokens: &Tokens, index: usize) -> bool {
    let is_open = |&at: &usize| tokens.has(at, &[")", "{"]);
    let Some(open) = (index + 2..=index + 3).find(is_open) else {
        return false;
    };
    let mut depth = 0;
    let mut body = (open + 1..tokens.texts.len()).take_while(|&at| {
        depth += i64::from(tokens.get(at) == "{") - i64::from(tokens.get(at) == "}");
        depth > 0 && tokens.get(at) != "yywrap"
    });
    body.any(|at| tokens.has(at, &["return", "0"]) || tokens.has(at, &["return", "(", "0"]))
}

/// Each call by which Rust code changes the scan.
fn methods<'s>(tokens: &Tokens<'s>) -> impl Iterator<Item = Call<'s>> {
    let is_method = |&index: &usize| {
        METHODS.contains(&tokens.get(index))
            && tokens.before(index, 1) == "."
            && tokens.before(index, 2).starts_with("lex")
    };
    tokens.indexes().filter(is_method).map(|index| Call {
        site: tokens.site(index),
        name: tokens.get(index),
        advice: COMPILE,
    })
}

/// One warning for all the calls that have the same name and need the same advice.
pub(super) fn summarize(file: &LexFile, calls: Vec<Call>) -> Vec<Diagnostic> {
    let mut sites: BTreeMap<(&str, &str), Vec<Site>> = BTreeMap::new();
    for Call { site, name, advice } in calls {
        sites.entry((name, advice)).or_default().push(site);
    }
    let mut warnings: Vec<_> = sites
        .into_iter()
        .map(|((name, advice), mut sites)| {
            sites.sort_unstable();
            let message = format!("`{name}` is not performed{}", others(file, &sites));
            Diagnostic::warning(sites[0], message).help(advice)
        })
        .collect();
    warnings.sort_by_key(|warning| warning.site);
    warnings
}

/// The end of a message about the first of `sites`, which names the lines of the others.
fn others(file: &LexFile, sites: &[Site]) -> String {
    let mut lines: Vec<_> = sites
        .iter()
        .map(|site| file.source.line(site.start).to_string())
        .collect();
    lines.dedup();
    match &lines[1..] {
        [] => String::new(),
        [line] => format!(", here or on line {line}"),
        lines if lines.len() <= MOST_LINES => format!(", here or on lines {}", lines.join(", ")),
        lines => format!(", here or on {} other lines", lines.len()),
    }
}

/// The warning for a block that is not used, unless the block says that it knows.
pub(super) fn left_out(file: &LexFile, block: &Block, message: &str) -> Option<Diagnostic> {
    let text = &file.source.text;
    let first = Tokens::new(text, block.site).site(0);
    let mut help =
        "if it is there for flex alone, start it with the comment `/* C only */`".to_owned();
    if block.place == Place::AmongRules {
        help += "; if it is a rule, start it in the first column";
    }
    (block.language(text) != Language::MarkedC)
        .then(|| Diagnostic::warning(first, message).help(help))
}
