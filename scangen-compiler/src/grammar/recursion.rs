//! Turns a name's recursion on itself into repetition.
//!
//! `A = 'x' | A 'y' | 'w' A` is an `x` with any number of `w` before it and of `y` after it, and so
//! becomes `A = 'w'* 'x' 'y'*`. To see where `A` stands, `('w' A)?` is first multiplied out.

use crate::regex::{NameId, Regex};

/// How many alternatives one right side may be multiplied out into.
const MAX_PRODUCTS: usize = 4096;

/// `regex` as a choice of sequences, multiplied out only where it has a name that `is_wanted`.
/// Such a name stays hidden inside an item only if a loop holds it. `None` if there are too many.
pub fn spread(regex: &Regex, is_wanted: &impl Fn(NameId) -> bool) -> Option<Vec<Vec<Regex>>> {
    let mut products = Vec::new();
    match regex {
        _ if !regex.has_name(is_wanted) => products.push(regex.items().to_vec()),
        Regex::Choice(sides) => {
            for side in sides {
                products.extend(spread(side, is_wanted)?);
            }
        }
        Regex::Repeat(repeat) if repeat.max == Some(1) => {
            products = spread(&repeat.body, is_wanted)?;
            products.extend((repeat.min == 0).then(Vec::new));
        }
        Regex::Sequence(items) => {
            products.push(Vec::new());
            for item in items {
                let endings = spread(item, is_wanted)?;
                if let [only] = &endings[..] {
                    products
                        .iter_mut()
                        .for_each(|front| front.extend_from_slice(only));
                    continue;
                }
                if products.len() > 1 && products.len() * endings.len() > MAX_PRODUCTS {
                    return None;
                }
                let join = |front: &Vec<Regex>| {
                    endings
                        .iter()
                        .map(|end| [&front[..], end].concat())
                        .collect::<Vec<_>>()
                };
                products = products.iter().flat_map(join).collect();
            }
        }
        other => products.push(vec![other.clone()]),
    }
    Some(products)
}

/// A right side of `A`, sorted by where `A` stands: `A = base | A after | before A | A between A`.
#[derive(Default)]
pub struct Recursion {
    /// The alternatives with `A` at neither end.
    pub base: Vec<Regex>,
    /// What follows a leading `A`.
    pub after: Vec<Regex>,
    /// What precedes a trailing `A`.
    pub before: Vec<Regex>,
    /// What stands between a leading and a trailing `A`.
    pub between: Vec<Regex>,
}

impl Recursion {
    /// Sorts the right side of `name`. `None` if it has too many alternatives.
    pub fn of(name: NameId, rhs: &Regex) -> Option<Recursion> {
        let mut parts = Recursion::default();
        let is_own = |item: &Regex| *item == Regex::Name(name);
        for product in spread(rhs, &|other| other == name)? {
            let (list, items) = match &product[..] {
                [only] if is_own(only) => continue,
                [first, middle @ .., last] if is_own(first) && is_own(last) => {
                    (&mut parts.between, middle)
                }
                [first, rest @ ..] if is_own(first) => (&mut parts.after, rest),
                [front @ .., last] if is_own(last) => (&mut parts.before, front),
                items => (&mut parts.base, items),
            };
            list.push(Regex::sequence(items.iter().cloned()));
        }
        Some(parts)
    }

    /// The equal right side `X (between X)*`, where `X` is `before* base after*`.
    pub fn solve(self) -> Regex {
        let star =
            |sides: Vec<Regex>| (!sides.is_empty()).then(|| Regex::choice(sides).repeat(0, None));
        let parts = [
            star(self.before),
            Some(Regex::choice(self.base)),
            star(self.after),
        ];
        let one = Regex::sequence(parts.into_iter().flatten());
        if self.between.is_empty() {
            return one;
        }
        let more = Regex::sequence([Regex::choice(self.between), one.clone()]);
        Regex::sequence([one, more.repeat(0, None)])
    }
}
