//! The scanner in the page of `explain`, under Node.js, against the runtime's.

use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::Folder;
use crate::random::{pattern, pick};

/// Runs the scanner of each page that is named on the text beside it, and prints the tokens.
const DRIVER: &str = r#"
const fs = require("fs");
for (const name of process.argv.slice(2)) {
  const page = fs.readFileSync(`${name}.html`, "utf8");
  const script = (id) => page.split(`id="${id}">`)[1].split("</script>")[0];
  const Scan = new Function(`${script("scanner")}; return Scan;`)();
  const { tokens, matcher, isCutShort } = new Scan(JSON.parse(script("data")), fs.readFileSync(`${name}.txt`, "utf8"));
  const shown = tokens.map(({ kind, name, start, end }) =>
    [kind === "unmatched" ? null : name, matcher.offsets[start], matcher.offsets[end]]);
  console.log(JSON.stringify([shown, isCutShort]));
}"#;

/// Compares the two on random files with this extension. Returns how many of them compiled.
fn compare(extension: &str, file: fn(&mut Rng) -> String) -> usize {
    let folder = Folder::with(&[("driver.js", DRIVER.as_bytes())]);
    let mut cases = Vec::new();
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let rules = file(random);
        let characters = ["a", "a", "a", "b", "b", "c", "\n", "é", "è", "€", "ж", "😀"];
        let text: String = (0..60).map(|_| pick(random, &characters)).collect();
        fs::write(folder.path(&format!("{seed}.{extension}")), &rules).unwrap();
        fs::write(folder.path(&format!("{seed}.txt")), text).unwrap();
        match folder.scangen(&format!("explain {seed}.{extension} -o {seed}.html")) {
            (0, ..) => cases.push((seed.to_string(), rules)),
            (status, _, errors) => assert_eq!(status, 1, "{errors}"),
        }
    }
    let names: Vec<&str> = cases.iter().map(|(name, _)| name.as_str()).collect();
    let (status, lines, errors) = folder.run("node", &format!("driver.js {}", names.join(" ")));
    assert_eq!(status, 0, "{errors}");
    for ((name, rules), line) in cases.iter().zip(lines.lines()) {
        let (found, is_cut_short): (Vec<Value>, bool) = serde_json::from_str(line).unwrap();
        let (_, tokens, _) = folder.scangen(&format!(
            "run {name}.{extension} {name}.txt --all --format jsonl"
        ));
        let token = |line: &str| {
            let token: Value = serde_json::from_str(line).unwrap();
            json!([token["token"], token["start"], token["end"]])
        };
        let count = if is_cut_short {
            found.len()
        } else {
            usize::MAX
        };
        let expected: Vec<Value> = tokens.lines().take(count).map(token).collect();
        assert!(
            found == expected,
            "seed {name}\n{rules}\n{}\n{}",
            json!(found),
            json!(expected)
        );
    }
    cases.len()
}

fn lex_file(random: &mut Rng) -> String {
    const STEPS: [&str; 16] = [
        "",
        "",
        "",
        "",
        "",
        "",
        "ECHO;",
        "BEGIN(I);",
        "BEGIN(X);",
        "BEGIN(0);",
        "yy_push_state(X);",
        "yy_push_state(YY_START);",
        "yy_pop_state();",
        "yymore();",
        "yyless(1);",
        "yyless(yyleng - 1);",
    ];
    const ENDS: [&str; 7] = [
        "",
        "REJECT;",
        "return A;",
        "return B;",
        "return C;",
        "return ';';",
        "return *yytext;",
    ];
    let mut file = format!(
        "{}%s I\n%x X\nD b|cé\n%%\n",
        pick(random, &["", "%option unicode\n"])
    );
    for _ in 0..7 {
        let start = pick(random, &["", "", "", "^", "<I>", "<X>", "<*>"]);
        let context = match random.u8(..8) {
            0 => "$".to_owned(),
            1 | 2 => format!("/{}", pattern(random, 2)),
            _ => String::new(),
        };
        let (first, second, end) = (
            pick(random, &STEPS),
            pick(random, &STEPS),
            pick(random, &ENDS),
        );
        file += &format!(
            "{start}{}{context} {{ {first} {second} {end} }}\n",
            pattern(random, 2)
        );
    }
    file + pick(
        random,
        &[
            "",
            "<<EOF>> return End;",
            "<X><<EOF>> { BEGIN(I); return End; }\n<I><<EOF>> return Last;",
            "ccc yyterminate();",
        ],
    )
}

fn rust_file(random: &mut Rng) -> String {
    let atoms = ["a", "b", "c", "[ab]", ".", "é", "[€é]", r"\n", "(a|bc)"];
    let regex = |random: &mut Rng| -> String {
        let operators = ["", "", "", "+", "*", "?", "+?", "*?", "{2}"];
        (0..random.u8(1..3))
            .flat_map(|_| [pick(random, &atoms), pick(random, &operators)])
            .collect()
    };
    let mut file = format!(
        "#[derive(Scanner)]\n{}\nenum Token {{\n",
        pick(
            random,
            &[
                "",
                "#[scanner(merge_unmatched)]",
                "#[scanner(skip \"\\n\")]"
            ]
        )
    );
    for index in 0..4 {
        let context = match random.u8(..5) {
            0 => format!(", followed_by = r\"{}\"", regex(random)),
            1 => ", not_followed_by = \"[bé]\"".to_owned(),
            _ => String::new(),
        };
        let (first, rest, priority) = (pick(random, &atoms), regex(random), 10 + (index * 3) % 4);
        file +=
            &format!("#[regex(r\"{first}{rest}\", priority = {priority}{context})] T{index},\n");
    }
    file + "}"
}

#[test]
#[ignore = "needs Node.js"]
fn random_lex_files() {
    assert!(compare("l", lex_file) > 100);
}

#[test]
#[ignore = "needs Node.js"]
fn random_derives() {
    assert!(compare("rs", rust_file) > 100);
}
