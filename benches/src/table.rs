//! Prints speeds as a Markdown table.

use crate::Failure;
use crate::race::{Entrant, race};

/// Has a line for each race whose name has `filter` in it.
pub struct Table<'a> {
    header: String,
    filter: &'a str,
    /// The name and the ratio of each line so far.
    pub ratios: Vec<(String, f64)>,
}

impl<'a> Table<'a> {
    pub fn new(title: &str, peer: &str, filter: &'a str) -> Self {
        Table {
            header: format!(
                "\n| {title} | {peer}, MB/s | scangen, MB/s | Ratio |\n|---|--:|--:|--:|\n"
            ),
            filter,
            ratios: Vec::new(),
        }
    }

    /// Whether the line `name` is to be measured.
    pub fn wants(&self, name: &str) -> bool {
        name.contains(self.filter)
    }

    pub fn line(
        &mut self,
        name: &str,
        text: &str,
        peer: Entrant,
        scangen: Entrant,
    ) -> Result<(), Failure> {
        if self.wants(name) {
            let times = race(name, &[peer, scangen])?;
            self.row(
                name,
                text.len(),
                [0, 1].map(|index| times[index].as_secs_f64()),
            );
        }
        Ok(())
    }

    /// Prints that the peer of the line `name` is not there.
    pub fn missing(&mut self, name: &str) {
        println!(
            "{}| {name} | not installed | | |",
            std::mem::take(&mut self.header)
        );
    }

    /// Prints the peer's time and scangen's, for this many bytes.
    pub fn row(&mut self, name: &str, bytes: usize, seconds: [f64; 2]) {
        let [peer, scangen] = seconds.map(|seconds| bytes as f64 / 1e6 / seconds);
        println!(
            "{}| {name} | {peer:.0} | {scangen:.0} | {:.2} |",
            std::mem::take(&mut self.header),
            scangen / peer
        );
        self.ratios.push((name.to_owned(), scangen / peer));
    }
}
