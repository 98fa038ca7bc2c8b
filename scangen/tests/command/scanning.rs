//! `run`, `check` and `generate`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::{Folder, SCANGEN};

const CALC: &[u8] =
    b"%x C\n%%\n[0-9]+ return Int;\n\"+\" return Plus;\n[ \\n] ;\n<C>.+ return Rest;\n";
const RUST: &[u8] = b"#[derive(Debug, Scanner)]\n#[scanner(skip \" \")]\nenum One { #[regex(r\"\\pL+\", f)] Word(u8) }\n\
    mod inner { #[derive(scangen::Scanner)] enum Two { #[regex(\"a*\")] Empty } }";

#[test]
fn run_prints_each_format() {
    let folder = Folder::with(&[("a.l", CALC), ("input", b"1 +\n\x1B\xFF2")]);
    let text = "1:1\tInt\t\"1\"\n1:3\tPlus\t\"+\"\n2:1\t(unmatched)\t\"\\u{1b}\"\n2:2\t(unmatched)\t\"\\xff\"\n2:3\tInt\t\"2\"\n";
    let (status, out, errors) = folder.scangen("run a.l");
    assert_eq!((status, out.as_str()), (1, text));
    assert!(errors.contains("standard input:2:1") && !errors.contains('\x1B'));
    let (_, out, _) = folder.scangen("run a.l input --format jsonl --all");
    let lines: Vec<_> = out.lines().collect();
    assert_eq!(
        lines[2],
        r#"{"token":"Plus","start":2,"end":3,"line":1,"column":3,"text":"+"}"#
    );
    assert!(lines[1].contains(r#""token":"skip""#) && lines[5].contains(r#""token":null"#));
    assert!(
        lines
            .iter()
            .all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok())
    );
    assert_eq!(
        folder.scangen("run a.l input input --format count").1,
        "6\n"
    );
    assert!(
        folder
            .scangen("run a.l --mode C")
            .1
            .starts_with("1:1\tRest\t\"1 +\"")
    );
}

#[test]
fn run_shows_groups_and_characters_and_is_a_filter() {
    let rules = b"%%\n(?<n>[0-9]+)(?<unit>px)? return Size;\n\"<=\" return '<';\nmega- { ECHO; yymore(); }\nkludge ECHO;\nq puts(\"q\");\n";
    let guarded = b"#[derive(Scanner)] enum T { #[token(\"a\", when = f)] A }";
    let folder = Folder::with(&[
        ("a.l", rules),
        ("t.rs", guarded),
        ("input", b"7<=mega-kludge?\n"),
    ]);
    let (_, out, _) = folder.scangen("run a.l --format jsonl");
    assert!(
        out.contains(r#""text":"7","groups":{"n":"7","unit":null}}"#)
            && out.contains(r#""text":"<=","char":"<"}"#)
    );
    assert!(
        folder
            .scangen("run a.l")
            .1
            .contains("1:2\tChar('<')\t\"<=\"")
    );
    assert_eq!(
        folder.scangen("run a.l --format echo").1,
        "mega-mega-kludge?\n"
    );
    folder.expect_message("run a.l --format echo", 0, "what it prints is missing");
    folder.expect_message("run t.rs", 1, "is taken as true");
}

#[test]
fn exit_statuses_and_encodings() {
    let files = [
        ("a.l", CALC),
        ("t.rs", RUST),
        ("bom", b"\xEF\xBB\xBF1"),
        ("wide", b"\xFF\xFE1\0"),
        ("latin", b"a \xE9 b"),
    ];
    let folder = Folder::with(&files);
    folder.expect_message("run a.l missing", 2, "cannot read missing");
    folder.expect_message("check missing.l", 2, "cannot read missing.l");
    folder.expect_message("run a.l --mode D bom", 2, "unknown mode `D`");
    folder.expect_message("run a.l bom", 0, "byte-order mark");
    assert!(
        folder
            .scangen("run a.l bom --format jsonl")
            .1
            .contains(r#""start":3,"end":4,"line":1,"column":1"#)
    );
    folder.expect_message("run a.l wide", 2, "UTF-16");
    folder.expect_message("run a.l wide --raw", 1, "no rule matches");
    folder.expect_message("run t.rs latin", 2, "--enum");
    folder.expect_message("run t.rs latin --enum One", 1, "not UTF-8 at byte 2");
    folder.expect_message("check t.rs", 1, "t.rs:4:52");
    folder.expect_message("check a.l --limit states=2", 1, "raise the limit `states`");
    assert!(
        folder
            .scangen("check a.l")
            .1
            .starts_with("a.l: 4 rules, 6 states, ")
    );
}

#[test]
fn check_warns_of_what_a_build_would_refuse_unless_the_file_is_c() {
    let folder = Folder::with(&[
        ("bare.l", b"%%\na return Token::A;"),
        ("value.l", b"%token Int(u64)\n%%\n[0-9]+ return Int;"),
        ("c.l", b"%%\na { count++; return A; }"),
        ("right.l", b"%%\na { return Ok(Token::A); }"),
    ]);
    folder.expect_message("check bare.l", 0, "write `return Ok(Token::A);`");
    folder.expect_message(
        "check value.l",
        0,
        "a build would fail: `Int` holds a value",
    );
    assert_eq!(folder.scangen("check c.l").2, "");
    assert_eq!(folder.scangen("check right.l").2, "");
}

#[test]
fn generate_writes_whole_files_and_sees_stale_ones() {
    let rust = RUST
        .split_inclusive(|&byte| byte == b'\n')
        .take(3)
        .flatten()
        .copied()
        .collect::<Vec<u8>>();
    let folder = Folder::with(&[
        ("a.l", CALC),
        ("bad.l", b"%%\na unput(1);"),
        ("t.rs", &rust),
    ]);
    folder.expect_message("generate a.l -o a.rs --check", 1, "does not exist");
    assert_eq!(folder.scangen("generate a.l -o a.rs").0, 0);
    assert_eq!(folder.scangen("generate a.l -o a.rs --check").0, 0);
    folder.expect_message("generate bad.l -o a.rs", 1, "bad.l:2:3");
    assert_eq!(
        fs::read_to_string(folder.path("a.rs")).unwrap(),
        folder.scangen("generate a.l").1
    );
    folder.expect_message("generate t.rs -o a.rs --check", 1, "is stale");
    folder.expect_message("generate t.rs -o t.rs", 2, "is the input");
    let (_, code, _) = folder.scangen("generate t.rs");
    assert!(
        code.contains("#[derive(Debug)]") && !code.contains("#[regex") && code.contains("= &f;")
    );
}

#[test]
fn run_streams_and_ends_quietly_on_a_closed_pipe() {
    let folder = Folder::with(&[("a.l", CALC)]);
    let mut command = folder.command(SCANGEN);
    command
        .args(["run", "a.l"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"12\n").unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut line)
        .unwrap();
    assert_eq!(line, "1:1\tInt\t\"12\"\n");
    while input.write_all(b"1 2 3\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "scans 5 GB twice; run it with --release"]
fn five_gigabytes_pass_through_a_small_address_space() {
    let script = format!(
        "ulimit -v 262144\nlines() {{ yes \"$1\" | head -c 5000000000; echo +; }}\n\
         lines '1234 567 ' | {SCANGEN} run a.l --format count\n\
         lines '         ' | {SCANGEN} run a.l --format jsonl"
    );
    let rules = b"%%\n[0-9]+ return Int;\n\"+\" return Plus;\n\" \"+|\\n ;\n";
    let folder = Folder::with(&[("a.l", rules), ("script", script.as_bytes())]);
    let last = r#"{"token":"Plus","start":5000000000,"end":5000000001,"line":500000001,"column":1,"text":"+"}"#;
    assert_eq!(
        folder.run("bash", "script").1,
        format!("1000000001\n{last}\n")
    );
}
