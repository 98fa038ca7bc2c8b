//! Reads specs, and writes results.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use scangen::__internal::write_if_changed;
use scangen_compiler::derive::rust_file::{self, Derived};
use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::Source;
use scangen_compiler::limits::Limits;
use scangen_compiler::spec::{Claim, ModeId, Spec};
use scangen_compiler::{Compiled, compile, lex};

use crate::arguments::EnumChoice;
use crate::failure::{Failure, conclude};

/// A spec, with its stages.
pub struct Loaded {
    pub spec: Spec,
    pub compiled: Compiled,
}

/// Reads a file or, for `-`, standard input.
pub fn read(path: &Path) -> Result<Source, Failure> {
    let (name, mut bytes) = (path.display().to_string(), Vec::new());
    let result = match name.as_str() {
        "-" => io::stdin().read_to_end(&mut bytes),
        _ => fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    result.map_err(|error| Failure::io(&format!("read {name}"), &error))?;
    Source::decode(&name, &bytes).map_err(Failure::wrong_call)
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(Failure::output)
}

/// Writes what was made from the file `source`, and never over it.
pub fn write(path: &Path, text: &str, source: Option<&Path>) -> Result<(), Failure> {
    let real = |path: &Path| fs::canonicalize(path).ok();
    if real(path).is_some() && real(path) == source.and_then(real) {
        return Err(Failure::call(
            format!("{} is the input", path.display()),
            "write to another file",
        ));
    }
    write_if_changed(path, text)
        .map_err(|error| Failure::io(&format!("write {}", path.display()), &error))
}

pub fn is_rust(source: &Source) -> bool {
    source.name.ends_with(".rs")
}

/// Whether a file holds a scanner, and not a grammar.
pub fn is_spec(source: &Source) -> bool {
    is_rust(source)
        || source.name.ends_with(".l")
        || source.text.lines().any(|line| line.starts_with("%%"))
}

/// The one scanner of `source`.
pub fn load(
    source: &Source,
    choice: &EnumChoice,
    purpose: lex::Use,
    limits: Limits,
) -> Result<Loaded, Failure> {
    let mut all = specs(source, choice, purpose, limits)?;
    if all.len() > 1 {
        let names = all
            .iter()
            .map(|derived| derived.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        let message = format!("{} derives several scanners: {names}", source.name);
        return Err(Failure::call(message, "choose one with `--enum NAME`"));
    }
    build(all.remove(0), source)
}

/// The scanners of `source`, of which there is at least one.
pub fn specs(
    source: &Source,
    choice: &EnumChoice,
    purpose: lex::Use,
    limits: Limits,
) -> Result<Vec<Derived>, Failure> {
    let configuration = choice.cfg.configuration()?;
    if !is_rust(source) {
        let mut diagnostics = Vec::new();
        let file = lex::read(source, limits, &mut diagnostics);
        lex::warn_of_unperformed(&file, purpose, &mut diagnostics);
        if purpose == lex::Use::Check {
            lex::warn_of_refusals(&file, &mut diagnostics);
        }
        let (name, spec) = (source.name.clone(), file.spec);
        return Ok(vec![Derived {
            name,
            spec,
            diagnostics,
        }]);
    }
    let (all, diagnostics) = rust_file::enums(source, limits, &configuration);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let mut all = conclude(is_sound.then_some(all), &diagnostics, source)?;
    if let Some(name) = &choice.name {
        let known = all.iter().map(|derived| derived.name.as_str());
        let error = Diagnostic::error(
            0..0,
            format!("{} derives no scanner for `{name}`", source.name),
        );
        let error = error.suggest(name, known, "name an enum that has `#[derive(Scanner)]`");
        all.retain(|derived| derived.name == *name);
        if all.is_empty() {
            return Err(Failure::wrong_call(error));
        }
    }
    if purpose != lex::Use::Check {
        all.iter_mut().for_each(warn_of_guards);
    }
    Ok(all)
}

fn warn_of_guards(
    Derived {
        spec, diagnostics, ..
    }: &mut Derived,
) {
    for rule in spec
        .rules
        .iter()
        .filter(|rule| spec.action(rule).claim == Claim::Guarded)
    {
        let warning = Diagnostic::warning(
            rule.site,
            format!("the guard of {} is taken as true", rule.label),
        );
        diagnostics.push(warning.help("only a compiled scanner can call it"));
    }
}

pub fn build(
    Derived {
        spec,
        mut diagnostics,
        ..
    }: Derived,
    source: &Source,
) -> Result<Loaded, Failure> {
    let compiled = conclude(compile(&spec, &mut diagnostics), &diagnostics, source)?;
    Ok(Loaded { spec, compiled })
}

/// The mode that `--mode` names.
pub fn mode(spec: &Spec, name: Option<&str>) -> Result<ModeId, Failure> {
    let name = name.unwrap_or("INITIAL");
    lex::condition(spec, name).ok_or_else(|| {
        let known: Vec<_> = spec.modes.iter().map(|mode| mode.name.as_str()).collect();
        let list = format!("the modes are {}", known.join(", "));
        Failure::wrong_call(
            Diagnostic::error(0..0, format!("unknown mode `{name}`")).suggest(name, known, list),
        )
    })
}
