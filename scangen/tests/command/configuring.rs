//! `cfg` and `cfg_attr` in a Rust file.

use crate::Folder;

const FILE: &str = r#"
#[cfg(not(old))]
#[cfg_attr(all(), derive(Scanner), cfg_attr(any(loose, true), scanner(skip " ")))]
#[cfg_attr(feature = "serde", derive(Serialize))]
enum Token {
    #[regex("[a-z]+")]
    #[cfg_attr(digits, regex("[0-9]+"))]
    Word,
    #[cfg(feature = "fancy")]
    #[token("async")]
    Async,
}

#[cfg(old)]
mod old {
    #[derive(Scanner)]
    enum Token {
        #[regex(".")]
        Character,
    }
}
"#;

fn folder() -> Folder {
    Folder::with(&[("a.rs", FILE.as_bytes()), ("input", b"async 1")])
}

#[test]
fn the_options_choose_the_rules() {
    for (options, expected) in [
        ("", "Word (unmatched)"),
        (r#"--cfg feature="fancy" --cfg digits"#, "Async Word"),
        (
            "--cfg old",
            "Character Character Character Character Character Character Character",
        ),
    ] {
        let (_, tokens, _) = folder().scangen(&format!("run a.rs {options}"));
        let names: Vec<_> = tokens
            .lines()
            .filter_map(|line| line.split('\t').nth(1))
            .collect();
        assert_eq!(names.join(" "), expected);
    }
}

#[test]
fn each_option_that_was_assumed_is_named_once() {
    let (status, _, warnings) = folder().scangen("check a.rs --cfg not(loose)");
    let named: Vec<_> = warnings
        .lines()
        .filter_map(|line| line.strip_suffix(" is taken as false"))
        .collect();
    let expected =
        ["old", "digits", r#"feature="fancy""#].map(|name| format!("warning: `cfg({name})`"));
    assert_eq!(
        (status, named),
        (0, expected.iter().map(String::as_str).collect::<Vec<_>>())
    );
    folder().expect_message("check a.rs --cfg all(a)", 2, "names no option");
}

#[test]
fn generated_code_agrees_with_itself() {
    let (status, code, _) = folder().scangen("generate a.rs");
    assert_eq!(status, 0);
    assert!(
        !code.contains("Async") && !code.contains("digits") && code.contains("derive(Serialize)")
    );
    // Each item that is written for an enum goes where the enum does.
    assert_eq!(code.matches("#[cfg(not(old))]").count(), 5);
    let (_, code, _) = folder().scangen(r#"generate a.rs --cfg feature="fancy""#);
    assert!(code.contains("Self::Async") && !code.contains("fancy"));
}
