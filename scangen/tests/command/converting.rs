//! `convert`, `equiv` and `explain`.

use std::fs;

use crate::Folder;

#[test]
fn every_result_reads_back_as_the_same_language() {
    let folder = Folder::with(&[("n.reg", b"Num = Digit+ ('.' Digit+)?;\r\n")]);
    assert_eq!(
        folder.scangen("convert n.reg --to regex").1,
        "[0-9]+(\\.[0-9]+)?\n"
    );
    let grammars = ["right-linear --method stack", "left-linear", "cfg", "reg"];
    let as_json = grammars
        .iter()
        .chain(&["nfa", "dfa"])
        .map(|target| format!("{target} --format json"));
    for target in grammars.map(String::from).into_iter().chain(as_json) {
        fs::write(
            folder.path("result"),
            folder.scangen(&format!("convert n.reg --to {target}")).1,
        )
        .unwrap();
        assert_eq!(
            folder.scangen(r"equiv result -e [0-9]+(\.[0-9]+)?"),
            (0, "equal\n".into(), String::new()),
            "{target}"
        );
    }
}

#[test]
fn equiv_names_the_side() {
    let folder = Folder::with(&[("g", b"S -> aS | a")]);
    assert_eq!(
        folder.scangen("equiv -e a* g"),
        (
            1,
            "different: only the first (a*) accepts \"\"\n".into(),
            String::new()
        )
    );
    assert!(
        folder
            .scangen("equiv g -e a*")
            .1
            .contains("only the second")
    );
    folder.expect_message("equiv g", 2, "two languages");
    folder.expect_message("equiv g -e a(", 1, "regex:1:2");
}

#[test]
fn steps_and_scanners() {
    let folder = Folder::with(&[("a.l", b"%%\nif return If;\n[a-z]+ return Name;")]);
    let (_, out, _) = folder.scangen("convert -e a|bc --to right-linear --steps");
    let second =
        "2. terminal: P -> aα becomes P -> aT, T -> α\n  before: S -> bc\n  after:  S -> bA\n";
    assert!(
        out.starts_with("1. choice: ") && out.contains(second),
        "{out}"
    );
    assert!(folder.scangen("convert a.l --to dfa").1.contains("3 (If)"));
    assert_eq!(folder.scangen("convert a.l --to regex").1, "[a-z]+\n");
    folder.expect_message(
        "convert -e a{999} --to dfa --format svg",
        1,
        "too many to draw",
    );
    folder.expect_message("convert -e a --to cfg --format dot", 2, "--to nfa");
    assert_eq!(folder.scangen("explain a.l -o a.html").0, 0);
    // Each of the two rules has an NFA and a DFA, and both together have three automata.
    let page = fs::read_to_string(folder.path("a.html")).unwrap();
    assert_eq!(page.matches("<figure").count(), 7);
}
