//! The six faces of a cube map, from the ways in which people store one in a picture.

use std::f32::consts::{PI, TAU};
use std::path::Path;

use glam::{Vec3, Vec4, vec3};

use super::{Picture, Pixels};
use crate::AssetError;
use crate::limits::MAX_FACE_SIDE;

/// A face's column and row (from the top) in a picture, and whether it is upside down.
type Cell = (u32, u32, bool);

const HORIZONTAL_CROSS: [Cell; 6] =
    [(2, 1, false), (0, 1, false), (1, 0, false), (1, 2, false), (1, 1, false), (3, 1, false)];
const VERTICAL_CROSS: [Cell; 6] =
    [(2, 1, false), (0, 1, false), (1, 0, false), (1, 2, false), (1, 1, false), (1, 3, true)];

/// The direction of a texel, by the face selection table of the OpenGL specification.
fn direction(face: usize, size: u32, column: u32, row: u32) -> Vec3 {
    let [s, t] = [column, row].map(|index| (index as f32 + 0.5) / size as f32 * 2.0 - 1.0);
    let directions = [
        vec3(1.0, -t, -s),
        vec3(-1.0, -t, s),
        vec3(s, 1.0, t),
        vec3(s, -1.0, -t),
        vec3(s, -t, 1.0),
        vec3(-s, -t, -1.0),
    ];
    directions[face].normalize()
}

impl Picture {
    /// The faces +X, -X, +Y, -Y, +Z and -Z one after another, as OpenGL wants their texels.
    pub(crate) fn cube_from_fn(size: u32, texel: impl Fn(usize, u32, u32) -> [f32; 4]) -> Picture {
        let rows = (0..6).flat_map(|face| (0..size).map(move |row| (face, row)));
        let texels = rows.flat_map(|(face, row)| (0..size).map(move |column| (face, column, row)));
        let pixels = texels.map(|(face, column, row)| texel(face, column, row)).collect();
        Picture { width: size, height: 6 * size, pixels: Pixels::Floats(pixels) }
    }

    pub(super) fn cube_from_directions(size: u32, color: impl Fn(Vec3) -> [f32; 4]) -> Picture {
        Picture::cube_from_fn(size, |face, column, row| color(direction(face, size, column, row)))
    }

    /// Reads a cube map from a file for each face.
    pub(crate) fn read_faces(paths: &[&Path]) -> Result<Picture, AssetError> {
        let mut faces: Vec<Picture> = Vec::new();
        for path in paths {
            let face = Picture::read("cube map face", path)?;
            let size = faces.first().unwrap_or(&face).width.min(MAX_FACE_SIDE);
            if [face.width, face.height] != [size; 2] {
                let cause =
                    format!("it is {}x{}, and should be {size}x{size}", face.width, face.height);
                return Err(AssetError::new("cube map face", path, cause));
            }
            faces.push(face);
        }
        let size = faces[0].width;
        Ok(Picture::cube_from_fn(size, |face, column, row| {
            faces[face].color(column, size - 1 - row)
        }))
    }

    /// Reads a cross or a strip of faces by its proportions, and any other picture as a panorama.
    pub(crate) fn to_cube(&self) -> Picture {
        let Picture { width, height, .. } = *self;
        let fits =
            |columns: u32, rows: u32| width % columns == 0 && width * rows == height * columns;
        let (size, cells): (u32, [Cell; 6]) = if fits(4, 3) {
            (width / 4, HORIZONTAL_CROSS)
        } else if fits(3, 4) {
            (width / 3, VERTICAL_CROSS)
        } else if fits(6, 1) {
            (height, std::array::from_fn(|face| (face as u32, 0, false)))
        } else if fits(1, 6) {
            (width, std::array::from_fn(|face| (0, face as u32, false)))
        } else {
            return Picture::cube_from_directions((width / 4).clamp(1, 1024), |it| {
                self.panorama(it)
            });
        };
        Picture::cube_from_fn(size, |face, column, row| {
            let (left, top, upside_down) = cells[face];
            let [x, y] = [column, row].map(|it| if upside_down { size - 1 - it } else { it });
            self.color(left * size + x, height - 1 - (top * size + y))
        })
    }

    /// The colour in a direction, when the picture spans all longitudes and latitudes.
    fn panorama(&self, direction: Vec3) -> [f32; 4] {
        let x = (direction.x.atan2(-direction.z) / TAU + 1.5) * self.width as f32 - 0.5;
        let y = ((direction.y.asin() / PI + 0.5) * self.height as f32 - 0.5).max(0.0);
        let texel = |right: u32, up: u32| {
            let row = (y as u32 + up).min(self.height - 1);
            Vec4::from(self.color((x as u32 + right) % self.width, row))
        };
        let row = |up: u32| texel(0, up).lerp(texel(1, up), x.fract());
        row(0).lerp(row(1), y.fract()).to_array()
    }
}
