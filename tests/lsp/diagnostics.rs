//! Diagnostics, pushed and pulled, as files change in the editor and on disk.

use serde_json::json;

use super::client::{Client, summary};

const USER: &str = "#version 330\n#include \"lib/b.glsl\"\nvoid main() { f(); }\n";
const GOOD_HEADER: &str = "void f() {}\n";
const BAD_HEADER: &str = "\nvoid f() { wrong; }\n";

#[test]
fn a_misuse_is_underlined_while_typing() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "#version 330\nvoid main() { /*😀*/ gl_FragCoord; }");
    client.expect("a.frag", &[]);
    client.replace("a.frag", "FragCoord", "Position");
    client.expect("a.frag", &["2 builtin-stage"]);
    let published = client.seen("textDocument/publishDiagnostics").pop().unwrap().clone();
    let range =
        json!({ "start": { "line": 1, "character": 21 }, "end": { "line": 1, "character": 32 } });
    assert_eq!(published["diagnostics"][0]["range"], range);
    assert!(published["version"].as_i64() > Some(0));
    client.close("a.frag");
    client.expect("a.frag", &[]);
}

#[test]
fn an_error_shows_in_the_header_and_on_the_include() {
    let mut client = Client::new(&[("a.frag", USER), ("lib/b.glsl", BAD_HEADER)]);
    client.open("a.frag");
    client.expect("a.frag", &["2 include"]);
    client.expect("lib/b.glsl", &["2 unknown-name"]);
    client.close("a.frag");
    client.expect("lib/b.glsl", &[]);
}

#[test]
fn an_unsaved_header_wins_until_it_is_closed() {
    let mut client = Client::new(&[("a.frag", USER), ("lib/b.glsl", GOOD_HEADER)]);
    client.open("a.frag");
    client.open("lib/b.glsl");
    client.replace("lib/b.glsl", "{}", "{ wrong; }");
    client.expect("a.frag", &["2 include"]);
    client.expect("lib/b.glsl", &["1 unknown-name"]);
    client.close("lib/b.glsl");
    client.expect("a.frag", &[]);
    client.expect("lib/b.glsl", &[]);
}

#[test]
fn changes_on_disk_refresh_the_users() {
    let mut client = Client::new(&[("a.frag", USER)]);
    client.open("a.frag");
    client.expect("a.frag", &["2 include"]);
    client.folder.write("lib/b.glsl", GOOD_HEADER);
    client.expect("a.frag", &[]);
    client.folder.write("lib/b.glsl", "void g() {}\n");
    client.expect("a.frag", &["3 unknown-name"]);
    std::fs::remove_dir_all(client.folder.path("lib")).unwrap();
    client.expect("a.frag", &["2 include"]);
    client.folder.write("lib/b.glsl", GOOD_HEADER);
    client.expect("a.frag", &[]);
}

#[test]
fn files_with_one_stem_are_linked_with_warnings() {
    let vertex = "#version 330\nout vec2 uv;\nvoid main() { uv = vec2(0); gl_Position = vec4(0); }";
    let fragment = "#version 330\nin vec3 uv;\nout vec3 color;\nvoid main() { color = uv; }";
    let mut client = Client::new(&[("a.vert", vertex), ("a.frag", fragment)]);
    client.open("a.frag");
    client.expect("a.frag", &["2 link-interface"]);
    let finding = client.diagnostics[&client.uri("a.frag")][0].clone();
    assert_eq!(finding["severity"], 2);
    assert_eq!(finding["relatedInformation"][0]["location"]["uri"], client.uri("a.vert"));
    client.open_text("a.vert", &vertex.replace("vec2", "vec3"));
    client.expect("a.frag", &[]);
}

#[test]
fn a_client_that_pulls_is_told_when_to_pull_again() {
    let capabilities = json!({
        "textDocument": { "diagnostic": {}, "publishDiagnostics": {} },
        "workspace": { "diagnostics": { "refreshSupport": true } },
    });
    let mut client = Client::with(
        &[("a.frag", USER), ("lib/b.glsl", GOOD_HEADER)],
        json!({ "capabilities": capabilities }),
    );
    let pull = |client: &mut Client| {
        summary(
            client.request("textDocument/diagnostic", client.document("a.frag"))["items"]
                .as_array()
                .unwrap(),
        )
    };
    assert_eq!(client.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    client.open("a.frag");
    assert_eq!(pull(&mut client), [""; 0]);
    client.folder.write("lib/b.glsl", BAD_HEADER);
    client.wait_until(|client| !client.seen("workspace/diagnostic/refresh").is_empty());
    client.expect("lib/b.glsl", &["2 unknown-name"]);
    assert_eq!(pull(&mut client), ["2 include"]);
    // Once open, the header is pulled too, so what was pushed must go.
    client.open("lib/b.glsl");
    client.expect("lib/b.glsl", &[]);
    assert!(!client.diagnostics.contains_key(&client.uri("a.frag")));
}

#[test]
fn a_file_that_is_not_open_is_pulled_from_the_disk() {
    let mut client = Client::new(&[("a.frag", "void main() { wrong; }")]);
    let report = client.request("textDocument/diagnostic", client.document("a.frag"));
    assert_eq!(summary(report["items"].as_array().unwrap()), ["1 unknown-name"]);
}

#[test]
fn a_client_that_cannot_be_told_to_pull_again_is_sent_them() {
    let capabilities = json!({ "textDocument": { "diagnostic": {}, "publishDiagnostics": {} } });
    let mut client = Client::with(&[], json!({ "capabilities": capabilities }));
    assert!(client.capabilities.get("diagnosticProvider").is_none());
    client.open_text("a.frag", "void main() { wrong; }");
    client.expect("a.frag", &["1 unknown-name"]);
}

#[test]
fn inactive_code_is_faded() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "#if 0\nint a;\n#endif\nvoid main() {}");
    client.expect("a.frag", &[]);
    let faded = &client.diagnostics[&client.uri("a.frag")][0];
    assert_eq!((&faded["tags"], &faded["severity"]), (&json!([1]), &json!(4)));
    assert_eq!(faded["range"]["end"], json!({ "line": 1, "character": 6 }));
}

#[test]
fn an_unused_local_is_faded() {
    let mut client = Client::new(&[]);
    client.open_text("a.frag", "void main() { float spare = 1.0; }");
    client.expect("a.frag", &[]);
    let faded = &client.diagnostics[&client.uri("a.frag")][0];
    assert_eq!(
        (&faded["code"], &faded["tags"], &faded["severity"]),
        (&json!("unused"), &json!([1]), &json!(4))
    );
}

#[test]
fn embedded_glsl_is_reported_at_the_host_files_positions() {
    let mut client = Client::new(&[]);
    client.open_text(
        "a.ts",
        "let é = 1;\nconst s = /* glsl */`\nuniform vec2 a; void main() { a.xyz; }`;\n",
    );
    client.expect("a.ts", &["3 unknown-member"]);
    assert!(client.hover("a.ts", "{ |a").contains("uniform vec2 a"));
    assert_eq!(client.hover("a.ts", "|const"), "");
    for method in ["formatting", "semanticTokens/full", "foldingRange"] {
        let mut params = client.document("a.ts");
        params["options"] = json!({ "tabSize": 2, "insertSpaces": true });
        assert!(client.request(&format!("textDocument/{method}"), params).is_null());
    }
}
