//! The groups of a lexer's current token.

use crate::glue::{Rules, whole_input};
use crate::groups::find_groups;
use crate::input::Input;
use crate::lexer::Slice;
use crate::scan::Cursor;
use crate::{Generated, Lexer, Span};

impl<'source, Token: Generated<'source>> Lexer<'source, Token> {
    /// The text of the group `(?<name>...)` in the current token's pattern.
    ///
    /// It is `None` if the pattern has no such group, or if the group took no part in the match.
    /// `bump` and `less` do not change it. Each call reads the match once.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("(?<key>[a-z]+)=(?<value>[0-9]+)(?<unit>px)?")]
    ///     Setting,
    /// }
    ///
    /// let mut lex = Token::lexer("size=12");
    /// lex.next();
    /// assert_eq!((lex.capture("key"), lex.capture("unit")), (Some("size"), None));
    /// assert_eq!(lex.capture_span("value"), Some(5..7));
    /// ```
    #[inline]
    pub fn capture(&self, name: &str) -> Option<Slice<'source, Token>> {
        named_group::<Token>(&self.cursor, &whole_input(self), name).map(|span| self.text(span))
    }

    /// Like [`capture`](Self::capture), and gives where the group is.
    #[inline]
    pub fn capture_span(&self, name: &str) -> Option<Span> {
        self.note_offsets();
        named_group::<Token>(&self.cursor, &whole_input(self), name)
    }
}

/// Where the group `name` of the current match is.
#[inline]
pub(crate) fn named_group<'s, T: Rules<'s>>(
    cursor: &Cursor,
    input: &Input,
    name: &str,
) -> Option<Span> {
    let (id, matched) = cursor.groups();
    let (names, table) = T::groups(id.0)?;
    let index = names.iter().position(|known| *known == name)?;
    let mut spans = [None];
    find_groups(table, input, matched, index, &mut spans);
    let [span] = spans;
    span
}

/// What `make` makes of the spans of the current match's `N` groups, whose id is `id`.
#[inline(always)]
pub fn with_groups<'s, T: Rules<'s>, const N: usize>(
    lexer: &Lexer<'s, T>,
    id: u16,
    make: impl FnOnce(&Lexer<'s, T>, [Option<Span>; N]) -> Option<T>,
) -> Option<T> {
    let (mut spans, (_, table)) = ([const { None }; N], T::groups(id)?);
    find_groups(
        table,
        &whole_input(lexer),
        lexer.cursor.groups().1,
        0,
        &mut spans,
    );
    make(lexer, spans)
}
