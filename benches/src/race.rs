//! Times several ways to do the same work, in turns.

use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

use crate::Failure;

/// How often each entrant runs. Its best time counts.
pub const ROUNDS: usize = 15;

/// A token as a number.
pub trait Digest {
    fn digest(self) -> u64;
}

/// A fold of every token and span, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Checksum(pub u64);

impl Checksum {
    #[inline(always)]
    pub fn add<E>(&mut self, digest: Result<u64, E>, span: Range<usize>) {
        let token = digest.unwrap_or(0xFF) ^ (span.start as u64) << 8 ^ (span.end as u64) << 36;
        self.0 = self.0.rotate_left(7).wrapping_add(token);
    }
}

/// One way to do the work.
pub type Entrant<'a> = &'a dyn Fn() -> Checksum;

/// The best time of each entrant. It is an error if their checksums differ.
pub fn race(work: &str, entrants: &[Entrant]) -> Result<Vec<Duration>, Failure> {
    let mut best = vec![Duration::MAX; entrants.len()];
    let expected = entrants[0]();
    for _ in 0..ROUNDS {
        for (entrant, best) in entrants.iter().zip(&mut best) {
            let start = Instant::now();
            let sum = black_box(entrant());
            *best = start.elapsed().min(*best);
            if sum != expected {
                return Err(format!("{work}: the tokens differ").into());
            }
        }
    }
    Ok(best)
}

/// The best time of some rounds of `work`, whose result is not checked.
pub fn best_seconds<T>(
    rounds: usize,
    mut work: impl FnMut() -> Result<T, Failure>,
) -> Result<f64, Failure> {
    (0..rounds).try_fold(f64::MAX, |best, _| {
        let start = Instant::now();
        black_box(work()?);
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn different_tokens_fail_the_race() {
        let scan = |span: Range<usize>| {
            let mut sum = Checksum::default();
            sum.add::<()>(Ok(1), span);
            sum
        };
        assert!(race("same", &[&|| scan(0..2), &|| scan(0..2)]).is_ok());
        assert!(race("other", &[&|| scan(0..2), &|| scan(1..2)]).is_err());
    }
}
