//! Reads the arguments of `#[token]`, `#[regex]`, `#[grammar]` and `skip`.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::ToTokens;

use super::Report;
use super::arguments::{Argument, First, Options, Usage};
use super::literal::Text;
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by_number;
use crate::spec::{ModeId, Spec, Step};

/// Each option and how it is written, for the message about one that is unknown or malformed.
const OPTIONS: &[Usage] = &[
    (
        "callback",
        "`callback = function` or `callback = |lex| ...`",
    ),
    ("when", "`when = function` or `when = |lex| ...`"),
    ("priority", "`priority = 5`, with any whole number"),
    ("ignore", "`ignore(case)`"),
    (
        "mode",
        "`mode = Name`, `mode = [One, Other]` or `mode = any`",
    ),
    ("begin", "`begin = Mode`"),
    ("push", "`push = Mode`"),
    ("pop", "`pop` alone"),
    ("followed_by", "`followed_by = \"regex\"`"),
    ("not_followed_by", "`not_followed_by = \"[class]\"`"),
    ("allow_greedy", "`allow_greedy = true`"),
];

/// The options that need no pattern.
const OF_END: [&str; 5] = ["callback", "mode", "begin", "push", "pop"];

/// What the options are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A pattern's match.
    Match,
    /// The end of the input.
    End,
}

/// What follows a rule's pattern.
#[derive(Default)]
pub(super) struct RuleOptions {
    pub callback: Option<TokenStream>,
    pub guard: Option<TokenStream>,
    pub priority: Option<usize>,
    pub ignore_case: bool,
    pub modes: Option<Vec<ModeId>>,
    pub change: Option<Step>,
    pub followed_by: Option<Text>,
    pub not_followed_by: Option<Text>,
}

impl RuleOptions {
    /// Reads the arguments after the pattern. `spec` already has its modes.
    pub fn read(
        arguments: &[Argument],
        purpose: Purpose,
        spec: &Spec,
        report: &mut Report,
    ) -> RuleOptions {
        let mut rule = RuleOptions::default();
        let mut options = Options::new(OPTIONS, &[]);
        for (index, argument) in arguments.iter().enumerate() {
            let key = argument.key().map(Ident::to_string);
            let is_option = argument.value().is_some() && key.is_some()
                || match key.as_deref() {
                    Some("ignore") => argument.list(First::Other).is_some(),
                    // With no modes there is nothing to pop, so it must be the user's function.
                    Some("pop") => argument.is_flag() && (index > 0 || spec.modes.len() > 1),
                    _ => false,
                };
            let may_be_callback =
                index == 0 || !argument.is_flag() && argument.list(First::Other).is_none();
            if is_option || !may_be_callback {
                options.read(argument, report, |name, report| {
                    if purpose == Purpose::End && !OF_END.contains(&name) {
                        let help =
                            "remove it; `#[eof]` takes a callback, `mode` and a change of mode";
                        report.error(
                            argument,
                            format!("`{name}` needs a pattern, and `#[eof]` has none"),
                            help,
                        );
                        return Some(());
                    }
                    rule.set(name, argument, spec, report)
                });
            } else if purpose == Purpose::End && Text::read(argument).is_some() {
                let help =
                    "remove it; for text just before the end, write a `#[regex]` that ends in `$`";
                report.error(argument, "`#[eof]` has no pattern", help);
            } else if rule.callback.replace(argument.to_token_stream()).is_some() {
                report.error(argument, "this rule has two callbacks", "remove one");
            } else {
                options.mark("callback");
            }
        }
        rule
    }

    /// Takes one of the [`OPTIONS`]. `None` if it is malformed, which its usage then explains.
    fn set(
        &mut self,
        name: &str,
        argument: &Argument,
        spec: &Spec,
        report: &mut Report,
    ) -> Option<()> {
        match name {
            "callback" => self.callback = Some(argument.value()?.into_token_stream()),
            "when" => self.guard = Some(argument.value()?.into_token_stream()),
            "followed_by" | "not_followed_by"
                if Text::refuse_constant(&argument.value()?, report) => {}
            "priority" => self.priority = Some(argument.number()?),
            "ignore" => self.ignore_case = argument.is_ignore_case().then_some(true)?,
            "mode" => self.modes = Some(modes(&argument.value()?, spec, report)?),
            "followed_by" => self.followed_by = Some(Text::read(&argument.value()?)?),
            "not_followed_by" => self.not_followed_by = Some(Text::read(&argument.value()?)?),
            "allow_greedy" => _ = argument.parse_value::<syn::LitBool>()?,
            "begin" | "push" | "pop" if self.change.is_some() => report.error(
                argument,
                "this rule changes the mode twice",
                "keep one of `begin`, `push` and `pop`, and do the rest in a callback",
            ),
            "begin" => self.change = mode(&argument.parse_value()?, spec, report).map(Step::Begin),
            "push" => self.change = mode(&argument.parse_value()?, spec, report).map(Step::Push),
            "pop" if spec.modes.len() == 1 => {
                report.error(
                    argument,
                    "there is no mode to pop",
                    "declare modes with `modes(...)`",
                );
            }
            "pop" => self.change = Some(argument.is_flag().then_some(Step::Pop)?),
            _ => unreachable!("`{name}` is in `OPTIONS`, and needs an arm here"),
        }
        if spec.modes.len() == 1 {
            self.change = None;
        }
        Some(())
    }
}

fn modes(value: &Argument, spec: &Spec, report: &mut Report) -> Option<Vec<ModeId>> {
    let names = value.bracketed(Delimiter::Bracket, First::Other);
    let mut modes = Vec::new();
    for name in names.as_deref().unwrap_or(std::slice::from_ref(value)) {
        match name.parse::<Ident>()? {
            name if name == "any" => modes.extend(spec.mode_ids()),
            name => modes.extend(mode(&name, spec, report)),
        }
    }
    sort_by_number(&mut modes, |mode| mode.0.into());
    modes.dedup();
    names.is_none_or(|names| !names.is_empty()).then_some(modes)
}

fn mode(name: &Ident, spec: &Spec, report: &mut Report) -> Option<ModeId> {
    let text = name.to_string();
    let mode = spec.mode_named(&text);
    if mode.is_none() {
        let error = Diagnostic::error(report.site(name), format!("unknown mode `{text}`"));
        let known = spec.modes.iter().map(|mode| mode.name.as_str());
        let declare = format!("declare it on the enum, with `modes({text})`");
        report
            .diagnostics
            .push(error.suggest(&text, known, declare));
    }
    mode
}
