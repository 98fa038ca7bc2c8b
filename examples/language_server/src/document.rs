//! One open file: its text, its tokens, and what the editor has yet to hear of them.

use std::ops::Range;

use lsp_types::{Position, SemanticToken, SemanticTokensEdit, TextDocumentContentChangeEvent};
use ropey::Rope;
use scangen::{Span, TokenList};

use crate::text::{chunk_at, line_span, offset_of, position_of};
use crate::token::{Token, type_index};

/// An edit in the protocol counts numbers, of which a semantic token has five.
const NUMBERS_PER_TOKEN: u32 = 5;

/// An open file.
pub struct Document {
    text: Rope,
    tokens: TokenList<Token>,
    /// How many semantic tokens the editor has for each of ours: one for each line that it is on.
    sent: Vec<u32>,
    /// How many of our tokens, from the first on, the editor still has right.
    same_first: usize,
    /// The same, from the last one back.
    same_last: usize,
}

impl Document {
    /// Scans a file that has just been opened.
    pub fn new(text: &str) -> Self {
        Document {
            text: Rope::from_str(text),
            tokens: TokenList::new(text),
            sent: Vec::new(),
            same_first: 0,
            same_last: 0,
        }
    }

    /// Makes one change to the text, and scans around it.
    pub fn change(&mut self, event: &TextDocumentContentChangeEvent) {
        let text = &mut self.text;
        let old = event.range.map_or(0..text.len_bytes(), |range| {
            let start = offset_of(text, range.start);
            start..offset_of(text, range.end).max(start)
        });
        let first = text.byte_to_char(old.start);
        text.remove(first..text.byte_to_char(old.end));
        text.insert(first, &event.text);

        let chunks = |offset| chunk_at(text, offset);
        let change = self
            .tokens
            .edit_chunks(text.len_bytes(), chunks, old, event.text.len());

        // A semantic token holds its distance from the one before it. So the first one after the
        // change has to be sent again too, though it has only moved.
        let mut after = change.new.end..self.tokens.len();
        after.find(|&index| !self.pieces(index).is_empty());
        self.same_first = self.same_first.min(change.new.start);
        self.same_last = self.same_last.min(after.len());
    }

    /// All the semantic tokens.
    pub fn full(&mut self) -> Vec<SemanticToken> {
        (self.same_first, self.same_last) = (0, 0);
        self.delta().and_then(|edit| edit.data).unwrap_or_default()
    }

    /// What turns the semantic tokens that were last sent into those of the text as it is now.
    pub fn delta(&mut self) -> Option<SemanticTokensEdit> {
        let count = self.tokens.len();
        let (first, last) = (self.same_first, self.same_last);
        (self.same_first, self.same_last) = (count, count);
        if first + last > count {
            // The two ends overlap only if there was no change at all.
            return None;
        }
        let (data, counts) = self.encode(first..count - last);
        let start: u32 = self.sent[..first].iter().sum();
        let deleted: u32 = self
            .sent
            .splice(first..self.sent.len() - last, counts)
            .sum();
        Some(SemanticTokensEdit {
            start: start * NUMBERS_PER_TOKEN,
            delete_count: deleted * NUMBERS_PER_TOKEN,
            data: Some(data),
        })
    }

    /// The semantic tokens for some of ours, and how many there are for each.
    fn encode(&self, indexes: Range<usize>) -> (Vec<SemanticToken>, Vec<u32>) {
        let before = (0..indexes.start)
            .rev()
            .find_map(|index| self.pieces(index).pop());
        let mut previous = before.map_or(Position::default(), |(_, span)| {
            position_of(&self.text, span.start)
        });
        let (mut data, mut counts) = (Vec::new(), Vec::new());
        for pieces in indexes.map(|index| self.pieces(index)) {
            counts.push(pieces.len() as u32);
            for (token_type, span) in pieces {
                let start = position_of(&self.text, span.start);
                let column = if start.line == previous.line {
                    previous.character
                } else {
                    0
                };
                data.push(SemanticToken {
                    delta_line: start.line - previous.line,
                    delta_start: start.character - column,
                    length: position_of(&self.text, span.end).character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
        (data, counts)
    }

    /// A token's type with its bytes on each line, as most editors take no token that spans lines.
    fn pieces(&self, index: usize) -> Vec<(u32, Span)> {
        let typed = self
            .tokens
            .get(index)
            .and_then(|(kind, span)| Some((type_index(kind)?, span)));
        let Some((token_type, span)) = typed else {
            return Vec::new();
        };
        (self.text.byte_to_line(span.start)..=self.text.byte_to_line(span.end))
            .map(|line| line_span(&self.text, line))
            .map(|line| {
                (
                    token_type,
                    line.start.max(span.start)..line.end.min(span.end),
                )
            })
            .filter(|(_, piece)| !piece.is_empty())
            .collect()
    }
}
