//! The work that needs a process of its own: a first scan, no allocator, and a debug build.

use std::process::Command;
use std::str::FromStr;
use std::time::Instant;
use std::{env, fs};

use crate::Failure;
use crate::inputs::{Corpus, cargo, output, pieces, scratch, workspace};
use crate::race::Checksum;
use crate::table::Table;
use crate::tokens::{c, rust};
use crate::work::{ours, theirs};

/// How many processes each library gets. Each scans another part of the text, and the median counts.
const PROCESSES: usize = 31;
/// How long an ordinary file is. Longer work is several of them.
const FILE: usize = 20_000;

/// Adds the first scan of a new process.
pub fn new_process(table: &mut Table, corpus: &Corpus) -> Result<(), Failure> {
    let path = scratch("process")?.join("input");
    for (language, input) in [("C", &corpus.sqlite), ("Rust", &corpus.syn)] {
        for size in [2000, FILE, 25 * FILE] {
            let name = format!("New process, {} kB of {language}", size / 1000);
            if !table.wants(&name) {
                continue;
            }
            let files = pieces(&input.text, size.min(FILE));
            let jobs: Vec<_> = files.windows(size.div_ceil(FILE)).collect();
            let mut seconds_per_byte = [Vec::new(), Vec::new()];
            let [of_logos, of_scangen] = &mut seconds_per_byte;
            let mut turns = [("logos", of_logos), ("scangen", of_scangen)];
            for job in (0..PROCESSES).map(|index| jobs[index * jobs.len() / PROCESSES].join("\0")) {
                fs::write(&path, &job)?;
                let mut sums = Vec::new();
                // In a fixed order, each library may always get the same one of two cores, and one may be busier.
                turns.reverse();
                for (library, times) in &mut turns {
                    let line = output(
                        Command::new(env::current_exe()?)
                            .args(["--once", library, language])
                            .arg(&path),
                    )?;
                    let (sum, seconds) = two_words::<u64, f64>(&line)?;
                    sums.push(sum);
                    times.push(seconds / job.len() as f64);
                }
                if sums[0] != sums[1] {
                    return Err(format!("{name}: the tokens differ").into());
                }
            }
            table.row(&name, 1, seconds_per_byte.map(median));
        }
    }
    Ok(())
}

/// What such a process does: it scans the pieces of a file, and prints the checksum and the seconds.
pub fn scan_once(arguments: &[String]) -> Result<(), Failure> {
    let [library, language, path] = arguments else {
        return Err("`--once` needs a library, a language and a file".into());
    };
    let text = fs::read_to_string(path)?;
    let files: Vec<_> = text.split('\0').collect();
    let scan = match (library.as_str(), language.as_str()) {
        ("logos", "C") => theirs::by_piece::<c::Token>,
        ("logos", "Rust") => theirs::by_piece::<rust::Token>,
        ("scangen", "C") => ours::by_piece::<c::Token>,
        ("scangen", "Rust") => ours::by_piece::<rust::Token>,
        _ => return Err(format!("there is no lexer of {language} by {library}").into()),
    };
    let start = Instant::now();
    let Checksum(sum) = scan(&files);
    let seconds = start.elapsed().as_secs_f64();
    println!("{sum} {seconds}");
    Ok(())
}

/// Adds the builds of the crate in `alone`.
pub fn other_builds(table: &mut Table, corpus: &Corpus) -> Result<(), Failure> {
    let path = scratch("alone")?.join("input");
    let files = pieces(&corpus.sqlite.text, FILE);
    for (name, flag, count) in [
        ("No allocator, C", "--release", 100),
        ("A debug build, C", "--features=std", 20),
    ] {
        if table.wants(name) {
            let text = files[..count].join("\0");
            fs::write(&path, &text)?;
            let mut command = cargo();
            command.args([
                "run",
                "--quiet",
                "--package=scangen-bench-alone",
                flag,
                "--",
            ]);
            let line = output(command.arg(&path).current_dir(workspace()))?;
            table.row(name, text.len(), two_words(&line)?.into());
        }
    }
    Ok(())
}

/// The two numbers that a process printed.
pub fn two_words<A: FromStr, B: FromStr>(line: &str) -> Result<(A, B), Failure> {
    let parsed = || {
        let (a, b) = line.trim().split_once(' ')?;
        Some((a.parse().ok()?, b.parse().ok()?))
    };
    Ok(parsed().ok_or(format!("expected two numbers, and got {line:?}"))?)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
