//! Writes a set of characters briefly.

use std::sync::LazyLock;

use crate::charset::{CharSet, Encoding};
use crate::regex::named_class;

/// A class with more ranges than this is worth describing by a Unicode property.
const FEW_RANGES: usize = 12;
/// How long a picture's label may be.
const LABEL_LENGTH: usize = 28;

static PROPERTIES: LazyLock<Vec<(String, CharSet)>> = LazyLock::new(|| {
    let names = "XID_Start XID_Continue L Lu Ll N Nd P S M Alphabetic Uppercase Lowercase Greek Cyrillic Han Latin Emoji";
    let classes = ["\\w", "\\d"]
        .map(str::to_owned)
        .into_iter()
        .chain(names.split(' ').map(|name| format!("\\p{{{name}}}")));
    classes
        .filter_map(|class| Some((class.clone(), named_class(&class)?)))
        .collect()
});

/// A character as itself if it is visible, after `\` if it is one of `special`, or by its number.
pub fn character(code: u32, special: &str, encoding: Encoding) -> String {
    match char::from_u32(code).filter(|_| code < 0x80 || encoding == Encoding::Utf8) {
        Some('\n') => "\\n".to_owned(),
        Some('\r') => "\\r".to_owned(),
        Some('\t') => "\\t".to_owned(),
        Some(sign) if special.contains(sign) => format!("\\{sign}"),
        Some(visible) if visible.is_alphanumeric() || (' '..='~').contains(&visible) => {
            visible.to_string()
        }
        _ if code < 0x100 => format!("\\x{code:02X}"),
        _ => format!("\\u{{{code:X}}}"),
    }
}

fn members(set: &CharSet, encoding: Encoding) -> String {
    let one = |code| character(code, "\\[]^-&~", encoding);
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => one(first),
        1 => one(first) + &one(last),
        _ => format!("{}-{}", one(first), one(last)),
    };
    set.ranges().iter().map(range).collect()
}

/// The shortest class in the regex crate's syntax that was found for `set`.
pub fn class(set: &CharSet, encoding: Encoding) -> String {
    let others = CharSet::all(encoding).without(set);
    if set.is_empty() || others.is_empty() {
        return if set.is_empty() {
            "[^\\s\\S]"
        } else {
            "[\\s\\S]"
        }
        .to_owned();
    }
    let nothing = CharSet::new([]);
    let mut forms = vec![
        ("", "", set.clone(), nothing.clone()),
        ("^", "", others.clone(), nothing),
    ];
    if set.ranges().len() > FEW_RANGES && encoding == Encoding::Utf8 {
        for (name, property) in PROPERTIES.iter() {
            for (negation, set) in [("", set), ("^", &others)] {
                forms.push((negation, name, set.without(property), property.without(set)));
            }
        }
    }
    // Writing out hundreds of ranges takes long, so only the forms with few are compared as text.
    let ranges = |(.., more, less): &(&str, &str, CharSet, CharSet)| {
        more.ranges().len() + less.ranges().len()
    };
    let fewest = forms.iter().map(ranges).min().unwrap_or(0);
    let candidates = forms
        .iter()
        .filter(|form| ranges(form) <= fewest + FEW_RANGES);
    let texts = candidates.map(|(negation, name, more, less)| {
        match (
            *negation,
            members(more, encoding).as_str(),
            members(less, encoding).as_str(),
        ) {
            ("", "", "") => (*name).to_owned(),
            (_, more, "") => format!("[{negation}{name}{more}]"),
            (_, more, less) => format!("[{negation}{name}{more}--[{less}]]"),
        }
    });
    texts.min_by_key(String::len).unwrap_or_default()
}

/// A short label for a picture's edge. A long class is cut, and says how many members it has.
pub fn label(set: &CharSet, encoding: Encoding) -> String {
    let text = match set.as_single() {
        Some(0x20 | 0x3B5) | None => class(set, encoding),
        Some(code) => character(code, "", encoding),
    };
    let count: u32 = set
        .ranges()
        .iter()
        .map(|&(first, last)| last - first + 1)
        .sum();
    match text.char_indices().nth(LABEL_LENGTH) {
        _ if text == "[\\s\\S]" => "any".to_owned(),
        Some(_) => format!(
            "{}…] ({count})",
            text.chars().take(LABEL_LENGTH - 8).collect::<String>()
        ),
        None => text,
    }
}
