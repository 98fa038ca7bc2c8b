//! Cases from public bug reports against other scanner generators, and others of their kinds.

use scangen::dynamic::{Rule, Scanner};
use scangen_tests::show;
use serde_json::{Value, json};

fn rule(json: &Value) -> Rule {
    let text = |key: &str| json[key].as_str();
    let rule = match (text("name"), text("token"), text("regex")) {
        (Some(name), Some(token), _) => Rule::token(name, token),
        (Some(name), _, Some(regex)) => Rule::regex(name, regex),
        _ => Rule::skip(text("skip").unwrap()),
    };
    json["priority"]
        .as_u64()
        .into_iter()
        .fold(rule, |rule, priority| rule.priority(priority as usize))
}

#[test]
fn each_report_gives_its_tokens() {
    let lines: Vec<_> = include_str!("../../data/reports.jsonl").lines().collect();
    assert_eq!(lines.len(), 29);
    for line in lines {
        let case: Value = serde_json::from_str(line).unwrap();
        match Scanner::from_rules(
            &case["rules"]
                .as_array()
                .unwrap()
                .iter()
                .map(rule)
                .collect::<Vec<_>>(),
        ) {
            Ok(scanner) => {
                let tokens = scanner.tokens(case["input"].as_str().unwrap());
                let tokens: Vec<_> = tokens
                    .map(|token| json!([token.name, token.span.start, token.span.end]))
                    .collect();
                assert_eq!(json!(tokens), case["tokens"], "{}", case["source"]);
            }
            Err(error) => assert!(
                case["refused"] == true || case["may_refuse"] == true,
                "{error}"
            ),
        }
    }
}

/// Backing up, loops that overlap and errors' lengths are drawn at random in `properties`.
#[test]
fn patterns_that_have_blown_up_generators() {
    for (pattern, text, expected) in [
        (r"x((a*)*|(b?)*|())+", "xabba", "T:xabba"),
        (r"(a|aa|a{0,3}b?)*c", "aabac", "T:aabac"),
        (r"[0-9]*.?[0-9]*.?[0-9]+", "1x2y3", "T:1x2y3"),
        (r"\w{2,30}", "日本語é", "T:日本語é"),
        (r"(?i)\p{Lu}\p{Nd}{3}", "é١٢٣", "T:é١٢٣"),
        (r"[a-z]{1,3000}", "abc", "T:abc"),
        (r"a[^\s\S]|b", "ab", "?:a T:b"),
        (r"(?s).", "\n\u{10FFFF}\0", "T:\n T:\u{10FFFF} T:\0"),
    ] {
        assert_eq!(
            show(
                &Scanner::from_rules(&[Rule::regex("T", pattern)]).unwrap(),
                text
            ),
            expected
        );
    }
}

#[test]
fn every_way_to_match_the_empty_string_is_refused() {
    for pattern in [
        "", "a*", "a?", "a|", "a{0,2}", "(a*b*)+", "^", r"\b", "a*?", "a{0}",
    ] {
        let error = Scanner::from_rules(&[Rule::skip(pattern).followed_by("x")]).unwrap_err();
        assert!(
            error.to_string().contains("can match the empty string"),
            "{pattern}"
        );
    }
}

#[test]
fn cases_that_need_lex_notation() {
    for (file, text, expected) in [
        (
            "%%\npqq/r return Long;\np/q return Short;\n. return Any;",
            "pqqs",
            "Short:p Any:q Any:q Any:s",
        ),
        (
            "%%\nend/[ \\n] return Key;\n^[a-z]+ return First;\n\\n ;",
            "end\nx",
            "Key:end First:x",
        ),
        (
            "%x ARG\n%%\ngo BEGIN(ARG);\n<ARG>\" \" ;\n<ARG>[a-z]+ return Word;",
            "go home",
            "Word:home",
        ),
        (
            "%x IN\n%%\n\"<\" BEGIN(IN);\n<IN>k return K;",
            "<?k",
            "?:? K:k",
        ),
        (
            "%%\na\\nb { yyless(2); return A; }\n^b return Head;\nb return B;",
            "a\nb",
            "A:a\n Head:b",
        ),
        (
            "%%\n\\nb { yyless(0); BEGIN(0); }\n. return Any;",
            "\nb",
            "?:\n Any:b",
        ),
        (
            "%%\nzx*/xy* return Head;\n. return Any;",
            "zxxyy",
            "Head:zx Any:x Any:y Any:y",
        ),
    ] {
        assert_eq!(
            show(&Scanner::from_lex(file).unwrap(), text),
            expected,
            "{file}"
        );
    }
    let scanner =
        Scanner::from_lex("%%\nend/[ \\n] return Key;\n[a-z]+ return Word;\n\\n ;").unwrap();
    let mut stream = scanner.stream(&b"end\nx"[..]);
    assert_eq!(
        (stream.nth(1).unwrap().unwrap().name, stream.position().line),
        (Some("Word"), 2)
    );
}
