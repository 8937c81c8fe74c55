//! A small blocking LSP client.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Folder;

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Client {
    pub(crate) folder: Folder,
    pub(crate) process: Child,
    pub(crate) stdin: Option<ChildStdin>,
    /// The server's, from its answer to `initialize`.
    pub(crate) capabilities: Value,
    /// What was last published, by URI.
    pub(crate) diagnostics: BTreeMap<String, Vec<Value>>,
    /// Every request and notification from the server.
    pub(crate) received: Vec<Value>,
    /// The answer to `workspace/configuration`.
    pub(crate) configuration: Value,
    inbox: Receiver<Value>,
    texts: BTreeMap<String, String>,
    counter: i32,
}

/// What a well-equipped editor declares.
pub(crate) fn rich_capabilities() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": {
                "documentationFormat": ["markdown"],
                "resolveSupport": { "properties": ["documentation"] },
            } },
            "publishDiagnostics": {
                "relatedInformation": true,
                "versionSupport": true,
                "tagSupport": { "valueSet": [1, 2] },
            },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
        },
        "workspace": { "configuration": true, "inlayHint": { "refreshSupport": true } },
    })
}

impl Client {
    /// A started and initialised server in a folder with these files.
    pub(crate) fn new(files: &[(&str, &str)]) -> Client {
        Client::with(files, json!({ "capabilities": rich_capabilities() }))
    }

    /// `params` are those of `initialize`, less the root.
    pub(crate) fn with(files: &[(&str, &str)], params: Value) -> Client {
        let mut client = Client::spawn(Folder::new(files), |_| {});
        client.initialize(params);
        client
    }

    pub(crate) fn spawn(folder: Folder, prepare: impl FnOnce(&mut Command)) -> Client {
        let mut command = folder.command(&["lsp"]);
        command.env("MANPATH", folder.path("man")).stderr(std::process::Stdio::inherit());
        prepare(&mut command);
        let mut process = command.spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(&mut stdout).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let (capabilities, diagnostics, received, configuration, texts) = Default::default();
        let stdin = process.stdin.take();
        Client {
            folder,
            process,
            stdin,
            capabilities,
            diagnostics,
            received,
            configuration,
            inbox,
            texts,
            counter: 0,
        }
    }

    pub(crate) fn initialize(&mut self, mut params: Value) {
        params["rootUri"] = self.uri("").into();
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    /// The URI of a file in the folder. A name with a colon is a URI already.
    pub(crate) fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.folder.path(name).to_str().unwrap().replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub(crate) fn send_body(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    pub(crate) fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The whole response, be it a result or an error.
    pub(crate) fn call(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send(json!({ "id": id, "method": method, "params": params }));
        self.response(id.into())
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.call(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    pub(crate) fn response(&mut self, id: Value) -> Value {
        loop {
            let message = self.next();
            if message.get("method").is_none() && message["id"] == id {
                return message;
            }
        }
    }

    /// Reads messages until the condition holds.
    #[track_caller]
    pub(crate) fn wait_until(&mut self, condition: impl Fn(&Client) -> bool) {
        while !condition(self) {
            self.next();
        }
    }

    #[track_caller]
    fn next(&mut self) -> Value {
        let message = (self.inbox.recv_timeout(PATIENCE))
            .unwrap_or_else(|error| panic!("{error}; diagnostics: {:#?}", self.diagnostics));
        let Some(method) = message["method"].as_str() else { return message };
        if method == "textDocument/publishDiagnostics" {
            let (uri, list) = (&message["params"]["uri"], &message["params"]["diagnostics"]);
            self.diagnostics
                .insert(uri.as_str().unwrap().to_owned(), list.as_array().unwrap().clone());
        } else if let Some(id) = message.get("id") {
            let result = (method == "workspace/configuration").then(|| json!([self.configuration]));
            self.send(json!({ "id": id, "result": result }));
        }
        self.received.push(message.clone());
        message
    }

    /// The parameters of each message of this method so far.
    pub(crate) fn seen(&self, method: &str) -> Vec<&Value> {
        self.received.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    /// Opens a file of the folder.
    pub(crate) fn open(&mut self, name: &str) {
        self.open_text(name, &self.folder.read(name));
    }

    pub(crate) fn open_text(&mut self, name: &str, text: &str) {
        self.texts.insert(name.to_owned(), text.to_owned());
        let item =
            json!({ "uri": self.uri(name), "languageId": "glsl", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn change(&mut self, name: &str, changes: Value) {
        self.counter += 1;
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// Replaces the first `old` in an open document, as one ranged change.
    pub(crate) fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = &self.texts[name];
        let start = text.find(old).unwrap();
        let range =
            json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        self.texts.insert(name.to_owned(), text.replacen(old, new, 1));
        self.change(name, json!([{ "range": range, "text": new }]));
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", self.document(name));
    }

    pub(crate) fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// Parameters for the place of the `|` in `marked`, whose other text is looked up in the document.
    pub(crate) fn at(&self, name: &str, marked: &str) -> Value {
        let text = &self.texts[name];
        let offset = text.find(&marked.replace('|', "")).unwrap() + marked.find('|').unwrap();
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position(text, offset) })
    }

    #[track_caller]
    pub(crate) fn hover(&mut self, name: &str, marked: &str) -> String {
        let hover = self.request("textDocument/hover", self.at(name, marked));
        hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    #[track_caller]
    pub(crate) fn command(&mut self, name: &str, argument: Value) -> Value {
        self.request(
            "workspace/executeCommand",
            json!({ "command": name, "arguments": [argument] }),
        )
    }

    /// Waits until a file's errors and warnings are these, each as `LINE CODE` with lines from 1.
    #[track_caller]
    pub(crate) fn expect(&mut self, name: &str, expected: &[&str]) {
        let uri = self.uri(name);
        self.wait_until(|client| {
            client.diagnostics.get(&uri).is_some_and(|it| summary(it) == expected)
        });
    }

    /// An open document's text after these `TextEdit`s.
    pub(crate) fn edited(&self, name: &str, edits: &Value) -> String {
        let original = &self.texts[name];
        let offset = |wanted: &Value| {
            (0..=original.len())
                .find(|&at| original.is_char_boundary(at) && position(original, at) == *wanted)
                .unwrap()
        };
        let mut edits: Vec<&Value> = edits.as_array().unwrap().iter().collect();
        edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
        let mut text = original.clone();
        for edit in edits.into_iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

/// Errors and warnings, each as `LINE CODE` with lines from 1.
pub(crate) fn summary(diagnostics: &[Value]) -> Vec<String> {
    let serious = diagnostics.iter().filter(|it| it["severity"].as_u64() <= Some(2));
    let line = |it: &Value| it["range"]["start"]["line"].as_u64().unwrap() + 1;
    serious.map(|it| format!("{} {}", line(it), it["code"].as_str().unwrap())).collect()
}

/// In UTF-16 units.
pub(crate) fn position(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

fn read_message(stdout: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    stdout.read_line(&mut header).ok().filter(|&count| count > 0)?;
    let length = header.strip_prefix("Content-Length: ").expect("stray text on stdout");
    let mut body = vec![0; "\r\n".len() + length.trim().parse::<usize>().unwrap()];
    stdout.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
