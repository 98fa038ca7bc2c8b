//! Reads `#[scanner(...)]` on the enum.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::arguments::{self, Argument, First, Options, Usage};
use super::literal::Text;
use super::{Dialect, Report};
use crate::charset::Encoding;
use crate::limits::{self, Limits};
use crate::spec::{Ties, Unmatched};

/// Each option and how it is written, for the message about one that is unknown or malformed.
const OPTIONS: &[Usage] = &[
    ("skip", "`skip \"regex\"` or `skip(\"regex\", options...)`"),
    ("subpattern", "`subpattern name = \"regex\"`"),
    ("modes", "`modes(Str, Comment)`"),
    ("extras", "`extras = Type`"),
    ("error", "`error = Type` or `error(Type, callback)`"),
    ("utf8", "`utf8 = false` or `utf8 = true`"),
    ("first_rule_wins", "`first_rule_wins` alone"),
    ("merge_unmatched", "`merge_unmatched` alone"),
    ("ignore", "`ignore(case)`"),
    ("limits", "`limits(states = 500_000)`"),
    ("no_names", "`no_names` alone"),
    ("lifetime", "`lifetime = 'a` or `lifetime = none`"),
    ("type", "`type T = Type`"),
    ("crate", "`crate = path::to::scangen`"),
    ("export_dir", "`export_dir = \"folder\"`"),
];

/// Which lifetime the source has.
pub(super) enum SourceLifetime {
    /// The enum's only one, which callbacks and types may also call `'s`.
    Implied,
    /// None of the enum's.
    Separate,
    Named(syn::Lifetime),
}

/// The options of the whole scanner.
pub(super) struct Settings {
    /// Each skip as it was written, with its arguments.
    pub skips: Vec<(Argument, Vec<Argument>)>,
    pub subpatterns: Vec<(Ident, Text)>,
    pub modes: Option<Vec<Ident>>,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<TokenStream>,
    pub encoding: Encoding,
    pub ties: Ties,
    pub unmatched: Unmatched,
    pub ignore_case: bool,
    pub limits: Limits,
    pub has_names: bool,
    pub lifetime: SourceLifetime,
    pub types: Vec<(Ident, TokenStream)>,
    pub runtime: Option<TokenStream>,
}

impl Settings {
    pub fn read(
        attributes: &[syn::Attribute],
        dialect: Dialect,
        limits: Limits,
        report: &mut Report,
    ) -> Settings {
        let mut settings = Settings {
            skips: Vec::new(),
            subpatterns: Vec::new(),
            modes: None,
            extras: None,
            error: None,
            error_callback: None,
            encoding: Encoding::Utf8,
            ties: Ties::Refused,
            unmatched: Unmatched::Apart,
            ignore_case: false,
            limits,
            has_names: dialect == Dialect::Scanner,
            lifetime: SourceLifetime::Implied,
            types: Vec::new(),
            runtime: None,
        };
        let name = dialect.attribute();
        let mut options = Options::new(OPTIONS, &["skip", "subpattern", "type"]);
        for attribute in attributes.iter().filter(|a| a.path().is_ident(name)) {
            let usage = format!("#[{name}(skip \" +\")]");
            for argument in arguments::of_attribute(attribute, &usage, report) {
                options.read(&argument, report, |name, report| {
                    settings.set(name, &argument, report)
                });
            }
        }
        settings
    }

    fn set(&mut self, name: &str, argument: &Argument, report: &mut Report) -> Option<()> {
        match name {
            "skip" if Text::refuse_constant(&argument.rest(), report) => {}
            "subpattern" if Text::refuse_constant(&argument.rest().value()?, report) => {}
            "skip" => {
                let rule = argument.list(First::Other).or_else(|| {
                    Text::read(&argument.rest())?;
                    Some(vec![argument.rest()])
                })?;
                self.skips.push((argument.clone(), rule));
            }
            "subpattern" => {
                let definition = argument.rest();
                let text = Text::read(&definition.value()?)?;
                self.subpatterns.push((definition.key()?.clone(), text));
            }
            "modes" => {
                let modes = argument.list(First::Other)?;
                self.modes = Some(modes.iter().map(Argument::parse).collect::<Option<_>>()?);
            }
            "extras" => self.extras = Some(type_of(&argument.value()?)?),
            "error" => self.set_error(argument)?,
            "utf8" => {
                if !argument.parse_value::<syn::LitBool>()?.value {
                    self.encoding = Encoding::Bytes;
                }
            }
            "first_rule_wins" => self.ties = argument.is_flag().then_some(Ties::FirstWins)?,
            "merge_unmatched" => {
                self.unmatched = argument.is_flag().then_some(Unmatched::Merged)?
            }
            "ignore" => self.ignore_case = argument.is_ignore_case().then_some(true)?,
            "limits" => {
                for limit in argument.list(First::Other)? {
                    let (name, site) = (limit.key()?.to_string(), report.site(&limit));
                    let set = limits::set_by_name(&mut self.limits, &name, limit.number()?, site);
                    report.diagnostics.extend(set.err());
                }
            }
            "no_names" => self.has_names = argument.is_flag().then_some(false)?,
            "lifetime" => {
                self.lifetime = match argument.parse_value::<Ident>() {
                    Some(word) => (word == "none").then_some(SourceLifetime::Separate)?,
                    None => SourceLifetime::Named(argument.parse_value()?),
                };
            }
            "type" => {
                let definition = argument.rest();
                self.types
                    .push((definition.key()?.clone(), type_of(&definition.value()?)?));
            }
            "crate" => {
                self.runtime = Some(argument.parse_value::<syn::Path>()?.into_token_stream())
            }
            // logos draws its automaton there. `scangen explain` does that here.
            _ => drop(argument.parse_value::<syn::LitStr>()?),
        }
        Some(())
    }

    fn set_error(&mut self, argument: &Argument) -> Option<()> {
        let parts = argument
            .list(First::Type)
            .or_else(|| Some(vec![argument.value()?]))?;
        let (error, rest) = parts.split_first()?;
        self.error = Some(type_of(error)?);
        self.error_callback = match rest {
            [] => None,
            [callback] => Some(match callback.value() {
                Some(value) => {
                    (callback.key()? == "callback").then(|| value.into_token_stream())?
                }
                None => callback.to_token_stream(),
            }),
            _ => return None,
        };
        Some(())
    }
}

fn type_of(argument: &Argument) -> Option<TokenStream> {
    argument
        .parse::<syn::Type>()
        .map(|_| argument.to_token_stream())
}
