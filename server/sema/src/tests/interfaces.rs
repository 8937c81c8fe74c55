use super::check;

#[test]
fn each_stage_limits_its_inputs_and_outputs() {
    check(
        "vert",
        "#version 330
        struct Pair { float a, b; };
        in Pair pair; // error: declaration
        in bool flag; // error: declaration
        flat in int index; // error: qualifier
        in Block { float a; }; // error: declaration
        out Pair result;
        patch out float level; // error: version
        in float preset = 1.0; // error: declaration",
    );
    check(
        "frag",
        "#version 330
        in int index; // error: qualifier: must be `flat`
        in Block { uvec2 cell; }; // error: qualifier: must be `flat`
        out mat2 basis; // error: declaration
        attribute float weight; // error: qualifier",
    );
    check(
        "comp",
        "#version 430
        in float value; // error: declaration",
    );
    check(
        "vert",
        "#version 120
        varying int index; // error: version
        out float modern; // error: version",
    );
}

#[test]
fn invariance_is_declared_before_use() {
    check(
        "vert",
        "#version 330
        out float a, b;
        uniform float gain;
        invariant a, gl_Position;
        invariant gain; // error: qualifier
        void fill() { b = 1.0; }
        invariant b; // error: qualifier: before its first use",
    );
}

#[test]
fn the_layout_sizes_per_vertex_arrays() {
    check(
        "geom",
        "#version 330
        in float open[];
        in float pair[2];
        in float triple[3]; // error: array-size
        in float single; // error: array-size: must be an array
        int early() { return open.length(); } // error: array-size",
    );
    check(
        "geom",
        "#version 330
        in float open[];
        in float pair[2]; // error: array-size: the input primitive makes it 3
        layout(triangles) in;
        float sized[open.length() - 2];
        layout(lines) in; // error: layout: contradicts",
    );
}

#[test]
fn layout_names_have_their_places() {
    check(
        "frag",
        "#version 450
        layout(Location = 0) out vec4 color;
        layout(locaton = 1) out vec4 second; // error: layout: did you mean `location`
        layout(location) in float a; // error: layout: needs a value
        layout(location = -1) in float b; // error: layout
        layout(std140) uniform float c; // error: layout: not allowed on a uniform variable
        layout(max_vertices = 3) out; // error: layout: geometry
        layout(binding = 0) uniform float d; // error: layout: only for opaque
        layout(binding = 100000) uniform sampler2D e; // error: limit
        layout(set = 0) uniform sampler2D f; // error: target",
    );
    check(
        "vert",
        "#version 330
        layout(location = 0) out float a; // error: version: `#version 410`
        layout(location = 1 + 1) in float b; // error: version",
    );
}

#[test]
fn locations_and_components_must_not_overlap() {
    check(
        "vert",
        "#version 450
        layout(location = 0) out vec2 a;
        layout(location = 0, component = 2) out float b;
        layout(location = 0, component = 3) out int c; // error: layout: must agree
        layout(location = 1) out mat2 d;
        layout(location = 2) out float e; // error: layout: overlaps `d`
        layout(location = 3, component = 2) out vec3 f; // error: layout: does not fit
        layout(component = 1) out float g; // error: layout
        out Block { layout(location = 8) float h;
            float i; }; // error: layout: needs a `location`",
    );
}

#[test]
fn blocks() {
    check(
        "vert",
        "#version 450
        layout(std140) uniform Placed {
            vec3 a;
            layout(offset = 8) float b; // error: layout: before the end
            layout(offset = 20) vec2 c; // error: layout: multiple of 8
            layout(align = 3) float d; // error: layout: power of two
            flat int e; // error: qualifier
        };
        uniform Loose { layout(offset = 0) float f; }; // error: layout: `std140`
        uniform Placed { float g; }; // error: redefinition
        out Loose { float h; } loose;
        readonly buffer Items { float items[]; };
        buffer float bare; // error: declaration
        void fill(int i) { items[i] = 1.0; } // error: not-assignable: `readonly`",
    );
}

#[test]
fn images_and_counters() {
    check(
        "comp",
        "#version 430
        layout(rgba8) uniform image2D a;
        layout(rgba8) uniform iimage2D b; // error: layout: does not fit
        uniform image2D c; // error: layout: needs a format
        writeonly uniform image2D d;
        coherent uniform sampler2D e; // error: qualifier
        layout(binding = 0) uniform atomic_uint pair[2];
        layout(binding = 0, offset = 4) uniform atomic_uint f; // error: layout: already lies
        uniform atomic_uint g; // error: layout",
    );
}

#[test]
fn transform_feedback() {
    check(
        "vert",
        "#version 440
        layout(xfb_buffer = 1, xfb_stride = 16) out;
        layout(xfb_offset = 0) out vec2 a;
        layout(xfb_offset = 4) out float b; // error: layout: overlap
        layout(xfb_offset = 12) out vec2 c; // error: layout: past the `xfb_stride`
        layout(xfb_buffer = 2, xfb_offset = 4) out double d; // error: layout: multiple of 8
        layout(xfb_stride = 32) out float e; // error: layout: contradicts",
    );
}
