//! What the code of a lex file declares, as far as its tokens tell.

use std::collections::{BTreeMap, BTreeSet};

use syn::parse::Parse;

use super::code::{self, Tokens, is_name};
use super::{Block, LexFile};
use crate::diagnostic::Site;
use crate::files::parse_rust;
use crate::spec::Spec;

/// What a block of code is written in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    Rust,
    /// It is not Rust.
    C,
    /// It says that it is only for flex.
    MarkedC,
}

impl Block {
    pub(super) fn language(&self, file: &str) -> Language {
        *self.language.get_or_init(|| {
            if file[self.site.start..self.site.end]
                .trim_start()
                .starts_with("/* C only */")
            {
                Language::MarkedC
            } else if parse_rust(syn::File::parse, file, self.site, "").is_ok() {
                Language::Rust
            } else {
                Language::C
            }
        })
    }
}

/// The names in one file's code.
#[derive(Default)]
pub(super) struct Names {
    /// Every name in a block of Rust.
    pub in_rust: BTreeSet<String>,
    /// The constants and functions that a block of Rust declares.
    pub rust_items: BTreeSet<String>,
    /// The macros, functions and variables that a block of C declares, and where.
    pub c_items: BTreeMap<String, (Site, Language)>,
    /// Every name that stands anywhere but as the argument of `BEGIN` or `yy_push_state`.
    elsewhere: BTreeSet<String>,
}

impl Names {
    pub fn new(file: &LexFile) -> Self {
        let (text, mut names) = (&file.source.text, Names::default());
        for block in &file.blocks {
            let tokens = Tokens::new(text, block.site);
            names.note_uses(&tokens);
            match block.language(text) {
                Language::Rust => names.note_rust(&tokens),
                language => names.note_c(text, block.site, language),
            }
        }
        for site in file.code_actions() {
            names.note_uses(&Tokens::new(text, site));
        }
        names
    }

    /// Whether `name`, which is no start condition, is more likely a variable than a mistake.
    pub fn may_be_variable(&self, name: &str, spec: &Spec) -> bool {
        let is_lower = |name: &str| name.starts_with(char::is_lowercase);
        self.elsewhere.contains(name)
            || is_lower(name) && !spec.modes.iter().any(|mode| is_lower(&mode.name))
    }

    fn note_uses(&mut self, tokens: &Tokens) {
        let is_argument = |index: usize| {
            let distance = 1 + usize::from(tokens.before(index, 1) == "(");
            matches!(tokens.before(index, distance), "BEGIN" | "yy_push_state")
        };
        let others = tokens.indexes().filter(|&index| !is_argument(index));
        self.elsewhere
            .extend(others.map(|index| tokens.get(index).to_owned()));
    }

    fn note_rust(&mut self, tokens: &Tokens) {
        self.in_rust
            .extend(tokens.texts.iter().map(|&token| token.to_owned()));
        let declared = tokens
            .texts
            .windows(2)
            .filter(|pair| matches!(pair[0], "const" | "static" | "fn"));
        self.rust_items
            .extend(declared.map(|pair| pair[1].to_owned()));
    }

    /// Outside all brackets, a name before one of `( = ; , [` is being declared.
    fn note_c(&mut self, file: &str, site: Site, language: Language) {
        let mut tokens = code::tokens_and_line_ends(&file[site.start..site.end]).peekable();
        let (mut depth, mut last, mut in_directive) = (0_usize, "\n", false);
        while let Some((offset, token)) = tokens.next() {
            let next = tokens.peek().map_or("", |&(_, next)| next);
            let is_declared = if in_directive {
                last == "define"
            } else {
                depth == 0 && last != "=" && matches!(next, "(" | "=" | ";" | "," | "[")
            };
            if is_declared && is_name(token) {
                let start = site.start + offset;
                self.c_items
                    .entry(token.to_owned())
                    .or_insert((Site::from(start..start + token.len()), language));
            }
            match token {
                "#" if last == "\n" => in_directive = true,
                "\n" if last != "\\" => in_directive = false,
                "(" | "{" | "[" if !in_directive => depth += 1,
                ")" | "}" | "]" if !in_directive => depth = depth.saturating_sub(1),
                _ => {}
            }
            last = token;
        }
    }
}
