//! Ends each generated line that comes from the user's code with a comment such as `// calc.l:12`.
//!
//! rustc quotes the line of an error, so the comment leads from its message to the user's file.
//! Tokens cannot hold comments, so a *marker* stands before each statement until it is printed.

use std::collections::BTreeSet;
use std::str::FromStr;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

/// A statement or an item which says that what follows it in its block comes from `line`.
pub fn line_marker(line: usize) -> TokenStream {
    let line = Literal::usize_unsuffixed(line);
    quote!(scangen_line!(#line);)
}

/// The line that `printed` names, if it is a marker.
pub(super) fn marked_line(printed: &str) -> Option<usize> {
    printed
        .trim()
        .strip_prefix("scangen_line!(")?
        .strip_suffix(");")?
        .parse()
        .ok()
}

/// One printed item, with comments in place of its markers. `outer` is the item's own line.
pub(super) fn annotate(printed: String, file: &str, outer: Option<usize>) -> String {
    if outer.is_none() && !printed.contains("scangen_line!") {
        return printed;
    }
    let (in_literals, mut text) = (lines_that_end_in_literals(&printed), String::new());
    // The markers that still hold, each with its indentation.
    let mut open: Vec<_> = outer.map(|line| (0, line)).into_iter().collect();
    for (row, number) in printed.lines().zip(1..) {
        let (code, goes_on) = (row.trim_start(), in_literals.contains(&(number - 1)));
        let indentation = row.len() - code.len();
        let marker = marked_line(row).filter(|_| !goes_on);
        if !goes_on && !code.is_empty() {
            open.retain(|&(depth, _)| depth + usize::from(marker.is_some()) <= indentation);
        }
        if let Some(line) = marker {
            open.push((indentation, line));
            continue;
        }
        text += row;
        let has_code = code.contains(char::is_alphanumeric) && !code.starts_with(['/', '#']);
        if let Some((_, line)) = open
            .last()
            .filter(|_| has_code && !in_literals.contains(&number))
        {
            text += &format!(" // {file}:{line}");
        }
        text.push('\n');
    }
    text
}

/// The numbers of the lines whose ends are inside a string or a doc comment.
fn lines_that_end_in_literals(code: &str) -> BTreeSet<usize> {
    let mut lines = BTreeSet::new();
    let mut open: Vec<_> = TokenStream::from_str(code).into_iter().collect();
    while let Some(tokens) = open.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => open.push(group.stream()),
                other => lines.extend(other.span().start().line..other.span().end().line),
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marker_holds_to_the_end_of_its_block_and_leaves_strings_alone() {
        let printed = "fn f() {\n    if a {\n        scangen_line!(7);\n        g(\"b\nscangen_line!(8);\n\");\n        h();\n    }\n    i();\n}\n";
        let expected = "fn f() { // a.l:5\n    if a { // a.l:5\n        g(\"b\nscangen_line!(8);\n\");\n        h(); // a.l:7\n    }\n    i(); // a.l:5\n}\n";
        assert_eq!(annotate(printed.to_owned(), "a.l", Some(5)), expected);
    }
}
