//! Makes a DFA with registers from an NFA with tags (Laurikari 2000; Borsotti and Trofimovich,
//! *A closer look at TDFA*, 2022).
//!
//! A state is a list of *threads* in the regex crate's order of preference. Each is an NFA state,
//! and says which version of each tag it would report. For `(?<a>x*)xy`, with `t` for the end of `a`:
//!
//! ```text
//! after    threads                              assignments
//! x        still in a; or before y, with t0     t0 = 0
//! xx       the same                             t0 = 1
//! xxy      at the end, with t0
//! ```
//!
//! A tag is set on the move that reads the character after it, when the threads that cannot read
//! that character are already gone. So most loops assign nothing.

use scangen_runtime::__internal::{Assignment, MAX_REGISTERS, Register, TagPlace};

use super::registers::{Registers, Version, in_order};
use crate::dfa::{Context, StateId};
use crate::hash::Map;
use crate::limits::{Excess, Limit, Limits};
use crate::nfa::{self, Nfa, NfaState};
use crate::regex::{Look, Tag};
use crate::sort::sort_by_number;

/// How many steps each allowed state may take on average. Long lists are slow even when few. It is
/// more than the scanner's DFA gets, as far fewer states are allowed here.
const WORK_PER_STATE: usize = 2000;

/// A DFA with registers. State 0 is dead.
pub(super) struct Automaton {
    /// Where each tag is in the end.
    pub places: Vec<TagPlace>,
    pub registers: usize,
    /// The first state, by the symbol before the match and then for the edge of the input.
    pub starts: Vec<StateId>,
    /// The rows of the states, without the dead one's.
    pub rows: Vec<Row>,
}

/// What one state does. `None` is for text that does not match.
pub(super) struct Row {
    /// By symbol.
    pub moves: Vec<Option<Move>>,
    /// If the match ends here, by the symbol after it and then for the edge of the input.
    pub endings: Vec<Option<Move>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub assignments: Vec<Assignment>,
    pub to: StateId,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: NfaState,
    /// By tag. `None` if it is fixed, or will surely be set again.
    versions: Vec<Option<Version>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    threads: Vec<Thread>,
    /// The context of the last character, if the pattern has assertions.
    before: Context,
}

/// A way from a thread along ε moves.
struct Path<'k> {
    thread: &'k Thread,
    passed: Vec<Tag>,
    /// What it comes to: a `Read` or an `Accept`.
    end: nfa::Move,
}

impl Path<'_> {
    /// The register that has the offset of `tag` at the end of this path.
    fn source(&self, tag: Tag, registers: &mut Registers) -> Register {
        match self.thread.versions[tag.index()] {
            Some(version) if !self.passed.contains(&tag) => registers.of(tag, version),
            _ => Register::HERE,
        }
    }
}

/// The automaton for the tags that have none of the fixed `places`.
pub(super) fn determinize(
    nfa: &Nfa,
    places: &[Option<TagPlace>],
    limits: &Limits,
) -> Result<Automaton, Excess> {
    let tags: Vec<_> = (0..places.len() as u32)
        .map(Tag)
        .filter(|tag| places[tag.index()].is_none())
        .collect();
    let too_large = Excess::of(Limit::GroupStates, limits);
    if tags.len() > MAX_REGISTERS {
        return Err(too_large);
    }
    let mut builder = Builder::new(nfa, tags, places.len());
    let starts: Vec<_> = neighbours(nfa)
        .map(|before| builder.start(before))
        .collect();
    let mut rows = Vec::new();
    while let Some(key) = builder.keys.get(rows.len()).cloned() {
        rows.push(builder.row(&key));
        let size = builder.keys.len().max(builder.work / WORK_PER_STATE);
        Excess::check(Limit::GroupStates, limits, size)?;
        Excess::check(Limit::TableBytes, limits, 8 * rows.len() * nfa.alphabet.len)?;
        if builder.registers.len() > MAX_REGISTERS {
            return Err(too_large);
        }
    }
    let places: Vec<_> = places
        .iter()
        .zip(0..)
        .map(|(place, tag)| {
            place.unwrap_or_else(|| TagPlace::In(builder.registers.of(Tag(tag), Version(0))))
        })
        .collect();
    let registers = builder.registers.len();
    (registers <= MAX_REGISTERS)
        .then_some(Automaton {
            places,
            registers,
            starts,
            rows,
        })
        .ok_or(too_large)
}

/// The context of each symbol and then of the edge. With no assertions, they are all alike.
fn neighbours(nfa: &Nfa) -> impl Iterator<Item = Context> {
    let has_assertions = nfa.looks.iter().any(|look| !matches!(look, Look::Tag(_)));
    let all = nfa
        .contexts
        .of_symbol
        .iter()
        .copied()
        .chain([Context::EDGE]);
    all.map(move |context| {
        if has_assertions {
            context
        } else {
            Context::EDGE
        }
    })
}

struct Builder<'n> {
    nfa: &'n Nfa,
    contexts: Vec<Context>,
    /// The tags that are not fixed.
    tags: Vec<Tag>,
    /// By tag and then by NFA state, whether a match from there may keep the tag's offset.
    is_live: Vec<Vec<bool>>,
    registers: Registers,
    keys: Vec<Key>,
    ids: Map<Key, StateId>,
    work: usize,
}

impl<'n> Builder<'n> {
    fn new(nfa: &'n Nfa, tags: Vec<Tag>, tag_count: usize) -> Self {
        let mut is_live = vec![Vec::new(); tag_count];
        let sources = sources(nfa);
        for &tag in &tags {
            is_live[tag.index()] = live_states(nfa, &sources, tag);
        }
        Builder {
            nfa,
            contexts: neighbours(nfa).collect(),
            tags,
            is_live,
            registers: Registers::default(),
            keys: Vec::new(),
            ids: Map::default(),
            work: 0,
        }
    }

    fn intern(&mut self, key: Key) -> StateId {
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            StateId(self.keys.len() as u32)
        })
    }

    /// Every register is unset at first, so any can stand for a tag that has not been passed.
    fn start(&mut self, before: Context) -> StateId {
        let state = self.nfa.starts[0].0;
        let is_live = |live: &Vec<bool>| live.get(state.0 as usize) == Some(&true);
        let versions = self
            .is_live
            .iter()
            .map(|live| is_live(live).then_some(Version(0)))
            .collect();
        self.intern(Key {
            threads: vec![Thread { state, versions }],
            before,
        })
    }

    fn row(&mut self, key: &Key) -> Row {
        let mut row = Row {
            moves: vec![None; self.nfa.alphabet.len],
            endings: vec![None; self.contexts.len()],
        };
        let mut distinct = self.contexts.clone();
        sort_by_number(&mut distinct, |context| context.0 as usize);
        distinct.dedup();
        for after in distinct {
            let paths = self.close(key, after);
            let mut readers = vec![Vec::new(); self.contexts.len()];
            for (index, path) in paths.iter().enumerate() {
                if let nfa::Move::Read(set, _) = path.end {
                    let symbols = &self.nfa.symbols[set.0 as usize];
                    symbols
                        .iter()
                        .for_each(|symbol| readers[symbol.0 as usize].push(index));
                    self.work += symbols.len();
                }
            }
            let ending = paths.iter().find(|path| path.end == nfa::Move::Accept);
            let ending = ending.map(|path| self.ending(path));
            // Most symbols are read by the same paths as some other.
            let mut known = Map::default();
            for (symbol, readers) in readers.into_iter().enumerate() {
                if self.contexts[symbol] != after {
                    continue;
                }
                row.endings[symbol].clone_from(&ending);
                if !readers.is_empty() {
                    let step = known.entry(readers).or_insert_with_key(|readers| {
                        self.step(readers.iter().map(|&index| &paths[index]), after)
                    });
                    row.moves[symbol] = Some(step.clone());
                }
            }
        }
        row
    }

    /// Follows the ε moves depth first, so the paths come in their order of preference.
    fn close<'k>(&mut self, key: &'k Key, after: Context) -> Vec<Path<'k>> {
        let nfa = self.nfa;
        let sample = |context: Context| nfa.contexts.samples[context.0 as usize];
        let (mut paths, mut visited) = (Vec::new(), Map::default());
        for thread in &key.threads {
            let mut stack = vec![(nfa::Move::Epsilon(thread.state), Vec::new())];
            while let Some((step, mut passed)) = stack.pop() {
                self.work += 8 + passed.len();
                let state = match step {
                    nfa::Move::Epsilon(state) => state,
                    nfa::Move::Test(look, state) => {
                        match &nfa.looks[look.0 as usize] {
                            Look::Tag(tag) if !passed.contains(tag) => passed.push(*tag),
                            look if !look.holds(sample(key.before), sample(after)) => continue,
                            _ => {}
                        }
                        state
                    }
                    end => {
                        paths.push(Path {
                            thread,
                            passed,
                            end,
                        });
                        continue;
                    }
                };
                if visited.insert(state, ()).is_none() {
                    let moves = nfa.states[state.0 as usize].moves.iter().rev();
                    stack.extend(moves.map(|&step| (step, passed.clone())));
                }
            }
        }
        paths
    }

    /// The move on a character of the context `read`, which `paths` can read.
    fn step<'p>(&mut self, paths: impl Iterator<Item = &'p Path<'p>>, read: Context) -> Move {
        let (mut threads, mut seen) = (Vec::new(), Map::default());
        // For each tag, the register that each of its new versions comes from.
        let mut sources = vec![Vec::new(); self.is_live.len()];
        for path in paths {
            let nfa::Move::Read(_, state) = path.end else {
                continue;
            };
            if seen.insert(state, ()).is_some() {
                continue;
            }
            let mut versions = vec![None; sources.len()];
            for &tag in self
                .tags
                .iter()
                .filter(|tag| self.is_live[tag.index()][state.0 as usize])
            {
                let (source, known) = (
                    path.source(tag, &mut self.registers),
                    &mut sources[tag.index()],
                );
                let version = known
                    .iter()
                    .position(|&other| other == source)
                    .unwrap_or(known.len());
                known.extend((version == known.len()).then_some(source));
                versions[tag.index()] = Some(Version(version as u32));
            }
            self.work += 8 + 2 * versions.len();
            threads.push(Thread { state, versions });
        }
        let mut assignments = Vec::new();
        for &tag in &self.tags {
            for (&from, version) in sources[tag.index()].iter().zip(0..) {
                assignments.push(Assignment {
                    to: self.registers.of(tag, Version(version)),
                    from,
                });
            }
        }
        Move {
            assignments: in_order(assignments),
            to: self.intern(Key {
                threads,
                before: read,
            }),
        }
    }

    /// Puts the offsets of the winning `path` into the first version of each tag.
    fn ending(&mut self, path: &Path) -> Move {
        let assignments = self.tags.iter().map(|&tag| Assignment {
            from: path.source(tag, &mut self.registers),
            to: self.registers.of(tag, Version(0)),
        });
        Move {
            assignments: in_order(assignments.collect()),
            to: StateId::DEAD,
        }
    }
}

/// For each state, the moves that lead to it and where they come from.
fn sources(nfa: &Nfa) -> Vec<Vec<(usize, nfa::Move)>> {
    let mut sources = vec![Vec::new(); nfa.states.len()];
    for (state, node) in nfa.states.iter().enumerate() {
        for &step in &node.moves {
            if let nfa::Move::Read(_, to) | nfa::Move::Epsilon(to) | nfa::Move::Test(_, to) = step {
                sources[to.0 as usize].push((state, step));
            }
        }
    }
    sources
}

/// For each state, whether some way from it to a match does not pass `tag`.
fn live_states(nfa: &Nfa, sources: &[Vec<(usize, nfa::Move)>], tag: Tag) -> Vec<bool> {
    let mut is_live = vec![false; nfa.states.len()];
    let accepts = |&state: &usize| nfa.states[state].moves.contains(&nfa::Move::Accept);
    let mut stack: Vec<_> = (0..nfa.states.len()).filter(accepts).collect();
    while let Some(state) = stack.pop() {
        if std::mem::replace(&mut is_live[state], true) {
            continue;
        }
        let sets_tag = |step: nfa::Move| matches!(step, nfa::Move::Test(look, _) if nfa.looks[look.0 as usize] == Look::Tag(tag));
        stack.extend(
            sources[state]
                .iter()
                .filter(|(_, step)| !sets_tag(*step))
                .map(|&(from, _)| from),
        );
    }
    is_live
}
