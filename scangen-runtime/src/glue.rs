//! Joins a token type's generated code to the scanning loops.

use crate::callback::Outcome;
use crate::ending::Ending;
use crate::format::{ActionId, GroupsId};
use crate::input::Input;
use crate::lexer::Slice;
use crate::scan::{ANY_ACTION, Cursor, Merge, Ways};
use crate::tables::Tables;
use crate::{Lexer, Scanner, Source, Span};

/// A source that tables can scan: `str` or `[u8]`.
pub trait Text: Source + 'static {
    /// What holds such text as it comes from a reader.
    #[cfg(feature = "std")]
    type Buffer: crate::stream::Buffer<Text = Self>;

    /// The text's bytes.
    fn bytes(&self) -> &[u8];

    /// The part in `range`, if both its ends are boundaries.
    fn part(&self, range: Span) -> Option<&Self>;

    /// The text, if it is UTF-8.
    fn as_text(&self) -> Option<&str>;

    /// One text made of `parts`.
    #[cfg(feature = "alloc")]
    fn join(parts: &[&Self]) -> alloc::boxed::Box<Self>;
}

impl Text for str {
    #[cfg(feature = "std")]
    type Buffer = std::string::String;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, range: Span) -> Option<&Self> {
        self.get(range)
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }

    #[cfg(feature = "alloc")]
    fn join(parts: &[&Self]) -> alloc::boxed::Box<Self> {
        parts.concat().into()
    }
}

impl Text for [u8] {
    #[cfg(feature = "std")]
    type Buffer = std::vec::Vec<u8>;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, range: Span) -> Option<&Self> {
        self.get(range)
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        str::from_utf8(self).ok()
    }

    #[cfg(feature = "alloc")]
    fn join(parts: &[&Self]) -> alloc::boxed::Box<Self> {
        parts.concat().into()
    }
}

/// The generated part of a scanner: its tables, and what each action does.
pub trait Rules<'s>: Scanner<'s, Source: Text> {
    /// The actions below this number are *simple*: they give a variant, and do nothing else. It is
    /// a unit variant, unless `HOLDS_TEXT`. Generated code that users have stored fixes this name.
    const UNITS: u16;

    /// Whether some of those variants hold the token's text. `with_text` then stands in for `unit`.
    const HOLDS_TEXT: bool = false;

    /// Whether any rule has groups, or may reject its match.
    const NOTES_MATCHES: bool = false;

    /// Whether a run of unmatched text is one token.
    const MERGES_UNMATCHED: bool = false;

    /// The scanner's tables.
    fn tables() -> &'static Tables<'static>;

    /// The variant of a simple action. With nothing else in its `match`, this compiles
    /// to arithmetic or a load, and not to a jump that would be mispredicted.
    #[inline]
    fn unit(_action: u16) -> Option<Self> {
        None
    }

    /// The same for a token with this text. A unit variant is given it too, as a branch on the
    /// variant would be mispredicted.
    #[inline]
    fn with_text(_action: u16, _text: Slice<'s, Self>) -> Option<Self> {
        None
    }

    /// The place of the variant in the enum.
    fn variant_index(&self) -> u16;

    /// Performs any other action, the one for unmatched text too.
    fn act(action: u16, lexer: &mut Lexer<'s, Self>) -> Outcome<Self, Self::Error>;

    /// Whether the action has no guard, or one that holds.
    #[inline(always)]
    fn admits(_action: u16, _lexer: &mut Lexer<'s, Self>) -> bool {
        true
    }

    /// The names and the table of one rule's groups.
    #[inline(always)]
    fn groups(_id: u16) -> Option<(&'static [&'static str], &'static [u8])> {
        None
    }

    /// The error for unmatched text, and for a callback that returns `None` or `false`.
    #[inline]
    fn error(_lexer: &mut Lexer<'s, Self>) -> Self::Error {
        Self::Error::default()
    }

    /// Whether the action runs code of the user's, which may look beyond the token.
    #[inline]
    fn has_callback(_action: u16) -> bool {
        false
    }
}

/// Declares the enum of a lex file just as it is written.
///
/// The lint `missing_copy_implementations` passes over what a macro declares. An `allow` would
/// break a user's `forbid`, and a derived `Copy` would clash with a user's own.
#[doc(hidden)]
#[macro_export]
macro_rules! __declare {
    ($(#[$($attribute:tt)*])* pub enum $name:ident { $($variants:tt)* }) => {
        $(#[$($attribute)*])* pub enum $name { $($variants)* }
    };
}

/// Names a token type for every lifetime of the source, as a stream and a saved state need.
pub trait Borrowing {
    /// The token type that borrows from text that lives for `'a`.
    type Token<'a>;
}

/// The body of [`Scanner::lex`].
#[inline(always)]
pub fn next_token<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Option<Result<T, T::Error>> {
    loop {
        if T::NOTES_MATCHES {
            lexer.cursor.before_match();
        }
        if let Some((action, span)) = lexer.cursor.ready(ActionId(T::UNITS)) {
            // The token is made before the cursor moves. If nothing came after the `match` that makes it,
            // the optimizer would merge that with the caller's code, and leave an indirect jump.
            let token = simple(action, || lexer.text(span.clone()));
            lexer.cursor.move_to_ready(span);
            return Some(Ok(token?));
        }
        let mut action = match lexer.cursor.take_ready(ANY_ACTION) {
            Some(action) => action,
            None => scan(lexer)?,
        };
        loop {
            action = match perform(action, lexer) {
                Performed::Gave(result) => return Some(result),
                Performed::Rejected if T::NOTES_MATCHES => {
                    lexer.cursor.reject(T::tables(), input(lexer))
                }
                Performed::Released if T::MERGES_UNMATCHED => ActionId::RUN,
                _ => break,
            }
        }
    }
}

/// The token of a simple action.
#[inline(always)]
pub(crate) fn simple<'s, T: Rules<'s>>(
    action: ActionId,
    text: impl FnOnce() -> Slice<'s, T>,
) -> Option<T> {
    if T::HOLDS_TEXT {
        T::with_text(action.0, text())
    } else {
        T::unit(action.0)
    }
}

/// Moves to a token that is not ready.
#[inline(always)]
fn scan<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Option<ActionId> {
    let Input {
        bytes,
        origin,
        complete,
    } = input(lexer);
    let action = if lexer.cursor.move_to_end(T::tables(), origin + bytes.len()) {
        None
    } else {
        <T as Ways>::scan(&mut lexer.cursor, T::tables, bytes, origin, complete)
    };
    let Some(action) = action else {
        if !complete {
            lexer.ending.run_out(&mut lexer.cursor);
        }
        return None;
    };
    lexer.cursor.restate_span();
    Some(action)
}

/// What is left to do after an action.
pub(crate) enum Performed<R> {
    /// Give this.
    Gave(R),
    /// Go on scanning.
    Nothing,
    /// Perform the action of the next best match.
    Rejected,
    /// Perform [`ActionId::RUN`].
    Released,
}

/// Performs an action, if its guard holds and no unmatched text has to come first.
#[inline(always)]
pub(crate) fn perform<'s, T: Rules<'s>>(
    action: ActionId,
    lexer: &mut Lexer<'s, T>,
) -> Performed<Result<T, T::Error>> {
    if T::NOTES_MATCHES {
        let start = lexer.cursor.hide_run();
        let is_admitted = T::admits(action.0, lexer);
        lexer.cursor.show_run(start);
        if !is_admitted {
            return Performed::Rejected;
        }
    }
    if T::MERGES_UNMATCHED {
        match lexer.cursor.merge(action) {
            Merge::Perform => {}
            Merge::Hold => return Performed::Nothing,
            Merge::Release => return Performed::Released,
        }
    }
    if action.0 < T::UNITS {
        let token = simple(action, || lexer.slice());
        return token.map_or(Performed::Nothing, |token| Performed::Gave(Ok(token)));
    }
    if T::NOTES_MATCHES && action == ActionId::SKIP {
        return Performed::Nothing;
    }
    match T::act(action.0, lexer) {
        Outcome::Emit(token) => Performed::Gave(Ok(token)),
        Outcome::Skip => Performed::Nothing,
        Outcome::Error(error) => Performed::Gave(Err(error)),
        Outcome::Refused => Performed::Gave(Err(T::error(lexer))),
        Outcome::Rejected => Performed::Rejected,
    }
}

/// Calls a guard, and so gives its parameter a type.
#[inline(always)]
pub fn guard<'s, T: Scanner<'s>>(
    lexer: &Lexer<'s, T>,
    guard: impl FnOnce(&Lexer<'s, T>) -> bool,
) -> bool {
    guard(lexer)
}

/// Notes that the current match has the groups `id`.
#[inline(always)]
pub fn note_groups<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, id: u16) {
    lexer.cursor.note_groups(GroupsId(id));
}

/// Makes `action` come next, on the same match.
#[inline(always)]
pub fn then<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, action: u16) {
    lexer.cursor.then(ActionId(action));
}

/// Calls a closure, and so gives its parameter a type.
#[inline(always)]
pub fn call<'s, T: Scanner<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// What comes of a lex file's Rust action: its `result`, unless it ran to its end.
#[inline(always)]
pub fn action_outcome<T, E>(ran_to_end: bool, result: Result<T, E>) -> Outcome<T, E> {
    match result {
        _ if ran_to_end => Outcome::Skip,
        Ok(token) => Outcome::Emit(token),
        Err(error) => Outcome::Error(error),
    }
}

/// A plain action's `yyless`. Unlike [`Lexer::less`], no input can make it panic.
#[inline]
pub fn keep_at_most<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>, bytes: usize) {
    lexer.cursor.keep_at_most(T::tables(), input(lexer), bytes);
    lexer.ending.after_less(&lexer.cursor);
}

/// A plain action's `yyless(yyleng - bytes)`. No input can make it panic.
#[inline]
pub fn give_back<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>, bytes: usize) {
    lexer.cursor.give_back(T::tables(), input(lexer), bytes);
    lexer.ending.after_less(&lexer.cursor);
}

/// What comes of `return yytext[0];`. With no text, flex would return 0, which ends the scan.
#[inline(always)]
pub fn token_or_end<'s, T: Scanner<'s>>(
    token: Option<T>,
    lexer: &mut Lexer<'s, T>,
) -> Outcome<T, T::Error> {
    if token.is_none() {
        lexer.finish();
    }
    token.map_or(Outcome::Skip, Outcome::Emit)
}

#[inline(always)]
fn input<'s, T: Rules<'s>>(lexer: &Lexer<'s, T>) -> Input<'s> {
    Input {
        bytes: lexer.source.bytes(),
        origin: lexer.origin,
        complete: lexer.ending.is_complete(),
    }
}

/// The lexer's text, with all that a stream has read beyond it.
#[inline(always)]
pub(crate) fn whole_input<'s, T: Rules<'s>>(lexer: &Lexer<'s, T>) -> Input<'s> {
    match lexer.ending {
        Ending::Hidden(.., bytes) => Input {
            bytes,
            ..input(lexer)
        },
        _ => input(lexer),
    }
}

/// A lexer's cursor, for tests and benchmarks.
pub fn cursor_of<'a, 's, T: Scanner<'s>>(lexer: &'a mut Lexer<'s, T>) -> &'a mut Cursor {
    &mut lexer.cursor
}
