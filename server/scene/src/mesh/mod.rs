//! Triangle meshes: built in, or from OBJ and glTF files.

mod gltf;
mod obj;
mod shapes;
#[cfg(test)]
mod tests;
mod topology;

use std::path::Path;

use glam::{Vec2, Vec3, Vec4};

use crate::asset::{self, AssetError};
use crate::limits::MAX_TRIANGLES;
use crate::names::Attribute;

pub use shapes::Shape;

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    /// Counter-clockwise, seen from outside.
    triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    position: Vec3,
    /// Zero until it is known.
    normal: Vec3,
    uv: Vec2,
    color: Vec4,
}

impl Vertex {
    fn at(position: Vec3) -> Vertex {
        Vertex { position, normal: Vec3::ZERO, uv: Vec2::ZERO, color: Vec4::ONE }
    }
}

/// A sphere that holds a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) center: Vec3,
    pub(crate) radius: f32,
}

fn too_many_triangles() -> String {
    format!("it has more than {MAX_TRIANGLES} triangles")
}

/// Exporters write names and comments in any encoding.
fn decode_text(bytes: &[u8]) -> Result<String, String> {
    glsl_lens_base::decode(bytes).map(|it| it.text).map_err(|error| error.to_string())
}

impl Mesh {
    pub fn read(path: &Path) -> Result<Mesh, AssetError> {
        asset::read(path)
            .and_then(|bytes| Mesh::parse(path, &bytes, path.parent()))
            .map_err(|cause| AssetError::new("mesh", path, cause))
    }

    /// Reads a mesh that came without a folder, and so can refer to no other file.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Mesh, AssetError> {
        let path = Path::new(name);
        Mesh::parse(path, bytes, None).map_err(|cause| AssetError::new("mesh", path, cause))
    }

    fn parse(path: &Path, bytes: &[u8], folder: Option<&Path>) -> Result<Mesh, String> {
        let mut mesh = match asset::suffix(path).as_str() {
            "obj" => obj::parse(bytes)?,
            "gltf" | "glb" => gltf::parse(bytes, folder)?,
            _ => return Err("its name does not end in .obj, .gltf or .glb".to_owned()),
        };
        if mesh.triangles.is_empty() {
            return Err("it holds no triangles".to_owned());
        }
        if !mesh.vertices.iter().all(|vertex| vertex.position.is_finite()) {
            return Err("a position is not a finite number".to_owned());
        }
        mesh.fill_in_normals();
        Ok(mesh)
    }

    /// Adds a part whose indices count from its own first vertex.
    fn append(&mut self, vertices: Vec<Vertex>, indices: &[u32]) -> Result<(), String> {
        if self.triangles.len() + indices.len() / 3 > MAX_TRIANGLES
            || self.vertices.len() + vertices.len() > 3 * MAX_TRIANGLES
        {
            return Err(too_many_triangles());
        }
        if let Some(index) = indices.iter().find(|&&index| index as usize >= vertices.len()) {
            return Err(format!("a triangle uses vertex {index} of {}", vertices.len()));
        }
        let first = self.vertices.len() as u32;
        let (triangles, _) = indices.as_chunks::<3>();
        self.triangles.extend(triangles.iter().map(|corners| corners.map(|index| first + index)));
        self.vertices.extend(vertices);
        Ok(())
    }

    fn corners(&self, triangle: [u32; 3]) -> [Vertex; 3] {
        triangle.map(|index| self.vertices[index as usize])
    }

    /// For each vertex, the sum of a vector over the triangles that use it.
    fn sum_around_vertices(&self, of_triangle: impl Fn([Vertex; 3]) -> Vec3) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; self.vertices.len()];
        for &triangle in &self.triangles {
            let value = of_triangle(self.corners(triangle));
            triangle.iter().for_each(|&index| sums[index as usize] += value);
        }
        sums
    }

    fn fill_in_normals(&mut self) {
        let smooth = self.sum_around_vertices(|[a, b, c]| {
            (b.position - a.position).cross(c.position - a.position)
        });
        for (vertex, smooth) in self.vertices.iter_mut().zip(smooth) {
            vertex.normal = vertex.normal.normalize_or(smooth.normalize_or(Vec3::Z));
        }
    }

    /// The direction in which `u` grows, at right angles to the normal.
    fn tangents(&self) -> impl Iterator<Item = (&Vertex, Vec3)> {
        let sums = self.sum_around_vertices(|[a, b, c]| {
            let (first, second) = (b.uv - a.uv, c.uv - a.uv);
            let along = (b.position - a.position) * second.y - (c.position - a.position) * first.y;
            along * first.perp_dot(second).signum()
        });
        self.vertices.iter().zip(sums).map(|(vertex, sum)| {
            let tangent = sum.reject_from_normalized(vertex.normal);
            (vertex, tangent.normalize_or(vertex.normal.any_orthonormal_vector()))
        })
    }

    /// Four components for each vertex.
    pub(crate) fn attribute(&self, attribute: Attribute) -> Vec<[f32; 4]> {
        let each = |value: fn(&Vertex) -> Vec4| {
            self.vertices.iter().map(|vertex| value(vertex).to_array()).collect()
        };
        match attribute {
            Attribute::Position => each(|vertex| vertex.position.extend(1.0)),
            Attribute::Normal => each(|vertex| vertex.normal.extend(0.0)),
            Attribute::Uv => each(|vertex| vertex.uv.extend(0.0).extend(1.0)),
            Attribute::Color => each(|vertex| vertex.color),
            Attribute::Tangent => {
                self.tangents().map(|(_, tangent)| tangent.extend(1.0).to_array()).collect()
            }
            Attribute::Bitangent => self
                .tangents()
                .map(|(vertex, tangent)| vertex.normal.cross(tangent).extend(0.0).to_array())
                .collect(),
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let positions = || self.vertices.iter().map(|vertex| vertex.position);
        let center =
            positions().fold(Vec3::MAX, Vec3::min).midpoint(positions().fold(Vec3::MIN, Vec3::max));
        let radius = positions().map(|position| position.distance(center)).fold(0.0, f32::max);
        Bounds { center, radius: if radius.is_normal() { radius } else { 1.0 } }
    }
}
