//! Makes a right-linear grammar left-linear, or the other way round.
//!
//! On the right, a name stands for what may follow some text. On the left, it stands for the texts
//! that lead to it. So each rule turns around, the old start gets the empty text, and a new start
//! takes the rules that had no name. With `B` for the old start, `S -> aS | b` becomes `B -> Ba | ε`
//! and `S -> Bb`.

use super::Trace;
use crate::regex::{Grammar, NameId, Production, Regex};

/// The end of its right sides at which a linear grammar has its names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Left,
    Right,
}

/// The name at that end of a right side, if there is one, and the other items.
fn split(rhs: &Regex, end: End) -> (Option<NameId>, &[Regex]) {
    match (rhs.items(), end) {
        ([Regex::Name(name), rest @ ..], End::Left)
        | ([rest @ .., Regex::Name(name)], End::Right) => (Some(*name), rest),
        (items, _) => (None, items),
    }
}

/// Whether each alternative is terminals, with at most a name at that end.
pub(super) fn is_linear(grammar: &Grammar, end: End) -> bool {
    let mut sides = grammar
        .productions
        .iter()
        .flat_map(|production| production.rhs.sides());
    sides.all(|side| {
        split(side, end)
            .1
            .iter()
            .all(|item| matches!(item, Regex::Set(_)))
    })
}

/// The same language with its names at the other end, for a grammar that has them at `from`.
pub(super) fn mirror(linear: &Grammar, from: End, trace: &mut Trace) -> Grammar {
    let mut result = Grammar {
        names: linear.names.clone(),
        productions: Vec::new(),
    };
    // The new start takes the old one's number and name, as the start has to come first.
    let old_start = result.fresh();
    let renamed = |name: NameId| {
        if name == Grammar::START {
            old_start
        } else {
            name
        }
    };
    let mut rules = Vec::new();
    for Production { lhs, rhs } in &linear.productions {
        for mut rhs in rhs.sides().iter().cloned() {
            rhs.replace_names(&mut |name| Some(Regex::Name(renamed(name))));
            rules.push(Production {
                lhs: renamed(*lhs),
                rhs,
            });
        }
    }
    trace.note(
        "give the start a new name, as another will take its place",
        || (linear.productions.clone(), rules.clone()),
    );
    for rule in rules {
        let (name, terminals) = split(&rule.rhs, from);
        let mut items = terminals.to_vec();
        items.insert(
            if from == End::Right { 0 } else { items.len() },
            Regex::Name(rule.lhs),
        );
        let turned = Production {
            lhs: name.unwrap_or(Grammar::START),
            rhs: Regex::sequence(items),
        };
        let title = match (from, name) {
            (End::Right, Some(_)) => "turn around: P -> xQ becomes Q -> Px",
            (End::Right, None) => "turn around: P -> x becomes a rule of the start, S -> Px",
            (End::Left, Some(_)) => "turn around: P -> Qx becomes Q -> xP",
            (End::Left, None) => "turn around: P -> x becomes a rule of the start, S -> xP",
        };
        trace.note(title, || (vec![rule.clone()], vec![turned.clone()]));
        result.productions.push(turned);
    }
    let last = Production {
        lhs: old_start,
        rhs: Regex::Empty,
    };
    trace.note("the old start derives the empty text", || {
        (Vec::new(), vec![last.clone()])
    });
    result.productions.push(last);
    result.productions.sort_by_key(|production| production.lhs);
    trace.conclude(&mut result);
    result
}

/// The grammar of a linear grammar's texts, each read backwards.
pub(super) fn reverse(mut linear: Grammar) -> Grammar {
    for Production { rhs, .. } in &mut linear.productions {
        *rhs = Regex::sequence(rhs.items().iter().rev().cloned());
    }
    linear
}
