//! Races the two lexers of C on the pieces of a file, which NULs divide, and prints the seconds of
//! logos and of scangen.
#![expect(
    dead_code,
    reason = "it shares the benchmark's modules, and needs a part of each"
)]

#[path = "../../src/race.rs"]
mod race;
#[path = "../../src/work.rs"]
mod work;

use work::{ours, theirs};

type Failure = Box<dyn std::error::Error>;

mod c {
    include!(concat!(env!("OUT_DIR"), "/c.rs"));
}

impl race::Digest for c::Token {
    #[inline(always)]
    fn digest(self) -> u64 {
        self as u64
    }
}

fn main() -> Result<(), Failure> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("give a file")?)?;
    let pieces: Vec<_> = text.split('\0').collect();
    let logos = || theirs::by_piece::<c::Token>(&pieces);
    let scangen = || ours::by_piece::<c::Token>(&pieces);
    let times = race::race("C", &[&logos, &scangen])?;
    println!("{} {}", times[0].as_secs_f64(), times[1].as_secs_f64());
    Ok(())
}
