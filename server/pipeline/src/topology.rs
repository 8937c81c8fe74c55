//! Primitive assembly: which vertices make each point, line or triangle.

use crate::ProvokingVertex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineStrip,
    LineLoop,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
    LinesAdjacency,
    LineStripAdjacency,
    TrianglesAdjacency,
    TriangleStripAdjacency,
    /// With the vertices of each.
    Patches(u32),
}

/// The discriminant is the number of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Point = 1,
    Line = 2,
    Triangle = 3,
    LineAdjacency = 4,
    TriangleAdjacency = 6,
}

impl Kind {
    pub(crate) const ALL: [Kind; 5] =
        [Kind::Point, Kind::Line, Kind::Triangle, Kind::LineAdjacency, Kind::TriangleAdjacency];

    /// As in a geometry shader's input layout.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Point => "points",
            Kind::Line => "lines",
            Kind::Triangle => "triangles",
            Kind::LineAdjacency => "lines_adjacency",
            Kind::TriangleAdjacency => "triangles_adjacency",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Primitive {
    pub(crate) kind: Kind,
    vertices: [u32; 6],
    pub(crate) provoking: u32,
    /// Its `gl_PrimitiveID`.
    pub(crate) id: u32,
    /// A bit for each edge, by its first vertex, that runs inside a quad or a polygon.
    pub(crate) inner_edges: u8,
}

impl Primitive {
    pub(crate) fn vertices(&self) -> &[u32] {
        &self.vertices[..self.kind as usize]
    }

    pub(crate) fn map_vertices(mut self, map: impl Fn(u32) -> u32) -> Primitive {
        self.vertices[..self.kind as usize].iter_mut().for_each(|it| *it = map(*it));
        Primitive { provoking: map(self.provoking), ..self }
    }

    pub(crate) fn with_id(self, id: u32) -> Primitive {
        Primitive { id, ..self }
    }

    pub(crate) fn without_adjacency(self) -> Primitive {
        let [a, b, c, _, e, _] = self.vertices;
        match self.kind {
            Kind::LineAdjacency => {
                Primitive { kind: Kind::Line, vertices: [b, c, 0, 0, 0, 0], ..self }
            }
            Kind::TriangleAdjacency => {
                Primitive { kind: Kind::Triangle, vertices: [a, c, e, 0, 0, 0], ..self }
            }
            _ => self,
        }
    }
}

impl Topology {
    /// What it is assembled into. Patches are not.
    pub(crate) fn kind(self) -> Option<Kind> {
        Some(match self {
            Topology::Points => Kind::Point,
            Topology::Lines | Topology::LineStrip | Topology::LineLoop => Kind::Line,
            Topology::LinesAdjacency | Topology::LineStripAdjacency => Kind::LineAdjacency,
            Topology::TrianglesAdjacency | Topology::TriangleStripAdjacency => {
                Kind::TriangleAdjacency
            }
            Topology::Patches(_) => return None,
            _ => Kind::Triangle,
        })
    }

    /// How many primitives `vertices` make. A quad makes two.
    pub(crate) fn count(self, vertices: u32) -> u32 {
        match self {
            Topology::Points => vertices,
            Topology::Lines => vertices / 2,
            Topology::LineStrip => vertices.saturating_sub(1),
            Topology::LineLoop if vertices < 2 => 0,
            Topology::LineLoop => vertices,
            Topology::Triangles => vertices / 3,
            Topology::TriangleStrip | Topology::TriangleFan | Topology::Polygon => {
                vertices.saturating_sub(2)
            }
            Topology::Quads => vertices / 4 * 2,
            Topology::QuadStrip => vertices.saturating_sub(2) / 2 * 2,
            Topology::LinesAdjacency => vertices / 4,
            Topology::LineStripAdjacency => vertices.saturating_sub(3),
            Topology::TrianglesAdjacency => vertices / 6,
            Topology::TriangleStripAdjacency => vertices.saturating_sub(4) / 2,
            Topology::Patches(size) => vertices.checked_div(size).unwrap_or(0),
        }
    }

    /// The primitives of the vertices `0..vertices`.
    pub(crate) fn assemble(
        self,
        vertices: u32,
        provoking: ProvokingVertex,
    ) -> impl Iterator<Item = Primitive> {
        let count = self.count(vertices);
        (0..count).filter_map(move |index| self.primitive(index, count, provoking))
    }

    fn primitive(self, i: u32, count: u32, convention: ProvokingVertex) -> Option<Primitive> {
        let (kind, odd) = (self.kind()?, i % 2 == 1);
        let first = convention == ProvokingVertex::First;
        let run = |start: u32| std::array::from_fn(|offset| start + offset as u32);
        let triangle = |a: u32, b: u32, c: u32| [a, b, c, 0, 0, 0];
        let (mut id, mut inner_edges) = (i, 0);
        // With the provoking vertex under each convention.
        let (vertices, early, late) = match self {
            Topology::Points => (run(i), i, i),
            Topology::Lines => (run(2 * i), 2 * i, 2 * i + 1),
            Topology::LineStrip => (run(i), i, i + 1),
            Topology::LineLoop => (triangle(i, (i + 1) % count, 0), i, (i + 1) % count),
            Topology::Triangles => (run(3 * i), 3 * i, 3 * i + 2),
            Topology::TriangleStrip if odd && first => (triangle(i, i + 2, i + 1), i, i + 2),
            Topology::TriangleStrip if odd => (triangle(i + 1, i, i + 2), i, i + 2),
            Topology::TriangleStrip => (run(i), i, i + 2),
            Topology::TriangleFan if first => (triangle(i + 1, i + 2, 0), i + 1, i + 2),
            Topology::TriangleFan => (triangle(0, i + 1, i + 2), i + 1, i + 2),
            Topology::Polygon => {
                (id, inner_edges) = (0, u8::from(i > 0) | u8::from(i + 1 < count) << 2);
                (triangle(0, i + 1, i + 2), 0, 0)
            }
            Topology::Quads => {
                let at = i / 2 * 4;
                (id, inner_edges) = (i / 2, if odd { 0b100 } else { 0b010 });
                let [a, b] = if odd { [1, 2] } else { [0, 1] };
                (triangle(at + a, at + b, at + 3), at, at + 3)
            }
            Topology::QuadStrip => {
                let at = i / 2 * 2;
                (id, inner_edges) = (i / 2, if odd { 0b100 } else { 0b010 });
                let [a, b] = if odd { [0, 1] } else { [2, 0] };
                (triangle(at + a, at + b, at + 3), at, at + 3)
            }
            Topology::LinesAdjacency => (run(4 * i), 4 * i + 1, 4 * i + 2),
            Topology::LineStripAdjacency => (run(i), i + 1, i + 2),
            Topology::TrianglesAdjacency => (run(6 * i), 6 * i, 6 * i + 4),
            Topology::TriangleStripAdjacency => {
                let at = 2 * i;
                let before = if i == 0 { 1 } else { at - 2 };
                let after = if i + 1 == count { at + 5 } else { at + 6 };
                let vertices = match odd {
                    true => [at + 2, before, at, at + 3, at + 4, after],
                    false => [at, before, at + 2, after, at + 4, at + 3],
                };
                (vertices, at, at + 4)
            }
            Topology::Patches(_) => return None,
        };
        let provoking = if first { early } else { late };
        Some(Primitive { kind, vertices, provoking, id, inner_edges })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lists(topology: Topology, vertices: u32) -> Vec<Vec<u32>> {
        topology
            .assemble(vertices, ProvokingVertex::Last)
            .map(|it| it.vertices().to_vec())
            .collect()
    }

    #[test]
    fn strips_keep_their_winding() {
        assert_eq!(lists(Topology::TriangleStrip, 5), [[0, 1, 2], [2, 1, 3], [2, 3, 4]]);
    }

    #[test]
    fn loops_close_and_spare_vertices_are_ignored() {
        assert_eq!(lists(Topology::LineLoop, 3), [[0, 1], [1, 2], [2, 0]]);
        assert_eq!(lists(Topology::Quads, 7), [[0, 1, 3], [1, 2, 3]]);
        assert!(lists(Topology::LineLoop, 1).is_empty());
    }

    #[test]
    fn the_ends_of_an_adjacency_strip_have_their_own_neighbours() {
        assert_eq!(lists(Topology::TriangleStripAdjacency, 6), [[0, 1, 2, 5, 4, 3]]);
        assert_eq!(
            lists(Topology::TriangleStripAdjacency, 10),
            [[0, 1, 2, 6, 4, 3], [4, 0, 2, 5, 6, 8], [4, 2, 6, 9, 8, 7]]
        );
    }
}
