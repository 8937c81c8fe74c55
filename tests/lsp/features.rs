//! Each feature once, on the wire. The ide crate's own tests go into their depths.

use serde_json::{Value, json};

use super::client::Client;

pub(super) const SHADER: &str = "#version 330
#include \"lib.glsl\"
struct Lamp { vec3 tint; };
out vec4 color;
void main() {
    color = vec4(1.0, 0.5, 0.0, 1.0);
    color.r = blend(color.g, 0.5);
}
";
const LIBRARY: &str =
    "// Mixes.\nfloat blend(float base, float amount) { return base * amount; }\n";

pub(super) fn opened(mut client: Client) -> Client {
    client.folder.write("lib.glsl", LIBRARY);
    client.open_text("a.frag", SHADER);
    client
}

pub(super) fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

pub(super) fn lines(first: u32, last: u32) -> Value {
    json!({ "start": { "line": first, "character": 0 }, "end": { "line": last, "character": 999 } })
}

pub(super) fn item<'a>(list: &'a Value, label: &str) -> &'a Value {
    list["items"].as_array().unwrap().iter().find(|it| it["label"] == label).unwrap()
}

#[test]
fn completion_documents_an_item_when_asked() {
    let mut client = opened(Client::new(&[]));
    let list = client.request("textDocument/completion", client.at("a.frag", "= |blend"));
    assert!(item(&list, "smoothstep").get("documentation").is_none());
    assert_eq!(item(&list, "blend")["detail"], "float blend(float base, float amount)");
    let resolved = client.request("completionItem/resolve", item(&list, "smoothstep").clone());
    assert!(resolved["documentation"]["value"].as_str().unwrap().contains("```glsl"));
    let after_parenthesis = with(
        client.at("a.frag", "blend(|"),
        "context",
        json!({ "triggerKind": 2, "triggerCharacter": "(" }),
    );
    assert!(client.request("textDocument/completion", after_parenthesis).is_null());
    let paths = client.request("textDocument/completion", client.at("a.frag", "\"lib.g|"));
    assert_eq!(item(&paths, "lib.glsl")["textEdit"]["range"]["start"]["character"], 10);
}

#[test]
fn navigation_crosses_into_the_header() {
    let mut client = opened(Client::new(&[]));
    let (at, library) = (client.at("a.frag", "bl|end"), client.uri("lib.glsl"));
    let definition = client.request("textDocument/definition", at.clone());
    assert_eq!(
        (&definition["uri"], &definition["range"]["start"]["line"]),
        (&json!(library), &json!(1))
    );
    for (with_declaration, count) in [(true, 2), (false, 1)] {
        let params = with(at.clone(), "context", json!({ "includeDeclaration": with_declaration }));
        assert_eq!(
            client.request("textDocument/references", params).as_array().unwrap().len(),
            count
        );
    }
    let highlights =
        client.request("textDocument/documentHighlight", client.at("a.frag", "col|or"));
    assert_eq!(highlights.as_array().unwrap().len(), 4);
    assert_eq!(
        client.request("textDocument/documentLink", client.document("a.frag"))[0]["target"],
        library
    );
    assert_eq!(
        client.request("workspace/symbol", json!({ "query": "bld" }))[0]["location"]["uri"],
        library
    );
}

#[test]
fn rename_edits_both_files_or_says_why_not() {
    let mut client = opened(Client::new(&[]));
    let at = client.at("a.frag", "bl|end");
    assert_eq!(client.request("textDocument/prepareRename", at.clone())["start"]["character"], 14);
    let edit = client.request("textDocument/rename", with(at.clone(), "newName", "fade".into()));
    assert_eq!(
        client.edited("a.frag", &edit["changes"][client.uri("a.frag")]),
        SHADER.replace("blend", "fade")
    );
    assert_eq!(edit["changes"][client.uri("lib.glsl")][0]["newText"], "fade");
    let refused = client.call("textDocument/rename", with(at, "newName", "color".into()));
    assert!(refused["error"]["message"].as_str().unwrap().contains("a.frag:4"), "{refused}");
}

#[test]
fn the_outline_and_the_decorations() {
    let mut client = opened(Client::new(&[]));
    let document = client.document("a.frag");
    let mut ask =
        |method: &str, params: Value| client.request(&format!("textDocument/{method}"), params);
    assert_eq!(ask("documentSymbol", document.clone())[0]["children"][0]["name"], "tint");
    assert_eq!(ask("foldingRange", document.clone()), json!([{ "startLine": 4, "endLine": 6 }]));
    let tokens = ask("semanticTokens/range", with(document.clone(), "range", lines(2, 3)));
    assert_eq!(tokens["data"], json!([2, 7, 4, 4, 1, 0, 12, 4, 2, 1, 1, 9, 5, 0, 1]));
    let hints = ask("inlayHint", with(document.clone(), "range", lines(6, 6)));
    assert_eq!((&hints[0]["label"], &hints[1]["label"]), (&json!("base:"), &json!("amount:")));
    let selection = ask(
        "selectionRange",
        with(document.clone(), "positions", json!([{ "line": 6, "character": 21 }])),
    );
    assert_eq!(selection[0]["parent"]["range"]["end"]["character"], 27);
    let mut swatch = ask("documentColor", document.clone())[0].take();
    swatch["color"]["blue"] = 0.25.into();
    let picked =
        ask("colorPresentation", with(swatch, "textDocument", document["textDocument"].clone()));
    assert_eq!(picked[0]["label"], "vec4(1.0, 0.5, 0.25, 1.0)");
    let help = client.request("textDocument/signatureHelp", client.at("a.frag", "g, |0.5"));
    assert_eq!(
        (&help["activeParameter"], &help["signatures"][0]["documentation"]),
        (&json!(1), &json!("Mixes."))
    );
}

#[test]
fn a_quick_fix_mends_its_error() {
    let mut client = opened(Client::new(&[]));
    client.replace("a.frag", "blend", "blemd");
    client.expect("a.frag", &["7 unknown-name"]);
    let params = with(
        client.document("a.frag"),
        "context",
        json!({ "diagnostics": [], "only": ["quickfix"] }),
    );
    let actions =
        client.request("textDocument/codeAction", with(params.clone(), "range", lines(6, 6)));
    assert_eq!(
        client.edited("a.frag", &actions[0]["edit"]["changes"][client.uri("a.frag")]),
        SHADER
    );
    assert_eq!(
        client.request("textDocument/codeAction", with(params, "range", lines(0, 5))),
        json!([])
    );
}

#[test]
fn formatting_follows_the_editor_unless_the_project_speaks() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "void main(){\n/*😀*/ int a=1;\nint b=2;\n}\n");
    let params =
        with(client.document("a.frag"), "options", json!({ "tabSize": 2, "insertSpaces": true }));
    let edits = client.request("textDocument/formatting", params.clone());
    assert_eq!(
        client.edited("a.frag", &edits),
        "void main() {\n  /*😀*/ int a = 1;\n  int b = 2;\n}\n"
    );
    client.folder.write("glsl-lens.toml", "[format]\nindent = \"tab\"\n");
    let edits = client.request("textDocument/rangeFormatting", with(params, "range", lines(2, 2)));
    assert_eq!(client.edited("a.frag", &edits), "void main(){\n/*😀*/ int a=1;\n\tint b = 2;\n}\n");
}

#[test]
fn a_skipped_branch_has_the_features_too() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "void main() {\n#ifdef FOG\nvec2 haze;\nhaze.x++;\n#endif\n}");
    client.expect("a.frag", &[]);
    assert!(client.hover("a.frag", "ha|ze.x").contains("vec2 haze"));
    let place = client.request("textDocument/definition", client.at("a.frag", "ha|ze.x"));
    assert_eq!(place["range"]["start"], json!({ "line": 2, "character": 5 }));
    client.replace("a.frag", "x++", "xyx");
    let list = client.request("textDocument/completion", client.at("a.frag", ".xyx|"));
    assert_eq!(item(&list, "xyx")["detail"], "vec3");
}

#[test]
fn a_quick_fix_keeps_the_line_ends() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "#version 300 es\r\nfloat a;\r\nvoid main() {}\r\n");
    let params = with(client.document("a.frag"), "context", json!({ "diagnostics": [7] }));
    let actions = client.request("textDocument/codeAction", with(params, "range", lines(1, 1)));
    let fixed = client.edited("a.frag", &actions[0]["edit"]["changes"][client.uri("a.frag")]);
    assert_eq!([fixed.matches('\n').count(), fixed.matches("\r\n").count()], [4, 4], "{fixed:?}");
}

#[test]
fn files_that_appear_on_disk_are_searched() {
    let user = "#include \"../lib.glsl\"\nvoid main() { blend(1.0, 1.0); }";
    let mut client = opened(Client::new(&[]));
    let at = client.at("a.frag", "bl|end");
    let params = with(at.clone(), "context", json!({ "includeDeclaration": false }));
    let count = |client: &mut Client| {
        client.request("textDocument/references", params.clone()).as_array().unwrap().len()
    };
    assert_eq!(count(&mut client), 1);
    client.folder.write("moved/b.frag", user);
    let changes = json!([{ "uri": client.uri("moved"), "type": 1 }]);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!(count(&mut client), 2);

    client.folder.write("unannounced/c.frag", user);
    let edit = client.request("textDocument/rename", with(at, "newName", "fade".into()));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 4, "{edit}");
}
