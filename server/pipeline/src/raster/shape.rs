//! Which samples a shape covers.
//!
//! Corners are snapped to 1/256 of a pixel and edges are evaluated in integers, so shapes that
//! share an edge agree about it exactly. A sample on an edge belongs to the shape on its right,
//! or above it if the edge is level.

use glam::{I64Vec2, IVec2, IVec4, Vec2, Vec4};
use glsl_lens_vm::{LANES, Mask, SAMPLE_POSITIONS};

use crate::framebuffer::{BLOCK, lane};

/// A pixel's side, in the units of a [`Point`].
pub(super) const PIXEL: i64 = 256;
const HALF: i64 = PIXEL / 2;
/// A little more than the guard band of the largest viewport spans.
const MAX_EXTENT: i64 = 9 << 23;

pub(super) type Point = I64Vec2;

/// For each sample, the pixels of a block where it is covered.
pub(crate) type Coverage = [Mask; 4];

/// Where the samples are within a pixel.
pub(crate) fn sample_offsets(samples: u32) -> &'static [[f32; 2]] {
    if samples == 1 { &[[0.5; 2]] } else { &SAMPLE_POSITIONS }
}

/// Pixels from `min` up to, and without, `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) min: [i32; 2],
    pub(crate) max: [i32; 2],
}

impl Bounds {
    /// The pixels whose centres are at least `low` and less than `high`.
    pub(super) fn of_centres(low: Point, high: Point) -> Bounds {
        Bounds { min: low.to_array().map(first_centre), max: high.to_array().map(first_centre) }
    }

    #[inline]
    pub(crate) fn intersect(self, other: Bounds) -> Bounds {
        Bounds {
            min: [self.min[0].max(other.min[0]), self.min[1].max(other.min[1])],
            max: [self.max[0].min(other.max[0]), self.max[1].min(other.max[1])],
        }
    }

    /// The lanes that it has of the block whose first pixel is `corner`.
    #[inline]
    fn lanes(self, corner: [i32; 2]) -> Mask {
        /// For each axis and each count, the lanes of that many columns or lines.
        const FIRST: [[Mask; BLOCK + 1]; 2] = {
            let (mut masks, mut pixel) = ([[0; BLOCK + 1]; 2], 0);
            while pixel < LANES {
                let (along, across) = (pixel / BLOCK, pixel % BLOCK);
                masks[0][along + 1] |= masks[0][along] | 1 << lane(along, across);
                masks[1][along + 1] |= masks[1][along] | 1 << lane(across, along);
                pixel += 1;
            }
            masks
        };
        let before = |axis: usize, limit: i32| {
            FIRST[axis][(limit - corner[axis]).clamp(0, BLOCK as i32) as usize]
        };
        before(0, self.max[0])
            & before(1, self.max[1])
            & !(before(0, self.min[0]) | before(1, self.min[1]))
    }

    pub(super) fn is_empty(self) -> bool {
        self.min[0] >= self.max[0] || self.min[1] >= self.max[1]
    }
}

/// The first pixel whose centre is at or after a coordinate.
fn first_centre(coordinate: i64) -> i32 {
    (coordinate + HALF - 1).div_euclid(PIXEL) as i32
}

/// The points where `x * self.x + y * self.y + self.offset` is not negative.
#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    x: i32,
    y: i32,
    offset: i64,
}

impl Edge {
    /// What lies to the left of the way from `a` to `b`.
    fn new(a: Point, b: Point) -> Edge {
        let normal = (b - a).perp();
        let keeps_ties = normal.x > 0 || normal.x == 0 && normal.y > 0;
        let [x, y] = normal.to_array().map(|it| it.clamp(-MAX_EXTENT, MAX_EXTENT) as i32);
        Edge { x, y, offset: -normal.dot(a) - i64::from(!keeps_ties) }
    }

    /// Its value at a point, in units that make the next pixel's differ by `x` or `y`. Those
    /// fit 32 bits across a block, once a value too far out to change its sign there is clamped.
    #[inline]
    fn at(self, point: Point) -> i32 {
        let value = i64::from(self.x) * point.x + i64::from(self.y) * point.y + self.offset;
        (value >> PIXEL.ilog2()).clamp(-1 << 30, 1 << 30) as i32
    }

    /// The least and the most that its value grows from a block's first pixel to another.
    #[inline]
    fn reach(self) -> (i32, i32) {
        let [x, y] = [self.x, self.y].map(|it| it * (BLOCK as i32 - 1));
        (x.min(0) + y.min(0), x.max(0) + y.max(0))
    }
}

/// What is inside three edges and its bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    edges: [Edge; 3],
    pub(crate) bounds: Bounds,
}

impl Shape {
    /// With either winding. `None` when it has no area.
    pub(super) fn triangle([a, b, c]: [Point; 3], samples: u32) -> Option<Shape> {
        let (b, c) = match (b - a).perp_dot(c - a).signum() {
            0 => return None,
            1 => (b, c),
            _ => (c, b),
        };
        let reach = if samples == 1 { 0 } else { HALF };
        let bounds = Bounds::of_centres(a.min(b).min(c) - reach, a.max(b).max(c) + reach + 1);
        Some(Shape { edges: [Edge::new(a, b), Edge::new(b, c), Edge::new(c, a)], bounds })
    }

    pub(super) fn rectangle(bounds: Bounds) -> Shape {
        Shape { edges: Default::default(), bounds }
    }

    /// A line one pixel wide, without multisampling: the pixels whose diamonds it leaves.
    pub(super) fn line(start: Point, end: Point) -> Shape {
        let extent = (end - start).abs();
        let (major, across) =
            if extent.x >= extent.y { (0, Point::new(0, HALF)) } else { (1, Point::new(HALF, 0)) };
        let forward = end[major] > start[major];
        let limit = |point: Point| {
            let from_centre = point.rem_euclid(Point::splat(PIXEL)) - HALF;
            match from_centre.abs().element_sum() < HALF {
                true => point[major].div_euclid(PIXEL) as i32 + i32::from(!forward),
                false => first_centre(point[major]),
            }
        };
        let mut bounds = Bounds::of_centres(start.min(end) - PIXEL, start.max(end) + PIXEL);
        let (low, high) = if forward { (start, end) } else { (end, start) };
        (bounds.min[major], bounds.max[major]) = (limit(low), limit(high));
        let left = across * (end - start).perp_dot(across).signum();
        let edges = [
            Edge::new(start - left, end - left),
            Edge::new(end + left, start + left),
            Edge::default(),
        ];
        Shape { edges, bounds }
    }

    /// What it covers of the block whose first pixel is `corner`.
    #[inline(always)]
    pub(crate) fn cover(&self, corner: [i32; 2], samples: usize) -> Coverage {
        let within = self.bounds.lanes(corner);
        let corner = IVec2::from(corner).as_i64vec2() * PIXEL;
        let mut coverage = Coverage::default();
        if samples == 1 {
            coverage[0] = within & self.cover_sample(corner + HALF);
        } else {
            for (mask, offset) in coverage.iter_mut().zip(SAMPLE_POSITIONS) {
                let offset = (Vec2::from(offset) * PIXEL as f32).as_i64vec2();
                *mask = within & self.cover_sample(corner + offset);
            }
        }
        coverage
    }

    /// The lanes of a block that are inside the edges, from the place of its first.
    #[inline(always)]
    fn cover_sample(&self, first: Point) -> Mask {
        let [a, b, c] = self.edges;
        let values = [a.at(first), b.at(first), c.at(first)];
        let (mut least, mut most) = (0, 0);
        for (edge, value) in self.edges.iter().zip(values) {
            let (down, up) = edge.reach();
            (least, most) = (least | (value + down), most | (value + up));
        }
        match (least >= 0, most >= 0) {
            (true, _) => Mask::MAX,
            (_, false) => 0,
            _ => self.test_each_lane(values),
        }
    }

    /// It has no branch, and takes a quad at a time.
    #[inline(never)]
    fn test_each_lane(&self, values: [i32; 3]) -> Mask {
        let mut signs = [IVec4::ZERO; LANES / 4];
        for (edge, value) in self.edges.iter().zip(values) {
            let mut line = IVec4::new(0, edge.x, edge.y, edge.x + edge.y) + value;
            for quads in signs.as_chunks_mut::<{ BLOCK / 2 }>().0 {
                let mut quad = line;
                for sign in quads {
                    *sign |= quad;
                    quad = quad.wrapping_add(IVec4::splat(2 * edge.x));
                }
                line = line.wrapping_add(IVec4::splat(2 * edge.y));
            }
        }
        let outside = |sign: &IVec4| bytemuck::cast::<_, Vec4>(*sign).is_negative_bitmask();
        !signs.iter().rfold(0, |mask, sign| mask << 4 | Mask::from(outside(sign)))
    }
}
