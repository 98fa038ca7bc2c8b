//! The many ways in which books, slides and word processors spell the few signs of a grammar.

/// The arrows of BNF and its kin, with which text is in quotes.
pub(super) const BNF_ARROWS: [&str; 4] = ["::=", ":=", "∷=", "⩴"];

/// The arrows of textbooks. Three of them start with a dash that only looks like `-`.
pub(super) const ARROWS: [&str; 18] = [
    "->",
    "-->",
    "=>",
    "==>",
    "–>",
    "—>",
    "−>",
    "→",
    "⟶",
    "⇒",
    "⟹",
    "↦",
    "➔",
    "➝",
    "➞",
    "🡪",
    "\\to",
    "\\rightarrow",
];

/// Signs for the empty text, wherever they stand.
pub(super) const EPSILONS: [&str; 8] = [
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "𝜖",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
];

/// Signs and words that stand for the empty text only if they are a whole alternative.
const NOTHING: [&str; 6] = ["λ", "𝜆", "Λ", "epsilon", "eps", "null"];

/// Some authors write these for the empty text, and others mean them as text.
const PERHAPS_NOTHING: [&str; 7] = ["lambda", "empty", "nil", "∈", "€", "є", "Є"];

/// Whether `word`, as a whole alternative, is the empty text.
pub(super) fn is_nothing(word: &str) -> bool {
    NOTHING
        .iter()
        .chain(&EPSILONS)
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether `word`, as a whole alternative, may have been meant as the empty text.
pub(super) fn is_perhaps_nothing(word: &str) -> bool {
    PERHAPS_NOTHING.contains(&word)
}

/// The arrow that `text` starts with.
pub(super) fn arrow(text: &str) -> Option<&'static str> {
    BNF_ARROWS
        .into_iter()
        .chain(ARROWS)
        .find(|arrow| text.starts_with(arrow))
}

/// The ASCII sign for a typeset one. Any other character stands for itself.
pub(super) fn plain(character: char) -> char {
    match character {
        '∗' | '⋆' | '⁎' | '＊' => '*',
        '⁺' | '＋' => '+',
        '∣' | '│' | '｜' | '¦' | '∪' => '|',
        '′' | '’' | '‘' => '\'',
        '“' | '”' => '"',
        '⟨' | '〈' | '‹' => '<',
        '⟩' | '〉' | '›' => '>',
        other => other,
    }
}

/// Whether a character means nothing between the items of a rule: a space, one of the invisible
/// ones that come along with pasted text, or the dot that some books put between two items.
pub(super) fn is_filler(character: char) -> bool {
    character.is_whitespace() && character != '\n'
        || "\u{200B}\u{2060}\u{2062}\u{FEFF}·⋅".contains(character)
}

/// Whether it is one of the italic or bold letters with which formulas are typeset.
pub(super) fn is_formula_letter(character: char) -> bool {
    ('\u{1D400}'..='\u{1D6A3}').contains(&character)
}

/// The digit of a subscript such as `₁`.
pub(super) fn subscript(character: char) -> Option<char> {
    char::from_digit(u32::from(character).checked_sub('₀'.into())?, 10)
}
