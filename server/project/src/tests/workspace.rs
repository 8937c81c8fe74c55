use std::sync::Arc;

use super::Project;
use crate::find_shaders;

const USER: &str =
    "#version 330\n#include \"h.glsl\"\nout vec4 color;\nvoid main() { color = tint; }\n";

#[test]
fn an_analysis_lasts_until_something_it_read_changes() {
    let mut project = Project::new(&[("a.frag", USER)]);
    assert!(project.analyze("a.frag").has_errors());
    project.write("h.glsl", "uniform vec4 tint;");
    let first = project.analyze("a.frag");
    assert!(!first.has_errors());
    assert!(Arc::ptr_eq(&first, &project.analyze("a.frag")));

    project.write("h.glsl", "uniform vec3 tint;");
    assert!(project.analyze("a.frag").has_errors());
    let header = project.id("h.glsl");
    project.workspace.set_buffer(header, "uniform vec4 tint;");
    assert!(!project.analyze("a.frag").has_errors());
    project.workspace.close_buffer(header);
    assert!(project.analyze("a.frag").has_errors());
}

#[test]
fn a_snapshot_keeps_its_buffers() {
    let mut project = Project::new(&[]);
    let file = project.workspace.virtual_id("untitled:1");
    project.workspace.set_buffer(file, "old");
    let snapshot = project.workspace.clone();
    project.workspace.set_buffer(file, "new");
    assert_eq!(&*snapshot.text(file).unwrap(), "old");
}

#[test]
fn a_header_knows_its_users() {
    let mut project =
        Project::new(&[("a.frag", USER), ("h.glsl", ""), ("b/b.frag", USER), ("b/h.glsl", "")]);
    for name in ["a.frag", "b/b.frag"] {
        project.workspace.set_buffer(project.id(name), USER);
        project.analyze(name);
    }
    assert_eq!(project.workspace.dependents(project.id("h.glsl")), [project.id("a.frag")]);
    assert_eq!(project.workspace.users(project.id("h.glsl")), [project.id("a.frag")]);
}

#[test]
fn a_header_finds_an_includer_that_appears_later() {
    let mut project = Project::new(&[("h.glsl", "vec4 tint = typo;")]);
    assert!(!project.analyze("h.glsl").has_errors());
    project.workspace.set_buffer(project.id("new.frag"), USER);
    assert!(project.analyze("h.glsl").has_errors());
}

#[test]
fn a_walk_finds_shaders_and_nothing_else() {
    let project = Project::new(&[
        (".gitignore", "build/\n"),
        ("build/a.frag", ""),
        ("node_modules/p/a.glsl", ""),
        ("b/A.FRAG", ""),
        ("b/app.js", ""),
        ("b/shader.fs", "void main() { gl_FragColor = vec4(1); }"),
        ("b/program.fs", "module Program\nlet x = 1"),
        ("b/shader.inc", "{ Made by a tool. }\n'vec4 color;' + LineEnding"),
        ("notes.txt", "#version 330"),
    ]);
    let names = |embedded: bool| {
        let paths = find_shaders(project.folder.path(), embedded).0;
        paths
            .iter()
            .map(|it| it.file_name().unwrap().to_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(names(false), ["A.FRAG", "shader.fs"]);
    assert_eq!(names(true), ["A.FRAG", "app.js", "shader.fs"]);
}
