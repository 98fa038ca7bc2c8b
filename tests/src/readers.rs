//! Readers that behave as badly as real ones may.

use std::io::{self, Read};

/// Gives its bytes in pieces of random size, and is often interrupted.
pub struct Choppy<'a> {
    bytes: &'a [u8],
    longest: usize,
    random: fastrand::Rng,
}

impl<'a> Choppy<'a> {
    /// No piece is longer than `longest`.
    pub fn new(bytes: &'a [u8], longest: usize) -> Self {
        let random = fastrand::Rng::with_seed(longest as u64);
        Choppy {
            bytes,
            longest,
            random,
        }
    }
}

impl Read for Choppy<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.random.u8(..8) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let length = self.random.usize(1..=self.longest).min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

/// Fails once with this kind of error, and then has nothing more.
pub struct Failing(pub Option<io::ErrorKind>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
    }
}
