//! What could be read in two ways. It is read in one, with a warning that names both.

use super::signs::{self, is_formula_letter, plain};
use crate::diagnostic::{Diagnostic, Site, shorten};

/// Something whose meaning differs from one book to the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// `S -> a;`
    EndOfRule,
    /// `S -> aA, A -> b`
    SecondArrow,
    /// `S -> a #b`
    Comment,
    /// `S -> "a" S`
    Quotes,
    /// `S -> nil`, and `S -> aλ`
    Nothing,
    /// `D -> 0 | ... | 9`
    Ellipsis,
    /// `S -> a^*`
    Power,
    /// `S -> 𝑎S`
    FormulaLetter,
    /// `E -> E + T`
    Repetition,
    /// `<e> ::= <e> + <t>`
    Sign,
    /// `F -> (E)`
    Parentheses,
    /// `<a> ::= { <b> }`
    Brackets,
    /// `aB -> b`, where `B` is a name too
    LeftSide,
    /// `number -> digits`, where only `digit` is a name
    PartOfWord,
    /// `string -> " chars "`, where `chars` is a name
    QuotedName,
}

impl Doubt {
    /// The warning for `text`, which stands at `site`.
    pub fn warning(self, text: &str, site: Site) -> Diagnostic {
        let (read_as, other, help) = match self {
            Doubt::EndOfRule => (
                "a terminal",
                "the end of the rule",
                "remove it from each rule or, if it is a terminal, put `\\` before it",
            ),
            Doubt::SecondArrow => (
                "terminals",
                "the arrow of another rule",
                "give each rule a line of its own or, for terminals, put `\\` before the last sign",
            ),
            Doubt::Comment => (
                "text of the rule",
                "the start of a comment",
                "give a comment a line of its own or, for a terminal, put `\\` before it",
            ),
            Doubt::Quotes => (
                "terminals, quotes and all",
                "text in quotes",
                "remove the quotes, or write `::=` as the arrow; for a terminal, put `\\` before a quote",
            ),
            Doubt::Nothing => (
                "text",
                "the empty text",
                "write `ε` for the empty text or, for text, put its first character in brackets, as in `[λ]`",
            ),
            Doubt::Ellipsis => (
                "dots",
                "the alternatives that are left out",
                "write a class such as `[0-9]` or, for dots, put `\\` before one",
            ),
            Doubt::Power => (
                "a repeated terminal `^`",
                "a superscript",
                "remove the `^` or, if it is a terminal, put `\\` before it",
            ),
            Doubt::FormulaLetter => (
                "a letter of its own",
                "the plain letter that it looks like",
                "type the plain letter, or put this one in brackets",
            ),
            Doubt::Repetition => (
                "a repetition",
                "a terminal",
                "remove the space before it or, for a terminal, put `\\` before it; a choice is written `|`",
            ),
            Doubt::Sign => (
                "a terminal",
                "a repetition",
                "put it in quotes or, for a repetition, remove the space before it",
            ),
            Doubt::Parentheses => (
                "a group",
                "terminals around its inside",
                "remove the parentheses or, for terminals, write `\\(` and `\\)`",
            ),
            Doubt::Brackets => (
                "the start of a repeated or optional part",
                "a terminal",
                "put the terminals in quotes, or write `(...)*` and `(...)?`",
            ),
            Doubt::LeftSide => (
                "one name",
                "several symbols",
                "choose a name that holds no other; a grammar with several symbols on a left side cannot be converted",
            ),
            Doubt::PartOfWord => (
                "a name with terminals beside it",
                "a part of a longer word",
                "put a space around the name, or give the longer word a rule",
            ),
            Doubt::QuotedName => (
                "text",
                "a name between two terminal quotes",
                "for a terminal, put `\\` before a quote; for text, put two texts in a row",
            ),
        };
        let message = format!(
            "`{}` is read as {read_as}, and not as {other}",
            shorten(text)
        );
        Diagnostic::warning(site, message).help(help)
    }

    /// The doubt about taking the start of `text` as a bare terminal, and how many bytes it is about.
    pub fn about_terminal(text: &str) -> Option<(Doubt, usize)> {
        let mut characters = text.chars();
        let (first, second) = (characters.next()?, characters.next().unwrap_or('\n'));
        // `=>` and `:=` are tokens of many languages.
        if let Some(arrow) = signs::arrow(text).filter(|arrow| !["=>", ":="].contains(arrow)) {
            return Some((Doubt::SecondArrow, arrow.len()));
        }
        match plain(first) {
            'λ' | '𝜆' => Some((Doubt::Nothing, first.len_utf8())),
            '^' if matches!(plain(second), '*' | '+') => {
                Some((Doubt::Power, 1 + second.len_utf8()))
            }
            quote @ ('\'' | '"') => {
                // With a name or a bar between them, two quotes are likely to be terminals.
                let mut inside = text.char_indices().skip(1).take(20);
                let (at, end) = inside.find(|&(_, c)| {
                    plain(c) == quote || c.is_ascii_uppercase() || "|\\\n".contains(c)
                })?;
                (plain(end) == quote).then(|| (Doubt::Quotes, at + end.len_utf8()))
            }
            _ => is_formula_letter(first).then(|| (Doubt::FormulaLetter, first.len_utf8())),
        }
    }

    /// The doubt about taking a whole alternative as terminals.
    pub fn about_alternative(text: &str) -> Option<Doubt> {
        match text {
            "..." | "…" | "⋯" => Some(Doubt::Ellipsis),
            _ => (signs::is_perhaps_nothing(text) || signs::is_nothing(text))
                .then_some(Doubt::Nothing),
        }
    }
}
