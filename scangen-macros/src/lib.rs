//! The derive macros of scangen. Depend on the `scangen` crate, which re-exports them.
#![forbid(unsafe_code)]

mod crate_name;

use proc_macro::TokenStream;
use scangen_compiler::derive::{self, Dialect};

/// Makes an enum of tokens a `Scanner`.
///
/// On a variant:
///
/// | Attribute | Meaning |
/// |---|---|
/// | `#[token("text", ...)]` | Matches this text. |
/// | `#[regex("pattern", ...)]` | Matches this pattern, in the regex crate's syntax. |
/// | `#[grammar("Name = ...;", ...)]` | Matches the first rule of this regular grammar. |
/// | `#[eof]`, `#[eof(...)]` | One last token, at the end of the input. |
/// | `#[unmatched]` | Stands for unmatched text, in place of `Err`. |
///
/// A variant's named fields are filled by the pattern's groups of the same names.
///
/// After the pattern, of a variant or of a skip:
///
/// | Option | Meaning |
/// |---|---|
/// | a function or a closure, or `callback = ...` | Gives the value, refuses the match or skips it. |
/// | `when = guard` | Gives way to the next best match, unless this function of `&Lexer` is true. |
/// | `priority = 5` | Decides between matches of the same length. |
/// | `ignore(case)` | Matches letters in either case. |
/// | `mode = Str`, `mode = [Str, Code]`, `mode = any` | The modes in which the rule applies. |
/// | `begin = Str`, `push = Str`, `pop` | Changes the mode. |
/// | `followed_by = "regex"` | Needs this context, and leaves it in the input. |
/// | `not_followed_by = "[class]"` | The next character is not in the class. |
///
/// In `#[scanner(...)]`, on the enum:
///
/// | Option | Meaning |
/// |---|---|
/// | `skip "regex"`, `skip("regex", ...)` | Text that gives no token. |
/// | `subpattern name = "regex"` | Lets later patterns say `(?&name)`. |
/// | `modes(Str, Code)` | Declares modes beside `Initial`, and the enum `TokenMode`. |
/// | `extras = Type` | The state that callbacks share. |
/// | `error = Type`, `error(Type, callback)` | The error type, and what makes its values. |
/// | `utf8 = false` | Scans `[u8]`. |
/// | `first_rule_wins` | Ties go to the earlier rule. |
/// | `merge_unmatched` | A run of unmatched text is one error. |
/// | `ignore(case)` | For every rule. |
/// | `limits(states = 500_000, ...)` | Raises the limits on a scanner's size. |
/// | `no_names` | Leaves out the methods `name` and `literal`. |
/// | `lifetime = 'a`, `lifetime = none` | Which lifetime is the source's. |
/// | `type T = Type` | Scans only this instance of a generic enum. |
/// | `crate = path` | Where scangen is, if it is re-exported. |
#[proc_macro_derive(Scanner, attributes(scanner, token, regex, grammar, unmatched, eof))]
pub fn scanner(input: TokenStream) -> TokenStream {
    let name = crate_name::find("scangen");
    derive::expand(input.into(), Dialect::Scanner, &name).into()
}

/// The derive of logos 0.16, for code that was written for it. It reads `#[logos(...)]`.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn logos(input: TokenStream) -> TokenStream {
    let name = crate_name::find("logos");
    derive::expand(input.into(), Dialect::Logos, &name).into()
}
