//! Opens what `run` scans.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::encoding_name;

use crate::failure::{Failure, show};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// How long a scan runs before it shows its progress, and how often it does then.
const PATIENCE: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(200);

/// A file or standard input.
pub struct Input {
    pub name: String,
    /// How many bytes at the start are not scanned.
    pub skipped: usize,
    reader: Box<dyn Read>,
    length: Option<u64>,
    read: u64,
    /// When to show progress next, if at all.
    due: Option<Instant>,
    has_shown_progress: bool,
}

impl Input {
    pub fn open(path: &Path) -> Result<Input, Failure> {
        let (name, reader, length): (_, Box<dyn Read>, _) = if path == Path::new("-") {
            ("standard input".to_owned(), Box::new(io::stdin()), None)
        } else {
            let name = path.display().to_string();
            let file =
                File::open(path).map_err(|error| Failure::io(&format!("read {name}"), &error))?;
            let length = file.metadata().map(|metadata| metadata.len()).ok();
            (name, Box::new(file), length.filter(|&length| length > 0))
        };
        Ok(Input {
            name,
            skipped: 0,
            reader,
            length,
            read: 0,
            due: None,
            has_shown_progress: false,
        })
    }

    /// Passes a UTF-8 byte-order mark, and refuses other encodings.
    pub fn check_encoding(&mut self) -> Result<(), Failure> {
        // Someone may be typing, so this stops at the end of a line.
        let (mut start, mut byte) = (Vec::new(), [0]);
        while start.len() < 4 && start.last() != Some(&b'\n') {
            match self.reader.read_exact(&mut byte) {
                Ok(()) => start.extend(byte),
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
                Err(error) => return Err(Failure::io(&format!("read {}", self.name), &error)),
            }
        }
        if let Some(encoding) = encoding_name(&start) {
            let help = "convert it to UTF-8, as with `iconv`, or scan its bytes with `--raw`";
            return Err(Failure::call(
                format!("{} seems to be {encoding}", self.name),
                help,
            ));
        }
        if start.starts_with(BYTE_ORDER_MARK) {
            self.skipped = start.drain(..BYTE_ORDER_MARK.len()).count();
            let message = format!(
                "{} starts with a byte-order mark (BOM), which is not scanned",
                self.name
            );
            show(
                &[Diagnostic::warning(0..0, message).help("to scan it too, add `--raw`")],
                None,
            );
        }
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(io::Cursor::new(start).chain(rest));
        Ok(())
    }

    /// Shows progress if the scan takes long, and standard error is a terminal.
    pub fn show_progress(&mut self) {
        let is_typed = self.length.is_none() && io::stdin().is_terminal();
        self.due = (io::stderr().is_terminal() && !is_typed).then(|| Instant::now() + PATIENCE);
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.read += count as u64;
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let share = self
                .length
                .map(|length| format!(" ({}%)", self.read * 100 / length));
            let (megabytes, share) = (self.read / 1_000_000, share.unwrap_or_default());
            let _ = write!(io::stderr(), "\r{}: {megabytes} MB{share}", self.name);
            (self.due, self.has_shown_progress) = (Some(Instant::now() + INTERVAL), true);
        }
        Ok(count)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        if self.has_shown_progress {
            let _ = write!(io::stderr(), "\r\x1B[K");
        }
    }
}
