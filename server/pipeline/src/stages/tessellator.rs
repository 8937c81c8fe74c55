//! Subdivides a triangle, a square or a set of lines, as section 11.2.2 of OpenGL 4.6 describes.
//!
//! Coordinates are integers until the end, so an edge has exactly the same points from both sides.

use rustc_hash::FxHashMap;

use crate::Topology;

const MAX_LEVEL: f32 = 64.0;
/// The length of an edge. Every multiple of its inverse, up to 1, is exact as a float.
const EDGE: u32 = 1 << 23;
/// A coordinate of 1. Inner triangles need thirds.
const UNIT: u32 = 3 * EDGE;
/// What an inner level of 1 counts as when another level is higher.
const JUST_OVER_ONE: f32 = 1.0 + 1.0 / 65536.0;

/// Four outer levels, then two inner ones.
pub(super) type Levels = [f32; 6];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Triangles,
    Quads,
    Isolines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub(super) domain: Domain,
    pub(super) spacing: Spacing,
    pub(super) clockwise: bool,
    pub(super) points: bool,
}

impl Mode {
    pub(super) fn topology(self) -> Topology {
        match self.domain {
            _ if self.points => Topology::Points,
            Domain::Isolines => Topology::Lines,
            _ => Topology::Triangles,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Mesh {
    /// Each distinct `gl_TessCoord`.
    pub(super) points: Vec<[f32; 3]>,
    /// For [`Mode::topology`].
    pub(super) indices: Vec<u32>,
}

pub(super) fn tessellate(mode: Mode, levels: Levels) -> Mesh {
    let outer = match mode.domain {
        Domain::Isolines => &levels[..2],
        Domain::Triangles => &levels[..3],
        Domain::Quads => &levels[..4],
    };
    let mut builder = Builder { mode, known: FxHashMap::default(), mesh: Mesh::default() };
    if outer.iter().all(|&level| level > 0.0) {
        match mode.domain {
            Domain::Isolines => builder.isolines(levels),
            Domain::Triangles => builder.triangle(levels),
            Domain::Quads => builder.square(levels),
        }
    }
    let mut mesh = builder.mesh;
    if mode.points {
        mesh.indices = (0..mesh.points.len() as u32).collect();
    }
    mesh
}

/// The ends of an edge's segments, from 0 to [`EDGE`], symmetric about its middle.
fn subdivide(spacing: Spacing, level: f32) -> Vec<u32> {
    let (low, high) = match spacing {
        Spacing::Equal => (1.0, MAX_LEVEL),
        Spacing::FractionalEven => (2.0, MAX_LEVEL),
        Spacing::FractionalOdd => (1.0, MAX_LEVEL - 1.0),
    };
    let level = f64::from(if level.is_nan() { low } else { level.clamp(low, high) });
    let whole = level.ceil() as u32;
    let (segments, level) = match spacing {
        Spacing::Equal => (whole, f64::from(whole)),
        Spacing::FractionalEven => (whole.next_multiple_of(2), level),
        Spacing::FractionalOdd => (whole | 1, level),
    };
    // The two short segments are the last of each half.
    let half = segments / 2;
    let position = |index: u32| match index {
        _ if index < half => f64::from(index) / level,
        _ => 0.5 - f64::from(segments % 2) / 2.0 / level,
    };
    let fixed = |index: u32| (position(index) * f64::from(EDGE)).round() as u32;
    (0..=segments)
        .map(|it| if it <= half { fixed(it) } else { EDGE - fixed(segments - it) })
        .collect()
}

/// The points of one side of a ring, counter-clockwise, with both corners.
type Side = Vec<u32>;

struct Builder {
    mode: Mode,
    known: FxHashMap<[u32; 3], u32>,
    mesh: Mesh,
}

impl Builder {
    fn isolines(&mut self, levels: Levels) {
        let lines = subdivide(Spacing::Equal, levels[0]);
        let along = subdivide(self.mode.spacing, levels[1]);
        for &v in &lines[..lines.len() - 1] {
            let line: Side = along.iter().map(|&u| self.planar(u, v)).collect();
            self.mesh.indices.extend(line.windows(2).flatten());
        }
    }

    fn triangle(&mut self, levels: Levels) {
        let edges = [2, 0, 1].map(|edge| subdivide(self.mode.spacing, levels[edge]));
        let mut outer = [0, 1, 2].map(|side| self.triangle_side(side, &edges[side]));
        let Some([inner]) = self.inner_edges([levels[4]], &edges) else {
            return self.emit([0, 1, 2].map(|side| outer[side][0]));
        };
        let segments = inner.len() - 1;
        for ring in 1..=segments / 2 {
            let next =
                [0, 1, 2].map(|side| self.triangle_side(side, &inner[ring..=segments - ring]));
            outer.iter().zip(&next).for_each(|(outer, inner)| self.stitch(outer, inner));
            outer = next;
        }
        if segments % 2 == 1 {
            self.emit([0, 1, 2].map(|side| outer[side][0]));
        }
    }

    /// Projects points of an outer edge onto the ring whose corner is over the first of them.
    fn triangle_side(&mut self, side: usize, along: &[u32]) -> Side {
        let inset = along[0];
        let point = |&at: &u32| {
            let mut point = [3 * (EDGE - at) - inset, 3 * at - inset, 2 * inset];
            point.rotate_right(side);
            self.point(point)
        };
        along.iter().map(point).collect()
    }

    fn square(&mut self, levels: Levels) {
        let edges = [1, 2, 3, 0].map(|edge| subdivide(self.mode.spacing, levels[edge]));
        let outer = [0, 1, 2, 3].map(|side| self.square_side(side, &edges[side], 0));
        let Some([us, vs]) = self.inner_edges([levels[4], levels[5]], &edges) else {
            return self.emit_square([0, 1, 2, 3].map(|side| outer[side][0]));
        };
        let (us, vs) = (&us[1..us.len() - 1], &vs[1..vs.len() - 1]);
        for (side, outer) in outer.iter().enumerate() {
            let (along, across) = if side % 2 == 0 { (us, vs) } else { (vs, us) };
            let inner = self.square_side(side, along, across[0]);
            self.stitch(outer, &inner);
        }
        for v in vs.windows(2) {
            for u in us.windows(2) {
                let corners =
                    [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| self.planar(u[i], v[j]));
                self.emit_square(corners);
            }
        }
    }

    fn square_side(&mut self, side: usize, along: &[u32], inset: u32) -> Side {
        let point = |&at: &u32| match side {
            0 => self.planar(at, inset),
            1 => self.planar(EDGE - inset, at),
            2 => self.planar(EDGE - at, EDGE - inset),
            _ => self.planar(inset, EDGE - at),
        };
        along.iter().map(point).collect()
    }

    /// `None` when all levels are 1, and nothing is subdivided.
    fn inner_edges<const N: usize>(
        &self,
        levels: [f32; N],
        outer: &[Vec<u32>],
    ) -> Option<[Vec<u32>; N]> {
        let divide = |least: f32| levels.map(|it| subdivide(self.mode.spacing, it.max(least)));
        let divided = divide(1.0).iter().chain(outer).any(|edge| edge.len() > 2);
        divided.then(|| divide(JUST_OVER_ONE))
    }

    /// Fills the space between a side and the next one in, with a triangle for each segment.
    fn stitch(&mut self, outer: &[u32], inner: &[u32]) {
        let (outer_count, inner_count) = (outer.len() - 1, inner.len() - 1);
        let (mut i, mut j) = (0, 0);
        while i < outer_count || j < inner_count {
            // Takes the segment whose middle comes first.
            let outer_first = (2 * i + 1) * (inner_count + 2) <= (2 * j + 3) * outer_count;
            if j == inner_count || i < outer_count && outer_first {
                self.emit([outer[i], outer[i + 1], inner[j]]);
                i += 1;
            } else {
                self.emit([outer[i], inner[j + 1], inner[j]]);
                j += 1;
            }
        }
    }

    fn emit_square(&mut self, [a, b, c, d]: [u32; 4]) {
        self.emit([a, b, c]);
        self.emit([a, c, d]);
    }

    fn emit(&mut self, [a, b, c]: [u32; 3]) {
        self.mesh.indices.extend(if self.mode.clockwise { [a, c, b] } else { [a, b, c] });
    }

    fn planar(&mut self, u: u32, v: u32) -> u32 {
        self.point([3 * u, 3 * v, 0])
    }

    fn point(&mut self, point: [u32; 3]) -> u32 {
        *self.known.entry(point).or_insert_with(|| {
            self.mesh.points.push(point.map(|it| (f64::from(it) / f64::from(UNIT)) as f32));
            self.mesh.points.len() as u32 - 1
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::tests::seeded;

    fn mesh(domain: Domain, spacing: Spacing, levels: Levels) -> Mesh {
        tessellate(Mode { domain, spacing, clockwise: false, points: false }, levels)
    }

    fn counts(domain: Domain, spacing: Spacing, levels: Levels) -> (usize, usize) {
        let mesh = mesh(domain, spacing, levels);
        (mesh.points.len(), mesh.indices.len())
    }

    #[test]
    fn levels_of_one_leave_the_patch_whole() {
        assert_eq!(counts(Domain::Triangles, Spacing::Equal, [1.0; 6]), (3, 3));
        assert_eq!(counts(Domain::Quads, Spacing::FractionalOdd, [0.5; 6]), (4, 6));
        assert_eq!(counts(Domain::Quads, Spacing::FractionalEven, [1.0; 6]), (9, 24));
    }

    #[test]
    fn an_inner_level_of_one_gives_way_to_an_outer_one() {
        assert_eq!(counts(Domain::Triangles, Spacing::Equal, [2., 1., 1., 0., 1., 0.]), (5, 12));
    }

    #[test]
    fn only_the_outer_levels_in_use_can_discard_a_patch() {
        assert_eq!(counts(Domain::Quads, Spacing::Equal, [1., 1., 1., 0., 1., 1.]), (0, 0));
        assert_eq!(counts(Domain::Triangles, Spacing::Equal, [f32::NAN; 6]), (0, 0));
        assert_eq!(counts(Domain::Isolines, Spacing::Equal, [2., 3., 0., 0., 0., 0.]), (8, 12));
    }

    #[test]
    fn fractional_spacing_has_two_short_segments() {
        let ends = subdivide(Spacing::FractionalOdd, 4.0);
        assert_eq!(ends, [0, 2, 3, 5, 6, 8].map(|eighths| eighths * (EDGE / 8)));
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn triangles_cover_the_domain_once(
            levels in prop::array::uniform6(0.1f32..12.0),
            (domain, area) in prop::sample::select(vec![(Domain::Triangles, 0.5), (Domain::Quads, 1.0)]),
            spacing in prop::sample::select(vec![Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd]),
        ) {
            let mesh = mesh(domain, spacing, levels);
            let mut total = 0.0;
            for triangle in mesh.indices.chunks(3) {
                let [a, b, c] = [0, 1, 2].map(|it| glam::Vec2::from_slice(&mesh.points[triangle[it] as usize]).as_dvec2());
                let signed = (b - a).perp_dot(c - a) / 2.0;
                prop_assert!(signed > -1e-7);
                total += signed;
            }
            prop_assert!((total - area).abs() < 1e-5);
        }
    }
}
