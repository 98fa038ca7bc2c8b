//! Splits the characters into the classes that no pattern tells apart.
//!
//! With `[a-z]+` and `if`, the classes are `i`, `f`, the other letters, and all the rest. The
//! automata move on these *symbols*, so `\p{XID_Continue}` costs them a few moves, not hundreds.

use crate::charset::{CharRange, CharSet, Encoding};
use crate::limits::{Excess, Limit, Limits};
use crate::sort::sort_by_number;

/// A class of characters, by its place in an [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// A partition of all characters, or all bytes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether the members are characters or bytes.
    pub encoding: Encoding,
    /// All the members in order, as runs that have one symbol.
    pub runs: Vec<(CharRange, Symbol)>,
    /// How many symbols there are.
    pub len: usize,
    /// A last symbol with no members. A walk of a lazy token moves on it where its context fits.
    pub mark: Option<Symbol>,
}

impl Alphabet {
    /// The coarsest partition in which each of `sets` is a union of symbols, and those symbols.
    pub fn new(
        sets: &[CharSet],
        encoding: Encoding,
        limits: &Limits,
    ) -> Result<(Alphabet, Vec<Vec<Symbol>>), Excess> {
        let all = CharSet::all(encoding);
        let mut bounds = Vec::new();
        for set in sets.iter().chain([&all]) {
            for &(first, last) in set.ranges() {
                bounds.push(first);
                bounds.push(last + 1);
            }
        }
        // The stable sort merges the runs that are sorted already.
        bounds.sort();
        bounds.dedup();
        let (mut covered, mut total) = (Vec::new(), 0);
        for set in sets {
            covered.push(pieces(set, &bounds));
            total += covered[covered.len() - 1].len();
            Excess::check(Limit::TableBytes, limits, 4 * total)?;
        }

        // Each set moves its pieces out of their classes, into one new class for each old one.
        let mut classes = vec![0; bounds.len()];
        let mut successors = vec![0];
        for pieces in &covered {
            let first_new = successors.len();
            for &piece in pieces {
                let old = classes[piece];
                if successors[old] < first_new {
                    successors[old] = successors.len();
                    successors.push(0);
                }
                classes[piece] = successors[old];
            }
        }

        let mut symbols = vec![None; successors.len()];
        let (mut runs, mut len) = (Vec::new(), 0);
        for piece in pieces(&all, &bounds) {
            let symbol = *symbols[classes[piece]].get_or_insert_with(|| {
                len += 1;
                Symbol(len as u32 - 1)
            });
            runs.push(((bounds[piece], bounds[piece + 1] - 1), symbol));
        }
        let mut last_seen_in = vec![usize::MAX; successors.len()];
        let mut members = vec![Vec::new(); sets.len()];
        for (set, pieces) in covered.iter().enumerate() {
            for &piece in pieces {
                if last_seen_in[classes[piece]] != set {
                    last_seen_in[classes[piece]] = set;
                    members[set].extend(symbols[classes[piece]]);
                }
            }
        }
        Ok((
            Alphabet {
                encoding,
                runs,
                len,
                mark: None,
            },
            members,
        ))
    }

    /// The symbol of a character or a byte.
    pub fn symbol(&self, member: u32) -> Symbol {
        let index = self.runs.partition_point(|&((_, last), _)| last < member);
        self.runs[index].1
    }

    /// The members of each symbol.
    pub fn sets(&self) -> Vec<CharSet> {
        let mut ranges = vec![Vec::new(); self.len];
        for &(range, symbol) in &self.runs {
            ranges[symbol.0 as usize].push(range);
        }
        ranges.into_iter().map(CharSet::new).collect()
    }

    /// Each symbol with a member to show for it, those that are easiest to read first.
    pub fn samples(&self) -> Vec<(Symbol, u32)> {
        let sets = self.sets().into_iter().zip(0..);
        let mut ranked: Vec<_> = sets
            .filter_map(|(set, index)| Some((set.sample()?, index)))
            .collect();
        sort_by_number(&mut ranked, |&((_, member), _)| member as usize);
        sort_by_number(&mut ranked, |&((rank, _), _)| rank);
        ranked
            .into_iter()
            .map(|((_, member), index)| (Symbol(index), member))
            .collect()
    }
}

/// The indexes of the stretches between `bounds` that make up `set`.
fn pieces(set: &CharSet, bounds: &[u32]) -> Vec<usize> {
    let start = set.ranges().first().map_or(0, |range| range.0);
    let mut piece = bounds.partition_point(|&bound| bound < start);
    let mut pieces = Vec::new();
    for &(first, last) in set.ranges() {
        while bounds[piece] <= last {
            if bounds[piece] >= first {
                pieces.push(piece);
            }
            piece += 1;
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_only_what_a_set_tells_apart() {
        let sets = [CharSet::new([(97, 122)]), CharSet::single('i')];
        let (alphabet, members) = Alphabet::new(&sets, Encoding::Utf8, &Limits::default()).unwrap();
        let symbol = |c: char| alphabet.symbol(c.into());
        assert_eq!(alphabet.len, 3);
        assert_eq!(symbol('a'), symbol('z'));
        assert_eq!(symbol('0'), symbol('語'));
        assert_eq!(members, [vec![symbol('a'), symbol('i')], vec![symbol('i')]]);
    }
}
