//! The method `stack`, after Santanu Chakrabarti: one pass over the regex, with a stack of names.
//!
//! The pass gives a context-free grammar with a name for each group and each repetition: `(ab)*c`
//! becomes `S -> Bc`, `A -> ab` and `B -> ε | AB`. The reduction then inlines the names that have one
//! rule (`B -> ε | abB`), gives each of the others what follows it (`B -> c | abB`), and folds a
//! leading loop into the start.
//!
//! A name with several rules is never copied into its user, as that would multiply out
//! `(a|b)(a|b)...`. So for a regex of size n and depth d, the result has size O(n). The time is
//! O(nd), as inlining moves a symbol once for each level.

use super::Trace;
use crate::limits::{Excess, Limit, Limits};
use crate::notation::print;
use crate::regex::{Grammar, NameId, Production, Regex};

/// What the pass reads.
#[derive(Clone, Copy)]
enum Sign<'r> {
    Terminal(&'r Regex),
    Bar,
    Open,
    Close,
    Star,
    Plus,
    Question,
}

/// `regex`, which has no counts, as it would be written.
fn write<'r>(regex: &'r Regex, in_group: bool, signs: &mut Vec<Sign<'r>>) {
    let group = |regex, signs: &mut Vec<_>| {
        signs.push(Sign::Open);
        write(regex, true, signs);
        signs.push(Sign::Close);
    };
    match regex {
        Regex::Empty => {}
        Regex::Choice(_) if !in_group => group(regex, signs),
        Regex::Choice(sides) => {
            for side in sides {
                write(side, false, signs);
                signs.push(Sign::Bar);
            }
            signs.pop();
        }
        Regex::Sequence(items) => items.iter().for_each(|item| write(item, false, signs)),
        Regex::Repeat(repeat) => {
            match &repeat.body {
                terminal @ Regex::Set(_) => signs.push(Sign::Terminal(terminal)),
                body => group(body, signs),
            }
            signs.push(match (repeat.min, repeat.max) {
                (0, None) => Sign::Star,
                (_, None) => Sign::Plus,
                _ => Sign::Question,
            });
        }
        terminal => signs.push(Sign::Terminal(terminal)),
    }
}

pub(super) fn convert(
    regex: &Regex,
    limits: &Limits,
    trace: &mut Trace,
) -> Result<Grammar, Excess> {
    let mut signs = Vec::new();
    write(regex, true, &mut signs);
    let mut rules = Rules(vec![vec![Vec::new()]]);
    let (mut stack, mut pops) = (vec![Grammar::START], 0);
    for sign in signs {
        // A `)` changes no rule, so it is told with the next step.
        if let Sign::Close = sign {
            stack.pop();
            pops += 1;
        } else {
            rules.read(sign, std::mem::take(&mut pops), &mut stack, trace);
        }
    }
    rules.factor_pluses(trace);
    rules.inline(trace);
    rules.give_continuations(trace);
    rules.fold_into_start(trace);
    rules.split_terminals(trace);
    let grammar = Grammar {
        names: vec![String::new(); rules.0.len()],
        productions: rules.productions(rules.names()),
    };
    Excess::check(Limit::Grammar, limits, grammar.productions.len()).map(|()| grammar)
}

/// For each name, its right sides.
struct Rules(Vec<Vec<Symbols>>);

/// One right side: terminals and names.
type Symbols = Vec<Regex>;

impl Rules {
    fn names(&self) -> impl DoubleEndedIterator<Item = NameId> + use<> {
        (0..self.0.len() as u32).map(NameId)
    }

    fn add(&mut self, rules: Vec<Symbols>) -> NameId {
        self.0.push(rules);
        NameId(self.0.len() as u32 - 1)
    }

    fn productions(&self, names: impl IntoIterator<Item = NameId>) -> Vec<Production> {
        let of = |lhs: NameId| {
            self.0[lhs.index()]
                .iter()
                .map(move |items| (lhs, Regex::sequence(items.clone())))
        };
        names
            .into_iter()
            .flat_map(of)
            .map(|(lhs, rhs)| Production { lhs, rhs })
            .collect()
    }

    /// Does `work`, and notes what it did to `names` and which names it added.
    fn step(
        &mut self,
        trace: &mut Trace,
        title: &str,
        names: &[NameId],
        work: impl FnOnce(&mut Rules),
    ) {
        let before = trace
            .is_wanted()
            .then(|| self.productions(names.iter().copied()));
        let known = self.0.len();
        work(self);
        let after = || self.productions(names.iter().copied().chain(self.names().skip(known)));
        trace.note(title, || (before.unwrap_or_default(), after()));
    }

    /// A terminal goes on the top name's newest rule only. On all its rules, `a|bc` would be wrong.
    fn append(&mut self, top: NameId, item: Regex) {
        self.0[top.index()]
            .last_mut()
            .into_iter()
            .for_each(|rule| rule.push(item.clone()));
    }

    fn read(&mut self, sign: Sign, pops: usize, stack: &mut Vec<NameId>, trace: &mut Trace) {
        let top = stack[stack.len() - 1];
        let title = match sign {
            Sign::Terminal(terminal) if trace.is_wanted() => {
                format!("read {}: append it", print::regex(terminal))
            }
            Sign::Terminal(_) | Sign::Close => String::new(),
            Sign::Bar => "read |: start a new rule".to_owned(),
            Sign::Open => "read (: push a new name".to_owned(),
            Sign::Star => "read *: replace the last symbol".to_owned(),
            Sign::Plus => "read +: replace the last symbol".to_owned(),
            Sign::Question => "read ?: replace the last symbol".to_owned(),
        };
        let title = "read ): pop; ".repeat(pops) + &title;
        self.step(trace, &title, &[top], |rules| match sign {
            Sign::Terminal(terminal) => rules.append(top, terminal.clone()),
            Sign::Bar => rules.0[top.index()].push(Vec::new()),
            Sign::Close => {}
            Sign::Open => {
                stack.push(rules.add(vec![Vec::new()]));
                rules.append(top, Regex::Name(stack[stack.len() - 1]));
            }
            Sign::Star | Sign::Plus | Sign::Question => {
                let last: Vec<_> = rules.0[top.index()]
                    .last_mut()
                    .and_then(Vec::pop)
                    .into_iter()
                    .collect();
                let fresh = Regex::Name(NameId(rules.0.len() as u32));
                let again = [&last[..], std::slice::from_ref(&fresh)].concat();
                rules.add(match sign {
                    Sign::Star => vec![Vec::new(), again],
                    Sign::Plus => vec![last, again],
                    _ => vec![Vec::new(), last],
                });
                rules.append(top, fresh);
            }
        })
    }

    /// `N -> Z | ZN` becomes `N -> ZM` and `M -> ε | N`, so that `Z` has one thing after it.
    fn factor_pluses(&mut self, trace: &mut Trace) {
        for name in self.names() {
            if matches!(&self.0[name.index()][..], [once, again] if once.len() == 1 && again.last() == Some(&Regex::Name(name)))
            {
                self.step(trace, "reduce: share the body of a +", &[name], |rules| {
                    let after = rules.add(vec![Vec::new(), vec![Regex::Name(name)]]);
                    rules.0[name.index()].pop();
                    rules.append(name, Regex::Name(after));
                });
            }
        }
    }

    /// Puts each name that has one rule, and one use, in the place of that use.
    fn inline(&mut self, trace: &mut Trace) {
        let mut uses = vec![0; self.0.len()];
        self.0
            .iter()
            .flatten()
            .flatten()
            .flat_map(Regex::names)
            .for_each(|name| uses[name.index()] += 1);
        for user in self.names().rev() {
            let used = self.0[user.index()].iter().flatten().flat_map(Regex::names);
            let is_simple =
                |name: &NameId| uses[name.index()] == 1 && self.0[name.index()].len() == 1;
            let mut names: Vec<_> = used.filter(is_simple).collect();
            if names.is_empty() {
                continue;
            }
            names.sort_unstable();
            self.step(
                trace,
                "reduce: inline",
                &[&[user], &names[..]].concat(),
                |rules| {
                    for rule in std::mem::take(&mut rules.0[user.index()]) {
                        let items = rule.into_iter().flat_map(|item| match item {
                            Regex::Name(name) if names.binary_search(&name).is_ok() => {
                                rules.0[name.index()].pop().unwrap_or_default()
                            }
                            other => vec![other],
                        });
                        let items = items.collect();
                        rules.0[user.index()].push(items);
                    }
                },
            );
        }
    }

    /// Moves what follows each name to the end of that name's rules, from the start downwards.
    fn give_continuations(&mut self, trace: &mut Trace) {
        let mut is_open = vec![false; self.0.len()];
        let mut work = vec![(Grammar::START, None)];
        while let Some((name, then)) = work.pop() {
            is_open[name.index()] = true;
            self.step(trace, "reduce: give the continuation", &[name], |rules| {
                for mut items in std::mem::take(&mut rules.0[name.index()]) {
                    // A name that is open already is the way back into a loop.
                    let back = items
                        .pop_if(|last| matches!(last, Regex::Name(last) if is_open[last.index()]));
                    let mut tail = back.or(then.clone());
                    while let Some(place) = items
                        .iter()
                        .rposition(|item| matches!(item, Regex::Name(_)))
                    {
                        let mut rest = items.split_off(place + 1);
                        if !rest.is_empty() {
                            rest.extend(tail);
                            tail = Some(Regex::Name(rules.add(vec![rest])));
                        }
                        work.extend(
                            items[place]
                                .names()
                                .into_iter()
                                .map(|inner| (inner, tail.clone())),
                        );
                        tail = items.pop();
                    }
                    items.extend(tail);
                    rules.0[name.index()].push(items);
                }
            });
        }
    }

    /// If the start only says `S -> N`, it takes the place of `N`.
    fn fold_into_start(&mut self, trace: &mut Trace) {
        let [[Regex::Name(first)]] = self.0[0].iter().map(Vec::as_slice).collect::<Vec<_>>()[..]
        else {
            return;
        };
        let first = *first;
        self.step(
            trace,
            "reduce: fold into the start",
            &[Grammar::START, first],
            |rules| {
                rules.0[0] = std::mem::take(&mut rules.0[first.index()]);
                for item in rules.0.iter_mut().flatten().flatten() {
                    item.replace_names(&mut |name| {
                        (name == first).then_some(Regex::Name(Grammar::START))
                    });
                }
            },
        )
    }

    fn split_terminals(&mut self, trace: &mut Trace) {
        let is_long = |items: &[Regex]| items.len() > 1 && !matches!(items[1], Regex::Name(_));
        for name in self.names() {
            if self.0[name.index()].iter().any(|items| is_long(items)) {
                self.step(trace, "reduce: one terminal to a rule", &[name], |rules| {
                    for mut items in std::mem::take(&mut rules.0[name.index()]) {
                        while is_long(&items) {
                            let ends_in_name = matches!(items.last(), Some(Regex::Name(_)));
                            let rest = items.split_off(items.len() - 1 - usize::from(ends_in_name));
                            items.push(Regex::Name(rules.add(vec![rest])));
                        }
                        rules.0[name.index()].push(items);
                    }
                });
            }
        }
    }
}
