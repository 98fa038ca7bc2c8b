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

    pub fn line(
        &mut self,
        name: &str,
        text: &str,
        peer: Entrant,
        scangen: Entrant,
    ) -> Result<(), Failure> {
        if name.contains(self.filter) {
            let times = race(name, &[peer, scangen])?;
            self.row(name, text, [0, 1].map(|index| times[index].as_secs_f64()));
        }
        Ok(())
    }

    /// Prints the peer's time and scangen's.
    pub fn row(&mut self, name: &str, text: &str, seconds: [f64; 2]) {
        let [peer, scangen] = seconds.map(|seconds| text.len() as f64 / 1e6 / seconds);
        println!(
            "{}| {name} | {peer:.0} | {scangen:.0} | {:.2} |",
            std::mem::take(&mut self.header),
            scangen / peer
        );
        self.ratios.push((name.to_owned(), scangen / peer));
    }
}
