//! What fragments get, and where their outputs go.

use std::sync::Arc;

use glsl_lens_vm::{Compare, Sampling};

use super::*;

/// Its right edge is at x = 2.5 of a picture that is 4 wide: two of that pixel's samples are inside.
const PART: [[f32; 4]; 4] =
    [[-1.0, -1.0, 0.0, 1.0], [0.25, -1.0, 0.0, 1.0], [0.25, 1.0, 0.0, 1.0], [-1.0, 1.0, 0.0, 1.0]];

fn cover(fragment: &str, samples: u32) -> Framebuffer {
    let mut target = target([4, 4], samples);
    draw(&program(VERTEX, fragment), Topology::Triangles, &COVER, State::default(), &mut target);
    target
}

#[test]
fn frag_coord_has_the_depth_and_the_inverse_of_w() {
    let mut target = target([12, 10], 1);
    let positions = COVER.map(|[x, y, ..]| [x * 4.0, y * 4.0, 2.0, 4.0]);
    let program = program(VERTEX, "void main() { color = gl_FragCoord; }");
    draw(&program, Topology::Triangles, &positions, State::default(), &mut target);
    assert_eq!(pixel(&target, 11, 9), [11.5, 9.5, 0.75, 0.25]);
    draw(
        &program,
        Topology::Triangles,
        &positions,
        State { zero_to_one_depth: true, ..State::default() },
        &mut target,
    );
    assert_eq!(pixel(&target, 0, 8), [0.5, 8.5, 0.5, 0.25]);
}

#[test]
fn frag_coord_can_count_whole_pixels_from_the_top() {
    let text = "layout(origin_upper_left, pixel_center_integer) in vec4 gl_FragCoord;
                void main() { color = gl_FragCoord; }";
    assert_eq!(pixel(&cover(text, 1), 1, 0), [1.0, 3.0, 0.5, 1.0]);
}

#[test]
fn interpolation_is_the_same_with_and_without_clipping() {
    let program = program(
        "in vec4 position; out float a; noperspective out float b; flat out float c;
         void main() { gl_Position = position; a = b = c = float(gl_VertexID == 1 ? 1 : gl_VertexID * 5); }",
        "in float a; noperspective in float b; flat in float c; void main() { color = vec4(a, b, c, 0); }",
    );
    // The pixel's weights in the window are 5/8, 1/4 and 1/8. Over w they are 10 : 1 : 2.
    for z in [0.0, 6.0] {
        let mut target = target([1, 2], 1);
        let positions = [[-1.0, -1.0, 0.0, 1.0], [12.0, -4.0, z, 4.0], [-1.0, 3.0, 0.0, 1.0]];
        draw(&program, Topology::Triangles, &positions, State::default(), &mut target);
        assert!(
            glam::Vec4::from(pixel(&target, 0, 0))
                .abs_diff_eq([21.0 / 13.0, 1.5, 10.0, 0.0].into(), 0.01)
        );
    }
}

#[test]
fn the_nearest_of_overlapping_small_triangles_wins() {
    let positions: Vec<_> =
        [0.5, -0.5, 0.0].iter().flat_map(|&z| COVER.map(|[x, y, ..]| [x, y, z, 1.0])).collect();
    for body in ["", "if (gl_FragCoord.x > 9.0) discard;", "gl_FragDepth = gl_FragCoord.z;"] {
        let program =
            program(VERTEX, &format!("void main() {{ color = vec4(gl_PrimitiveID); {body} }}"));
        let mut target = target([2, 2], 1);
        let state = State { depth_test: Some(Compare::Less), ..State::default() };
        let counters = draw(&program, Topology::Triangles, &positions, state, &mut target);
        assert_eq!((pixel(&target, 1, 1)[0], target.depth([1, 1, 0])), (1.0, Some(0.25)), "{body}");
        assert_eq!((counters.fragments, counters.depth_failed, counters.written), (12, 4, 8));
    }
}

#[test]
fn multisampling_averages_coverage_and_moves_the_centroid() {
    let program = program(
        "in vec4 position; out float a; centroid out float b;
         void main() { gl_Position = position; a = b = position.x * 2.0 + 2.0; }",
        "in float a; centroid in float b; void main() { color = vec4(1, a, b, gl_SampleMaskIn[0]); }",
    );
    let (mut target, [a, b, c, _]) = (target([4, 4], 4), PART);
    draw(&program, Topology::Triangles, &[a, b, c], State::default(), &mut target);
    assert_near(pixel(&target, 2, 0), [1.0, 2.5, 2.375, 5.0].map(|it| it / 2.0));
    assert_near(pixel(&target, 1, 0), [1.0, 1.5, 1.5, 15.0]);
}

#[test]
fn a_shader_that_asks_for_its_sample_runs_for_each() {
    let text = "void main() {
        color = gl_SampleID == 1 ? 4.0 * vec4(gl_FragCoord.xy, gl_SamplePosition.x, gl_NumSamples) : vec4(0);
    }";
    assert_eq!(pixel(&cover(text, 4), 2, 3), [2.875, 3.375, 0.875, 4.0]);
}

#[test]
fn the_sample_mask_removes_samples() {
    let text = "void main() { color = vec4(1); gl_SampleMask[0] = 11; }";
    assert_eq!(pixel(&cover(text, 4), 0, 0), [0.75; 4]);
    assert_eq!(cover(text, 4).floats(0), [[0.75; 4]; 16]);
    let layout = FramebufferLayout { samples: 4, ..FramebufferLayout::new([9, 9], Format::Rgba8) };
    let mut bytes = Framebuffer::new(layout).unwrap();
    draw(&program(VERTEX, text), Topology::Triangles, &COVER, State::default(), &mut bytes);
    assert_eq!(bytes.rgba8(0), [[191; 4]; 81]);
}

#[test]
fn each_output_goes_to_its_target_in_that_format() {
    let program = program(
        VERTEX,
        "layout(location = 1) out vec2 wide; layout(location = 2) out ivec4 whole; uniform float zero;
         void main() { color = vec4(-1, 0.5, 2, zero / zero); wide = vec2(-3, 1.0 / zero); whole = ivec4(-7); }",
    );
    let colors = vec![Format::Rgba8, Format::Float, Format::Integer];
    let mut target = Framebuffer::new(FramebufferLayout {
        colors,
        ..FramebufferLayout::new([9, 9], Format::Rgba8)
    })
    .unwrap();
    draw(&program, Topology::Triangles, &COVER, State::default(), &mut target);
    assert_eq!(target.rgba8(0), [[0, 128, 255, 0]; 81]);
    assert_eq!(target.floats(1), [[-3.0, f32::INFINITY, 0.0, 1.0]; 81]);
    assert_eq!(target.texel(2, [8, 8, 0]), Some([-7i32 as u32; 4]));
}

#[test]
fn a_later_pass_reads_a_framebuffer_as_a_texture() {
    let first = cover("void main() { color = gl_FragCoord; }", 1);
    let mut program = program(
        VERTEX,
        "uniform sampler2D last; void main() { color = texelFetch(last, ivec2(3, 1), 0); }",
    );
    assert!(program.set_texture("last", &Arc::new(first.texture(0).unwrap()), Sampling::default()));
    let mut target = target([1, 1], 1);
    draw(&program, Topology::Triangles, &COVER, State::default(), &mut target);
    assert_eq!(pixel(&target, 0, 0), [3.5, 1.5, 0.5, 1.0]);
}

#[test]
fn a_uniform_takes_its_initializer_from_any_stage() {
    let vertex = format!("uniform float shared_value = 3.0; {VERTEX}");
    let program =
        program(&vertex, "uniform float shared_value; void main() { color = vec4(shared_value); }");
    let mut target = target([1, 1], 1);
    draw(&program, Topology::Triangles, &COVER, State::default(), &mut target);
    assert_eq!(pixel(&target, 0, 0), [3.0; 4]);
}

#[test]
fn indices_and_instances_pick_attributes() {
    let program = program(
        "in vec4 position; in float shade; out float v;
         void main() { gl_Position = position + vec4(gl_InstanceID, 0, 0, 0); v = shade; }",
        "in float v; void main() { color = vec4(v); }",
    );
    let shades = Attribute { per_instance: true, ..Attribute::floats("shade", &[[2.0], [3.0]]) };
    let attributes = [Attribute::floats("position", &[[9.0, 9.0], [-0.5, 0.0]]), shades];
    let draw =
        Draw { indices: Some(&[1]), instances: 2, ..Draw::new(Topology::Points, &attributes, 2) };
    let mut target = target([2, 1], 1);
    program.draw(&draw, &mut target).unwrap();
    assert_eq!(target.floats(0), [[2.0; 4], [3.0; 4]]);
}
