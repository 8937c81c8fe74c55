use super::{Project, assumed, check};
use crate::Settings;

const LIBRARY: &str = "float half_of(float x) { return x * 0.5; }\n";

fn shader(include: &str) -> String {
    format!(
        "#version 330\n{include}\nout vec4 color;\nvoid main() {{ color = vec4(half_of(1.0)); }}\n"
    )
}

#[test]
fn every_convention_finds_its_file() {
    for (user, include, library) in [
        ("a/x.frag", r#"#include "lib.glsl""#, "a/lib.glsl"),
        ("a/x.frag", r#"#include "..\b\lib.glsl""#, "b/lib.glsl"),
        ("a/x.frag", "#include b/lib.glsl", "b/lib.glsl"),
        ("a/x.frag", "#include <b/lib.glsl>", "b/lib.glsl"),
        ("a/x.frag", r#"#include "./lib""#, "a/lib.glsl"),
        ("a/x.frag", r#"#include "math/lib.glsl""#, "engine/include/math/lib.glsl"),
        ("a/x.frag", r#"#include "pack/lib.glsl""#, "node_modules/pack/lib.glsl"),
        ("p/shaders/world/x.fsh", r#"#include "/lib/é é.glsl""#, "p/shaders/lib/é é.glsl"),
        (
            "assets/minecraft/shaders/core/x.fsh",
            "#moj_import <mod:lib.glsl>",
            "assets/mod/shaders/include/lib.glsl",
        ),
    ] {
        let analysis = check(&[(user, &shader(include)), (library, LIBRARY)]);
        assert!(!analysis.shaders[0].unit.incomplete, "{include}");
    }
}

#[test]
fn glslify_requires_a_package_under_a_new_name() {
    let library = "float halve(float x) { return x * 0.5; }\n#pragma glslify: export(halve)\n";
    let user = shader("#pragma glslify: half_of = require('halver')");
    let analysis = check(&[("x.frag", &user), ("node_modules/halver/index.glsl", library)]);
    assert!(analysis.shaders[0].unit.includes[0].file.is_some());
}

#[test]
fn include_folders_come_first_for_angle_brackets() {
    let flags = Settings { include_dirs: vec!["inc".into()], ..Settings::default() };
    let user = shader("#include <lib.glsl>");
    Project::with_flags(
        &[("x.frag", &user), ("lib.glsl", "wrong"), ("inc/lib.glsl", LIBRARY)],
        flags,
    )
    .check("x.frag");
}

#[test]
fn a_missing_include_is_one_error_that_lists_the_places() {
    let analysis = check(&[("deep/x.frag", &shader(r#"#include "gone.glsl" // error"#))]);
    assert!(analysis.diagnostics[0].help.concat().contains("deep"), "{:?}", analysis.diagnostics);
}

#[test]
fn what_the_game_or_the_web_supplies_is_no_error() {
    check(&[("x.fsh", &shader("#moj_import <fog.glsl>"))]);
    check(&[("x.frag", &shader(r#"#include "https://example.invalid/lib.glsl""#))]);
}

#[cfg(unix)]
#[test]
fn pragma_once_holds_through_a_link() {
    let user = shader("#include \"lib.glsl\"\n#include \"link.glsl\"");
    let project =
        Project::new(&[("x.frag", &user), ("lib.glsl", &format!("#pragma once\n{LIBRARY}"))]);
    std::os::unix::fs::symlink("lib.glsl", project.folder.path().join("link.glsl")).unwrap();
    project.check("x.frag");
}

#[test]
fn an_error_shows_in_the_header_and_on_the_include_line() {
    let project = Project::new(&[
        ("x.frag", &shader(r#"#include "outer.glsl""#)),
        ("outer.glsl", "#include \"inner.glsl\"\n"),
        ("inner.glsl", "\n\nfloat half_of(float x) { return y; }\n"),
    ]);
    assert_eq!(
        project.diagnose("x.frag"),
        ["inner.glsl:3 error unknown-name", "x.frag:2 error include"]
    );
    assert_eq!(
        project.diagnose("outer.glsl"),
        ["inner.glsl:3 error unknown-name", "outer.glsl:1 error include"]
    );
}

#[test]
fn a_header_is_checked_in_an_includers_context() {
    let header = "float half_of(float x) {\n    return x * gain\n        * gian; // error\n}\n";
    let analysis = check(&[
        ("lib/h.glsl", header),
        ("x.frag", &shader("uniform float gain;\n#include \"lib/h.glsl\"")),
    ]);
    assert_eq!(assumed(&analysis, "Stage"), ["fragment"]);
    assert!(assumed(&analysis, "Context")[0].contains("x.frag"));
}

#[test]
fn a_header_alone_may_use_unknown_names_but_not_wrong_types() {
    check(&[(
        "h.glsl",
        "float f(Light light) { return shade(light) * GAIN; }\nfloat g = vec2(1.0); // error\n",
    )]);
}

#[test]
fn a_header_alone_may_use_its_includers_macros() {
    check(&[(
        "h.glsl",
        "float f(HIGHP in vec2 p) {\n UNROLL for (;;) {}\n return 1.0 // error\n}\n",
    )]);
}

#[test]
fn a_header_may_be_a_piece_of_a_function() {
    check(&[(
        "h.glsl",
        "vec3 n = normalize(normal);\nif (n.z < 0.0) discard;\nn.x = vec2(1.0); // error\n",
    )]);
}

#[test]
fn a_main_without_a_version_may_be_the_tail_of_another_file() {
    check(&[
        ("program/sky.glsl", "void main() { gl_FragColor = vec4(TINT); }\n"),
        ("sky.fsh", "#version 120\n#define TINT 1.0\n#include \"program/sky.glsl\"\n"),
    ]);
}

#[test]
fn a_main_that_is_switched_off_leaves_a_header() {
    check(&[("h.glsl", "float f() { return gain; }\n#ifdef SELF_TEST\nvoid main() {}\n#endif\n")]);
}

#[test]
fn the_forms_of_engines_are_followed() {
    for line in [
        "#pragma include \"lib/a.glsl\"",
        "#include \"res://lib/a.glsl\"",
        "#include :system:lib/a.glsl",
    ] {
        let text = format!("#version 330\n{line}\nvoid main() {{\n f();\n g(); // error\n}}\n");
        check(&[("shaders/a.frag", &text), ("lib/a.glsl", "void f() {}\n")]);
    }
}

#[test]
fn a_header_that_is_included_twice_is_one_finding() {
    let findings = |second_line: &str| {
        let text = format!(
            "#version 330\n{second_line}\n#include \"b.glsl\"\n#include \"b.glsl\"\nvoid main() {{}}\n"
        );
        let files = [
            ("a.frag", &*text),
            ("b.glsl", "#include \"c.glsl\"\nvoid f() {}\n"),
            ("c.glsl", "uniform float u;\nvoid g() {}\n"),
        ];
        Project::new(&files).diagnose("a.frag")
    };
    assert_eq!(findings(""), ["a.frag:4 warning redefinition"]);
    let extension = "#extension GL_GOOGLE_include_directive : require";
    assert_eq!(findings(extension), ["a.frag:4 error redefinition"]);
}
