//! Performs the actions of a scanner that was built at run time.

use scangen_compiler::charset::Encoding;
use scangen_compiler::spec::{Character, Step, Unmatched};
use scangen_runtime::__internal::{ActionId, Cursor, Input, Merge, find_groups};
use scangen_runtime::__private::Tables;

use super::scanner::Groups;
use super::{Scanner, Token};
use crate::Span;

/// A scanner and its tables.
#[derive(Clone)]
pub(super) struct Engine<'a> {
    scanner: &'a Scanner,
    pub tables: Tables<'a>,
}

impl<'a> Engine<'a> {
    pub fn new(scanner: &'a Scanner) -> Self {
        let tables = scanner.tables();
        Engine { scanner, tables }
    }

    /// Performs an action. `None` if it gives nothing.
    #[inline(always)]
    pub fn perform(
        &self,
        mut id: ActionId,
        cursor: &mut Cursor,
        input: Input,
    ) -> Option<Token<'a>> {
        loop {
            if self.scanner.unmatched == Unmatched::Merged {
                match cursor.merge(id) {
                    Merge::Perform => {}
                    Merge::Hold => return None,
                    Merge::Release => id = ActionId::RUN,
                }
            }
            let Some(action) = self.scanner.actions.get(usize::from(id.0)) else {
                let (name, span, character) = (None, cursor.span(), None);
                return (id != ActionId::SKIP).then_some(Token {
                    name,
                    span,
                    character,
                });
            };
            action
                .steps
                .iter()
                .for_each(|&step| self.step(step, cursor, input));
            if action.rejects {
                id = cursor.reject(&self.tables, input);
                continue;
            }
            let character = match action.character {
                None => None,
                Some(Character::Fixed(character)) => Some(character),
                Some(Character::First) => Some(self.first_character(cursor, input)?),
            };
            let (name, span) = (Some(action.name.as_deref()?), cursor.span());
            return Some(Token {
                name,
                span,
                character,
            });
        }
    }

    /// The first character of the token. If there is none, this ends the scan, as flex's 0 does.
    fn first_character(&self, cursor: &mut Cursor, input: Input) -> Option<char> {
        let span = cursor.span();
        let text = &input.bytes[span.start - input.origin..][..span.len().min(4)];
        let first = match self.scanner.encoding {
            Encoding::Bytes => text.first().map(|&byte| byte.into()),
            Encoding::Utf8 => text
                .utf8_chunks()
                .next()
                .and_then(|chunk| chunk.valid().chars().next()),
        };
        if first.is_none() {
            cursor.finish();
        }
        first
    }

    #[inline]
    fn step(&self, step: Step, cursor: &mut Cursor, input: Input) {
        match step {
            Step::Begin(mode) => cursor.begin(mode),
            Step::Push(mode) => cursor.push_mode(mode),
            Step::Save => cursor.push_mode(cursor.mode()),
            Step::Pop => cursor.pop_mode(),
            Step::Less(bytes) => cursor.keep_at_most(&self.tables, input, bytes),
            Step::GiveBack(bytes) => cursor.give_back(&self.tables, input, bytes),
            Step::More => cursor.more(),
            Step::Finish => cursor.finish(),
            Step::NoteGroups(id) => cursor.note_groups(id),
            Step::Then(action) => cursor.then(ActionId(action.0 as u16)),
            // Only generated code has the user's function.
            Step::PreAction => {}
        }
    }

    /// The name and the span of each group of the current match.
    pub fn groups(&self, cursor: &Cursor, input: Input) -> Vec<(&'a str, Option<Span>)> {
        let (id, matched) = cursor.groups();
        let Some(Some(Groups { names, table })) = self.scanner.groups.get(usize::from(id.0)) else {
            return Vec::new();
        };
        let mut spans = vec![None; names.len()];
        find_groups(table, &input, matched, 0, &mut spans);
        names.iter().map(String::as_str).zip(spans).collect()
    }

    /// The span of one of them.
    pub fn group(&self, cursor: &Cursor, input: Input, name: &str) -> Option<Span> {
        self.groups(cursor, input)
            .into_iter()
            .find(|&(known, _)| known == name)?
            .1
    }
}
