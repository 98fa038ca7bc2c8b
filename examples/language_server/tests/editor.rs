//! Plays an editor over the server's standard input and output, and compares with a fresh scan.

#[path = "../src/token.rs"]
mod token;

use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use fastrand::Rng;
use lsp_server::{Message, Notification, Request};
use scangen::{Kind, Scanner};
use serde_json::{Value, from_value, json};

use token::{Token, type_index};

const URI: &str = "file:///program.txt";
const PIECES: [&str; 24] = [
    "let", "f", "é", "𝑥", "🦀", "1", " ", " ", " ", "\n", "\n", "\r\n", "\r", "\u{2028}", "(", ")",
    ";", "=", "/*", "*/", "//", "`", "{", "}",
];

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Editor {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_language-server"));
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (input, output) = (
            server.stdin.take().unwrap(),
            BufReader::new(server.stdout.take().unwrap()),
        );
        let mut editor = Editor {
            server,
            input,
            output,
        };
        let answer = editor
            .ask("initialize", json!({ "capabilities": {} }))
            .unwrap();
        assert_eq!(
            answer["capabilities"]["semanticTokensProvider"]["full"]["delta"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(&mut self.input)
            .unwrap();
    }

    /// The result of a request, or the message of its error.
    fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Response(response)) => {
                response.response_result.map_err(|error| error.message)
            }
            other => panic!("{other:?} is no response"),
        }
    }

    fn open(&mut self, text: &str) {
        let file = json!({ "uri": URI, "languageId": "small", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": file }));
    }

    fn change(&mut self, changes: &[Value]) {
        let params =
            json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": changes });
        self.tell("textDocument/didChange", params);
    }

    fn full(&mut self) -> Result<Value, String> {
        self.ask(
            "textDocument/semanticTokens/full",
            json!({ "textDocument": { "uri": URI } }),
        )
    }

    fn delta(&mut self, previous: &Value) -> Value {
        let params =
            json!({ "textDocument": { "uri": URI }, "previousResultId": previous["resultId"] });
        self.ask("textDocument/semanticTokens/full/delta", params)
            .unwrap()
    }

    fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

/// Each offset at which an editor's caret can stand, with its line and its column in UTF-16 units.
fn places(text: &str) -> Vec<(usize, u32, u32)> {
    let (mut places, mut line, mut column) = (vec![(0, 0, 0)], 0, 0);
    for (offset, character) in text.char_indices() {
        match character {
            '\r' if text[offset..].starts_with("\r\n") => continue,
            '\r' | '\n' => (line, column) = (line + 1, 0),
            _ => column += character.len_utf16() as u32,
        }
        places.push((offset + character.len_utf8(), line, column));
    }
    places
}

/// The semantic tokens of `text`, made with no rope and no `TokenList`.
fn fresh_scan(text: &str) -> Vec<u32> {
    let (places, mut data, mut previous) = (places(text), Vec::new(), (0, 0));
    for (token, span) in Token::lexer(text).spanned() {
        let Some(index) = token.ok().and_then(|token| type_index(Kind::of(&token))) else {
            continue;
        };
        for piece in text[span]
            .split(['\r', '\n'])
            .filter(|piece| !piece.is_empty())
        {
            let offset = piece.as_ptr().addr() - text.as_ptr().addr();
            let (_, line, column) = places[places.partition_point(|place| place.0 < offset)];
            let step = if line == previous.0 {
                column - previous.1
            } else {
                column
            };
            data.extend([
                line - previous.0,
                step,
                piece.encode_utf16().count() as u32,
                index,
                0,
            ]);
            previous = (line, column);
        }
    }
    data
}

fn random_text(random: &mut Rng, pieces: usize) -> String {
    (0..pieces).filter_map(|_| random.choice(PIECES)).collect()
}

/// Edits `text`, and returns what an editor would say of that.
fn random_change(random: &mut Rng, text: &mut String) -> Value {
    let pieces = random.usize(..3);
    let new = random_text(random, pieces);
    let places = places(text);
    let first = random.usize(..places.len());
    let (start, end) = (
        places[first],
        places[(first + random.usize(..3)).min(places.len() - 1)],
    );
    text.replace_range(start.0..end.0, &new);
    let [start, end] =
        [start, end].map(|(_, line, character)| json!({ "line": line, "character": character }));
    json!({ "range": { "start": start, "end": end }, "text": new })
}

#[test]
fn each_delta_leads_to_the_tokens_of_a_fresh_scan() {
    let mut editor = Editor::start();
    for (seed, pieces) in (0..).zip([0, 0, 5, 20, 20, 300, 3000]) {
        let random = &mut Rng::with_seed(seed);
        let mut text = random_text(random, pieces);
        editor.open(&text);
        let mut result = editor.full().unwrap();
        let mut data: Vec<u32> = from_value(result["data"].take()).unwrap();
        for round in 0..150 {
            assert!(data == fresh_scan(&text), "seed {seed}, round {round}");
            let changes: Vec<_> = (0..random.usize(..4))
                .map(|_| random_change(random, &mut text))
                .collect();
            editor.change(&changes);
            result = editor.delta(&result);
            for edit in result["edits"].as_array().unwrap() {
                let [start, count] =
                    ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
                data.splice(
                    start..start + count,
                    from_value::<Vec<u32>>(edit["data"].clone()).unwrap(),
                );
            }
        }
    }
    editor.stop();
}

#[test]
fn a_delta_is_small_and_a_wrong_request_gets_an_error() {
    let mut editor = Editor::start();
    assert_eq!(editor.full(), Err(format!("{URI} is not open")));
    assert!(editor.ask("textDocument/hover", json!({})).is_err());

    editor.open(&"let 𝑥 = 1;\n".repeat(1000));
    let first = editor.full().unwrap();
    let caret = json!({ "line": 500, "character": 6 });
    editor.change(&[json!({ "range": { "start": caret, "end": caret }, "text": "y" })]);
    let edit = json!({ "start": 12505, "deleteCount": 10, "data": [0, 4, 3, 3, 0, 0, 4, 1, 6, 0] });
    assert_eq!(editor.delta(&first)["edits"], json!([edit]));

    // A change with no range replaces all the text, and an outdated id gets all the tokens.
    editor.change(&[json!({ "text": "f()" })]);
    assert_eq!(editor.delta(&first)["data"], json!(fresh_scan("f()")));
    editor.stop();
}
