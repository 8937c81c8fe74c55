use super::dialect;
use crate::*;

fn of(name: &str) -> &'static Availability {
    variables(name).first().map_or_else(|| overloads(name)[0].availability, |it| it.availability)
}

#[track_caller]
fn check(name: &str, allowed: &[&str], refused: &[&str]) {
    for text in allowed {
        assert!(of(name).allows(&dialect(text)), "{name} should be in {text}");
    }
    for text in refused {
        assert!(!of(name).allows(&dialect(text)), "{name} should not be in {text}");
    }
}

fn version_remedy(name: &str, text: &str) -> Option<String> {
    of(name).remedies(&dialect(text)).version.map(Version::directive)
}

#[test]
fn the_families_count_their_versions_apart() {
    check("bitCount", &["400", "460", "310 es"], &["330", "300 es", "100"]);
}

#[test]
fn removed_built_ins_stay_in_the_compatibility_profile() {
    check(
        "gl_Vertex",
        &["110", "130", "140 GL_ARB_compatibility", "150 compatibility", "460 compatibility"],
        &["140", "150", "150 GL_ARB_compatibility", "100", "110 frag"],
    );
    check("gl_FragColor", &["410", "420 compatibility", "100"], &["420", "300 es"]);
    check("shadow2D", &["330"], &["330 vulkan"]);
}

#[test]
fn a_strict_range_ends_in_the_compatibility_profile_too() {
    let reserved = keyword("packed").unwrap().reserved;
    assert!(reserved.allows(&dialect("410 compatibility")));
    assert!(!reserved.allows(&dialect("450 compatibility")));
}

#[test]
fn each_alternative_has_its_own_stages() {
    let stages = |text| of("barrier").stages(&dialect(text)).iter().collect::<Vec<_>>();
    assert_eq!(stages("330 frag"), []);
    assert_eq!(stages("400 frag"), [Stage::TessControl]);
    assert_eq!(stages("310 es"), [Stage::Compute]);
    assert_eq!(of("barrier").all_stages().iter().count(), 4);
}

#[test]
fn no_version_allows_any_version_and_extension_of_the_target() {
    check("gl_FragStencilRefARB", &["", "frag"], &["vert"]);
    check("gl_VertexIndex", &["vulkan"], &[""]);
}

#[test]
fn an_extension_brings_those_that_it_implies() {
    check("subgroupElect", &["450 GL_KHR_shader_subgroup_vote"], &["450"]);
    let pack = Extension::from_name("GL_ANDROID_extension_pack_es31a").unwrap();
    assert!(pack.implies().iter().any(|it| it.name() == "GL_EXT_shader_io_blocks"));
}

#[test]
fn an_extension_works_once_enabled_in_too_old_a_version() {
    check(
        "packInt2x32",
        &["330 GL_ARB_gpu_shader_int64"],
        &["330", "320 es GL_ARB_gpu_shader_int64"],
    );
    // Here the extension is fine in 1.20, but this part of it needs 1.30.
    let with = |version| format!("{version} GL_ARB_shading_language_420pack");
    check("gl_MaxProgramTexelOffset", &[&with(130)], &[&with(120)]);
}

#[test]
fn the_version_remedy_is_the_smallest_change() {
    assert_eq!(version_remedy("bitCount", "120").unwrap(), "400");
    assert_eq!(version_remedy("bitCount", "330 compatibility").unwrap(), "400 compatibility");
    assert_eq!(version_remedy("bitCount", "100").unwrap(), "310 es");
    assert_eq!(version_remedy("gl_Vertex", "330").unwrap(), "330 compatibility");
    assert_eq!(version_remedy("gl_FragColor", "300 es").unwrap(), "100");
    assert_eq!(version_remedy("gl_Vertex", "330 frag"), None);
}

#[test]
fn remedies_name_only_extensions_that_can_be_enabled() {
    let names = |name, text| -> Vec<_> {
        of(name).remedies(&dialect(text)).extensions.iter().map(|it| it.name()).collect()
    };
    assert_eq!(names("dFdx", "100 frag"), ["GL_OES_standard_derivatives"]);
    assert_eq!(names("gl_Vertex", "140"), ["GL_ARB_compatibility"]);
    assert!(names("dFdx", "100 vert").is_empty());
    assert!(names("packDouble2x32", "130").is_empty());
}

#[test]
fn the_target_can_be_the_remedy() {
    let remedies = of("gl_VertexIndex").remedies(&dialect("450 vert"));
    assert_eq!(remedies, Remedies { target: Some(Target::Vulkan), ..Remedies::default() });
    assert_eq!(of("sin").remedies(&dialect("450")), Remedies::default());
}

#[test]
fn availabilities_read_as_prose() {
    let uvec2 = keyword("uvec2").unwrap().availability;
    assert_eq!(uvec2.to_string(), "GLSL 1.30, GLSL ES 3.00 or GL_EXT_gpu_shader4");
    assert_eq!(
        of("gl_FragColor").to_string(),
        "GLSL 1.10 to 4.10, the compatibility profile or GLSL ES 1.00 only"
    );
    assert_eq!(of("gl_VertexIndex").to_string(), "GLSL for Vulkan");
    assert_eq!(of("gl_FragDepthEXT").to_string(), "GL_EXT_frag_depth (in GLSL ES 1.00 only)");
    assert_eq!(keyword("goto").unwrap().availability.to_string(), "no version of GLSL");
    assert_eq!(
        of("unpackUnorm2x16").to_string(),
        "GLSL 4.00, GLSL ES 3.00, GL_ARB_shading_language_packing (in GLSL 1.30) \
         or GL_ARB_gpu_shader5 (in GLSL 1.30)"
    );
    assert_eq!(of("barrier").describe_in(Stage::Mesh), "GL_EXT_mesh_shader");
}
