//! A first look at a grammar, which finds its names and how it is written.
//!
//! In `S -> aSb`, nothing but the left sides tells whether `Sb` is one name or two symbols.

use super::Notation;
use super::signs::{self, BNF_ARROWS, is_filler, plain, subscript};
use crate::hash::Set;

/// How many bytes a name may have that is more than a capital with digits. At each letter of a
/// right side, every length up to this is looked up.
const LONGEST_NAME: usize = 80;

/// What a quote on a right side does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quotes {
    /// It is a terminal, as in `S -> "A`.
    Terminals,
    /// It would enclose text, but the grammar has none.
    Unused,
    /// It encloses text.
    Used,
}

/// What the left sides of a grammar show.
pub(super) struct Survey {
    pub notation: Notation,
    pub quotes: Quotes,
    /// Whether it has `::=` or `<name>`. A rule then goes on until the next one starts.
    pub is_bnf: bool,
    /// Whether its names are in angle brackets, so that a capital is a terminal.
    pub has_angles: bool,
    /// Whether a name has a digit. If none has, `A0` is `A` and then `0`.
    has_digits: bool,
    /// Whether a name is a word, so that its writer would not glue it to a terminal.
    pub has_words: bool,
    /// Whether it has the word `false`, beside which `null` is likely to be a keyword.
    pub has_booleans: bool,
    /// The names that have no angle brackets, by [`spelling`].
    bare: Set<String>,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(plain(character), '_' | '\'')
}

/// Whether `name` is a capital with any digits or primes.
pub(super) fn is_short(name: &str) -> bool {
    let rest = name.strip_prefix(|first: char| first.is_ascii_uppercase());
    rest.is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit() || c == '\''))
}

/// The one spelling of a name that can be written in several ways: `S_0` for `S₀`, `S_{0}` and `<S_0>`.
pub(super) fn spelling(name: &str) -> String {
    let (mut spelt, mut in_subscript) = (String::new(), false);
    for character in name.chars() {
        let digit = subscript(character);
        if digit.is_some() && !in_subscript {
            spelt.push('_');
        }
        in_subscript = digit.is_some();
        match plain(digit.unwrap_or(character)) {
            '<' | '>' | '{' | '}' => {}
            ' ' => spelt.push('-'),
            other => spelt.push(other),
        }
    }
    spelt
}

/// The `<name>` that `text` starts with.
pub(super) fn angled(text: &str) -> Option<&str> {
    let mut characters = text.char_indices().take(LONGEST_NAME);
    characters.next().filter(|&(_, open)| plain(open) == '<')?;
    characters
        .next()
        .filter(|(_, first)| first.is_alphabetic())?;
    let (at, close) = characters.find(|&(_, c)| !is_in_name(c) && !" -{}".contains(c))?;
    (plain(close) == '>').then(|| &text[..at + close.len_utf8()])
}

/// The name that `line` starts with, and the arrow after it, if it starts a rule.
pub(super) fn left_side(line: &str) -> Option<(&str, &'static str)> {
    let bare = || {
        let ends = |&(at, c): &(usize, char)| {
            !is_in_name(c) && !"-{}".contains(c) || signs::arrow(&line[at..]).is_some()
        };
        let name = &line[..line.char_indices().find(ends)?.0];
        let fits = name.starts_with(char::is_alphabetic) && name.len() <= LONGEST_NAME;
        (fits || is_short(name)).then_some(name)
    };
    let name = angled(line).or_else(bare)?;
    Some((
        name,
        signs::arrow(line[name.len()..].trim_start_matches(is_filler))?,
    ))
}

impl Survey {
    /// Looks at `text`, which starts with its first rule.
    pub fn of(text: &str) -> Survey {
        let first_arrow = text.trim_start_matches(|c| is_in_name(c) || is_filler(c));
        let has_arrows = left_side(text).is_some() || signs::arrow(first_arrow).is_some();
        let lines = text.lines().filter(|_| has_arrows);
        let sides: Vec<_> = lines
            .filter_map(|line| left_side(line.trim_start_matches(is_filler)))
            .collect();
        let has_angles = sides.iter().any(|(name, _)| angled(name).is_some());
        let is_bnf = has_angles || sides.iter().any(|(_, arrow)| BNF_ARROWS.contains(arrow));
        let names = sides
            .iter()
            .map(|&(name, _)| name)
            .filter(|name| angled(name).is_none());
        let bare: Set<String> = names.map(spelling).collect();
        let notation = if !has_arrows {
            Notation::Reg
        } else if has_angles || !bare.iter().all(|name| is_short(name)) {
            Notation::Worded
        } else {
            Notation::Textbook
        };
        let quotes = if notation == Notation::Textbook && !is_bnf {
            Quotes::Terminals
        } else if notation == Notation::Reg || has_quoted_text(text) {
            Quotes::Used
        } else {
            Quotes::Unused
        };
        Survey {
            notation,
            quotes,
            is_bnf,
            has_angles,
            has_digits: bare
                .iter()
                .any(|name| name.contains(|c: char| c.is_ascii_digit())),
            has_words: bare
                .iter()
                .any(|name| name.chars().take_while(|c| c.is_alphabetic()).count() >= 3),
            has_booleans: text.contains("false"),
            bare,
        }
    }

    /// Whether `name` stands on a left side, with no angle brackets.
    pub fn defines(&self, name: &str) -> bool {
        self.bare.contains(&spelling(name))
    }

    /// The name that `text`, a part of a right side, starts with. It may be one that has no rule.
    pub fn name<'t>(&self, text: &'t str) -> Option<&'t str> {
        let up_to = |ends: &dyn Fn(char) -> bool| &text[..text.find(ends).unwrap_or(text.len())];
        let word = || up_to(&|c| !c.is_alphanumeric() && c != '_');
        if self.notation == Notation::Reg {
            return text
                .starts_with(|c: char| c.is_alphabetic() && c != 'ε' || c == '_')
                .then(word);
        }
        if let Some(name) = angled(text).filter(|_| self.has_angles) {
            return Some(name);
        }
        let first = text.chars().next().filter(|first| first.is_alphabetic())?;
        let defined = self.longest_defined(text);
        if self.has_words
            && self.quotes == Quotes::Used
            && word().chars().count() > defined.map_or(1, |name| name.chars().count())
        {
            // Where text is in quotes, a word without them is a name.
            return Some(word());
        }
        if !first.is_ascii_uppercase() || self.has_angles {
            return defined;
        }
        let is_index = |c: char| {
            c.is_ascii_digit()
                || plain(c) == '\''
                || self.notation == Notation::Worded && (c == '_' || subscript(c).is_some())
        };
        let indexed = &text[..text.len() - text[1..].trim_start_matches(is_index).len()];
        let is_before_digit = |name: &str| {
            !self.has_digits && text[name.len()..].starts_with(|c: char| c.is_ascii_digit())
        };
        match defined {
            Some(name) if name.len() >= indexed.len() || is_before_digit(name) => Some(name),
            None if self.has_words => Some(word()),
            _ => Some(indexed),
        }
    }

    fn longest_defined<'t>(&self, text: &'t str) -> Option<&'t str> {
        let in_name =
            |&(at, c): &(usize, char)| at < LONGEST_NAME && (is_in_name(c) || "-{}".contains(c));
        let starts = text
            .char_indices()
            .take_while(in_name)
            .map(|(at, c)| &text[..at + c.len_utf8()]);
        // `spelling` drops braces, which belong to a name only as those of `S_{0}`.
        let is_whole = |name: &&str| {
            let count = |part: &str| name.matches(part).count();
            count("{") == count("_{") && count("{") == count("}")
        };
        starts
            .filter(|name| self.defines(name))
            .filter(is_whole)
            .last()
    }
}

/// Whether a word of `text` starts with a quote. A prime never does.
fn has_quoted_text(text: &str) -> bool {
    let code = text
        .lines()
        .map(|line| line.split(" //").next().unwrap_or(line));
    let rules = code.filter(|line| !line.trim_start().starts_with(['#', '/']));
    rules
        .flat_map(|line| line.split([' ', '\t', '|', '(', '=']))
        .any(|word| word.starts_with(|c| matches!(plain(c), '\'' | '"')))
}
