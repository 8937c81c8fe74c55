//! A mesh's indices as each kind of primitive that a first stage can ask for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Mesh;

impl Mesh {
    pub(crate) fn vertex_count(&self) -> u32 {
        self.vertices.len() as u32
    }

    pub(crate) fn points(&self) -> Vec<u32> {
        (0..self.vertex_count()).collect()
    }

    pub(crate) fn triangles(&self) -> Vec<u32> {
        self.triangles.as_flattened().to_vec()
    }

    /// Each edge once.
    pub(crate) fn lines(&self) -> Vec<u32> {
        let mut seen = FxHashSet::default();
        let edges = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        edges.filter(|&[from, to]| seen.insert((from.min(to), from.max(to)))).flatten().collect()
    }

    /// Each edge is its own neighbour.
    pub(crate) fn lines_with_adjacency(&self) -> Vec<u32> {
        self.lines().into_iter().flat_map(|index| [index, index]).collect()
    }

    /// Counter-clockwise. A triangle that is no half of a quad repeats its last corner.
    pub(crate) fn quads(&self) -> Vec<u32> {
        let mut indices = Vec::new();
        let mut triangles = self.triangles.iter().peekable();
        while let Some(&[a, b, c]) = triangles.next() {
            let other_half = triangles.next_if(|next| next[..2] == [a, c]);
            indices.extend([a, b, c, other_half.map_or(c, |next| next[2])]);
        }
        indices
    }

    /// Edges meet by position, across the seams of normals and texture coordinates. An open edge
    /// has the triangle's own third corner as its neighbour.
    pub(crate) fn triangles_with_adjacency(&self) -> Vec<u32> {
        let place = |index: u32| {
            // Adding zero turns -0.0 into 0.0.
            (self.vertices[index as usize].position + 0.0).to_array().map(f32::to_bits)
        };
        let edges =
            || self.triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        let opposite: FxHashMap<_, u32> =
            edges().map(|[from, to, third]| ((place(from), place(to)), third)).collect();
        edges()
            .flat_map(|[from, to, third]| {
                [from, opposite.get(&(place(to), place(from))).copied().unwrap_or(third)]
            })
            .collect()
    }
}
