use glsl_lens_facts::{Extension, Stage, Target, Version};

use super::{check, check_fix, check_strict, check_tokens, check_with, preprocess, strict, tokens};
use crate::{Options, TokenKind};

#[test]
fn the_version_comes_from_the_directive_or_the_options() {
    assert_eq!(check("/* a */ #version 300 es").dialect.version, Some(Version::es(300)));
    assert_eq!(check("").dialect.version, None);
    assert_eq!(check_strict("").dialect.version, Some(Version::desktop(110)));
    let options = Options { default_version: Some(Version::es(100)), ..strict() };
    assert_eq!(check_with("", &options).dialect.version, Some(Version::es(100)));
}

#[test]
fn a_wrong_or_late_version_is_one_error() {
    check_fix("#version 300\nuint a = 1u;", "#version 300 es\nuint a = 1u;");
    check_fix("#version 3.3\n", "#version 330\n");
    check_fix("#version 330;\n", "#version 330\n");
    check_fix("int a;\n#version 330\n", "#version 330\nint a;\n");
    let late = check_strict("uint a = 1u;\n#version 330 // error: before everything");
    assert_eq!(late.dialect.version, Some(Version::desktop(330)));
    check("#version 330\n#version 330 // error: one `#version`");
    check("/* a */\n#version 300 es // warning: first line");
}

#[test]
fn predefined_macros() {
    check_tokens(
        "#version 100\nGL_ES GL_FRAGMENT_PRECISION_HIGH GL_OES_standard_derivatives GL_core_profile",
        "1 1 1 GL_core_profile",
    );
    check_tokens(
        "#version 150\nGL_ES GL_core_profile GL_compatibility_profile VULKAN",
        "GL_ES 1 GL_compatibility_profile VULKAN",
    );
    let options =
        Options { stage: Some(Stage::Vertex), target: Target::Vulkan, ..Options::default() };
    assert_eq!(tokens(&preprocess("#version 450\nVULKAN GL_VERTEX_SHADER", &options)), "100 1");
}

#[test]
fn extensions_hold_from_their_directive_on() {
    let unit = check(
        "#version 330\nint a;\n#extension GL_ARB_gpu_shader5 : warn\nint b;\n#extension all : disable\nint c;",
    );
    let extension = Extension::from_name("GL_ARB_gpu_shader5").unwrap();
    assert_eq!(
        [2, 3, 6].map(|token| unit.dialect_at(token).extensions.contains(extension)),
        [false, true, false]
    );
    assert!(unit.warned_extension_changes[0].1.contains(extension));
}

#[test]
fn rectangle_textures_are_on_until_they_are_disabled() {
    let kind = |text| check_strict(text).tokens[1].kind;
    assert_eq!(kind("uniform sampler2DRect a;"), TokenKind::TypeName);
    assert_eq!(
        kind("#extension GL_ARB_texture_rectangle : disable\nuniform sampler2DRect a;"),
        TokenKind::Name
    );
}

#[test]
fn wrong_extensions() {
    let unit = check_strict(
        "#version 100
#extension all : enable // error: only goes with
#extension GL_FOO_bar : require // error: no extension
#extension GL_FOO_bar : enable // warning: no extension
#extension GL_ARB_gpu_shader5 : require // error: needs
#extension GL_ARB_gpu_shader5 : enable // warning: needs
#extension all : WARN // error: expected `require`
int a;
#extension all : warn // error: before all declarations",
    );
    assert!(!unit.incomplete);
    assert!(
        check_strict(
            "#extension GL_NV_new : require // note: not modelled\n#extension GL_NV_new : warn\n#ifndef GL_NV_new\n#error\n#endif"
        )
        .incomplete
    );
}

#[test]
fn literals_are_checked_against_the_version() {
    check_strict(
        "#version 100
float a = 1.0f; // error: the suffix `f`
int b = 1u; // error: the suffix `u`
int c = 4294967296; // warning: 32 bits
float d = 1e; // error: exponent
int e = 1x; // error: suffix",
    );
    check_strict(
        "#version 330\nint a = 0xFFFFFFFF;\nint b = 4294967296; // error: 32 bits\nfloat c = 1.0lf; // error: `lf`",
    );
    check_fix("float a = 1f;", "float a = 1.0;");
}

#[test]
fn pragmas_and_host_directives() {
    check_strict(
        "#pragma debug(on)\nvoid f() {\n#pragma optimize(off) // error: outside functions\n}\n#pragma debug(off)",
    );
    assert!(check("#pragma STDGL invariant(all)\n#pragma ¤ ' anything").invariant_all.is_some());
    let options = Options { host_directives: vec!["iChannel*".to_owned()], ..Options::default() };
    check_with("#iChannel0::Type \"CubeMap\"\n#iUniform float a // error: no directive", &options);
}
