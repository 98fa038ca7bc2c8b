//! The options of a scanner that is built at run time.

use scangen_compiler::charset::Encoding;
use scangen_compiler::diagnostic::{Diagnostic, Site};
use scangen_compiler::files::Source;
use scangen_compiler::limits::{Limit, Limits};
use scangen_compiler::spec::{Convention, Spec, Ties, Unmatched};
use scangen_compiler::{compile, lex, rule_list};

use super::scanner::{Skips, scanner};
use super::{Rule, Scanner};
use crate::error::{Error, IntoError, conclude};

/// Builds a [`Scanner`] with options.
///
/// ```
/// use scangen::dynamic::{Builder, Rule};
///
/// let rules = [Rule::regex("Hex", "[0-9a-f]+"), Rule::regex("Name", "[a-z]+")];
/// assert!(Builder::new().rules(&rules).is_err()); // Both match `a`.
///
/// let scanner = Builder::new().first_rule_wins().rules(&rules)?;
/// assert_eq!(scanner.tokens("cafe").next().unwrap().name, Some("Hex"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    encoding: Encoding,
    ties: Ties,
    unmatched: Unmatched,
    skips: Skips,
    limits: Limits,
}

impl Default for Builder {
    fn default() -> Builder {
        Builder {
            encoding: Encoding::Utf8,
            ties: Ties::Refused,
            unmatched: Unmatched::Apart,
            skips: Skips::Dropped,
            limits: Limits::default(),
        }
    }
}

impl Builder {
    /// The default options.
    pub fn new() -> Builder {
        Builder::default()
    }

    /// Lets a list of rules match any bytes, as `utf8 = false` does in the derive.
    pub fn bytes(mut self) -> Builder {
        self.encoding = Encoding::Bytes;
        self
    }

    /// Gives a tie in a list of rules to the earlier rule.
    pub fn first_rule_wins(mut self) -> Builder {
        self.ties = Ties::FirstWins;
        self
    }

    /// Makes a run of unmatched text one token.
    pub fn merge_unmatched(mut self) -> Builder {
        self.unmatched = Unmatched::Merged;
        self
    }

    /// Reports skipped text too, as tokens named `skip`.
    pub fn show_skips(mut self) -> Builder {
        self.skips = Skips::Shown;
        self
    }

    /// Sets a limit on the scanner's size.
    pub fn limit(mut self, limit: Limit, value: usize) -> Builder {
        self.limits = self.limits.with(limit, value);
        self
    }

    /// The scanner of `rules`, which mean what they do in the derive.
    ///
    /// # Errors
    ///
    /// If a rule has a fault, two rules tie, or a limit is passed.
    pub fn rules(&self, rules: &[Rule]) -> Result<Scanner, Error> {
        let mut spec = Spec::new(Convention::Derive, Site::default());
        (spec.encoding, spec.ties, spec.limits) = (self.encoding, self.ties, self.limits);
        let mut diagnostics = Vec::new();
        rule_list::add(&mut spec, rules, &mut diagnostics);
        self.finish(spec, diagnostics, None)
    }

    /// The scanner of a lex file, which messages call `name`. Plain actions are performed, and
    /// the match of any other is a token named `rule@LINE`.
    ///
    /// # Errors
    ///
    /// If the file has a fault, or a limit is passed.
    pub fn lex(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<Scanner, Error> {
        let source = Source::decode(name, contents.as_ref()).map_err(IntoError::into_error)?;
        let mut diagnostics = Vec::new();
        let file = lex::read(&source, self.limits, &mut diagnostics);
        lex::warn_of_unperformed(&file, lex::Use::Run, &mut diagnostics);
        self.finish(file.spec, diagnostics, Some(&source))
    }

    fn finish(
        &self,
        mut spec: Spec,
        mut diagnostics: Vec<Diagnostic>,
        source: Option<&Source>,
    ) -> Result<Scanner, Error> {
        spec.unmatched = self.unmatched;
        let compiled = compile(&spec, &mut diagnostics);
        let (compiled, warnings) = conclude(compiled, &diagnostics, source)?;
        let mut scanner = scanner(&spec, &compiled, self.skips);
        scanner.warnings = warnings;
        Ok(scanner)
    }
}
