//! What a program that uses a scangen scanner links: the [`Lexer`], the table format and the
//! loops that run the tables.
//!
//! Depend on the `scangen` crate, which re-exports all of this.
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
// With the format alone, nothing reads it.
#![cfg_attr(all(feature = "format", not(feature = "scan")), allow(dead_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(any(feature = "scan", not(feature = "format")))]
mod bulk;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod callback;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod capture;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod cloning;
#[cfg(feature = "alloc")]
mod editing;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod ending;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod fast;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod fields;
mod format;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod glue;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod groups;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod hint;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod input;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod lexer;
#[cfg(feature = "alloc")]
mod line_index;
#[cfg(feature = "alloc")]
mod peeking;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod position;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod scan;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod scanner;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod seldom;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod signature;
#[cfg(any(feature = "scan", not(feature = "format")))]
pub mod source;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod spanned;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod state;
#[cfg(feature = "std")]
mod stream;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod tables;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod vector;
#[cfg(any(feature = "scan", not(feature = "format")))]
mod watch;

#[cfg(any(feature = "scan", not(feature = "format")))]
pub use self::{
    bulk::Kind,
    callback::{Filter, FilterResult, Skip, skip},
    input::Span,
    lexer::Lexer,
    position::Position,
    scanner::{Generated, Modal, Scanner},
    source::Source,
    spanned::SpannedIter,
    state::State,
};
#[cfg(feature = "alloc")]
pub use editing::{Change, TokenList};
#[cfg(feature = "alloc")]
pub use line_index::LineIndex;
#[cfg(feature = "alloc")]
pub use peeking::Peeking;
#[cfg(feature = "std")]
pub use stream::{Stream, StreamError};

/// What generated code names. Users check such code in, so these items never change in a way
/// that breaks it. They are not for code written by hand.
#[cfg(any(feature = "scan", not(feature = "format")))]
#[doc(hidden)]
pub mod __private {
    pub use crate::__declare as declare;
    pub use crate::callback::{Outcome, SkipReturn, holding, variant_outcome};
    pub use crate::capture::with_groups;
    pub use crate::fields::{field, optional_field};
    pub use crate::format::Aligned;
    pub use crate::glue::{
        Borrowing, Rules, action_outcome, call, give_back, guard, keep_at_most, next_token,
        note_groups, then, token_or_end,
    };
    pub use crate::signature::signature;
    pub use crate::tables::{Cache, Tables};
}

/// What the other scangen crates and their tests use. Any release may change it.
#[doc(hidden)]
pub mod __internal {
    pub use crate::format::*;
    #[cfg(feature = "std")]
    pub use crate::stream::{Buffer, Window};
    #[cfg(any(feature = "scan", not(feature = "format")))]
    pub use crate::{
        fast::{Engine, THRESHOLDS},
        glue::{Text, cursor_of},
        groups::find_groups,
        input::Input,
        position::Tracker,
        scan::{Cursor, Merge},
        tables::{cell_size, table_bytes},
    };
}
