use super::check_program;

#[test]
fn inputs_match_outputs_by_name() {
    check_program(&[
        (
            "vert",
            "#version 330
            out vec3 normal; out vec2 uv; flat out float level; out Extra { float a; } extra;
            void main() { gl_Position = vec4(0.0); }",
        ),
        (
            "frag",
            "#version 330
            in vec4 normal; // error: link-interface: `vec4` here and `vec3` there
            in vec2 UV; // error: link-interface: did you mean `uv`
            in float level; // error: link-interface: interpolation
            in Extra { float b; }; // error: link-interface: member
            in float unused;
            void main() { gl_FragDepth = UV.x; }",
        ),
    ]);
}

#[test]
fn inputs_match_outputs_by_location() {
    check_program(&[
        (
            "vert",
            "#version 450
            layout(location = 0) out vec3 a; layout(location = 1) out mat2 b;
            void main() { gl_Position = vec4(0.0); }",
        ),
        (
            "geom",
            "#version 450
            layout(points) in; layout(points, max_vertices = 1) out;
            layout(location = 0) in vec3 renamed[];
            layout(location = 2) in vec2 column[]; // error: link-interface: the middle of `b`
            layout(location = 5) in float absent[]; // error: link-interface: at location 5
            void main() { gl_Position = vec4(absent[0]); }",
        ),
    ]);
}

#[test]
fn uniforms_and_blocks_agree() {
    check_program(&[
        ("vert", "#version 430
            uniform float gain = 1.0; uniform vec2 size; layout(location = 2) uniform float list[3];
            layout(std140) uniform Camera { mat4 view; };
            layout(binding = 1) buffer Items { float items[]; };
            void main() { gl_Position = vec4(0.0); }"),
        ("frag", "#version 430
            uniform float gain = 2.0; // error: link-uniform: initialisers
            uniform vec3 size; // error: link-uniform
            layout(location = 4) uniform float other; // error: link-uniform: location 4
            layout(std140, row_major) uniform Camera { mat4 view; }; // error: link-uniform: row_major
            layout(binding = 2) buffer Items { float items[]; }; // error: link-uniform: `binding`
            void main() {}"),
    ]);
}

#[test]
fn each_called_function_has_one_definition() {
    check_program(&[
        (
            "frag",
            "#version 330
            void here(); void nowhere(); void unused(); void twice() {}
            void main() { here();
                nowhere(); } // error: link-function: defines `nowhere()`",
        ),
        (
            "frag",
            "#version 330
            void here() {}
            void twice() {} // error: link-function",
        ),
    ]);
    check_program(&[("frag", "#version 330 // error: link-function: no `main`\nvoid helper() {}")]);
}

#[test]
fn a_stage_declares_its_layout_once() {
    check_program(&[
        (
            "geom",
            "#version 330
            layout(points) in; layout(points) out;
            void main() {} // error: link-layout: max_vertices",
        ),
        (
            "geom",
            "#version 330
            layout(line_strip) out; // error: link-layout: contradicts",
        ),
    ]);
}

#[test]
fn fragment_shaders_agree_about_frag_coord() {
    let main = "#version 330\nlayout(pixel_center_integer) in vec4 gl_FragCoord;\nvoid main() {}";
    check_program(&[("frag", main), ("frag", "#version 330\nfloat a() { return 1.0; }")]);
    check_program(&[
        ("frag", main),
        ("frag", "#version 330\nvec4 a() { return gl_FragCoord; } // error: link-fragcoord"),
    ]);
    check_program(&[
        ("frag", main),
        ("frag", "#version 330\nin vec4 gl_FragCoord; // error: link-fragcoord"),
    ]);
}

#[test]
fn a_stage_need_not_write_a_position_that_the_next_never_reads() {
    let geometry = |value: &str| {
        format!(
            "#version 330\nlayout(points) in; layout(points, max_vertices = 1) out;\nvoid main() {{ gl_Position = {value}; EmitVertex(); }}"
        )
    };
    check_program(&[("vert", "#version 330\nvoid main() {}"), ("geom", &geometry("vec4(1.0)"))]);
    check_program(&[
        ("vert", "#version 330\nvoid main() {} // warning: position-unwritten"),
        ("geom", &geometry("gl_in[0].gl_Position")),
    ]);
}

#[test]
fn per_vertex_redeclarations_agree() {
    check_program(&[
        ("vert", "#version 410\nout gl_PerVertex { vec4 gl_Position; };\nvoid main() { gl_Position = vec4(0.0); }"),
        ("tese", "#version 410
            layout(quads) in;
            void main() { gl_Position = vec4(gl_in[0].gl_PointSize); } // error: link-interface: this one must too"),
    ]);
}

#[test]
fn es_does_not_link_with_desktop() {
    check_program(&[
        ("vert", "#version 330\nvoid main() { gl_Position = vec4(0.0); }"),
        ("frag", "#version 300 es // error: link-layout\nvoid main() {}"),
    ]);
}
