//! The one rule that makes every scan end.
//!
//! A *round* is one match and its action. It makes *progress* if its token or its match starts
//! later than any before, or if the stack of modes is lower than it has been since then. Without
//! progress, it *stalls* if its match starts no later than the last one did, as after `less(0)`.
//!
//! After [`PATIENCE`] stalls with no progress, the scan is *stuck*. It then gives an error that
//! reaches one character past the furthest match, and that `less` cannot shorten. So each place of
//! the input sees only so many rounds, whatever the callbacks and the parser do.

/// Enough for any run of dedents, or for trying each mode in turn.
const PATIENCE: usize = 1024;

/// Where a round begins.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Round {
    /// The start of its token. After `more`, that is before the match.
    pub token: usize,
    /// The start of its match.
    pub at: usize,
    /// How many modes are on the stack.
    pub depth: usize,
}

/// What the rounds so far have reached.
///
/// A token that was scanned ahead starts after the one before it, and need not be noted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    /// The latest token, the furthest match, and the lowest stack since either moved.
    best: Round,
    last_match: usize,
    stalls: usize,
}

impl Progress {
    #[inline]
    fn is_made_by(&self, round: Round) -> bool {
        round.token > self.best.token || round.at > self.best.at || round.depth < self.best.depth
    }

    /// Counts `round`.
    #[inline]
    pub fn note(&mut self, round: Round) {
        if self.is_made_by(round) {
            let at = round.at.max(self.best.at);
            (self.best, self.stalls) = (Round { at, ..round }, 0);
        } else if round.at <= self.last_match {
            self.stalls = self.stalls.saturating_add(1);
        }
        self.last_match = round.at;
    }

    /// The start of the furthest match, if the scan is stuck and `round` may not run.
    #[inline]
    pub fn stuck_at(&self, round: Round) -> Option<usize> {
        (self.stalls >= PATIENCE && !self.is_made_by(round)).then_some(self.best.at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of `rounds` run before the scan is stuck.
    fn run(rounds: impl Iterator<Item = (usize, usize, usize)>) -> usize {
        let mut progress = Progress::default();
        let mut rounds = rounds.map(|(token, at, depth)| Round { token, at, depth });
        core::iter::from_fn(|| {
            let round = rounds
                .next()
                .filter(|&round| progress.stuck_at(round).is_none())?;
            progress.note(round);
            Some(())
        })
        .count()
    }

    #[test]
    fn going_round_in_place_is_stopped() {
        assert_eq!(run((0..5000).map(|_| (7, 7, 0))), 1 + PATIENCE);
        assert_eq!(run((0..5000).map(|round| (7, 7, round % 2))), 1 + PATIENCE);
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
