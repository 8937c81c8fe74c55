use glsl_lens_facts::Stage;

use super::{Project, assumed, check};
use crate::Settings;
use crate::guess::stage_from_suffix;

#[test]
fn suffixes_name_stages() {
    for (stage, names) in [
        (
            Some(Stage::Vertex),
            "a.vert a.VS a.vsh a_vs.glsl a_VS.glsl a.vert.glsl dir.frag/a.vertex",
        ),
        (Some(Stage::Fragment), "a.frag a.fs a.fsh a_fs.glsl SkyFS.glsl FXAAFS.glsl a-frag.glsl"),
        (Some(Stage::Geometry), "a.geom a.gs a.gsh"),
        (Some(Stage::Compute), "a.comp a.csh cs.glsl blur_cs.glsl"),
        (Some(Stage::TessEvaluation), "a.tese a.tes"),
        (Some(Stage::Mesh), "a.mesh a.mesh.glsl"),
        (None, "a.glsl physics.glsl mesh.glsl geometry.glsl refs.glsl a.inc é"),
    ] {
        for name in names.split(' ') {
            assert_eq!(stage_from_suffix(name).map(|it| it.value), stage, "{name}");
        }
    }
}

#[test]
fn pragmas_and_content_name_stages() {
    for (text, stage) in [
        (
            "#pragma shader_stage(tesseval)\nvoid main() { gl_Position = vec4(0); }",
            "tessellation evaluation",
        ),
        ("#pragma vscode_glsllint_stage : frag\nvoid main() {}", "fragment"),
        ("#pragma stage : comp\nlayout(local_size_x = 1) in;\nvoid main() {}", "compute"),
        (
            "#if 0\n#pragma shader_stage(vertex)\n#else\n#pragma shader_stage(fragment)\n#endif\nvoid main() {}",
            "fragment",
        ),
        ("void main() { gl_Position = vec4(0); /* discard */ }", "vertex"),
        ("void main() { discard; }", "fragment"),
        ("layout(local_size_x = 1) in;\nvoid main() {}", "compute"),
        ("layout(vertices = 3) out;\nvoid main() {}", "tessellation control"),
        (
            "layout(points) in;\nlayout(points, max_vertices = 1) out;\nvoid main() { gl_Position = vec4(0); EmitVertex(); }",
            "geometry",
        ),
        ("void main() {}", "any"),
    ] {
        let analysis = check(&[("a.glsl", &format!("#version 450\n{text}\n"))]);
        assert_eq!(assumed(&analysis, "Stage"), [stage], "{text}");
    }
}

#[test]
fn content_overrules_a_word_in_the_name() {
    let name = "per_vertex_light.glsl";
    assert_eq!(
        assumed(&check(&[(name, "void main() { gl_FragColor = vec4(1); }")]), "Stage"),
        ["fragment"]
    );
    assert_eq!(assumed(&check(&[(name, "void main() {}")]), "Stage"), ["vertex"]);
}

#[test]
fn each_stage_of_one_file_is_checked_as_itself() {
    let vertex = "void main() {\n    gl_Position = gl_FragCoord; // error\n}";
    let fragment = "out vec4 color;\nvoid main() {\n    color = gl_FragCoord;\n    gl_Position = color; // error\n}";
    for text in [
        format!(
            "#version 330\n#ifdef VERTEX\n{vertex}\n#endif\n#ifdef FRAGMENT\n{fragment}\n#endif\n"
        ),
        format!("#version 330\n#if defined(VERTEX_SHADER)\n{vertex}\n#else\n{fragment}\n#endif\n"),
        format!(
            "#version 330\n#pragma stage vertex\n{vertex}\n#pragma stage fragment\n{fragment}\n"
        ),
        format!(
            "// Both.\n#shader vertex\n#version 300 es\n{vertex}\n#shader fragment\n#version 330\n{fragment}\n"
        ),
        "#version 330\n#ifndef VERTEX\nout vec4 color;\n#endif\nvoid main() {\n#ifdef VERTEX\ngl_Position = gl_FragCoord; // error\n#else\ncolor = gl_FragCoord;\n#endif\n}".to_owned(),
        format!("#type vertex\n#version 330\n{vertex}\n#type pixel\n#version 330\n{fragment}\n"),
    ] {
        let analysis = check(&[("both.glsl", &text)]);
        assert_eq!(assumed(&analysis, "Stage"), ["vertex", "fragment"], "{text}");
        let shader = analysis.shader_at(text.find("out vec4").unwrap() as u32).unwrap();
        assert_eq!(shader.unit.dialect.stage, Some(Stage::Fragment));
    }
}

#[test]
fn a_known_stage_gets_its_macro() {
    check(&[(
        "a.frag",
        "#version 330\n#ifdef FRAGMENT\nint a = 1.5; // error\n#endif\nvoid main() {}\n",
    )]);
}

#[test]
fn the_target_follows_the_code_that_is_compiled() {
    for (declaration, target) in [
        ("layout(set = 0, binding = 0) uniform sampler2D t;", "Vulkan"),
        ("layout(binding = 0) uniform texture2D t;", "Vulkan"),
        (
            "#define P layout(push_constant)\nP uniform B { float f; };\nint i() { return gl_VertexIndex; }",
            "Vulkan",
        ),
        ("#if 1\nlayout(push_constant) uniform B { float f; };\n#endif", "Vulkan"),
        (
            "#ifdef USE_VK\nlayout(push_constant) uniform B { float f; };\n#else\nuniform float f;\n#endif",
            "OpenGL",
        ),
        ("uniform float set; // gl_VertexIndex", "OpenGL"),
    ] {
        let text =
            format!("#version 450\n{declaration}\nvoid main() {{ gl_Position = vec4(0); }}\n");
        assert_eq!(assumed(&check(&[("a.vert", &text)]), "Target"), [target], "{declaration}");
    }
}

#[test]
fn strict_guesses_nothing() {
    let files = [(
        "a.vert",
        "void f() {\n    gl_Position = projectionMatrix[0]; // error\n    uint u; // error\n}\n",
    )];
    Project::with_flags(&files, Settings { strict: Some(true), ..Settings::default() })
        .check("a.vert");
}
