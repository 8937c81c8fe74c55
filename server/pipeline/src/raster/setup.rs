//! Takes each primitive through clipping, the viewport and culling into the scene.

use glam::{DVec2, DVec3, DVec4, Vec2, Vec4, Vec4Swizzles};

use super::clip::{CUTS, ClipVertex, Clipper, NOT_FINITE, Outside, rejecting_plane};
use super::scene::{Interpolation, Origin, Part, Pieces};
use super::shape::{Bounds, PIXEL, Point, Shape};
use crate::fragment::{CornerWeights, FragmentStage, Source};
use crate::framebuffer::MAX_SIDE;
use crate::stages::Vertices;
use crate::topology::{Kind, Primitive};
use crate::{BoundShader, Corner, Counters, Face, PolygonMode, State, Viewport};

pub(crate) const MAX_POINT_SIZE: f64 = 255.0;
/// No window coordinate is further out, so that edges fit their integers.
const MAX_COORDINATE: f64 = (1 << 20) as f64;

/// From normalised to window coordinates.
#[derive(Clone, Copy)]
struct Transform {
    scale: DVec3,
    offset: DVec3,
    /// The pixels of the viewport.
    bounds: Bounds,
}

impl Transform {
    fn new(viewport: Viewport, state: &State) -> Transform {
        let limit = Vec2::splat(MAX_SIDE as f32);
        let origin = Vec2::from(viewport.origin).clamp(-limit, limit).as_dvec2();
        let half = Vec2::from(viewport.size).clamp(Vec2::ZERO, limit).as_dvec2() / 2.0;
        let (depth_scale, depth_offset) =
            if state.zero_to_one_depth { (1.0, 0.0) } else { (0.5, 0.5) };
        Transform {
            scale: half.extend(depth_scale),
            offset: (origin + half).extend(depth_offset),
            bounds: Bounds::of_centres(snap(origin), snap(origin + half * 2.0)),
        }
    }

    fn corner(&self, clip: Vec4) -> Corner {
        let normalized = clip.xyz() / clip.w;
        let window = (normalized.as_dvec3() * self.scale + self.offset).as_vec3();
        Corner { clip: clip.into(), normalized: normalized.into(), window: window.into() }
    }

    fn project(&self, vertex: &ClipVertex) -> WindowVertex {
        let inverse_w = vertex.position.w.recip();
        let window = vertex.position.xyz() * inverse_w * self.scale + self.offset;
        WindowVertex {
            point: snap(window.truncate()),
            depth: window.z,
            inverse_w,
            weights: vertex.weights,
            starts_edge: vertex.starts_edge,
        }
    }
}

#[inline]
fn snap(window: DVec2) -> Point {
    // Adding this leaves the nearest integer in the low bits, far quicker than a rounding cast.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let limit = DVec2::splat(MAX_COORDINATE);
    let shifted = window.max(-limit).min(limit) * PIXEL as f64 + SHIFT;
    Point::new((shifted.x.to_bits() as i32).into(), (shifted.y.to_bits() as i32).into())
}

fn in_pixels(point: Point) -> DVec2 {
    point.as_dvec2() / PIXEL as f64
}

#[derive(Clone, Copy)]
struct WindowVertex {
    point: Point,
    depth: f64,
    inverse_w: f64,
    weights: DVec3,
    starts_edge: bool,
}

/// A primitive that survived, with where it is drawn.
struct Visible<'a> {
    source: Source<'a>,
    kind: Kind,
    transform: Transform,
    /// The w of each of its own vertices.
    ws: DVec3,
}

/// One thread's share of the work.
pub(super) struct Setup<'a> {
    state: &'a State,
    fragment: &'a FragmentStage<'a>,
    clipper: Clipper,
    /// The last is for any other index.
    transforms: Vec<Transform>,
    point_size_slot: Option<usize>,
    layer_slot: Option<usize>,
    viewport_slot: Option<usize>,
    pieces: Pieces,
    pub(super) counters: Counters,
}

/// Memory that one primitive after another uses.
#[derive(Default)]
struct Scratch {
    outline: Vec<ClipVertex>,
    window: Vec<WindowVertex>,
}

impl<'a> Setup<'a> {
    pub(super) fn new(shader: &BoundShader, state: &'a State, fragment: &'a FragmentStage) -> Self {
        let viewports =
            state.viewports.iter().copied().chain([Viewport::covering(fragment.layout.size)]);
        Setup {
            state,
            fragment,
            clipper: Clipper::new(shader, state),
            transforms: viewports.map(|it| Transform::new(it, state)).collect(),
            point_size_slot: shader
                .output_slot("gl_PointSize")
                .filter(|_| state.program_point_size),
            layer_slot: shader.output_slot("gl_Layer"),
            viewport_slot: shader.output_slot("gl_ViewportIndex"),
            pieces: Pieces::default(),
            counters: Counters::default(),
        }
    }

    /// `outside` has what [`Setup::classify`] gave for each vertex.
    pub(super) fn add(
        &mut self,
        vertices: &Vertices,
        outside: &[Outside],
        primitives: Vec<Primitive>,
        part: &mut Part,
    ) {
        let mut scratch = Scratch::default();
        for primitive in primitives.into_iter().map(Primitive::without_adjacency) {
            self.counters.primitives += 1;
            let codes = primitive.vertices().iter().map(|&index| outside[index as usize]);
            let (any, all) = codes.fold((0, !0), |(any, all), code| (any | code, all & code));
            match rejecting_plane(all) {
                _ if any & NOT_FINITE != 0 => {}
                Some(plane) => self.counters.clipped[plane as usize] += 1,
                None => self.add_primitive(vertices, &primitive, any, &mut scratch),
            }
        }
        part.append(&mut self.pieces);
    }

    pub(super) fn classify(&mut self, vertex: &[u32]) -> Outside {
        let (position, outside) = (self.clipper.position(vertex), self.clipper.classify(vertex));
        self.counters.vertices += 1;
        if outside == NOT_FINITE {
            self.counters.non_finite_positions += 1;
        } else if position == Vec4::ZERO {
            self.counters.zero_positions += 1;
        } else if position.w == 0.0 {
            self.counters.zero_w += 1;
        }
        outside
    }

    fn add_primitive(
        &mut self,
        vertices: &Vertices,
        primitive: &Primitive,
        outside: Outside,
        Scratch { outline, window }: &mut Scratch,
    ) {
        let indices = primitive.vertices();
        let own = [0, 1, 2].map(|corner| vertices.get(*indices.get(corner).unwrap_or(&indices[0])));
        let positions: [DVec4; 3] = own.map(|vertex| self.clipper.position(vertex).as_dvec4());
        outline.clear();
        outline.extend((0..indices.len().min(3)).map(|corner| ClipVertex {
            position: positions[corner],
            weights: DVec3::AXES[corner],
            starts_edge: primitive.inner_edges >> corner & 1 == 0,
        }));
        if outside & CUTS != 0
            && let Err(plane) = self.clipper.cut(outline, own, outside)
        {
            self.counters.clipped[plane as usize] += 1;
            return;
        }
        let provoking = vertices.get(primitive.provoking);
        let viewport = self.viewport_slot.map_or(0, |slot| provoking[slot] as usize);
        let transform = self.transforms[viewport.min(self.transforms.len() - 1)];
        window.clear();
        window.extend(outline.iter().map(|vertex| transform.project(vertex)));
        let source = Source { vertices: own, provoking, id: primitive.id, front_facing: true };
        let ws = DVec3::from(positions.map(|it| it.w));
        let mut visible = Visible { source, kind: primitive.kind, transform, ws };
        match window[..] {
            [point] if primitive.kind == Kind::Point => self.add_point(&visible, point),
            [start, end] if primitive.kind == Kind::Line => self.add_line(&visible, start, end),
            _ => self.add_polygon(&mut visible, window),
        }
    }

    fn add_polygon(&mut self, visible: &mut Visible, outline: &[WindowVertex]) {
        let fan = || outline[1..].windows(2).map(|pair| [outline[0], pair[0], pair[1]]);
        let area: i64 =
            fan().map(|[a, b, c]| (b.point - a.point).perp_dot(c.point - a.point)).sum();
        let face = if (area > 0) != self.state.front_clockwise { Face::Front } else { Face::Back };
        visible.source.front_facing = face == Face::Front;
        match self.state.polygon_mode {
            PolygonMode::Fill if area == 0 => self.counters.degenerate += 1,
            _ if self.state.cull == Some(face) => self.counters.culled += 1,
            PolygonMode::Fill => {
                for corners in fan() {
                    let points = corners.map(|it| it.point);
                    let shape = Shape::triangle(points, self.fragment.layout.samples);
                    self.add_piece(visible, shape, &corners, points.map(in_pixels));
                }
            }
            mode => {
                for (index, &start) in outline.iter().enumerate().filter(|it| it.1.starts_edge) {
                    match mode {
                        PolygonMode::Point => self.add_point(visible, start),
                        _ => self.add_line(visible, start, outline[(index + 1) % outline.len()]),
                    }
                }
            }
        }
    }

    fn add_line(&mut self, visible: &Visible, start: WindowVertex, end: WindowVertex) {
        if start.point == end.point {
            self.counters.degenerate += u64::from(visible.kind == Kind::Line);
            return;
        }
        let (from, to) = (in_pixels(start.point), in_pixels(end.point));
        let across = (to - from).perp().normalize() / 2.0;
        // Values are constant across the line.
        let (corners, frame) = ([start, end, start], [from, to, from + across]);
        if self.fragment.layout.samples == 1 {
            self.add_piece(visible, Some(Shape::line(start.point, end.point)), &corners, frame);
        } else {
            let outline = [from - across, to - across, to + across, from + across];
            self.add_quadrangle(visible, outline, &corners, frame);
        }
    }

    fn add_point(&mut self, visible: &Visible, vertex: WindowVertex) {
        let size = self.point_size_slot.map_or(1.0, |slot| {
            visible.source.mix(vertex.weights, |vertex| f32::from_bits(vertex[slot]))
        });
        let size = if size > 1.0 { f64::from(size).min(MAX_POINT_SIZE) } else { 1.0 };
        let low = in_pixels(vertex.point) - size / 2.0;
        let outline = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|it| low + it * size);
        let (corners, frame) = ([vertex; 3], [outline[0], outline[1], outline[3]]);
        if self.fragment.layout.samples == 1 {
            // A point on the corner of a pixel belongs to that pixel.
            let bounds = Bounds::of_centres(snap(outline[0]) + 1, snap(outline[2]) + 1);
            self.add_piece(visible, Some(Shape::rectangle(bounds)), &corners, frame);
        } else {
            self.add_quadrangle(visible, outline, &corners, frame);
        }
    }

    fn add_quadrangle(
        &mut self,
        visible: &Visible,
        outline: [DVec2; 4],
        corners: &[WindowVertex; 3],
        frame: [DVec2; 3],
    ) {
        let [a, b, c, d] = outline.map(snap);
        for half in [[a, b, c], [a, c, d]] {
            self.add_piece(
                visible,
                Shape::triangle(half, self.fragment.layout.samples),
                corners,
                frame,
            );
        }
    }

    /// The values of `corners` hold at the points of `frame`.
    fn add_piece(
        &mut self,
        visible: &Visible,
        shape: Option<Shape>,
        corners: &[WindowVertex; 3],
        frame: [DVec2; 3],
    ) {
        let Some(mut shape) = shape else { return };
        let (source, layout) = (&visible.source, self.fragment.layout);
        shape.bounds = shape.bounds.intersect(self.fragment.scissor);
        if visible.kind != Kind::Point {
            shape.bounds = shape.bounds.intersect(visible.transform.bounds);
        }
        if shape.bounds.is_empty() {
            return;
        }
        let (depths, inverse_ws) = (corners.map(|it| it.depth), corners.map(|it| it.inverse_w));
        let interpolation = Interpolation::new(shape.bounds.min, frame, depths, inverse_ws);
        let layer =
            self.layer_slot.map(|slot| source.provoking[slot]).filter(|&it| it < layout.layers);
        let first_band = layer.unwrap_or(0) as usize * layout.bands_per_layer();
        let weights = CornerWeights { weights: corners.map(|it| it.weights), ws: visible.ws };
        let words = self.pieces.add(shape, interpolation, first_band);
        self.fragment.feeds.gather(source, &weights, words);
        if self.fragment.inspects {
            let own = source.vertices[..visible.kind as usize].iter();
            let corners =
                own.map(|it| visible.transform.corner(self.clipper.position(it))).collect();
            self.pieces.origins.push(Origin {
                id: source.id,
                front_facing: source.front_facing,
                corners,
            });
        }
    }
}
