use super::{Project, assumed, check};
use crate::settings::parse_host;
use crate::{Host, Settings, UniformHint};

const TOY: &str = "void mainImage(out vec4 color, vec2 pixel) {\n";

#[test]
fn hosts_are_recognised_and_slips_still_found() {
    for (name, text, host) in [
        ("a.glsl", format!("{TOY} color = texture2D(iChannel0, pixel / iResolution.xy);\n color.x = iTmie; // error\n}}"), "Shadertoy"),
        ("a.frag", "void main() { gl_FragColor = vec4(iTime); }".into(), "Shadertoy"),
        ("a.vert", "void main() { gl_Position = vec4(position, 1.0); }".into(), "three.js"),
        ("a.frag", "#include <common>\n#include <fog_pars_fragment>\nvoid main() { gl_FragColor = vec4(fogColor, PI); }".into(), "three.js"),
        ("a.glsl", "vec4 transition(vec2 uv) {\n return mix(getFromColor(uv), getToColor(uv), progress);\n}".into(), "gl-transitions"),
        ("a.frag", "uniform vec2 u_resolution;\nvoid main() {\n gl_FragColor = vec4(u_time); // error\n}".into(), "glslViewer and glsl-canvas"),
        ("a.frag", "uniform vec2 resolution;\nfloat time() { return 1.0; }\nvoid main() { gl_FragColor = vec4(time()); }".into(), "GLSL Sandbox"),
        ("a.glsl", "void main() { out_FragColor = czm_gammaCorrect(vec4(1.0)); }".into(), "CesiumJS"),
    ] {
        assert_eq!(assumed(&check(&[(name, &text)]), "Host"), [host], "{text}");
    }
}

#[test]
fn a_whole_shader_has_no_host() {
    check(&[(
        "a.frag",
        "#version 330\nout vec4 c;\nvoid main() {\n c = vec4(iTime); // error\n}\n",
    )]);
    check(&[(
        "a.vert",
        "attribute vec2 at;\nvoid main() {\n gl_Position = vec4(position, 1.0); // error\n}\n",
    )]);
}

#[test]
fn a_files_own_declarations_win() {
    check(&[(
        "a.glsl",
        &format!(
            "uniform vec2 iResolution;\n#define iTime 1.0\n{TOY} color = vec4(pixel / iResolution, iTime, 1);\n}}"
        ),
    )]);
}

#[test]
fn every_prelude_is_correct_glsl() {
    for host in Host::all() {
        for name in ["a.vert", "a.frag"] {
            let flags = Settings { host: parse_host(&host.name).ok(), ..Settings::default() };
            let chunk = if host.has_chunks() { "#include <common>" } else { "" };
            let keyboard = if host.common_tab { "#iKeyboard" } else { "" };
            let text = format!("{chunk}\n{keyboard}\nvoid main() {{}}\n");
            let analysis = Project::with_flags(&[(name, &text)], flags).check(name);
            let shader = &analysis.shaders[0];
            let all = shader.unit.diagnostics.iter().chain(&shader.module.diagnostics);
            let errors: Vec<_> = all.filter(|it| it.is_error()).collect();
            assert!(errors.is_empty(), "{} {name}: {errors:#?}", host.name);
        }
    }
}

#[test]
fn a_named_host_brings_its_version() {
    let flags = Settings { host: parse_host("shadertoy").ok(), ..Settings::default() };
    let text = format!("{TOY} float f = 1; // error\n color = vec4(f);\n}}");
    Project::with_flags(&[("a.glsl", &text)], flags).check("a.glsl");
}

#[test]
fn a_wrong_entry_point_is_reported_at_its_name() {
    check(&[("a.glsl", "\nvoid mainImage(out vec3 color) { // error\n color = vec3(0);\n}\n")]);
}

#[test]
fn a_channel_may_be_a_cube_map() {
    check(&[(
        "a.glsl",
        &format!(
            "{TOY} color = texture(iChannel0, vec3(pixel, 1)) + texture(iChannel1, pixel);\n}}"
        ),
    )]);
}

#[test]
fn the_common_tab_is_used_only_when_it_is_needed() {
    let common = ("common.glsl", "float wave() { return sin(iTime); }\n");
    let user = check(&[("image.glsl", &format!("{TOY} color = vec4(wave());\n}}")), common]);
    assert!(user.shaders[0].inputs.common.is_some());
    check(&[
        ("other.glsl", &format!("float wave() {{ return 1.0; }}\n{TOY} color = vec4(wave());\n}}")),
        common,
    ]);
}

#[test]
fn the_editor_extensions_directives_declare_inputs() {
    let text = format!(
        "#iChannel5 \"file://a.png\" // wood\n#iChannel5::WrapMode \"Repeat\"\n#iKeyboard\n\
         #iUniform float gain = 0.5 in {{ 0.0, 2.0 }} step 0.1\n#iUniform color3 tint = color3(1.0)\n\
         {TOY} color = texture(iChannel5, pixel) * vec4(tint, isKeyDown(Key_A) ? gain : 0.0);\n}}"
    );
    let analysis = check(&[("a.glsl", &text)]);
    let inputs = &analysis.shaders[0].inputs;
    let gain = UniformHint {
        name: "gain".into(),
        default: vec![0.5],
        min: vec![0.0],
        max: vec![2.0],
        step: Some(0.1),
        is_color: false,
    };
    assert_eq!(inputs.uniforms[0], gain);
    assert_eq!(
        (&inputs.uniforms[1].default[..], inputs.uniforms[1].is_color),
        (&[1.0; 3][..], true)
    );
    assert_eq!(inputs.channels[0].source.as_deref(), Some("file://a.png"));
    assert_eq!(inputs.channels[0].options, [("WrapMode".into(), "Repeat".into())]);
}

#[test]
fn isf_inputs_become_uniforms() {
    let body = "void main() {\n gl_FragColor = IMG_THIS_PIXEL(picture) * IMG_NORM_PIXEL(last, at) * TIME;\n}\n";
    let header = r#"/*{ "INPUTS": [{"NAME": "picture", "TYPE": "image"}, {"NAME": "at", "TYPE": "point2D", "DEFAULT": [1, 2]}],
        "PASSES": [{"TARGET": "last"}, {}] }*/"#;
    assert_eq!(
        check(&[("a.fs", &format!("{header}\n{body}"))]).shaders[0].inputs.uniforms[0].default,
        [1.0, 2.0]
    );
    check(&[("a.fs", &format!("/*{{\n \"INPUTS\": [}} // error\n*/\n{body}"))]);
}

#[test]
fn a_transitions_defaults_are_in_its_comments() {
    let text = "uniform vec2 a, b; // = vec2(0.5)\nvec4 transition(vec2 uv) { return getToColor(uv * a * b); }\n";
    let analysis = check(&[("a.glsl", text)]);
    let defaults: Vec<_> =
        analysis.shaders[0].inputs.uniforms.iter().map(|it| (&*it.name, &it.default[..])).collect();
    assert_eq!(defaults, [("a", &[0.5, 0.5][..]), ("b", &[0.5, 0.5][..])]);
}

#[test]
fn every_pass_of_a_canvas_shader_is_checked() {
    let text = "uniform float u_time;\nvoid main() {\n#ifdef BUFFER_0\n gl_FragColor = u_time; // error\n#else\n gl_FragColor = vec4(1);\n#endif\n}\n";
    check(&[("a.frag", text)]);
}

#[test]
fn a_host_describes_the_uniforms_that_shaders_declare() {
    let host = Host::named("glslviewer").unwrap();
    assert_eq!(host.describe("u_time").as_deref(), Some("Seconds since the shader started."));
    assert_eq!(host.describe("mine"), None);
}

#[test]
fn names_that_an_unknown_engine_supplies_are_warnings() {
    let severities = |text: &str| Project::new(&[("a.frag", text)]).diagnose("a.frag");
    let warning = "a.frag:1 warning unknown-name";
    assert_eq!(severities("out vec4 c; void main() { c = vec4(STRENGTH); }"), [warning]);
    assert_eq!(
        severities("void main() { gl_FragColor = fogged(sunlight * albedo); }"),
        [warning; 3]
    );
    assert_eq!(
        severities("void main() { gl_FragColor = vec4(STRENGTH); }"),
        ["a.frag:1 error unknown-name"]
    );
}

#[test]
fn a_chunk_may_write_the_position() {
    let text = "void main() {\n#include <project_vertex>\n}\n";
    assert!(Project::new(&[("a.vert", text)]).diagnose("a.vert").is_empty());
}

#[test]
fn names_with_an_engines_prefix_are_no_errors() {
    check(&[(
        "a.fsh",
        "#version 120\nvoid main() {\n gl_FragColor = vec4(MC_HAND_DEPTH);\n gl_FragColor.a = HAND; // error\n}\n",
    )]);
    let flags = Settings { host: parse_host("none").ok(), ..Settings::default() };
    let text = "void main() {\n gl_FragColor = vec4(MC_HAND_DEPTH); // error\n}\n";
    Project::with_flags(&[("a.fsh", text)], flags).check("a.fsh");
}

#[test]
fn text_that_an_engine_replaces_is_one_warning() {
    let findings = |text: &str| Project::new(&[("a.frag", text)]).diagnose("a.frag");
    assert_eq!(
        findings(
            "uniform LOWP vec4 a;\nvec4 f(LOWP vec4 b) { return b; }\nvoid main() { gl_FragColor = f(a); }"
        ),
        ["a.frag:1 warning unknown-name"]
    );
    assert_eq!(
        findings("#version 330\n#VERSION_DEFINES\nout vec4 c;\nvoid main() { c = TINT; }"),
        ["a.frag:2 warning preprocessor"]
    );
    assert_eq!(
        findings(
            "#version $v\n#define N ${n}\nvoid main() {\n$BODY$\nfloat a = $gain * b; // $c\nvec2 d = vec3(1);\n}"
        ),
        ["a.frag:1 warning syntax", "a.frag:6 error type-mismatch"]
    );
    assert_eq!(
        findings("#version GLSL_VERSION\nout vec4 c;\nvoid main() { c = TINT; }"),
        ["a.frag:1 warning version"]
    );
    assert_eq!(
        findings("void main() { gl_FragColor.a = gl_Color.ALPHA_CHANNEL; }"),
        ["a.frag:1 warning unknown-member"]
    );
    assert_eq!(findings("// $Id$\nvoid main() { $ }"), ["a.frag:2 error syntax"]);
}

#[test]
fn a_header_beside_the_shader_or_a_pragma_shows_an_engine_at_work() {
    let findings = |first_line: &str, neighbour: &str| {
        let text = format!("{first_line}\nvoid main() {{ gl_Position = projected; }}");
        Project::new(&[("a.vert", &text), ("b.glsl", neighbour)]).diagnose("a.vert")
    };
    let (warning, error) = (["a.vert:2 warning unknown-name"], ["a.vert:2 error unknown-name"]);
    assert_eq!(findings("", "vec4 projected;"), warning);
    assert_eq!(findings("#pragma maps: define vec4 projected", ""), warning);
    assert_eq!(findings("", "vec4 projected; void main() {}"), error);
    assert_eq!(findings("#version 120", "vec4 projected;"), error);
}
