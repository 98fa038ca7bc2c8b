//! One HTML page that shows every stage, and scans what the reader types.

use serde_json::{Value, json};

use super::{Picture, draw, escape_markup};
use crate::convert::{Automaton, Converter, Trace};
use crate::dfa::Dfa;
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::Grammar;
use crate::limits::Limits;
use crate::notation::{Notation, Written, print};
use crate::patterns::{EmptyMatch, PatternId, Patterns};
use crate::spec::{Action, Claim, Convention, Encoding, Gives, ModeId, Rule, Spec, Step};
use crate::{Compiled, tables};
use scangen_runtime::__internal::{Choice, Cut};

/// How many lines of a listing are shown, how many rules' grammars, and how many moves the page's
/// scanner may have.
const MAX_LINES: usize = 1500;
const MAX_GRAMMARS: usize = 300;
const MAX_MOVES: usize = 4_000_000;

/// The page of one language, which was written as `text`.
pub fn language_page(
    title: &str,
    text: &str,
    language: &Written,
    limits: Limits,
) -> Result<String, Diagnostic> {
    let mut spec = Spec::new(Convention::Lex, Site::default());
    spec.limits = limits;
    let action = spec.add_action(Action {
        claim: Claim::Firm,
        steps: Vec::new(),
        gives: Gives::Token("match".to_owned()),
    });
    spec.rules.push(Rule {
        label: "this language".to_owned(),
        site: Site::default(),
        pattern: language
            .grammar
            .regular(&limits)
            .map_err(|fault| language.explain(fault))?,
        followed_by: None,
        priority: 0,
        modes: vec![ModeId(0)],
        action,
    });
    let mut diagnostics = Vec::new();
    let compiled = Patterns::new(&spec, &mut diagnostics).and_then(|mut patterns| {
        patterns.entries[0].empty = EmptyMatch::Counts;
        crate::compile_patterns(&spec, patterns, &mut diagnostics)
    });
    let compiled = compiled.ok_or_else(|| diagnostics.remove(diagnostics.len() - 1))?;
    let page = Page {
        spec: &spec,
        compiled: &compiled,
        is_language: true,
    };
    Ok(page.write(title, text, &page.grammar(&language.grammar, PatternId(0))))
}

/// The page of a scanner, which was written as `text`.
pub fn scanner_page(title: &str, text: &str, spec: &Spec, compiled: &Compiled) -> String {
    let page = Page {
        spec,
        compiled,
        is_language: false,
    };
    let rules = spec
        .rules
        .iter()
        .zip(0..)
        .take(MAX_GRAMMARS)
        .map(|(rule, id)| {
            let grammar = page.grammar(&rule.pattern, PatternId(id));
            format!(
                "<details><summary>{}</summary>{grammar}</details>\n",
                escape_markup(&rule.label)
            )
        });
    let more = (spec.rules.len() > MAX_GRAMMARS)
        .then(|| format!("<p>Only the first {MAX_GRAMMARS} rules are shown.</p>"));
    page.write(title, text, &String::from_iter(rules.chain(more)))
}

fn listing(text: &str) -> String {
    let shown = Vec::from_iter(text.lines().take(MAX_LINES)).join("\n");
    let more = text
        .lines()
        .count()
        .checked_sub(MAX_LINES + 1)
        .map(|more| format!("\n… and {} more lines", more + 1));
    format!(
        "<pre>{}{}</pre>\n",
        escape_markup(&shown),
        more.unwrap_or_default()
    )
}

fn figure(automaton: &Automaton) -> String {
    let picture = match draw(automaton, Picture::Svg) {
        Ok(svg) => format!("<figure tabindex=\"0\">{svg}</figure>"),
        Err(_) => "<p>It is too large to draw. To see the picture of one pattern, give it to \
                   <code>scangen explain -e</code>.</p>"
            .to_owned(),
    };
    format!(
        "{picture}<details><summary>As text</summary>{}</details>",
        listing(&automaton.to_string())
    )
}

struct Page<'a> {
    spec: &'a Spec,
    compiled: &'a Compiled,
    is_language: bool,
}

impl Page<'_> {
    fn write(&self, title: &str, text: &str, grammars: &str) -> String {
        let (
            spec,
            Compiled {
                nfa,
                dfa,
                minimal,
                classes,
                patterns,
                rankings,
                ..
            },
        ) = (self.spec, self.compiled);
        let token = |pattern: PatternId| {
            if self.is_language {
                String::new()
            } else {
                spec.token_name(rankings.first(pattern).index())
            }
        };
        let is_modal = spec.modes.len() > 1;
        let modes = Vec::from_iter(spec.modes.iter().map(|mode| {
            if is_modal {
                mode.name.clone()
            } else {
                String::new()
            }
        }));
        let starts = Vec::from_iter(
            (0..spec.rules.len() as u32).map(|rule| (PatternId(rule), String::new())),
        );
        let automata = [
            (
                "nfa",
                "NFA",
                "Each name of the grammar is a state, and each rule a move.",
                Automaton::of_nfa(nfa, &starts, &token),
            ),
            (
                "dfa",
                "DFA",
                "Each state is the set of NFA states that some text leads to.",
                Automaton::of_dfa(dfa, &modes, &token),
            ),
            (
                "minimal",
                "Minimal DFA",
                "States that no text tells apart are merged.",
                Automaton::of_dfa(minimal, &modes, &token),
            ),
        ];
        let sizes = [
            ("Rules", spec.rules.len()),
            (
                "Grammar rules",
                patterns
                    .list
                    .iter()
                    .map(|pattern| pattern.grammar.productions.len())
                    .sum(),
            ),
            ("NFA states", automata[0].3.states),
            ("DFA states", automata[1].3.states),
            ("Minimal DFA states", automata[2].3.states),
            ("Classes of characters", minimal.alphabet.len),
            ("Columns of the table", classes.list.len()),
            ("Table bytes", tables::size(spec, self.compiled)),
        ];
        let sizes = String::from_iter(
            sizes.map(|(name, size)| format!("<tr><th>{name}</th><td>{size}</td></tr>")),
        );
        let [nfa, dfa, minimal] = automata.map(|(id, heading, about, automaton)| {
            format!(
                "<section id=\"{id}\"><h2>{heading}</h2><p>{about}</p>{}</section>\n",
                figure(&automaton)
            )
        });
        // In a script, only `<` can end the element or start a comment.
        let data = self.data().to_string().replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            title = escape_markup(title),
            style = include_str!("page.css"),
            heading = if self.is_language { "Pattern" } else { "Rules" },
            source = listing(text),
            script = include_str!("page.js"),
            grammars = grammars,
            nfa = nfa,
            dfa = dfa,
            minimal = minimal,
            sizes = sizes,
            data = data,
        )
    }

    /// A pattern's right-linear grammar, and the steps from `written` to it.
    fn grammar(&self, written: &Grammar, pattern: PatternId) -> String {
        let limits = self.spec.limits;
        let mut converter = Converter {
            limits,
            trace: Trace::new(Some((Notation::Textbook, limits))),
        };
        // With trailing context, the steps are those of the token alone.
        let whole = &self.compiled.patterns.list[pattern.index()].grammar;
        let (grammar, steps) = match converter.rewritten(written) {
            Ok(_) if self.compiled.patterns.cuts[pattern.index()] != Cut::None => {
                (whole.clone(), converter.trace.to_string())
            }
            Ok(grammar) => (grammar, converter.trace.to_string()),
            Err(_) => (
                whole.clone(),
                "There are too many steps to show.".to_owned(),
            ),
        };
        let steps = listing(if steps.is_empty() {
            "It is right-linear as it stands."
        } else {
            &steps
        });
        format!(
            "{}<details><summary>Steps</summary>{steps}</details>",
            listing(&print::grammar(&grammar, Notation::Textbook))
        )
    }

    /// What the page's script needs to scan.
    fn data(&self) -> Value {
        let (
            spec,
            Dfa {
                alphabet,
                contexts,
                moves,
                accepts,
                starts,
            },
        ) = (self.spec, &self.compiled.minimal);
        if moves.len() > MAX_MOVES {
            return Value::Null;
        }
        let action = |action: &Action| {
            let steps = action.steps.iter().map(|step| match *step {
                Step::Begin(mode) => json!(["begin", mode.0]),
                Step::Push(mode) => json!(["push", mode.0]),
                Step::Pop => json!(["pop"]),
                Step::Less(bytes) => json!(["less", bytes]),
                Step::More => json!(["more"]),
                Step::Finish => json!(["finish"]),
                Step::Save => json!(["save"]),
                Step::GiveBack(bytes) => json!(["giveBack", bytes]),
                Step::Then(next) => json!(["then", next.0]),
                Step::NoteGroups(_) | Step::PreAction => json!(["nothing"]),
            });
            json!({"name": action.gives.name(), "steps": Vec::from_iter(steps)})
        };
        let rules = spec
            .rules
            .iter()
            .zip(&self.compiled.patterns.cuts)
            .map(|(rule, cut)| {
                let cut = match *cut {
                    Cut::None => json!(["none"]),
                    Cut::KeepFirst(bytes) => json!(["keep", bytes]),
                    Cut::DropLast(bytes) => json!(["drop", bytes]),
                    Cut::Search(entry, Choice::Longest) => json!(["longest", entry.0]),
                    Cut::Search(entry, Choice::Preferred) => json!(["preferred", entry.0]),
                };
                json!({"action": action(spec.action(rule)), "cut": cut})
            });
        let at_end = spec
            .modes
            .iter()
            .map(|mode| mode.at_end.map(|index| action(&spec.actions[index.0])));
        json!({
            "isLanguage": self.is_language,
            "readsBytes": spec.encoding == Encoding::Bytes,
            "shortErrors": spec.convention == Convention::Lex,
            "runs": Vec::from_iter(alphabet.runs.iter().map(|&((_, last), symbol)| [last, symbol.0])),
            "contextOf": Vec::from_iter(contexts.of_symbol.iter().map(|context| context.0)),
            "mark": alphabet.mark.map(|mark| mark.0),
            "contexts": contexts.samples.len(),
            "moves": Vec::from_iter(moves.iter().map(|state| state.0)),
            "accepts": Vec::from_iter(accepts.iter().map(|pattern| pattern.map(|pattern| self.compiled.rankings.first(pattern).0))),
            "starts": Vec::from_iter(starts.iter().map(|state| state.0)),
            "rules": Vec::from_iter(rules),
            "atEnd": Vec::from_iter(at_end),
        })
    }
}
