//! `scangen run`.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use scangen::__internal::{Skips, groups_of_stream, scanner};
use scangen::dynamic::{Mode, Scanner, Token};
use scangen::{Position, StreamError};
use scangen_compiler::diagnostic::Diagnostic;
use scangen_compiler::files::Colour;
use scangen_compiler::lex;
use scangen_compiler::limits::Limits;
use scangen_compiler::spec::{Gives, Spec};

use crate::arguments::{Run, TokenFormat};
use crate::failure::Failure;
use crate::files::{self, Loaded};
use crate::input::Input;
use crate::print::Line;

type Output = RefCell<BufWriter<StdoutLock<'static>>>;

pub fn run(arguments: &Run, limits: Limits) -> Result<(), Failure> {
    let source = files::read(&arguments.spec.path)?;
    let (purpose, skips) = match (arguments.format, arguments.all) {
        (TokenFormat::Echo, _) => (lex::Use::Filter, Skips::Dropped),
        (_, true) => (lex::Use::Run, Skips::Shown),
        (_, false) => (lex::Use::Run, Skips::Dropped),
    };
    let Loaded { mut spec, compiled } =
        files::load(&source, &arguments.spec.choice, purpose, limits)?;
    if purpose == lex::Use::Filter {
        drop_all_but_echoes(&mut spec);
    }
    let mode = files::mode(&spec, arguments.mode.as_deref())?;
    let scanner = scanner(&spec, &compiled, skips);
    drop(compiled);
    let mut job = Job {
        arguments,
        mode: scanner.mode(&spec.modes[usize::from(mode.0)].name),
        scanner: &scanner,
        out: RefCell::new(BufWriter::with_capacity(1 << 16, io::stdout().lock())),
        colour: match anstream::AutoStream::choice(&io::stdout()) {
            anstream::ColorChoice::Never => Colour::Off,
            _ => Colour::On,
        },
        tokens: 0,
    };
    let standard_input = [PathBuf::from("-")];
    let mut worst = None;
    for path in if arguments.files.is_empty() {
        &standard_input
    } else {
        &arguments.files[..]
    } {
        worst = worst.max(job.scan_file(path).err());
        if worst == Some(Failure::ClosedPipe) {
            break;
        }
    }
    if arguments.format == TokenFormat::Count {
        files::print(&format!("{}\n", job.tokens))?;
    }
    worst.map_or(Ok(()), Err)
}

/// A filter prints nothing for the tokens that it returns.
fn drop_all_but_echoes(spec: &mut Spec) {
    for action in &mut spec.actions {
        if !matches!(action.gives, Gives::Echo | Gives::Rejection) {
            action.gives = Gives::Nothing;
        }
    }
}

struct Job<'a> {
    arguments: &'a Run,
    scanner: &'a Scanner,
    mode: Option<Mode>,
    out: Output,
    colour: Colour,
    /// How many tokens there were, without unmatched text.
    tokens: u64,
}

/// Prints what has been found before it waits for more, so that a pipe's tokens come as it flows.
struct Flushing<'a> {
    input: Input,
    out: &'a Output,
}

impl Read for Flushing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.out.borrow_mut().flush()?;
        self.input.read(buffer)
    }
}

impl Job<'_> {
    fn scan_file(&mut self, path: &Path) -> Result<(), Failure> {
        let (mut input, format) = (Input::open(path)?, self.arguments.format);
        if !self.arguments.raw {
            input.check_encoding()?;
        }
        if format == TokenFormat::Count || !io::stdout().is_terminal() {
            input.show_progress();
        }
        let (file, skipped) = (input.name.clone(), input.skipped);
        let mut stream = self.scanner.stream(Flushing {
            input,
            out: &self.out,
        });
        if let Some(limit) = self.arguments.token_limit {
            stream = stream.token_limit(limit);
        }
        self.mode.into_iter().for_each(|mode| stream.begin(mode));
        let (mut unmatched, mut first, mut tokens) = (0_u64, None, 0);
        let fault = loop {
            let Token {
                name,
                span,
                character,
                ..
            } = match stream.next() {
                Some(Ok(token)) => token,
                end => break end.and_then(Result::err),
            };
            if format == TokenFormat::Echo {
                self.out
                    .borrow_mut()
                    .write_all(stream.slice())
                    .map_err(Failure::output)?;
                continue;
            }
            if name.is_some() {
                tokens += 1;
            } else {
                unmatched += 1;
                first = first.or_else(|| Some(stream.position()));
            }
            if format != TokenFormat::Count {
                let line = Line {
                    file: (self.arguments.files.len() > 1).then_some(&file),
                    name,
                    character,
                    span: span.start + skipped..span.end + skipped,
                    position: stream.position(),
                    text: stream.slice(),
                    groups: match format {
                        TokenFormat::Jsonl => groups_of_stream(&stream),
                        _ => Vec::new(),
                    },
                };
                self.print(&line).map_err(Failure::output)?;
            }
        };
        let position = stream.position();
        drop(stream);
        self.tokens += tokens;
        self.out.borrow_mut().flush().map_err(Failure::output)?;
        let mismatch = first.map(|first| {
            let more = if unmatched > 1 {
                format!(", and in {} more places", unmatched - 1)
            } else {
                String::new()
            };
            Failure::no(Diagnostic::error(
                0..0,
                format!("no rule matches at {file}:{first}{more}"),
            ))
        });
        fault
            .map(|fault| explain(fault, &file, position))
            .or(mismatch)
            .map_or(Ok(()), Err)
    }

    fn print(&self, line: &Line) -> io::Result<()> {
        let out = &mut *self.out.borrow_mut();
        match self.arguments.format {
            TokenFormat::Jsonl => line.write_json(out),
            _ => line.write_text(out, self.colour),
        }
    }
}

fn explain(fault: StreamError, file: &str, position: Position) -> Failure {
    let help = match &fault {
        StreamError::Io(error) => return Failure::io(&format!("read {file}"), error),
        StreamError::TokenTooLong { .. } => "`--token-limit BYTES` raises the limit",
        _ => "if it is Latin-1, `iconv -f latin1 -t utf8` converts it",
    };
    Failure::no(Diagnostic::error(0..0, format!("{file}:{position}: {fault}")).help(help))
}
