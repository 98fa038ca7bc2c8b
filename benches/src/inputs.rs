//! Finds the text to scan. Cargo downloads the crates that it comes from.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::Failure;

/// What an input is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    C,
    Rust,
    Json,
}

/// A text, and what to call it.
pub struct Input {
    pub name: String,
    pub language: Language,
    pub text: String,
}

impl Input {
    /// A file, whose extension tells its language.
    pub fn read(path: &Path) -> Result<Input, Failure> {
        let language = match path.extension().and_then(|extension| extension.to_str()) {
            Some("c" | "h") => Language::C,
            Some("rs") => Language::Rust,
            Some("json") => Language::Json,
            _ => {
                return Err(format!("{}: give a .c, .h, .rs or .json file", path.display()).into());
            }
        };
        Ok(Input {
            name: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            language,
            text: fs::read_to_string(path)
                .map_err(|error| format!("{}: {error}", path.display()))?,
        })
    }
}

/// The inputs that are always measured.
pub struct Corpus {
    pub sqlite: Input,
    /// Mostly comments.
    pub header: Input,
    pub syn: Input,
    pub regex_automata: Input,
    /// JSON with no white space.
    pub metadata: Input,
}

/// The root of the workspace.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .unwrap_or(Path::new("."))
}

/// A command that runs the Cargo which runs us.
pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Runs `command`, and returns what it printed.
pub fn output(command: &mut Command) -> Result<String, Failure> {
    let output = command
        .output()
        .map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!(
            "{command:?} failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        )
        .into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// An empty folder for the benchmark's own files.
pub fn scratch(name: &str) -> Result<PathBuf, Failure> {
    let folder = workspace().join("target/benchmark").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

impl Corpus {
    pub fn fetch() -> Result<Corpus, Failure> {
        let text = output(
            cargo()
                .args(["metadata", "--format-version=1", "--locked"])
                .current_dir(workspace()),
        )?;
        let metadata: serde_json::Value = serde_json::from_str(&text)?;
        // Of several versions, Cargo lists the newest last.
        let folder = |name: &str| -> Result<PathBuf, Failure> {
            let mut packages = metadata["packages"].as_array().into_iter().flatten();
            let manifest = packages.rfind(|package| package["name"] == name);
            let manifest = manifest.and_then(|package| package["manifest_path"].as_str());
            Ok(
                Path::new(manifest.ok_or(format!("Cargo did not fetch {name}"))?)
                    .with_file_name(""),
            )
        };
        let source = |name: &str| -> Result<Input, Failure> {
            Ok(Input {
                name: format!("{name}'s source"),
                language: Language::Rust,
                text: all_rust(&folder(name)?.join("src"))?,
            })
        };
        Ok(Corpus {
            sqlite: Input::read(&folder("libsqlite3-sys")?.join("sqlite3/sqlite3.c"))?,
            header: Input::read(&folder("libsqlite3-sys")?.join("sqlite3/sqlite3.h"))?,
            syn: source("syn")?,
            regex_automata: source("regex-automata")?,
            metadata: Input {
                name: "`cargo metadata` (minified)".to_owned(),
                language: Language::Json,
                text,
            },
        })
    }
}

/// `text` in pieces that are each just over `size` bytes. A piece ends with a line that ends a
/// statement or a block, so it seldom cuts a comment or a string.
pub fn pieces(mut text: &str, size: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    let is_cut = |two: &[u8]| matches!(two, b";\n" | b"}\n");
    while let Some(more) = text.as_bytes().windows(2).skip(size).position(is_cut) {
        let piece;
        (piece, text) = text.split_at(size + more + 2);
        pieces.push(piece);
    }
    pieces
}

/// The Rust files under `folder`, one after another.
fn all_rust(folder: &Path) -> Result<String, Failure> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>, Failure>>()?;
    paths.sort();
    let mut text = String::new();
    for path in paths {
        if path.is_dir() {
            text += &all_rust(&path)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            text += &fs::read_to_string(path)?;
        }
    }
    Ok(text)
}
