//! INDENT and DEDENT for a Python-like language.
//!
//! The scanner finds the line ends and the indentation, and an iterator around it counts.

use std::collections::VecDeque;

use scangen::{Lexer, Scanner};

/// A token. No rule matches the last two: [`Layout`] makes them.
#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip " +|#[^\r\n]*")]
pub enum Token<'s> {
    /// A name or a number.
    #[regex("[0-9A-Za-z_]+")]
    Word(&'s str),
    /// An operator.
    #[regex("[-+*/=:,<>]")]
    Sign(&'s str),
    /// An opening bracket.
    #[regex(r"[(\[{]")]
    Open,
    /// A closing bracket.
    #[regex(r"[)\]}]")]
    Close,
    /// The end of a line that has tokens, outside brackets.
    #[regex("\r?\n")]
    Newline,
    /// A block starts.
    Indent,
    /// A block ends.
    Dedent,
}

/// The tokens of a text, with its layout. An indentation that matches no open block is an error.
pub struct Layout<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// The column of each open block, without the outermost.
    blocks: Vec<usize>,
    brackets: usize,
    line_has_tokens: bool,
    ready: VecDeque<Result<Token<'s>, ()>>,
}

impl<'s> Layout<'s> {
    /// The tokens of `text`.
    pub fn new(text: &'s str) -> Self {
        Layout {
            lexer: Token::lexer(text),
            blocks: Vec::new(),
            brackets: 0,
            line_has_tokens: false,
            ready: VecDeque::new(),
        }
    }

    fn end_line(&mut self) {
        if std::mem::take(&mut self.line_has_tokens) {
            self.ready.push_back(Ok(Token::Newline));
        }
    }

    fn move_to(&mut self, column: usize) {
        let current = |blocks: &[usize]| blocks.last().copied().unwrap_or(1);
        if column > current(&self.blocks) {
            self.blocks.push(column);
            self.ready.push_back(Ok(Token::Indent));
        }
        while self.blocks.pop_if(|block| *block > column).is_some() {
            self.ready.push_back(Ok(Token::Dedent));
        }
        self.ready
            .extend((column != current(&self.blocks)).then_some(Err(())));
    }
}

impl<'s> Iterator for Layout<'s> {
    type Item = Result<Token<'s>, ()>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lexer.next() {
                None => {
                    self.end_line();
                    self.move_to(1);
                    break;
                }
                Some(Ok(Token::Newline)) if self.brackets > 0 => {}
                Some(Ok(Token::Newline)) => self.end_line(),
                Some(token) => {
                    if !std::mem::replace(&mut self.line_has_tokens, true) {
                        let column = self.lexer.position().column;
                        self.move_to(column);
                    }
                    self.brackets += usize::from(token == Ok(Token::Open));
                    self.brackets = self
                        .brackets
                        .saturating_sub((token == Ok(Token::Close)).into());
                    self.ready.push_back(token);
                }
            }
        }
        self.ready.pop_front()
    }
}

#[test]
fn blank_lines_and_brackets_do_not_count() {
    let names = |text| {
        Layout::new(text)
            .map(|token| token.map_or("?", |token| token.name()))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let expected =
        "Word Newline Indent Word Open Word Close Newline Indent Word Newline Dedent Dedent";
    assert_eq!(names("a\n  b (\nc)\r\n\n # note\n    d"), expected);
    assert_eq!(
        names("a\n  b\n c"),
        "Word Newline Indent Word Newline Dedent ? Word Newline"
    );
}
