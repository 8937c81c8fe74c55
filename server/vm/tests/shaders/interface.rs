use glsl_lens_facts::Stage;
use glsl_lens_vm::{Bindings, Mask, Options};

use crate::support::{HEADER, check_bound, executor, on_every_backend, try_compile};

#[test]
fn uniforms_have_their_opengl_names() {
    let declarations = "struct Light { vec3 color; bool on; }; uniform Light lights[2];
        layout(location = 3) uniform double weights[3] = double[](1, 2, 3);";
    let lines = "lights[lane % 2].color == vec3(0, 0, lane % 2) && lights[1].on && !lights[0].on
        weights == double[](1, 7, 8)";
    check_bound(declarations, lines, |shader, bindings| {
        let uniform = |name: &str| shader.interface().uniform(name).unwrap();
        assert_eq!(uniform("weights[2]").location, Some(5));
        assert_eq!(uniform("weights").initial, Some(vec![0, 0x3ff0_0000]));
        bindings.set_numbers(uniform("lights[1].color"), &[0.0, 0.0, 1.0]);
        bindings.set_numbers(uniform("lights[1].on"), &[0.5]);
        bindings.set_numbers(uniform("weights[1]"), &[7.0, 8.0, 9.0]);
    });
}

#[test]
fn varyings_are_taken_apart() {
    let text = "#version 450
        layout(triangles) in; layout(points, max_vertices = 1) out;
        layout(location = 2) in Data { mat2 m; flat int unread[2]; } data[];
        out vec2 never;
        void main() { gl_Position = vec4(data[2].m); gl_ClipDistance[1] = 0.0; EmitVertex(); }";
    let shader = try_compile(Stage::Geometry, &[text], &Options::default()).unwrap();
    let inputs: Vec<_> = shader
        .interface()
        .inputs
        .iter()
        .map(|it| (&*it.name, it.location, it.vertices, it.used))
        .collect();
    let three = Some(3);
    assert_eq!(
        inputs,
        [
            ("Data.m", Some(2), three, true),
            ("Data.unread[0]", Some(4), three, false),
            ("Data.unread[1]", Some(5), three, false)
        ]
    );
    let used = |name: &str| shader.interface().output(name).map(|it| it.used);
    assert_eq!(
        ["never", "gl_ClipDistance[1]", "gl_ClipDistance[2]"].map(used),
        [Some(false), Some(true), None]
    );
}

#[test]
fn modules_link_by_name_and_signature() {
    let first = format!("{HEADER}out int result; int total = 5; int sizes[]; void add(int n); void add(float n) {{ total = 0; }}
        void main() {{ sizes[0] = 1; for (int i = 0; i < lane; i++) add(i); result = total; }}");
    let second = format!(
        "{HEADER}int total; int sizes[4]; uniform int step = 2; void add(int n) {{ total += step + sizes[n & 3]; }}"
    );
    for shader in on_every_backend(Stage::Fragment, &[&first, &second]) {
        let mut executor = executor(&shader, &Bindings::new(&shader));
        executor.run(Mask::MAX, 0).unwrap();
        assert_eq!(executor.outputs()[0].0[..6], [5, 8, 10, 12, 14, 17]);
    }
    let error = try_compile(Stage::Fragment, &[&first], &Options::default()).unwrap_err();
    assert_eq!(error.message, "`add` is called, but has no definition");
}

#[test]
fn subroutines_are_chosen_by_uniform() {
    let declarations = "subroutine int Change(int x); subroutine uniform Change changes[2];
        subroutine(Change) int twice(int x) { return 2 * x; } subroutine(Change) int negated(int x) { return -x; }";
    check_bound(
        declarations,
        "changes[0](lane) == 2 * lane && changes[1](lane) == -lane",
        |shader, bindings| {
            assert_eq!(shader.interface().subroutines[1].name, "negated");
            bindings.set_subroutine(1, 1);
        },
    );
}

#[test]
fn a_long_loop_is_unrolled_only_if_its_work_is_mostly_uniform() {
    let has_loop = |angle: &str| {
        let text = format!("{HEADER}uniform float time; out float result;
            void main() {{ for (int i = 0; i < 100; i++) result += float(lane) * sin(time * cos(exp2(sin(cos({angle}))))); }}");
        let shader = try_compile(Stage::Fragment, &[&text], &Options::default()).unwrap();
        shader.program().body.to_string().contains("Loop")
    };
    assert!(!has_loop("float(i)"));
    assert!(has_loop("result"));
}

#[test]
fn what_depends_only_on_uniforms_is_computed_once() {
    let text = format!("{HEADER}uniform float time; out float result;
        void main() {{ for (int i = 0; i < lane; i++) result += sin(time * 3.0) + cos(float(lane)); }}");
    let shader = try_compile(Stage::Fragment, &[&text], &Options::default()).unwrap();
    let (prologue, body) =
        (shader.program().prologue.to_string(), shader.program().body.to_string());
    assert!(prologue.contains("Sin") && !body.contains("Sin"), "{body}");
    assert!(body.find("Cos").unwrap() < body.find("Loop").unwrap(), "{body}");
}
