//! The part of a stream that is in memory, and the scan that moves through it.

use std::io::{self, Read};
use std::vec::Vec;

use super::{Buffer, StreamError};
use crate::format::ActionId;
use crate::glue::Text;
use crate::input::Input;
use crate::position::Tracker;
use crate::scan::{ANY_ACTION, Cursor};
use crate::tables::Tables;
use crate::{Position, Source, Span};

/// How many bytes the reader is asked for at a time.
const CHUNK: usize = 64 << 10;
const DEFAULT_TOKEN_LIMIT: usize = 256 << 20;

/// A scan of a reader, for any token type.
pub struct Window<B, R> {
    reader: R,
    pub(super) buffer: B,
    /// The offset of the buffer's first byte.
    pub(super) origin: usize,
    chunk: Vec<u8>,
    /// How many bytes of an unfinished character are at the front of `chunk`.
    held: usize,
    /// Whether the reader will give no more.
    pub(super) complete: bool,
    /// Why not, until that has been reported.
    pub(super) fault: Option<StreamError>,
    /// Whether no more tokens are given.
    pub(super) stopped: bool,
    /// The place of the scan.
    pub cursor: Cursor,
    pub(super) tracker: Tracker,
    /// The most bytes that one token may need.
    token_limit: usize,
}

impl<B: Buffer, R: Read> Window<B, R> {
    /// A scan from the start of `reader`.
    pub fn new(reader: R) -> Self {
        Window {
            reader,
            buffer: B::default(),
            origin: 0,
            chunk: std::vec![0; CHUNK],
            held: 0,
            complete: false,
            fault: None,
            stopped: false,
            cursor: Cursor::default(),
            tracker: Tracker::default(),
            token_limit: DEFAULT_TOKEN_LIMIT,
        }
    }

    /// The offset after the last byte that was read.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.origin + self.buffer.text().len()
    }

    /// Sets the most bytes that one token may need.
    pub fn set_token_limit(&mut self, bytes: usize) {
        self.token_limit = bytes;
        self.cursor.forget();
    }

    /// Moves to the next token, and reads as much as that takes.
    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables) -> Option<Result<ActionId, StreamError>> {
        match self.cursor.take_ready(ANY_ACTION) {
            Some(action) => Some(Ok(action)),
            None => self.scan(tables),
        }
    }

    /// The scan sees one byte more than the limit allows, however much has been read. So whether
    /// a token is too long does not depend on how the reader cuts the input.
    #[inline(never)]
    fn scan(&mut self, tables: &Tables) -> Option<Result<ActionId, StreamError>> {
        while !self.stopped {
            let (text, from, limit) = (
                self.buffer.text(),
                self.cursor.next_start(),
                self.token_limit,
            );
            let is_cut = self.end() - from > limit;
            let seen = if is_cut {
                text.find_boundary(from - self.origin + limit + 1)
            } else {
                text.len()
            };
            let input = Input {
                bytes: &text.bytes()[..seen],
                origin: self.origin,
                complete: self.complete && !is_cut,
            };
            let holds_too_much = self.cursor.span().end - from > limit;
            let action = if holds_too_much {
                None
            } else {
                self.cursor.advance(tables, input)
            };
            let offset = self.cursor.span().start;
            match action {
                Some(action) if self.cursor.span().len() <= limit => return Some(Ok(action)),
                // A fault that lies beyond the end of the scan is met only with some cuts.
                None if self.cursor.is_finished() && !self.cursor.has_met_end() => return None,
                // Skipped text was passed, so more can be seen now.
                None if self.cursor.next_start() > from => {}
                _ if is_cut => {
                    return Some(Err(self.stop(StreamError::TokenTooLong { offset, limit })));
                }
                _ if self.complete => return self.fault.take().map(Err),
                _ => {
                    if let Err(error) = self.read() {
                        return Some(Err(error));
                    }
                }
            }
        }
        None
    }

    /// Ends the stream with `error`.
    #[cold]
    pub(super) fn stop(&mut self, error: StreamError) -> StreamError {
        self.stopped = true;
        self.cursor.forget();
        error
    }

    /// Reads once. A lasting fault ends the input, and waits for the tokens before it.
    #[inline(never)]
    pub(super) fn read(&mut self) -> Result<(), StreamError> {
        use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
        self.drop_scanned_text();
        let fault = match self.reader.read(&mut self.chunk[self.held..]) {
            Err(error) if error.kind() == Interrupted => return Ok(()),
            Err(error) if matches!(error.kind(), WouldBlock | TimedOut) => {
                return Err(StreamError::Io(error));
            }
            Err(error) => Some(StreamError::Io(error)),
            Ok(0) => (self.held > 0).then(|| StreamError::InvalidUtf8 { offset: self.end() }),
            Ok(_) if self.end() > usize::MAX - 2 * CHUNK => Some(StreamError::Io(
                io::Error::other("the stream is too long for this platform's offsets"),
            )),
            Ok(count) => {
                let filled = self.held + count;
                match self.buffer.append(&self.chunk[..filled]) {
                    Ok(taken) => {
                        self.chunk.copy_within(taken..filled, 0);
                        self.held = filled - taken;
                        return Ok(());
                    }
                    Err(_) => Some(StreamError::InvalidUtf8 { offset: self.end() }),
                }
            }
        };
        (self.complete, self.fault) = (true, fault);
        Ok(())
    }

    /// Drops the text before the current token, except one character that assertions may test.
    fn drop_scanned_text(&mut self) {
        let text = self.buffer.text();
        let start = self.cursor.span().start - self.origin;
        let keep_from = (0..start).rfind(|&at| text.is_boundary(at)).unwrap_or(0);
        // Moving what is kept must not cost more than scanning what is dropped did.
        if keep_from >= text.len() - keep_from {
            self.position();
            self.buffer.remove_prefix(keep_from);
            self.origin += keep_from;
        }
    }

    /// The place of the scan, and the part of the stream that is in memory.
    #[inline]
    pub fn parts(&mut self) -> (&mut Cursor, Input<'_>) {
        let input = Input {
            bytes: self.buffer.text().bytes(),
            origin: self.origin,
            complete: self.complete,
        };
        (&mut self.cursor, input)
    }

    /// The part of the stream that is in memory.
    #[inline]
    pub fn input(&self) -> Input<'_> {
        Input {
            bytes: self.buffer.text().bytes(),
            origin: self.origin,
            complete: self.complete,
        }
    }

    /// The current token's text.
    #[inline]
    pub fn slice(&self) -> <B::Text as Source>::Slice<'_> {
        self.text(self.cursor.span())
    }

    /// The text of `span`, which is in the current match or token.
    #[inline]
    pub fn text(&self, span: Span) -> <B::Text as Source>::Slice<'_> {
        let range = span.start - self.origin..span.end - self.origin;
        self.buffer
            .text()
            .slice(range)
            .expect("a token starts and ends between characters")
    }

    /// The line and the column at which the current token starts.
    pub fn position(&mut self) -> Position {
        let unread = self.tracker.offset() - self.origin..self.cursor.span().start - self.origin;
        self.tracker.pass(&self.buffer.text().bytes()[unread]);
        self.tracker.position()
    }
}
