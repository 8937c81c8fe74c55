use glsl_lens_base::Code;
use glsl_lens_facts::Stage;
use glsl_lens_vm::{Bindings, Cancel, Executor, Mask, Options, RunError};

use crate::support::{HEADER, executor, on_every_backend, try_compile};

#[test]
fn the_endless_loop_is_the_one_that_is_named() {
    let text = format!(
        "{HEADER}out int result; void main() {{ for (int i = 0; i < lane; i++)
        while (lane == 9) {{ int j = 0; do result++; while (j++ < lane); }} }}"
    );
    for shader in on_every_backend(Stage::Fragment, &[&text]) {
        let mut executor = executor(&shader, &Bindings::new(&shader));
        executor.set_budget(1_000_000);
        let Err(RunError::EndlessLoop(span)) = executor.run(Mask::MAX, 0) else {
            panic!("it ended")
        };
        assert_eq!(span.start as usize, text.find("while (lane").unwrap());
        assert_eq!(executor.run(0xff, 0), Ok(0xff));
    }
}

#[test]
fn a_running_loop_can_be_cancelled() {
    for shader in on_every_backend(Stage::Fragment, &["void main() { for (;;) {} }"]) {
        let cancel = Cancel::default();
        let mut executor = Executor::new(&shader, &Bindings::new(&shader), &cancel);
        std::thread::scope(|scope| {
            scope.spawn(|| cancel.cancel());
            assert_eq!(executor.run(1, 0), Err(RunError::Cancelled));
        });
    }
}

#[track_caller]
fn check_refused(stage: Stage, text: &str, code: Code, words: &str) {
    let error = try_compile(stage, &[text], &Options::default()).unwrap_err();
    assert!(error.code == code && error.message.contains(words), "{error:?}");
}

#[test]
fn an_exponential_call_tree_is_refused() {
    let mut text = String::from("void f0() { float a[500]; }\n");
    (1..40)
        .for_each(|level| text += &format!("void f{level}() {{ f{0}(); f{0}(); }}\n", level - 1));
    check_refused(Stage::Fragment, &(text + "void main() { f39(); }"), Code::Limit, "inlined");
}

#[test]
fn huge_arrays_are_refused() {
    let text = "#version 450\nvoid main() { vec4 a[200][200]; a[0][0].x = 1.0; }";
    check_refused(Stage::Fragment, text, Code::Limit, "components");
}

#[test]
fn an_interface_that_is_too_large_is_refused() {
    let blocks = "layout(std430) buffer B { float x; } b[16][16];";
    let emitted = "layout(points) in; layout(points, max_vertices = 256) out; out float a[2000];";
    for (stage, declarations, statement, words) in [
        (Stage::Vertex, "out float a[20000];", "a[0] = 1.0;", "inputs or of outputs"),
        (Stage::Geometry, emitted, "a[0] = 1.0;", "emitted vertices"),
        (Stage::Fragment, blocks, "b[0][0].x = 1.0;", "255 blocks"),
        (Stage::Fragment, "uniform sampler2D s[5000];", "textureSize(s[0], 0);", "4096 samplers"),
        (
            Stage::Compute,
            "layout(local_size_x = 1) in; shared vec4 a[300000];",
            "a[0].x = 1.0;",
            "shared variables",
        ),
    ] {
        let text = format!("#version 450\n{declarations}\nvoid main() {{ {statement} }}");
        check_refused(stage, &text, Code::Limit, words);
    }
}

#[test]
fn too_many_separate_samplers_are_refused() {
    let text = "#version 450 // vulkan
        layout(binding = 0) uniform texture2D t; layout(binding = 1) uniform sampler s[5000];
        layout(location = 0) out vec4 color;
        void main() { color = texture(sampler2D(t, s[0]), vec2(0)); }";
    check_refused(Stage::Fragment, text, Code::Limit, "4096 samplers");
}

#[test]
fn what_cannot_run_is_named() {
    let text = "#version 460 // vulkan\n#extension GL_EXT_ray_tracing : require\nvoid main() {}";
    check_refused(Stage::Miss, text, Code::Runtime, "miss shaders");
    let text =
        "#version 450\n#extension GL_ARB_shader_clock : require\nvoid main() { clock2x32ARB(); }";
    check_refused(Stage::Fragment, text, Code::Runtime, "`clock2x32ARB`");
    for (extension, code, name) in [
        ("KHR_cooperative_matrix", "coopmat<float, 3, 8, 8, 0> m;", "`coopmat<float"),
        ("EXT_bfloat16", "float(bfloat16_t(gl_FragCoord.x));", "`bfloat16_t`"),
        (
            "EXT_shader_tile_image",
            "gl_FragDepth = depthAttachmentReadEXT();",
            "`depthAttachmentReadEXT`",
        ),
    ] {
        let text = format!(
            "#version 460 // vulkan\n#extension GL_{extension} : require\nvoid main() {{ {code} }}"
        );
        check_refused(Stage::Fragment, &text, Code::Runtime, name);
    }
}
