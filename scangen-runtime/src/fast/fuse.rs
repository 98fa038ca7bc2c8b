//! Derives the fused table from a scanner's DFA.
//!
//! A fused state is a state of the DFA together with all that the plain loop would keep in
//! variables: the mode and those that pushed it, the context of the last byte, and whether a shorter match was passed.
//! With those, most dead ends have one known outcome, a rule's token or an error, and the table
//! goes on with the next token. The rest, which need to back up, are labelled [`BAIL`].

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::entry::{BAIL, Label};
use super::fused::{Fused, LARGE, Parts, SMALL, State};
use super::squeeze::KEPT_SPACES;
use crate::format::{
    Accept, ActionId, Context, Cut, ErrorLength, ModeId, NextMode, RuleId, StateId,
};
use crate::tables::Tables;

/// Past this many entries, the index of fused states costs more than the fast loop is worth.
const MAX_INDEX: usize = 1 << 24;

/// Where in a token a fused state stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Before the first byte of a block.
    Entry,
    /// In the last character of an error.
    Error,
    /// In the last character of text that is left to the plain loop.
    Bail,
    Dfa(StateId),
}

/// A mode, and those that the next two `pop`s are expected to return to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Frame {
    mode: ModeId,
    callers: [ModeId; 2],
}

/// How much a table knows of the stack of modes. Knowing more takes more states.
#[derive(Clone, Copy, PartialEq)]
enum Callers {
    /// The two modes that were saved last.
    Tracked,
    /// Only each mode's usual caller.
    Assumed,
}

#[derive(Clone, Copy)]
struct Key {
    place: Place,
    frame: Frame,
    /// The context of the last byte, as far as it affects a start state.
    before: Context,
    /// Whether the token's text so far may have held a match.
    matched: bool,
    /// Whether a token ended before the last byte.
    copy: bool,
}

/// A fused state, by the order in which it was found.
#[derive(Clone, Copy)]
struct Found(u16);

/// What a token that ends in some state is, and the mode after it.
#[derive(Clone, Copy, PartialEq)]
struct Verdict {
    action: ActionId,
    next: Frame,
}

/// `None` if the table would be too large.
pub(super) fn fuse(tables: &Tables) -> Option<Fused> {
    fuse_with(tables, Callers::Tracked).or_else(|| fuse_with(tables, Callers::Assumed))
}

fn fuse_with(tables: &Tables, callers: Callers) -> Option<Fused> {
    let mut builder = Builder::new(tables, callers)?;
    let mut entries = Vec::new();
    for mode in 0..tables.mode_count() {
        for context in 0..tables.settings.contexts {
            entries.push(builder.intern(Key {
                place: Place::Entry,
                frame: builder.usual_frame(ModeId(mode as u16)),
                before: builder.simplify(Context(context)),
                matched: false,
                copy: false,
            })?);
        }
    }
    let mut rows: Vec<Vec<Found>> = Vec::new();
    while let Some(&key) = builder.keys.get(rows.len()) {
        rows.push(builder.row(key)?);
    }
    Fused::new(
        [SMALL, LARGE]
            .into_iter()
            .find_map(|unit| builder.lay_out(&rows, &entries, unit))?,
    )
}

struct Builder<'a> {
    tables: &'a Tables<'a>,
    callers: Callers,
    /// The number of each frame so far.
    frames: BTreeMap<Frame, usize>,
    last_frame: (Frame, usize),
    /// One byte of each class, with the classes of continuation bytes first.
    classes: Vec<u8>,
    class_of: [u8; 256],
    /// For each context, the first one with the same start states.
    simplest: Vec<Context>,
    keys: Vec<Key>,
    /// The number of each state found so far: by all of its key but the place, then by the place.
    index: Vec<Vec<Option<Found>>>,
    index_size: usize,
}

impl<'a> Builder<'a> {
    fn new(tables: &'a Tables<'a>, callers: Callers) -> Option<Self> {
        let kind = |byte| {
            let context = tables.byte_context(byte);
            (tables.column(byte), context, tables.is_inside(byte))
        };
        let mut classes: Vec<u8> = Vec::new();
        let mut class_of = [0; 256];
        for byte in (0x80..=0xFF).chain(0..0x80) {
            let known = classes.iter().position(|&other| kind(other) == kind(byte));
            class_of[usize::from(byte)] = known.unwrap_or(classes.len()) as u8;
            classes.extend(known.is_none().then_some(byte));
        }
        let (modes, contexts) = (tables.mode_count(), tables.settings.contexts);
        let variants = 4 * modes * (contexts as usize + 1);
        if variants.saturating_mul(contexts as usize) > MAX_INDEX {
            return None;
        }
        let starts = |context| {
            (0..modes).map(move |mode| tables.start(ModeId(mode as u16).into(), Context(context)))
        };
        let simplest = |this| (0..this).find(|&other| starts(other).eq(starts(this)));
        Some(Builder {
            tables,
            callers,
            frames: BTreeMap::new(),
            last_frame: Default::default(),
            classes,
            class_of,
            simplest: ((0..contexts).map(|this| Context(simplest(this).unwrap_or(this)))).collect(),
            keys: Vec::new(),
            index: Vec::new(),
            index_size: 0,
        })
    }

    fn usual_frame(&self, mode: ModeId) -> Frame {
        let caller = self.tables.mode(mode).caller;
        let callers = [caller, self.tables.mode(caller).caller];
        Frame { mode, callers }
    }

    fn simplify(&self, context: Context) -> Context {
        match self.simplest.get(context.0 as usize) {
            Some(&simplest) => simplest,
            None if self.simplest.iter().all(|&other| other == Context::EDGE) => Context::EDGE,
            None => Context::MIXED,
        }
    }

    fn intern(&mut self, key: Key) -> Option<Found> {
        let contexts = self.simplest.len();
        let before = contexts.min(key.before.0 as usize);
        if key.frame != self.last_frame.0 || self.frames.is_empty() {
            let known = self.frames.len();
            self.last_frame = (key.frame, *self.frames.entry(key.frame).or_insert(known));
            self.index
                .resize(4 * self.frames.len() * (contexts + 1), Vec::new());
            self.index_size += 48 * (contexts + 1) * (self.frames.len() - known);
        }
        let variant = self.last_frame.1 * (contexts + 1) + before;
        let variant = 4 * variant + 2 * usize::from(key.matched) + usize::from(key.copy);
        let places = self.index.get_mut(variant)?;
        if places.is_empty() {
            places.resize(self.tables.state_count() + 3, None);
            self.index_size += places.len();
        }
        let slot = places.get_mut(match key.place {
            Place::Entry => 0,
            Place::Error => 1,
            Place::Bail => 2,
            Place::Dfa(state) => (state.0 as usize).saturating_add(3),
        })?;
        if slot.is_none() && self.keys.len() < usize::from(u16::MAX) && self.index_size < MAX_INDEX
        {
            *slot = Some(Found(self.keys.len() as u16));
            self.keys.push(key);
        }
        *slot
    }

    fn is_inside_character(&self, key: Key) -> bool {
        matches!(key.place, Place::Dfa(state) if state.0 >= self.tables.settings.whole_states)
    }

    /// The moves of a state, by class. Inside a character, only continuation bytes can follow.
    fn row(&mut self, key: Key) -> Option<Vec<Found>> {
        let usual = self.usual_verdict(key);
        let width = if self.is_inside_character(key) {
            (self.classes).partition_point(|&byte| self.tables.is_inside(byte))
        } else {
            self.classes.len()
        };
        let mut row = Vec::with_capacity(width);
        // Inside a character, a move depends only on the DFA's own, and most moves are alike.
        let mut known = [None; 4];
        for class in 0..width {
            let byte = self.classes[class];
            let next = match key.place {
                Place::Dfa(state) if self.tables.is_inside(byte) => {
                    Some(self.tables.next(state, byte))
                }
                _ => None,
            };
            let slot = &mut known[next.map_or(0, |next| next.0 as usize % 4)];
            let found = match *slot {
                Some((other, found)) if next.is_some() && other == next => found,
                _ => self.intern(self.step(key, usual, byte))?,
            };
            *slot = Some((next, found));
            row.push(found);
        }
        Some(row)
    }

    fn step(&self, key: Key, usual: Verdict, byte: u8) -> Key {
        let context = self.tables.byte_context(byte);
        let inside = self.tables.is_inside(byte);
        let go_on = |place, matched| Key {
            place,
            frame: key.frame,
            before: self.simplify(context),
            matched,
            copy: false,
        };
        let state = match key.place {
            Place::Dfa(state) => state,
            _ if inside => return go_on(key.place, false),
            _ => return self.restart(key, key.frame, byte),
        };
        let verdict = self.verdict(key, if inside { None } else { Some(context) });
        match self.tables.next(state, byte) {
            StateId::DEAD if inside && verdict.action == ActionId::UNMATCHED => {
                go_on(Place::Error, false)
            }
            StateId::DEAD if !inside && verdict == usual => self.restart(key, verdict.next, byte),
            StateId::DEAD => go_on(Place::Bail, false),
            next => {
                let matched = verdict.action != ActionId::UNMATCHED || self.always_accepts(next);
                go_on(Place::Dfa(next), matched)
            }
        }
    }

    /// The state after `byte`, as the first byte of a token in `frame`.
    fn restart(&self, from: Key, frame: Frame, byte: u8) -> Key {
        let start = self.tables.start(frame.mode.into(), from.before);
        let (place, matched) = match self.tables.next(start, byte) {
            _ if from.before == Context::MIXED => (Place::Bail, false),
            StateId::DEAD => (Place::Error, false),
            // A longer error is no more the table's to settle than a shorter match is.
            next if self.tables.settings.error_length == ErrorLength::OneCharacter => {
                (Place::Dfa(next), true)
            }
            next => (Place::Dfa(next), self.always_accepts(next)),
        };
        Key {
            place,
            frame,
            before: self.simplify(self.tables.byte_context(byte)),
            matched,
            copy: from.place != Place::Entry,
        }
    }

    fn always_accepts(&self, state: StateId) -> bool {
        matches!(self.tables.accept(state), Accept::Rule(_))
    }

    /// The outcome if the token ends before a character of the context `next`, or inside one.
    fn verdict(&self, key: Key, next: Option<Context>) -> Verdict {
        let plain = |action| Verdict {
            action,
            next: key.frame,
        };
        let state = match key.place {
            Place::Dfa(state) => state,
            Place::Error => return plain(ActionId::UNMATCHED),
            Place::Entry | Place::Bail => return plain(BAIL),
        };
        let rule = match (self.tables.accept(state), next) {
            (Accept::Rule(rule), _) => Some(rule),
            (Accept::Conditional(_), Some(Context::MIXED)) => return plain(BAIL),
            (Accept::Conditional(row), Some(next)) => self.tables.condition(row, next),
            (Accept::No, _) | (Accept::Conditional(_), None) => None,
        };
        match rule {
            Some(rule) => self.rule_verdict(rule, key.frame),
            None if key.matched => plain(BAIL),
            None => plain(ActionId::UNMATCHED),
        }
    }

    fn rule_verdict(&self, rule: RuleId, frame: Frame) -> Verdict {
        let rule = self.tables.rule(rule);
        let next = match (rule.next_mode, self.callers) {
            // Nothing runs for a skip, so nothing would check a change of mode.
            _ if rule.action == ActionId::SKIP => frame,
            (NextMode::Same, _) => frame,
            (NextMode::Caller, _) => Frame {
                mode: frame.callers[0],
                callers: [frame.callers[1], self.tables.mode(frame.callers[1]).caller],
            },
            (NextMode::Push(mode), Callers::Tracked) => Frame {
                mode,
                callers: [frame.mode, frame.callers[0]],
            },
            (NextMode::Begin(mode) | NextMode::Push(mode), _) => self.usual_frame(mode),
        };
        let action = if rule.cut == Cut::None {
            rule.action
        } else {
            BAIL
        };
        Verdict { action, next }
    }

    /// The verdict that a state's label stands for. A conditional state has several, and takes
    /// the one that most ASCII characters give. The others bail.
    fn usual_verdict(&self, key: Key) -> Verdict {
        let mut tally = vec![(self.verdict(key, Some(Context::EDGE)), 0)];
        if let Place::Dfa(state) = key.place
            && let Accept::Conditional(_) = self.tables.accept(state)
        {
            for byte in (0..0x80).filter(|&byte| self.tables.next(state, byte) == StateId::DEAD) {
                let verdict = self.verdict(key, Some(self.tables.byte_context(byte)));
                match tally.iter_mut().find(|(other, _)| *other == verdict) {
                    Some((_, count)) => *count += 1,
                    None => tally.push((verdict, 1)),
                }
            }
        }
        tally.sort_by_key(|&(_, count): &(Verdict, i32)| -count);
        tally[0].0
    }

    fn settles_on_spaces(&self, rows: &[Vec<Found>], found: usize) -> bool {
        // A state inside a character has no such move, and meets no space.
        let class = usize::from(self.class_of[usize::from(b' ')]);
        let step = |found: usize| Some(usize::from(rows[found].get(class)?.0));
        let settled = (0..KEPT_SPACES).try_fold(found, |found, _| step(found));
        settled.is_none_or(|settled| step(settled) == Some(settled) && !self.keys[settled].copy)
    }

    /// Gives each state its row, with the copies last. `None` if they do not fit.
    fn lay_out(&self, rows: &[Vec<Found>], entries: &[Found], unit: usize) -> Option<Parts> {
        let mut order: Vec<usize> = (0..self.keys.len()).collect();
        let rank = |key: Key| (key.copy, !self.is_inside_character(key));
        order.sort_by_key(|&found| rank(self.keys[found]));
        let mut states = vec![State(0); order.len()];
        let (mut units, mut first_copy) = (0, State(u16::MAX));
        for (index, &found) in order.iter().enumerate() {
            let key = self.keys[found];
            states[found] = State(u16::try_from(units).ok().filter(|&row| row < u16::MAX)?);
            if key.copy {
                first_copy = first_copy.min(states[found]);
            }
            // Rows inside characters overlap, as they use only their continuation bytes. Whole
            // rows are not a power of two apart, which spreads them over all the cache's sets.
            let next = order.get(index + 1).map(|&next| self.keys[next]);
            let is_short = |key: Key| self.is_inside_character(key) && !key.copy;
            units += if is_short(key) && next.is_some_and(is_short) {
                64 / unit
            } else {
                (256 + 32_usize).div_ceil(unit)
            };
        }
        let unused = Label::new(BAIL, ModeId(0));
        let mut parts = Parts {
            moves: vec![State(0); units * unit + 256],
            unit,
            labels: vec![unused; units],
            last_labels: vec![unused; units],
            entries: (entries.iter().map(|found| states[usize::from(found.0)])).collect(),
            contexts: self.simplest.len(),
            ignores_long_runs: (0..rows.len()).all(|found| self.settles_on_spaces(rows, found)),
            first_copy,
        };
        for ((&key, row), state) in self.keys.iter().zip(rows).zip(&states) {
            let state = state.widen();
            let bytes = if self.is_inside_character(key) {
                0x80..0xC0
            } else {
                0..0x100
            };
            for byte in bytes {
                let target = row.get(usize::from(self.class_of[byte]))?;
                parts.moves[state * unit + byte] = states[usize::from(target.0)];
            }
            let label = |verdict: Verdict| Label::new(verdict.action, key.frame.mode);
            parts.labels[state] = label(self.usual_verdict(key));
            parts.last_labels[state] = label(self.verdict(key, Some(Context::EDGE)));
        }
        Some(parts)
    }
}
