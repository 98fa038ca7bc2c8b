//! What a program that uses a scangen scanner links: the [`Lexer`], the table format and the
//! loops that run the tables.
//!
//! Depend on the `scangen` crate, which re-exports all of this.
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod bulk;
mod callback;
mod capture;
#[cfg(feature = "alloc")]
mod editing;
mod ending;
mod fast;
mod fields;
mod format;
mod glue;
mod groups;
mod hint;
mod input;
mod lexer;
#[cfg(feature = "alloc")]
mod line_index;
#[cfg(feature = "alloc")]
mod peeking;
mod position;
mod scan;
mod scanner;
mod signature;
pub mod source;
mod spanned;
mod state;
#[cfg(feature = "std")]
mod stream;
mod tables;
mod vector;
mod watch;

pub use bulk::Kind;
pub use callback::{Filter, FilterResult, Skip, skip};
#[cfg(feature = "alloc")]
pub use editing::{Change, TokenList};
pub use input::Span;
pub use lexer::Lexer;
#[cfg(feature = "alloc")]
pub use line_index::LineIndex;
#[cfg(feature = "alloc")]
pub use peeking::Peeking;
pub use position::Position;
pub use scanner::{Generated, Modal, Scanner};
pub use source::Source;
pub use spanned::SpannedIter;
pub use state::State;
#[cfg(feature = "std")]
pub use stream::{Stream, StreamError};

/// What generated code names. Users check such code in, so these items never change in a way
/// that breaks it. They are not for code written by hand.
#[doc(hidden)]
pub mod __private {
    pub use crate::__declare as declare;
    pub use crate::callback::{Outcome, SkipReturn, holding_text, variant_outcome};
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
    pub use crate::fast::{Engine, THRESHOLDS};
    pub use crate::format::*;
    pub use crate::glue::{Text, cursor_of};
    pub use crate::groups::find_groups;
    pub use crate::input::Input;
    pub use crate::position::Tracker;
    pub use crate::scan::{Cursor, Merge};
    #[cfg(feature = "std")]
    pub use crate::stream::{Buffer, Window};
    pub use crate::tables::table_bytes;
}
