//! Places the tags of a pattern that searches alone can take apart, as most formats of data are.
//!
//! In `(?<key>[a-z]+)=(?<value>[^;]*);.*`, a key has no `=`, so the first `=` of a match is the one
//! in the pattern. The key ends there, and the value starts one byte later. From there, the first
//! `;` ends the value. Those two places are the *landmarks*.

use scangen_runtime::__internal::{Landmark, LandmarkId, MAX_LANDMARKS, TagPlace};

use super::fixed::length;
use crate::charset::{CharSet, Encoding};
use crate::regex::{Regex, Tag};

/// The landmarks of `regex` and the place of every tag, if they settle all that are not `fixed`.
pub(super) fn find(
    regex: &Regex,
    fixed: &[Option<TagPlace>],
    encoding: Encoding,
) -> Option<(Vec<Landmark>, Vec<TagPlace>)> {
    let (mut landmarks, mut places) = (Vec::new(), fixed.to_vec());
    let (mut items, mut distance) = (regex.items(), 0_u32);
    while places.contains(&None) {
        let item = items.first()?;
        if let Some(tag) = Tag::of(item) {
            let last = LandmarkId(landmarks.len().checked_sub(1)? as u8);
            places[tag.index()] = Some(TagPlace::After(last, distance));
            items = &items[1..];
        } else if let Some(length) = length(item, encoding) {
            distance = distance
                .checked_add(length)
                .filter(|&sum| sum <= TagPlace::FURTHEST)?;
            items = &items[1..];
        } else {
            let (passed, bytes) = search(items, encoding)?;
            landmarks.push(Landmark { distance, bytes });
            (items, distance) = (&items[passed..], 0);
        }
    }
    // A tag that stands twice, or inside an operator, may be passed again or not at all.
    let mut tags = 0;
    regex.any(&mut |part| {
        tags += usize::from(Tag::of(part).is_some());
        false
    });
    let are_single = tags == fixed.iter().filter(|place| place.is_none()).count();
    (are_single && landmarks.len() <= MAX_LANDMARKS)
        .then(|| (landmarks, places.into_iter().flatten().collect()))
}

/// How many of `items` one search passes, and the bytes that it looks for. It passes no tag.
fn search(items: &[Regex], encoding: Encoding) -> Option<(usize, [u8; 3])> {
    let mut passed = CharSet::new([]);
    for (index, item) in items.iter().enumerate() {
        let next = items[index..].iter().find(|item| Tag::of(item).is_none());
        if index > 0
            && let Some(bytes) = first_bytes(next?, encoding)
            && !bytes.iter().any(|&byte| passed.contains(byte.into()))
        {
            return Some((index, bytes));
        }
        if Tag::of(item).is_some() {
            break;
        }
        item.any(&mut |part| {
            if let Regex::Set(set) = part {
                passed = passed.union(set);
            }
            false
        });
    }
    None
}

/// The bytes with which a match of `regex` starts, if they are one to three whole characters.
fn first_bytes(regex: &Regex, encoding: Encoding) -> Option<[u8; 3]> {
    match regex {
        Regex::Set(set) => {
            let members = set.ranges().iter().flat_map(|&(first, last)| first..=last);
            let byte = |code| {
                u8::try_from(code)
                    .ok()
                    .filter(|byte| byte.is_ascii() || encoding == Encoding::Bytes)
            };
            match members.take(4).map(byte).collect::<Option<Vec<_>>>()?[..] {
                [a] => Some([a, a, a]),
                [a, b] => Some([a, b, b]),
                [a, b, c] => Some([a, b, c]),
                _ => None,
            }
        }
        Regex::Sequence(parts) => first_bytes(parts.first()?, encoding),
        Regex::Repeat(repeat) if repeat.min > 0 => first_bytes(&repeat.body, encoding),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groups::fixed::split;
    use crate::limits::Limits;
    use crate::regex::{Flags, parse};

    fn landmarks(pattern: &str) -> Option<Vec<(u32, char)>> {
        let parsed = parse(pattern, Flags::new(Encoding::Utf8), &Limits::default()).unwrap();
        let (fixed, rest) = split(&parsed.tagged.unwrap(), Encoding::Utf8);
        let (landmarks, _) = find(&rest, &fixed, Encoding::Utf8)?;
        Some(
            landmarks
                .iter()
                .map(|one| (one.distance, one.bytes[0].into()))
                .collect::<Vec<_>>(),
        )
    }

    #[test]
    fn a_landmark_is_a_byte_that_cannot_come_sooner() {
        assert_eq!(
            landmarks("(?<key>[a-z]+)=(?<value>[^;]*);.*"),
            Some(vec![(0, '='), (1, ';')])
        );
        assert_eq!(landmarks("(?<key>.+)=(?<value>.*)"), None);
        assert_eq!(landmarks("(?<key>[a-z]+)(=(?<value>.*))?"), None);
    }
}
