//! Starting, ending, ordering, positions, and messages that are wrong.

use std::io::Write;

use serde_json::{Value, json};

use super::client::{Client, position};
use crate::support::Folder;

pub(super) const SHADER: &str =
    "#version 330\nuniform float gain;\nvoid main() { /* é😀 */ gain; }\n";

fn opened() -> Client {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", SHADER);
    client
}

#[test]
fn the_exit_status_tells_whether_shutdown_came_first() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = opened();
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.send(json!({ "method": "exit" }));
        assert_eq!(client.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn requests_before_initialize_and_after_shutdown_are_refused() {
    let mut early = Client::spawn(Folder::new(&[]), |_| {});
    assert_eq!(early.call("shutdown", Value::Null)["error"]["code"], -32002);
    early.send(json!({ "method": "exit" }));
    assert_eq!(early.process.wait().unwrap().code(), Some(1));

    let mut late = opened();
    assert_eq!(late.call("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    late.request("shutdown", json!({}));
    assert_eq!(
        late.call("textDocument/hover", late.at("a.frag", "ga|in"))["error"]["code"],
        -32600
    );
}

#[test]
fn it_ends_when_its_input_does() {
    let mut client = opened();
    client.stdin = None;
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_with_its_editor_even_if_the_pipe_stays_open() {
    let mut editor = Client::new(&[]);
    let mut client =
        Client::with(&[], json!({ "capabilities": {}, "processId": editor.process.id() }));
    // Nobody waits for it, so it stays in the table of processes.
    editor.process.kill().unwrap();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn no_command_means_the_server() {
    let body = json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": { "capabilities": {} } }).to_string();
    for args in [&[][..], &["--stdio"], &["lsp", "--stdio"]] {
        let run = Folder::new(&[])
            .run_with_stdin(args, &format!("Content-Length: {}\r\n\r\n{body}", body.len()));
        assert!(run.stdout.contains("hoverProvider"), "{run:?}");
    }
}

#[test]
fn messages_that_follow_initialize_at_once_are_kept() {
    let mut client = Client::spawn(Folder::new(&[]), |_| {});
    client.send(json!({ "id": "first", "method": "initialize", "params": { "capabilities": {} } }));
    client.open_text("a.frag", SHADER);
    assert!(client.hover("a.frag", "ga|in").contains("uniform float gain"));
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let mut client = opened();
    client.send_body(b"{\"jsonrpc\": ");
    assert_eq!(client.response(Value::Null)["error"]["code"], -32700);
    client.send_body(b"[1, 2]");
    assert_eq!(client.response(Value::Null)["error"]["code"], -32600);
    client.stdin.as_mut().unwrap().write_all(b"Content-Length: many\r\n\r\nnoise").unwrap();
    assert_eq!(client.call("no/such/method", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.call("textDocument/hover", json!({ "position": 3 }))["error"]["code"],
        -32602
    );
    assert_eq!(client.call("$/noSuchRequest", json!({}))["error"]["code"], -32601);
    client.notify("textDocument/didChange", json!(7));
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    client.notify("textDocument/hover", client.at("a.frag", "ga|in"));
    client.send(json!({ "id": 999, "result": "an answer to nothing" }));
    assert!(client.hover("a.frag", "ga|in").contains("uniform float gain"));
}

#[test]
fn an_edit_with_a_slip_in_a_field_that_does_not_matter_is_kept() {
    let mut client = opened();
    let at = position(SHADER, SHADER.find("float").unwrap());
    let change = json!({ "range": { "start": at, "end": at }, "rangeLength": -1, "text": "lowp " });
    let document = json!({ "uri": client.uri("a.frag"), "version": null });
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [change] }),
    );
    assert!(client.hover("a.frag", "*/ ga|in").contains("lowp float gain"));
}

#[test]
fn unknown_documents_and_wild_positions_get_empty_answers() {
    let mut client = opened();
    client.change("never-opened.frag", json!([{ "text": "x" }]));
    client.close("never-opened.frag");
    for (name, line) in [("never-opened.frag", 0_i64), ("a.frag", 1 << 40), ("a.frag", -1)] {
        let mut params = client.document(name);
        params["position"] = json!({ "line": line, "character": 1_u64 << 53 });
        assert_eq!(client.request("textDocument/definition", params), Value::Null);
    }
}

#[test]
fn columns_are_utf8_only_when_the_client_offers_it() {
    for (offer, encoding, column) in
        [(json!(["utf-16", "utf-8"]), "utf-8", 27), (json!(["utf-32"]), "utf-16", 24)]
    {
        let mut client = Client::with(
            &[],
            json!({ "capabilities": { "general": { "positionEncodings": offer } } }),
        );
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open_text("a.frag", SHADER);
        let mut params = client.document("a.frag");
        params["position"] = json!({ "line": 2, "character": column + 1 });
        assert_eq!(
            client.request("textDocument/hover", params)["range"]["start"]["character"],
            column
        );
    }
}

#[test]
fn a_form_feed_starts_no_line_and_a_lone_cr_does() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "#version 330\r// \u{c}\u{2028}\rvoid main() { wrong; }");
    client.expect("a.frag", &["3 unknown-name"]);
}

#[test]
fn one_file_may_be_spelt_in_many_ways() {
    let mut client = Client::new(&[("é b/lib.glsl", "")]);
    let spelling = client.uri("%c3%a9%20b/a%2Efrag");
    client.open_text(&spelling, "#version 330\n#include \"lib.glsl\"\nvoid main() { f(); }");
    client.expect(&spelling, &["3 unknown-name"]);
    client.open_text("é b/lib.glsl", "void f() {}");
    client.expect(&spelling, &[]);
}

#[test]
fn a_document_that_is_no_file_does_not_shadow_one() {
    let mut client = Client::new(&[("a.frag", SHADER)]);
    let old_revision = client.uri("a.frag").replacen("file", "git", 1) + "?HEAD";
    client.open("a.frag");
    client.open_text(&old_revision, "#version 330\nvoid main() { gl_Position; }");
    client.open_text("untitled:Untitled-1", "void main() { wrong; }");
    client.expect(&old_revision, &["2 builtin-stage"]);
    client.expect("untitled:Untitled-1", &["1 unknown-name"]);
    client.expect("a.frag", &[]);
}

#[test]
fn each_request_sees_exactly_the_edits_before_it() {
    let mut client = opened();
    for round in 0..40 {
        client.change(
            "a.frag",
            json!([{ "text": "" }, { "text": format!("const int n = {round};") }]),
        );
        let params = json!({ "textDocument": { "uri": client.uri("a.frag") }, "position": { "line": 0, "character": 10 } });
        client.send(
            json!({ "id": format!("r{round}"), "method": "textDocument/hover", "params": params }),
        );
    }
    for round in 0..40 {
        let hover = client.response(format!("r{round}").into());
        assert!(
            hover["result"]["contents"]["value"]
                .as_str()
                .unwrap()
                .contains(&format!("= {round}\n"))
        );
    }
}

#[test]
fn a_cancelled_request_is_answered_once() {
    let mut client = opened();
    client.send(json!({ "id": "slow", "method": "workspace/symbol", "params": { "query": "" } }));
    client.notify("$/cancelRequest", json!({ "id": "slow" }));
    let response = client.response("slow".into());
    assert!(response["error"]["code"] == -32800 || response["result"].is_array(), "{response}");
    assert!(client.hover("a.frag", "ga|in").contains("gain"));
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let mut client = Client::new(&[]);
    let depth = 20_000;
    client.open_text(
        "a.frag",
        &format!("void main() {{ {}vec2(1){}.x; }}", "(".repeat(depth), ")".repeat(depth)),
    );
    client.expect("a.frag", &["1 limit"]);
    client.request("textDocument/completion", client.at("a.frag", ").|x"));
}
