//! The JSON forms of grammars and automata.

use std::collections::BTreeMap;

use serde_json::Value;

use super::names::Collector;
use super::{Notation, Written, print};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Site};
use crate::regex::{Grammar, NameId, Regex};

/// `text` as a JSON string.
pub fn string(text: &str) -> String {
    Value::from(text).to_string()
}

/// A JSON array of `items`, which are JSON already.
pub fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

/// A set as a JSON array of ranges.
pub fn chars(set: &CharSet) -> String {
    array(
        set.ranges()
            .iter()
            .map(|(first, last)| format!("[{first},{last}]")),
    )
}

/// The JSON of a grammar with no assertions.
pub fn print_grammar(grammar: &Grammar, notation: Notation) -> String {
    fn side(rhs: &Regex, names: &[String]) -> String {
        array(rhs.items().iter().map(|item| match item {
            Regex::Set(set) => format!(r#"{{"chars":{}}}"#, chars(set)),
            Regex::Name(name) => format!(r#"{{"name":{}}}"#, string(&names[name.index()])),
            Regex::Repeat(repeat) => {
                let (body, max) = (side(&repeat.body, names), Value::from(repeat.max));
                format!(r#"{{"repeat":{body},"min":{},"max":{max}}}"#, repeat.min)
            }
            Regex::Choice(sides) => format!(
                r#"{{"choice":{}}}"#,
                array(sides.iter().map(|one| side(one, names)))
            ),
            other => format!(r#"{{"choice":[{}]}}"#, side(other, names)),
        }))
    }
    let names = print::names(grammar, notation);
    let rules = grammar.productions.iter().map(|production| {
        let (lhs, rhs) = (
            string(&names[production.lhs.index()]),
            side(&production.rhs, &names),
        );
        format!(r#"{{"lhs":{lhs},"rhs":{rhs}}}"#)
    });
    format!(
        r#"{{"start":{},"rules":{}}}"#,
        string(&names[0]),
        array(rules)
    )
}

/// Reads the JSON of a grammar, or of an automaton as its grammar. `None` after an error.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
    let value: Value = (serde_json::from_str(text))
        .map_err(|error| {
            let lines = text
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1));
            let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            diagnostics.push(Diagnostic::error(
                at..at + 1,
                format!("invalid JSON: {error}"),
            ));
        })
        .ok()?;
    let root = Node {
        value: &value,
        path: String::new(),
    };
    let read = match value.get("transitions") {
        Some(_) => read_automaton(&root).map(Some),
        None => read_grammar(&root, text).map(|collector| collector.finish(diagnostics)),
    };
    read.map_err(|error| diagnostics.push(error)).ok()?
}

/// A value, and the way to it for messages.
struct Node<'v> {
    value: &'v Value,
    path: String,
}

impl<'v> Node<'v> {
    fn field(&self, key: &str) -> Node<'v> {
        Node {
            value: &self.value[key],
            path: format!("{}.{key}", self.path),
        }
    }

    fn expect<T>(&self, found: Option<T>, what: &str) -> Result<T, Diagnostic> {
        let help =
            "`scangen convert -e a --to dfa --format json` shows the form, and so does `--to cfg`";
        found.ok_or_else(|| {
            Diagnostic::error(
                0..1,
                format!("in this JSON, `{}` must be {what}", &self.path[1..]),
            )
            .help(help)
        })
    }

    fn items(&self) -> Result<Vec<Node<'v>>, Diagnostic> {
        let items = self
            .expect(self.value.as_array(), "an array")?
            .iter()
            .enumerate();
        Ok(items
            .map(|(index, value)| Node {
                value,
                path: format!("{}[{index}]", self.path),
            })
            .collect::<Vec<_>>())
    }

    fn number(&self) -> Result<u32, Diagnostic> {
        self.expect(
            self.value
                .as_u64()
                .and_then(|number| number.try_into().ok()),
            "a whole number below 2^32",
        )
    }

    fn set(&self) -> Result<CharSet, Diagnostic> {
        let range = |node: &Node| match node.items()?[..] {
            [ref first, ref last]
                if first.number()? <= last.number()? && last.number()? <= 0x10_FFFF =>
            {
                Ok((first.number()?, last.number()?))
            }
            _ => node.expect(None, "two code points, the lower one first"),
        };
        Ok(CharSet::new(
            self.items()?
                .iter()
                .map(range)
                .collect::<Result<Vec<_>, _>>()?,
        ))
    }

    /// A name, and where it first stands in `text`, if that is near enough to look for.
    fn name(&self, text: &str) -> Result<(&'v str, Site), Diagnostic> {
        let name = self.expect(self.value.as_str(), "a name")?;
        let start = (text.len() < 1 << 16)
            .then(|| text.find(&string(name)))
            .flatten();
        Ok((
            name,
            start.map_or(Site::default(), |start| {
                Site::from(start..start + name.len() + 2)
            }),
        ))
    }

    fn side(&self, text: &str, collector: &mut Collector) -> Result<Regex, Diagnostic> {
        let mut item = |node: &Node| {
            let has = |key| node.value.get(key).is_some();
            if has("name") {
                let (name, site) = node.field("name").name(text)?;
                Ok(Regex::Name(collector.name(name, site)))
            } else if has("choice") {
                let sides = node
                    .field("choice")
                    .items()?
                    .into_iter()
                    .map(|side| side.side(text, collector));
                sides.collect::<Result<Vec<_>, _>>().map(Regex::choice)
            } else if has("repeat") {
                let (min, max) = (node.field("min").number()?, node.field("max"));
                let most = (!max.value.is_null()).then(|| max.number()).transpose()?;
                max.expect(
                    most.is_none_or(|most| min <= most).then_some(()),
                    "at least `min`",
                )?;
                Ok(node
                    .field("repeat")
                    .side(text, collector)?
                    .repeat(min, most))
            } else {
                node.field("chars").set().map(Regex::Set)
            }
        };
        self.items()?
            .iter()
            .map(&mut item)
            .collect::<Result<Vec<_>, _>>()
            .map(Regex::sequence)
    }
}

fn read_grammar(root: &Node, text: &str) -> Result<Collector, Diagnostic> {
    let rules = root.field("rules").items()?;
    let is_short = |rule: &Node| {
        rule.value["lhs"]
            .as_str()
            .is_some_and(|name| print::fits(name, Notation::Textbook))
    };
    let mut collector = Collector::new(if rules.iter().all(is_short) {
        Notation::Textbook
    } else {
        Notation::Reg
    });
    let (start, site) = root.field("start").name(text)?;
    collector.name(start, site);
    if rules.is_empty() {
        collector.define(start, site);
    }
    for rule in rules {
        let (name, site) = rule.field("lhs").name(text)?;
        let lhs = collector.define(name, site);
        let rhs = rule.field("rhs").side(text, &mut collector)?;
        collector.add(lhs, rhs);
    }
    Ok(collector)
}

/// Each state is a name, each move a rule, and each accepting state has an empty rule.
fn read_automaton(root: &Node) -> Result<Written, Diagnostic> {
    let mut grammar = Grammar::nothing();
    let mut names = BTreeMap::from([(root.field("start").number()?, Grammar::START)]);
    let mut name = |node: Node, grammar: &mut Grammar| -> Result<NameId, Diagnostic> {
        Ok(*names
            .entry(node.number()?)
            .or_insert_with(|| grammar.fresh()))
    };
    for step in root.field("transitions").items()? {
        let (from, to) = (
            name(step.field("from"), &mut grammar)?,
            name(step.field("to"), &mut grammar)?,
        );
        let read = match step.value.get("chars") {
            Some(Value::Null) => Regex::Empty,
            _ => Regex::Set(step.field("chars").set()?),
        };
        grammar.add(from, Regex::sequence([read, Regex::Name(to)]));
    }
    for state in root.field("accepting").items()? {
        let state = name(state, &mut grammar)?;
        grammar.add(state, Regex::Empty);
    }
    let mut states = vec![0; names.len()];
    for (state, name) in names {
        states[name.index()] = state;
    }
    Ok(Written::of_automaton(grammar, states))
}
