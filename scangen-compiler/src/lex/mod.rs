//! The front end that reads flex's files.
//!
//! `declarations` and `options` read the first section, `rules` the second, and `pattern` and
//! `class` one pattern. `code` finds where C or Rust ends, and `action` recognizes the plain
//! actions. For the other code, `names` finds what it declares, `advice` knows flex's names, and
//! `unperformed` warns of what is not run. `generate` makes the Rust side.

mod action;
mod advice;
mod class;
mod code;
mod declarations;
mod generate;
mod names;
mod options;
mod pattern;
mod rules;
mod unperformed;

use std::collections::BTreeMap;
use std::sync::OnceLock;

pub use generate::{generate, warn_of_refusals};
pub use options::RustOptions;
pub use unperformed::{Use, warn_of_unperformed};

use crate::charset::Encoding;
use crate::diagnostic::{Diagnostic, Site};
use crate::files::{Source, with_stack};
use crate::limits::Limits;
use crate::spec::{Convention, Gives, ModeId, Spec};
use crate::text::Text;
use names::{Language, Names};
use options::Syntax;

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
    names: OnceLock<Names>,
}

impl LexFile<'_> {
    /// The text of each action that is not plain.
    fn code_actions(&self) -> Vec<Site> {
        let actions = self.spec.actions.iter().zip(&self.actions);
        let with_code = actions.filter(|(action, _)| matches!(action.gives, Gives::Code(_)));
        let mut sites: Vec<_> = with_code.map(|(_, &site)| site).collect();
        // The rules that `|` joins have one text.
        sites.dedup();
        sites
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| Names::new(self))
    }
}

/// Code outside the actions.
struct Block {
    site: Site,
    place: Place,
    language: OnceLock<Language>,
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
    let mut reader = FileReader {
        text: Text::new(&source.text),
        file: LexFile {
            source,
            spec,
            actions: Vec::new(),
            blocks: Vec::new(),
            tokens: Vec::new(),
            rust: RustOptions::default(),
            names: OnceLock::new(),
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
struct FileReader<'s, 'd> {
    text: Text<'s>,
    file: LexFile<'s>,
    definitions: BTreeMap<&'s str, Site>,
    /// The conditions in which a rule with none applies.
    inclusive: Vec<ModeId>,
    syntax: Syntax,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl FileReader<'_, '_> {
    /// Notes an error, and goes on at the next line.
    fn recover(&mut self, result: Result<(), Diagnostic>) {
        if let Err(error) = result {
            self.diagnostics.push(error);
            self.text.rest_of_line();
        }
    }

    fn add_block(&mut self, site: Site, place: Place) {
        if code::tokens(self.text.at_site(site)).next().is_some() {
            self.file.blocks.push(Block {
                site,
                place,
                language: OnceLock::new(),
            });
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
