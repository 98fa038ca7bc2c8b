//! Taking tokens apart: a web server's access log, with six groups in each line.

use std::fmt::Write;
use std::sync::LazyLock;

use logos::Logos;
use regex::Regex;

use crate::race::Digest;
use crate::table::Table;
use crate::work::{ours, theirs};
use crate::{Failure, peers};

/// A line in the Common Log Format.
#[derive(scangen::Scanner)]
#[scanner(skip r"\n")]
enum Grouped<'s> {
    #[regex(
        r#"(?<host>[^ \n]+) - (?<user>[^ \n]+) \[(?<time>[^\]\n]+)\] "(?<request>[^"\n]*)" (?<status>[0-9]{3}) (?<size>[0-9]+)"#
    )]
    Line {
        host: &'s str,
        user: &'s str,
        time: &'s str,
        request: &'s str,
        status: u16,
        size: u64,
    },
}

/// The same fields, for a callback of logos to fill.
struct Line<'s> {
    host: &'s str,
    user: &'s str,
    time: &'s str,
    request: &'s str,
    status: u16,
    size: u64,
}

macro_rules! by_callback {
    ($name:ident, $callback:ident) => {
        #[derive(Logos)]
        #[logos(skip r"\n")]
        enum $name<'s> {
            #[regex(
                                r#"[^ \n]+ - [^ \n]+ \[[^\]\n]+\] "[^"\n]*" [0-9]{3} [0-9]+"#,
                                |lex| $callback(lex.slice())
                            )]
            Line(Line<'s>),
        }

        impl Digest for $name<'_> {
            #[inline(always)]
            fn digest(self) -> u64 {
                let $name::Line(line) = self;
                line.digest()
            }
        }
    };
}

by_callback!(Captured, capture);
by_callback!(Split, split);

fn capture(line: &str) -> Option<Line<'_>> {
    static GROUPS: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r#"^([^ \n]+) - ([^ \n]+) \[([^\]\n]+)\] "([^"\n]*)" ([0-9]{3}) ([0-9]+)$"#;
        Regex::new(pattern).expect("the pattern is valid")
    });
    let (_, [host, user, time, request, status, size]) = GROUPS.captures(line)?.extract();
    let (status, size) = (status.parse().ok()?, size.parse().ok()?);
    Some(Line {
        host,
        user,
        time,
        request,
        status,
        size,
    })
}

/// Like any such callback, it counts on the line having matched.
fn split(line: &str) -> Option<Line<'_>> {
    let (host, rest) = line.split_once(' ')?;
    let (user, rest) = rest[2..].split_once(' ')?;
    let (time, rest) = rest[1..].split_once(']')?;
    let (request, rest) = rest[2..].split_once('"')?;
    let (status, size) = (rest[1..4].parse().ok()?, rest[5..].parse().ok()?);
    Some(Line {
        host,
        user,
        time,
        request,
        status,
        size,
    })
}

/// `peers/log.re` computes the same.
impl Digest for Line<'_> {
    #[inline(always)]
    fn digest(self) -> u64 {
        let texts = [self.host, self.user, self.time, self.request];
        let lengths = texts
            .iter()
            .fold(0, |sum, text| 8 * sum + text.len() as u64);
        lengths + 5 * u64::from(self.status) + 7 * self.size
    }
}

impl Digest for Grouped<'_> {
    #[inline(always)]
    fn digest(self) -> u64 {
        let Grouped::Line {
            host,
            user,
            time,
            request,
            status,
            size,
        } = self;
        Line {
            host,
            user,
            time,
            request,
            status,
            size,
        }
        .digest()
    }
}

/// Races groups against the other ways to take a line apart. The paths are made of `prose`.
pub fn table(prose: &str, filter: &str) -> Result<(), Failure> {
    let mut table = Table::new("Groups", "Peer", filter);
    let log = &log(prose);
    let grouped = || ours::whole::<Grouped>(log);
    let captured = || theirs::whole::<Captured>(log);
    table.line(
        "Log: logos, with regex's `captures`",
        log,
        &captured,
        &grouped,
    )?;
    let split = || theirs::whole::<Split>(log);
    table.line("Log: logos, split by hand", log, &split, &grouped)?;
    peers::generated_line(
        &mut table,
        "Log: re2c's tags, in C",
        "re2c peers/log.re",
        log,
        &grouped,
    )
}

/// 50,000 requests for paths of one to five words. One in ten has a user, and one in four a query.
fn log(prose: &str) -> String {
    let words = prose.split(|c: char| !c.is_ascii_lowercase());
    let words: Vec<_> = words.filter(|word| word.len() > 2).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut log = String::new();
    for second in 0..50_000 {
        let [a, b, c, d] = random.u32(..).to_le_bytes();
        let first = random.usize(..words.len() - 8);
        let words = &words[first..];
        let user = if random.u8(..10) == 0 { words[7] } else { "-" };
        let (hour, minute, second) = (second / 3600, second / 60 % 60, second % 60);
        let method = ["GET", "GET", "GET", "POST", "HEAD"][random.usize(..5)];
        let mut path = words[..random.usize(1..=5)].join("/");
        if random.u8(..4) == 0 {
            path += &format!("?{}={}", words[6], random.u32(..100_000));
        }
        let status = [200, 200, 200, 200, 304, 404, 302, 500][random.usize(..8)];
        let size = random.u32(..1 << 20) >> random.u8(..14);
        writeln!(
            log,
            "{a}.{b}.{c}.{d} - {user} [07/Mar/2024:{hour:02}:{minute:02}:{second:02} +0000] \
             \"{method} /{path} HTTP/1.1\" {status} {size}"
        )
        .expect("a string takes any text");
    }
    log
}
