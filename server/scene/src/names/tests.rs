use glsl_lens_facts::{Numeric, Scalar};

use super::*;

fn vector(size: u8) -> Numeric {
    Numeric::vector(Scalar::Float, size)
}

#[test]
fn names_fall_into_words() {
    assert_eq!(words("ubo.uMVPMatrix2"), ["u", "mvp", "matrix"]);
    assert_eq!(words("a_tex_coord0"), ["a", "tex", "coord"]);
    assert_eq!(words("RENDERSIZE"), ["rendersize"]);
}

#[test]
fn attributes_are_known_by_their_usual_names() {
    for (attribute, names) in [
        (Some(Attribute::Position), "position aPos a_position in_Position aVertexPosition vertex"),
        (Some(Attribute::Position), "vertexPosition_modelspace gl_Vertex piglit_vertex FragPos"),
        (Some(Attribute::Normal), "normal aNormal vertexNormal v_norm gl_Normal N"),
        (Some(Attribute::Uv), "uv vUv aTexCoords texcoord0 vertexUV gl_MultiTexCoord0 st v_tc"),
        (Some(Attribute::Uv), "isf_FragNormCoord"),
        (Some(Attribute::Color), "color aColor fragColour vertexColor gl_Color"),
        (Some(Attribute::Tangent), "tangent aTangent"),
        (Some(Attribute::Bitangent), "aBitangent binormal"),
        (None, "instancePosition lightPos weights gl_SecondaryColor"),
    ] {
        for name in names.split(' ') {
            assert_eq!(Attribute::of(name, vector(3)), attribute, "{name}");
        }
    }
}

#[test]
fn matrices_are_known_by_their_usual_names() {
    use Space::*;
    let between = |from, to| Matrix { from, to, inverse: false, transpose: false };
    let inverse = |from, to| Matrix { inverse: true, ..between(from, to) };
    for (matrix, names) in [
        (
            Some(between(Object, Clip)),
            "mvp MVP uMVPMatrix u_modelViewProjectionMatrix WorldViewProj",
        ),
        (Some(between(Object, View)), "modelViewMatrix uMVMatrix gl_ModelViewMatrix modelview"),
        (Some(between(Object, World)), "model ubo.model m_model M u_world transform u_matrix"),
        (Some(between(World, View)), "view viewMatrix m_view V iViewMatrix m_camera"),
        (Some(between(World, Clip)), "viewProj VP worldToClip"),
        (Some(between(View, Clip)), "projection ubo.proj uPMatrix P m_proj"),
        (Some(inverse(World, View)), "inverseView u_inverseViewMatrix cameraToWorld"),
        (
            Some(Matrix { transpose: true, ..inverse(Object, View) }),
            "normalMatrix uNMatrix gl_NormalMatrix",
        ),
        (None, "warp lightSpaceMatrix viewportMatrix"),
    ] {
        for name in names.split(' ') {
            assert_eq!(Matrix::of(name), matrix, "{name}");
        }
    }
}

#[test]
fn a_supply_must_fit_the_type() {
    assert_eq!(Supply::of("u_time", vector(1)), Some(Supply::Time));
    assert_eq!(Supply::of("u_time", vector(3)), None);
    assert_eq!(Supply::of("u_mouse", vector(2)), Some(Supply::Pointer));
    assert_eq!(Supply::of("mouse", vector(2)), Some(Supply::RelativePointer));
    assert_eq!(Supply::of("lights[1].position", vector(3)), Some(Supply::LightPosition));
    assert_eq!(Supply::of("frame.time", vector(1)), Some(Supply::Time));
    assert!(is_color("u_baseColor") && is_color("material.diffuse") && !is_color("collision"));
}
