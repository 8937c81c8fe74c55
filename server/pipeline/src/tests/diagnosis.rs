//! Counters, errors and the inspector.

use glsl_lens_sema::hir::Value;
use glsl_lens_vm::{Compare, RunError};

use super::*;
use crate::{ClipPlane, DrawError, Face, Fate, FramebufferError};

fn counters(position: &str, fragment: &str, state: State) -> Counters {
    let vertex = format!("in vec4 position; void main() {{ {position}; }}");
    let program = program(&vertex, &format!("void main() {{ color = vec4(1); {fragment}; }}"));
    draw(&program, Topology::Triangles, &COVER, state, &mut target([4, 4], 1))
}

#[test]
fn counters_name_the_plane_that_removed_a_primitive() {
    let cases = [
        ("gl_Position = position - vec4(9, 0, 0, 0)", ClipPlane::Left),
        ("gl_Position = position + vec4(0, 9, 0, 0)", ClipPlane::Top),
        ("gl_Position = position + vec4(0, 0, 2, 0)", ClipPlane::Far),
        ("gl_Position = position - vec4(0, 0, 2, 0)", ClipPlane::Near),
        ("gl_Position = -position", ClipPlane::Eye),
        ("gl_Position = position; gl_ClipDistance[0] = -1.0", ClipPlane::User),
        ("gl_Position = position; gl_CullDistance[0] = -1.0", ClipPlane::User),
    ];
    for (position, plane) in cases {
        let counters = counters(position, "", State::default());
        assert_eq!((counters.clipped_by(plane), counters.fragments), (1, 0), "{position}");
    }
}

#[test]
fn counters_tell_the_other_reasons_for_a_blank_picture() {
    let plain = |position: &str| counters(position, "", State::default());
    assert_eq!(plain("").zero_positions, 3);
    assert_eq!(plain("gl_Position = vec4(position.xyz, 0)").zero_w, 3);
    assert_eq!(plain("gl_Position = position / position.z").non_finite_positions, 3);
    assert_eq!(plain("gl_Position = position.xxzw").degenerate, 1);
    let copy = "gl_Position = position";
    assert_eq!(counters(copy, "", State { cull: Some(Face::Front), ..State::default() }).culled, 1);
    let mirrored = State { cull: Some(Face::Front), front_clockwise: true, ..State::default() };
    assert_eq!(counters(copy, "", mirrored).written, 16);
    assert_eq!(counters(copy, "discard", State::default()).discarded, 16);
    assert_eq!(
        counters(copy, "", State { depth_test: Some(Compare::Greater), ..State::default() })
            .depth_failed,
        16
    );
}

#[test]
fn the_inspector_tells_of_the_fragment_that_shows() {
    let program = program_with(
        "in vec4 position; out float z; void main() { gl_Position = position; z = position.z; }",
        "in float z; void main() { float twice = z * 2.0; if (gl_FragCoord.x > 3.0) discard; color = vec4(twice); }",
        &Options { trace: true, ..Options::default() },
    );
    let positions: Vec<_> =
        [0.5, -0.5, 0.0].iter().flat_map(|&z| COVER.map(|[x, y, ..]| [x, y, z, 1.0])).collect();
    let attributes = [Attribute::floats("position", &positions)];
    let state = State { depth_test: Some(Compare::Less), ..State::default() };
    let draw = Draw { state, ..Draw::new(Topology::Triangles, &attributes, 9) };
    let inspect = |pixel| program.inspect(&draw, &mut target([4, 4], 1), pixel).unwrap();

    let found = inspect([1, 3]).unwrap();
    assert_eq!((found.fate, found.primitive, found.color), (Fate::Written, 1, Some([-1.0; 4])));
    assert_eq!(found.frag_coord, [1.5, 3.5, 0.25, 1.0]);
    assert_eq!(found.inputs.iter().find(|it| it.name == "z").unwrap().value, [Value::Float(-0.5)]);
    assert_eq!(
        found.trace.steps.iter().find(|it| it.name == "twice").unwrap().value,
        [Value::Float(-1.0)]
    );
    assert_eq!(
        (found.corners[1].clip, found.corners[1].window),
        ([3.0, -1.0, -0.5, 1.0], [8.0, 0.0, 0.25])
    );
    assert_eq!(inspect([3, 0]).unwrap().fate, Fate::Discarded);
    assert!(inspect([4, 0]).is_none());
}

#[test]
fn wrong_draws_are_errors() {
    let program = program(VERTEX, "void main() { color = vec4(1); }");
    let attributes = [Attribute::floats("position", &COVER)];
    let plain = || Draw::new(Topology::Triangles, &attributes, 3);
    let error = |draw: Draw| program.draw(&draw, &mut target([4, 4], 1)).unwrap_err();
    assert_eq!(error(Draw { indices: Some(&[0, 1, 3]), ..plain() }), DrawError::Index(3));
    assert_eq!(error(Draw { vertices: 0..u32::MAX, ..plain() }), DrawError::TooLarge("vertices"));
    assert_eq!(
        error(Draw { topology: Topology::Patches(3), ..plain() }),
        DrawError::MissingStage(Stage::TessEvaluation)
    );
    let cancelled = plain();
    cancelled.cancel.cancel();
    assert_eq!(error(cancelled), DrawError::Run(RunError::Cancelled));
}

#[test]
fn impossible_framebuffers_are_errors() {
    let error = |size| Framebuffer::new(FramebufferLayout::new(size, Format::Float)).unwrap_err();
    assert_eq!(error([0, 4]), FramebufferError::Size([0, 4]));
    assert_eq!(error([16384, 16384]), FramebufferError::Memory);
}

#[test]
fn mesh_shaders_are_refused_by_name() {
    let error =
        Program::compile(&[(Stage::Mesh, &Module::default())], &Options::default()).unwrap_err();
    assert_eq!(error.message, "mesh shaders can be checked, but not run");
}
