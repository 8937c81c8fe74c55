use super::{check, check_lenient};

#[test]
fn a_builtin_of_another_stage_says_where_it_is_and_what_to_write() {
    check("tesc", "#version 410
        layout(vertices = 4) out;
        void main() {
            gl_Position = vec4(1.0); // error: builtin-stage: write `gl_out[gl_InvocationID].gl_Position`
            gl_out[1].gl_PointSize = 2.0; // error: output-index
            gl_in[2].gl_PointSize = 2.0; // error: builtin-readonly
            float shade = gl_FragCoord.x; // error: builtin-stage: it exists in fragment shaders
            EndPrimitive(); // error: builtin-stage
        }");
}

#[test]
fn a_builtin_of_another_version_offers_the_version_or_the_extension() {
    check(
        "frag",
        "#version 100
        precision mediump float;
        varying float height;
        void main() {
            float slope = dFdx(height); // error: builtin-version: GL_OES_standard_derivatives
            float whole = round(height); // error: builtin-version: `#version 300 es`
        }",
    );
}

#[test]
fn old_names_lead_to_their_modern_forms() {
    check(
        "frag",
        "#version 300 es
        precision mediump float;
        uniform sampler2D picture;
        varying vec2 uv; // error: version: write `in`
        void main() {
            vec4 texel = texture2D(picture, uv); // error: builtin-version: write `texture`
            gl_FragColor = texel; // error: builtin-version: declare an output
        }",
    );
}

#[test]
fn a_missing_stage_explains_everything_else() {
    check(
        "comp",
        "#version 330 // error: stage-version: GLSL 3.30 has no compute shaders
        layout(local_size_x = 8) in;
        shared uint total;
        void main() { total = gl_LocalInvocationIndex; barrier(); }",
    );
}

#[test]
fn per_vertex_keeps_only_its_redeclared_members() {
    check(
        "geom",
        "#version 450
        layout(lines) in;
        layout(points, max_vertices = 1) out;
        in gl_PerVertex { vec4 gl_Position; } gl_in[];
        out gl_PerVertex {
            vec4 gl_Position;
            vec2 gl_ClipDistance[2]; // error: builtin-redeclaration: not a `vec2[2]`
            float weight; // error: builtin-redeclaration: no member
        };
        out gl_PerVertex { vec4 gl_Position; }; // error: builtin-redeclaration: twice
        void main() {
            gl_Position = gl_in[1].gl_Position;
            gl_Position = gl_in[2].gl_Position; // error: index
            gl_Position.w = gl_in[0].gl_PointSize; // error: builtin-redeclaration: left out
            gl_PointSize = 1.0; // error: builtin-redeclaration: left out
        }",
    );
}

#[test]
fn per_vertex_has_one_form_in_each_place() {
    check("tesc", "#version 450
        layout(vertices = 2) out;
        float size() { return gl_in[0].gl_PointSize; }
        in gl_PerVertex { float gl_PointSize; } gl_in[]; // error: builtin-redeclaration: before any use
        out gl_PerVertex { vec4 gl_Position; }; // error: builtin-redeclaration: as `gl_out[]`");
    check(
        "frag",
        "#version 450
        in gl_PerVertex { vec4 gl_Position; }; // error: builtin-redeclaration",
    );
}

#[test]
fn frag_coord_is_redeclared_first_and_one_way() {
    check(
        "frag",
        "#version 150
        layout(pixel_center_integer) in vec4 gl_FragCoord;
        float column() { return gl_FragCoord.x; }
        layout(pixel_center_integer) in vec4 gl_FragCoord;
        in vec4 gl_FragCoord; // error: builtin-redeclaration: different layouts
        in vec3 gl_FragCoord; // error: builtin-redeclaration
        layout(pixel_center_integer) in vec2 uv; // error: builtin-redeclaration
        in bool gl_FrontFacing; // error: builtin-redeclaration: cannot be redeclared",
    );
    check("frag", "#version 420
        void near() { gl_FragDepth = 0.0; }
        layout(depth_less) out float gl_FragDepth; // error: builtin-redeclaration: before its first use");
}

#[test]
fn builtin_arrays_grow_up_to_their_limit() {
    check(
        "vert",
        "#version 130
        void clip(int plane) {
            gl_ClipDistance[3] = 1.0;
            gl_ClipDistance[99] = 1.0; // error: index: gl_MaxClipDistances
            gl_ClipDistance[plane] = 1.0; // error: index: constant indices
        }
        out float gl_ClipDistance[2]; // error: array-size: element 3",
    );
}

#[test]
fn a_fragment_shader_writes_its_colour_one_way() {
    check(
        "frag",
        "#version 130
        out vec4 color;
        void main() {
            color = vec4(1.0);
            gl_FragColor = vec4(1.0); // error: builtin-usage
        }",
    );
}

#[test]
fn some_calls_have_rules_of_their_own() {
    check(
        "tesc",
        "#version 400
        layout(vertices = 1) out;
        void wait() { barrier(); } // error: builtin-usage: outside `main`
        void main() {
            barrier();
            if (gl_InvocationID == 0) barrier(); // error: builtin-usage: inside a branch
        }",
    );
    check(
        "frag",
        "#version 430
        in vec2 uv;
        uniform sampler2D picture;
        uniform ivec2 shift;
        layout(r32ui) readonly uniform uimage2D counts;
        layout(binding = 0) buffer Totals { uint total; writeonly uint last; };
        void keep(uimage2D image) {}
        void main() {
            vec2 copy = interpolateAtCentroid(uv);
            interpolateAtCentroid(copy); // error: builtin-usage: must be an input
            textureOffset(picture, uv, shift); // error: not-constant
            textureGather(picture, uv, 4); // error: builtin-usage
            imageStore(counts, shift, uvec4(0)); // error: qualifier: `readonly`
            keep(counts); // error: qualifier: the parameter must be too
            uint own = atomicAdd(total, 1u);
            atomicAdd(own, 1u); // error: builtin-usage
            last = own;
            own = last; // error: qualifier: `writeonly`
        }",
    );
}

#[test]
fn the_work_group_size_is_known_after_its_layout() {
    check(
        "comp",
        "#version 430
        const uint early = gl_WorkGroupSize.x; // error: builtin-usage
        layout(local_size_x = 4, local_size_y = 2) in;
        shared float tile[gl_WorkGroupSize.x * gl_WorkGroupSize.y];
        void main() { tile[8] = 0.0; } // error: index",
    );
}

#[test]
fn no_version_and_no_stage_allow_everything() {
    check_lenient(
        "",
        "attribute vec3 position;
        varying vec2 uv;
        uniform sampler2D picture;
        float inverse(float x) { return 1 / x; }
        void main() {
            uv = vec2(inverse(2.0), inverse(mat2(1))[0].x);
            vec4 sample = texture2D(picture, uv) + texture(picture, gl_FragCoord.xy);
            gl_Position = sample * pow(2, 3);
            gl_FragColor = position; // error: type-mismatch
        }",
    );
}

#[test]
fn modern_forms_are_offered_only_where_they_work() {
    check(
        "frag",
        "#version 300 es
        precision highp float;
        uniform sampler2D texture;
        void main() {
            vec4 texel = texture2D(texture, vec2(0)); // error: builtin-version: rename your variable
            gl_FragData[0] = texel; // error: builtin-version: an output for each index
        }",
    );
}

#[test]
fn the_candidates_of_a_lookup_are_those_of_its_sampler() {
    let text = "#version 330\nuniform sampler2D s;\nvoid main() { texture(s, vec3(0)); }";
    let findings = super::Setup::strict("frag").findings(text);
    assert_eq!(findings[0].help, ["candidate: `gvec4 texture(gsampler2D sampler, vec2 P)`"]);
}

#[test]
fn glsl_es_forbids_writing_the_depth_after_early_tests() {
    let shader = |version: &str, mark: &str| {
        format!(
            "#version {version}\nlayout(early_fragment_tests) in;\nvoid main() {{ gl_FragDepth = 0.5; }} {mark}"
        )
    };
    check("frag", &shader("310 es", "// error: builtin-usage"));
    check("frag", &shader("420", ""));
}

#[test]
fn frag_data_becomes_an_array_that_is_long_enough() {
    let text = "#version 300 es\nvoid main() { gl_FragData[2] = vec4(0); gl_FragData[0].x = 1.0; }";
    let fix = &super::Setup::strict("frag").findings(text)[0].fixes[0].clone();
    assert_eq!(
        glsl_lens_base::Edit::apply(text, &fix.edits),
        "#version 300 es\nout mediump vec4 fragData[3];\nvoid main() { fragData[2] = vec4(0); fragData[0].x = 1.0; }"
    );
}
