//! Writes the table format, which the runtime defines.

use scangen_runtime::__internal::{
    Accept, ActionId, Context, MAGIC, Mode, NextMode, Rule, RuleId, Section, Settings, VERSION,
};

use crate::Compiled;
use crate::alphabet::Symbol;
use crate::dfa::{Dfa, StateId};
use crate::hash::Map;
use crate::patterns::PatternId;
use crate::spec::{Action, Convention, Encoding, ErrorLength, Gives, ModeId, Spec, Step};

/// How many empty tokens in a row a user's code may give, as for a run of dedents.
const PATIENCE_WITH_CODE: u32 = 1024;

/// The tables of a scanner. `ids` has, for each action of the spec, what the runtime should report.
pub fn encode(spec: &Spec, compiled: &Compiled, ids: &[ActionId]) -> Vec<u8> {
    let Compiled { minimal, bytes, .. } = compiled;
    let mut sections: [Vec<u8>; Section::COUNT] = Default::default();
    let mut put = |section: Section, words: &[u32]| {
        sections[section as usize].extend(words.iter().flat_map(|word| word.to_le_bytes()));
    };
    put(Section::Settings, &settings(spec, minimal).encode());

    let mut offsets = vec![0];
    for column in &bytes.columns {
        offsets.push(offsets[offsets.len() - 1] + column.len() as u32);
    }
    put(
        Section::Columns,
        &bytes.column_of.map(|column| offsets[column]),
    );

    let (mut accepts, conditions) = accepts(minimal);
    accepts.resize(bytes.state_count, Accept::No.encode());
    put(Section::Accepts, &accepts);
    put(Section::Conditions, &conditions);
    put(
        Section::Exits,
        &Vec::from_iter(bytes.exits.iter().map(|exits| exits.encode())),
    );
    put(
        Section::Starts,
        &Vec::from_iter(minimal.starts.iter().map(|state| state.0)),
    );

    for (rule, &cut) in spec.rules.iter().zip(&compiled.patterns.cuts) {
        let (action, next_mode) = (ids[rule.action.0], next_mode(spec.action(rule)));
        put(
            Section::Rules,
            &Rule {
                action,
                next_mode,
                cut,
            }
            .encode(),
        );
    }
    for (mode, caller) in spec.modes.iter().zip(callers(spec)) {
        let at_end = mode.at_end.map_or(ActionId::SKIP, |action| ids[action.0]);
        put(Section::Modes, &Mode { at_end, caller }.encode());
    }
    if minimal.contexts.samples.len() > 1 {
        let (of_bytes, of_characters) = contexts(minimal);
        put(Section::ByteContexts, &of_bytes);
        put(Section::CharContexts, &of_characters);
    }
    sections[Section::Moves as usize] = moves(&bytes.columns, bytes.move_width());

    let mut table = [MAGIC, VERSION.to_le_bytes()].concat();
    for section in sections {
        table.extend((section.len() as u32).to_le_bytes());
        table.extend(section);
    }
    table
}

/// How many bytes the tables of a scanner take.
pub fn size(spec: &Spec, compiled: &Compiled) -> usize {
    encode(spec, compiled, &vec![ActionId::SKIP; spec.actions.len()]).len()
}

fn settings(spec: &Spec, dfa: &Dfa<Option<PatternId>>) -> Settings {
    let has_code = (spec.actions.iter()).any(|action| matches!(action.gives, Gives::Code(_)));
    Settings {
        encoding: spec.encoding,
        error_length: match spec.convention {
            Convention::Derive => ErrorLength::UntilStuck,
            Convention::Lex => ErrorLength::OneCharacter,
        },
        whole_states: dfa.state_count() as u32,
        contexts: dfa.contexts.samples.len() as u32,
        // Without code, more empty tokens than modes means that a mode has come round again.
        patience: spec.modes.len() as u32 - 1 + if has_code { PATIENCE_WITH_CODE } else { 0 },
    }
}

fn moves(columns: &[Vec<u32>], width: usize) -> Vec<u8> {
    let mut bytes = vec![0; columns.iter().map(Vec::len).sum::<usize>() * width];
    let mut rest = bytes.as_mut_slice();
    // Slice patterns cost no calls, which matters in a macro that runs unoptimized.
    for mut column in columns.iter().map(Vec::as_slice) {
        while let [target, later @ ..] = column {
            rest = match (width, rest) {
                (2, [low, high, rest @ ..]) => {
                    (*low, *high) = (*target as u8, (*target >> 8) as u8);
                    rest
                }
                (_, rest) => {
                    let (word, rest) = rest.split_at_mut(width);
                    word.copy_from_slice(&target.to_le_bytes());
                    rest
                }
            };
            column = later;
        }
    }
    bytes
}

/// The sections of accepts and of conditions, for the whole states.
fn accepts(dfa: &Dfa<Option<PatternId>>) -> (Vec<u32>, Vec<u32>) {
    let plain = |pattern: &Option<PatternId>| {
        (pattern.map_or(Accept::No, |pattern| Accept::Rule(RuleId(pattern.0)))).encode()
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
    let mut of_bytes = Vec::from_iter((0..256).map(|byte| context(dfa.alphabet.symbol(byte))));
    if dfa.alphabet.encoding == Encoding::Bytes {
        return (of_bytes, Vec::new());
    }
    let runs = dfa
        .alphabet
        .runs
        .iter()
        .filter(|((_, last), _)| *last >= 0x80);
    let mut pairs = Vec::from_iter(runs.map(|&((first, _), symbol)| [first, context(symbol)]));
    pairs.dedup_by_key(|[_, context]| *context);
    if pairs.len() == 1 {
        of_bytes[0x80..].fill(pairs[0][1]);
        return (of_bytes, Vec::new());
    }
    of_bytes[0x80..].fill(Context::MIXED.0);
    (of_bytes, pairs.concat())
}

fn next_mode(action: &Action) -> NextMode {
    action
        .steps
        .iter()
        .fold(NextMode::Same, |so_far, step| match *step {
            Step::Begin(mode) => NextMode::Begin(mode),
            Step::Push(mode) => NextMode::Push(mode),
            Step::Pop => NextMode::Caller,
            Step::Less(_) | Step::More => so_far,
        })
}

/// For each mode, the first other mode that pushes it. A `pop` most likely goes back there.
/// The initial mode is most likely not pushed at all.
fn callers(spec: &Spec) -> Vec<ModeId> {
    let mut callers = vec![None; spec.modes.len()];
    callers[0] = Some(ModeId(0));
    for rule in &spec.rules {
        for step in &spec.action(rule).steps {
            if let Step::Push(pushed) = *step {
                let caller = &mut callers[usize::from(pushed.0)];
                *caller = caller.or(rule.modes.iter().copied().find(|&mode| mode != pushed));
            }
        }
    }
    callers.into_iter().map(Option::unwrap_or_default).collect()
}
