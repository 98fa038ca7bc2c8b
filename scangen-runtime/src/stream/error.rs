//! Why a stream stopped.

use std::{error, fmt, io};

/// Why a stream could not give its next token. Every token before the fault comes first.
///
/// The stream ends after any of these, except an I/O error of the kind `WouldBlock` or
/// `TimedOut`. After those it goes on where it was.
///
/// ```
/// # use scangen::{Scanner, Stream, StreamError};
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut stream = Stream::<Token, _>::new("a lengthy word".as_bytes()).token_limit(4);
/// assert!(matches!(stream.next(), Some(Ok(Ok(Token::Word)))));
/// assert!(matches!(stream.next(), Some(Err(StreamError::TokenTooLong { offset: 2, .. }))));
/// assert!(stream.next().is_none());
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    /// The reader failed.
    Io(io::Error),
    /// A scanner of `str` met bytes that are not UTF-8.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where they start.
        offset: usize,
    },
    /// A token, with what had to be read to find its end, is longer than the limit.
    #[non_exhaustive]
    TokenTooLong {
        /// Where it starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A callback took or scanned all the text that it could see, and so may have needed more.
    #[non_exhaustive]
    LookaheadTooShort {
        /// Where its token starts.
        offset: usize,
        /// How many bytes it could see after the match.
        lookahead: usize,
    },
}

impl fmt::Display for StreamError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StreamError::Io(error) => error.fmt(formatter),
            StreamError::InvalidUtf8 { offset } => write!(
                formatter,
                "the input is not UTF-8 at byte {offset}: convert it, or scan it as bytes"
            ),
            StreamError::TokenTooLong { offset, limit } => write!(
                formatter,
                "the token at byte {offset} is longer than {limit} bytes: \
                 look for an unclosed string or comment, or raise the token limit"
            ),
            StreamError::LookaheadTooShort { offset, lookahead } => write!(
                formatter,
                "the callback of the token at byte {offset} took all the {lookahead} bytes \
                 that it could see: raise the stream's lookahead"
            ),
        }
    }
}

impl error::Error for StreamError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            StreamError::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl From<StreamError> for io::Error {
    fn from(error: StreamError) -> io::Error {
        match error {
            StreamError::Io(error) => error,
            other => io::Error::new(io::ErrorKind::InvalidData, other),
        }
    }
}
