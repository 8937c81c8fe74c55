use std::sync::Arc;

use glsl_lens_facts::Stage;
use glsl_lens_vm::{
    Bindings, Compare, Filter, Mask, Sampling, Swizzle, Texels, Texture, TextureError, TextureKind,
    Wrap,
};

use crate::support::{check_bound, executor, on_every_backend};

/// Each texel is (x, y, z, its index).
fn numbered(kind: TextureKind, size: [u32; 3]) -> Texture {
    let texel =
        |i: u32| [i % size[0], i / size[0] % size[1], i / size[0] / size[1], i].map(|it| it as f32);
    let texels: Vec<_> = (0..size.iter().product()).map(texel).collect();
    Texture::new(kind, size, Texels::Float(&texels)).unwrap().with_mipmaps()
}

fn nearest() -> Sampling {
    Sampling {
        magnify: Filter::Nearest,
        minify: Filter::Nearest,
        mipmap: Some(Filter::Nearest),
        ..Sampling::default()
    }
}

#[track_caller]
fn check(ty: &str, texture: Texture, sampling: Sampling, lines: &str) {
    let texture = Arc::new(texture);
    let declarations = format!("uniform {ty} t;\n#define QUAD vec2(lane & 1, lane >> 1 & 1)");
    check_bound(&declarations, lines, |_, bindings| {
        bindings.set_texture(0, texture.clone(), sampling)
    });
}

#[test]
fn lookups_in_2d() {
    let lines = "texture(t, vec2(0.375, 0.5)).xy == vec2(1, 1.5) && texture(t, vec2(0, 1.125)).xy == vec2(1.5, 0)
        textureLod(t, vec2(0.25), 1.0).x == 0.5 && textureLod(t, vec2(0.25), 1.5).x == 1.0 && textureLod(t, vec2(0.25), 9.0).x == 1.5
        texture(t, QUAD / 2.0 + 0.25).xy == QUAD * 2.0 + 0.5 && texture(t, QUAD / 2.0 + 0.25, 1.0).x == 1.5
        textureQueryLod(t, QUAD * 4.0) == vec2(2, 4) && textureGrad(t, vec2(0.25), vec2(0), vec2(0.5, 0)).x == 0.5
        textureProj(t, vec4(0.75, 1.25, 9, 2)).xy == vec2(1, 2) && textureOffset(t, vec2(0.375), ivec2(-2, 1)).xy == vec2(3, 2)
        textureGather(t, vec2(0.5), 3) == vec4(9, 10, 6, 5)
        textureGatherOffsets(t, vec2(0.5), ivec2[](ivec2(0), ivec2(1, 0), ivec2(0, 1), ivec2(-1)), 3) == vec4(5, 6, 9, 0)
        texelFetchOffset(t, ivec2(1), 0, ivec2(2, 0)).w == 7.0 && texelFetch(t, ivec2(lane + 4), 0) == vec4(0)
        textureSize(t, 1) == ivec2(2) && textureQueryLevels(t) == 3";
    check("sampler2D", numbered(TextureKind::D2, [4, 4, 1]), Sampling::default(), lines);
}

#[test]
fn wrap_modes() {
    for (wrap, texels) in [
        (Wrap::Repeat, "2, 3, 0, 1"),
        (Wrap::MirroredRepeat, "1, 0, 3, 2"),
        (Wrap::ClampToEdge, "0, 0, 3, 3"),
        (Wrap::MirrorClampToEdge, "1, 0, 3, 3"),
        (Wrap::ClampToBorder, "9, 9, 9, 9"),
    ] {
        let line = format!(
            "texture(t, vec2(vec4(-1.5, -0.5, 4.5, 5.5)[lane / 16] / 4.0, 0)).x == vec4({texels})[lane / 16]"
        );
        let sampling = Sampling { wrap: [wrap; 3], border: [9.0; 4], ..nearest() };
        check("sampler2D", numbered(TextureKind::D2, [4, 1, 1]), sampling, &line);
    }
}

#[test]
fn other_dimensions() {
    let linear = Sampling::default();
    check(
        "sampler1DArray",
        numbered(TextureKind::D1Array, [2, 3, 1]),
        linear,
        "texture(t, vec2(0.5, 1.6)).xy == vec2(0.5, 2)",
    );
    check(
        "sampler2DArray",
        numbered(TextureKind::D2Array, [2, 2, 3]),
        linear,
        "texture(t, vec3(0.5, 0.5, 7)).z == 2.0 && textureSize(t, 1) == ivec3(1, 1, 3)",
    );
    check(
        "sampler3D",
        numbered(TextureKind::D3, [2, 2, 4]),
        linear,
        "texture(t, vec3(0.25, 0.5, 0.5)).xyz == vec3(0, 0.5, 1.5)",
    );
    check(
        "sampler2DRect",
        numbered(TextureKind::D2, [4, 4, 1]),
        linear,
        "texture(t, vec2(3, 1.5)).xy == vec2(2.5, 1)",
    );
    check(
        "sampler2DMS",
        numbered(TextureKind::Multisample(4), [2, 2, 4]),
        linear,
        "texelFetch(t, ivec2(1), 2).z == 2.0 && textureSamples(t) == 4",
    );
    let integers =
        Texture::new(TextureKind::D1, [2, 1, 1], Texels::Integer(&[[1, 2, 3, 4], [u32::MAX; 4]]));
    check("isampler1D", integers.unwrap(), linear, "texture(t, 0.6) == ivec4(-1)");
}

#[test]
fn cube_maps_have_no_seams() {
    let lines = "texture(t, vec4(2, 1, -1, 0)).xyz == vec3(1, 0, 0) && texture(t, vec4(1, -2, 1, 1)).xyz == vec3(1, 0, 9)
        texture(t, vec4(1, 0, 1, 0)).z == 2.0 && textureSize(t, 0) == ivec3(2)";
    check(
        "samplerCubeArray",
        numbered(TextureKind::D2Array, [2, 2, 12]),
        Sampling::default(),
        lines,
    );
}

#[test]
fn shadow_lookups_filter_their_comparisons() {
    let sampling =
        Sampling { compare: Compare::Less, swizzle: [Swizzle::Zero; 4], ..Sampling::default() };
    let lines = "texture(t, vec3(0.625, 0.5, 0.5)) == 0.75 && textureGather(t, vec2(0.5), 0.5) == vec4(0, 1, 1, 0)";
    check("sampler2DShadow", numbered(TextureKind::D2, [2, 2, 1]), sampling, lines);
}

#[test]
fn images_are_read_and_written() {
    let image = Texture::new(TextureKind::D2, [8, 8, 1], Texels::Integer(&[[0; 4]; 64])).unwrap();
    let lines = "ivec2 p = ivec2(lane % 8, lane / 8); imageStore(t, p, ivec4(lane)); imageStore(t, p + 8, ivec4(-1)); \
        imageAtomicAdd(t, p, 5) == lane && imageLoad(t, p.yx).x == lane % 8 * 8 + lane / 8 + 5 && imageSize(t) == ivec2(8)";
    check("layout(r32i) iimage2D", image, Sampling::default(), lines);
}

#[test]
fn each_lane_may_name_another_sampler() {
    let texture = Arc::new(numbered(TextureKind::D2, [2, 1, 1]));
    let line =
        "texture(t[lane % 2], vec2(0.75)) == (lane % 2 == 1 ? vec4(1, 0, 0, 1) : vec4(0, 0, 0, 1))";
    check_bound("uniform sampler2D t[2];", line, |_, bindings| {
        bindings.set_texture(1, texture.clone(), nearest())
    });
}

#[test]
fn vulkan_joins_textures_with_samplers() {
    let text = "#version 450 // vulkan
        layout(binding = 0) uniform texture2D t; layout(binding = 1) uniform sampler s;
        layout(push_constant) uniform Push { float u; } push; layout(constant_id = 0) const float scale = 3.0;
        layout(location = 0) out float result; void main() { result = scale * texture(sampler2D(t, s), vec2(push.u)).x; }";
    for shader in on_every_backend(Stage::Fragment, &[text]) {
        let mut bindings = Bindings::new(&shader);
        bindings.set_texture(0, Arc::new(numbered(TextureKind::D2, [2, 1, 1])), nearest());
        bindings.set_numbers(shader.interface().uniform("Push.u").unwrap(), &[0.6]);
        let mut executor = executor(&shader, &bindings);
        executor.run(Mask::MAX, 0).unwrap();
        assert_eq!(executor.outputs()[0].floats()[0], 3.0);
    }
}

#[test]
fn texels_must_fit_the_size() {
    let make = |size| Texture::new(TextureKind::D2, size, Texels::Rgba8(&[[0; 4]; 3])).unwrap_err();
    assert_eq!(make([2, 2, 1]), TextureError::Texels(0));
    assert_eq!(make([0, 2, 1]), TextureError::Size([0, 2, 1]));
    assert_eq!(make([1 << 16, 1 << 16, 1]), TextureError::Size([1 << 16, 1 << 16, 1]));
}
