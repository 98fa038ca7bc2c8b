//! Finds the name that the user's crate has for scangen.
//!
//! A derive is not told, so this reads the manifest. A TOML parser would double the time of a
//! clean build, and all that is needed is the key in front of `package = "scangen"`.

use std::path::Path;
use std::{env, fs};

/// The name of the dependency on scangen: `usual` if that is one of several, or if none is found.
pub fn find(usual: &str) -> String {
    let folder = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let read = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    let mut manifests = Path::new(&folder).ancestors().filter_map(read);
    let own = manifests.next().unwrap_or_default();
    let workspace = manifests.find(|manifest| manifest.contains("[workspace"));
    let names = names(&own, &workspace.unwrap_or_default());
    let name = names.iter().find(|&name| name == usual).or(names.first());
    name.map_or(usual, String::as_str).replace('-', "_")
}

/// The dependencies of the manifest `own` that are scangen.
fn names(own: &str, workspace: &str) -> Vec<String> {
    let own = dependencies(own);
    let shared = dependencies(workspace);
    let is_renamed = |name: &str| {
        let says_so = |entry: &Dependency| {
            entry.name == name
                && entry
                    .text
                    .replace('\'', "\"")
                    .contains("package=\"scangen\"")
        };
        own.iter().chain(&shared).any(says_so)
    };
    let used = own.iter().filter(|entry| !entry.is_shared);
    used.map(|entry| entry.name.clone())
        .filter(|name| name == "scangen" || is_renamed(name))
        .collect()
}

/// A line about a dependency.
struct Dependency {
    name: String,
    /// The line, without white space.
    text: String,
    /// Whether it is in `[workspace.dependencies]`.
    is_shared: bool,
}

fn dependencies(manifest: &str) -> Vec<Dependency> {
    let mut found: Vec<Dependency> = Vec::new();
    let mut table = String::new();
    let mut open_braces = 0;
    for line in manifest.lines() {
        let code = line.split('#').next().unwrap_or_default();
        let text: String = code.split_whitespace().collect();
        match found.last_mut() {
            Some(last) if open_braces > 0 => last.text += &text,
            _ if text.starts_with('[') => table = text.trim_matches(['[', ']']).to_owned(),
            _ if text.is_empty() || table.contains("build-dependencies") => continue,
            _ => {
                let Some((_, rest)) = table.split_once("dependencies") else {
                    continue;
                };
                let key = rest.strip_prefix('.').or(text.split(['=', '.']).next());
                found.push(Dependency {
                    name: key.unwrap_or_default().trim_matches(['"', '\'']).to_owned(),
                    text: text.clone(),
                    is_shared: table.starts_with("workspace"),
                });
            }
        }
        open_braces += text.matches('{').count() as isize - text.matches('}').count() as isize;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::names;

    #[test]
    fn finds_each_way_to_rename() {
        for manifest in [
            "[dependencies]\nlx = { package = \"scangen\", version = \"0.1\" }",
            "[dependencies]\nlx = { features = [\n\"std\",\n], package = 'scangen' }",
            "[dev-dependencies.lx]\nversion = \"0.1\"\npackage = \"scangen\" # why",
            "[target.'cfg(unix)'.dependencies]\nlx.package = \"scangen\"",
            "[build-dependencies]\nscangen = \"0.1\"\n[dependencies]\nlx.package = \"scangen\"",
        ] {
            assert_eq!(names(manifest, "")[0], "lx", "{manifest}");
        }
    }

    #[test]
    fn follows_the_workspace() {
        let workspace = "[workspace.dependencies]\nlx = { package = \"scangen\" }\nscangen = \"1\"";
        assert_eq!(
            names("[dependencies]\nlx.workspace = true", workspace),
            ["lx"]
        );
    }

    #[test]
    fn ignores_other_packages() {
        let manifest = "[package]\nname = \"scangen\"\n[dependencies]\nlogos = \"0.16\"";
        assert!(names(manifest, "").is_empty());
    }
}
