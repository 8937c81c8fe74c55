use glsl_lens_manual::PageIndex;

use super::Fixture;
use crate::{Completions, Cursor, complete, completion_documentation, invites_completion};

fn completions(fixture: &Fixture) -> Completions {
    fixture.ask(|it| complete(it, &|| fixture.workspace.include_folders(fixture.analysis.file)))
}

fn labels(text: &str) -> Vec<String> {
    completions(&Fixture::new(text)).items.into_iter().map(|it| it.label).collect()
}

/// `!name` must be missing.
#[track_caller]
fn check(text: &str, expected: &str) {
    let labels = labels(text);
    for name in expected.split(' ') {
        let is_offered = labels.iter().any(|it| it == name.trim_start_matches('!'));
        assert_eq!(is_offered, !name.starts_with('!'), "{name} in {labels:?}");
    }
}

#[test]
fn only_what_this_stage_and_version_has() {
    check(
        "void main() { $0 }",
        "gl_FragCoord dFdx texture discard !gl_Position !gl_FragColor !EmitVertex",
    );
    check(
        "//- a.vert\n#version 100\nvoid main() { $0 }",
        "gl_Position texture2D !texture !gl_VertexID !uint !dFdx",
    );
    check(
        "//- a.frag\n#version 100\n#extension GL_OES_standard_derivatives : enable\nvoid main() { $0 }",
        "dFdx",
    );
}

#[test]
fn only_names_in_scope() {
    let text = "uniform int early; float f(int other) { return 1.0; }
        void g(int p) { int a; { int closed; } for (int i = 0;;) { $0 } int later; }
        uniform int late;";
    check(text, "early f p a i !other !closed !later !late");
    check("void main() { int a; { int inner; }$0 }", "a !inner");
    check("void main() { int a; $0}", "a");
    check(
        "uniform A { int bare; }; uniform B { int hidden; } b; void main() { $0 }",
        "bare b !hidden !A",
    );
}

#[test]
fn nearer_names_come_first_and_once() {
    let labels = labels(
        "uniform float mass, mid; float mix(int a) { return 1.0; } void main() { int mid; m$0 }",
    );
    assert_eq!(labels[..3], ["mid", "mix", "mass"]);
    assert_eq!(labels.iter().filter(|it| *it == "mix" || *it == "mid").count(), 2);
}

#[test]
fn everyday_names_come_before_exotic_ones() {
    let toy = "//- a.glsl\nvoid mainImage(out vec4 c, vec2 p) {";
    assert_eq!(labels(&format!("{toy} c = s$0; }}"))[..4], ["sin", "sign", "sinh", "sqrt"]);
    assert_eq!(labels(&format!("{toy} c = i$0; }}"))[..2], ["iResolution", "iTime"]);
    check(&format!("{toy} $0 }}"), "texture2D !ballotARB !f32vec3");
}

#[test]
fn an_unclosed_function_keeps_its_locals() {
    check("void f() { int mine; $0", "mine");
    check("void f() { int mine; $0\nvoid main() { int other; }", "mine !other");
    check("//- a.glsl\nvoid mainImage(out vec4 c, vec2 p) { int mine; $0", "mine c");
    check("void f() { int mine; }\nint a = $0", "f !mine");
}

#[test]
fn an_older_analysis_serves_while_only_the_word_changes() {
    let text = |code: &str| format!("void main() {{ vec2 size; size.y = {code}; }}");
    let complete_on = |old: &str, new: &str| {
        let (old, new) = (Fixture::new(&text(old)), Fixture::new(&text(new)));
        let new_text = new.workspace.text(new.analysis.file).unwrap();
        let cursor = Cursor::while_typing(&old.analysis, &new_text, new.offset)?;
        Some(complete(&cursor, &Vec::new) == completions(&new))
    };
    for (old, new) in
        [("", "s$0"), ("s", "si$0"), ("sin", "$0"), ("size.", "size.x$0"), ("ab", "a$0b")]
    {
        assert_eq!(complete_on(old, new), Some(true), "{old} to {new}");
    }
    for (old, new) in [("size", "size.$0"), ("1.0", "2.0 + s$0"), ("1.", "1.e$0")] {
        assert_eq!(complete_on(old, new), None, "{old} to {new}");
    }
}

#[test]
fn keywords_fit_the_place() {
    check("$0", "uniform layout struct vec3 sampler2D !if !sin !gl_FragCoord");
    check("void f(in$0", "inout int !if");
    check("void main() { $0 }", "if return const vec3 !uniform !sampler2D");
    check("void main() { float a = $0 }", "sin true vec3 !if !const");
    check("const float a = 1.0; const float b = $0", "a sin !uniform");
    check("struct S { int a; }; struct T { $0", "S float !sin");
    check("//- a.vert\n#version 450\nout gl_$0", "gl_PerVertex");
}

#[test]
fn nothing_where_a_name_is_made_up_or_no_code_goes() {
    for text in [
        "void main() { float s$0",
        "void main() { const float a = 1.0, s$0",
        "struct S { int a; }; S s$0",
        "// s$0",
        "float a = 1.$0",
        "#define s$0",
    ] {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn members_follow_a_dot() {
    let lamp = "struct Lamp { vec2 tint; float reach; }; uniform Lamp lamps[2]; Lamp make() { return lamps[0]; }";
    for code in [
        "lamps[1].$0;",
        "make().$0",
        "lamps[0].t$0 }",
        "if (sin(lamps[0].$0",
        "(lamps[0]).$0\n int b = 1; }",
    ] {
        assert_eq!(labels(&format!("{lamp} void main() {{ {code}")), ["tint", "reach"], "{code}");
    }
    check(&format!("{lamp} void main() {{ lamps.$0 }}"), "length !tint");
    check(&format!("{lamp} void main() {{ lamps[0].tint.$0 }}"), "x xy rg !z !tint");
}

#[test]
fn built_in_blocks_have_this_versions_members() {
    let geometry = "layout(points) in; layout(points, max_vertices = 1) out;";
    check(
        &format!("//- a.geom\n#version 330\n{geometry} void main() {{ gl_in[0].$0 }}"),
        "gl_Position gl_ClipDistance !gl_CullDistance",
    );
    check(
        &format!("//- a.geom\n#version 450\n{geometry} void main() {{ f(g(gl_in[0].$0"),
        "gl_CullDistance",
    );
    let redeclared = "in gl_PerVertex { vec4 gl_Position; } gl_in[];";
    check(
        &format!("//- a.geom\n#version 450\n{geometry} {redeclared} void main() {{ gl_in[0].$0 }}"),
        "gl_Position !gl_PointSize",
    );
}

#[test]
fn swizzles_grow_from_what_is_typed() {
    check("void main() { vec3 v; v.z$0 }", "z zx zy !zw !zr");
    check("uniform sampler2D s; void main() { f(g(texture(s, vec2(0)).$0", "rgba");
    check("uniform mat4 m; void main() { f(g((m * vec4(1)).$0", "xyzw");
    check("#define UV gl_FragCoord.xy\nvoid main() { UV.$0; }", "xy !z");
    assert_eq!(labels("//- a.frag\n#version 330\nvoid main() { float f; f.$0 }"), [""; 0]);
}

#[test]
fn layout_names_fit_the_declaration() {
    check("layout($0", "location origin_upper_left binding std140 !triangles !local_size_x !sin");
    check("layout($0) out vec4 c;", "location index !binding");
    check("layout(std140, $0) uniform B { int a; };", "binding !std430 !std140 !origin_upper_left");
    check(
        "//- a.comp\n#version 450\nlayout(local_size_x = 1, $0) in;",
        "local_size_y !local_size_x",
    );
    check("const int N = 1; layout(location = $0", "N !binding");
}

#[test]
fn directives_have_their_own_words() {
    check("#$0", "define include ifdef extension !sin");
    check("#extension GL_$0", "GL_ARB_shader_ballot !GL_OES_standard_derivatives");
    check("#extension GL_ARB_shader_ballot : $0", "enable require");
    check("#define MINE\n#ifdef $0", "MINE !sin");
    check("#define MINE 1\nvoid main() { $0 }", "MINE !GL_ARB_shader_ballot");
    let fixture = Fixture::new("//- a.frag\n#version 300 e$0");
    let found = completions(&fixture);
    assert_eq!(
        (fixture.text(found.replaces).as_str(), found.items[0].label.as_str()),
        ("300 e", "300 es")
    );
}

#[test]
fn include_paths_list_shaders_and_folders() {
    let files = "\n//- lib/noise.glsl\n\n//- lib/sdf/box.glsl\n\n//- lib/wood.png\n";
    assert_eq!(labels(&format!("//- a.frag\n#include \"lib/$0{files}")), ["noise.glsl", "sdf"]);
    check(&format!("//- a.frag\n#include <l$0>{files}"), "lib");
}

#[test]
fn a_long_list_is_cut_to_what_matches() {
    let found = completions(&Fixture::new("void main() { fragc$0 }"));
    assert!(found.is_partial && found.items.len() <= 100);
    assert_eq!(found.items[0].label, "gl_FragCoord");
    assert!(!completions(&Fixture::new("void main() { $0 }")).is_partial);
}

#[test]
fn what_the_core_profile_lacks_is_deprecated() {
    let items =
        completions(&Fixture::new("//- a.frag\n#version 130\nvoid main() { gl_Frag$0 }")).items;
    let is_deprecated =
        |name: &str| items.iter().find(|it| it.label == name).unwrap().is_deprecated;
    assert!(is_deprecated("gl_FragColor") && !is_deprecated("gl_FragCoord"));
}

#[test]
fn documentation_comes_on_request() {
    let fixture = Fixture::new("// Loudness.\nuniform float gain; void main() { $0 }");
    let page =
        |label| completion_documentation(&fixture.cursor(), label, &PageIndex::default()).unwrap();
    assert!(page("gain").contains("Loudness") && page("smoothstep").contains("edge0"));
}

#[test]
fn few_marks_invite_a_list() {
    let invites = |text: &str| invites_completion(&Fixture::new(text).cursor());
    assert!(
        invites("layout($0")
            && invites("#include <$0")
            && invites("#$0")
            && invites("vec2 a; float b = a.$0")
    );
    assert!(
        !invites("float a = sin($0") && !invites("bool a = 1 <$0") && !invites("#define A 1/$0")
    );
}

#[test]
fn a_half_typed_loop_has_its_counter() {
    for head in ["int step = 0; $0", "int step = 0; $0)", "int step = 0; step < min(1, $0))"] {
        assert_eq!(labels(&format!("void main() {{ for ({head}\n}}"))[0], "step", "{head}");
    }
}

#[test]
fn a_skipped_branch_has_its_own_names() {
    check("void main() {\n#ifdef A\nint inner;\n$0\n#else\nint other;\n#endif\n}", "inner !other");
}

#[test]
fn a_precision_statement_starts_with_a_precision() {
    assert_eq!(labels("struct S { int a; };\nprecision $0"), ["lowp", "highp", "mediump"]);
}
