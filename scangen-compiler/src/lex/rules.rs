//! Reads the second section, and takes the rest of the file as code.

use super::pattern::{Pattern, PatternParser};
use super::{FileReader, Place, action, code, condition, unknown_condition};
use crate::diagnostic::{Diagnostic, Site, shorten};
use crate::limits::Limit;
use crate::spec::{Action, ActionIndex, Claim, Gives, Groups, ModeId, Need, Rule, Step};
use crate::text::is_blank;

const END_OF_FILE: &str = "<<EOF>>";

fn is_end_of_file(pattern: &str) -> bool {
    pattern
        .get(..END_OF_FILE.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(END_OF_FILE))
}

/// What the section has read so far.
#[derive(Default)]
struct Section {
    /// Each open scope's `{`, and its conditions with those of the scopes around it.
    scopes: Vec<(Site, Vec<ModeId>)>,
    /// The rules that end in `|`, and wait for an action.
    waiting: Vec<Head>,
    /// The action of an `<<EOF>>` with no condition.
    at_end: Option<ActionIndex>,
    size: usize,
}

/// A rule without its action.
struct Head {
    site: Site,
    /// Empty if it names none.
    conditions: Vec<ModeId>,
    /// `None` for `<<EOF>>`.
    pattern: Option<Pattern>,
}

impl FileReader<'_, '_> {
    pub(super) fn read_rules(&mut self) {
        let result = self.read_prologue();
        self.recover(result);
        let mut section = Section::default();
        while self.text.peek().is_some() && !self.text.eat("%%") {
            let result = self.read_line(&mut section);
            self.recover(result);
            if section.size > self.file.spec.limits.get(Limit::Grammar) {
                return;
            }
        }
        self.text.rest_of_line();
        self.add_block(
            Site::from(self.text.at..self.file.source.text.len()),
            Place::TopLevel,
        );
        for (site, _) in section.scopes {
            self.diagnostics
                .push(Diagnostic::error(site, "this scope is never closed").help("add `}`"));
        }
        if let Some(last) = section.waiting.last() {
            let error = Diagnostic::error(
                last.site,
                "`|` takes the next rule's action, but no rule follows",
            );
            self.diagnostics.push(error.help("write an action"));
        }
        for mode in &mut self.file.spec.modes {
            mode.at_end = mode.at_end.or(section.at_end);
        }
    }

    /// Before the first rule, an indented line is code. After it, it is a rule.
    fn read_prologue(&mut self) -> Result<(), Diagnostic> {
        loop {
            let site = match self.text.rest() {
                rest if rest.starts_with("%{") => self.percent_block()?,
                rest if rest.starts_with(|c| is_blank(c) || c == '\n') => self.indented_lines()?,
                _ => return Ok(()),
            };
            self.add_block(site, Place::AmongRules);
        }
    }

    fn percent_block(&mut self) -> Result<Site, Diagnostic> {
        let (start, rest) = (self.text.at + 2, &self.text.rest()[2..]);
        let site = match code::tokens(rest).find(|&(offset, _)| rest[offset..].starts_with("%}")) {
            Some((offset, _)) => Site::from(start..start + offset),
            None => self.text.enclosed("%{", "%}")?,
        };
        self.text.at = site.end;
        self.text.rest_of_line();
        Ok(site)
    }

    fn read_line(&mut self, section: &mut Section) -> Result<(), Diagnostic> {
        self.text.skip_blanks();
        let rest = self.text.rest();
        if rest.starts_with("%{") {
            let site = self.percent_block()?;
            self.add_block(site, Place::AmongRules);
        } else if rest.starts_with('\n') || rest.starts_with("/*") || rest.starts_with("//") {
            let site = code::balanced_lines(&mut self.text)?;
            self.add_block(site, Place::AmongRules);
        } else if rest.starts_with('}') && section.scopes.pop().is_some() {
            self.text.take();
        } else if let Err(error) = self.read_rule(section) {
            // Passing the action too keeps its lines from being read as rules.
            self.diagnostics.push(error);
            let line = self.text.rest().lines().next().unwrap_or_default();
            let action = line
                .match_indices('{')
                .find(|&(at, _)| line[..at].ends_with(is_blank));
            match action {
                Some((at, _)) => {
                    self.text.at += at;
                    code::balanced_lines(&mut self.text)?;
                }
                None => drop(self.text.rest_of_line()),
            }
        }
        Ok(())
    }

    fn read_rule(&mut self, section: &mut Section) -> Result<(), Diagnostic> {
        let mut conditions = section
            .scopes
            .last()
            .map_or(Vec::new(), |(_, outer)| outer.clone());
        if !is_end_of_file(self.text.rest()) && self.text.eat("<") {
            conditions.extend(self.read_conditions()?);
            conditions.sort_unstable();
            conditions.dedup();
            self.text.skip_space()?;
            let mut after = self.text;
            if after.eat("{") && (after.name().is_empty() || !after.eat("}")) {
                section
                    .scopes
                    .push((self.text.since(self.text.at), conditions));
                self.text.take();
                return Ok(());
            }
        }
        let start = self.text.at;
        let mut pattern = None;
        if is_end_of_file(self.text.rest()) {
            self.text.at += END_OF_FILE.len();
        } else {
            let mut reader = PatternParser::new(self, &mut section.size);
            pattern = Some(reader.read()?);
            self.text = reader.text;
        }
        let site = self.text.since(start);
        section.waiting.push(Head {
            site,
            conditions,
            pattern,
        });
        self.text.skip_blanks();
        // A Rust action may start with a closure's `|`, but not a useful one.
        if self.text.eat("|") {
            self.pass_rest_after_bar();
            return Ok(());
        }
        let code = if self.text.rest().starts_with("%{") {
            self.percent_block()
        } else {
            code::balanced_lines(&mut self.text)
        };
        let heads = std::mem::take(&mut section.waiting);
        let code = code?;
        let plain = action::plain(self.text.at_site(code), &self.file.spec);
        for head in heads {
            self.add_rule(head, plain.as_deref(), code, section);
        }
        Ok(())
    }

    /// flex ignores what follows the action `|`, which hides a choice that was written with spaces.
    fn pass_rest_after_bar(&mut self) {
        self.text.skip_blanks();
        let (site, rest) = (self.text.since(self.text.at), self.text.rest());
        if !self.text.at_line_end() && !rest.starts_with("/*") && !rest.starts_with("//") {
            let message = "this is ignored: after white space, `|` takes the next rule's action";
            let help = "for a choice within a pattern, write `a|b` with no spaces";
            self.diagnostics
                .push(Diagnostic::warning(site, message).help(help));
        }
        self.text.rest_of_line();
    }

    /// The list after `<`.
    fn read_conditions(&mut self) -> Result<Vec<ModeId>, Diagnostic> {
        let (spec, mut conditions) = (&self.file.spec, Vec::new());
        loop {
            self.text.take_while(char::is_whitespace);
            let start = self.text.at;
            let name = self
                .text
                .take_while(|c| c.is_ascii_alphanumeric() || "_-*".contains(c));
            let site = self.text.since(start);
            self.text.take_while(char::is_whitespace);
            if name.is_empty() || !self.text.rest().starts_with([',', '>']) {
                self.text.at = start;
                let help =
                    "write `<NAME>`, `<ONE,OTHER>` or `<*>`; to match `<` itself, put it in quotes";
                return Err(
                    Diagnostic::error(site, "expected a list of start conditions").help(help),
                );
            }
            match condition(spec, name) {
                Some(mode) => conditions.push(mode),
                None if name == "*" => conditions.extend(spec.mode_ids()),
                None => self.diagnostics.push(unknown_condition(spec, name, site)),
            }
            if self.text.take() == Some('>') {
                return Ok(conditions);
            }
        }
    }

    /// Adds the action at `code` for a rule on `line`, as its `plain` parts if it has those.
    fn add_action(&mut self, plain: Option<&[Action]>, code: Site, line: usize) -> ActionIndex {
        let other = || Action {
            steps: Vec::new(),
            gives: Gives::Code(Some(format!("rule@{line}"))),
            claim: if code::may_reject(self.text.at_site(code)) {
                Claim::Rejectable
            } else {
                Claim::Firm
            },
        };
        let parts = plain.map_or_else(|| vec![other()], <[Action]>::to_vec);
        let first = self.file.spec.actions.len();
        let end = first + parts.len();
        for (mut part, next) in parts.into_iter().zip(first + 1..) {
            part.steps
                .extend((next < end).then_some(Step::Then(ActionIndex(next))));
            self.file.spec.add_action(part);
            self.file.actions.push(code);
        }
        ActionIndex(first)
    }

    fn add_rule(
        &mut self,
        head: Head,
        plain: Option<&[Action]>,
        code: Site,
        section: &mut Section,
    ) {
        let line = self.file.source.line(head.site.start);
        let action = self.add_action(plain, code, line);
        section.size += plain.map_or(0, <[Action]>::len).saturating_sub(1);
        let Some(Pattern {
            token,
            context,
            tagged,
        }) = head.pattern
        else {
            return self.add_end_rule(head.site, &head.conditions, action, section);
        };
        let written = self
            .text
            .at_site(head.site)
            .lines()
            .next()
            .unwrap_or_default();
        let label = format!("the rule `{}` on line {line}", shorten(written));
        if let Some(pattern) = tagged {
            let groups = Groups {
                pattern,
                need: Need::Certain,
                label: label.clone(),
                site: head.site,
            };
            let note = Step::NoteGroups(self.file.spec.add_groups(groups));
            self.file.spec.actions[action.0].steps.insert(0, note);
        }
        self.file.spec.rules.push(Rule {
            label,
            site: head.site,
            pattern: token.into(),
            followed_by: context.map(Into::into),
            priority: 0,
            modes: if head.conditions.is_empty() {
                self.inclusive.clone()
            } else {
                head.conditions
            },
            action,
        });
    }

    fn add_end_rule(
        &mut self,
        site: Site,
        conditions: &[ModeId],
        action: ActionIndex,
        section: &mut Section,
    ) {
        let mut is_second =
            conditions.is_empty() && *section.at_end.get_or_insert(action) != action;
        for mode in conditions {
            is_second |= *self.file.spec.modes[usize::from(mode.0)]
                .at_end
                .get_or_insert(action)
                != action;
        }
        if is_second {
            let warning = Diagnostic::warning(
                site,
                "an earlier `<<EOF>>` has the same start condition, and wins",
            );
            self.diagnostics
                .push(warning.help("give each condition one"));
        }
    }
}
