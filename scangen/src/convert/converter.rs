//! The conversions.

use scangen_compiler::convert::{self, Steps};
use scangen_compiler::diagnostic::{Site, shorten};
use scangen_compiler::files::Source;
use scangen_compiler::grammar::NotRegular;
use scangen_compiler::limits::Limits;
use scangen_compiler::notation::{Notation, print};
use scangen_compiler::{picture, regex};

use super::{Automaton, Difference, Error, Grammar, Limit, Method, Step};
use crate::error::{IntoError, conclude};

/// Runs conversions, within limits, and can note their steps.
///
/// A conversion fails if its result would pass a limit. One that needs a regular language also
/// fails if the grammar embeds a name in itself.
///
/// ```
/// use scangen::convert::{Converter, Grammar};
///
/// let mut converter = Converter::new();
/// assert_eq!(converter.regex(&Grammar::parse("S -> aS | b")?)?, "a*b");
/// assert!(converter.regex(&Grammar::parse("S -> aSb | ε")?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Converter {
    limits: Limits,
    /// Those of the last conversion, if they are wanted.
    steps: Option<Vec<Step>>,
}

impl Converter {
    /// A converter with the default limits, which notes no steps.
    pub fn new() -> Converter {
        Converter::default()
    }

    /// Sets a limit.
    #[must_use]
    pub fn limit(mut self, limit: Limit, value: usize) -> Converter {
        self.limits = self.limits.with(limit, value);
        self
    }

    /// Notes the steps of each conversion.
    #[must_use]
    pub fn with_steps(mut self) -> Converter {
        self.steps = Some(Vec::new());
        self
    }

    /// The steps of the last conversion.
    pub fn steps(&self) -> &[Step] {
        self.steps.as_deref().unwrap_or_default()
    }

    /// [`Grammar::from_regex`], within these limits.
    pub fn read_regex(&self, pattern: &str) -> Result<Grammar, Error> {
        let source = Source::verbatim("<regex>", pattern.to_owned());
        let written = convert::read_regex(pattern, &self.limits)
            .map_err(|error| Error::new(&[error], Some(&source)))?;
        // The notations have no assertions, so what is printed could not be read back with them.
        let converter = self.inner(Notation::Reg);
        let language = converter.without_assertions(&written.grammar);
        let grammar = language.map_err(|fault| written.explain(fault).into_error())?;
        Ok(Grammar::new(grammar, Notation::Reg))
    }

    /// [`Grammar::parse`] for a file's contents, within these limits. Messages call it `name`.
    pub fn read(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<Grammar, Error> {
        let source = Source::decode(name, contents.as_ref()).map_err(IntoError::into_error)?;
        let mut diagnostics = Vec::new();
        let written = convert::read_text(&source.text, &self.limits, &mut diagnostics);
        let (written, warnings) = conclude(written, &diagnostics, Some(&source))?;
        let source = Some(source.into());
        Ok(Grammar {
            written,
            source,
            warnings,
        })
    }

    /// A grammar of the rules `A -> x`, `A -> xB`, `A -> B` and `A -> ε`.
    pub fn right_linear(&mut self, language: &Grammar, method: Method) -> Result<Grammar, Error> {
        self.grammar(
            language,
            language.written.notation.linear(),
            |inner, grammar| inner.right_linear(grammar, method),
        )
    }

    /// The mirror of that form.
    pub fn left_linear(&mut self, language: &Grammar, method: Method) -> Result<Grammar, Error> {
        self.grammar(
            language,
            language.written.notation.linear(),
            |inner, grammar| inner.left_linear(grammar, method),
        )
    }

    /// A context-free grammar: one with no operators. Any grammar has one.
    pub fn cfg(&mut self, language: &Grammar) -> Result<Grammar, Error> {
        self.grammar(
            language,
            language.written.notation,
            convert::Converter::context_free,
        )
    }

    /// A regular expression grammar of few rules. Any grammar has one.
    pub fn reg(&mut self, language: &Grammar) -> Result<Grammar, Error> {
        self.grammar(language, Notation::Reg, convert::Converter::folded)
    }

    /// One simplified regex, in the regex crate's syntax.
    pub fn regex(&mut self, language: &Grammar) -> Result<String, Error> {
        self.run(language, Notation::Reg, convert::Converter::regex)
            .map(|regex| print::regex(&regex))
    }

    /// The NFA that is read off the right-linear grammar.
    pub fn nfa(&mut self, language: &Grammar) -> Result<Automaton, Error> {
        self.run(
            language,
            language.written.notation.linear(),
            |inner, grammar| inner.nfa(grammar, Method::Rewrite),
        )
        .map(Automaton)
    }

    /// The minimal DFA.
    pub fn dfa(&mut self, language: &Grammar) -> Result<Automaton, Error> {
        self.run(
            language,
            language.written.notation.linear(),
            |inner, grammar| inner.dfa(grammar, Method::Rewrite),
        )
        .map(Automaton)
    }

    /// A shortest text that only one of the languages has. `None` if they are equal.
    pub fn difference(
        &self,
        first: &Grammar,
        second: &Grammar,
    ) -> Result<Option<Difference>, Error> {
        let linear = |language: &Grammar| {
            language
                .written
                .grammar
                .regular(&self.limits)
                .map_err(|fault| language.refuse(fault))
        };
        convert::difference(linear(first)?, linear(second)?, &self.limits).map_err(|excess| {
            excess
                .diagnostic(Site::default(), "the comparison")
                .into_error()
        })
    }

    /// One HTML page that shows every stage of the language.
    pub fn explain(&self, language: &Grammar) -> Result<String, Error> {
        let text = language.to_string();
        let title = shorten(text.lines().next().unwrap_or_default());
        picture::language_page(&title, &text, &language.written, self.limits)
            .map_err(|error| language.error(error))
    }

    fn inner(&self, notation: Notation) -> convert::Converter {
        let steps = if self.steps.is_some() {
            Steps::Noted
        } else {
            Steps::Unnoted
        };
        convert::Converter::new(self.limits, notation, steps)
    }

    fn run<T>(
        &mut self,
        language: &Grammar,
        notation: Notation,
        conversion: impl FnOnce(&mut convert::Converter, &regex::Grammar) -> Result<T, NotRegular>,
    ) -> Result<T, Error> {
        let mut inner = self.inner(notation);
        inner.begin(&language.written);
        let result = conversion(&mut inner, &language.written.grammar);
        self.steps = self.steps.take().map(|_| inner.trace.steps);
        result.map_err(|fault| language.refuse(fault))
    }

    fn grammar(
        &mut self,
        language: &Grammar,
        notation: Notation,
        conversion: impl FnOnce(
            &mut convert::Converter,
            &regex::Grammar,
        ) -> Result<regex::Grammar, NotRegular>,
    ) -> Result<Grammar, Error> {
        Ok(Grammar::new(
            self.run(language, notation, conversion)?,
            notation,
        ))
    }
}
