//! The list as its users see it.

use core::fmt;
use core::marker::PhantomData;

use super::change::{Change, change};
use super::leaves::{Edit, Leaves, tokens};
use super::rescan::Rescan;
use super::window::{Chunks, Whole, Windows};
use crate::glue::Borrowing;
use crate::watch::Watch;
use crate::{Generated, Kind, Scanner, Span};

/// The [`Kind`] and the span of every token of a text, kept up to date as the text is edited.
///
/// After any edit it equals a fresh scan, and yet it scans again only around the edit. It does not
/// borrow the text, which may be up to 4 GiB long, and it takes about 11 bytes for each token.
///
/// ```
/// # use scangen::{Kind, Scanner, TokenList};
/// #[derive(Scanner)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Name,
///     #[regex("[0-9]+")]
///     Number,
/// }
///
/// let mut text = String::from("a bc d");
/// let mut tokens = TokenList::<Token>::new(&text);
/// text.insert(3, '7');
/// let change = tokens.edit(&text, 3..3, 1);
/// assert_eq!((change.old, change.new), (1..2, 1..4));
/// assert_eq!(tokens.get(2), Some((Kind::of(&Token::Number), 3..4)));
/// ```
///
/// Callbacks and guards run, as they may move the scan, and may run again for text that has not
/// changed. They must keep all their state in the extras. See
/// [`callbacks_look_within`](Self::callbacks_look_within) for those that read other text.
pub struct TokenList<Token: Scanner<'static>> {
    leaves: Leaves<Token::Extras>,
    token: PhantomData<fn() -> Token>,
}

impl<Token, Text, Extras> TokenList<Token>
where
    Token: Generated<'static, Source = Text, Extras = Extras> + Borrowing,
    for<'a> Token::Token<'a>: Generated<'a, Source = Text, Extras = Extras>,
    Text: crate::glue::Text + ?Sized,
    Extras: Clone + PartialEq,
{
    /// The tokens of `text`, scanned with default extras.
    ///
    /// # Panics
    ///
    /// If the text is longer than 4 GiB.
    #[track_caller]
    pub fn new(text: &(impl AsRef<Text> + ?Sized)) -> Self
    where
        Extras: Default,
    {
        Self::with_extras(text, Extras::default())
    }

    /// Like [`new`](Self::new), and the scan starts with these extras.
    #[track_caller]
    pub fn with_extras(text: &(impl AsRef<Text> + ?Sized), extras: Extras) -> Self {
        let (mut list, text) = (Self::unscanned(extras), text.as_ref());
        list.edit(text, 0..0, text.len());
        list
    }

    /// Like [`new`](Self::new), for a text of `len` bytes that comes in chunks, as a rope's does.
    ///
    /// `chunk_at` gives some text that starts at an offset, and at least one character of it. It is
    /// asked only for offsets between characters, and before `len`.
    ///
    /// For other extras, make the list of an empty text, and insert this one.
    ///
    /// ```
    /// # use scangen::{Scanner, TokenList};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let pages = ["one ", "two ", "thre", "e"];
    /// let tokens = TokenList::<Token>::from_chunks(13, |offset| &pages[offset / 4][offset % 4..]);
    /// assert_eq!(tokens.get(2).unwrap().1, 8..13);
    /// ```
    #[track_caller]
    pub fn from_chunks<'t>(len: usize, chunk_at: impl FnMut(usize) -> &'t Text) -> Self
    where
        Extras: Default,
    {
        let mut list = Self::unscanned(Extras::default());
        list.edit_chunks(len, chunk_at, 0..0, len);
        list
    }

    fn unscanned(extras: Extras) -> Self {
        TokenList {
            leaves: Leaves::new(extras),
            token: PhantomData,
        }
    }

    /// Follows an edit: the bytes `old_range` were replaced by `new_len` others, which gave `text`.
    ///
    /// # Panics
    ///
    /// Before anything changes, if `old_range` is not within the old text, if the edit does not
    /// give the length that `text` has, if it splits a character, or if `text` is longer than
    /// 4 GiB. A panic in a callback leaves the list as it was, too.
    #[track_caller]
    pub fn edit(&mut self, text: &Text, old_range: Span, new_len: usize) -> Change {
        self.follow(&mut Whole(text), text.len(), old_range, new_len)
    }

    /// Like [`edit`](Self::edit), for a new text of `len` bytes that comes in chunks. See
    /// [`from_chunks`](Self::from_chunks).
    ///
    /// # Panics
    ///
    /// As `edit` does, and if a chunk is empty or goes past `len`.
    #[track_caller]
    pub fn edit_chunks<'t>(
        &mut self,
        len: usize,
        chunk_at: impl FnMut(usize) -> &'t Text,
        old_range: Span,
        new_len: usize,
    ) -> Change {
        self.follow(&mut Chunks::new(len, chunk_at), len, old_range, new_len)
    }

    #[track_caller]
    fn follow(
        &mut self,
        text: &mut dyn Windows<Text>,
        len: usize,
        old: Span,
        new_len: usize,
    ) -> Change {
        let edit = self.check(text, len, old, new_len);
        let mut rescan = Rescan::new(&self.leaves, &edit);
        loop {
            let (base, window) = text.window(rescan.wanted());
            if rescan.run::<Token::Token<'_>>(base, window, &Watch::default()) {
                break;
            }
        }
        let patches = rescan.into_patches();
        let change = change(&self.leaves, &patches, &edit);
        self.leaves.apply(patches);
        change
    }

    #[track_caller]
    fn check(&self, text: &mut dyn Windows<Text>, len: usize, old: Span, new_len: usize) -> Edit {
        let old_len = self.leaves.total().bytes;
        assert!(
            old.start <= old.end && old.end <= old_len,
            "the range {old:?} is not within the old text, which has {old_len} bytes"
        );
        assert!(
            (old_len - old.len()).checked_add(new_len) == Some(len),
            "putting {new_len} bytes in place of {old:?} in a text of {old_len} does not give the new text's {len}"
        );
        assert!(
            u32::try_from(len).is_ok(),
            "a `TokenList` holds up to 4 GiB of text, and this has {len} bytes"
        );
        let (known, new_end) = (
            self.leaves.with_offset(old.start.saturating_sub(1)).offset,
            old.start + new_len,
        );
        assert!(
            text.is_boundary(known, old.start) && text.is_boundary(old.start, new_end),
            "putting {new_len} bytes in place of {old:?} splits a character; count in bytes"
        );
        Edit { old, new_end }
    }
}

impl<Token: Scanner<'static>> TokenList<Token> {
    /// Promises that no callback or guard goes by text that is further than `bytes` from its
    /// token, or by the token's offset, line or column.
    ///
    /// The list sees that a callback asks for `remainder()` or `source()`, or clones its lexer, but
    /// not how much it then reads. So without this promise, such a token is scanned again on every
    /// edit after it. The same goes for every edit before a token whose callback asks for
    /// `source()` or `position()` or, in a scanner with extras, for `span()`.
    ///
    /// The promise counts from the token's end after any `bump`. So a callback keeps it if it
    /// bumps over all that it has searched, even where it found nothing.
    ///
    /// ```
    /// # use scangen::{Lexer, Scanner, TokenList};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("#", rest_of_line)]
    ///     Comment,
    /// }
    ///
    /// fn rest_of_line(lex: &mut Lexer<Token>) {
    ///     let rest = lex.remainder();
    ///     lex.bump(rest.find('\n').map_or(rest.len(), |at| at + 1));
    /// }
    ///
    /// let mut tokens = TokenList::<Token>::new("#a\n#b\n").callbacks_look_within(0);
    /// assert_eq!(tokens.edit("#a\n#bc\n", 5..5, 1).new, 1..2);
    /// ```
    #[must_use]
    pub fn callbacks_look_within(mut self, bytes: usize) -> Self {
        self.leaves.set_sight(bytes);
        self
    }

    /// How many tokens there are. Unmatched text counts, as [`Kind::ERROR`], and skipped text does not.
    pub fn len(&self) -> usize {
        self.leaves.total().tokens
    }

    /// Whether there is no token.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The token at `index`.
    pub fn get(&self, index: usize) -> Option<(Kind, Span)> {
        let spot = self.leaves.with_token(index)?;
        Some(self.leaves.list[spot.leaf].tokens[index - spot.token].at(spot.offset))
    }

    /// All the tokens, in order.
    pub fn iter(&self) -> impl Iterator<Item = (Kind, Span)> {
        tokens(&self.leaves.list, 0)
    }

    /// The index of the token that covers the byte at `offset`. `None` in skipped text, and at the
    /// end. Of tokens that `more` has made overlap, it is the first.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let mut found = self.numbered(offset..offset.saturating_add(1));
        found
            .find(|(_, (_, span))| !span.is_empty())
            .map(|(index, _)| index)
    }

    /// The tokens that have a byte in `range`, and the empty ones that stand in it.
    pub fn within(&self, range: Span) -> impl Iterator<Item = (Kind, Span)> {
        self.numbered(range).map(|(_, token)| token)
    }

    /// The same, with their indexes.
    fn numbered(&self, range: Span) -> impl Iterator<Item = (usize, (Kind, Span))> {
        let Span { start, end } = range;
        // An empty token may be the last of the leaf that ends at `start`.
        let spot = self.leaves.with_offset(start.saturating_sub(1));
        (spot.token..)
            .zip(tokens(&self.leaves.list[spot.leaf..], spot.offset))
            .take_while(move |(_, (_, span))| span.start < end && start < end)
            .filter(move |(_, (_, span))| span.end > start || span.start >= start)
    }
}

impl<Token: Scanner<'static, Extras: Clone>> Clone for TokenList<Token> {
    fn clone(&self) -> Self {
        TokenList {
            leaves: self.leaves.clone(),
            token: PhantomData,
        }
    }
}

impl<Token: Scanner<'static>> fmt::Debug for TokenList<Token> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}
