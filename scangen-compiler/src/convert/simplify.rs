//! Makes a regex easier to read, by identities that keep its language.
//!
//! `aa*` becomes `a+`, `ab|ac` becomes `a[bc]`, and `a|ε` becomes `a?`. It works from the leaves up,
//! and makes no claim to find the shortest form.

use std::collections::{BTreeMap, BTreeSet};

use crate::charset::CharSet;
use crate::regex::Regex;

/// How deep common parts are factored out. Deeper nesting is no easier to read.
const MAX_FACTORING: usize = 12;

pub(super) fn simplified(regex: &Regex) -> Regex {
    let mut parts: Vec<_> = regex.parts().iter().map(simplified).collect();
    match regex {
        Regex::Sequence(_) => sequence(parts),
        Regex::Choice(_) => choice(parts, 0),
        Regex::Repeat(repeat) => repetition(parts.remove(0), repeat.min, repeat.max),
        leaf => leaf.clone(),
    }
}

/// What is repeated and how often, if this is `*`, `+` or `?`, or else the regex once.
fn as_loop(regex: &Regex) -> (&Regex, u32, Option<u32>) {
    match regex {
        Regex::Repeat(repeat) if repeat.min <= 1 && repeat.max.is_none_or(|max| max == 1) => {
            (&repeat.body, repeat.min, repeat.max)
        }
        other => (other, 1, Some(1)),
    }
}

fn repetition(body: Regex, min: u32, max: Option<u32>) -> Regex {
    let is_basic = min <= 1 && max.is_none_or(|max| max == 1);
    match (&body, as_loop(&body)) {
        _ if body.is_nothing() && min > 0 => body,
        _ if body.is_nothing() || body == Regex::Empty || max == Some(0) => Regex::Empty,
        _ if max == Some(1) && (min == 1 || body.is_nullable()) => body,
        (Regex::Repeat(_), (inner, inner_min, inner_max)) if is_basic && *inner != body => {
            repetition(inner.clone(), min * inner_min, max.and(inner_max))
        }
        (Regex::Repeat(inner), _) if (min, max, inner.min) == (0, Some(1), 1) => {
            inner.body.clone().repeat(0, inner.max)
        }
        // Under a star, `(a*|b)*` and `(a*b?)*` are both `(a|b)*`.
        (Regex::Choice(parts) | Regex::Sequence(parts), _)
            if max.is_none()
                && (min == 0 || body.is_nullable())
                && parts.iter().any(|part| as_loop(part).0 != part)
                && (matches!(body, Regex::Choice(_)) || body.is_nullable()) =>
        {
            choice(
                parts.iter().map(|part| as_loop(part).0.clone()).collect(),
                0,
            )
            .repeat(0, None)
        }
        _ => body.repeat(min, max),
    }
}

fn sequence(parts: Vec<Regex>) -> Regex {
    if parts.iter().any(Regex::is_nothing) {
        return Regex::nothing();
    }
    let mut items: Vec<Regex> = Vec::new();
    for item in Regex::sequence(parts).items() {
        items.push(item.clone());
        while merge_end(&mut items) {}
    }
    Regex::sequence(items)
}

/// What is repeated and how often.
fn as_count(regex: &Regex) -> (&Regex, u32, Option<u32>) {
    match regex {
        Regex::Repeat(repeat) => (&repeat.body, repeat.min, repeat.max),
        other => (other, 1, Some(1)),
    }
}

/// Two repetitions of one thing, as one. `xx` is left as it is.
fn joined(left: &Regex, right: &Regex) -> Option<Regex> {
    let ((body, min, max), (other, other_min, other_max)) = (as_count(left), as_count(right));
    let max = match max.zip(other_max) {
        Some((max, other_max)) => Some(max.checked_add(other_max)?),
        None => None,
    };
    let min = min.checked_add(other_min)?;
    (body == other && (min, max) != (2, Some(2))).then(|| body.clone().repeat(min, max))
}

/// Merges `x x*`, `x* x`, `x* x*` and their kin at the end of `items`, if it can.
fn merge_end(items: &mut Vec<Regex>) -> bool {
    let length = items.len();
    let merged = match &items[..] {
        [.., a, b, c, d, e] if [a, b, c, d] == [e; 4] && e.parts().is_empty() => {
            Some((5, e.clone().repeat(5, Some(5))))
        }
        [.., left, right] => joined(left, right).map(|item| (2, item)),
        _ => None,
    };
    // A star of a sequence may have that sequence written out on either side of it.
    let with_copy = |index: usize| match as_loop(&items[index]) {
        (body @ Regex::Sequence(copy), 0, None) => {
            let is_beside = items[index + 1..] == copy[..]
                || index + 1 == length && items[..index].ends_with(copy);
            is_beside.then(|| (copy.len() + 1, body.clone().repeat(1, None)))
        }
        _ => None,
    };
    let Some((count, item)) = merged.or_else(|| {
        (length.saturating_sub(32)..length)
            .rev()
            .find_map(with_copy)
    }) else {
        return false;
    };
    items.splice(length - count.., [item]);
    true
}

fn choice(parts: Vec<Regex>, depth: usize) -> Regex {
    let (mut sides, mut seen, mut is_optional) = (Vec::new(), BTreeSet::new(), false);
    for part in Regex::choice(parts).sides() {
        let inner = match as_loop(part) {
            (body, 0, Some(1)) => body,
            _ => part,
        };
        is_optional |= inner != part || *part == Regex::Empty;
        let is_new = |side: &&Regex| {
            **side != Regex::Empty && !side.is_nothing() && seen.insert((*side).clone())
        };
        sides.extend(inner.sides().iter().filter(is_new).cloned());
    }
    sides.retain(|side| (0..2).all(|min| !seen.contains(&side.clone().repeat(min, None))));
    if depth < MAX_FACTORING {
        sides = factor(factor(sides, End::Back, depth), End::Front, depth);
    }
    let is_set = |side: &Regex| matches!(side, Regex::Set(_));
    if let Some(first) = sides.iter().position(is_set) {
        let ranges = sides.iter().flat_map(|side| {
            if let Regex::Set(set) = side {
                set.ranges()
            } else {
                &[]
            }
        });
        let all = CharSet::new(ranges.copied());
        sides.retain(|side| !is_set(side));
        sides.insert(first, Regex::Set(all));
    }
    repetition(Regex::choice(sides), u32::from(!is_optional), Some(1))
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

/// Joins the sides that have the same items at one end.
fn factor(sides: Vec<Regex>, end: End, depth: usize) -> Vec<Regex> {
    let item = |side: &Regex, index: usize| match end {
        End::Front => side.items().get(index).cloned(),
        End::Back => side.items().iter().rev().nth(index).cloned(),
    };
    let (mut groups, mut places): (Vec<Vec<Regex>>, _) = (Vec::new(), BTreeMap::new());
    for side in sides {
        let place = *places.entry(item(&side, 0)).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(side);
    }
    let join = |mut group: Vec<Regex>| {
        if group.len() == 1 {
            return group.remove(0);
        }
        let agree = |&index: &usize| {
            group
                .iter()
                .all(|side| item(side, index) == item(&group[0], index))
        };
        let shared = (0..group[0].items().len()).take_while(agree).count();
        let cut = |side: &Regex| {
            let items = side.items();
            let (front, back) = items.split_at(if end == End::Front {
                shared
            } else {
                items.len() - shared
            });
            let (common, rest) = if end == End::Front {
                (front, back)
            } else {
                (back, front)
            };
            [common, rest].map(|items| Regex::sequence(items.to_vec()))
        };
        let rests = choice(
            group
                .iter()
                .map(|side| {
                    let [_, rest] = cut(side);
                    rest
                })
                .collect(),
            depth + 1,
        );
        let [common, _] = cut(&group[0]);
        sequence(if end == End::Front {
            vec![common, rests]
        } else {
            vec![rests, common]
        })
    };
    groups.into_iter().map(join).collect()
}
