//! The front end that reads flex's files.
//!
//! `declarations` and `options` read the first section, `rules` the second, and `pattern` and
//! `class` one pattern. `code` finds where C or Rust ends, `action` recognizes the plain actions,
//! `unperformed` says what is done with the others, and `generate` makes the Rust side.

mod action;
mod class;
mod code;
mod declarations;
mod generate;
mod options;
mod pattern;
mod rules;
mod text;
mod unperformed;

use std::collections::BTreeMap;

pub use generate::generate;
pub use options::RustOptions;
pub use unperformed::{Use, warn_of_unperformed};

use crate::diagnostic::{Diagnostic, Site};
use crate::files::{Source, with_stack};
use crate::limits::Limits;
use crate::spec::{Convention, Encoding, ModeId, Spec};
use options::Syntax;
use text::Text;

/// All that a lex file says.
pub struct LexFile<'s> {
    source: &'s Source,
    /// The rules and the start conditions.
    pub spec: Spec,
    /// For each action of the spec, its text.
    actions: Vec<Site>,
    /// The blocks of code outside the actions.
    blocks: Vec<Block>,
    /// Each name after `%token`, with its type if it has one.
    tokens: Vec<(Site, Option<Site>)>,
    /// What `%option` says about the generated code.
    pub rust: RustOptions,
}

/// Code outside the actions.
struct Block {
    site: Site,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// flex copies it to the top level of its output.
    TopLevel,
    /// flex copies it into the scanning function.
    AmongRules,
}

/// Reads `source`. `limits` are those in force before its own options.
pub fn read<'s>(
    source: &'s Source,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> LexFile<'s> {
    // The least stack that this gives holds the deepest nesting that can be allowed.
    let (file, found) = with_stack(0, || {
        let mut found = Vec::new();
        (read_sections(source, limits, &mut found), found)
    });
    diagnostics.extend(found);
    file
}

fn read_sections<'s>(
    source: &'s Source,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> LexFile<'s> {
    let mut spec = Spec::new(Convention::Lex, Site::default());
    (spec.encoding, spec.limits) = (Encoding::Bytes, limits);
    let mut reader = Reader {
        text: Text::new(&source.text),
        file: LexFile {
            source,
            spec,
            actions: Vec::new(),
            blocks: Vec::new(),
            tokens: Vec::new(),
            rust: RustOptions::default(),
        },
        definitions: BTreeMap::new(),
        inclusive: vec![ModeId(0)],
        syntax: Syntax::default(),
        diagnostics,
    };
    if reader.read_declarations() {
        reader.read_rules();
    }
    reader.file
}

/// The state of reading one file.
struct Reader<'s, 'd> {
    text: Text<'s>,
    file: LexFile<'s>,
    definitions: BTreeMap<&'s str, Site>,
    /// The conditions in which a rule with none applies.
    inclusive: Vec<ModeId>,
    syntax: Syntax,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl Reader<'_, '_> {
    /// Notes an error, and goes on at the next line.
    fn recover(&mut self, result: Result<(), Diagnostic>) {
        if let Err(error) = result {
            self.diagnostics.push(error);
            self.text.rest_of_line();
        }
    }

    fn add_block(&mut self, site: Site, place: Place) {
        if code::tokens(self.text.at_site(site)).next().is_some() {
            self.file.blocks.push(Block { site, place });
        }
    }
}

/// The start condition that a lex file calls `name`.
pub fn condition(spec: &Spec, name: &str) -> Option<ModeId> {
    match name {
        "INITIAL" | "0" => Some(ModeId(0)),
        _ => spec.mode_named(name),
    }
}

/// The error for a name that is no start condition.
fn unknown_condition(spec: &Spec, name: &str, site: Site) -> Diagnostic {
    let known = spec.modes[1..]
        .iter()
        .map(|mode| mode.name.as_str())
        .chain(["INITIAL"]);
    let declare = format!("declare it before the first `%%`, with `%x {name}` or `%s {name}`");
    Diagnostic::error(site, format!("unknown start condition `{name}`"))
        .suggest(name, known, declare)
}
