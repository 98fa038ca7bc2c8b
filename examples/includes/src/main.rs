//! Follows `#include` and expands macros: `cargo run -p includes -- examples/includes/sample/main.txt`.
//!
//! A flex scanner does that by switching its buffer, or by `unput`. A lexer of scangen reads one
//! text, so each file and each expansion gets its own, and they are kept on a stack:
//!
//! | flex | Here |
//! |---|---|
//! | `yypush_buffer_state`, `yy_switch_to_buffer` | `open` a file's text |
//! | `unput` of other text, `yy_scan_string` | `open` a macro's body |
//! | `yypop_buffer_state` in `<<EOF>>` | pop the stack when its top has no more tokens |
//!
//! In flex, the start condition goes on from one buffer to the next. For that, call
//! `resume(0, &outer.state())` on the new lexer, and the like on the way back. A token never spans
//! two texts, though after `unput` it can.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use scangen::{Lexer, Scanner};
use typed_arena::Arena;

scangen::include_scanner!("tokens");

/// Where a text comes from.
#[derive(PartialEq)]
enum Origin<'s> {
    File(PathBuf),
    Macro(&'s str),
}

/// The tokens of a file, with its includes followed and its macros expanded.
struct Expander<'s> {
    /// Tokens borrow from their files, so those stay here until the end.
    files: &'s Arena<String>,
    stack: Vec<(Origin<'s>, Lexer<'s, Token<'s>>)>,
    macros: HashMap<&'s str, &'s str>,
}

impl<'s> Expander<'s> {
    fn is_open(&self, origin: &Origin) -> bool {
        self.stack.iter().any(|(open, _)| open == origin)
    }

    /// Makes `text` the next to be scanned.
    fn open(&mut self, origin: Origin<'s>, text: &'s str) {
        self.stack.push((origin, Token::lexer(text)));
    }

    fn include(&mut self, path: &Path) -> Result<(), String> {
        let unreadable = |error| format!("cannot read {}: {error}", path.display());
        let origin = Origin::File(fs::canonicalize(path).map_err(unreadable)?);
        if self.is_open(&origin) {
            return Err(format!("{} includes itself", path.display()));
        }
        let text = self
            .files
            .alloc(fs::read_to_string(path).map_err(unreadable)?);
        self.open(origin, text);
        Ok(())
    }

    /// The innermost file, and its lexer.
    fn file(&mut self) -> Option<(&Path, &mut Lexer<'s, Token<'s>>)> {
        self.stack
            .iter_mut()
            .rev()
            .find_map(|(origin, lexer)| match origin {
                Origin::File(path) => Some((path.as_path(), lexer)),
                Origin::Macro(_) => None,
            })
    }

    fn next(&mut self) -> Result<Option<Token<'s>>, String> {
        while let Some((_, lexer)) = self.stack.last_mut() {
            match lexer.next() {
                None => drop(self.stack.pop()),
                Some(Err(())) => return Err(format!("unexpected {:?}", lexer.slice())),
                Some(Ok(Token::Define(name, body))) => drop(self.macros.insert(name, body)),
                Some(Ok(Token::Include(name))) => {
                    let beside = self.file().map(|(path, _)| path.with_file_name(name));
                    self.include(&beside.unwrap_or_default())?;
                }
                // As in C, a macro's name stays a name inside its own expansion.
                Some(Ok(Token::Name(name)))
                    if self.macros.contains_key(name) && !self.is_open(&Origin::Macro(name)) =>
                {
                    self.open(Origin::Macro(name), self.macros[name]);
                }
                Some(Ok(token)) => return Ok(Some(token)),
            }
        }
        Ok(None)
    }
}

/// The tokens of the file at `path`, with spaces between them, or an error with its place.
fn expand(path: &Path) -> Result<String, String> {
    let mut expander = Expander {
        files: &Arena::new(),
        stack: Vec::new(),
        macros: HashMap::new(),
    };
    expander.include(path)?;
    let mut words = Vec::new();
    loop {
        match expander.next() {
            Ok(None) => return Ok(words.join(" ")),
            Ok(Some(Token::Name(text) | Token::Number(text))) => words.push(text.to_owned()),
            Ok(Some(Token::Char(sign))) => words.push(sign.to_string()),
            Ok(Some(Token::Include(_) | Token::Define(..))) => {}
            Err(message) => {
                let place = expander
                    .file()
                    .map(|(path, lexer)| format!("{}:{}: ", path.display(), lexer.position()));
                return Err(place.unwrap_or_default() + &message);
            }
        }
    }
}

fn main() -> ExitCode {
    let path = env::args()
        .nth(1)
        .ok_or("give the file to expand".to_owned());
    match path.and_then(|path| expand(Path::new(&path))) {
        Ok(text) => println!("{text}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn follows_includes_and_expands_macros() {
    assert_eq!(
        expand(Path::new("sample/main.txt")).unwrap(),
        "area = 4 * ( 4 + 1 ) ;"
    );
}

#[test]
fn nothing_goes_round_for_ever() {
    assert_eq!(
        expand(Path::new("sample/recursive_macro.txt")).unwrap(),
        "A + 1 + 2"
    );
    let error = expand(Path::new("sample/recursive_file.txt")).unwrap_err();
    assert!(
        error.contains("recursive_file.txt:2:1: ") && error.ends_with("includes itself"),
        "{error}"
    );
}
