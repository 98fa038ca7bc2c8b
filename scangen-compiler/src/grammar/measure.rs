//! How long the texts of a right-linear grammar are.

use std::collections::VecDeque;

use crate::charset::Encoding;
use crate::regex::{Grammar, Regex, split_tail};

impl Grammar {
    /// The characters in the shortest text of a right-linear grammar, if it has any text.
    /// Assertions are taken to hold.
    pub fn shortest(&self) -> Option<usize> {
        let sides = self.by_name();
        let mut visited = vec![false; sides.len()];
        // Steps that read nothing go to the front, so lengths leave the queue in order.
        let mut queue = VecDeque::from([(Some(Grammar::START), 0)]);
        while let Some((name, length)) = queue.pop_front() {
            let Some(name) = name else {
                return Some(length);
            };
            if std::mem::replace(&mut visited[name.index()], true) {
                continue;
            }
            for rhs in &sides[name.index()] {
                match split_tail(rhs) {
                    ([Regex::Set(set)], _) if set.is_empty() => {}
                    ([Regex::Set(_)], next) => queue.push_back((next, length + 1)),
                    (_, next) => queue.push_front((next, length)),
                }
            }
        }
        None
    }

    /// The length in bytes that all the texts of a right-linear grammar have, if they agree.
    pub fn fixed_length(&self, encoding: Encoding) -> Option<u32> {
        let width = |code: u32| match (encoding, char::from_u32(code)) {
            (Encoding::Utf8, Some(character)) => character.len_utf8() as u32,
            _ => 1,
        };
        let sides = self.by_name();
        // The last place stands for the end of the text.
        let mut offsets = vec![None; sides.len() + 1];
        offsets[Grammar::START.index()] = Some(0);
        let mut stack = vec![(Grammar::START, 0)];
        while let Some((name, before)) = stack.pop() {
            for rhs in &sides[name.index()] {
                let (front, next) = split_tail(rhs);
                let mut offset = before;
                if let [Regex::Set(set)] = front {
                    let (first, last) = (set.ranges().first()?.0, set.ranges().last()?.1);
                    offset += (width(first) == width(last)).then_some(width(first))?;
                }
                let place = next.map_or(sides.len(), |next| next.index());
                match offsets[place].replace(offset) {
                    None => stack.extend(next.map(|next| (next, offset))),
                    Some(known) if known == offset => {}
                    Some(_) => return None,
                }
            }
        }
        offsets[sides.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::grammar_of;

    #[test]
    fn finds_the_shortest_text() {
        assert_eq!(grammar_of("abc|d+é").shortest(), Some(2));
        assert_eq!(grammar_of(r"a*\b").shortest(), Some(0));
        assert_eq!(grammar_of("a[b&&c]").shortest(), None);
    }

    #[test]
    fn a_fixed_length_counts_bytes() {
        assert_eq!(grammar_of("ab|é").fixed_length(Encoding::Utf8), Some(2));
        assert_eq!(grammar_of("[aé]").fixed_length(Encoding::Utf8), None);
        assert_eq!(grammar_of("ab?").fixed_length(Encoding::Utf8), None);
    }
}
