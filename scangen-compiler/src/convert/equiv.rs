//! Compares two languages, by one DFA that accepts either and tells which.
//!
//! For `a*` and `a+`, the start accepts only the first, so the empty text is the difference. States
//! are visited by the length of their shortest text, so the first such state gives a shortest one.

use super::pattern_of;
use crate::charset::Encoding;
use crate::dfa::determinize;
use crate::limits::{Excess, Limits};
use crate::nfa::Nfa;
use crate::patterns::{EmptyMatch, Entry, PatternId};
use crate::regex::Grammar;

/// One of two languages.
///
/// ```
/// use scangen::convert::{Converter, Grammar, Side};
///
/// let (some, any) = (Grammar::from_regex("a+")?, Grammar::from_regex("a*")?);
/// assert_eq!(Converter::new().difference(&some, &any)?.unwrap().only_in, Side::Second);
/// assert_eq!(Converter::new().difference(&any, &some)?.unwrap().only_in, Side::First);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    First,
    /// The second.
    Second,
}

/// A shortest text that only one of two languages has.
///
/// ```
/// use scangen::convert::{Converter, Grammar};
///
/// let (first, second) = (Grammar::from_regex("(a|b)+")?, Grammar::from_regex("a+|b+|ba")?);
/// assert_eq!(Converter::new().difference(&first, &second)?.unwrap().text, "ab");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The text.
    pub text: String,
    /// The language that has it.
    pub only_in: Side,
}

/// A shortest text that only one of two right-linear grammars derives, if there is one.
pub fn difference(
    left: Grammar,
    right: Grammar,
    limits: &Limits,
) -> Result<Option<Difference>, Excess> {
    let nfa = Nfa::new(&[left, right].map(pattern_of), Encoding::Utf8, limits)?;
    let both = Entry {
        patterns: vec![PatternId(0), PatternId(1)],
        empty: EmptyMatch::Counts,
    };
    let dfa = determinize(&nfa, &[both], limits)?.0.on_whole_texts(0);
    let texts = dfa.shortest_texts();
    Ok(texts.order.iter().find_map(|&state| {
        let [only] = dfa.accepted(state)[0][..] else {
            return None;
        };
        Some(Difference {
            text: texts
                .to(state)
                .into_iter()
                .filter_map(char::from_u32)
                .collect(),
            only_in: if only == PatternId(0) {
                Side::First
            } else {
                Side::Second
            },
        })
    }))
}
