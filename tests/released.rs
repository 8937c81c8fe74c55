//! What each release offered, and the files that its users stored. All of it must keep working, so
//! a folder in `released/` never changes after its release.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::lsp::client::Client;
use crate::support::{BINARY, Folder};

fn names() -> Value {
    serde_json::from_str(include_str!("released/0.1/names.json")).unwrap()
}

fn list(names: &Value) -> impl Iterator<Item = &str> {
    names.as_array().unwrap().iter().map(|it| it.as_str().unwrap())
}

#[track_caller]
fn assert_offers<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) {
    let words: BTreeSet<&str> =
        text.split(|it: char| it.is_whitespace() || "\",".contains(it)).collect();
    let lost: Vec<&str> = names.into_iter().filter(|name| !words.contains(name)).collect();
    assert!(lost.is_empty(), "{lost:?} not in:\n{text}");
}

#[test]
fn commands_flags_and_codes_remain() {
    let (names, folder) = (names(), Folder::new(&[]));
    for (command, flags) in names["commands"].as_object().unwrap() {
        let help = folder.run(&[command, "--help"]).expect_status(0).stdout;
        assert_offers(&help, list(flags).chain(list(&names["options"])));
    }
    assert_offers(&folder.run(&["explain"]).stdout, list(&names["codes"]));
}

#[test]
fn editors_commands_and_settings_remain() {
    let names = names();
    let commands = Client::new(&[]).capabilities["executeCommandProvider"]["commands"].to_string();
    assert_offers(&commands, list(&names["lspCommands"]));
    let manifest = include_str!("../vscode-extension/package.json");
    assert_offers(manifest, list(&names["editorSettings"]).chain(list(&names["editorCommands"])));
}

#[test]
fn stored_settings_and_scripts_open_whole() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released/0.1");
    let run = |line: &str| {
        let output =
            Command::new(BINARY).args(line.split(' ')).current_dir(&stored).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{line}:\n{text}");
        text
    };
    assert_eq!(run("check --deny-warnings . glsl-lens.toml"), "");
    run("fmt --check .");
    assert!(run("test .").contains("2 passed"));
    assert!(run("doc tint").contains("The engine sets it."));
    let trace: Value =
        serde_json::from_str(&run("trace surface.glsl tint.frag --pixel 3,1 --format json"))
            .unwrap();
    assert_eq!(trace["color"], serde_json::json!([0.0, 0.5, 0.0, 1.0]));
}
