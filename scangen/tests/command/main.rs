//! The `scangen` command. The tests that need flex, Node.js or Chromium, or that take long, are ignored.

mod browser;
mod configuring;
mod converting;
mod flex;
mod manual;
mod page_scanner;
mod random;
mod scanning;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

/// A run's exit status, standard output and standard error.
type Outcome = (i32, String, String);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, bytes)| fs::write(folder.path(name), bytes).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `program` with the words of `arguments`, and the file `input` as standard input.
    fn run(&self, program: &str, arguments: &str) -> Outcome {
        let mut command = self.command(program);
        if let Ok(input) = fs::File::open(self.path("input")) {
            command.stdin(input);
        }
        let output = command
            .args(arguments.split_whitespace())
            .output()
            .unwrap_or_else(|error| panic!("{program}: {error}"));
        let [out, errors] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, errors)
    }

    fn scangen(&self, arguments: &str) -> Outcome {
        self.run(SCANGEN, arguments)
    }

    /// The command exits with `status`, and says `message` on standard error.
    #[track_caller]
    fn expect_message(&self, arguments: &str, status: i32, message: &str) {
        let (found, _, errors) = self.scangen(arguments);
        assert!(
            found == status && errors.contains(message),
            "{arguments}: {found}\n{errors}"
        );
    }
}

const SCANGEN: &str = env!("CARGO_BIN_EXE_scangen");
