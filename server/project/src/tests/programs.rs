use super::Project;

const VERTEX: &str =
    "#version 330\nout vec2 uv;\nvoid main() { uv = vec2(0); gl_Position = vec4(0); }\n";
const FRAGMENT: &str =
    "#version 330\nin vec3 uv;\nout vec4 color;\nvoid main() { color = uv.xyzz; }\n";

#[test]
fn files_with_one_stem_are_linked_as_a_guess() {
    for (vertex, fragment) in
        [("a.vert", "a.frag"), ("a_vs.glsl", "a_fs.glsl"), ("SkyVS.glsl", "SkyFS.glsl")]
    {
        let project = Project::new(&[(vertex, VERTEX), (fragment, FRAGMENT), ("b.frag", FRAGMENT)]);
        assert_eq!(project.diagnose(fragment), [format!("{fragment}:2 warning link-interface")]);
        assert!(project.diagnose("b.frag").is_empty());
        assert!(project.workspace.check(project.id(fragment)).unwrap().diagnostics.is_empty());
    }
}

#[test]
fn a_configured_program_is_linked_for_sure() {
    let config = "[programs]\nwater = ['a.vert', 'b.frag']\nbroken = ['c.frag',\n 'gone.vert']";
    let project = Project::new(&[
        ("a.vert", VERTEX),
        ("b.frag", FRAGMENT),
        ("c.frag", FRAGMENT),
        ("glsl-lens.toml", config),
    ]);
    assert_eq!(project.diagnose("a.vert"), ["b.frag:2 error link-interface"]);
    assert_eq!(project.diagnose("c.frag"), ["glsl-lens.toml:4 error config"]);
    assert_eq!(
        project.workspace.program(project.id("b.frag")).unwrap().files,
        [project.id("a.vert"), project.id("b.frag")]
    );
}

#[test]
fn the_stages_of_one_file_are_linked() {
    let project = Project::new(&[(
        "a.glsl",
        &format!("#shader vertex\n{VERTEX}#shader fragment\n{FRAGMENT}"),
    )]);
    assert_eq!(project.diagnose("a.glsl"), ["a.glsl:7 warning link-interface"]);
}
