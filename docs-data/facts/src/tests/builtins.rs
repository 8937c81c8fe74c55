use super::dialect;
use crate::*;

fn declaration(name: &str, text: &str) -> Option<String> {
    let found = variables(name).iter().find(|it| it.availability.allows(&dialect(text)));
    found.map(|variable| format!("{variable:#}"))
}

fn overload(signature: &str) -> &'static Overload {
    let name = signature.split([' ', '(']).nth(1).unwrap();
    overloads(name).iter().find(|it| it.to_string() == signature).expect(signature)
}

#[test]
fn a_name_has_a_declaration_for_each_direction_and_precision() {
    assert_eq!(declaration("gl_Layer", "430 geom").unwrap(), "out highp int gl_Layer");
    assert_eq!(declaration("gl_Layer", "430 frag").unwrap(), "in highp int gl_Layer");
    assert_eq!(declaration("gl_Layer", "420 frag"), None);
    assert_eq!(declaration("gl_PointSize", "100 vert").unwrap(), "out mediump float gl_PointSize");
    assert_eq!(
        declaration("gl_TessLevelOuter", "400 tese").unwrap(),
        "patch in highp float gl_TessLevelOuter[4]"
    );
}

#[test]
fn gl_position_is_a_plain_output_except_in_tessellation_control() {
    assert_eq!(variables("gl_Position")[0].block, Some("gl_PerVertex"));
    assert!(declaration("gl_Position", "400 tese").is_some());
    assert_eq!(declaration("gl_Position", "400 tesc"), None);
    assert_eq!(declaration("gl_out", "400 tesc").unwrap(), "out gl_PerVertex gl_out[]");
}

#[test]
fn the_members_of_a_block_have_their_own_availability() {
    let members = |text| -> Vec<_> {
        let all = builtin_struct("gl_PerVertex").unwrap().members.iter();
        all.filter(|it| it.availability.allows(&dialect(text))).map(|it| it.name).collect()
    };
    assert_eq!(members("320 es geom"), ["gl_Position"]);
    assert_eq!(members("320 es geom GL_OES_geometry_point_size"), ["gl_Position", "gl_PointSize"]);
    assert_eq!(members("330 geom"), ["gl_Position", "gl_PointSize", "gl_ClipDistance"]);
}

#[test]
fn generics_of_one_axis_vary_together() {
    assert_eq!(
        overload("vec3 frexp(vec3 x, out ivec3 exp)").generic,
        "genFType frexp(genFType x, out genIType exp)"
    );
    assert_eq!(overloads("floatBitsToInt").len(), 4);
    overload("mat3x2 outerProduct(vec2 c, vec3 r)");
}

#[test]
fn an_overload_needs_the_types_of_its_parameters() {
    let sqrt = overload("double sqrt(double x)").availability;
    assert!(sqrt.allows(&dialect("400")) && !sqrt.allows(&dialect("330")));
    let abs = overload("float16_t abs(float16_t x)").availability;
    assert!(abs.allows(&dialect("450 GL_EXT_shader_explicit_arithmetic_types")));
    assert!(!abs.allows(&dialect("450 GL_EXT_shader_16bit_storage")));
}

#[test]
fn only_fragment_shaders_take_a_bias() {
    let stages = |signature| overload(signature).availability.all_stages();
    assert_eq!(stages("vec4 texture(sampler2D sampler, vec2 P)"), Stages::ALL);
    assert_eq!(
        stages("vec4 texture(sampler2D sampler, vec2 P, float bias)"),
        Stages::from_iter([Stage::Fragment])
    );
}

#[test]
fn a_gather_offset_is_constant_until_gpu_shader5() {
    let gather = overload("vec4 textureGatherOffset(sampler2D sampler, vec2 P, ivec2 offset)");
    assert!(gather.parameters[1].varying_in.is_none());
    let varying = gather.parameters[2].varying_in.unwrap();
    assert!(varying.allows(&dialect("320 es")) && !varying.allows(&dialect("310 es")));
}

#[test]
fn limits_go_by_either_kind_of_name() {
    assert_eq!(limit("gl_MinProgramTexelOffset"), Some(-32));
    assert_eq!(limit("MAX_VERTEX_STREAMS"), Some(4));
    assert_eq!(limit("gl_MaxComputeWorkGroupSize"), None);
    assert_eq!(limit("gl_Position"), None);
}

#[test]
fn unknown_names_have_nothing() {
    for name in ["", "gl_", "gl_Positio", "zzz"] {
        assert!(variables(name).is_empty() && overloads(name).is_empty(), "{name}");
    }
}
