//! Gives each version of each tag a register, and orders the assignments of one move.
//!
//! A move's assignments are meant to happen at once, but the runtime makes them one by one. So
//! `b = a, c = b` is stored as `c = b, b = a`, and the swap `a = b, b = a` goes by a spare register.

use scangen_runtime::__internal::{Assignment, Register};

use crate::hash::Map;
use crate::regex::Tag;

/// Which of the offsets that a state holds for one tag is meant. They are numbered from 0, in the
/// order of the threads that first use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Version(pub u32);

/// Holds a value while a cycle of assignments is made.
const SPARE: Register = Register(Register::HERE.0 + 1);

#[derive(Default)]
pub(super) struct Registers(Map<(Tag, Version), Register>);

impl Registers {
    /// How many there are.
    pub fn len(&self) -> usize {
        usize::from(SPARE.0) + 1 + self.0.len()
    }

    /// The register of one version of `tag`.
    pub fn of(&mut self, tag: Tag, version: Version) -> Register {
        let next = Register(self.len() as u16);
        *self.0.entry((tag, version)).or_insert(next)
    }
}

/// Assignments that, one after another, do what `waiting` would do all at once.
pub(super) fn in_order(mut waiting: Vec<Assignment>) -> Vec<Assignment> {
    waiting.retain(|one| one.to != one.from);
    let mut ordered = Vec::new();
    while let Some(&first) = waiting.first() {
        let is_read = |register: Register| waiting.iter().any(|other| other.from == register);
        if let Some(free) = waiting.iter().position(|one| !is_read(one.to)) {
            ordered.push(waiting.remove(free));
        } else {
            ordered.push(Assignment {
                to: SPARE,
                from: first.from,
            });
            waiting[0].from = SPARE;
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_value_is_lost_in_a_chain_or_a_cycle() {
        let moves = [(2, 3), (3, 4), (4, 2), (5, 0), (6, 5), (7, 8), (8, 7)];
        let assignment = |(to, from)| Assignment {
            to: Register(to),
            from: Register(from),
        };
        let mut values: Vec<_> = (0..9).collect();
        for Assignment { to, from } in in_order(moves.map(assignment).into()) {
            values[usize::from(to.0)] = values[usize::from(from.0)];
        }
        assert_eq!(values[2..], [3, 4, 2, 0, 5, 8, 7]);
    }
}
