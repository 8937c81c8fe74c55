use super::{check, check_vulkan};

#[test]
fn resources_are_bound_and_in_blocks() {
    check_vulkan(
        "frag",
        "#version 450
        layout(set = 1, binding = 0) uniform texture2D picture;
        layout(binding = 1) uniform sampler smoothly;
        layout(push_constant) uniform Push { float gain; };
        layout(push_constant) uniform Second { float bias; }; // error: layout
        uniform float loose; // error: target
        uniform sampler2D unbound; // error: layout
        layout(binding = 2) uniform subpassInput before; // error: layout
        in vec2 uv; // error: layout: location
        layout(constant_id = 0) const int taps = 4;
        layout(constant_id = 1) const vec2 step = vec2(1); // error: layout
        void main() {
            float weights[taps];
            texture(sampler2D(picture, smoothly), uv);
            texture(sampler3D(picture, smoothly), vec3(0)); // error: constructor
        }",
    );
}

#[test]
fn each_target_has_its_own_names() {
    check_vulkan(
        "vert",
        "#version 450
        int index() { return gl_VertexID; } // error: builtin-version: write `gl_VertexIndex`",
    );
    check(
        "vert",
        "#version 450
        layout(push_constant) uniform Push { float gain; }; // error: target",
    );
}

#[test]
fn small_types_can_be_stored_without_arithmetic() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_EXT_shader_16bit_storage : require
        layout(binding = 0) buffer Halves { float16_t halves[]; };
        void main() {
            halves[0] = float16_t(float(halves[1]) * 2.0);
            halves[0] = halves[1] + halves[2]; // error: version
        }",
    );
}

#[test]
fn buffer_references() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Node;
        layout(buffer_reference) buffer Node { Node next; int value; };
        layout(push_constant) uniform Push { Node head; };
        void main() {
            Node node = head.next.next;
            head.value = node.value;
            head = node; // error: not-assignable
            node = node + 1; // error: operator
        }",
    );
}

#[test]
fn mesh_outputs_take_their_size_from_the_layout() {
    check_vulkan(
        "mesh",
        "#version 460
        #extension GL_EXT_mesh_shader : require
        layout(triangles, max_vertices = 3, max_primitives = 1) out;
        layout(location = 0) out vec3 colors[];
        layout(location = 1) perprimitiveEXT out int faces[];
        void main() {
            gl_MeshVerticesEXT[2].gl_Position = vec4(colors[2], 1.0);
            faces[1] = 0; // error: index
        }",
    );
}

#[test]
fn ray_data_belongs_to_some_stages() {
    check_vulkan(
        "rchit",
        "#version 460
        #extension GL_EXT_ray_tracing : require
        layout(location = 0) rayPayloadInEXT vec3 color;
        hitAttributeEXT vec2 weights;
        layout(location = 0) callableDataInEXT float value; // error: qualifier
        void main() {
            color = vec3(weights, gl_HitTEXT);
            weights = vec2(0.0); // error: not-assignable
            ignoreIntersectionEXT; // error: control-flow
        }",
    );
}
