//! `scangen convert`, `equiv` and `explain`.

use std::path::Path;

use scangen_compiler::convert::{self, Automaton, Converter, Difference, InMode, Side, Steps};
use scangen_compiler::diagnostic::{Diagnostic, Site, shorten};
use scangen_compiler::files::Source;
use scangen_compiler::grammar::NotRegular;
use scangen_compiler::lex;
use scangen_compiler::limits::Limits;
use scangen_compiler::notation::{Notation, Written, json, print};
use scangen_compiler::picture::{self, Picture};
use scangen_compiler::regex::{Grammar, Regex};

use crate::arguments::{Convert, Explain, Format, Given, Languages, Method, Subject, Target};
use crate::failure::{Failure, conclude, show};
use crate::files::{self, Loaded};

/// A language, and the text that it was read from.
struct Language {
    written: Written,
    source: Source,
}

impl Language {
    fn of_regex(pattern: &str, limits: Limits) -> Result<Language, Failure> {
        let source = Source::verbatim("regex", pattern.to_owned());
        match convert::read_regex(pattern, &limits) {
            Ok(written) => Ok(Language { written, source }),
            Err(error) => conclude(None, &[error], &source),
        }
    }

    fn of_file(source: Source, limits: Limits) -> Result<Language, Failure> {
        let mut diagnostics = Vec::new();
        let written = convert::read_text(&source.text, &limits, &mut diagnostics);
        let written = conclude(written, &diagnostics, &source)?;
        Ok(Language { written, source })
    }

    fn refuse(&self, fault: NotRegular) -> Failure {
        show(&[self.written.explain(fault)], Some(&self.source));
        Failure::No
    }
}

enum Read {
    Language(Language),
    Scanner(Box<Loaded>, Source),
}

fn read(subject: &Subject, limits: Limits) -> Result<Read, Failure> {
    if let Some(pattern) = &subject.regex {
        return Language::of_regex(pattern, limits).map(Read::Language);
    }
    let source = files::read(subject.path.as_deref().unwrap_or(Path::new("-")))?;
    if !files::is_spec(&source) {
        return Language::of_file(source, limits).map(Read::Language);
    }
    let scanner = files::load(&source, &subject.choice, lex::Use::Check, limits)?;
    Ok(Read::Scanner(scanner.into(), source))
}

/// What a conversion gives.
enum Converted {
    Regex(Regex),
    Grammar(Grammar, Notation),
    Automaton(Automaton),
}

pub fn convert(arguments: &Convert, limits: Limits) -> Result<(), Failure> {
    let &Convert { to, format, .. } = arguments;
    if !matches!(format, Format::Text | Format::Json)
        && !matches!(to, Target::Nfa | Target::Dfa | Target::RightLinear)
    {
        return Err(Failure::call(
            "only an automaton can be drawn",
            "use `--to nfa` or `--to dfa`",
        ));
    }
    if arguments.method.is_some() && matches!(to, Target::Regex | Target::Cfg | Target::Reg) {
        return Err(Failure::call(
            "`--method` says how to make a grammar linear",
            "use it with `--to right-linear`, or leave it out",
        ));
    }
    let language = match read(&arguments.subject, limits)? {
        Read::Language(language) => language,
        Read::Scanner(loaded, source) => {
            let Loaded { spec, compiled } = &*loaded;
            let mode = files::mode(spec, arguments.mode.as_deref())?;
            let scanner = InMode {
                spec,
                compiled,
                mode,
            };
            let has_assertions = !compiled.nfa.looks.is_empty();
            match to {
                _ if arguments.method.is_some() || arguments.steps => {}
                Target::Nfa if !has_assertions || format != Format::Json => {
                    return files::print(&render(Converted::Automaton(scanner.nfa()), format)?);
                }
                Target::Dfa => {
                    return files::print(&render(Converted::Automaton(scanner.dfa()), format)?);
                }
                _ => {}
            }
            let dfa = scanner.dfa();
            let written = Written::of_automaton(dfa.grammar(), (0..dfa.states as u32).collect());
            Language { written, source }
        }
    };
    let notation = match to {
        Target::Reg | Target::Regex => Notation::Reg,
        Target::Cfg => language.written.notation,
        _ => language.written.notation.linear(),
    };
    let steps = if arguments.steps {
        Steps::Noted
    } else {
        Steps::Unnoted
    };
    let mut converter = Converter::new(limits, notation, steps);
    converter.begin(&language.written);
    let converted = run(
        &mut converter,
        arguments,
        &language.written.grammar,
        notation,
    );
    let text = render(converted.map_err(|fault| language.refuse(fault))?, format)?;
    match format {
        _ if !arguments.steps => files::print(&text),
        Format::Text => files::print(&format!("{}\n{text}", converter.trace)),
        // Standard output has to stay one document.
        _ => {
            eprint!("{}", converter.trace);
            files::print(&text)
        }
    }
}

fn run(
    converter: &mut Converter,
    arguments: &Convert,
    grammar: &Grammar,
    notation: Notation,
) -> Result<Converted, NotRegular> {
    let method = match arguments.method {
        None | Some(Method::Rewrite) => convert::Method::Rewrite,
        Some(Method::Stack) => convert::Method::Stack,
        Some(Method::BottomUp) => convert::Method::BottomUp,
        Some(Method::Automaton) => convert::Method::Automaton,
    };
    let is_drawn = !matches!(arguments.format, Format::Text | Format::Json);
    let result = match arguments.to {
        Target::Regex => return converter.regex(grammar).map(Converted::Regex),
        Target::Dfa => return converter.dfa(grammar, method).map(Converted::Automaton),
        Target::RightLinear if !is_drawn => converter.right_linear(grammar, method),
        Target::Nfa | Target::RightLinear => {
            return converter.nfa(grammar, method).map(Converted::Automaton);
        }
        Target::LeftLinear => converter.left_linear(grammar, method),
        Target::Cfg => converter.context_free(grammar),
        Target::Reg => converter.folded(grammar),
    };
    Ok(Converted::Grammar(result?, notation))
}

fn render(converted: Converted, format: Format) -> Result<String, Failure> {
    let draw = |automaton, picture| picture::draw(&automaton, picture).map_err(Failure::no);
    Ok(match (converted, format) {
        (Converted::Regex(regex), Format::Json) => {
            format!("{{\"regex\":{}}}\n", json::string(&print::regex(&regex)))
        }
        (Converted::Regex(regex), _) => print::regex(&regex) + "\n",
        (Converted::Grammar(grammar, notation), Format::Json) => {
            json::print_grammar(&grammar, notation) + "\n"
        }
        (Converted::Grammar(grammar, notation), _) => print::grammar(&grammar, notation),
        (Converted::Automaton(automaton), Format::Text) => automaton.to_string(),
        (Converted::Automaton(automaton), Format::Json) => automaton.to_json() + "\n",
        (Converted::Automaton(automaton), Format::Dot) => draw(automaton, Picture::Dot)?,
        (Converted::Automaton(automaton), Format::Mermaid) => draw(automaton, Picture::Mermaid)?,
        (Converted::Automaton(automaton), Format::Svg) => draw(automaton, Picture::Svg)?,
    })
}

pub fn equiv(Languages(given): &Languages, limits: Limits) -> Result<(), Failure> {
    let [first, second] = &given[..] else {
        return Err(Failure::call(
            "`equiv` compares two languages",
            "write `scangen equiv -e REGEX -e REGEX`, or name files",
        ));
    };
    let linear = |given: &Given| {
        let (language, name) = match given {
            Given::Regex(pattern) => (Language::of_regex(pattern, limits)?, shorten(pattern)),
            Given::File(path) => (
                Language::of_file(files::read(path)?, limits)?,
                path.display().to_string(),
            ),
        };
        let grammar = language.written.grammar.regular(&limits);
        Ok((grammar.map_err(|fault| language.refuse(fault))?, name))
    };
    let ((left, first), (right, second)) = (linear(first)?, linear(second)?);
    let difference = convert::difference(left, right, &limits)
        .map_err(|excess| Failure::no(excess.diagnostic(Site::default(), "the comparison")))?;
    let Some(Difference { text, only_in, .. }) = difference else {
        return files::print("equal\n");
    };
    let (side, name) = if only_in == Side::First {
        ("first", first)
    } else {
        ("second", second)
    };
    files::print(&format!(
        "different: only the {side} ({name}) accepts {text:?}\n"
    ))?;
    Err(Failure::No)
}

pub fn explain(Explain { subject, output }: &Explain, limits: Limits) -> Result<(), Failure> {
    let page = match read(subject, limits)? {
        Read::Scanner(loaded, source) => {
            picture::scanner_page(&source.name, &source.text, &loaded.spec, &loaded.compiled)
        }
        Read::Language(Language { written, source }) => {
            let title = shorten(subject.regex.as_ref().unwrap_or(&source.name));
            let page = picture::language_page(&title, &source.text, &written, limits);
            page.or_else(|error: Diagnostic| conclude(None, &[error], &source))?
        }
    };
    files::write(output, &page, subject.path.as_deref())
}
