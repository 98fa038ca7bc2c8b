//! Finds the tags that are at a fixed distance from an end of the match.
//!
//! In `"(?<body>[^"]*)"`, the group starts one byte after the start and ends one before the end.

use scangen_runtime::__internal::TagPlace;

use crate::charset::Encoding;
use crate::regex::{Regex, Tag, Tagged};

/// The place of each tag that has a fixed one, and the regex without those tags.
pub(super) fn split(pattern: &Tagged, encoding: Encoding) -> (Vec<Option<TagPlace>>, Regex) {
    let mut places = vec![None; 2 * pattern.names.0.len()];
    // A lex file may give several groups one name, and then the last to take part counts.
    let mut uses = vec![0; places.len()];
    pattern.regex.any(&mut |part| {
        Tag::of(part)
            .into_iter()
            .for_each(|tag| uses[tag.index()] += 1);
        false
    });
    let mut measure = |items: &mut dyn Iterator<Item = &Regex>, place: fn(u32) -> TagPlace| {
        let mut distance = 0_u32;
        for item in items {
            if let Some(tag) = Tag::of(item).filter(|tag| uses[tag.index()] == 1) {
                places[tag.index()] = Some(place(distance));
            }
            match length(item, encoding).and_then(|length| distance.checked_add(length)) {
                Some(further @ ..=TagPlace::FURTHEST) => distance = further,
                _ => return,
            }
        }
    };
    let items = pattern.regex.items();
    measure(&mut items.iter().rev(), TagPlace::FromEnd);
    measure(&mut items.iter(), TagPlace::FromStart);
    let is_fixed = |item: &Regex| Tag::of(item).is_some_and(|tag| places[tag.index()].is_some());
    let rest = Regex::sequence(items.iter().filter(|item| !is_fixed(item)).cloned());
    (places, rest)
}

/// How many bytes every match of `regex` has, if that is one number.
pub(super) fn length(regex: &Regex, encoding: Encoding) -> Option<u32> {
    let width = |code: u32| match (encoding, char::from_u32(code)) {
        (Encoding::Utf8, Some(character)) => character.len_utf8() as u32,
        _ => 1,
    };
    let mut parts = regex.parts().iter().map(|part| length(part, encoding));
    match regex {
        Regex::Empty | Regex::Look(_) => Some(0),
        Regex::Name(_) => None,
        Regex::Set(set) => {
            let (first, last) = (set.ranges().first()?.0, set.ranges().last()?.1);
            (width(first) == width(last)).then_some(width(first))
        }
        Regex::Sequence(_) => parts.try_fold(0_u32, |sum, part| sum.checked_add(part?)),
        Regex::Choice(_) => parts.reduce(|a, b| a.filter(|_| a == b))?,
        Regex::Repeat(repeat) if repeat.max == Some(repeat.min) => {
            parts.next()??.checked_mul(repeat.min)
        }
        Regex::Repeat(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use crate::regex::{Flags, parse};

    #[test]
    fn measures_from_either_end_up_to_what_varies() {
        let pattern = "é(?<a>x{2})(?<b>y+)(?<c>z+)(?:ab|cd)";
        let parsed = parse(pattern, Flags::new(Encoding::Utf8), &Limits::default()).unwrap();
        let (places, _) = split(&parsed.tagged.unwrap(), Encoding::Utf8);
        let (start, end) = (|n| Some(TagPlace::FromStart(n)), Some(TagPlace::FromEnd(2)));
        assert_eq!(places, [start(2), start(4), start(4), None, None, end]);
    }
}
