//! The iterator of tokens.

use core::fmt;

use crate::ending::Ending;
use crate::format::ModeId;
use crate::position::Tracker;
use crate::scan::{Cursor, Modes};
use crate::watch::Look;
use crate::{Modal, Position, Scanner, Source, Span, SpannedIter};

/// The type of a part of `T`'s source: `&str` or `&[u8]`.
pub(crate) type Slice<'s, T> = <<T as Scanner<'s>>::Source as Source>::Slice<'s>;

/// The text at `span`, in a `source` that starts at the offset `origin`.
#[inline(always)]
pub(crate) fn text_of<S: Source + ?Sized>(source: &S, origin: usize, span: Span) -> S::Slice<'_> {
    source
        .slice(span.start - origin..span.end - origin)
        .expect("a token starts and ends between characters")
}

/// An iterator of the tokens in a source, which also tells where the current one is.
///
/// It may scan ahead, but that never shows: a callback runs once, when `next` reaches its token.
/// Making or cloning a lexer does not allocate.
///
/// ```
/// # use scangen::Scanner;
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lex = Token::lexer("one ? two");
/// assert_eq!(lex.next(), Some(Ok(Token::Word)));
/// assert_eq!((lex.span(), lex.slice(), lex.remainder()), (0..3, "one", " ? two"));
///
/// // Unmatched text is an error, and the scan goes on after it.
/// assert_eq!((lex.next(), lex.slice()), (Some(Err(())), "?"));
///
/// // A clone looks ahead, and leaves this lexer where it is.
/// assert_eq!(lex.clone().count(), 1);
/// assert_eq!(lex.next(), Some(Ok(Token::Word)));
/// ```
// With the cursor first, the two have one address, and a parser's loop has one less to keep. Lines
// measured 3% faster so, and a peek by `clone` up to 10% slower with `ending` in another place.
#[repr(C)]
pub struct Lexer<'source, Token: Scanner<'source>> {
    pub(crate) cursor: Cursor,
    pub(crate) source: &'source Token::Source,
    /// The offset of the source's first byte. Only in a stream is it not 0.
    pub(crate) origin: usize,
    pub(crate) tracker: Tracker,
    pub(crate) ending: Ending<'source>,
    /// The state that callbacks share.
    pub extras: Token::Extras,
}

impl<'source, Token: Scanner<'source>> Lexer<'source, Token> {
    /// A lexer over `source`, with default extras. The same as [`Scanner::lexer`].
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer over `source`, with these extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer {
            source,
            origin: 0,
            ending: Ending::Complete,
            cursor: Cursor::default(),
            tracker: Tracker::default(),
            extras,
        }
    }

    /// A lexer over the first part of an input, with default extras.
    ///
    /// Where more input could change the next token, `next` returns `None`, and
    /// [`remainder`](Self::remainder) is the text that has yet to be scanned. It includes any that
    /// [`more`](Self::more) held, whose callbacks will run again in the next lexer.
    ///
    /// ```
    /// # use scangen::{Lexer, Scanner};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Lexer::<Token>::new_partial("one tw");
    /// assert_eq!(lex.by_ref().count(), 1);
    /// assert_eq!(lex.remainder(), "tw"); // More letters may come.
    /// ```
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), with these extras.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        let mut lexer = Self::with_extras(source, extras);
        lexer.ending = Ending::Partial(None, Modes::new());
        lexer
    }

    /// The text that is scanned. In a stream's callback, it is only the part in the buffer,
    /// which starts at [`source_offset`](Self::source_offset).
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.ending.note(Look::Back);
        self.ending.note(Look::Ahead);
        self.source
    }

    /// Where [`source`](Self::source) starts in the whole input. It is 0 except in a stream's
    /// callback, where `source()[span().start - source_offset()..]` starts with the token.
    ///
    /// At least one character before the token is there. How many more depends on the reader.
    ///
    /// ```
    /// # use scangen::{Lexer, Scanner};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip "[.]")]
    /// enum Token {
    ///     #[regex("[a-z]+", follows_a_dot)]
    ///     Word(bool),
    /// }
    ///
    /// fn follows_a_dot(lex: &mut Lexer<Token>) -> bool {
    ///     lex.source()[..lex.span().start - lex.source_offset()].ends_with('.')
    /// }
    ///
    /// let tokens: Vec<_> = Token::lexer("a.b").flatten().collect();
    /// assert_eq!(tokens, [Token::Word(false), Token::Word(true)]);
    /// ```
    #[inline]
    pub fn source_offset(&self) -> usize {
        self.origin
    }

    /// Where the current token is.
    #[inline]
    pub fn span(&self) -> Span {
        // Read it first: after the store in `note_offsets`, the optimizer would load it again.
        let span = self.cursor.span();
        self.note_offsets();
        span
    }

    /// Notes that the user's code learns an offset. Only in the extras can that outlast the token.
    #[inline(always)]
    pub(crate) fn note_offsets(&self) {
        if size_of::<Token::Extras>() > 0 {
            self.ending.note(Look::Back);
        }
    }

    #[doc(hidden)]
    #[deprecated(note = "use `span`")]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The current token's text.
    #[inline]
    pub fn slice(&self) -> Slice<'source, Token> {
        self.text(self.cursor.span())
    }

    /// The text after the current token.
    #[inline]
    pub fn remainder(&self) -> Slice<'source, Token> {
        self.ending.note(Look::Ahead);
        self.text(self.cursor.span().end..self.origin + self.source.len())
    }

    #[inline]
    pub(crate) fn text(&self, span: Span) -> Slice<'source, Token> {
        text_of(self.source, self.origin, span)
    }

    /// The line and the column at which the current token starts.
    ///
    /// Lines are counted only when this is called, from where the last call left off.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip r"\s")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("one\n  two");
    /// lex.nth(1);
    /// assert_eq!(lex.position().to_string(), "2:3");
    /// ```
    pub fn position(&mut self) -> Position {
        self.ending.note(Look::Back);
        let mut tracker = self.tracker;
        let position = self.track(&mut tracker, self.cursor.span().start);
        self.tracker = tracker;
        position
    }

    /// Moves `tracker` on to `offset`, and returns the position there.
    pub(crate) fn track(&self, tracker: &mut Tracker, offset: usize) -> Position {
        for unread in tracker.offset()..offset {
            tracker.pass_byte(self.source.read(unread - self.origin).unwrap_or(0));
        }
        tracker.position()
    }

    /// Adds the next `n` bytes to the current token.
    ///
    /// ```
    /// # use scangen::{Lexer, Scanner};
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[0-9]+:", take_counted)]
    ///     Counted(&'s str),
    /// }
    ///
    /// fn take_counted<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    ///     let count = lex.slice().trim_end_matches(':').parse().ok()?;
    ///     let text = lex.remainder().get(..count)?;
    ///     lex.bump(count);
    ///     Some(text)
    /// }
    ///
    /// let tokens: Vec<_> = Token::lexer("2:ab1:7").flatten().collect();
    /// assert_eq!(tokens, [Token::Counted("ab"), Token::Counted("7")]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the token would end beyond the source, or inside a character of a `str`.
    // Inlined, it takes registers from the callback's own loops.
    #[inline(never)]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.cursor.span().end.saturating_add(n);
        let index = end - self.origin;
        if index < self.source.len() && self.source.is_boundary(index) {
            self.cursor.extend(end);
        } else {
            self.bump_to_edge(n, end);
        }
    }

    /// [`bump`](Self::bump) by `n` bytes to `end`, if that is not a boundary before the source's end.
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn bump_to_edge(&mut self, n: usize, end: usize) {
        let visible = self.origin + self.source.len();
        if self.ending.hides(n, end, visible) {
            // What a stream has not shown may well be there, so this is the stream's error.
            self.ending.run_out(&mut self.cursor);
            return self.cursor.set_end(visible);
        }
        assert!(
            self.source.is_boundary(end - self.origin),
            "`bump({n})` goes past the end of the source, or into a character"
        );
        self.cursor.set_end(end);
    }

    /// Keeps the first `n` bytes of the current token, and gives the rest back to be scanned
    /// again. This is lex's `yyless`.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[token(">>")]
    ///     Shift,
    ///     #[token(">")]
    ///     Greater,
    /// }
    ///
    /// let mut lex = Token::lexer(">>");
    /// assert_eq!(lex.next(), Some(Ok(Token::Shift)));
    /// lex.less(1); // The parser wants just the end of one list of generics.
    /// assert_eq!(lex.next(), Some(Ok(Token::Greater)));
    /// ```
    ///
    /// # Panics
    ///
    /// If the token is shorter than `n`, or would end inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn less(&mut self, n: usize) {
        let span = self.cursor.span();
        assert!(
            n <= span.len() && self.source.is_boundary(span.start + n - self.origin),
            "`less({n})` goes past the end of the token, or into a character"
        );
        self.cursor.set_end(span.start + n);
        self.ending.after_less(&self.cursor);
    }

    /// Makes the current token's text the start of the next match's. This is lex's `yymore`.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip(r"\$", |lex| lex.more()))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("$home");
    /// assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Word)), "$home"));
    /// ```
    #[inline]
    pub fn more(&mut self) {
        self.cursor.more();
    }

    /// Ends the scan here. No further token comes, not even for the end of the input, and
    /// [`remainder`](Self::remainder) is the text that was not scanned.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("one two");
    /// lex.next();
    /// lex.finish();
    /// assert_eq!((lex.next(), lex.remainder()), (None, " two"));
    /// ```
    #[inline]
    pub fn finish(&mut self) {
        self.cursor.finish();
    }

    /// An iterator of each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter::new(self)
    }

    /// An iterator that can look any number of tokens ahead.
    #[cfg(feature = "alloc")]
    pub fn peeking(self) -> crate::Peeking<'source, Token> {
        crate::Peeking::new(self)
    }

    /// A lexer of another token type, which goes on after the current token, in its initial mode.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// #[derive(Scanner)]
    /// enum Letter {
    ///     #[regex(".")]
    ///     Any,
    /// }
    ///
    /// let mut words = Token::lexer("one two");
    /// words.next();
    /// let letters = words.morph::<Letter>();
    /// assert_eq!(letters.count(), " two".len());
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn morph<Other>(self) -> Lexer<'source, Other>
    where
        Other: Scanner<'source, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with these extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn morph_with_extras<Other>(self, extras: Other::Extras) -> Lexer<'source, Other>
    where
        Other: Scanner<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn morph_default_extras<Other>(self) -> Lexer<'source, Other>
    where
        Other: Scanner<'source, Source = Token::Source>,
        Other::Extras: Default,
    {
        self.morph_map_extras(|_| Default::default())
    }

    /// Like [`morph`](Self::morph), with the extras that `map` makes from the current ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn morph_map_extras<Other, F>(self, map: F) -> Lexer<'source, Other>
    where
        Other: Scanner<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Other::Extras,
    {
        // First, so that no call comes among the moves of the other fields.
        let extras = map(self.extras);
        Lexer {
            source: self.source,
            origin: self.origin,
            ending: self.ending.morph(),
            cursor: self.cursor.morph(),
            tracker: self.tracker,
            extras,
        }
    }
}

impl<'source, Token: Scanner<'source> + Modal> Lexer<'source, Token> {
    /// The mode in which the next token is scanned.
    #[inline]
    pub fn mode(&self) -> Token::Mode {
        Token::MODES[usize::from(self.cursor.mode().0)]
    }

    /// Changes the mode. This is lex's `BEGIN`.
    #[inline]
    pub fn begin(&mut self, mode: Token::Mode) {
        self.ending.before_change(&self.cursor);
        self.cursor.begin(ModeId(Token::mode_index(mode)));
    }

    /// Saves the mode on the stack, and changes it.
    ///
    /// Without the `alloc` feature, the stack holds 64 modes. One more makes the rest of the
    /// input an error.
    ///
    /// ```
    /// # use scangen::Scanner;
    /// #[derive(Scanner, Debug, PartialEq)]
    /// #[scanner(modes(Spelling))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     #[regex("[a-z]", mode = Spelling)]
    ///     Letter,
    /// }
    ///
    /// let mut lex = Token::lexer("ab");
    /// lex.push_mode(TokenMode::Spelling);
    /// assert_eq!(lex.next(), Some(Ok(Token::Letter)));
    /// lex.pop_mode();
    /// assert_eq!(lex.next(), Some(Ok(Token::Word)));
    /// ```
    #[inline]
    pub fn push_mode(&mut self, mode: Token::Mode) {
        self.ending.before_change(&self.cursor);
        self.cursor.push_mode(ModeId(Token::mode_index(mode)));
    }

    /// Returns to the mode that was saved last, or to `Initial` if the stack is empty.
    #[inline]
    pub fn pop_mode(&mut self) {
        self.ending.before_change(&self.cursor);
        self.cursor.pop_mode();
    }
}

impl<'source, Token: Scanner<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if !Token::IS_GENERATED {
            if self.cursor.is_finished() {
                return None;
            }
            self.cursor.start_token();
        }
        Token::lex(self)
    }
}

impl<'source, Token> fmt::Debug for Lexer<'source, Token>
where
    Token: Scanner<'source, Source: fmt::Debug, Extras: fmt::Debug>,
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lexer")
            .field("source", &self.source)
            .field("span", &self.cursor.span())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
