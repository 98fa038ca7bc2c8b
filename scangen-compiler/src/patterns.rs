//! The grammar stage of a scanner: a right-linear grammar for each thing that the DFA matches.
//!
//! That is one for each rule, trailing context included: `a+/b` is matched as `a+b`, and its `Cut`
//! says to drop the last byte. In `a+/b+` neither part has a fixed length, so each also becomes a
//! pattern with an entry of its own, and the runtime searches for the place where they meet.

use scangen_runtime::__internal::{ActionId, Choice, Cut, EntryId};

use crate::diagnostic::Diagnostic;
use crate::grammar::rewrite;
use crate::limits::{Excess, Limit};
use crate::regex::{Grammar, Greed, Regex};
use crate::spec::{Convention, Rule, Spec};

/// A pattern, by its place in [`Patterns::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatternId(pub u32);

impl PatternId {
    /// Its place in a list by pattern.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Which of a pattern's matches counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// The longest.
    Longest,
    /// The first in the order of the productions, as in the regex crate.
    First,
    /// The first of those at which the runtime moves on the alphabet's mark.
    FirstMarked,
}

impl Preference {
    /// The order of preference counts only in a pattern that has a lazy repetition.
    pub fn of(pattern: &Grammar) -> Preference {
        if pattern.any(|part| matches!(part, Regex::Repeat(r) if r.greed == Greed::Lazy)) {
            Preference::First
        } else {
            Preference::Longest
        }
    }
}

/// Something that the DFA matches.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Its right-linear grammar.
    pub grammar: Grammar,
    /// Which of its matches counts.
    pub preference: Preference,
}

/// Whether the empty string can be a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EmptyMatch {
    /// It can.
    Counts,
    /// It cannot, as for a token: any other match is longer, and so is an error.
    Ignored,
}

/// A way into the DFA: the patterns that are tried together.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The patterns, in order.
    pub patterns: Vec<PatternId>,
    /// Whether the empty string can be a match.
    pub empty: EmptyMatch,
}

impl Entry {
    /// The entry for the whole language of one pattern.
    pub fn whole(pattern: PatternId) -> Entry {
        Entry {
            patterns: vec![pattern],
            empty: EmptyMatch::Counts,
        }
    }
}

/// All that a scanner's DFA matches.
pub struct Patterns {
    /// One for each rule, with its context, and then the parts that [`Cut::Search`] needs.
    pub list: Vec<Pattern>,
    /// One for each mode, and then those that [`Cut::Search`] needs.
    pub entries: Vec<Entry>,
    /// For each rule, how its token is found in its match.
    pub cuts: Vec<Cut>,
    /// For each pattern, the index of its rule.
    owners: Vec<usize>,
}

impl Patterns {
    /// Fails if a limit is passed. A rule that is refused for another reason matches nothing, so
    /// that the other rules can still be checked.
    pub fn new(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Result<Patterns, Diagnostic> {
        let most = usize::from(ActionId::LIMIT.0) - 1;
        if spec.actions.len().max(spec.modes.len()) > most {
            let message = format!("a scanner can have at most {most} rules and {most} modes");
            let help = "match the keywords with one rule, and look them up in a table";
            return Err(Diagnostic::error(spec.modes[0].site, message).help(help));
        }
        let entry = Entry {
            patterns: Vec::new(),
            empty: EmptyMatch::Ignored,
        };
        let nothing = Pattern {
            grammar: Grammar::nothing(),
            preference: Preference::Longest,
        };
        let mut patterns = Patterns {
            list: vec![nothing; spec.rules.len()],
            entries: vec![entry; spec.modes.len()],
            cuts: vec![Cut::None; spec.rules.len()],
            owners: (0..spec.rules.len()).collect(),
        };
        let mut size = 0;
        for (index, rule) in spec.rules.iter().enumerate() {
            let added = patterns.add(spec, index, diagnostics).and_then(|()| {
                size += patterns.list[index].grammar.productions.len();
                Excess::check(Limit::Grammar, &spec.limits, size)
            });
            added.map_err(|excess| excess.diagnostic(rule.site, &rule.label))?;
        }
        Ok(patterns)
    }

    fn add(
        &mut self,
        spec: &Spec,
        index: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(), Excess> {
        let rule = &spec.rules[index];
        let mut whole = Pattern {
            grammar: rewrite(&rule.pattern, &spec.limits)?,
            preference: Preference::of(&rule.pattern),
        };
        if spec.convention == Convention::Derive && whole.grammar.shortest() == Some(0) {
            diagnostics.push(matches_empty(rule));
            return Ok(());
        }
        if let Some(written) = &rule.followed_by {
            let context = rewrite(written, &spec.limits)?;
            if Preference::of(written) == Preference::First {
                whole.preference = Preference::First;
            }
            self.cuts[index] = self.cut(spec, index, &whole, &context);
            whole.grammar = whole.grammar.then(&context);
        }
        self.list[index] = whole;
        for mode in &rule.modes {
            self.entries[usize::from(mode.0)]
                .patterns
                .push(PatternId(index as u32));
        }
        Ok(())
    }

    fn cut(&mut self, spec: &Spec, owner: usize, token: &Pattern, context: &Grammar) -> Cut {
        if let Some(bytes) = token.grammar.fixed_length(spec.encoding) {
            return Cut::KeepFirst(bytes);
        }
        if let Some(bytes) = context.fixed_length(spec.encoding) {
            return Cut::DropLast(bytes);
        }
        let first = EntryId(self.entries.len() as u32);
        let (choice, preference) = match token.preference {
            Preference::Longest => (Choice::Longest, Preference::Longest),
            _ => (Choice::Preferred, Preference::FirstMarked),
        };
        for (grammar, preference) in [(context, Preference::Longest), (&token.grammar, preference)]
        {
            let grammar = grammar.clone();
            self.entries
                .push(Entry::whole(PatternId(self.list.len() as u32)));
            self.list.push(Pattern {
                grammar,
                preference,
            });
            self.owners.push(owner);
        }
        Cut::Search(first, choice)
    }

    /// The error for a limit that a later stage passed. If that stage could not tell which rule
    /// is to blame, it is the largest.
    pub fn blame(&self, excess: Excess, spec: &Spec) -> Diagnostic {
        let size = |&index: &usize| self.list[index].grammar.productions.len();
        let pattern = excess.pattern.or((0..self.list.len()).max_by_key(size));
        match pattern.map(|pattern| &spec.rules[self.owners[pattern]]) {
            Some(rule) => excess.diagnostic(rule.site, &rule.label),
            None => excess.diagnostic(spec.modes[0].site, "this scanner"),
        }
    }
}

fn matches_empty(rule: &Rule) -> Diagnostic {
    Diagnostic::error(
        rule.site,
        format!("{} can match the empty string", rule.label),
    )
    .help("a token needs at least one character: write `+` in place of `*`, or drop a `?`")
}
