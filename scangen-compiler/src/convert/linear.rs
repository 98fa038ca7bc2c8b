//! Makes a right-linear grammar left-linear.
//!
//! On the right, a name stands for what may follow some text. On the left, it stands for the texts
//! that lead to it. So each rule turns around, the old start gets the empty text, and a new start
//! takes the rules that ended a match.

use super::Trace;
use crate::grammar::{Grammar, Production, split_tail};
use crate::limits::Excess;
use crate::regex::{NameId, Regex};

pub(super) fn mirror(right: &Grammar, trace: &mut Trace) -> Result<Grammar, Excess> {
    let mut left = Grammar {
        names: right.names.clone(),
        productions: Vec::new(),
    };
    // The new start takes the old one's number and name, as the start has to come first.
    let old_start = left.fresh();
    let renamed = |name: NameId| {
        if name == Grammar::START {
            old_start
        } else {
            name
        }
    };
    for Production { lhs, rhs } in &right.productions {
        let (front, tail) = split_tail(rhs);
        let items = std::iter::once(Regex::Name(renamed(*lhs))).chain(front.iter().cloned());
        left.add(tail.map_or(Grammar::START, renamed), Regex::sequence(items));
    }
    left.add(old_start, Regex::Empty);
    left.productions.sort_by_key(|production| production.lhs);
    trace.note("turn each rule around", || {
        (right.productions.clone(), left.productions.clone())
    })?;
    Ok(left)
}

/// The grammar of a linear grammar's texts, each read backwards.
pub(super) fn reverse(mut linear: Grammar) -> Grammar {
    for Production { rhs, .. } in &mut linear.productions {
        *rhs = Regex::sequence(rhs.items().iter().rev().cloned());
    }
    linear
}
