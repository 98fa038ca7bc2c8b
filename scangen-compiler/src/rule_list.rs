//! The front end for rules that a program lists at run time. They mean what they do in the derive.

use crate::diagnostic::{Diagnostic, Site, shorten};
use crate::regex::{self, Flags, Grammar};
use crate::spec::{self, Action, Gives, Groups, Mode, ModeId, Need, Spec, Step};

/// A pattern, and what its match does.
///
/// ```
/// use scangen::dynamic::{Rule, Scanner};
///
/// let scanner = Scanner::from_rules(&[
///     Rule::token("If", "if").ignore_case(),
///     Rule::regex("Call", "[a-z]+").followed_by(r"\("),
///     Rule::skip("[ (]"),
/// ])?;
/// let names: Vec<_> = scanner.tokens("IF f(").flat_map(|token| token.name).collect();
/// assert_eq!(names, ["If", "Call"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    name: Option<String>,
    pattern: String,
    priority: Option<usize>,
    ignore_case: bool,
    followed_by: Option<String>,
    not_followed_by: Option<String>,
    modes: Vec<String>,
    change: Option<Change>,
}

#[derive(Clone, Debug)]
enum Change {
    Begin(String),
    Push(String),
    Pop,
}

impl Rule {
    /// The token `name`, for this text.
    pub fn token(name: &str, text: &str) -> Rule {
        Rule::regex(name, &regex::escape(text)).priority(2 * text.len())
    }

    /// The token `name`, for this pattern in the regex crate's syntax.
    pub fn regex(name: &str, pattern: &str) -> Rule {
        Rule {
            name: Some(name.to_owned()),
            ..Rule::skip(pattern)
        }
    }

    /// Text that gives no token.
    pub fn skip(pattern: &str) -> Rule {
        Rule {
            name: None,
            pattern: pattern.to_owned(),
            priority: None,
            ignore_case: false,
            followed_by: None,
            not_followed_by: None,
            modes: Vec::new(),
            change: None,
        }
    }

    /// Between matches of the same length, the higher priority wins.
    pub fn priority(mut self, priority: usize) -> Rule {
        self.priority = Some(priority);
        self
    }

    /// Matches letters in either case.
    pub fn ignore_case(mut self) -> Rule {
        self.ignore_case = true;
        self
    }

    /// Needs this context, which counts towards the longest match and stays in the input.
    pub fn followed_by(mut self, pattern: &str) -> Rule {
        self.followed_by = Some(pattern.to_owned());
        self
    }

    /// Needs the next character not to be in this class.
    pub fn not_followed_by(mut self, class: &str) -> Rule {
        self.not_followed_by = Some(class.to_owned());
        self
    }

    /// Applies in this mode, which that declares. Call it once for each mode; without a call, the
    /// rule applies in `Initial`.
    pub fn mode(mut self, mode: &str) -> Rule {
        self.modes.push(mode.to_owned());
        self
    }

    /// Changes to this mode.
    pub fn begin(mut self, mode: &str) -> Rule {
        self.change = Some(Change::Begin(mode.to_owned()));
        self
    }

    /// Saves the mode, and changes to this one.
    pub fn push(mut self, mode: &str) -> Rule {
        self.change = Some(Change::Push(mode.to_owned()));
        self
    }

    /// Returns to the saved mode.
    pub fn pop(mut self) -> Rule {
        self.change = Some(Change::Pop);
        self
    }
}

/// Adds `rules` to `spec`. Their diagnostics have no site, and name the rule.
pub fn add(spec: &mut Spec, rules: &[Rule], diagnostics: &mut Vec<Diagnostic>) {
    for mode in rules.iter().flat_map(|rule| &rule.modes) {
        if spec.mode_named(mode).is_none() {
            spec.modes.push(Mode::new(mode, Site::default()));
        }
    }
    for rule in rules {
        let pattern = shorten(&format!("{:?}", rule.pattern));
        let label = match &rule.name {
            Some(name) => format!("`{name}` ({pattern})"),
            None => format!("the skip {pattern}"),
        };
        if let Err(mut error) = add_one(spec, rule, label.clone()) {
            error.message = format!("in {label}: {}", error.message);
            diagnostics.push(error);
        }
    }
}

fn add_one(spec: &mut Spec, rule: &Rule, label: String) -> Result<(), Diagnostic> {
    let (site, limits) = (Site::default(), spec.limits);
    let flags = Flags {
        ignore_case: rule.ignore_case,
        ..Flags::new(spec.encoding)
    };
    let parse = |text: &str| regex::parse(text, flags, &limits).map_err(|e| e.within(text, site));
    let mode = |name: &str| {
        spec.mode_named(name).ok_or_else(|| {
            let known = spec.modes.iter().map(|mode| mode.name.as_str());
            Diagnostic::error(site, format!("unknown mode `{name}`")).suggest(
                name,
                known,
                "give it a rule",
            )
        })
    };
    let parsed = parse(&rule.pattern)?;
    let mut pattern = Grammar::from(parsed.regex);
    if let Some(class) = &rule.not_followed_by {
        let look = regex::not_before(class, flags, &limits).map_err(|e| e.within(class, site))?;
        pattern = pattern.then(&look.into());
    }
    let followed_by = rule.followed_by.as_deref().map(parse).transpose()?;
    let mut modes = rule
        .modes
        .iter()
        .map(|name| mode(name))
        .collect::<Result<Vec<_>, _>>()?;
    modes.extend(modes.is_empty().then_some(ModeId(0)));
    modes.sort_unstable();
    modes.dedup();
    let mut steps = match &rule.change {
        None => vec![],
        Some(Change::Begin(name)) => vec![Step::Begin(mode(name)?)],
        Some(Change::Push(name)) => vec![Step::Push(mode(name)?)],
        Some(Change::Pop) => vec![Step::Pop],
    };
    let gives = rule.name.clone().map_or(Gives::Nothing, Gives::Token);
    if let Some(pattern) = parsed.tagged.filter(|_| rule.name.is_some()) {
        let groups = Groups {
            pattern,
            need: Need::Possible,
            label: label.clone(),
            site,
        };
        steps.insert(0, Step::NoteGroups(spec.add_groups(groups)));
    }
    let action = spec.add_action(Action::new(steps, gives));
    spec.rules.push(spec::Rule {
        label,
        site,
        pattern,
        followed_by: followed_by.map(|context| context.regex.into()),
        priority: rule.priority.unwrap_or(parsed.priority),
        modes,
        action,
    });
    Ok(())
}
