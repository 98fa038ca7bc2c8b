//! Adds what one attribute says to the spec: a rule, or an action for the end of the input.

use quote::ToTokens;

use super::arguments::Argument;
use super::callbacks::{Target, always_skips, asks_for_groups, gives_the_text};
use super::literal::Text;
use super::pattern::{Notation, Pattern};
use super::reader::{EndRule, EnumReader, Owner};
use super::rule::{Purpose, RuleOptions};
use crate::diagnostic::{Diagnostic, Site, shorten};
use crate::spec::{Groups, ModeId, Need, Rule, Step};

impl EnumReader<'_> {
    /// Adds a rule, unless it is faulty, and returns its literal.
    pub(super) fn read_rule(
        &mut self,
        site: Site,
        notation: Notation,
        arguments: &[Argument],
        owner: Owner,
    ) -> Option<Text> {
        let text = self.expect_text(site, arguments.first())?;
        let faults = self.report.diagnostics.len();
        let mut options =
            RuleOptions::read(&arguments[1..], Purpose::Match, &self.spec, self.report);
        if let Owner::Value(_, field) = owner {
            options
                .callback
                .take_if(|callback| gives_the_text(callback, field, self.spec.encoding));
        }
        let has_sound_options = self.report.diagnostics.len() == faults;
        self.patterns
            .ignore_case(self.ignore_case || options.ignore_case);
        let pattern = self.patterns.pattern(&text, notation, self.report);
        let context = options
            .followed_by
            .as_ref()
            .map(|text| self.patterns.pattern(text, Notation::Regex, self.report));
        let assertion = options
            .not_followed_by
            .as_ref()
            .map(|text| self.patterns.not_before(text, self.report));

        let written = shorten(&arguments[0].to_token_stream().to_string());
        let label = match owner {
            Owner::Unit(variant) | Owner::Value(variant, _) | Owner::Fields(variant, _) => {
                format!("`{variant}` ({written})")
            }
            Owner::Skip => format!("the skip {written}"),
            Owner::Faulty => format!("the rule {written}"),
        };
        let tagged = pattern.as_ref().and_then(|pattern| pattern.tagged.as_ref());
        let groups = tagged.zip(need(owner, &options)).map(|(pattern, need)| {
            let groups = Groups {
                pattern: pattern.clone(),
                need,
                label: label.clone(),
                site,
            };
            (self.spec.add_groups(groups), pattern)
        });
        let target = match owner {
            Owner::Fields(..) if pattern.is_none() => Target::Faulty,
            _ => self.target(owner, site, groups, &label),
        };
        let steps = groups
            .map(|(id, _)| Step::NoteGroups(id))
            .into_iter()
            .chain(options.change);
        let sound = has_sound_options.then_some(&options);
        let action = self.add_action(steps.collect(), target, sound);

        let is_sound = has_sound_options
            && !matches!((&context, &assertion), (Some(None), _) | (_, Some(None)));
        if let Some(Pattern {
            grammar, priority, ..
        }) = pattern.filter(|_| is_sound)
        {
            self.spec.rules.push(Rule {
                label,
                site,
                pattern: assertion
                    .flatten()
                    .iter()
                    .fold(grammar, |pattern, look| pattern.then(look)),
                followed_by: context.flatten().map(|context| context.grammar),
                priority: options.priority.unwrap_or(priority),
                modes: options.modes.unwrap_or(vec![ModeId(0)]),
                action,
            });
        }
        Some(text)
    }

    fn expect_text(&mut self, site: Site, first: Option<&Argument>) -> Option<Text> {
        let text = first.and_then(Text::read);
        if text.is_none() && !first.is_some_and(|first| Text::refuse_constant(first, self.report)) {
            let site = first.map_or(site, |first| self.report.site(first));
            let error = Diagnostic::error(
                site,
                "expected a pattern, as a string literal or a `concat!` of literals",
            );
            self.report
                .diagnostics
                .push(error.help("write it first, as in `(\"text\", options...)`"));
        }
        text
    }

    /// Reads the arguments of an `#[eof]`.
    pub(super) fn read_end_rule(
        &mut self,
        site: Site,
        arguments: &[Argument],
        owner: Owner,
    ) -> EndRule {
        let faults = self.report.diagnostics.len();
        let options = RuleOptions::read(arguments, Purpose::End, &self.spec, self.report);
        let sound = (self.report.diagnostics.len() == faults).then_some(&options);
        let target = self.target(owner, site, None, "`#[eof]`");
        let steps = options.change.into_iter().chain([Step::Finish]);
        let action = self.add_action(steps.collect(), target, sound);
        EndRule {
            site,
            modes: options.modes.unwrap_or(vec![ModeId(0)]),
            action,
        }
    }
}

/// How sure it is that a rule's groups are asked for. `None` if nothing ever sees its match.
fn need(owner: Owner, options: &RuleOptions) -> Option<Need> {
    let mut code = options.callback.iter().chain(&options.guard);
    let is_dropped = options
        .callback
        .as_ref()
        .map_or(matches!(owner, Owner::Skip), always_skips);
    if matches!(owner, Owner::Fields(..)) || code.any(asks_for_groups) {
        Some(Need::Certain)
    } else {
        (!is_dropped || options.guard.is_some()).then_some(Need::Possible)
    }
}
