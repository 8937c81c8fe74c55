//! Settings, `glsl-lens.toml`, man pages, and the commands for editor plug-ins.

use serde_json::{Value, json};

use super::client::{Client, rich_capabilities};
use crate::support::Folder;

const NEEDS_MACRO: &str = "#version 330\nvoid main() { GAIN; }\n";
const PAGE: &str = ".TH SIN 3G\n.SH NAME\nsin \\- waves about\n.SH DECLARATION\nfloat sin(float angle);\n.SH DESCRIPTION\nIt goes [up](down) <b>again</b>.\n";

#[test]
fn editor_settings_reload_live() {
    let options = json!({ "defines": { "GAIN": "1" } });
    let mut client = Client::with(
        &[],
        json!({ "capabilities": rich_capabilities(), "initializationOptions": options }),
    );
    client.open_text("a.frag", NEEDS_MACRO);
    client.expect("a.frag", &[]);
    client.configuration = json!({ "defines": { "GAIN": "wrong" }, "stage": null });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.expect("a.frag", &["2 unknown-name"]);
}

#[test]
fn a_wrong_setting_is_named_and_the_others_hold() {
    let mut client = Client::with(&[], json!({ "capabilities": {} }));
    client.open_text("a.frag", NEEDS_MACRO);
    client.expect("a.frag", &["2 unknown-name"]);
    let settings = json!({ "stage": "pixie", "defines": { "GAIN": "1" }, "serverPath": "x" });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "glsl-lens": settings } }),
    );
    client.expect("a.frag", &[]);
    client.wait_until(|client| !client.seen("window/showMessage").is_empty());
    assert!(client.seen("window/showMessage")[0]["message"].as_str().unwrap().contains("`pixie`"));
}

#[test]
#[cfg(unix)]
fn a_path_in_the_settings_may_start_at_home() {
    let folder = Folder::new(&[("home/engine.glsl", "#define GAIN 1\n")]);
    let home = folder.path("home");
    let mut client = Client::spawn(folder, |command| _ = command.env("HOME", home));
    let options = json!({ "prelude": "~/engine.glsl" });
    client.initialize(json!({ "capabilities": {}, "initializationOptions": options }));
    client.open_text("a.frag", NEEDS_MACRO);
    client.expect("a.frag", &[]);
}

#[test]
fn flags_win_over_the_editor() {
    let mut client = Client::spawn(Folder::new(&[]), |command| _ = command.arg("-DGAIN=1"));
    client.initialize(
        json!({ "capabilities": {}, "initializationOptions": { "defines": { "GAIN": "wrong" } } }),
    );
    client.open_text("a.frag", NEEDS_MACRO);
    client.expect("a.frag", &[]);
}

#[test]
fn the_config_file_reloads_live() {
    let mut client = Client::new(&[("src/a.frag", NEEDS_MACRO)]);
    client.open("src/a.frag");
    client.expect("src/a.frag", &["2 unknown-name"]);
    client.folder.write("glsl-lens.toml", "[defines]\nGAIN = \"1\"\n");
    client.expect("src/a.frag", &[]);
    client.folder.write("glsl-lens.toml", "\nstage = \"pixie\"\n");
    client.expect("glsl-lens.toml", &["2 config"]);
    client.expect("src/a.frag", &["2 unknown-name"]);
    std::fs::remove_file(client.folder.path("glsl-lens.toml")).unwrap();
    client.expect("glsl-lens.toml", &[]);
}

#[test]
fn man_pages_show_under_our_entry_as_text() {
    let files = [
        ("man/man3/sin.3G", PAGE),
        ("mine/cos.3", &PAGE.replace("sin", "cos")),
        ("mine/broken.xml", "<refentry"),
    ];
    let options = json!({ "manPages": ["mine"] });
    let mut client = Client::with(
        &files,
        json!({ "capabilities": rich_capabilities(), "initializationOptions": options }),
    );
    client.open_text("a.frag", "float a = sin(cos(1.0));");
    client.wait_until(|client| !client.seen("window/logMessage").is_empty());
    assert!(
        client.seen("window/logMessage")[0]["message"].as_str().unwrap().contains("broken.xml")
    );
    for (marked, source) in [("s|in", "sin.3G"), ("c|os", "cos.3")] {
        let hover = client.hover("a.frag", marked);
        assert!(
            hover.contains("waves about") && hover.replace('\\', "").contains(source),
            "{hover}"
        );
        assert!(!hover.contains("[up](down)") && !hover.contains(" <b>"), "{hover}");
    }
}

#[test]
fn a_documents_stage_and_version_can_be_overridden() {
    let mut client = Client::new(&[]);
    let uri = client.uri("a.frag");
    client.open_text("a.frag", "void main() { gl_Position = vec4(0); }");
    client.expect("a.frag", &["1 builtin-stage"]);
    assert_eq!(
        client.command("glsl-lens.assumptions", json!({ "uri": uri }))["label"],
        "fragment · any version"
    );
    client
        .command("glsl-lens.override", json!({ "uri": uri, "stage": "vert", "version": "300 es" }));
    client.expect("a.frag", &[]);
    let assumed = client.command("glsl-lens.assumptions", json!({ "uri": uri }));
    assert_eq!(assumed["label"], "vertex · GLSL ES 3.00");
    assert_eq!(assumed["override"], json!({ "stage": "vert", "version": "300 es" }));
    client.command("glsl-lens.override", json!({ "uri": uri }));
    client.expect("a.frag", &["1 builtin-stage"]);
}

#[test]
fn the_reference_can_be_read_and_searched() {
    let mut client = Client::new(&[]);
    let page = client.command("glsl-lens.reference", json!({ "name": "gl_Position" }));
    assert!(page["markdown"].as_str().unwrap().contains("gl_PerVertex"));
    assert_eq!(client.command("glsl-lens.reference", json!({ "name": "nothing" })), Value::Null);
    let hits = client.command("glsl-lens.searchReference", json!({ "query": "smoothstep" }));
    assert_eq!(hits[0]["name"], "smoothstep");
    let wrong = client.call(
        "workspace/executeCommand",
        json!({ "command": "glsl-lens.reference", "arguments": [] }),
    );
    assert_eq!(wrong["error"]["code"], -32602);
}
