//! The page of `explain`, in a real browser.

use std::fs;

use serde_json::json;

use crate::Folder;

/// Types `TEXT` into the page, and reports what the page then shows, and how wide it is.
const PROBE: &str = r##"<script>
element("text").value = TEXT;
element("text").dispatchEvent(new Event("input"));
const texts = (selector) => [...document.querySelectorAll(selector)].map((found) => found.textContent);
document.querySelectorAll("details").forEach((details) => (details.open = true));
document.body.style.width = "340px";
const facts = {
  tokens: texts("button"), verdict: texts("#result b")[0], path: texts(".state"), contest: texts(".contest td"),
  lit: [...new Set(texts("#nfa .lit"))], width: document.body.scrollWidth, injected: window.injected ?? null,
};
document.body.textContent = "FACTS" + encodeURIComponent(JSON.stringify(facts)).replaceAll("%", " ") + "FACTS";
</script>"##;

fn facts(folder: &Folder, subject: &str, text: &str) -> serde_json::Value {
    assert_eq!(
        folder.scangen(&format!("explain {subject} -o page.html")).0,
        0
    );
    let probe = PROBE.replace(
        "TEXT",
        &serde_json::Value::from(text)
            .to_string()
            .replace('<', "\\x3C"),
    );
    let page = fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(!page.contains(" src=") && !page.contains("href=\"http"));
    fs::write(folder.path("page.html"), page + &probe).unwrap();
    // Chromium's sandbox does not start as root.
    let sandbox = if folder.run("id", "-u").1.trim() == "0" {
        "--no-sandbox"
    } else {
        ""
    };
    let flags = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update";
    let (_, dom, errors) = folder.run(
        "chromium",
        &format!("{flags} {sandbox} --user-data-dir=profile --dump-dom page.html"),
    );
    let mut pieces = dom
        .split("FACTS")
        .nth(1)
        .unwrap_or_else(|| panic!("{errors}"))
        .split(' ');
    let mut bytes = Vec::from(pieces.next().unwrap());
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_scans_as_run_does() {
    let rules = "%option unicode\n%x S\n%%\n^#  return Hash;\n[a-zé]+/\" \"*\"(\" return Call;\n[a-zé]+ return Name;\n[ (\\n] ;\n\
        \\\" { yy_push_state(S); yymore(); }\n<S>[^\"] yymore();\n<S>\\\" { yy_pop_state(); return Str; }\n\
        \"</script><script>injected=1</script>\" { yyless(2); return Tag; }\n<<EOF>> return End;";
    let text = "#é  (b #\n#\"x y\" </script><script>injected=1</script>";
    let folder = Folder::with(&[("a.l", rules.as_bytes()), ("input", text.as_bytes())]);
    let (_, lines, _) = folder.scangen("run a.l --all");
    let expected = lines.lines().map(|line| {
        line.split_once('\t')
            .unwrap()
            .1
            .replacen('\t', " ", 1)
            .replace("(unmatched)", "unmatched")
    });
    let facts = facts(&folder, "a.l", text);
    assert_eq!(facts["tokens"], json!(expected.collect::<Vec<_>>()));
    assert_eq!(
        (&facts["width"], &facts["injected"]),
        (&340.into(), &serde_json::Value::Null)
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_the_path() {
    let facts = facts(&Folder::with(&[]), "-e (a|b)*abb", "abb");
    assert_eq!(facts["path"], json!(["0", "1", "2", "3"]));
    assert_eq!(facts["lit"], json!(["A", "end"]));
    assert_eq!(facts["verdict"], "In the language.");
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_says_why_a_rule_won() {
    let rules = "%x X\n%%\ni return I;\nif REJECT;\n[a-z]f return Two;\n[a-z]+ return Name;\n<X>.. return Other;";
    let facts = facts(&Folder::with(&[("a.l", rules.as_bytes())]), "a.l", "if");
    let expected = [
        ["skip if line 4", "\"if\"", "Its action rejects the match."],
        [
            "Two [a-z]f line 5",
            "\"if\"",
            "Wins: of the longest, it is written first.",
        ],
        [
            "Name [a-z]+ line 6",
            "\"if\"",
            "Just as long, but written later.",
        ],
        ["I i line 3", "\"i\"", "Its match is shorter."],
        ["Other .. line 7", "\"if\"", "Not tried: it is for mode X."],
    ];
    assert_eq!(facts["contest"], json!(expected.concat()));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_stops_a_lazy_token_where_its_context_fits() {
    let rules = r#"#[derive(Scanner)] enum Token { #[regex(".+?", followed_by = " *=")] Key }"#;
    let facts = facts(
        &Folder::with(&[("a.rs", rules.as_bytes())]),
        "a.rs",
        "key  =",
    );
    assert_eq!(facts["tokens"][0], r#"Key "key""#);
}
