//! Finds the fused states, one row of moves at a time.
//!
//! As in subset construction, each new [`Key`] is a state, whose row is made once. With the rules `1`
//! and `1.5`, the keys and their moves on a space are:
//!
//! ```text
//! after   place                     a space
//! 1       the DFA's, accepting      labels the token `1`, and starts the next
//! 1.      the DFA's, with Shorter   labels a bail, as the scan must back up to `1`
//! 1.5     the DFA's, accepting      labels the token `1.5`, and starts the next
//! ```

use scangen_runtime::__internal::{ActionId, ClassId, Cut, MAX_CLASSES, Meaning};

use super::frame::{Callers, Frame, Frames};
use super::{Fused, FusedId, Move};
use crate::Compiled;
use crate::dfa::{Context, StateId};
use crate::hash::Map;
use crate::spec::{Convention, Spec};

/// Where in a token a fused state stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Before its first byte.
    Start,
    /// Anywhere before the next newline. Only a lane's guess is here.
    LineWait,
    /// After a character with which no token starts.
    Error,
    /// After some of its text.
    Dfa(StateId, Fallback),
}

/// What a token comes to if it dies in a state that accepts nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fallback {
    /// An error up to there.
    Error,
    /// Something shorter, which takes backing up.
    Shorter,
}

/// All that a fused state stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    place: Place,
    frame: Frame,
    /// The context of the last character, as far as it affects a start state.
    before: Context,
}

/// What a token that ends in some state is, and the frame after it.
#[derive(Clone, Copy)]
struct Verdict {
    action: ActionId,
    next: Frame,
}

/// The fused automaton, unless it has more than `most_states`. `ids` has the runtime's id for each
/// action of the spec.
pub fn fuse(
    spec: &Spec,
    compiled: &Compiled,
    ids: &[ActionId],
    most_states: usize,
) -> Option<Fused> {
    let classes = &compiled.classes;
    if classes.list.len() > MAX_CLASSES || classes.state_count() > most_states {
        return None;
    }
    let attempt = |callers: Callers| Builder::new(spec, compiled, ids, callers).run(most_states);
    attempt(Callers::Tracked).or_else(|| attempt(Callers::Assumed))
}

struct Builder<'a> {
    spec: &'a Spec,
    compiled: &'a Compiled,
    ids: &'a [ActionId],
    frames: Frames,
    /// For each context, the first one that gives the same start states.
    simplest: Vec<Context>,
    /// The classes that have characters of several bytes.
    long_classes: Vec<ClassId>,
    keys: Vec<Key>,
    index: Map<Key, FusedId>,
    /// Where a token's first byte leads, by its frame and the context before, and then by class.
    openings: Map<(Frame, Context), Vec<FusedId>>,
}

impl<'a> Builder<'a> {
    fn new(spec: &'a Spec, compiled: &'a Compiled, ids: &'a [ActionId], callers: Callers) -> Self {
        let contexts = compiled.minimal.contexts.samples.len();
        let starts = &compiled.minimal.starts[..spec.modes.len() * contexts];
        let mut first_with = Map::default();
        let simplest = (0..contexts).map(|context| {
            let column: Vec<StateId> = starts[context..]
                .iter()
                .step_by(contexts)
                .copied()
                .collect();
            *first_with.entry(column).or_insert(Context(context as u32))
        });
        let characters = compiled.classes.of_character.iter();
        let mut long_classes: Vec<ClassId> = characters.map(|&(_, class)| class).collect();
        long_classes.sort_unstable();
        long_classes.dedup();
        Builder {
            spec,
            compiled,
            ids,
            frames: Frames::new(spec, callers),
            simplest: simplest.collect(),
            long_classes,
            keys: Vec::new(),
            index: Map::default(),
            openings: Map::default(),
        }
    }

    fn run(mut self, most_states: usize) -> Option<Fused> {
        let (mut starts, mut line_waits, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for mode in self.spec.mode_ids() {
            let frame = self.frames.usual(mode);
            for context in 0..self.simplest.len() as u32 {
                starts.push(self.intern(Place::Start, frame, Context(context)));
            }
            line_waits.push(self.intern(Place::LineWait, frame, Context::EDGE));
        }
        while rows.len() < self.keys.len() {
            if self.keys.len() > most_states {
                return None;
            }
            rows.push(self.row(FusedId(rows.len() as u32)));
        }
        Some(Fused {
            rows,
            modes: self.keys.iter().map(|key| key.frame.mode).collect(),
            starts,
            line_waits,
        })
    }

    fn intern(&mut self, place: Place, frame: Frame, before: Context) -> FusedId {
        let before = self.simplest[before.0 as usize];
        let key = Key {
            place,
            frame,
            before,
        };
        *self.index.entry(key).or_insert_with(|| {
            self.keys.push(key);
            FusedId(self.keys.len() as u32 - 1)
        })
    }

    /// The moves of a state, by class.
    fn row(&mut self, id: FusedId) -> Vec<Move> {
        let (key, classes) = (self.keys[id.index()], &self.compiled.classes.list);
        let mut row = vec![Move::silent(id); classes.len()];
        match key.place {
            Place::Start => {
                let opening = self.opening(key.frame, key.before);
                for class in ClassId::FIRST_OF_TEXT.index()..classes.len() {
                    row[class] = Move::silent(opening[class]);
                }
            }
            Place::LineWait => {
                for (class, cell) in classes.iter().zip(&mut row) {
                    if class.is_newline {
                        *cell = Move::silent(self.intern(Place::Start, key.frame, class.context));
                    }
                }
            }
            Place::Error => self.fill(key, StateId::DEAD, Fallback::Error, &mut row),
            Place::Dfa(state, fallback) => self.fill(key, state, fallback, &mut row),
        }
        row
    }

    /// Writes the moves of a state inside a token.
    fn fill(&mut self, key: Key, state: StateId, fallback: Fallback, row: &mut [Move]) {
        let classes = &self.compiled.classes;
        // The outcome of an ending depends on the class only through its context.
        let mut endings: Vec<Option<(Verdict, Vec<FusedId>)>> = vec![None; self.simplest.len()];
        // Most classes that go on lead where the one before did, as letters do to an identifier.
        let mut last = (StateId::DEAD.0, Context::EDGE.0, FusedId(0));
        for index in ClassId::END.index()..row.len() {
            let class = &classes.list[index];
            let (next, context) = (class.moves[state.0 as usize], class.context);
            let (verdict, opening) = endings[context.0 as usize].get_or_insert_with(|| {
                let verdict = self.verdict(key.frame, state, fallback, context);
                (verdict, self.opening(verdict.next, key.before))
            });
            if next == StateId::DEAD.0 {
                let (action, mode) = (verdict.action, key.frame.mode);
                row[index].ends = Some(Meaning { action, mode });
                row[index].to = opening[index];
                continue;
            }
            if next != last.0 || context.0 != last.1 {
                let fallback = match verdict.action {
                    ActionId::UNMATCHED => Fallback::Error,
                    _ => Fallback::Shorter,
                };
                let place = self.place(StateId(next), fallback);
                last = (next, context.0, self.intern(place, key.frame, context));
            }
            row[index].to = last.2;
        }
        // An error takes in the character at which it is stuck if a match could have had that
        // character's first byte. A class does not tell, so the plain loop decides.
        let goes_on = |&class: &ClassId| classes.next(state, class) != StateId::DEAD;
        if self.long_classes.iter().any(goes_on) {
            for class in &self.long_classes {
                if let Some(ending) = &mut row[class.index()].ends
                    && ending.action == ActionId::UNMATCHED
                {
                    ending.action = ActionId::BAIL;
                }
            }
        }
    }

    /// The state after a token's first byte, by class. The end of the input starts no token.
    fn opening(&mut self, frame: Frame, before: Context) -> Vec<FusedId> {
        if let Some(known) = self.openings.get(&(frame, before)) {
            return known.clone();
        }
        let Compiled {
            minimal, classes, ..
        } = self.compiled;
        let start =
            minimal.starts[usize::from(frame.mode.0) * self.simplest.len() + before.0 as usize];
        let fallback = match self.spec.convention {
            Convention::Derive => Fallback::Error,
            // An error is one character, so a longer one backs up as a shorter match does.
            Convention::Lex => Fallback::Shorter,
        };
        let idle = self.intern(Place::Start, frame, before);
        let mut opening = vec![idle; ClassId::FIRST_OF_TEXT.index()];
        for class in &classes.list[opening.len()..] {
            let place = self.place(StateId(class.moves[start.0 as usize]), fallback);
            opening.push(self.intern(place, frame, class.context));
        }
        self.openings.insert((frame, before), opening.clone());
        opening
    }

    /// A state that always accepts has no use for a fallback, and so gets only one place.
    fn place(&self, state: StateId, fallback: Fallback) -> Place {
        if state == StateId::DEAD {
            Place::Error
        } else if self.compiled.minimal.accepted(state).contains(&None) {
            Place::Dfa(state, fallback)
        } else {
            Place::Dfa(state, Fallback::Shorter)
        }
    }

    /// The outcome if the token ends in `state`, before a character of the context `next`.
    fn verdict(&self, frame: Frame, state: StateId, fallback: Fallback, next: Context) -> Verdict {
        let Some(pattern) = self.compiled.minimal.accepted(state)[next.0 as usize] else {
            let action = match fallback {
                Fallback::Error => ActionId::UNMATCHED,
                Fallback::Shorter => ActionId::BAIL,
            };
            return Verdict {
                action,
                next: frame,
            };
        };
        let pattern = self.compiled.rankings.first(pattern);
        let rule = &self.spec.rules[pattern.index()];
        let action = match self.compiled.patterns.cuts[pattern.index()] {
            Cut::None => self.ids[rule.action.0],
            _ => ActionId::BAIL,
        };
        let next = self.frames.after(frame, self.spec.action(rule));
        Verdict { action, next }
    }
}
