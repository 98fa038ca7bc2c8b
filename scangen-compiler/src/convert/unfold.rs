//! Removes every operator from a grammar, by the rewrites backwards.
//!
//! `S = 'a' ('b' | 'c')*` first names its loop, `S = 'a' A`. The loop becomes recursion, which takes
//! the choice in, and each alternative gets a rule. Nothing here needs the grammar to be regular.

use std::collections::VecDeque;

use super::Trace;
use super::rewrites::unrolled_right;
use crate::limits::{Excess, Limit, Limits};
use crate::regex::{Grammar, Production, Regex};

pub(super) fn unfold(
    grammar: &Grammar,
    limits: &Limits,
    trace: &mut Trace,
) -> Result<Grammar, Excess> {
    let mut result = super::tidied(grammar, trace);
    let is_alone: Vec<_> = result
        .by_name()
        .iter()
        .map(|sides| sides.len() == 1)
        .collect();
    // Each rule, and whether it is the only one of its name, which a loop needs.
    let mut queue = VecDeque::new();
    for Production { lhs, rhs } in std::mem::take(&mut result.productions) {
        let rhs = write_out_counts(&rhs, limits)?;
        queue.push_back((Production { lhs, rhs }, is_alone[lhs.index()]));
        Excess::check(Limit::Grammar, limits, queue.len())?;
    }
    while let Some((production, is_alone)) = queue.pop_front() {
        let own = |rhs: Regex, is_alone| {
            (
                Production {
                    lhs: production.lhs,
                    rhs,
                },
                is_alone,
            )
        };
        let mut rules = Vec::new();
        let title = match &production.rhs {
            rhs if rhs.items().iter().all(|item| item.parts().is_empty()) => {
                result.productions.push(production);
                continue;
            }
            Regex::Choice(sides) => {
                rules.extend(sides.iter().map(|side| own(side.clone(), false)));
                "split (combine, backwards)"
            }
            Regex::Repeat(repeat) if repeat.max.is_some() => {
                rules.push(own(
                    Regex::choice([repeat.body.clone(), Regex::Empty]),
                    false,
                ));
                "option"
            }
            // A group gets its name before `+` doubles it, and so do all the items of a sequence.
            Regex::Repeat(repeat)
                if is_alone && repeat.min == 1 && repeat.body.parts().is_empty() =>
            {
                let star = repeat.body.clone().repeat(0, None);
                rules.push(own(Regex::sequence([star, repeat.body.clone()]), true));
                "plus"
            }
            rhs => match unrolled_right(production.lhs, rhs).filter(|_| is_alone) {
                Some(unrolled) => {
                    rules.push(own(unrolled, false));
                    "unroll (right recursion, backwards)"
                }
                None => {
                    let name_group = |part: &Regex| {
                        if part.parts().is_empty() {
                            return part.clone();
                        }
                        let (lhs, rhs) = (result.fresh(), part.clone());
                        rules.push((Production { lhs, rhs }, true));
                        Regex::Name(lhs)
                    };
                    let named = match rhs {
                        Regex::Repeat(_) if !is_alone => Regex::sequence([rhs].map(name_group)),
                        _ => rhs.with_parts(rhs.parts().iter().map(name_group).collect()),
                    };
                    rules.insert(0, own(named, is_alone));
                    "extract (substitute, backwards)"
                }
            },
        };
        trace.note(title, || {
            (
                vec![production.clone()],
                rules.iter().map(|(rule, _)| rule.clone()).collect(),
            )
        });
        queue.extend(rules);
        Excess::check(
            Limit::Grammar,
            limits,
            result.productions.len() + queue.len(),
        )?;
    }
    result.productions.sort_by_key(|production| production.lhs);
    Ok(result)
}

/// `regex`, with no repetitions but `*`, `+` and `?`.
pub(super) fn write_out_counts(regex: &Regex, limits: &Limits) -> Result<Regex, Excess> {
    written_size(regex, limits)?;
    Ok(write_out(regex))
}

fn written_size(regex: &Regex, limits: &Limits) -> Result<usize, Excess> {
    let mut size = 1;
    for part in regex.parts() {
        size += written_size(part, limits)?;
    }
    if let Regex::Repeat(repeat) = regex {
        let count = repeat.max.unwrap_or(repeat.min) as usize;
        Excess::check(Limit::Repetition, limits, count)?;
        size = size.saturating_mul(count.max(1));
    }
    Excess::check(Limit::Grammar, limits, size).map(|()| size)
}

fn write_out(regex: &Regex) -> Regex {
    let mut parts: Vec<_> = regex.parts().iter().map(write_out).collect();
    let Regex::Repeat(repeat) = regex else {
        return regex.with_parts(parts);
    };
    let body = parts.remove(0);
    let (needed, rest) = match repeat.max {
        None => (
            repeat.min.saturating_sub(1),
            vec![body.clone().repeat(repeat.min.min(1), None)],
        ),
        Some(max) => (
            repeat.min,
            vec![body.clone().repeat(0, Some(1)); (max - repeat.min) as usize],
        ),
    };
    Regex::sequence(std::iter::repeat_n(body, needed as usize).chain(rest))
}
