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
            texture((0, sampler2D(picture, smoothly)), uv); // error: operator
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

#[test]
fn only_some_operations_keep_a_specialisation_constant() {
    check_vulkan(
        "comp",
        "#version 450
        layout(constant_id = 0) const int count = 4;
        layout(constant_id = 1) const float gain = 1.0;
        layout(constant_id = 1) const bool twin = true; // error: layout
        const ivec2 pair = ivec2(count, 1) * 2;
        const float picked = pair.x > 3 ? gain : 0.5;
        const double wider = gain;
        const float doubled = picked * 2.0; // error: not-constant
        const float converted = count; // error: not-constant
        const int list[2] = int[](count, 1); // error: not-constant
        float called[max(count, 1)]; // error: not-constant
        layout(binding = count) buffer Data { int n; }; // error: not-constant
        void main() { const float local = gain * 2.0; }
        #extension GL_EXT_spec_constant_composites : require
        const mat2 scale = mat2(gain);",
    );
}

#[test]
fn a_specialised_length_is_not_known() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_EXT_null_initializer : require
        layout(local_size_x_id = 0) in;
        layout(constant_id = 1) const int count = 2;
        shared float tile[gl_WorkGroupSize.x / 2], zeroed[count] = {};
        float a[count], b[count], known[2];
        float first(float all[count]) { return all[0]; }
        float filled[count] = float[](1.0, 2.0); // error: array-size
        void main() {
            tile[7] = known[count] + first(a);
            a = b; // error: array-size
            a == b; // error: array-size
            float copy[2] = a; // error: array-size
            a[-1]; // error: index
        }",
    );
}

#[test]
fn a_builtin_constant_is_specialised_before_its_use() {
    check_vulkan(
        "vert",
        "#version 450
        layout(constant_id = 0) gl_MaxImageUnits;
        const float units = float(gl_MaxImageUnits); // error: not-constant
        const int buffers = gl_MaxDrawBuffers;
        layout(constant_id = 1) gl_MaxDrawBuffers; // error: layout
        layout(constant_id = 2) buffers; // error: layout",
    );
}

#[test]
fn the_device_limits_a_work_group() {
    check_vulkan("comp", "#version 450\nlayout(local_size_x = 64, local_size_y = 32) in;");
}

#[test]
fn a_sampler_does_not_take_numbers_out_of_their_block() {
    check_vulkan(
        "frag",
        "#version 450
        struct Material { sampler2D albedo; float shine; };
        layout(binding = 0) uniform Material material; // error: target",
    );
}

#[test]
fn a_texture_has_the_default_precision_of_its_sampler() {
    check_vulkan(
        "vert",
        "#version 310 es
        layout(binding = 0) uniform textureCube sky;
        layout(binding = 1) uniform texture3D fog; // error: precision",
    );
}

#[test]
fn stored_small_types_move_one_vector_at_a_time() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_EXT_shader_16bit_storage : require
        struct Item { f16vec4 color; int id; };
        layout(binding = 0) buffer Items { Item a, b; };
        layout(location = 0) in f16vec2 uv; // error: version
        void main() {
            a.color = b.color; a.color.x = b.color.y;
            a = b; // error: version
            Item own; // error: version
            vec2(a.color.xy); // error: version
        }",
    );
}

#[test]
fn reference_arithmetic_steps_by_whole_blocks() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_EXT_buffer_reference2 : require
        #extension GL_ARB_gpu_shader_int64 : require
        layout(buffer_reference, buffer_reference_align = 8) buffer Item { vec3 place; };
        layout(buffer_reference) buffer List { int values[]; };
        layout(location = 0) flat in List list;
        const uint64_t size = uint64_t(Item(0ul) + 1);
        float proof[size == 16ul && Item(64ul) - Item(16ul) == 3l ? 1 : -1];
        struct Holder { Item item; };
        void main() {
            Holder a, b;
            list + 1; // error: operator
            list[1]; // error: operator
            list.values.length(); // error: array-size
            a == b; // error: operator
            const Item item = a.item; // error: qualifier
        }",
    );
}

#[test]
fn ray_data_is_found_by_its_location() {
    let start = "#version 460
        #extension GL_EXT_ray_tracing : require
        #extension GL_EXT_ray_flags_primitive_culling : require
        layout(location = 1) rayPayloadEXT vec3 color;
        layout(location = 0) callableDataEXT float value;
        layout(shaderRecordEXT) buffer Record { int material; };";
    check_vulkan(
        "rgen",
        &format!(
            "{start}
        void main() {{
            executeCallableEXT(0, 0);
            executeCallableEXT(0, 1); // error: builtin-usage
        }}"
        ),
    );
    check_vulkan(
        "rgen",
        &format!(
            "{start}
        layout(location = 0) rayPayloadEXT float depth;
        layout(location = 1) rayPayloadEXT float shadow; // error: layout
        layout(location = 2) rayPayloadEXT float open[]; // error: array-size
        layout(shaderRecordEXT) buffer Second {{ int other; }}; // error: declaration
        layout(primitive_culling);
        layout(primitive_culling) uniform; // error: qualifier"
        ),
    );
}

#[test]
fn a_mesh_has_one_payload_and_one_kind_of_indices() {
    check_vulkan(
        "mesh",
        "#version 460
        #extension GL_EXT_mesh_shader : require
        layout(lines, max_vertices = 2, max_primitives = 1) out;
        taskPayloadSharedEXT int first;
        taskPayloadSharedEXT int second; // error: declaration
        void main() {
            gl_PrimitiveLineIndicesEXT[0] = uvec2(0, 1);
            gl_PrimitivePointIndicesEXT[0] = 0u; // error: builtin-usage
        }",
    );
}
