//! The documents fit the code, and each other.

use std::fs;
use std::path::{Path, PathBuf};

use regex_automata::meta::Regex;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// The files at or below `path` that have this extension.
fn files(path: &Path, extension: &str) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| files(&entry.unwrap().path(), extension))
            .collect(),
        Err(_) if path.extension().is_some_and(|own| own == extension) => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}

/// The first group of each match of `pattern`.
fn find<'t>(pattern: &str, text: &'t str) -> Vec<&'t str> {
    let regex = Regex::new(pattern).unwrap();
    let groups = regex.captures_iter(text);
    groups
        .map(|groups| &text[groups.get_group(1).unwrap()])
        .collect()
}

/// The modules in each row of the table that the architecture has for `package`.
fn rows_of<'t>(architecture: &'t str, package: &str) -> Vec<Vec<&'t str>> {
    let heading = format!("{package}\n");
    let mut sections = architecture.split("\n## ");
    let section = sections.find(|text| text.starts_with(&heading)).unwrap();
    let cells = find(r"(?m)^\| (`[^|]+) \|", section);
    cells.iter().map(|cell| find(r"`(\w+)`", cell)).collect()
}

/// The modules that `code` names by a path from `crate`. An item of the root counts for the module
/// from which `lib` exports it, or else for `lib`.
fn imports(code: &str, lib: &str) -> Vec<String> {
    let lines = code.lines().filter(|line| !line.trim().starts_with("//"));
    let code: String = lines.collect();
    let paths = find(r"\bcrate::(\w+|\{[^;]*\})", &code);
    let names = paths
        .iter()
        .flat_map(|path| find(r"(?:^|[{,])\s*(\w+)", path));
    let module_of = |name: &str| {
        let exporter = find(&format!(r"(?m)^pub use (\w+)::[^;]*\b{name}\b"), lib);
        let declared = find(&format!(r"\bmod ({name});"), lib);
        let module = declared.first().or(exporter.first());
        module.unwrap_or(&"lib").to_string()
    };
    names.map(module_of).collect()
}

#[test]
fn the_architecture_names_every_module_and_imports_go_its_way() {
    let architecture = read("docs/architecture.md");
    let mut checked = 0;
    for package in [
        "scangen-compiler",
        "scangen-runtime",
        "scangen",
        "scangen-macros",
    ] {
        let rows = rows_of(&architecture, package);
        let source = root().join(package).join("src");
        let lib = read(source.join("lib.rs"));
        for module in rows.iter().flatten() {
            let path = source.join(module);
            assert!(
                path.exists() || path.with_extension("rs").exists(),
                "{path:?}"
            );
        }
        for file in files(&source, "rs") {
            let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
            let module = top.to_str().unwrap().trim_end_matches(".rs");
            if module == "testing" {
                continue;
            }
            let row_of = |name: &str| rows.iter().position(|row| row.contains(&name));
            let row = row_of(module).unwrap_or_else(|| panic!("{file:?} is not on the map"));
            // The command is a crate of its own, and the other `lib`s export what lies below them.
            if module == "bin" || module == "lib" && package != "scangen-compiler" {
                continue;
            }
            for import in imports(&read(&file), &lib) {
                assert!(row_of(&import) <= Some(row), "{file:?} imports `{import}`");
                checked += 1;
            }
        }
    }
    assert!(checked > 500, "{checked}");
}

/// The text of a page, without its blocks and spans of code.
fn prose(page: &str) -> String {
    let outside_blocks: String = page.split("\n```").step_by(2).collect();
    outside_blocks.split('`').step_by(2).collect()
}

/// The anchor that a heading gets.
fn anchor(heading: &str) -> String {
    let kept = heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
    kept.to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut pages = files(&root().join("docs"), "md");
    pages.push(root().join("README.md"));
    let mut checked = 0;
    for page in pages {
        let text = prose(&read(&page));
        for label in find(r"\]\[([^\]]+)\]", &text) {
            assert!(
                text.contains(&format!("\n[{label}]: ")),
                "{page:?}: {label}"
            );
        }
        let targets = find(r"\](?:\(|: )([^)\s]+)", &text);
        for target in targets
            .iter()
            .filter(|target| !target.starts_with("https:"))
        {
            let (file, wanted) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            assert!(path.exists(), "{page:?}: {target}");
            if !wanted.is_empty() {
                let linked = read(path);
                let headings = find(r"(?m)^#+ (.+)", &linked);
                let found = headings.iter().any(|heading| anchor(heading) == wanted);
                assert!(found, "{page:?}: {target}");
            }
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}

/// A link to a file of the repository would lead nowhere in rustdoc, which does not warn of it.
#[cfg(unix)]
#[test]
fn the_pages_in_rustdoc_link_by_labels_that_it_knows() {
    let known = read("scangen/src/manual/links.md");
    let mut pages = files(&root().join("scangen/docs"), "md");
    pages.push(root().join("scangen/README.md"));
    assert!(pages.len() > 10);
    for page in pages {
        let text = prose(&read(&page));
        for target in find(r"\]\(([^)]+)\)", &text) {
            let is_anywhere = target.starts_with('#') || target.starts_with("https:");
            assert!(is_anywhere, "{page:?}: link to {target} by a label");
        }
        for label in find(r"(?m)^(\[[^\]]+\]: )", &text) {
            assert!(known.contains(label), "{page:?}: add {label} to links.md");
        }
    }
}
