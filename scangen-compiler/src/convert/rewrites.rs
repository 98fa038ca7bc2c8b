//! The rewrites of regular expression grammars, and their inverses. Each keeps the language, works
//! on the rules of one name, and gives `None` where it does not apply.
//!
//! What a rewrite does to one right side is a function of its own, such as `substituted`. Folding a
//! grammar calls those, so that it need not copy the whole grammar at each step.

pub(super) use super::simplify::simplified;
use crate::grammar::Recursion;
use crate::regex::{Grammar, NameId, Production, Regex};

/// A rewrite of the rules of a name.
pub type Rewrite = fn(&Grammar, NameId) -> Option<Grammar>;

fn sides(grammar: &Grammar, name: NameId) -> Vec<Regex> {
    let own = grammar
        .productions
        .iter()
        .filter(|production| production.lhs == name);
    own.map(|production| production.rhs.clone()).collect()
}

/// `grammar` with these right sides for `name`, if they are new.
fn with_sides(grammar: &Grammar, name: NameId, new: Vec<Regex>) -> Option<Grammar> {
    let place = grammar
        .productions
        .iter()
        .position(|production| production.lhs == name)?;
    let mut result = grammar.clone();
    result
        .productions
        .retain(|production| production.lhs != name);
    result.productions.splice(
        place..place,
        new.into_iter().map(|rhs| Production { lhs: name, rhs }),
    );
    (result != *grammar).then_some(result)
}

/// The right side of a name that has just one.
fn only_side(grammar: &Grammar, name: NameId) -> Option<Regex> {
    let [rhs] = sides(grammar, name).try_into().ok()?;
    Some(rhs)
}

fn parenthesized(regex: Regex) -> Regex {
    Regex::Sequence(vec![regex])
}

/// Puts the right sides of `name` in place of each use in another name's rules.
pub fn substitute(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    let (body, mut result) = (combined(&sides(grammar, name)), grammar.clone());
    for Production { rhs, .. } in result.productions.iter_mut().filter(|one| one.lhs != name) {
        *rhs = substituted(rhs, name, &body);
    }
    let (was_reachable, reachable) = (grammar.reachable(), result.reachable());
    result
        .productions
        .retain(|one| one.lhs != name || reachable[name.index()] || !was_reachable[name.index()]);
    (result != *grammar).then_some(result)
}

/// `rhs` with `body`, in parentheses, in place of each use of `name`.
pub(super) fn substituted(rhs: &Regex, name: NameId, body: &Regex) -> Regex {
    let mut rhs = rhs.clone();
    rhs.replace_names(&mut |used| (used == name).then(|| parenthesized(body.clone())));
    rhs
}

/// Gives a new name to the first group or repetition in a rule of `name`.
pub fn extract(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    let mut result = grammar.clone();
    let fresh = result.fresh();
    let mut own = result
        .productions
        .iter_mut()
        .filter(|production| production.lhs == name);
    let part = own.find_map(|production| take_first_group(&mut production.rhs, fresh))?;
    result.add(fresh, part);
    Some(result)
}

fn take_first_group(rhs: &mut Regex, name: NameId) -> Option<Regex> {
    let is_group = |part: &Regex| !part.parts().is_empty();
    let part = match rhs {
        Regex::Choice(sides) => {
            return sides
                .iter_mut()
                .find_map(|side| take_first_group(side, name));
        }
        Regex::Sequence(items) => items.iter_mut().find(|item| is_group(item))?,
        Regex::Repeat(repeat) => Some(&mut repeat.body).filter(|body| is_group(body))?,
        _ => return None,
    };
    Some(std::mem::replace(part, Regex::Name(name)).flattened())
}

/// `A = α; A = β;` becomes `A = α | β;`.
pub fn combine(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(grammar, name, vec![combined(&sides(grammar, name))])
}

/// One right side for all of `sides`.
pub(super) fn combined<'r>(sides: impl IntoIterator<Item = &'r Regex>) -> Regex {
    Regex::choice(sides.into_iter().cloned())
}

/// `A = α | β;` becomes `A = α; A = β;`.
pub fn split(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(
        grammar,
        name,
        sides(grammar, name)
            .iter()
            .flat_map(Regex::sides)
            .cloned()
            .collect(),
    )
}

/// Applies `solve` to the right sides of `name`, sorted by where they use it.
fn solve_with(
    grammar: &Grammar,
    name: NameId,
    solve: fn(NameId, Recursion) -> Option<Regex>,
) -> Option<Grammar> {
    let rhs =
        Some(combined(&sides(grammar, name))).filter(|rhs| rhs.has_name(&|used| used == name))?;
    with_sides(
        grammar,
        name,
        vec![solve(name, Recursion::of(name, &rhs)?)?],
    )
}

/// `A = α | A β;` becomes `A = (α) (β)*;`.
pub fn left_recursion(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    solve_with(grammar, name, solved_left)
}

fn solved_left(name: NameId, mut parts: Recursion) -> Option<Regex> {
    let then_own = |front: Regex| Regex::sequence([front, Regex::Name(name)]);
    parts.base.extend(parts.before.drain(..).map(then_own));
    parts.after.extend(parts.between.drain(..).map(then_own));
    (!parts.after.is_empty()).then(|| parts.solve())
}

/// `A = α | β A;` becomes `A = (β)* (α);`.
pub fn right_recursion(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    solve_with(grammar, name, solved_right)
}

fn solved_right(name: NameId, mut parts: Recursion) -> Option<Regex> {
    let after_own = |rest: Regex| Regex::sequence([Regex::Name(name), rest]);
    parts.base.extend(parts.after.drain(..).map(after_own));
    parts.before.extend(parts.between.drain(..).map(after_own));
    (!parts.before.is_empty()).then(|| parts.solve())
}

/// `A = α | β A | A γ | A δ A;` becomes `A = X (δ X)*;`, where `X` is `(β)* (α) (γ)*`. Either of
/// the two rewrites above would leave the other's `A` where no rewrite can reach it.
pub fn mixed_recursion(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    solve_with(grammar, name, solved_mixed)
}

fn solved_mixed(name: NameId, parts: Recursion) -> Option<Regex> {
    let is_at_no_end =
        parts.after.is_empty() && parts.before.is_empty() && parts.between.is_empty();
    let is_embedded = parts
        .base
        .iter()
        .any(|side| side.has_name(&|used| used == name));
    (!is_at_no_end || !is_embedded).then(|| parts.solve())
}

/// The one of those three that fits the right side of `name`, and what it makes of it.
pub(super) fn without_recursion(name: NameId, rhs: &Regex) -> Option<(&'static str, Regex)> {
    let parts = Recursion::of(name, rhs)?;
    Some(
        match [&parts.after, &parts.before, &parts.between].map(Vec::len) {
            [(1..), 0, 0] => ("left recursion", solved_left(name, parts)?),
            [0, (1..), 0] => ("right recursion", solved_right(name, parts)?),
            _ => ("mixed recursion", solved_mixed(name, parts)?),
        },
    )
}

/// Shortens the right sides by identities such as `α α* = α+` and `α β | α γ = α (β | γ)`.
pub fn simplify(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(
        grammar,
        name,
        sides(grammar, name)
            .iter()
            .map(|side| simplified(&side.flattened()))
            .collect(),
    )
}

fn starred(item: &Regex) -> Option<Regex> {
    match item {
        Regex::Repeat(repeat) if (repeat.min, repeat.max) == (0, None) => Some(repeat.body.clone()),
        _ => None,
    }
}

/// `A = α (β)*;` becomes `A = α | A β;`.
pub fn unroll_left(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    let rhs = only_side(grammar, name)?.flattened();
    let (last, front) = rhs.items().split_last()?;
    let again = Regex::sequence([Regex::Name(name), starred(last)?]);
    with_sides(
        grammar,
        name,
        vec![Regex::choice([Regex::sequence(front.to_vec()), again])],
    )
}

/// `A = (β)* α;` becomes `A = α | β A;`.
pub fn unroll_right(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(
        grammar,
        name,
        vec![unrolled_right(
            name,
            &only_side(grammar, name)?.flattened(),
        )?],
    )
}

/// What [`unroll_right`] makes of the only right side of `name`.
pub(super) fn unrolled_right(name: NameId, rhs: &Regex) -> Option<Regex> {
    let (first, rest) = rhs.items().split_first()?;
    let again = Regex::sequence([starred(first)?, Regex::Name(name)]);
    Some(Regex::choice([Regex::sequence(rest.to_vec()), again]))
}

/// `A = (α);` becomes `A = α;`, and so for all needless parentheses.
pub fn drop_parentheses(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(
        grammar,
        name,
        sides(grammar, name).iter().map(Regex::flattened).collect(),
    )
}

/// `A = α;` becomes `A = (α);`.
pub fn add_parentheses(grammar: &Grammar, name: NameId) -> Option<Grammar> {
    with_sides(
        grammar,
        name,
        sides(grammar, name)
            .into_iter()
            .map(parenthesized)
            .collect(),
    )
}
