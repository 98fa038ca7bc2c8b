//! A language server that colours a small language, and scans only what an edit has touched.
//!
//! `cargo build -p language-server` makes the program for an editor to start. It speaks the
//! protocol over standard input and output. `token` has the language, and `document` the part
//! that uses scangen's `TokenList`.

mod document;
mod text;
mod token;

use std::collections::HashMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
};
use lsp_types::request::{Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    SemanticTokens, SemanticTokensDelta, TextDocumentSyncKind,
};
use serde_json::{Value, from_value, json, to_value};

use document::Document;

type Failure = Box<dyn std::error::Error>;

fn main() -> Result<(), Failure> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!({
        "textDocumentSync": TextDocumentSyncKind::INCREMENTAL,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": token::LEGEND.map(|(_, name)| name), "tokenModifiers": [] },
            "full": { "delta": true },
        },
    }))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => {
                if let Err(failure) = server.hear(notification) {
                    eprintln!("a notification was ignored: {failure}");
                }
            }
            Message::Response(_) => {}
        }
    }
    // The thread that writes ends once the connection is gone.
    drop(connection);
    Ok(threads.join()?)
}

#[derive(Default)]
struct Server {
    /// By their addresses, each with the id of the tokens that were last sent for it.
    documents: HashMap<String, (Document, Option<String>)>,
    /// How many results have been sent, which gives each an id of its own.
    results: u64,
}

impl Server {
    fn hear(&mut self, Notification { method, params }: Notification) -> Result<(), Failure> {
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let file = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.documents
                    .insert(file.uri.to_string(), (Document::new(&file.text), None));
            }
            DidChangeTextDocument::METHOD => {
                let params: DidChangeTextDocumentParams = from_value(params)?;
                let (document, _) = self.open(params.text_document.uri.as_str())?;
                for change in &params.content_changes {
                    document.change(change);
                }
            }
            DidCloseTextDocument::METHOD => {
                let file = from_value::<DidCloseTextDocumentParams>(params)?.text_document;
                self.documents.remove(file.uri.as_str());
            }
            _ => {}
        }
        Ok(())
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        if ![
            SemanticTokensFullRequest::METHOD,
            SemanticTokensFullDeltaRequest::METHOD,
        ]
        .contains(&&*method)
        {
            return Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("`{method}` is not offered"),
            );
        }
        match self.semantic_tokens(&params) {
            Ok(result) => Response::new_ok(id, result),
            Err(failure) => {
                Response::new_err(id, ErrorCode::InvalidParams as i32, failure.to_string())
            }
        }
    }

    /// A delta, if the request names the last result. Else all the tokens.
    fn semantic_tokens(&mut self, params: &Value) -> Result<Value, Failure> {
        self.results += 1;
        let result_id = Some(self.results.to_string());
        let uri = params["textDocument"]["uri"]
            .as_str()
            .ok_or("the request names no file")?;
        let (document, last_id) = self.open(uri)?;
        let last_id = std::mem::replace(last_id, result_id.clone());
        if last_id.is_some_and(|id| params["previousResultId"] == id) {
            let edits = document.delta().into_iter().collect();
            Ok(to_value(SemanticTokensDelta { result_id, edits })?)
        } else {
            let data = document.full();
            Ok(to_value(SemanticTokens { result_id, data })?)
        }
    }

    fn open(&mut self, uri: &str) -> Result<&mut (Document, Option<String>), Failure> {
        self.documents
            .get_mut(uri)
            .ok_or_else(|| format!("{uri} is not open").into())
    }
}
