//! One HTML page that shows every stage of a language or a scanner, and runs what the reader types.
//!
//! The page needs no other file. Its scripts are `scanner.js`, which scans as the runtime does, and
//! `page.js`, which shows the results. [`data`] gives them the automaton.

mod data;
mod html;
mod language;
mod scanner;

pub use language::language_page;
pub use scanner::scanner_page;

use serde_json::Value;

use super::{escape_markup, svg};

/// How many symbols the steps of a language may have on a page.
const ROOM_FOR_STEPS: usize = 60_000;

/// A part of a page, with a link to it at the top.
struct Section {
    id: &'static str,
    heading: &'static str,
    /// HTML.
    body: String,
}

/// The box to type in, which starts with `sample`.
fn try_it(invitation: &str, sample: &str) -> Section {
    // A browser drops a line break that comes first in the box, so there always is one.
    let body = format!(
        "<label for=\"text\">{invitation}</label>\n\
         <textarea id=\"text\" rows=\"2\" spellcheck=\"false\" autocapitalize=\"off\">\n{}</textarea>\n\
         <div id=\"tokens\"></div><div id=\"result\" aria-live=\"polite\"></div>",
        escape_markup(sample)
    );
    Section {
        id: "try",
        heading: "Try it",
        body,
    }
}

fn page(title: &str, sections: &[Section], data: &Value) -> String {
    let link = |Section { id, heading, .. }: &Section| format!("<a href=\"#{id}\">{heading}</a> ");
    let section = |Section { id, heading, body }: &Section| {
        format!("<section id=\"{id}\"><h2>{heading}</h2>\n{body}</section>\n")
    };
    format!(
        include_str!("page.html"),
        title = escape_markup(title),
        picture_style = svg::STYLE,
        style = include_str!("page.css"),
        links = sections.iter().map(link).collect::<String>(),
        sections = sections.iter().map(section).collect::<String>(),
        // In a script, only `<` can end the element or start a comment.
        data = data.to_string().replace('<', "\\u003c"),
        scanner = include_str!("scanner.js"),
        script = include_str!("page.js"),
    )
}
