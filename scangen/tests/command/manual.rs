//! Runs the commands in the manual.

use std::path::Path;
use std::{env, fs};

use crate::{Folder, SCANGEN};

/// A block that names a file after its language is written to it. A `console` block has commands
/// after `$ `, each followed by what it prints.
#[cfg(unix)]
#[test]
fn commands_print_what_the_manual_shows() {
    let path = format!(
        "{}:{}",
        Path::new(SCANGEN).parent().unwrap().display(),
        env::var("PATH").unwrap()
    );
    let mut commands = 0;
    for page in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap() {
        let (page, folder) = (fs::read(page.unwrap().path()).unwrap(), Folder::with(&[]));
        let page = String::from_utf8_lossy(&page);
        for (info, text) in page
            .split("\n```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
        {
            if let Some((_, name)) = info.split_once(' ') {
                fs::write(folder.path(name), text).unwrap();
            }
            for example in format!("\n{text}")
                .split("\n$ ")
                .skip(1)
                .filter(|_| info == "console")
            {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let output = folder
                    .command("sh")
                    .env("PATH", &path)
                    .args(["-c", &format!("{command} 2>&1")])
                    .output();
                assert_eq!(
                    String::from_utf8(output.unwrap().stdout)
                        .unwrap()
                        .trim_end(),
                    expected,
                    "{command}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 10);
}
