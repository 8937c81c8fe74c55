//! Which samples a shape covers.
//!
//! Corners are snapped to 1/256 of a pixel and edges are evaluated in integers, so shapes that
//! share an edge agree about it exactly. A sample on an edge belongs to the shape on its right,
//! or above it if the edge is level.

use glam::I64Vec2;
use glsl_lens_vm::{Mask, SAMPLE_POSITIONS};

use crate::framebuffer::{BLOCK, lane};

/// A pixel's side, in the units of a [`Point`].
pub(super) const PIXEL: i64 = 256;
const HALF: i64 = PIXEL / 2;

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
        Edge {
            x: normal.x as i32,
            y: normal.y as i32,
            offset: -normal.dot(a) - i64::from(!keeps_ties),
        }
    }

    #[inline]
    fn at(self, x: i64, y: i64) -> i64 {
        i64::from(self.x) * x + i64::from(self.y) * y + self.offset
    }

    /// Its least and its greatest value over a block.
    #[inline]
    fn range(self, [x, y]: [i32; 2]) -> (i64, i64) {
        const SIDE: i64 = BLOCK as i64 * PIXEL;
        let corner = self.at(i64::from(x) * PIXEL, i64::from(y) * PIXEL);
        let (across, up) = (i64::from(self.x) * SIDE, i64::from(self.y) * SIDE);
        (corner + across.min(0) + up.min(0), corner + across.max(0) + up.max(0))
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
    #[inline]
    pub(crate) fn cover(&self, corner: [i32; 2], samples: &[[f32; 2]]) -> Coverage {
        let block = Bounds { min: corner, max: corner.map(|it| it + BLOCK as i32) };
        let area = self.bounds.intersect(block);
        let [a, b, c] = self.edges.map(|edge| edge.range(corner));
        let mut coverage = Coverage::default();
        if (a.1 | b.1 | c.1) >= 0 {
            let whole = (a.0 | b.0 | c.0) >= 0 && area == block;
            for (mask, &offset) in coverage.iter_mut().zip(samples) {
                *mask = if whole { Mask::MAX } else { self.cover_sample(area, offset) };
            }
        }
        coverage
    }

    fn cover_sample(&self, area: Bounds, offset: [f32; 2]) -> Mask {
        let [x, y] = [0, 1]
            .map(|axis| i64::from(area.min[axis]) * PIXEL + (offset[axis] * PIXEL as f32) as i64);
        let mut line = self.edges.map(|edge| edge.at(x, y));
        let (across, up) = (self.edges.map(|it| it.x), self.edges.map(|it| it.y));
        let step = |values: [i64; 3], by: [i32; 3]| -> [i64; 3] {
            std::array::from_fn(|edge| values[edge] + i64::from(by[edge]) * PIXEL)
        };
        let mut mask = 0;
        for y in area.min[1]..area.max[1] {
            let mut values = line;
            for x in area.min[0]..area.max[0] {
                let inside = (values[0] | values[1] | values[2]) >= 0;
                mask |= Mask::from(inside) << lane(x as usize, y as usize);
                values = step(values, across);
            }
            line = step(line, up);
        }
        mask
    }
}
