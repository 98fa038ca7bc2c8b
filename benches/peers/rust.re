// The scanner that re2c writes in Rust, and a program like `examples/c_scanner/src/main.c`.
#![allow(non_camel_case_types, unused)]

// The kinds of `tokens.h`, which the benchmark writes beside this file's output.
include!("kinds.rs");
use Kind::*;

#[inline(always)]
fn next_match(text: &[u8], cursor: &mut usize) -> Kind {
    let mut marker = 0;
    /*!re2c
    re2c:api = generic;
    re2c:api:style = free-form;
    re2c:yyfill:enable = 0;
    re2c:YYCTYPE = u8;
    re2c:YYPEEK = "*text.get_unchecked(*cursor)";
    re2c:YYSKIP = "*cursor += 1;";
    re2c:YYBACKUP = "marker = *cursor;";
    re2c:YYRESTORE = "*cursor = marker;";
    !include "rules.re";
    */
}

#[inline(never)]
fn scan(text: &[u8]) -> u64 {
    let (mut sum, mut end) = (0_u64, 0);
    loop {
        let start = end as u64;
        match next_match(text, &mut end) {
            END => return sum,
            SKIPPED => {}
            kind => sum = sum.rotate_left(7).wrapping_add((kind as u64 - 1) ^ start << 8 ^ (end as u64) << 36),
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let mut text = std::fs::read(&arguments[1]).unwrap();
    text.push(0);
    let (mut sum, mut best) = (0, f64::MAX);
    for _ in 0..arguments[2].parse().unwrap() {
        let start = std::time::Instant::now();
        sum = scan(std::hint::black_box(&text));
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!("{sum} {best}");
}
