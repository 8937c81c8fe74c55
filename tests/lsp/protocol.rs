//! Starting, ending, ordering, positions, and messages that are wrong.

use std::io::Write;

use serde_json::{Value, json};

use super::client::{Client, position};
use crate::support::Folder;

const SHADER: &str = "#version 330\nuniform float gain;\nvoid main() { /* é😀 */ gain; }\n";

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
fn it_ends_when_its_input_does() {
    let mut client = opened();
    client.stdin = None;
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_with_its_editor_even_if_the_pipe_stays_open() {
    let editor = Client::new(&[]);
    let mut client =
        Client::with(&[], json!({ "capabilities": {}, "processId": editor.process.id() }));
    drop(editor);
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
    client.send(json!({ "id": 999, "result": "an answer to nothing" }));
    assert!(client.hover("a.frag", "ga|in").contains("uniform float gain"));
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

/// A small seeded generator, so that a failure can be repeated.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn offset(&mut self, text: &str, from: usize, reach: usize) -> usize {
        let offset = text.floor_char_boundary(from + self.below(reach + 1));
        offset - usize::from(text[..offset].ends_with('\r'))
    }
}

fn resident_kilobytes(client: &Client) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id())).ok()?;
    status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
}

#[test]
fn ten_thousand_random_edits_leave_the_text_equal_and_memory_flat() {
    const PIECES: [&str; 16] = [
        "vec3 v",
        " = ",
        "gain",
        ".",
        "(",
        ")",
        "{",
        "}",
        ";\n",
        "\r\n",
        "é😀",
        "/*",
        "*/",
        "\n#if 0\n",
        "\n#endif\n",
        "mix(1.0, ",
    ];
    const REQUESTS: [&str; 6] = [
        "hover",
        "completion",
        "signatureHelp",
        "definition",
        "documentHighlight",
        "semanticTokens/full",
    ];
    let mut client = Client::new(&[]);
    let (mut text, mut random, mut early_memory) = (SHADER.to_owned(), Random(1), None);
    client.open_text("a.frag", &text);
    for round in 0..10_000 {
        let start = random.offset(&text, 0, text.len());
        let end = random.offset(&text, start, if text.len() > 400 { 30 } else { 3 }).max(start);
        let piece = PIECES[random.below(PIECES.len())];
        let range = json!({ "start": position(&text, start), "end": position(&text, end) });
        client.change("a.frag", json!([{ "range": range, "text": piece }]));
        text.replace_range(start..end, piece);
        if round % 5 == 0 {
            let mut params = client.document("a.frag");
            params["position"] = position(&text, start + piece.len());
            client.request(
                &format!("textDocument/{}", REQUESTS[random.below(REQUESTS.len())]),
                params,
            );
        }
        if round == 2000 {
            early_memory = resident_kilobytes(&client);
        }
    }
    let findings = client.seen("textDocument/publishDiagnostics");
    assert!(findings.iter().all(|it| !it.to_string().contains("\"internal\"")));
    if let Some((early, late)) = early_memory.zip(resident_kilobytes(&client)) {
        assert!(late < early + 8 * 1024, "{early} kB grew to {late} kB");
    }

    // No request returns the text, but hover quotes a macro's definition, comments and all.
    let insert = |offset: usize, new: &str| {
        let at = position(&text, offset);
        json!({ "range": { "start": at, "end": at }, "text": new })
    };
    let stars: Vec<usize> = text.rmatch_indices('*').map(|it| it.0 + 1).collect();
    let mut changes = vec![insert(text.len(), " */ 1")];
    changes.extend(stars.iter().map(|&after_star| insert(after_star, "_")));
    changes.push(insert(0, "#define WHOLE /* "));
    client.change("a.frag", changes.into());
    let mut params = client.document("a.frag");
    params["position"] = json!({ "line": 0, "character": 9 });
    let hover = client.request("textDocument/hover", params);
    let expected = format!("#define WHOLE /* {} */ 1\n", text.replace('*', "*_"));
    assert!(
        hover["contents"]["value"].as_str().unwrap().contains(&expected),
        "{hover}\n{expected}"
    );
}
