//! Writes the sections of the plain DFA.

use scangen_runtime::__internal::{
    Accept, ActionId, CHAR_BLOCK, Context, Cut, Exits, MIXED_COLUMN, Mode, Rule, RuleId, Section,
    Settings,
};

use super::sections::Sections;
use crate::Compiled;
use crate::alphabet::Symbol;
use crate::charset::Encoding;
use crate::classes::Classes;
use crate::dfa::{Dfa, StateId};
use crate::hash::Map;
use crate::patterns::PatternId;
use crate::spec::{Convention, ErrorLength, Spec};

pub(super) fn write(sections: &mut Sections, spec: &Spec, compiled: &Compiled, ids: &[ActionId]) {
    let Compiled {
        minimal, classes, ..
    } = compiled;
    sections.put(Section::Settings, &settings(spec, minimal).encode());
    write_moves(sections, classes);
    let (accepts, conditions) = accepts(minimal);
    sections.put(Section::Accepts, &accepts);
    sections.put(Section::Conditions, &conditions);
    for state in (0..minimal.state_count() as u32).map(StateId) {
        sections.put(Section::Exits, &[exits(minimal, classes, state).encode()]);
    }
    let starts: Vec<u32> = minimal.starts.iter().map(|state| state.0).collect();
    sections.put(Section::Starts, &starts);
    write_rules(sections, spec, compiled, ids);
    for mode in &spec.modes {
        let at_end = mode.at_end.map_or(ActionId::SKIP, |action| ids[action.0]);
        sections.put(Section::Modes, &Mode { at_end }.encode());
    }
    if minimal.contexts.samples.len() > 1 {
        let (of_bytes, of_characters) = contexts(minimal);
        sections.put(Section::ByteContexts, &of_bytes);
        sections.put(Section::CharContexts, &of_characters);
    }
    if (0..=u8::MAX).any(|byte| classes.sure(byte).is_none()) {
        write_characters(sections, classes);
    }
}

fn write_rules(sections: &mut Sections, spec: &Spec, compiled: &Compiled, ids: &[ActionId]) {
    let Compiled {
        patterns, rankings, ..
    } = compiled;
    let mut put = |index: usize, runner_up: Option<RuleId>| {
        // A part of a rule with trailing context is a pattern too, but never a token.
        let action = spec
            .rules
            .get(index)
            .map_or(ActionId::SKIP, |rule| ids[rule.action.0]);
        let cut = patterns.cuts.get(index).copied().unwrap_or(Cut::None);
        sections.put(
            Section::Rules,
            &Rule {
                action,
                cut,
                runner_up,
            }
            .encode(),
        );
    };
    let before_rankings = if rankings.list.is_empty() {
        spec.rules.len()
    } else {
        rankings.patterns
    };
    (0..before_rankings).for_each(|index| put(index, None));
    for ranking in &rankings.list {
        put(ranking.first.index(), Some(RuleId(ranking.runner_up.0)));
    }
}

fn write_moves(sections: &mut Sections, classes: &Classes) {
    let states = classes.state_count() as u32;
    let column = |byte: u8| {
        classes
            .sure(byte)
            .map_or(MIXED_COLUMN, |class| class.0 * states)
    };
    let columns: Vec<u32> = (0..=u8::MAX).map(column).collect();
    sections.put(Section::Columns, &columns);
    for class in &classes.list {
        sections.put_narrow(Section::Moves, &class.moves, classes.move_width());
    }
}

/// The sections for the characters whose first byte does not tell their class.
fn write_characters(sections: &mut Sections, classes: &Classes) {
    let pairs = &classes.of_character;
    let words: Vec<[u32; 2]> = pairs.iter().map(|&(code, class)| [code, class.0]).collect();
    sections.put(Section::CharClasses, words.as_flattened());
    let mut covering = 0;
    for code in (0..=0x1_0000).step_by(CHAR_BLOCK as usize) {
        while pairs.get(covering + 1).is_some_and(|next| next.0 <= code) {
            covering += 1;
        }
        sections.put(Section::CharIndex, &[covering as u32]);
    }
    let mut leads = vec![[0; 2]; classes.state_count()];
    for (bit, of_lead) in classes.of_byte[0xC0..].iter().enumerate() {
        for class in of_lead.iter().filter(|_| of_lead.len() > 1) {
            for (bits, &next) in leads.iter_mut().zip(&classes.list[class.index()].moves) {
                bits[bit / 32] |= u32::from(next != StateId::DEAD.0) << (bit % 32);
            }
        }
    }
    sections.put(Section::Leads, leads.as_flattened());
}

/// The bytes on which `state` does not loop.
fn exits<A>(dfa: &Dfa<A>, classes: &Classes, state: StateId) -> Exits {
    if dfa.row(state).iter().all(|&next| next == StateId::DEAD) {
        return Exits::Final;
    }
    let leaves = |&byte: &u8| {
        classes.of_byte[usize::from(byte)]
            .iter()
            .any(|&class| classes.next(state, class) != state)
    };
    let found: Vec<u8> = (0..=u8::MAX).filter(leaves).take(4).collect();
    match found[..] {
        // The search has to look for something, and stopping early does no harm.
        [] => Exits::Few([0; 3]),
        [a] => Exits::Few([a; 3]),
        [a, b] => Exits::Few([a, b, b]),
        [a, b, c] => Exits::Few([a, b, c]),
        _ => Exits::Many,
    }
}

fn settings(spec: &Spec, dfa: &Dfa<Option<PatternId>>) -> Settings {
    Settings {
        encoding: spec.encoding,
        error_length: match spec.convention {
            Convention::Derive => ErrorLength::UntilStuck,
            Convention::Lex => ErrorLength::OneCharacter,
        },
        contexts: dfa.contexts.samples.len() as u32,
    }
}

/// The sections of accepts and of conditions.
fn accepts(dfa: &Dfa<Option<PatternId>>) -> (Vec<u32>, Vec<u32>) {
    let plain = |pattern: &Option<PatternId>| {
        pattern
            .map_or(Accept::No, |pattern| Accept::Rule(RuleId(pattern.0)))
            .encode()
    };
    let (mut accepts, mut conditions, mut rows) = (Vec::new(), Vec::new(), Map::default());
    for state in 0..dfa.state_count() as u32 {
        let row = dfa.accepted(StateId(state));
        if row.iter().all(|pattern| *pattern == row[0]) {
            accepts.push(plain(&row[0]));
            continue;
        }
        let next = rows.len() as u32;
        let index = *rows.entry(row).or_insert_with(|| {
            conditions.extend(row.iter().map(plain));
            next
        });
        accepts.push(Accept::Conditional(index).encode());
    }
    (accepts, conditions)
}

/// The sections of the contexts of bytes and of characters.
fn contexts(dfa: &Dfa<Option<PatternId>>) -> (Vec<u32>, Vec<u32>) {
    let context = |symbol: Symbol| dfa.contexts.of_symbol[symbol.0 as usize].0;
    let mut of_bytes: Vec<_> = (0..256)
        .map(|byte| context(dfa.alphabet.symbol(byte)))
        .collect();
    if dfa.alphabet.encoding == Encoding::Bytes {
        return (of_bytes, Vec::new());
    }
    let runs = dfa
        .alphabet
        .runs
        .iter()
        .filter(|((_, last), _)| *last >= 0x80);
    let mut pairs: Vec<_> = runs
        .map(|&((first, _), symbol)| [first, context(symbol)])
        .collect();
    pairs.dedup_by_key(|[_, context]| *context);
    if pairs.len() == 1 {
        of_bytes[0x80..].fill(pairs[0][1]);
        return (of_bytes, Vec::new());
    }
    of_bytes[0x80..].fill(Context::MIXED.0);
    (of_bytes, pairs.concat())
}
