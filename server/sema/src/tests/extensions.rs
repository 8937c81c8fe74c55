use super::check_vulkan;

#[test]
fn cooperative_matrices() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_KHR_cooperative_matrix : require
        #extension GL_KHR_memory_scope_semantics : require
        #extension GL_EXT_shader_explicit_arithmetic_types : require
        layout(constant_id = 0) const int K = 8;
        #define A coopmat<float16_t, gl_ScopeSubgroup, 16, K, gl_MatrixUseA>
        #define B coopmat<float16_t, gl_ScopeSubgroup, K, (K > 4 ? 32 : 4), gl_MatrixUseB>
        #define C(T) coopmat<T, gl_ScopeSubgroup, 16, 32, gl_MatrixUseAccumulator>
        layout(binding = 0) buffer Data { uvec4 tiles[4][64]; float16_t halves[]; };
        layout(binding = 1) readonly buffer Weights { float weights[]; };
        shared float scratch[512];
        const C(float) zero = C(float)(0.0);
        struct Pair { A a; B b[2]; };
        shared A everyone; // error: declaration
        layout(binding = 2) buffer Wrong { Pair pair; }; // error: declaration
        coopmat bare; // error: declaration: five
        coopmat<float, 3, 8> few; // error: declaration: five
        coopmat<vec2, 3, 8, 8, 0> wide; // error: declaration: numbers
        C(float) twice(C(float) m) { return m + m; }
        void main() {
            A a; B b; C(float) c = zero; float own[4]; int n = 2;
            C(float)[2] both = C(float)[](c, -c);
            coopMatLoad(a, halves, 0, 16, gl_CooperativeMatrixLayoutRowMajor);
            coopMatLoad(b, tiles[n], 0u, 16u, gl_CooperativeMatrixLayoutColumnMajor);
            c = twice(coopMatMulAdd(a, b, c)) * 2.0 / both[1];
            c *= 0.5; c -= coopMatMulAdd(a, b, c, gl_MatrixOperandsSaturatingAccumulation);
            for (int i = 0; i < c.length(); i++) c[i] = max(c[i], c[900]);
            coopMatStore(C(float16_t)(c), scratch, 0, 32, 0);
            coopmat<float, 3, n, 8, 0> sized; // error: not-constant
            coopMatStore(c, weights, 0, 32, 0); // error: not-assignable
            coopMatLoad(c, own, 0, 32, 0); // error: builtin-usage: `shared`
            coopMatMulAdd(b, a, c); // error: builtin-usage: gl_MatrixUseA
            coopMatMulAdd(a, b, coopmat<float, 3, 8, 8, 2>(0)); // error: builtin-usage: 8 by 8
            coopMatMulAdd(a, b, coopmat<float, 2, 16, 32, 2>(0)); // error: builtin-usage: scope
            coopMatMulAdd(a, b, 1.0); // error: overload
            c = C(float16_t)(c); // error: type-mismatch: gl_ScopeSubgroup, 16, 32
            a = A(b); // error: constructor
            c = c + 1.0; // error: operator
            a = a * b; // error: operator
            c++; // error: operator
        }",
    );
    check_vulkan(
        "comp",
        "#version 450
        coopmat<float, 3, 8, 8, 0> m; // error: version: GL_KHR_cooperative_matrix",
    );
}

#[test]
fn compact_floats_convert_but_do_not_compute() {
    check_vulkan("frag", "#version 450
        #extension GL_EXT_bfloat16 : require
        #extension GL_EXT_float_e4m3 : require
        #extension GL_EXT_float_e5m2 : require
        #extension GL_EXT_shader_explicit_arithmetic_types : require
        layout(constant_id = 0) const bfloat16_t gain = bfloat16_t(1.5);
        layout(binding = 0) buffer Weights { bf16vec4 wide; fe4m3vec2 narrow; floate5m2_t tiny; };
        layout(location = 0) in bf16vec2 uv; // error: declaration
        float rounded[int(floate4m3_t(19.0)) == 20 && int(floate5m2_t(19.0)) == 20 && int(bfloat16_t(257.0)) == 256 ? 1 : -1];
        void main() {
            float sum = dot(wide, wide); vec2 pair = narrow; bfloat16_t b = tiny;
            sum = sum * b + float(narrow.y);
            wide.xy = uintBitsToBFloat16EXT(bfloat16BitsToUintEXT(wide.zw));
            tiny = intBitsToFloate5m2EXT(floate4m3BitsToIntEXT(narrow[0]));
            saturatedConvertEXT(narrow, pair);
            b = b + b; // error: operator
            b = -b; // error: operator
            narrow *= narrow; // error: operator
            b = sum; // error: type-mismatch
            b = int8_t(1); // error: type-mismatch
            float16_t h = b; // error: type-mismatch
            bool(b); // error: constructor
        }");
}

#[test]
fn hit_objects() {
    check_vulkan("rchit", "#version 460
        #extension GL_EXT_ray_tracing : require
        #extension GL_EXT_buffer_reference_uvec2 : require
        #extension GL_EXT_shader_invocation_reorder : require
        layout(binding = 0) uniform accelerationStructureEXT scene;
        layout(location = 0) rayPayloadEXT vec3 color;
        layout(location = 3) hitObjectAttributeEXT vec2 weights;
        layout(buffer_reference, hitobjectshaderrecordext) buffer Record { uint material; };
        layout(binding = 1, hitobjectshaderrecordext) buffer Bound { uint id; }; // error: layout
        layout(binding = 2) uniform hitObjectEXT given; // error: declaration
        struct Holder { hitObjectEXT hit; }; // error: declaration
        hitObjectEXT kept[2];
        bool found(hitObjectEXT hit) { return hitObjectIsHitEXT(hit); }
        void main() {
            hitObjectEXT hit;
            hitObjectTraceRayEXT(hit, scene, 0, 255, 0, 0, 0, vec3(0), 0, vec3(1), 9, 0);
            if (found(hit)) hitObjectGetAttributesEXT(hit, 3);
            color = hitObjectGetWorldRayOriginEXT(kept[Record(hitObjectGetShaderRecordBufferHandleEXT(hit)).material]);
            kept[0] = hit; // error: not-assignable
            reorderThreadEXT(hit); // error: builtin-stage
        }");
}

#[test]
fn tile_images() {
    let start = "#version 460\n#extension GL_EXT_shader_tile_image : require\n";
    check_vulkan("frag", &format!("{start}
        layout(non_coherent_depth_attachment_readEXT) in;
        layout(location = 0) tileImageEXT attachmentEXT below[2];
        layout(location = 0) out vec4 color;
        layout(location = 2) out vec4 glow;
        layout(location = 1) tileImageEXT attachmentEXT again; // error: layout
        layout(location = 2) tileImageEXT uattachmentEXT ids; // error: type-mismatch
        layout(location = 8) tileImageEXT attachmentEXT far; // error: limit
        tileImageEXT attachmentEXT nowhere; // error: layout
        layout(location = 4) tileImageEXT vec4 plain; // error: declaration
        layout(binding = 0) uniform attachmentEXT bound; // error: declaration
        vec4 read(attachmentEXT from) {{ return colorAttachmentReadEXT(from, 1); }}
        void main() {{ color = read(below[1]) * depthAttachmentReadEXT() * stencilAttachmentReadEXT(2); }}"));
    check_vulkan(
        "frag",
        &format!(
            "{start}
        layout(binding = 0, input_attachment_index = 0) uniform subpassInput before;
        layout(location = 0) tileImageEXT attachmentEXT below; // error: declaration: subpass"
        ),
    );
}

#[test]
fn a_uniform_block_may_end_in_an_array_without_a_size() {
    check_vulkan(
        "vert",
        "#version 450
        #extension GL_EXT_uniform_buffer_unsized_array : require
        layout(binding = 0) uniform Bones { int count; mat4 bones[]; };
        mat4 last() { return bones[count - 1]; }
        int size() { return bones.length(); } // error: array-size",
    );
}

#[test]
fn wide_indices_need_their_extension() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_ARB_gpu_shader_int64 : require
        layout(binding = 0) buffer Huge { float values[]; };
        float at(uint64_t index) { return values[index]; } // error: version
        #extension GL_EXT_shader_64bit_indexing : require
        #pragma shader_64bit_indexing
        float last() { return values[values.length64() - 1]; }
        int size() { return values.length64(); } // error: type-mismatch",
    );
}

#[test]
fn memory_semantics_must_suit_their_operation() {
    check_vulkan("comp", "#version 450
        #extension GL_KHR_memory_scope_semantics : require
        layout(binding = 0) devicecoherent buffer Counter { uint n; };
        layout(binding = 1) coherent workgroupcoherent buffer Torn { uint m; }; // error: qualifier
        const int scope = gl_ScopeDevice, storage = gl_StorageSemanticsBuffer;
        void main() {
            atomicStore(n, 1u, scope, storage, gl_SemanticsRelease | gl_SemanticsMakeAvailable);
            controlBarrier(scope, scope, 0, gl_SemanticsRelaxed);
            atomicStore(n, 1u, scope, storage, gl_SemanticsAcquire); // error: builtin-usage: a store
            atomicLoad(n, scope, storage, gl_SemanticsAcquireRelease); // error: builtin-usage: a load
            atomicAdd(n, 1u, scope, 0, storage); // error: builtin-usage: the semantics
            atomicAdd(n, 1u, scope, 1, 0); // error: builtin-usage: the storage
            atomicAdd(n, 1u, scope, storage, gl_SemanticsAcquire | gl_SemanticsRelease); // error: builtin-usage: alone
            atomicAdd(n, 1u, scope, storage, gl_SemanticsMakeVisible); // error: builtin-usage: acquire
            atomicAdd(n, 1u, scope, storage, gl_SemanticsMakeAvailable); // error: builtin-usage: release
            atomicCompSwap(n, 1u, 2u, scope, storage, 0, storage, gl_SemanticsRelease); // error: builtin-usage: failed
            atomicCompSwap(n, 1u, 2u, scope, storage, gl_SemanticsVolatile, storage, 0); // error: builtin-usage: neither
            memoryBarrier(scope, storage, 0); // error: builtin-usage: acquire or release
            memoryBarrier(scope, 0, gl_SemanticsAcquire); // error: builtin-usage: storage class
            controlBarrier(scope, scope, storage, gl_SemanticsVolatile); // error: builtin-usage: Volatile
        }");
}

#[test]
fn nonuniform_is_for_inputs_and_plain_variables() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_EXT_nonuniform_qualifier : require
        layout(location = 0) nonuniformEXT flat in int index;
        nonuniformEXT int pick(nonuniformEXT int at) { nonuniformEXT int own = at; return own; }
        layout(location = 0) nonuniformEXT out vec4 color; // error: qualifier
        nonuniformEXT const int first = 0; // error: qualifier
        layout(binding = 0) nonuniformEXT uniform Block { int n; }; // error: qualifier
        struct Item { nonuniformEXT int id; }; // error: qualifier",
    );
}

#[test]
fn shared_blocks_stand_alone() {
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_EXT_shared_memory_block : require
        shared Words { uint words[4]; };
        shared Halves { uvec2 pair; } halves[2]; // error: declaration
        shared int loose; // error: declaration",
    );
}

#[test]
fn values_for_each_vertex_are_not_sampled() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_EXT_fragment_shader_barycentric : require
        layout(location = 0) pervertexEXT in int corners[];
        layout(location = 1) pervertexEXT centroid in float edges[]; // error: qualifier",
    );
}

#[test]
fn post_depth_coverage_needs_early_tests() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_EXT_post_depth_coverage : require
        layout(post_depth_coverage) in; // error: layout",
    );
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_ARB_post_depth_coverage : require
        layout(post_depth_coverage) in;",
    );
}

#[test]
fn an_unmodelled_extension_gives_no_false_errors() {
    check_vulkan(
        "rchit",
        "#version 460
        #extension GL_NV_ray_tracing : require // note: extension
        layout(location = 0) rayPayloadInNV vec4 payload;
        layout(shaderRecordNV) buffer Record { float gain; };
        void main() {
            payload = vec4(gl_HitTNV * gain, gl_InstanceID, gl_PrimitiveID, 1.0);
            vec2 wrong = payload; // error: type-mismatch
            gl_Position; // error: builtin-stage
        }",
    );
    check_vulkan(
        "comp",
        "#version 450
        #extension GL_NV_cooperative_matrix : require // note: extension
        void main() { fcoopmatNV<32, 3, 8, (2 > 1 ? 8 : 4)> tile; }",
    );
    super::check(
        "geom",
        "#version 120
        #extension GL_EXT_geometry_shader4 : enable // note: extension
        varying in vec3 normals[];
        varying out vec3 normal;
        void main() { normal = normals[0]; gl_Position = gl_PositionIn[0]; EmitVertex(); }",
    );
}

#[test]
fn memory_scopes_put_only_nonprivate_on_a_sampler() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_KHR_memory_scope_semantics : require
        layout(binding = 0) nonprivate uniform sampler2D ordered;
        layout(binding = 1) nonprivate readonly uniform sampler2D wrong; // error: qualifier
        coherent float plain; // error: qualifier
        void main() {}",
    );
}

#[test]
fn what_only_an_extension_has_names_it() {
    check_vulkan(
        "frag",
        "#version 450
        #extension GL_ARB_shader_stencil_export : require
        #extension GL_EXT_shader_16bit_storage : require
        out int gl_FragStencilRefARB;
        layout(binding = 0) buffer Data { f16vec4 halves; int which; };
        void main() {
            gl_FragStencilRefARB = nonuniformEXT(which); // error: version: `nonuniformEXT`
            halves.x = halves[1];
            halves.y = halves[which]; // error: version: 16-bit
        }",
    );
}
