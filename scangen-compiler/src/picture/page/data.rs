//! What the page's scripts know of an automaton and its rules. `scanner.js` describes each field.

use std::collections::{BTreeMap, HashMap};

use scangen_runtime::__internal::{Choice, Cut};
use serde_json::{Value, json};

use crate::Compiled;
use crate::charset::Encoding;
use crate::convert::Stages;
use crate::dfa::{Dfa, StateId};
use crate::patterns::PatternId;
use crate::spec::{Action, Character, Claim, Convention, Gives, Spec, Step, Unmatched};

/// With more moves the page would be too large to open, and it scans nothing.
const MAX_MOVES: usize = 4_000_000;
/// With more edges, a path shows only the characters that were typed.
const MAX_CAPTIONS: usize = 50_000;
/// The text that a page starts with is no longer than this.
const SAMPLE_LENGTH: usize = 200;

/// `codes` as a text to start a page with. It is empty if they could not be typed.
pub fn readable(codes: &[u32]) -> String {
    let can_be_typed = |character: &char| !character.is_control() || "\n\t".contains(*character);
    let text: Option<String> = codes
        .iter()
        .map(|&code| char::from_u32(code).filter(can_be_typed))
        .collect();
    text.filter(|_| codes.len() <= SAMPLE_LENGTH)
        .unwrap_or_default()
}

/// The DFA before minimization, with all the patterns that match in each state, the best first.
pub fn automaton(matches: &Dfa<Vec<PatternId>>, stages: &Stages) -> Option<Value> {
    let Dfa {
        alphabet,
        contexts,
        moves,
        accepts,
        starts,
    } = matches;
    if moves.len() > MAX_MOVES {
        return None;
    }
    // The runtime stops as soon as no match can follow, and the length of an error shows that.
    let live = |state: &StateId| match (state.0 as usize).checked_sub(1) {
        Some(index) if stages.merged_into[index].is_some() => state.0,
        _ => 0,
    };
    let edges = stages
        .minimal
        .moves
        .iter()
        .filter(|_| stages.minimal.moves.len() <= MAX_CAPTIONS);
    let mut known = HashMap::new();
    let captions: BTreeMap<String, String> = edges
        .map(|(from, label, to)| {
            let caption = known
                .entry(label)
                .or_insert_with(|| stages.minimal.caption(label));
            (format!("{from}-{to}"), caption.clone())
        })
        .collect();
    let ids =
        |patterns: &Vec<PatternId>| patterns.iter().map(|pattern| pattern.0).collect::<Value>();
    Some(json!({
        "readsBytes": alphabet.encoding == Encoding::Bytes,
        "runs": alphabet.runs.iter().map(|&((_, last), symbol)| json!([last, symbol.0])).collect::<Value>(),
        "contextOf": contexts.of_symbol.iter().map(|context| context.0).collect::<Value>(),
        "mark": alphabet.mark.map(|mark| mark.0),
        "contexts": contexts.samples.len(),
        "moves": moves.iter().map(live).collect::<Value>(),
        "accepts": accepts.iter().map(ids).collect::<Value>(),
        "starts": starts.iter().map(live).collect::<Value>(),
        "minimal": stages.merged_into,
        "captions": captions,
    }))
}

/// All that is needed to scan with `automaton`.
pub fn scanner(automaton: Value, spec: &Spec, compiled: &Compiled) -> Value {
    let rules = spec
        .rules
        .iter()
        .zip(&compiled.patterns.cuts)
        .map(|(rule, cut)| {
            let cut = match *cut {
                Cut::None => json!(["none"]),
                Cut::KeepFirst(bytes) => json!(["keep", bytes]),
                Cut::DropLast(bytes) => json!(["drop", bytes]),
                Cut::Search(entry, Choice::Longest) => json!(["longest", entry.0]),
                Cut::Search(entry, Choice::Preferred) => json!(["preferred", entry.0]),
            };
            json!({"action": rule.action.0, "cut": cut, "priority": rule.priority})
        });
    let modes = spec
        .modes
        .iter()
        .map(|mode| json!({"name": mode.name, "atEnd": mode.at_end.map(|action| action.0)}));
    let mut data = json!({
        "shortErrors": spec.convention == Convention::Lex,
        "mergesErrors": spec.unmatched == Unmatched::Merged,
        "rules": rules.collect::<Value>(),
        "actions": spec.actions.iter().map(action).collect::<Value>(),
        "modes": modes.collect::<Value>(),
    });
    data["automaton"] = automaton;
    data
}

fn action(action: &Action) -> Value {
    let steps = action.steps.iter().filter_map(|step| match *step {
        Step::Begin(mode) => Some(json!(["begin", mode.0])),
        Step::Push(mode) => Some(json!(["push", mode.0])),
        Step::Save => Some(json!(["save"])),
        Step::Pop => Some(json!(["pop"])),
        Step::Less(bytes) => Some(json!(["less", bytes])),
        Step::GiveBack(bytes) => Some(json!(["giveBack", bytes])),
        Step::More => Some(json!(["more"])),
        Step::Finish => Some(json!(["finish"])),
        Step::Then(next) => Some(json!(["then", next.0])),
        Step::NoteGroups(_) | Step::PreAction => None,
    });
    let kind = match action.gives {
        Gives::Rejection => "rejects",
        Gives::Character(Character::First) => "firstCharacter",
        Gives::Code(_) => "code",
        _ => "plain",
    };
    json!({
        "name": action.gives.name(),
        "steps": steps.collect::<Value>(),
        "kind": kind,
        "isGuarded": action.claim == Claim::Guarded,
    })
}
