//! Which pixels are drawn.

use proptest::prelude::*;

use super::*;
use crate::{Blend, Factor, PolygonMode};

const WHITE: &str = "void main() { color = vec4(1); }";

fn adding() -> State {
    State { blend: Some(Blend::add(Factor::One, Factor::One)), ..State::default() }
}

/// How often each pixel is hit, with the top line first. Positions are in pixels.
fn hits(topology: Topology, points: &[[f32; 2]], state: State, vertex: &str) -> Vec<String> {
    let mut target = target([8, 4], 1);
    let positions: Vec<_> =
        points.iter().map(|[x, y]| [x / 4.0 - 1.0, y / 2.0 - 1.0, 0.0, 1.0]).collect();
    draw(&program(vertex, WHITE), topology, &positions, state, &mut target);
    let line = |pixels: &[[f32; 4]]| {
        pixels.iter().map(|it| ['.', '1', '2', '3'][it[0] as usize]).collect()
    };
    target.floats(0).rchunks(8).map(line).collect()
}

#[test]
fn centres_on_left_and_bottom_edges_are_inside() {
    let square = [[1.5, 0.5], [3.5, 0.5], [3.5, 2.5], [1.5, 2.5]];
    assert_eq!(
        hits(Topology::Quads, &square, adding(), VERTEX),
        ["........", "........", ".11.....", ".11....."]
    );
}

#[test]
fn a_line_strip_hits_each_joint_once_and_leaves_its_last_pixel() {
    let strip = [[0.5, 0.5], [3.5, 0.5], [6.5, 3.5], [6.5, 0.5]];
    assert_eq!(
        hits(Topology::LineStrip, &strip, adding(), VERTEX),
        ["......1.", ".....11.", "....1.1.", "1111...."]
    );
}

#[test]
fn a_wireframe_quad_has_no_diagonal() {
    let square = [[0.5, 0.5], [5.5, 0.5], [5.5, 3.5], [0.5, 3.5]];
    let state = State { polygon_mode: PolygonMode::Line, ..adding() };
    assert_eq!(
        hits(Topology::Quads, &square, state, VERTEX),
        ["111111..", "1....1..", "1....1..", "111111.."]
    );
}

#[test]
fn points_are_squares_that_are_clipped_by_their_centres() {
    let vertex = "in vec4 position; void main() { gl_Position = position; gl_PointSize = 3.0; }";
    let points = [[3.5, 1.5], [7.5, 3.5], [-0.25, 1.5]];
    assert_eq!(
        hits(Topology::Points, &points, adding(), vertex),
        ["......11", "..111.11", "..111...", "..111..."]
    );
}

/// A grid over more than the view, with its inner vertices moved. Its outer ones are far enough
/// out to be cut at the guard band.
fn grid(moves: &[(i8, i8, u8)]) -> Vec<[f32; 4]> {
    const LINES: [f32; 5] = [-40.0, -0.625, 0.0, 0.625, 40.0];
    let vertex = |column: usize, row: usize| {
        let (dx, dy, w) = moves[row * 5 + column];
        let (x, y, w) = (
            LINES[column] + f32::from(dx) / 256.0,
            LINES[row] + f32::from(dy) / 256.0,
            f32::from(w) / 3.0,
        );
        [x * w, y * w, 0.0, w]
    };
    let cell = |at: usize| {
        [(0, 0), (1, 0), (1, 1), (0, 0), (0, 1), (1, 1)]
            .map(|(i, j)| vertex(at % 4 + i, at / 4 + j))
    };
    (0..16).flat_map(cell).collect()
}

#[test]
fn triangles_that_share_edges_leave_no_gap_and_hit_nothing_twice() {
    let program = program(VERTEX, WHITE);
    // Steps of 4/256 are quarters of a pixel, so that many samples lie exactly on edges.
    let step = || prop_oneof![(-8..=8i8).prop_map(|it| it * 4), -32..=32i8];
    proptest!(seeded(48), |(moves in prop::collection::vec((step(), step(), 1..=9u8), 25), four: bool)| {
        let mut target = target([32, 32], if four { 4 } else { 1 });
        draw(&program, Topology::Triangles, &grid(&moves), adding(), &mut target);
        prop_assert!(target.floats(0).iter().all(|it| it[0] == 1.0));
    });
}

#[test]
fn the_picture_is_the_same_on_any_number_of_threads() {
    let program = program(
        "in vec4 position; out vec4 v; void main() { gl_Position = v = position; }",
        "in vec4 v; void main() { color = vec4(fract(v.xy * 7.0), dFdx(v.z), 0.5); }",
    );
    let threads =
        [1, 3].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap());
    proptest!(seeded(8), |(positions in prop::collection::vec(prop::array::uniform4(-2.0f32..3.0), 60))| {
        let [one, three] = threads.each_ref().map(|pool| {
            let mut target = target([37, 45], 1);
            let blend = Some(Blend::add(Factor::SourceAlpha, Factor::OneMinusSourceAlpha));
            let state = State { blend, ..State::default() };
            let counters = pool.install(|| draw(&program, Topology::Triangles, &positions, state, &mut target));
            (counters, bytemuck::cast_slice::<_, u32>(&target.floats(0)).to_vec())
        });
        prop_assert_eq!(one, three);
    });
}

/// There are enough of them for several scenes.
#[test]
fn primitives_keep_their_order_between_threads() {
    let fragment = "void main() { color = vec4(gl_PrimitiveID); }";
    let program = program(VERTEX, fragment);
    let place = |index: u32| [index % 997 % 40, index % 997 / 40];
    let point = |index: u32| {
        let [x, y] = place(index).map(|it| (it as f32 + 0.5) / 20.0 - 1.0);
        [x, y, 0.0, 1.0]
    };
    let positions: Vec<[f32; 4]> = (0..40_000).map(point).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let mut target = target([40, 40], 1);
    let counters = pool
        .install(|| draw(&program, Topology::Points, &positions, State::default(), &mut target));
    assert_eq!([counters.vertices, counters.written], [40_000; 2]);
    for index in 40_000 - 997..40_000 {
        let [x, y] = place(index);
        assert_eq!(super::pixel(&target, x, y)[0], index as f32);
    }
}

#[test]
fn a_draw_can_clear_what_it_does_not_cover() {
    let (program, mut target) = (program(VERTEX, WHITE), target([20, 20], 1));
    target.clear_color([0.5; 4]);
    target.clear_depth(0.5);
    let attributes = [crate::Attribute::floats("position", &[[-0.95, -0.95]])];
    let draw = crate::Draw { clears: true, ..crate::Draw::new(Topology::Points, &attributes, 1) };
    program.draw(&draw, &mut target).unwrap();
    let reds: Vec<f32> = target.floats(0).iter().map(|it| it[0]).collect();
    assert!(reds[0] == 1.0 && reds[1..].iter().all(|&it| it == 0.0));
    assert_eq!(target.depth([19, 19, 0]), Some(1.0));
}

#[test]
fn any_position_is_either_drawn_or_counted() {
    let program = program(VERTEX, WHITE);
    let coordinate = || prop_oneof![prop::num::f32::ANY, -2.0f32..2.0, Just(0.0), Just(1.0)];
    let topologies =
        prop::sample::select(vec![Topology::Points, Topology::LineStrip, Topology::TriangleStrip]);
    proptest!(seeded(200), |(positions in prop::collection::vec(prop::array::uniform4(coordinate()), 12), topology in topologies, four: bool)| {
        let mut target = target([9, 9], if four { 4 } else { 1 });
        let counters = draw(&program, topology, &positions, State::default(), &mut target);
        prop_assert_eq!(counters.primitives, counters.assembled);
        prop_assert_eq!(counters.written > 0, target.floats(0).iter().any(|it| it[0] > 0.0));
    });
}
