//! The built-in meshes. Each lies between -1 and 1.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec4, vec2, vec3};

use super::{Mesh, Vertex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Quad,
    /// A fine grid with the quad's outline, for shaders that move vertices.
    Plane,
    Cube,
    Sphere,
    Torus,
}

impl Shape {
    pub const ALL: [Shape; 5] =
        [Shape::Quad, Shape::Plane, Shape::Cube, Shape::Sphere, Shape::Torus];

    pub fn name(self) -> &'static str {
        match self {
            Shape::Quad => "quad",
            Shape::Plane => "plane",
            Shape::Cube => "cube",
            Shape::Sphere => "sphere",
            Shape::Torus => "torus",
        }
    }

    pub fn from_name(name: &str) -> Option<Shape> {
        Shape::ALL.into_iter().find(|shape| shape.name() == name)
    }

    pub fn mesh(self) -> Mesh {
        let mut mesh = Mesh::default();
        let flat = |uv: Vec2| ((uv * 2.0 - 1.0).extend(0.0), Vec3::Z);
        match self {
            Shape::Quad => mesh.add_grid(1, 1, flat),
            Shape::Plane => mesh.add_grid(64, 64, flat),
            Shape::Cube => {
                for normal in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z] {
                    let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::NEG_Z * normal.y };
                    mesh.add_grid(1, 1, |uv| {
                        let on_face = uv * 2.0 - 1.0;
                        (normal + up.cross(normal) * on_face.x + up * on_face.y, normal)
                    });
                }
            }
            Shape::Sphere => mesh.add_grid(48, 24, |uv| {
                let normal =
                    around(uv.x) * (uv.y * PI).sin().max(0.0) - Vec3::Y * (uv.y * PI).cos();
                (normal, normal)
            }),
            Shape::Torus => mesh.add_grid(48, 24, |uv| {
                let (sin, cos) = (uv.y.fract() * TAU).sin_cos();
                let normal = -around(uv.x) * cos - Vec3::Y * sin;
                (around(uv.x) * 0.7 + normal * 0.3, normal)
            }),
        }
        mesh
    }
}

/// A direction around the y axis. Turns 0 and 1 give the same bits, so the seam has no crack.
fn around(turns: f32) -> Vec3 {
    let (sin, cos) = (turns.fract() * TAU).sin_cos();
    vec3(-sin, 0.0, -cos)
}

impl Mesh {
    /// Holds the quad, and has no diagonal along which pixels would be shaded twice.
    pub(crate) fn covering_triangle() -> Mesh {
        let corner =
            |uv: Vec2| Vertex { uv, normal: Vec3::Z, ..Vertex::at((uv * 2.0 - 1.0).extend(0.0)) };
        let vertices = [Vec2::ZERO, 2.0 * Vec2::X, 2.0 * Vec2::Y].map(corner).into();
        Mesh { vertices, triangles: vec![[0, 1, 2]] }
    }

    /// `surface` gives the position and the normal at a texture coordinate.
    fn add_grid(&mut self, columns: u32, rows: u32, surface: impl Fn(Vec2) -> (Vec3, Vec3)) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                let uv = vec2(column as f32 / columns as f32, row as f32 / rows as f32);
                let (position, normal) = surface(uv);
                self.vertices.push(Vertex { position, normal, uv, color: Vec4::ONE });
            }
        }
        for row in 0..rows {
            for column in 0..columns {
                let below = first + row * (columns + 1) + column;
                let above = below + columns + 1;
                self.triangles.extend([[below, below + 1, above + 1], [below, above + 1, above]]);
            }
        }
    }
}
