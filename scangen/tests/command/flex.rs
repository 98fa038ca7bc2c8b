//! The same lex files under flex and under scangen.

use fastrand::Rng;

use crate::Folder;
use crate::random::{pattern, pick};

/// The names that the files return.
const NAMES: [&str; 8] = ["T0", "T1", "T2", "T3", "T4", "T5", "T6", "T7"];

/// `None` if flex warns that it may get the trailing context wrong, or if its scanner fails: it
/// goes round in circles, or pops an empty stack.
fn tokens_by_flex(folder: &Folder, declarations: &str, rules: &str) -> Option<Vec<String>> {
    // Each token is printed with its length and its last byte. Unmatched text is token 99.
    let prologue = format!(
        "%option noyywrap stack\n%{{\nenum {{ END, {} }};\n#define ECHO return 99\n\
         int rounds;\n#define YY_USER_ACTION if (++rounds > 50000) exit(1);\n%}}\n",
        NAMES.join(", ")
    );
    let main = "int main(void) { for (int t; (t = yylex());) printf(\"%d %d %d\\n\", t, (int)yyleng, yyleng ? yytext[yyleng - 1] : 0); }";
    std::fs::write(
        folder.path("a.l"),
        format!("{prologue}{declarations}\n%%\n{rules}\n%%\n{main}\n"),
    )
    .unwrap();
    let (status, _, warnings) = folder.run("flex", "-o a.c a.l");
    assert_eq!(status, 0, "{warnings}\n{rules}");
    if warnings.contains("dangerous trailing context") {
        return None;
    }
    assert_eq!(folder.run("cc", "-w a.c -o a").0, 0);
    let (status, tokens, _) = folder.run(folder.path("a").to_str().unwrap(), "");
    (status == 0).then(|| tokens.lines().map(String::from).collect())
}

fn tokens_by_scangen(folder: &Folder) -> Vec<String> {
    let describe = |line: &str| {
        let token: serde_json::Value = serde_json::from_str(line).unwrap();
        let number = NAMES
            .iter()
            .position(|name| token["token"] == *name)
            .map_or(99, |index| index + 1);
        let text = token["text"].as_str().unwrap().as_bytes();
        format!("{number} {} {}", text.len(), text.last().unwrap_or(&0))
    };
    folder
        .scangen("run a.l --format jsonl")
        .1
        .lines()
        .map(describe)
        .collect()
}

/// Whether they were compared.
fn compare(declarations: &str, rules: &str, input: &str) -> bool {
    let folder = Folder::with(&[("input", input.as_bytes())]);
    let Some(expected) = tokens_by_flex(&folder, declarations, rules) else {
        return false;
    };
    let found = tokens_by_scangen(&folder);
    let first =
        (0..found.len().max(expected.len())).find(|&index| found.get(index) != expected.get(index));
    assert_eq!(
        first.map(|index| (index, found.get(index), expected.get(index))),
        None,
        "{declarations}\n{rules}"
    );
    true
}

fn input(random: &mut Rng, characters: &str) -> String {
    (0..6000)
        .map(|_| char::from(characters.as_bytes()[random.usize(..characters.len())]))
        .collect()
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn written_files() {
    for (declarations, rules) in [
        (
            "",
            "a$b|^b return T0;\n$a return T1;\na^ return T2;\n[]$]+ return T3;\n[^]a-]$ return T4;",
        ),
        (
            "D a|b\nE ^a\nF b$",
            "{D}{2} return T0;\n{E}b+ return T1;\nA{F} return T2;\nB/A{D} return T3;",
        ),
        (
            "%option caseless",
            "[a-b]\"B\" return T0;\n[[:upper:]]- return T1;\n(?-i:A)\\x61 return T2;\n[Z-a]] return T3;",
        ),
        (
            "",
            "[[:^alpha:]]{-}[\\n]{+}[b] return T0;\n(?s:A.) return T1;\n(?x: a /* c */ \" \" [ ]? ) return T2;\n\\102{2,} return T3;",
        ),
        (
            "%option lex-compat\nD a|b",
            "Ab{2} return T0;\nB{D} return T1;",
        ),
        (
            "%s I\n%x X",
            "a yy_push_state(X);\n<X>{\nb yy_pop_state();\n<X>A |\nB return T0;\n}\n<*>- BEGIN(I);\n<INITIAL>A+ { yyless(1); return T1; }",
        ),
        ("", "a yymore();\nb+ return T0;\n\" \" ;\nA*\"\" return T1;"),
    ] {
        assert!(compare(
            declarations,
            rules,
            &(input(&mut Rng::with_seed(1), "aabbAB$^]- \n") + "b")
        ));
    }
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_files() {
    let compared = (0..150).filter(|&seed| {
        let mut random = Rng::with_seed(seed);
        let rule = |name| {
            let conditions = pick(
                &mut random,
                &["", "", "", "<I>", "<X>", "<*>", "<INITIAL,X>"],
            );
            let anchor = pick(&mut random, &["", "", "", "^"]);
            // flex loops for ever on a token that its context leaves empty.
            let (context, solid) = match random.u8(..6) {
                0 => ("$".to_owned(), "[abc]"),
                1 => (format!("/{}[bc]", pattern(&mut random, 1)), "[ab]"),
                _ => (String::new(), ""),
            };
            let step = pick(
                &mut random,
                &["", "", "BEGIN(I);", "BEGIN X;", "BEGIN(INITIAL);"],
            );
            let result = if random.u8(..5) == 0 {
                String::new()
            } else {
                format!("return {name};")
            };
            format!(
                "{conditions}{anchor}{solid}{}{context} {{ {step} {result} }}\n",
                pattern(&mut random, 3)
            )
        };
        let rules: String = NAMES.map(rule).into_iter().collect();
        compare(
            "%s I\n%x X\nD b|ca",
            &rules,
            &input(&mut random, "aaabbc\n"),
        )
    });
    assert!(compared.count() > 100);
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_sequences_of_steps() {
    let compared = (0..200).filter(|&seed| {
        let random = &mut Rng::with_seed(seed);
        let mut rule = |(name, pattern): (&str, &str)| {
            // In flex, `yyless` must not keep more than there is.
            let less = pick(random, &["", "", "yyless(0);", "yyless(1);"]);
            let more = pick(random, &["", "", "yymore();"]);
            let mode = pick(
                random,
                &[
                    "",
                    "BEGIN(X);",
                    "BEGIN(Y);",
                    "BEGIN(INITIAL);",
                    "yy_push_state(X);",
                ],
            );
            let result = if random.bool() {
                format!("return {name};")
            } else {
                String::new()
            };
            let [first, second] = if random.bool() {
                [less, more]
            } else {
                [more, less]
            };
            format!("{pattern} {{ {first} {second} {mode} {result} }}\n")
        };
        let patterns = ["a+", "b", "<X>[ab]b?", "<X,Y>c+", "<Y>ab*"];
        let rules: String = NAMES.into_iter().zip(patterns).map(&mut rule).collect();
        compare(
            "%x X Y",
            &rules,
            &(input(random, "aabbc")[..200].to_owned() + "\n"),
        )
    });
    assert!(compared.count() > 40);
}

/// Each echo and each token is compared by its kind and its length.
#[test]
#[ignore = "needs flex and a C compiler"]
fn random_plain_actions() {
    const STEPS: [&str; 9] = [
        "",
        "",
        "ECHO;",
        "ECHO;",
        "BEGIN(I);",
        "BEGIN(0);",
        "yy_push_state(YY_START);",
        "yymore();",
        "ECHO; ECHO;",
    ];
    const ENDS: [&str; 9] = [
        "",
        "REJECT;",
        "REJECT;",
        "REJECT;",
        "return T0;",
        "return (T1);",
        "return '\\n';",
        "return yytext[0];",
        "return *yytext;",
    ];
    let prologue = "%option noyywrap stack\n%s I\nD b|ca\n%{\nenum { T0 = 256, T1 };\n\
        #define ECHO printf(\"Echo %d\\n\", (int)yyleng)\n%}\n";
    let main =
        "int main(void) { for (int t; (t = yylex());) printf(\"%d %d\\n\", t, (int)yyleng); }";
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let mut rule = |_| {
            let (condition, pattern) = (pick(random, &["", "", "<I>"]), pattern(random, 2));
            // A token of no length would make flex loop for ever.
            let (start, less) = match random.u8(..4) {
                0 => (
                    "[abc][ab]",
                    pick(
                        random,
                        &["yyless(yyleng - 1);", "ECHO; yyless(yyleng - 1);"],
                    ),
                ),
                _ => ("[abc]", ""),
            };
            let (first, second, end) = (
                pick(random, &STEPS),
                pick(random, &STEPS),
                pick(random, &ENDS),
            );
            format!("{condition}{start}{pattern} {{ {first} {less} {second} {end} }}\n")
        };
        let rules: String = (0..6).map(&mut rule).collect();
        let stop = pick(
            random,
            &[
                "return 0;",
                "return YY_NULL;",
                "yyterminate();",
                "{ ECHO; return '\\0'; }",
            ],
        );
        let file = format!("{prologue}%%\n\"!\" {stop}\n{rules}%%\n{main}\n");
        let text = input(random, "aaabbc\n")[..300].to_owned() + "\n!ab";
        let folder = Folder::with(&[("a.l", file.as_bytes()), ("input", text.as_bytes())]);
        assert_eq!(folder.run("flex", "-o a.c a.l").0, 0, "{file}");
        assert_eq!(folder.run("cc", "-w a.c -o a").0, 0, "{file}");
        let expected = folder.run(folder.path("a").to_str().unwrap(), "").1;
        let describe = |line: &str| {
            let token: serde_json::Value = serde_json::from_str(line).unwrap();
            let kind = match token["token"].as_str() {
                None | Some("Echo") => "Echo".to_owned(),
                Some("Char") => token["char"].as_str().unwrap().as_bytes()[0].to_string(),
                Some(name) => (256 + usize::from(name == "T1")).to_string(),
            };
            format!("{kind} {}\n", token["text"].as_str().unwrap().len())
        };
        let found = folder.scangen("run a.l --format jsonl").1;
        assert!(
            found.lines().map(describe).collect::<String>() == expected,
            "{file}"
        );
        let echoed = expected
            .lines()
            .filter_map(|line| line.strip_prefix("Echo ")?.parse::<usize>().ok());
        assert_eq!(
            folder.scangen("run a.l --format echo").1.len(),
            echoed.sum::<usize>()
        );
    }
}
