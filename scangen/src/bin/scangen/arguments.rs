//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use scangen_compiler::derive::Configuration;
use scangen_compiler::diagnostic::Site;
use scangen_compiler::limits::{Limits, set_by_name};

use crate::failure::Failure;

/// Runs, checks and generates scanners, and converts regexes, grammars and automata.
#[derive(Parser)]
#[command(
    name = "scangen",
    version,
    after_help = "\
SPEC is a lex file, or a Rust file with a derived enum.
LANG is `-e REGEX`, a grammar file, or the JSON of a grammar or an automaton.

Examples:
  scangen run calc.l input.txt
  scangen check src/token.rs
  scangen generate calc.l -o src/calc.rs
  scangen convert -e '(a|b)*abb' --to dfa
  scangen equiv -e 'a(ba)*' -e '(ab)*a'
  scangen explain calc.l -o calc.html

Exit status: 0 for success; 1 for a faulty spec, unmatched input or different languages;
2 for a wrong call, or a file that cannot be read."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Raise a limit: nesting, repetition, grammar, nfa_states, states or table_bytes
    #[arg(long, global = true, value_name = "NAME=N", display_order = 100)]
    limit: Vec<String>,
}

impl Arguments {
    pub fn limits(&self) -> Result<Limits, Failure> {
        let mut limits = Limits::default();
        for setting in &self.limit {
            let parsed = setting
                .split_once('=')
                .and_then(|(name, value)| Some((name, value.parse().ok()?)));
            let (name, value) = parsed.ok_or_else(|| {
                Failure::call(
                    format!("`--limit {setting}` has no number"),
                    "write it as `--limit states=500000`",
                )
            })?;
            set_by_name(&mut limits, name, value, Site::default()).map_err(Failure::wrong_call)?;
        }
        Ok(limits)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Scan files or standard input, with no compile step
    #[command(after_help = "Examples:
  scangen run calc.l input.txt
  echo 'let x' | scangen run src/token.rs --format jsonl
  scangen run c.l --format count src/*.c")]
    Run(Run),
    /// Report a scanner's faults and its size
    #[command(after_help = "Example:\n  scangen check calc.l")]
    Check(Spec),
    /// Write a scanner as Rust, to check in
    #[command(after_help = "Examples:
  scangen generate calc.l -o src/calc.rs
  scangen generate calc.l -o src/calc.rs --check")]
    Generate(Generate),
    /// Convert among regexes, grammars and automata
    #[command(after_help = "Examples:
  scangen convert -e '(ab)*(p|q)+' --to right-linear --method stack --steps
  scangen convert number.reg --to regex
  scangen convert calc.l --to dfa --format svg > calc.svg")]
    Convert(Convert),
    /// Tell whether two languages are equal, or show a text that only one has
    #[command(after_help = "Examples:
  scangen equiv -e 'a(ba)*' -e '(ab)*a'
  scangen equiv number.reg -e '[0-9]+'")]
    Equiv(Languages),
    /// Write one HTML page that shows every stage
    #[command(after_help = "Examples:
  scangen explain -e '(a|b)*abb' -o abb.html
  scangen explain calc.l -o calc.html")]
    Explain(Explain),
}

#[derive(Args)]
pub struct Spec {
    /// A lex file, or a Rust file with a derived enum
    #[arg(value_name = "SPEC")]
    pub path: PathBuf,
    #[command(flatten)]
    pub choice: EnumChoice,
}

#[derive(Args)]
pub struct EnumChoice {
    /// The enum to take, if the Rust file derives several
    #[arg(long = "enum", value_name = "NAME", id = "enum")]
    pub name: Option<String>,
    #[command(flatten)]
    pub cfg: Cfg,
}

#[derive(Args)]
pub struct Cfg {
    /// Take a `cfg` of a Rust file as true, as in 'feature="x"', or as false, as in 'not(test)'
    #[arg(long = "cfg", value_name = "OPTION")]
    options: Vec<String>,
}

impl Cfg {
    pub fn configuration(&self) -> Result<Configuration, Failure> {
        let mut configuration = Configuration::default();
        for option in &self.options {
            let help =
                "write `--cfg name`, `--cfg 'feature=\"name\"'`, or either inside `not(...)`";
            configuration
                .set(option)
                .ok_or_else(|| Failure::call(format!("`--cfg {option}` names no option"), help))?;
        }
        Ok(configuration)
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub spec: Spec,
    /// The files to scan; `-` or none for standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How to print the tokens
    #[arg(long, value_enum, default_value = "text")]
    pub format: TokenFormat,
    /// The mode, or start condition, to start in
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Show skipped text too
    #[arg(long)]
    pub all: bool,
    /// Scan the bytes as they are, even a byte-order mark or UTF-16
    #[arg(long)]
    pub raw: bool,
    /// The most bytes that one token may need [default: 256 MiB]
    #[arg(long, value_name = "BYTES")]
    pub token_limit: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TokenFormat {
    /// A line for each token: its place, name and text
    Text,
    /// A JSON object for each token
    Jsonl,
    /// Only the number of tokens
    Count,
    /// The text that `ECHO` and no rule take, as a flex filter prints it
    Echo,
}

#[derive(Args)]
pub struct Generate {
    /// A lex file, or a Rust file with a derived enum
    pub spec: PathBuf,
    #[command(flatten)]
    pub cfg: Cfg,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if FILE is stale
    #[arg(long, requires = "output")]
    pub check: bool,
}

/// One language, or one spec.
#[derive(Args)]
pub struct Subject {
    /// A grammar, the JSON of a grammar or an automaton, or a SPEC; `-` for standard input
    #[arg(value_name = "LANG|SPEC", required_unless_present = "regex")]
    pub path: Option<PathBuf>,
    /// A regex, in the syntax of the regex crate
    #[arg(short = 'e', long, conflicts_with = "path", allow_hyphen_values = true)]
    pub regex: Option<String>,
    #[command(flatten)]
    pub choice: EnumChoice,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub subject: Subject,
    /// What to convert to
    #[arg(long, value_enum)]
    pub to: Target,
    /// How to make a grammar right-linear [default: rewrite]
    #[arg(long, value_enum)]
    pub method: Option<Method>,
    /// Print each step before the result
    #[arg(long)]
    pub steps: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// The mode whose rules to take from a SPEC
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    Regex,
    RightLinear,
    LeftLinear,
    Cfg,
    Reg,
    Nfa,
    Dfa,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    Rewrite,
    Stack,
    BottomUp,
    Automaton,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Dot,
    Mermaid,
    Svg,
}

/// A language as it was given.
pub enum Given {
    Regex(String),
    File(PathBuf),
}

/// Languages, in the order of the command line, which a derived parser would lose.
pub struct Languages(pub Vec<Given>);

impl Args for Languages {
    fn augment_args(command: clap::Command) -> clap::Command {
        let regex = clap::arg!(-e --regex <REGEX> "A regex, in the syntax of the regex crate");
        let file = clap::arg!([LANG]... "A grammar, or the JSON of a grammar or an automaton");
        command
            .arg(
                regex
                    .action(clap::ArgAction::Append)
                    .allow_hyphen_values(true),
            )
            .arg(file.value_parser(clap::value_parser!(PathBuf)))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Languages::augment_args(command)
    }
}

impl clap::FromArgMatches for Languages {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Languages, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let regexes = matches
            .get_many("regex")
            .into_iter()
            .flatten()
            .cloned()
            .map(Given::Regex);
        let files = matches
            .get_many("LANG")
            .into_iter()
            .flatten()
            .cloned()
            .map(Given::File);
        let mut all: Vec<_> = places("regex")
            .zip(regexes)
            .chain(places("LANG").zip(files))
            .collect();
        all.sort_by_key(|&(place, _)| place);
        Ok(Languages(all.into_iter().map(|(_, given)| given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Languages::from_arg_matches(matches).map(|languages| *self = languages)
    }
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub subject: Subject,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    pub output: PathBuf,
}
