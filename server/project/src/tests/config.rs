use glsl_lens_facts::{Stage, Target};
use serde_json::Value;

use super::{Project, check};
use crate::Settings;

const SHADER: &str = "#version 330\nout vec4 color;\nvoid main() { color = vec4(GAIN); }\n";

#[test]
fn flags_win_over_the_editor_which_wins_over_the_file() {
    let config = "stage = 'comp'\ntarget = 'vulkan'\ndefines = { A = 1, B = 1, C = 1 }\n\
                  [files.'*.glsl']\ndefines = ['D=glob']\n[files.'sub/']\ndefines = ['D=folder']\n";
    let flags = Settings { defines: [("A".into(), "flag".into())].into(), ..Settings::default() };
    let mut project = Project::with_flags(&[("glsl-lens.toml", config)], flags);
    let editor =
        serde_json::json!({ "stage": "frag", "target": "auto", "defines": { "A": 2, "B": 2.0 } });
    project.workspace.set_editor_settings(serde_json::from_value(editor).unwrap());

    let settings = project.workspace.settings(project.id("sub/deep/a.glsl"));
    assert_eq!((settings.stage, settings.target), (Some(Stage::Fragment), Some(Target::Vulkan)));
    assert_eq!(settings.defines.into_values().collect::<Vec<_>>(), ["flag", "2.0", "1", "folder"]);
    assert_eq!(project.workspace.settings(project.id("other/a.glsl")).defines["D"], "glob");
    assert!(!project.workspace.settings(project.id("a.frag")).defines.contains_key("D"));
}

#[test]
fn a_bad_file_gets_its_line_and_the_defaults_stay() {
    for line in [
        "stage = 'pixie'",
        "stge = 'vert'",
        "strict = ",
        "[files.'a[']",
        "severity = { nope = 'off' }",
        "default-version = 331",
    ] {
        let config = format!("defines = ['GAIN']\n\n{line}\n");
        let project = Project::new(&[("a.frag", SHADER), ("glsl-lens.toml", &config)]);
        assert_eq!(
            project.diagnose("a.frag"),
            ["a.frag:3 error unknown-name", "glsl-lens.toml:3 error config"],
            "{line}"
        );
    }
}

#[test]
fn the_file_reloads() {
    let project = Project::new(&[("a.frag", SHADER)]);
    assert!(project.analyze("a.frag").has_errors());
    project.write("glsl-lens.toml", "defines = ['GAIN=0.5']");
    assert!(!project.analyze("a.frag").has_errors());
}

#[test]
fn a_prelude_is_read_first() {
    check(&[
        ("a.frag", SHADER),
        ("glsl-lens.toml", "prelude = 'engine/start.glsl'"),
        ("engine/start.glsl", "uniform float GAIN;"),
    ]);
}

#[test]
fn severities_are_the_users() {
    let with = |level: &str| {
        let config = format!("[severity]\nunknown-name = '{level}'");
        Project::new(&[("a.frag", SHADER), ("glsl-lens.toml", &config)]).diagnose("a.frag")
    };
    assert_eq!(with("warning"), ["a.frag:3 warning unknown-name"]);
    assert!(with("off").is_empty());
}

#[test]
fn a_comment_silences_one_line() {
    let text = "#version 330\nvoid main() {
        a; // glsl-lens: ignore
        b; // error
        // glsl-lens: ignore layout, unknown-name -- the engine has it
        c;
        d; /* glsl-lens: ignore layout */ // error\n}\n";
    check(&[("a.frag", text)]);
}

#[test]
fn the_schema_has_the_keys_and_values_that_are_read() {
    let schema: Value = serde_json::from_str(include_str!("../../glsl-lens.schema.json")).unwrap();
    let names = |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    for (table, definition) in [("", "settings"), ("[format]", "format"), ("[preview]", "preview")]
    {
        let error = toml::from_str::<Settings>(&format!("{table}\nnope = 1")).unwrap_err();
        let listed = error.message().split('`').skip(3).step_by(2);
        let mut read: Vec<&str> = listed.filter(|key| !key.contains(char::is_uppercase)).collect();
        let mut documented = names(&schema["definitions"][definition]["properties"]);
        read.sort();
        documented.sort();
        assert_eq!(documented, read);
    }
    let hosts = schema["definitions"]["settings"]["properties"]["host"]["enum"].as_array().unwrap();
    assert!(crate::Host::all().iter().all(|host| hosts.contains(&host.name.as_str().into())));
    let settings = &schema["definitions"]["settings"]["properties"];
    let codes: Vec<&str> = glsl_lens_base::Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(settings["severity"]["propertyNames"]["enum"], Value::from(codes));
    let stages = glsl_lens_facts::Stage::all();
    let names = stages.flat_map(|it| [it.short_name().to_owned(), it.name().replace(' ', "-")]);
    let mut names: Vec<String> = ["auto".to_owned()].into_iter().chain(names).collect();
    names.dedup();
    assert_eq!(settings["stage"]["enum"], Value::from(names));
}

#[test]
fn an_unknown_setting_lists_each_known_one_once() {
    let project = Project::new(&[("glsl-lens.toml", "includes = []")]);
    let message = &project.analyze("glsl-lens.toml").diagnostics[0].message.clone();
    assert!(message.contains("`include-dirs`") && !message.contains("includeDirs"), "{message}");
}

#[test]
fn a_pasted_character_is_named_and_has_a_fix() {
    for (text, name) in
        [("strict\u{a0}= true", "no-break space"), ("host = “none\"", "curly quote")]
    {
        let project = Project::new(&[("glsl-lens.toml", text)]);
        let error = &project.analyze("glsl-lens.toml").diagnostics[0].clone();
        assert!(error.message.contains(name), "{error:?}");
        let fixed = glsl_lens_base::Edit::apply(text, &error.fixes[0].edits);
        check(&[("glsl-lens.toml", &fixed)]);
    }
}
