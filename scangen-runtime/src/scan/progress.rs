//! The one rule that makes every scan end.
//!
//! A *round* is one match and its action. It makes *progress* if its token or its match starts
//! later than any before, or if the stack of modes is lower than it has been since then. Without
//! progress, it *stalls* if its match starts no later than the last one did, as after `less(0)`.
//!
//! After [`PATIENCE`] stalls with no progress, the scan is *stuck*. It then gives an error that takes in
//! the first character of the furthest match, and that `less` cannot shorten. So the furthest match
//! always moves on in the end, whatever the callbacks and the parser do.
//!
//! So a rule `ab` whose callback is `less(0)` gives about a thousand empty tokens on `ab`, then an error
//! for the `a`, and the scan goes on at `b`.

/// Enough for any run of dedents, or for trying each mode in turn.
const PATIENCE: u32 = 1024;

/// Where a round begins.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Round {
    /// The start of its token. After `more`, that is before the match.
    pub token: usize,
    /// The start of its match.
    pub at: usize,
    /// How many modes are on the stack.
    pub depth: u32,
}

/// What the rounds so far have reached.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    /// Every token so far has started before this offset.
    tokens_before: usize,
    /// The same for the matches.
    matches_before: usize,
    last_match: usize,
    /// The lowest stack among the rounds that have followed the one that last got further.
    /// It is stored plus one, so that 0 can mean that none has followed.
    lowest: u32,
    stalls: u32,
}

impl Progress {
    #[inline]
    fn gets_further(&self, round: Round) -> bool {
        round.token >= self.tokens_before || round.at >= self.matches_before
    }

    #[inline]
    fn gets_lower(&self, round: Round) -> bool {
        round.depth.saturating_add(1) < self.lowest
    }

    /// Where the match of the last round that was counted starts.
    #[inline]
    pub fn last_match(&self) -> usize {
        self.last_match
    }

    /// Whether a round from `offset` will go on as if it were the first.
    #[inline]
    pub fn is_behind(&self, offset: usize) -> bool {
        self.tokens_before <= offset && self.matches_before <= offset
    }

    /// Counts `round`.
    #[inline]
    pub fn note(&mut self, round: Round) {
        if self.gets_further(round) {
            self.tokens_before = round.token + 1;
            self.matches_before = self.matches_before.max(round.at + 1);
            (self.lowest, self.stalls) = (0, 0);
        } else if self.gets_lower(round) {
            (self.lowest, self.stalls) = (round.depth + 1, 0);
        } else {
            if self.lowest == 0 {
                self.lowest = round.depth.saturating_add(1);
            }
            self.stalls = self
                .stalls
                .saturating_add((round.at <= self.last_match).into());
        }
        self.last_match = round.at;
    }

    /// Counts the round of the token at `start`, unless that has been done.
    ///
    /// A token that was scanned ahead gets further, and so would the next. So it is counted only if
    /// some of its text is given back.
    #[inline]
    pub fn note_late(&mut self, start: usize) {
        if start >= self.tokens_before {
            self.note(Round {
                token: start,
                at: start,
                depth: 0,
            });
        }
    }

    /// The offset after the start of the furthest match, if the scan is stuck and `round` may not run.
    #[inline]
    pub fn stuck_until(&self, round: Round) -> Option<usize> {
        let is_stuck =
            self.stalls >= PATIENCE && !self.gets_further(round) && !self.gets_lower(round);
        is_stuck.then_some(self.matches_before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of `rounds` run before the scan is stuck.
    fn run(rounds: impl Iterator<Item = (usize, usize, u32)>) -> u32 {
        let mut progress = Progress::default();
        let mut rounds = rounds.map(|(token, at, depth)| Round { token, at, depth });
        core::iter::from_fn(|| {
            let round = rounds
                .next()
                .filter(|&round| progress.stuck_until(round).is_none())?;
            progress.note(round);
            Some(())
        })
        .count() as u32
    }

    #[test]
    fn going_round_in_place_is_stopped() {
        assert_eq!(run((0..5000).map(|_| (7, 7, 0))), 1 + PATIENCE);
        assert_eq!(
            run((0..5000).map(|round| (7, 7, 1 - round % 2))),
            1 + PATIENCE
        );
        assert_eq!(
            run((0..5000).map(|round| (7, 7 + round % 2, 0))),
            1 + 2 * PATIENCE
        );
    }

    #[test]
    fn a_long_way_is_no_loop() {
        // Emptying a deep stack, and joining a long text twice.
        assert_eq!(run((0..5000).rev().map(|depth| (7, 7, depth))), 5000);
        assert_eq!(run((0..5000).map(|round| (7, 7 + round % 2500, 0))), 5000);
    }
}
