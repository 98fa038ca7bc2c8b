//! Random patterns, rule sets and inputs.

use fastrand::Rng;
use scangen::dynamic::{Builder, Rule, Scanner};

/// The characters that inputs are made of: of one to four bytes, and ends of lines.
const CHARACTERS: [char; 12] = [
    'a', 'a', 'a', 'b', 'b', 'c', ' ', '\n', '\r', 'é', '語', '🦀',
];
const SETS: [&str; 14] = [
    "a",
    "a",
    "b",
    "b",
    "c",
    " ",
    "\\n",
    "é",
    "[ab]",
    "[^a]",
    ".",
    "[a-cé]",
    "[語🦀]",
    "[^b語]",
];
const ASSERTIONS: [&str; 11] = [
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    "(?-u:\\b)",
    "\\b",
    "\\B",
    "\\b{start}",
    "\\b{end-half}",
];
/// The modes of a random scanner.
pub const MODES: [&str; 3] = ["Initial", "One", "Two"];

/// What a random pattern may hold beyond the textbook's operators.
#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    /// Nothing.
    None,
    /// Assertions.
    Assertions,
    /// Lazy repetitions.
    Lazy,
}

/// One of `items`.
pub fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

/// A regex of at most `depth` levels.
pub fn regex(random: &mut Rng, depth: u32, extra: Extra) -> String {
    let choice = if depth == 0 { 0 } else { random.u8(..10) };
    let part = |random: &mut Rng| regex(random, depth - 1, extra);
    match choice {
        0..2 if extra == Extra::Assertions && random.u8(..4) == 0 => {
            pick(random, &ASSERTIONS).to_owned()
        }
        0..2 => pick(random, &SETS).to_owned(),
        2..5 => part(random) + &part(random),
        5..7 => format!(
            "(?:{}|{})",
            part(random),
            if random.u8(..8) == 0 {
                String::new()
            } else {
                part(random)
            }
        ),
        _ => {
            let operator = pick(random, &["*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}"]);
            let lazy = if extra == Extra::Lazy && random.bool() {
                "?"
            } else {
                ""
            };
            format!("(?:{}){operator}{lazy}", part(random))
        }
    }
}

/// Text of about `length` bytes, with runs so that some tokens are long.
pub fn text(random: &mut Rng, length: usize) -> String {
    let mut text = String::new();
    while text.len() < length {
        let piece: String = (0..random.usize(1..4))
            .map(|_| pick(random, &CHARACTERS))
            .collect();
        let times = match random.u16(..1000) {
            0 => random.usize(1..=length / 3 + 1),
            1..30 => random.usize(1..=length.min(60) / 2 + 1),
            _ => 1,
        };
        text += &piece.repeat(times);
    }
    text
}

/// What a rule does to the mode, which is an index of [`MODES`].
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// Nothing.
    None,
    /// `begin`.
    Begin(usize),
    /// `push`.
    Push(usize),
    /// `pop`.
    Pop,
}

/// A rule, in a form that both scangen and the reference can be given.
#[derive(Clone, Debug)]
pub struct RandomRule {
    /// Its name, or `None` for a skip.
    pub name: Option<String>,
    /// Its pattern.
    pub pattern: String,
    /// What else the pattern holds.
    pub is_lazy: bool,
    /// Its trailing context.
    pub followed_by: Option<String>,
    /// The class that must not follow.
    pub not_followed_by: Option<&'static str>,
    /// Its priority.
    pub priority: usize,
    /// The modes in which it applies.
    pub modes: Vec<usize>,
    /// What it does to the mode.
    pub change: Change,
}

impl RandomRule {
    fn to_rule(&self) -> Rule {
        let mut rule = self
            .name
            .as_ref()
            .map_or(Rule::skip(&self.pattern), |name| {
                Rule::regex(name, &self.pattern)
            });
        rule = self
            .modes
            .iter()
            .fold(rule.priority(self.priority), |rule, &mode| {
                rule.mode(MODES[mode])
            });
        rule = self
            .followed_by
            .iter()
            .fold(rule, |rule, context| rule.followed_by(context));
        rule = self
            .not_followed_by
            .iter()
            .fold(rule, |rule, class| rule.not_followed_by(class));
        match self.change {
            Change::None => rule,
            Change::Begin(mode) => rule.begin(MODES[mode]),
            Change::Push(mode) => rule.push(MODES[mode]),
            Change::Pop => rule.pop(),
        }
    }
}

/// A few rules. The first applies in every mode, and none matches the empty string.
pub fn rules(random: &mut Rng) -> Vec<RandomRule> {
    let (is_modal, has_context) = (random.bool(), random.bool());
    let rule = |index| {
        let extra = pick(
            random,
            &[Extra::None, Extra::None, Extra::Lazy, Extra::Assertions],
        );
        let extra = if has_context || extra == Extra::Lazy {
            extra
        } else {
            Extra::None
        };
        let mut sometimes = |is_allowed: bool| is_allowed && random.u8(..4) == 0;
        let (is_skip, changes_mode) = (sometimes(true), sometimes(is_modal));
        let [is_followed, is_not_followed] =
            [(); 2].map(|()| sometimes(has_context && extra != Extra::Lazy));
        let mode = random.usize(..MODES.len());
        RandomRule {
            name: (!is_skip).then(|| format!("R{index}")),
            pattern: format!(
                "{}{}{}",
                regex(random, 1, extra),
                pick(random, &SETS),
                regex(random, 2, extra).repeat(random.usize(..2))
            ),
            is_lazy: extra == Extra::Lazy,
            followed_by: is_followed.then(|| regex(random, 2, extra)),
            not_followed_by: is_not_followed.then(|| pick(random, &SETS)),
            priority: random.usize(..3),
            modes: (0..MODES.len())
                .filter(|&other| index == 0 || !is_modal || other == mode || random.bool())
                .collect(),
            change: if changes_mode {
                pick(
                    random,
                    &[Change::Begin(mode), Change::Push(mode), Change::Pop],
                )
            } else {
                Change::None
            },
        }
    };
    let mut rules: Vec<_> = (0..7).map(rule).collect();
    rules.truncate(random.usize(1..=7));
    // Short rules keep the input from being one error after another.
    for pattern in ["[ab]+", "[^ab]"].into_iter().filter(|_| random.bool()) {
        rules.push(RandomRule {
            name: Some(format!("R{}", rules.len())),
            pattern: pattern.to_owned(),
            followed_by: None,
            not_followed_by: None,
            change: Change::None,
            ..rules[0].clone()
        });
    }
    rules
}

/// A rule in the modes of `like`, with so many states that a small scanner gets slim cells by it.
pub fn long_rule(like: &RandomRule) -> RandomRule {
    RandomRule {
        name: Some("Long".to_owned()),
        pattern: "🦀{70}".to_owned(),
        followed_by: None,
        not_followed_by: None,
        change: Change::None,
        ..like.clone()
    }
}

/// The scanner of `rules`, in which the earlier rule wins a tie.
pub fn scanner(rules: &[RandomRule], builder: Builder) -> Scanner {
    let list: Vec<_> = rules.iter().map(RandomRule::to_rule).collect();
    builder
        .first_rule_wins()
        .rules(&list)
        .unwrap_or_else(|error| panic!("{error}\n{rules:#?}"))
}
