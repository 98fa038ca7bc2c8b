//! How long a crate with the Rust lexer takes to build, and how large it is.

use std::fs;
use std::path::PathBuf;

use scangen::__private::Rules;
use scangen_runtime::__internal::table_bytes;

use crate::Failure;
use crate::inputs::{cargo, output, scratch, workspace};
use crate::race::best_seconds;
use crate::tokens::rust;

const MAIN: &str = "
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!(\"{}\", Token::lexer(&text).flatten().map(|token| token as usize).sum::<usize>());
}";

/// A crate with one library, and the lexer of the scanning benchmark.
struct Crate {
    folder: PathBuf,
    source: String,
}

impl Crate {
    fn new(dependency: &str, derive: &str, lexer: &str) -> Result<Crate, Failure> {
        let folder = scratch(&derive.replace("::", "-"))?;
        let manifest = format!(
            "[package]\nname = \"lexer\"\nedition = \"2024\"\n[[bin]]\nname = \"lexer\"\npath = \"main.rs\"\n\
             [dependencies]\n{dependency}\n[workspace]\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let source = format!("{lexer}\nuse {derive};\n{MAIN}");
        fs::write(folder.join("main.rs"), &source)?;
        output(cargo().arg("fetch").current_dir(&folder))?;
        Ok(Crate { folder, source })
    }

    /// Touches the source, and builds it.
    fn build(&self, profile: &str) -> Result<String, Failure> {
        fs::write(self.folder.join("main.rs"), &self.source)?;
        let mut command = cargo();
        command.args([
            "build",
            "--offline",
            "--target-dir",
            "target",
            "--profile",
            profile,
        ]);
        output(
            command
                .env("CARGO_INCREMENTAL", "0")
                .current_dir(&self.folder),
        )
    }

    /// The seconds of the three builds, and the kilobytes of the release binary.
    fn measure(&self) -> Result<[f64; 4], Failure> {
        let clean = best_seconds(2, || {
            output(
                cargo()
                    .args(["clean", "--target-dir", "target"])
                    .current_dir(&self.folder),
            )?;
            self.build("dev")
        })?;
        let debug = best_seconds(3, || self.build("dev"))?;
        self.build("release")?;
        let release = best_seconds(3, || self.build("release"))?;
        let binary = format!("target/release/lexer{}", std::env::consts::EXE_SUFFIX);
        Ok([
            clean,
            debug,
            release,
            fs::metadata(self.folder.join(binary))?.len() as f64 / 1e3,
        ])
    }
}

pub fn table() -> Result<(), Failure> {
    let scangen = format!("scangen.path = {:?}", workspace().join("scangen"));
    let theirs = Crate::new(
        "logos = \"=0.16.2\"",
        "logos::Logos",
        include_str!(concat!(env!("OUT_DIR"), "/rust_logos.rs")),
    )?
    .measure()?;
    let ours = Crate::new(
        &scangen,
        "scangen::Scanner",
        include_str!(concat!(env!("OUT_DIR"), "/rust_scangen.rs")),
    )?
    .measure()?;
    let names = [
        "Clean debug build, s",
        "Debug rebuild, s",
        "Release rebuild, s",
        "Release binary, kB",
    ];
    println!("\n| Building | logos | scangen | Share |\n|---|--:|--:|--:|");
    for ((name, theirs), ours) in names.iter().zip(theirs).zip(ours) {
        let digits = if name.ends_with('s') { 2 } else { 0 };
        println!(
            "| {name} | {theirs:.digits$} | {ours:.digits$} | {:.2} |",
            ours / theirs
        );
    }
    println!(
        "| Of that, tables, kB | | {} | |",
        table_bytes(rust::Token::tables()) / 1000
    );
    Ok(())
}
