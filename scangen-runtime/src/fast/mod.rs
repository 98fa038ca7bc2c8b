//! The fast loop: scans ahead through the fused automaton, with no branch that depends on the text.
//!
//! A plain table loop pays for a mispredicted branch at most token ends, and waits for one load
//! after another. In the fused automaton a token's end is only another move, and a `block` of text
//! goes through it in passes:
//!
//! ```text
//! text       l  e  t     x  =  1  2  ;
//! classify   9  5  7  2  4  3  6  6  8     each byte becomes its class
//! lanes      .  .  .  L  s  I  E  .  N     each class becomes a label, eight parts at once
//! mend                                     where a part began with a wrong guess, it is redone
//! extract    Let 0..3, Ident 4..5, ...     vectors turn the labels into entries, without skips
//! ```
//!
//! A label says what ended just before its byte: here `L`et, a `s`kip, an `I`dent, `E`quals and a `N`umber.
//!
//! A line of text, and a lexer's first tokens, take `one_lane`. An input of a few lines may be a `snippet`.
//! Where scanning ahead would not pay, a lexer takes a `single` token. A block may first `squeeze`
//! indentation out, or leave `gaps` where callbacks will bump. Among long tokens, it sifts its labels before
//! it extracts them. The `buffer` holds the entries and hands them out. A token that has to back up is a
//! `bail` among them. `trial`, `pace` and `startup` decide how far to look, `habit` where to leave gaps, and
//! `ahead` joins all of these.

mod ahead;
mod bail;
mod block;
mod buffer;
mod classify;
mod engine;
mod entry;
mod extract;
mod gaps;
mod guess;
mod habit;
mod label;
mod lanes;
mod layout;
mod memory;
mod mend;
mod one_lane;
mod pace;
mod single;
mod snippet;
mod squeeze;
mod startup;
mod stretch;
#[cfg(test)]
mod testing;
mod trial;

pub(crate) use ahead::Ahead;
pub use engine::Engine;
pub use pace::THRESHOLDS;
