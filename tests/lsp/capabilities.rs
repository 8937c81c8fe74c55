//! The server uses what the client declares, and nothing else.

use serde_json::{Value, json};

use super::client::Client;
use super::features::{SHADER, item, lines, opened, with};
use crate::support::Folder;

fn declaring(capabilities: Value) -> Client {
    opened(Client::with(&[], json!({ "capabilities": capabilities })))
}

#[test]
fn a_client_that_declares_nothing_gets_the_baseline() {
    let mut client = opened(Client::with(&[], json!({ "capabilities": {} })));
    assert_eq!(client.capabilities["renameProvider"], true);
    let hover = client.request("textDocument/hover", client.at("a.frag", "bl|end"));
    assert_eq!(hover["contents"]["language"], "text");
    assert!(!hover.to_string().contains("```"), "{hover}");
    let list = client.request("textDocument/completion", client.at("a.frag", "= |blend"));
    assert!(list["items"].as_array().unwrap().iter().all(|it| it["kind"].as_u64() <= Some(18)));
    assert!(item(&list, "smoothstep")["documentation"].is_string());
    let resolved = client.request("completionItem/resolve", item(&list, "smoothstep").clone());
    assert!(resolved["documentation"].as_str().unwrap().contains("edge0"));
    let symbols = client.request("textDocument/documentSymbol", client.document("a.frag"));
    assert_eq!((&symbols[0]["kind"], &symbols[1]["containerName"]), (&json!(5), &json!("Lamp")));
    let help = client.request("textDocument/signatureHelp", client.at("a.frag", "g, |0.5"));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "float amount");

    client.replace("a.frag", "out vec4 color;", "out vec4 color; int color;\n#if 0\nfaded\n#endif");
    client.expect("a.frag", &["4 redefinition"]);
    let published = client.seen("textDocument/publishDiagnostics").pop().unwrap().to_string();
    assert!(
        ["version", "tags", "relatedInformation"].iter().all(|it| !published.contains(it)),
        "{published}"
    );
    assert!(client.received.iter().all(|it| it.get("id").is_none()), "{:?}", client.received);
}

#[test]
fn a_client_that_declares_everything_gets_it() {
    let (dynamic, refresh) =
        (json!({ "dynamicRegistration": true }), json!({ "refreshSupport": true }));
    let mut client = declaring(json!({
        "general": { "positionEncodings": ["utf-32", "utf-8"] },
        "window": { "workDoneProgress": true },
        "textDocument": {
            "diagnostic": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
            "foldingRange": { "rangeLimit": 0 },
        },
        "workspace": {
            "configuration": true, "workspaceEdit": { "documentChanges": true },
            "didChangeConfiguration": dynamic, "didChangeWatchedFiles": dynamic,
            "diagnostics": refresh, "semanticTokens": refresh, "inlayHint": refresh, "codeLens": refresh,
        },
    }));
    let document = client.document("a.frag");
    let help = client.request("textDocument/signatureHelp", client.at("a.frag", "g, |0.5"));
    assert_eq!(help["signatures"][0]["parameters"][0]["label"], json!([12, 22]));
    assert_eq!(client.request("textDocument/foldingRange", document.clone()), json!([]));
    client.replace("a.frag", "color.g", "colour.g");
    client.replace("a.frag", "out vec4 color;", "out vec4 color; int color;");
    let found = client.request("textDocument/diagnostic", document.clone());
    assert!(found["items"][0]["relatedInformation"].is_array(), "{found}");
    let params =
        with(with(document, "range", lines(6, 6)), "context", json!({ "diagnostics": [] }));
    let fix = client.request("textDocument/codeAction", params)[0].take();
    assert_eq!(fix["isPreferred"], true);
    assert!(fix["edit"]["documentChanges"][0]["textDocument"]["version"].as_i64() > Some(0));

    client.folder.write("lib.glsl", "");
    let refreshes = ["diagnostic", "semanticTokens", "inlayHint", "codeLens"];
    for method in refreshes.map(|it| format!("workspace/{it}/refresh")) {
        client.wait_until(|client| !client.seen(&method).is_empty());
    }
    assert_eq!(client.seen("client/registerCapability").len(), 2);
    assert!(client.seen("textDocument/publishDiagnostics").is_empty());
    // JSON-RPC has no `null` parameters.
    assert!(client.received.iter().all(|it| it.get("params").is_none_or(Value::is_object)));
}

#[test]
fn what_the_server_does_not_know_is_passed_over() {
    let hover = json!({ "contentFormat": ["html", "plaintext", "markdown"] });
    let capabilities = json!({ "textDocument": { "hover": hover, "rename": [] }, "workspace": [] });
    let params = json!({ "capabilities": capabilities, "trace": "compact", "processId": -1 });
    let mut client = opened(Client::with(&[], params));
    let hover = client.request("textDocument/hover", client.at("a.frag", "bl|end"));
    assert_eq!(hover["contents"]["kind"], "plaintext");
}

#[test]
fn semantic_tokens_are_of_the_declared_sorts() {
    let sorts = json!({ "tokenTypes": ["function", "variable"], "tokenModifiers": ["readonly"] });
    let mut client = declaring(json!({ "textDocument": { "semanticTokens": sorts } }));
    assert_eq!(
        client.capabilities["semanticTokensProvider"]["legend"],
        json!({ "tokenTypes": ["variable", "function"], "tokenModifiers": ["readonly"] })
    );
    client.open_text("b.frag", "struct S { int a; }; uniform S s; void f() {}");
    let tokens = client.request("textDocument/semanticTokens/full", client.document("b.frag"));
    assert_eq!(tokens["data"], json!([0, 31, 1, 0, 1, 0, 8, 1, 1, 0]));
}

#[test]
fn the_folders_may_be_given_in_any_of_three_ways_and_may_change() {
    for key in ["rootPath", "rootUri", "workspaceFolders"] {
        let files = [("first/a.frag", SHADER), ("second/b.glsl", "struct Lantern { int a; };")];
        let mut client = Client::spawn(Folder::new(&files), |_| {});
        let [first, second] =
            ["first", "second"].map(|it| json!([{ "uri": client.uri(it), "name": it }]));
        let ways = json!({ "rootPath": client.folder.path("first"), "rootUri": first[0]["uri"], "workspaceFolders": first });
        client.request("initialize", json!({ "capabilities": {}, key: ways[key] }));
        let count = |client: &mut Client| {
            client.request("workspace/symbol", json!({ "query": "La" })).as_array().unwrap().len()
        };
        assert_eq!(count(&mut client), 1, "{key}");
        let event = json!({ "added": second, "removed": [] });
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        assert_eq!(count(&mut client), 2, "{key}");
    }
}
