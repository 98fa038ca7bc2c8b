//! A scanner as the user described it, in terms that no longer depend on the front end.

use std::collections::BTreeMap;

pub use scangen_runtime::__internal::{ErrorLength, GroupsId, ModeId};

use crate::charset::Encoding;
use crate::diagnostic::Site;
use crate::limits::Limits;
use crate::regex::{Grammar, Tagged};

/// Whose conventions a scanner follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// A rule may not match the empty string, and an error runs until no rule can go on.
    Derive,
    /// A rule may match the empty string, and an error is one character.
    Lex,
}

/// What happens when rules of the same priority match the same text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    /// It is an error.
    Refused,
    /// The earlier rule wins.
    FirstWins,
}

/// What becomes of unmatched text that follows unmatched text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmatched {
    /// It is an error of its own.
    Apart,
    /// It makes that error longer.
    Merged,
}

/// The rules and modes of one scanner.
#[derive(Clone, Debug)]
pub struct Spec {
    /// What it scans.
    pub encoding: Encoding,
    /// Whose conventions it follows.
    pub convention: Convention,
    /// What a tie does.
    pub ties: Ties,
    /// What a run of unmatched text gives.
    pub unmatched: Unmatched,
    /// How large it may be.
    pub limits: Limits,
    /// The modes, by [`ModeId`]. The first is the initial one.
    pub modes: Vec<Mode>,
    /// The rules, in the order in which they were written.
    pub rules: Vec<Rule>,
    /// The actions, by [`ActionIndex`].
    pub actions: Vec<Action>,
    /// For each action whose code is written just as an earlier one's, the first such.
    pub twins: BTreeMap<ActionIndex, ActionIndex>,
    /// The groups of the rules that have named ones, by [`GroupsId`].
    pub groups: Vec<Groups>,
}

impl Spec {
    /// A scanner with the initial mode and nothing else.
    pub fn new(convention: Convention, site: Site) -> Spec {
        Spec {
            encoding: Encoding::Utf8,
            convention,
            ties: match convention {
                Convention::Derive => Ties::Refused,
                Convention::Lex => Ties::FirstWins,
            },
            limits: Limits::default(),
            modes: vec![Mode::new("Initial", site)],
            rules: Vec::new(),
            actions: Vec::new(),
            twins: BTreeMap::new(),
            groups: Vec::new(),
            unmatched: Unmatched::Apart,
        }
    }

    /// Adds an action, for rules and modes to name.
    pub fn add_action(&mut self, action: Action) -> ActionIndex {
        self.actions.push(action);
        ActionIndex(self.actions.len() - 1)
    }

    /// Adds the groups of a rule, for its action to note.
    pub fn add_groups(&mut self, groups: Groups) -> GroupsId {
        self.groups.push(groups);
        GroupsId((self.groups.len() - 1) as u16)
    }

    /// Whether a scan has to keep more of a match than its span.
    pub fn notes_matches(&self) -> bool {
        !self.groups.is_empty()
            || self
                .actions
                .iter()
                .any(|action| action.claim != Claim::Firm)
    }

    /// The action of `rule`.
    pub fn action(&self, rule: &Rule) -> &Action {
        &self.actions[rule.action.0]
    }

    /// What to call a match of the rule at `index`. Past the rules lie their trailing contexts.
    pub fn token_name(&self, index: usize) -> String {
        let name = |rule| self.action(rule).gives.name().unwrap_or("skip");
        self.rules.get(index).map_or("context", name).to_owned()
    }

    /// Every mode's id.
    pub fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(|index| ModeId(index as u16))
    }

    /// The mode called `name`.
    pub fn mode_named(&self, name: &str) -> Option<ModeId> {
        let index = self.modes.iter().position(|mode| mode.name == name)?;
        Some(ModeId(index as u16))
    }
}

/// A set of rules that apply together: lex's start condition.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Its name.
    pub name: String,
    /// Where it was declared.
    pub site: Site,
    /// What to do when the input ends in it.
    pub at_end: Option<ActionIndex>,
}

impl Mode {
    /// A mode in which the end of the input does nothing.
    pub fn new(name: &str, site: Site) -> Mode {
        Mode {
            name: name.to_owned(),
            site,
            at_end: None,
        }
    }
}

/// A pattern, where it applies, and what its match does.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What messages call it.
    pub label: String,
    /// Where it was written.
    pub site: Site,
    /// The token's text. A name may stand only at the end of a right side.
    pub pattern: Grammar,
    /// What has to follow. It counts towards the longest match, and stays in the input.
    pub followed_by: Option<Grammar>,
    /// Between matches of the same length, the higher wins.
    pub priority: usize,
    /// The modes in which it applies.
    pub modes: Vec<ModeId>,
    /// What its match does.
    pub action: ActionIndex,
}

/// The named groups of one rule.
#[derive(Clone, Debug)]
pub struct Groups {
    /// The rule's pattern, without its trailing context.
    pub pattern: Tagged,
    /// Whether anything asks for them.
    pub need: Need,
    /// What messages call the rule.
    pub label: String,
    /// Where the rule was written.
    pub site: Site,
}

/// How sure it is that a rule's groups are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// They are, so groups that pass a limit are an error.
    Certain,
    /// Their names may be there only for the reader, so that is a warning.
    Possible,
}

/// Whether an action keeps the match that it has won.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Always.
    Firm,
    /// If its guard holds.
    Guarded,
    /// Unless it rejects it.
    Rejectable,
}

/// An action, by its place in [`Spec::actions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ActionIndex(pub usize);

/// What a match does: some steps, and then a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// What is done to the scanner, in order.
    pub steps: Vec<Step>,
    /// What comes of the match.
    pub gives: Gives,
    /// Whether it keeps the match.
    pub claim: Claim,
}

impl Action {
    /// An action that always keeps its match.
    pub fn new(steps: Vec<Step>, gives: Gives) -> Action {
        Action {
            steps,
            gives,
            claim: Claim::Firm,
        }
    }

    /// Whether the runtime can drop the match by itself.
    pub fn is_skip(&self) -> bool {
        self.steps.is_empty() && self.gives == Gives::Nothing && self.claim == Claim::Firm
    }
}

/// The name of the token for `return ';';`.
pub const CHAR: &str = "Char";
/// The name of the token for `ECHO;`.
pub const ECHO: &str = "Echo";

/// What a [`CHAR`] holds. In a scanner of bytes, it is a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Character {
    /// This one.
    Fixed(char),
    /// The first of the token's text. If there is none, the scan ends.
    First,
}

/// What comes of a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gives {
    /// Nothing: scanning goes on.
    Nothing,
    /// The token of this name.
    Token(String),
    /// The token [`CHAR`], which holds one character.
    Character(Character),
    /// The token [`ECHO`]: text that a filter copies to its output.
    Echo,
    /// What the next best match gives.
    Rejection,
    /// Whatever the user's code decides. Where that cannot be run, the match is shown under this
    /// name or, with none, skipped.
    Code(Option<String>),
}

impl Gives {
    /// The name under which a match is shown where the user's code cannot run. `None` for a skip.
    pub fn name(&self) -> Option<&str> {
        match self {
            Gives::Token(name) | Gives::Code(Some(name)) => Some(name),
            Gives::Character(_) => Some(CHAR),
            Gives::Echo => Some(ECHO),
            Gives::Nothing | Gives::Rejection | Gives::Code(None) => None,
        }
    }
}

/// Something that an action does to the scanner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Changes the mode.
    Begin(ModeId),
    /// Saves the mode and changes it.
    Push(ModeId),
    /// Saves the mode, and stays in it.
    Save,
    /// Returns to the saved mode.
    Pop,
    /// Keeps this many bytes of the token, or all of it. A character that they split is kept whole.
    Less(usize),
    /// Gives back at least this many bytes of the token, or all of it.
    GiveBack(usize),
    /// Joins the token to the next match.
    More,
    /// Ends the scan after this match.
    Finish,
    /// Makes these groups those of the match. It is always the first step.
    NoteGroups(GroupsId),
    /// Calls the user's function that comes before each action.
    PreAction,
    /// Makes that action come next, on the same match. So `ECHO; return A;` gives two tokens.
    Then(ActionIndex),
}
