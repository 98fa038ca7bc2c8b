//! Chooses one rule in each state where several match, and reports the rules that tie or that
//! never win.
//!
//! With `if` and `[a-z]+`, the state after `if` accepts both, and keeps the one of higher priority.
//! Had they the same, the shortest text to that state, `if`, would be the example in the error.

use super::{Dfa, Rankings, ShortestTexts, StateId};
use crate::diagnostic::{Diagnostic, quote_text};
use crate::grammar::rewrite;
use crate::patterns::PatternId;
use crate::sort::sort_by_number;
use crate::spec::{Claim, Convention, Gives, Rule, Spec, Ties};

/// More ties than this are not worth reading before these are mended.
const MAX_TIES: usize = 20;

/// Keeps in each state the pattern with the highest priority, or the earliest of those. If that
/// may reject its match, the state gets a ranking.
pub fn pick_winners(
    dfa: Dfa<Vec<PatternId>>,
    spec: &Spec,
    rankings: &mut Rankings,
    diagnostics: &mut Vec<Diagnostic>,
) -> Dfa<Option<PatternId>> {
    let mut has_won = vec![false; spec.rules.len()];
    let mut has_tie = false;
    for matches in dfa.accepts.iter().filter(|matches| !matches.is_empty()) {
        has_tie |= rivals(spec, matches).next().is_some();
        for id in contenders(spec, matches) {
            has_won
                .get_mut(id.index())
                .into_iter()
                .for_each(|won| *won = true);
        }
    }
    if has_tie {
        report_ties(&dfa, spec, diagnostics);
    } else if has_won.contains(&false) && !diagnostics.iter().any(Diagnostic::is_error) {
        report_losers(&dfa, spec, &has_won, diagnostics);
    }
    dfa.map(|_, _, matches| rankings.id(&contenders(spec, matches)))
}

/// The parts of a rule with trailing context are patterns too, but never meet another.
fn priority(spec: &Spec, pattern: PatternId) -> usize {
    spec.rules
        .get(pattern.index())
        .map_or(0, |rule| rule.priority)
}

fn claim(spec: &Spec, pattern: PatternId) -> Claim {
    spec.rules
        .get(pattern.index())
        .map_or(Claim::Firm, |rule| spec.action(rule).claim)
}

/// `matches`, the best first. Where a tie would be refused, a guarded rule goes first, as it could
/// otherwise never win.
pub fn ranked(spec: &Spec, matches: &[PatternId]) -> Vec<PatternId> {
    let mut ranked = matches.to_vec();
    if ranked.len() > 1 {
        let waits = |pattern| spec.ties == Ties::Refused && claim(spec, pattern) == Claim::Firm;
        sort_by_number(&mut ranked, |pattern| pattern.index());
        sort_by_number(&mut ranked, |&pattern| waits(pattern).into());
        sort_by_number(&mut ranked, |&pattern| usize::MAX - priority(spec, pattern));
    }
    ranked
}

/// The patterns that may get the match, in the order in which they are tried.
fn contenders(spec: &Spec, matches: &[PatternId]) -> Vec<PatternId> {
    let mut ranked = ranked(spec, matches);
    if let Some(last) = ranked
        .iter()
        .position(|&pattern| claim(spec, pattern) == Claim::Firm)
    {
        ranked.truncate(last + 1);
    }
    ranked
}

/// The first pattern that never rejects its match.
fn winner(spec: &Spec, matches: &[PatternId]) -> Option<PatternId> {
    contenders(spec, matches)
        .pop()
        .filter(|&last| claim(spec, last) == Claim::Firm)
}

/// The winner, with each rule that it is not allowed to beat.
fn rivals(spec: &Spec, matches: &[PatternId]) -> impl Iterator<Item = (PatternId, PatternId)> {
    let winner = winner(spec, matches).filter(|_| spec.ties == Ties::Refused);
    matches
        .iter()
        .filter_map(move |&other| Some((winner?, other)))
        .filter(|&(winner, other)| {
            other != winner && priority(spec, other) == priority(spec, winner)
        })
        .filter(|&(_, other)| claim(spec, other) == Claim::Firm)
        .filter(|&(winner, other)| {
            !do_the_same(
                spec,
                &spec.rules[winner.index()],
                &spec.rules[other.index()],
            )
        })
}

/// Whether it makes no difference which of two rules takes a match.
fn do_the_same(spec: &Spec, a: &Rule, b: &Rule) -> bool {
    let is_code = matches!(spec.action(a).gives, Gives::Code(_));
    let first = |rule: &Rule| *spec.twins.get(&rule.action).unwrap_or(&rule.action);
    let is_same_action = first(a) == first(b) || !is_code && spec.action(a) == spec.action(b);
    // Only a context of fixed length is sure to leave both the same token.
    let context = |rule: &Rule| match &rule.followed_by {
        None => Some(0),
        Some(context) => rewrite(context, &spec.limits)
            .ok()?
            .fixed_length(spec.encoding),
    };
    is_same_action && context(a).is_some_and(|length| context(b) == Some(length))
}

/// What is accepted anywhere, with its state, for the shortest texts first.
fn matches_by_length<'d>(
    dfa: &'d Dfa<Vec<PatternId>>,
    texts: &'d ShortestTexts,
) -> impl Iterator<Item = (StateId, &'d Vec<PatternId>)> {
    texts
        .order
        .iter()
        .flat_map(|&state| dfa.accepted(state).iter().map(move |all| (state, all)))
}

fn report_ties(dfa: &Dfa<Vec<PatternId>>, spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let texts = dfa.shortest_texts();
    let mut reported = Vec::new();
    for (state, matches) in matches_by_length(dfa, &texts) {
        for pair in rivals(spec, matches) {
            if reported.len() == MAX_TIES || reported.contains(&pair) {
                continue;
            }
            reported.push(pair);
            let (first, second) = (&spec.rules[pair.0.index()], &spec.rules[pair.1.index()]);
            let message = format!(
                "{} and {} both match {}, and both have priority {}",
                first.label,
                second.label,
                quote_text(&texts.to(state), spec.encoding),
                first.priority,
            );
            let help = format!(
                "add `priority = {}` to the one that should win",
                first.priority.saturating_add(1)
            );
            let error = Diagnostic::error(second.site, message).help(help);
            diagnostics.push(error.related(first.site, "the other rule"));
        }
    }
}

fn report_losers(
    dfa: &Dfa<Vec<PatternId>>,
    spec: &Spec,
    has_won: &[bool],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let texts = dfa.shortest_texts();
    let mut first_defeats = vec![None; spec.rules.len()];
    for (state, matches) in matches_by_length(dfa, &texts) {
        let winner = winner(spec, matches);
        for pattern in matches {
            if let Some(defeat @ None) = first_defeats.get_mut(pattern.index()) {
                *defeat = winner.map(|winner| (state, winner));
            }
        }
    }
    for (index, rule) in spec
        .rules
        .iter()
        .enumerate()
        .filter(|&(index, _)| !has_won[index])
    {
        let Some((state, winner)) = first_defeats[index] else {
            let message = format!("{} matches no text", rule.label);
            diagnostics.push(Diagnostic::warning(rule.site, message).help("mend it, or remove it"));
            continue;
        };
        let winner = &spec.rules[winner.index()];
        let text = quote_text(&texts.to(state), spec.encoding);
        let message = format!(
            "{} can never win: {} takes {text} from it",
            rule.label, winner.label
        );
        let help = match spec.convention {
            Convention::Lex => "move it before the rule that hides it, or remove it".to_owned(),
            Convention::Derive => {
                format!(
                    "give it `priority = {}`, or remove it",
                    winner.priority.saturating_add(1)
                )
            }
        };
        let warning = Diagnostic::warning(rule.site, message).help(help);
        diagnostics.push(warning.related(winner.site, "this rule hides it"));
    }
}
