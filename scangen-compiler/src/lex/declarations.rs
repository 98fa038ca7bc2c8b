//! Reads the first section: definitions, start conditions, options and code.

use super::{FileReader, Place, code, condition};
use crate::diagnostic::{Diagnostic, Site};
use crate::spec::{Mode, ModeId};
use crate::text::is_blank;

/// What may follow a `%`, for a suggestion after a misspelling.
const DIRECTIVES: [&str; 7] = ["option", "s", "x", "token", "top", "pointer", "array"];

impl FileReader<'_, '_> {
    /// Reads up to the first `%%`, and returns whether there is one.
    pub(super) fn read_declarations(&mut self) -> bool {
        while self.text.peek().is_some() {
            if self.text.eat("%%") {
                self.text.rest_of_line();
                return true;
            }
            let result = self.read_declaration();
            self.recover(result);
        }
        if !self.diagnostics.iter().any(Diagnostic::is_error)
            || !self.file.source.text.contains("%%")
        {
            self.diagnostics.clear();
            let error = Diagnostic::error(self.text.at..self.text.at, "the file has no `%%` line");
            self.diagnostics
                .push(error.help("put `%%` on a line of its own, before the rules"));
        }
        false
    }

    fn read_declaration(&mut self) -> Result<(), Diagnostic> {
        let (start, rest) = (self.text.at, self.text.rest());
        if rest.starts_with("/*") {
            self.text.enclosed("/*", "*/")?;
        } else if rest.starts_with("%{") {
            let site = self.text.enclosed("%{", "\n%}")?;
            self.add_block(site, Place::TopLevel);
            self.text.rest_of_line();
        } else if rest.starts_with(is_blank) || rest.starts_with("//") {
            let site = self.indented_lines()?;
            self.add_block(site, Place::TopLevel);
        } else if rest.starts_with(['\n', '#']) {
            self.text.rest_of_line();
        } else if self.text.eat("%") {
            self.read_directive(start)?;
        } else {
            self.read_definition()?;
        }
        Ok(())
    }

    /// Passes a line of code, and the indented ones after it.
    pub(super) fn indented_lines(&mut self) -> Result<Site, Diagnostic> {
        let start = self.text.at;
        loop {
            // A comment may go on in the first column.
            self.text.skip_blanks();
            if self.text.rest().starts_with("/*") {
                self.text.enclosed("/*", "*/")?;
            }
            self.text.rest_of_line();
            if !self.text.rest().starts_with(|c| is_blank(c) || c == '\n') {
                return Ok(Site::from(start..self.text.at));
            }
        }
    }

    fn read_definition(&mut self) -> Result<(), Diagnostic> {
        let start = self.text.at;
        let name = self.text.name();
        let site = self.text.since(start);
        self.text.skip_blanks();
        if name.is_empty() {
            let help =
                "a definition is a name and a pattern; rules go after `%%`, and code in `%{ %}`";
            return Err(Diagnostic::error(site, "expected a definition or a directive").help(help));
        }
        if self.text.at_line_end() {
            let help = format!("write one after the name, as in `{name} [0-9]`");
            return Err(Diagnostic::error(site, format!("`{name}` has no pattern")).help(help));
        }
        if let Some(&earlier) = self.definitions.get(name) {
            let error =
                Diagnostic::error(site, format!("`{name}` is defined twice")).help("rename one");
            return Err(error.related(earlier, "its first pattern"));
        }
        let pattern = self.text.rest_of_line();
        self.definitions.insert(name, pattern);
        Ok(())
    }

    fn read_directive(&mut self, start: usize) -> Result<(), Diagnostic> {
        let word = self
            .text
            .take_while(|c| c.is_ascii_alphabetic())
            .to_ascii_lowercase();
        let site = self.text.since(start);
        self.check_for_space(&word, start);
        self.text.skip_blanks();
        let has_number = self.text.rest().starts_with(|c: char| c.is_ascii_digit());
        let is_layout = matches!(
            word.as_str(),
            "pointer" | "array" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r"
        ) || has_number && word == "l";
        match word.as_str() {
            "option" => self.read_list(Self::read_option),
            "token" => self.read_list(Self::read_token),
            "top" if self.text.peek() == Some('{') => {
                let block = code::balanced_lines(&mut self.text)?;
                let close = self.text.at_site(block).rfind('}').unwrap_or(1);
                self.add_block(
                    Site::from(block.start + 1..block.start + close),
                    Place::TopLevel,
                );
                Ok(())
            }
            // These say how flex lays out its C.
            _ if is_layout => {
                self.text.rest_of_line();
                Ok(())
            }
            _ if word.starts_with('s') => self.read_list(|reader| {
                let mode = reader.declare_condition()?;
                reader
                    .inclusive
                    .extend((!reader.inclusive.contains(&mode)).then_some(mode));
                Ok(())
            }),
            _ if word.starts_with('x') => {
                self.read_list(|reader| reader.declare_condition().map(drop))
            }
            _ => {
                let error = Diagnostic::error(site, format!("unknown directive `%{word}`"));
                Err(error.suggest(
                    &word,
                    DIRECTIVES,
                    "the directives are %option, %s, %x, %token and %top",
                ))
            }
        }
    }

    /// To flex, any word that starts with `%s` or `%x` is that directive, so `%xONE` declares nothing.
    /// This passes the rest of such a `word`, and warns unless it is one that people write out.
    fn check_for_space(&mut self, word: &str, start: usize) {
        const WRITTEN_OUT: [&str; 6] = ["start", "state", "states", "xstart", "xstate", "xstates"];
        if !word.starts_with(['s', 'x']) || word.len() == 1 {
            return;
        }
        let rest = self
            .text
            .take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        if !rest.is_empty() || !WRITTEN_OUT.contains(&word) || self.text.at_line_end() {
            let site = self.text.since(start);
            let (directive, name) = self.text.at_site(site).split_at(2);
            let message =
                format!("a space is missing after `{directive}`, so `{name}` is not declared");
            self.diagnostics.push(
                Diagnostic::warning(site, message).help(format!("write `{directive} {name}`")),
            );
        }
    }

    /// Reads the items on the rest of the line.
    fn read_list(
        &mut self,
        item: impl Fn(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        loop {
            self.text.take_while(|c| is_blank(c) || c == ',');
            if self.text.rest().starts_with("/*") {
                self.text.enclosed("/*", "*/")?;
            } else if self.text.at_line_end() || self.text.rest().starts_with("//") {
                self.text.rest_of_line();
                return Ok(());
            } else {
                item(self)?;
            }
        }
    }

    fn expect_name(&mut self, what: &str) -> Result<Site, Diagnostic> {
        let start = self.text.at;
        let name = self.text.name();
        let error = Diagnostic::error(
            self.text.since(start),
            format!("expected the name of a {what}"),
        );
        if code::is_name(name) {
            Ok(error.site)
        } else {
            Err(error.help("a name has letters, digits and `_`, and no digit first"))
        }
    }

    fn declare_condition(&mut self) -> Result<ModeId, Diagnostic> {
        let site = self.expect_name("start condition")?;
        let (name, spec) = (self.text.at_site(site), &mut self.file.spec);
        if let Some(known) = condition(spec, name) {
            let message = format!("there already is a start condition `{name}`");
            let report = if name == "Initial" {
                Diagnostic::error
            } else {
                Diagnostic::warning
            };
            self.diagnostics
                .push(report(site, message).help("remove it, or give it another name"));
            return Ok(known);
        }
        spec.modes.push(Mode::new(name, site));
        Ok(ModeId((spec.modes.len() - 1) as u16))
    }

    fn read_token(&mut self) -> Result<(), Diagnostic> {
        let name = self.expect_name("token")?;
        let (start, mut depth) = (self.text.at, 0);
        while depth > 0 || self.text.at == start && self.text.peek() == Some('(') {
            if self.text.at_line_end() {
                let error = Diagnostic::error(start..start + 1, "this `(` is never closed");
                return Err(error.help("write `%token Name(Type)`"));
            }
            match self.text.take() {
                Some('(') => depth += 1,
                Some(')') => depth -= 1,
                _ => {}
            }
        }
        let field = (self.text.at > start).then(|| Site::from(start + 1..self.text.at - 1));
        self.file.tokens.push((name, field));
        Ok(())
    }
}
