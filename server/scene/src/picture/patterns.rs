//! The built-in textures.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use super::{Picture, to_bytes};

const SIZE: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Coloured squares that show which way is up.
    Grid,
    Checker,
    /// An independent random value in each channel of each texel.
    Noise,
    Clouds,
    /// A horizon with a sun: a panorama, or a cube map.
    Sky,
    /// The normal map of a flat surface.
    Flat,
    White,
    Black,
}

impl Pattern {
    pub const ALL: [Pattern; 8] = [
        Pattern::Grid,
        Pattern::Checker,
        Pattern::Noise,
        Pattern::Clouds,
        Pattern::Sky,
        Pattern::Flat,
        Pattern::White,
        Pattern::Black,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Pattern::Grid => "grid",
            Pattern::Checker => "checker",
            Pattern::Noise => "noise",
            Pattern::Clouds => "clouds",
            Pattern::Sky => "sky",
            Pattern::Flat => "flat",
            Pattern::White => "white",
            Pattern::Black => "black",
        }
    }

    pub fn from_name(name: &str) -> Option<Pattern> {
        Pattern::ALL.into_iter().find(|pattern| pattern.name() == name)
    }

    pub(crate) fn picture(self) -> Picture {
        Picture::from_fn(SIZE, SIZE, |(x, y)| {
            let uv = (vec2(x as f32, y as f32) + 0.5) / SIZE as f32;
            let is_light = (x / 32 + y / 32) % 2 == 1;
            let color = match self {
                Pattern::Noise => return hash(x, y).to_le_bytes(),
                Pattern::Grid => {
                    let cell = ((uv * 8.0).floor() + 0.5) / 8.0;
                    let tint = vec3(0.15 + 0.8 * cell.x, 0.25 + 0.6 * cell.y, 0.9 - 0.55 * cell.x);
                    if is_light { tint.lerp(Vec3::ONE, 0.45) } else { tint * 0.8 }
                }
                Pattern::Checker => Vec3::splat(if is_light { 0.85 } else { 0.2 }),
                Pattern::Clouds => Vec3::splat(clouds(uv)),
                Pattern::Sky => {
                    let (longitude, latitude) = ((uv.x - 0.5) * TAU, (uv.y - 0.5) * TAU / 2.0);
                    let flat = vec3(longitude.sin(), 0.0, -longitude.cos());
                    sky(flat * latitude.cos() + Vec3::Y * latitude.sin())
                }
                Pattern::Flat => vec3(0.5, 0.5, 1.0),
                Pattern::White => Vec3::ONE,
                Pattern::Black => Vec3::ZERO,
            };
            to_bytes(color.extend(1.0).to_array())
        })
    }

    /// A column of 32 slices.
    pub(crate) fn volume(self) -> Picture {
        let flat = self.picture();
        Picture::from_fn(32, 32 * 32, |(x, row)| {
            let (y, z) = (row % 32, row / 32);
            to_bytes(flat.color((x * 8 + z) % SIZE, (y * 8 + z / 8) % SIZE))
        })
    }

    pub(crate) fn cube(self) -> Picture {
        if self == Pattern::Sky {
            return Picture::cube_from_directions(64, |it| sky(it).extend(1.0).to_array());
        }
        let face = self.picture();
        Picture::cube_from_fn(SIZE, |_, column, row| face.color(column, SIZE - 1 - row))
    }
}

fn hash(x: u32, y: u32) -> u32 {
    let stir = |bits: u32| (bits ^ bits >> 16).wrapping_mul(0x9e37_79b1);
    stir(stir(stir(x + 1) ^ y))
}

/// Five octaves of value noise that tiles.
fn clouds(uv: Vec2) -> f32 {
    let octave = |cells: u32| {
        let place = uv * cells as f32;
        let corner = |right: u32, up: u32| {
            let (x, y) = ((place.x as u32 + right) % cells, (place.y as u32 + up) % cells);
            hash(x + cells, y) as f32 / u32::MAX as f32
        };
        let blend = place.fract().map(|it| it * it * (3.0 - 2.0 * it));
        let row = |up: u32| corner(0, up) + (corner(1, up) - corner(0, up)) * blend.x;
        (row(0) + (row(1) - row(0)) * blend.y) * 2.0 / cells as f32
    };
    [4, 8, 16, 32, 64].into_iter().map(octave).sum()
}

fn sky(direction: Vec3) -> Vec3 {
    let haze = vec3(0.93, 0.88, 0.82);
    if direction.y < 0.0 {
        return haze.lerp(vec3(0.25, 0.22, 0.2), (-direction.y * 3.0).min(1.0).sqrt());
    }
    let sun = direction.dot(vec3(3.0, 4.0, 2.0).normalize()).max(0.0).powi(128);
    haze.lerp(vec3(0.16, 0.38, 0.8), direction.y.sqrt()).lerp(Vec3::ONE, sun)
}
